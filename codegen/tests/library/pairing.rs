//! Which request the decoder gives an answer to.

use cmdwire_codegen::{Capture, CaptureOptions, Decoder, Found, Record, Sender, Side, Spec};

use crate::hex;

const LEFT: &str = "> AA 01";
const RIGHT: &str = "> AA 02";
const NAME: &str = "> AA 03";
const ONE: &str = "< BB 00 01 01";
const TWO: &str = "< BB 00 01 02";
const THREE: &str = "< BB 00 01 03";

fn counters() -> Spec {
    Spec::parse("counters.yaml", include_str!("counters.yaml")).unwrap()
}

fn bare() -> Spec {
    Spec::parse("bare.yaml", include_str!("../../../tests/specs/bare-replies.yaml")).unwrap()
}

fn summary(record: &Record) -> Option<String> {
    let values = record.fields().iter().map(|(_, value)| format!(" {value}")).collect::<Vec<_>>().concat();
    let name = record.name().unwrap_or(record.kind().name());
    let failure = if record.failure().is_some() { " fails" } else { "" };
    (record.side() == Side::Device).then(|| format!("{name}{failure}{values}"))
}

fn feed(decoder: &mut Decoder, lines: &[&str]) -> Vec<String> {
    let mut found = Vec::new();
    for line in lines {
        let side = if line.starts_with('>') { Side::Host } else { Side::Device };
        decoder.feed(side, &hex(&line[1..]), None, |record| found.extend(summary(record)));
    }
    found
}

/// What the device says in a trace.
fn answers(spec: &Spec, lines: &[&str]) -> Vec<String> {
    let mut decoder = Decoder::new(spec);
    let mut found = feed(&mut decoder, lines);
    decoder.flush(|record| found.extend(summary(record)));
    found
}

fn warnings(spec: &Spec, lines: &[&str]) -> Vec<String> {
    let (text, mut warnings) = (lines.join("\n"), Vec::new());
    let (mut input, mut capture) =
        (text.as_bytes(), Capture::new(spec, "test.trace", &CaptureOptions::default()).unwrap());
    let mut note = |found: Found<'_>| {
        if let Found::Warning(warning) = found {
            warnings.push(warning.to_owned());
        }
    };
    while capture.read(&mut input, &mut note).unwrap() {}
    warnings
}

#[test]
fn requests_that_are_sent_ahead_are_answered_in_order() {
    assert_eq!(answers(&counters(), &[LEFT, RIGHT, ONE, TWO]), ["left 1", "right 2"]);
    assert_eq!(answers(&counters(), &[LEFT, RIGHT, ONE, RIGHT, TWO, THREE]), ["left 1", "right 2", "right 3"]);
    assert_eq!(answers(&counters(), &["> AA 01 AA 02", "< BB 00 01 01 BB 00", "< 01 02"]), ["left 1", "right 2"]);
}

#[test]
fn an_unanswered_request_does_not_shift_the_rest() {
    assert_eq!(answers(&counters(), &[LEFT, RIGHT, ONE, LEFT, TWO]), ["right 1", "left 2"]);
    let then_ahead = [LEFT, RIGHT, ONE, LEFT, RIGHT, TWO, THREE];
    assert_eq!(answers(&counters(), &then_ahead), ["right 1", "left 2", "right 3"]);
}

#[test]
fn the_answer_to_a_damaged_request_does_not_shift_those_before_it() {
    let found = answers(&counters(), &[LEFT, RIGHT, ONE, "> 2A 01", TWO]);
    assert_eq!(found[0], "right 1");
}

#[test]
fn a_failure_that_fits_any_command_goes_to_the_one_that_gets_no_reply() {
    assert_eq!(answers(&counters(), &[LEFT, NAME, "< BB FF 00", "< BB 03 01 41"]), ["left fails", "name 65"]);
    assert_eq!(answers(&counters(), &[LEFT, NAME, "< BB FF 00", ONE]), ["name fails", "left 1"]);
}

#[test]
fn records_are_held_back_only_while_their_request_is_in_doubt() {
    let mut decoder = Decoder::new(&counters());
    assert_eq!(feed(&mut decoder, &[NAME, LEFT, ONE]), ["left 1"]);
    assert_eq!(feed(&mut decoder, &[LEFT, RIGHT, ONE]), [""; 0]);
    assert_eq!(feed(&mut decoder, &[TWO]), ["left 1", "right 2"]);
}

#[test]
fn a_request_counts_as_unanswered_after_1024_lines_and_a_later_answer_is_reported() {
    let lines = [&[LEFT][..], &[RIGHT, ONE].repeat(600)].concat();
    let mut decoder = Decoder::new(&counters());
    assert_eq!(feed(&mut decoder, &lines), ["right 1"; 600]);
    assert_eq!(feed(&mut decoder, &[TWO]), ["left 2"]);
    assert_eq!(warnings(&counters(), &lines), [""; 0]);
    assert_eq!(
        warnings(&counters(), &[&lines[..], &[TWO]].concat()),
        ["an answer came over 1024 lines after its request, so those in between may be paired wrongly"]
    );
}

#[test]
fn an_answer_that_contradicts_the_waiting_request_is_reported() {
    let spec = "
format: 1
protocol: registers
endian: big
frames: { only: { parts: { start: AA, code: u8, length: u8, payload: bytes } } }
commands:
  write: { code: 6, request: { address: u8 }, reply: { address: { type: u8, echo: address } } }
";
    let spec = Spec::parse("registers.yaml", spec).unwrap();
    let (request, same, other) = ("> AA 06 01 01", "< AA 06 01 01", "< AA 06 01 02");
    assert_eq!(warnings(&spec, &[other, request, same, other]), [""; 0]);
    assert_eq!(
        warnings(&spec, &[request, other, same]),
        ["test.trace: the answer `AA 06 01 02` does not match the request of `write` that is waiting, \
          so it is shown without a request"]
    );
}

#[test]
fn random_bursts_and_lost_answers_are_paired_as_they_were_meant() {
    for (spec, exchanges) in [
        (counters(), [(LEFT, ONE, "left 1"), (RIGHT, TWO, "right 2")]),
        (bare(), [("> 90", "< 70 17", "get_position 6000"), ("> 93", "< 01", "get_moving true")]),
    ] {
        let (mut rng, mut lines, mut meant) = (fastrand::Rng::with_seed(1), Vec::new(), Vec::new());
        for _ in 0..2000 {
            let burst: Vec<_> = (0..rng.usize(1..4)).map(|_| exchanges[rng.usize(..2)]).collect();
            lines.extend(burst.iter().map(|exchange| exchange.0));
            if rng.u8(..40) > 0 {
                lines.extend(burst.iter().map(|exchange| exchange.1));
                meant.extend(burst.iter().map(|exchange| exchange.2));
            }
        }
        let found = answers(&spec, &lines);
        assert_eq!(found.iter().zip(&meant).position(|(found, meant)| found != meant), None);
        assert_eq!(found.len(), meant.len());
    }
}

#[test]
fn the_waiting_request_sets_the_size_of_a_bare_reply() {
    assert_eq!(answers(&bare(), &["> 90", "< 70 17"]), ["get_position 6000"]);
    assert_eq!(answers(&bare(), &["> 90", "< 70", "> 93", "< 17 01"]), ["get_position 6000", "get_moving true"]);
    assert_eq!(answers(&bare(), &["< 70 17"]), ["error"]);
    let tapped = Decoder::new(&bare()).decode_all(Sender::Both, &hex("90 93 17 93 01"));
    assert_eq!(tapped.iter().filter_map(summary).collect::<Vec<_>>(), ["get_position 6035", "get_moving true"]);
}

#[test]
fn a_count_or_a_tag_in_the_request_sets_the_size_too() {
    let lines = ["> 31 01 32 02 33 03 31 02", "< 07 00 01 00 01 A5 5A 33 A5 5A 01 08 00 09 00"];
    let meant = ["read_memory [7]", "read_sensor { light: 65537 }", "read_log A5 5A 01", "read_memory [8, 9]"];
    assert_eq!(answers(&bare(), &lines), meant);
}

#[test]
fn a_bare_reply_may_hold_the_bytes_of_an_acknowledgement() {
    let marked = "ack: { from: device, parts: { start: 79, payload: bytes } }, nak: { from: device, parts: { start: 1F, payload: bytes } }";
    let bare = "data: { from: device, default: true, parts: { payload: bytes } }";
    for forms in [format!("{marked}, {bare}"), format!("{bare}, {marked}")] {
        let text = format!(
            "{{ format: 1, protocol: loader, endian: big,
            frames: {{ request: {{ from: host, parts: {{ code: u8, payload: bytes }} }}, {forms} }},
            commands: {{
              read: {{ code: 1, stages: {{ ready: {{ frame: ack }} }}, reply: {{ word: u16 }} }},
              version: {{ code: 2, reply: {{ number: u16 }} }},
              erase: {{ code: 3, reply_frame: ack, reply: {{}} }} }},
            failures: {{ refused: {{ frame: nak, commands: [read] }} }} }}"
        );
        let spec = Spec::parse("loader.yaml", &text).unwrap();
        let lines =
            ["> 01", "< 79 79 1F", "> 01", "< 79 1F 02", "> 01", "< 1F", "> 02", "< 79 01", "> 03 02", "< 79 79 02"];
        let meant =
            ["read", "read 31007", "read", "read 7938", "read fails", "version 30977", "erase", "version 30978"];
        assert_eq!(answers(&spec, &lines), meant);
    }
}

#[test]
fn half_a_bare_reply_is_not_completed_by_the_next_one() {
    let lines = ["> 90", "< 70", "> 90", "< 70 17", "> 93", "< 01"];
    assert_eq!(answers(&bare(), &lines), ["error", "get_position 6000", "get_moving true"]);
}

#[test]
fn a_stream_runs_from_its_stage_to_the_next_request() {
    let lines = ["> 20", "< 3E 70 04", "< A5 5A 81 3E 01", "< 00 A5 5A 01 3E 02 00", "> 25", "< 3E 03 00"];
    assert_eq!(answers(&bare(), &lines), ["error", "scan", "scan 1", "overheated", "scan 2", "error"]);
}
