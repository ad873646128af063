//! `cmdwire send`, against devices that speak raw bytes.

use std::net::TcpListener;

use serde_json::json;

use crate::devices::{PATIENT, records, scripted};
use crate::program::{Run, run};

const ASK_SLAVE: &str = "02 41 01 25 67 03";
const QUEUED: &str = "02 41 01 01 43 03";

fn ask_slave(answer: &str, flags: &[&str]) -> Run {
    let (script, address) = scripted(ASK_SLAVE, answer);
    let run = run(
        &[&["send", "mach-lin", "--tcp", &address, "transmit_master_request", "id=0x25", "--json"], flags].concat()
    );
    script.join().unwrap();
    run
}

#[test]
fn the_final_reply_is_printed_alone_unless_all_is_asked_for() {
    let answer = format!("02 51 02 E1 12 46 03  {QUEUED}  02 41 07 02 25 04 A1 B2 C3 D4 5D 03");
    let printed = records(&ask_slave(&answer, &[PATIENT]).ok());
    assert_eq!(printed.len(), 1);
    assert_eq!(printed[0]["fields"], json!({ "id": 0x25, "data": "A1 B2 C3 D4" }));
    let printed = records(&ask_slave(&answer, &[PATIENT, "--all"]).ok());
    assert_eq!(printed.iter().map(|record| &record["kind"]).collect::<Vec<_>>(), ["event", "reply", "reply"]);
}

#[test]
fn a_failure_or_a_malformed_reply_is_printed_with_status_1() {
    for (answer, kind) in [("02 41 02 E3 25 4B 03", "failure"), ("02 41 04 02 25 04 A1 11 03", "error")] {
        let run = ask_slave(answer, &[PATIENT]);
        assert_eq!((run.status, &records(&run.stdout)[0]["kind"]), (1, &json!(kind)));
    }
}

#[test]
fn a_time_out_says_what_came_instead() {
    ask_slave("", &["--timeout=50"]).fails(1, "timed out: `transmit_master_request` got no answer within 50 ms");
    let run = ask_slave(&format!("{QUEUED} 02 41 01 00 00 03"), &["--timeout=1500"]);
    run.fails(
        1,
        "a stage but no final reply within 1500 ms; bytes that were no frame: 6 (checksum is 0x00, expected 0x42)",
    );
}

#[test]
fn a_header_field_can_be_given() {
    let (_script, address) = scripted("02 32 5F 1C 00 71", "02 31 00 31");
    let printed = run(&[
        "send",
        "pcan-lin",
        "--tcp",
        &address,
        "can_set_bit_rate",
        "btr0_btr1=0x1C",
        "sequence=3",
        "--json",
        PATIENT,
    ]);
    assert_eq!(records(&printed.ok())[0]["header"], json!({ "sequence": 3 }));
}

#[test]
fn a_dangerous_command_needs_force() {
    let (script, address) = scripted("02 FE 00 FE 03", "");
    run(&["send", "mach-lin", "--tcp", &address, "restart_to_bootloader"])
        .fails(2, "needs `--force`. The gateway stops");
    assert_eq!(run(&["send", "mach-lin", "--tcp", &address, "restart_to_bootloader", "--force"]).ok(), "");
    script.join().unwrap();
}

#[test]
fn a_link_that_cannot_work_is_explained() {
    let (folder, listener) = (tempfile::tempdir().unwrap(), TcpListener::bind("127.0.0.1:0").unwrap());
    let (port, address) =
        (folder.path().join("ttyUSB7").display().to_string(), listener.local_addr().unwrap().to_string());
    let send = |link: &[&str]| run(&[&["send", "mach-lin", "read_serial_number"], link].concat());
    send(&["--port", &port]).fails(1, "there is no such port");
    send(&[]).fails(2, "--port");
    send(&["--tcp", "127.0.0.1"]).fails(2, "HOST:PORT");
    send(&["--tcp", &address, "--udp", &address]).fails(2, "cannot be used with");
    send(&["--tcp", &address, "--baud", "9600"]).fails(2, "cannot be used with");
    send(&["--port", &port, "--baud", "0"]).fails(2, "at least 1");
    run(&["send", "esd-can", "--tcp", &address, "get_status", "module=1"]).fails(2, "is a CAN protocol");
}
