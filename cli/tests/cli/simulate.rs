//! `cmdwire simulate`, with `send` and `monitor` as its clients.

use std::io::{Read, Write};
use std::net::TcpStream;

use serde_json::{Value, json};

use crate::devices::{PATIENT, hex, records, simulate};
use crate::program::run;

const MODBUS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../specs/examples/modbus-rtu.yaml");
const MACH_LIN: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../specs/mach-lin.yaml");

/// How a simulator is told of each link, and how a client is.
const LINKS: &[(&str, &str)] = &[
    ("--tcp=127.0.0.1:0", "--tcp"),
    ("--udp=127.0.0.1:0", "--udp"),
    #[cfg(unix)]
    ("--pty", "--port"),
];

fn send(link: &[&str], request: &[&str]) -> Vec<Value> {
    records(&run(&[&["send", "--json", PATIENT], link, request].concat()).stdout)
}

#[test]
fn a_spec_file_is_answered_from_its_examples_on_every_link() {
    for (served, flag) in LINKS {
        let (_simulator, address) = simulate(&[MODBUS, served]);
        let link = [MODBUS, flag, &address];
        let refused = send(&link, &["read_holding_registers", "address=0xFFF0", "count=100"]);
        assert_eq!(refused[0]["fields"], json!({ "failure": "exception", "reason": "illegal_address" }));
        let echoed = send(&link, &["write_registers", "address=9", "registers=1,2", "unit=7"]);
        assert_eq!(
            (&echoed[0]["header"], &echoed[0]["fields"]),
            (&json!({ "unit": 7 }), &json!({ "address": 9, "count": 2 }))
        );
    }
}

#[test]
fn stages_come_first_and_bad_requests_get_the_refusals() {
    let (_simulator, address) = simulate(&[MACH_LIN, "--tcp=127.0.0.1:0"]);
    let mut stream = TcpStream::connect(address).unwrap();
    for (request, answer) in [
        ("02 41 01 26 68 03", "02 41 01 01 43 03  02 41 07 02 26 04 A1 B2 C3 D4 5E 03"),
        ("02 77 00 77 03", "02 FF 02 E4 77 5C 03"),
        ("02 11 00 12 03", "02 FF 02 E1 11 F3 03"),
    ] {
        stream.write_all(&hex(request)).unwrap();
        let mut found = vec![0; hex(answer).len()];
        stream.read_exact(&mut found).unwrap();
        assert_eq!(found, hex(answer));
    }
}

#[test]
fn example_events_reach_a_monitor_on_every_link() {
    for (served, flag) in LINKS {
        let (_simulator, address) = simulate(&["mach-lin", served, "--events", "10"]);
        let seen = records(&run(&["monitor", "mach-lin", flag, &address, "--json", "--count", "3"]).ok());
        assert_eq!(seen.iter().map(|record| &record["kind"]).collect::<Vec<_>>(), ["event"; 3]);
    }
}

#[cfg(unix)]
#[test]
fn ctrl_c_ends_it_in_good_order() {
    assert_eq!(simulate(&["mach-lin", "--pty"]).0.interrupt(), Some(0));
}

#[test]
fn it_serves_only_where_it_is_told() {
    run(&["simulate", "mach-eth"]).fails(2, "--tcp");
    run(&["simulate", "mach-eth", "--tcp", "8000"]).fails(2, "HOST:PORT");
    run(&["simulate", "esd-can", "--tcp", "127.0.0.1:0"]).fails(2, "is a CAN protocol");
    run(&["simulate", MODBUS, "--tcp", "127.0.0.1:0", "--events", "5"]).fails(1, "needs an event with an example");
}
