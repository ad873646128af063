//! `cmdwire decode`: records, their order, and how the program ends.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use serde_json::{Value, json};

use crate::program::{Run, command, finish};

pub const ASK_SERIAL: &str = "02 11 00 11 03";
pub const SERIAL: &str = "02 11 04 06 01 03 02 21 03";

const METER: &str = r#"format: 1
protocol: meter
endian: big
frames:
  standard:
    parts: { start: AA, station: u8, code: u8, length: u8, payload: bytes }
commands:
  read: { code: 1, reply_code: 0x80, reply: { volts: { type: u8, scale: 0.1, unit: "V\e[2J" } } }
  count: { code: 2, reply_code: 0x80, reply: { pulses: u8 } }
events:
  sample:
    code: 3
    fields:
      total: u64
      ratios: { type: list, item: f32, length: 2 }
      mode: { type: u8, enum: { 0: idle } }
      inputs: { type: set, width: 8 }
      kind: u8
      range: { tag_in: kind, choice: { 1: { name: fixed, fields: { top: { type: u8, unit: A } } } } }
      label: { type: text, length: 0..16 }
  blob: { code: 4, fields: { data: { type: bytes, length: 0..16 } } }
"#;

pub fn decode(arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
    finish(command(&["decode"]).args(arguments), input.as_ref())
}

fn decode_meter(flags: &[&str], input: &str) -> Run {
    let folder = tempfile::tempdir().unwrap();
    let spec = folder.path().join("meter.yaml");
    std::fs::write(&spec, METER).unwrap();
    decode(&[&[spec.to_str().unwrap()], flags].concat(), input)
}

pub fn records(output: &str) -> Vec<Value> {
    output.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// Each record's kind, then its message or else its bytes.
pub fn outline(output: &str) -> Vec<String> {
    let text = |value: &Value| value.as_str().unwrap().to_owned();
    let line = |record: &Value| {
        format!("{} {}", text(&record["kind"]), text(record.get("message").unwrap_or(&record["bytes"])))
    };
    records(output).iter().map(line).collect()
}

const SAMPLE: &str = "< AA 07 03 19 FFFFFFFFFFFFFFFF 3DCCCCCD 7FC00000 09 81 01 05 22 1B C2 9B 5C";

#[test]
fn json_records_hold_exact_values() {
    let output = decode_meter(&["--json"], SAMPLE).ok();
    assert!(output.is_ascii() && !output.contains('\x1B'));
    let record = &records(&output)[0];
    assert_eq!(record["header"], json!({ "station": 7 }));
    let fields = json!({
        "total": u64::MAX, "ratios": [0.1, "nan"], "mode": 9, "inputs": [0, 7],
        "range": { "fixed": { "top": 5 } }, "label": "\"\x1B\u{9B}\\",
    });
    assert_eq!(record["fields"], fields);
}

#[test]
fn readable_lines_have_units_and_no_escape_codes() {
    let output = decode_meter(&[], &format!("> AA 07 01 00\n< AA 07 80 01 21\n{SAMPLE}\n< AA 07 55 00")).ok();
    let expected = [
        "> request read [station=7]",
        r"< reply   read [station=7]: volts=3.3 V\u{1b}[2J",
        r#"< event   sample [station=7]: total=18446744073709551615, ratios=[0.1, NaN], mode=unlisted:9, inputs=[0, 7], range={fixed={top=5 A}}, label="\"\u{1b}\u{9b}\\""#,
        "< unknown AA 07 55 00",
    ];
    assert_eq!(output.lines().collect::<Vec<_>>(), expected);
    let forced =
        finish(command(&["decode", "mach-lin", "--from", "host"]).env("CLICOLOR_FORCE", "1"), ASK_SERIAL.as_bytes());
    assert!(forced.ok().contains("\x1B["));
}

#[test]
fn noise_is_one_error_in_its_place_and_decoding_goes_on() {
    let run = decode(&["mach-lin", "--json"], format!("> 55 02 11 00 12 03\n> 66\n< {SERIAL}\n> {ASK_SERIAL} 02 11"));
    let expected =
        ["error 55 02 11 00 12 03 66", "reply read_serial_number", "request read_serial_number", "error 02 11"];
    assert_eq!((run.status, outline(&run.stdout)), (1, expected.map(String::from).to_vec()));
    assert_eq!(records(&run.stdout)[0]["error"], "checksum is 0x12, expected 0x11");
}

#[test]
fn a_false_start_does_not_keep_a_request_from_its_reply() {
    let run = decode(&["pcan-lin", "--json"], "> 02 0F 02 01 81 81 01\n< 02 01 00 01\n");
    let kinds: Vec<Value> = records(&run.stdout).iter().map(|record| record["kind"].clone()).collect();
    assert_eq!(kinds, ["error", "request", "reply"]);
}

#[test]
fn a_frame_may_span_the_other_sides_lines_even_if_it_holds_another() {
    let output = decode_meter(&["--json"], "< AA 00 04 06 AA 00 04 00\n> AA 00 02 00\n< 01 02 AA 00 80 01 05").ok();
    assert_eq!(outline(&output), ["request count", "event blob", "reply count"]);
    assert_eq!(records(&output)[1]["fields"]["data"], "AA 00 04 00 01 02");
}

#[test]
fn an_answer_with_no_request_is_shown_or_assumed() {
    assert_eq!(outline(&decode_meter(&["--json"], "< AA 00 80 01 05").ok()), ["unknown AA 00 80 01 05"]);
    assert_eq!(outline(&decode_meter(&["--json", "--reply-to", "count"], "AA 00 80 01 05").ok()), ["reply count"]);
    decode_meter(&["--reply-to", "cuont"], "").fails(2, "`count`");
}

#[test]
fn too_many_waiting_requests_give_a_warning() {
    let asked = format!("> {ASK_SERIAL}\n").repeat(300);
    assert_eq!(decode(&["mach-lin"], &asked).stderr, "");
    decode(&["mach-lin"], format!("{asked}< {SERIAL}")).fails(0, "over 256 requests");
}

#[test]
fn raw_bytes_need_a_side() {
    let raw = [0x02, 0x11, 0x00, 0x11, 0x03];
    assert_eq!(
        outline(&decode(&["mach-lin", "--json", "--binary", "--from", "host"], raw).ok()),
        ["request read_serial_number"]
    );
    decode(&["mach-lin", "--binary"], raw).fails(2, "--from");
    decode(&["esd-can", "--binary", "--from", "host"], raw).fails(2, "CAN");
    decode(&["mach-lin"], raw).fails(1, "--binary");
    decode(&["mach-lin", "--binary", "--from", "host"], "> 02").fails(1, "leave `--binary` out");
    decode(&["mach-lin", "missing.trace"], "").fails(1, "cannot read missing.trace");
}

#[test]
fn a_giant_run_of_noise_loses_no_byte() {
    let run = decode(&["mach-lin", "--json", "--binary", "--from", "device"], vec![0x55; 3 << 17]);
    let lengths: Vec<usize> =
        records(&run.stdout).iter().map(|record| record["bytes"].as_str().unwrap().len().div_ceil(3)).collect();
    assert_eq!((lengths.len(), lengths.iter().sum::<usize>()), (2, 3 << 17));
}

#[test]
fn records_come_while_input_is_open_and_a_closed_pipe_ends_quietly() {
    let mut program = command(&["decode", "mach-lin"]);
    let mut child = program.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    writeln!(stdin, "> {ASK_SERIAL}").unwrap();
    let mut first = String::new();
    BufReader::new(child.stdout.take().unwrap()).read_line(&mut first).unwrap();
    assert_eq!(first, "> request read_serial_number\n");
    while writeln!(stdin, "> {ASK_SERIAL}").is_ok() {}
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}
