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

#[test]
fn a_built_in_simulator_keeps_its_settings_from_one_client_to_the_next() {
    for (served, flag) in LINKS {
        let (_simulator, address) = simulate(&["pcan-lin", served]);
        let link = ["pcan-lin", flag, &address];
        send(&link, &["can_set_bit_rate", "btr0_btr1=0x011C"]);
        assert_eq!(send(&link, &["can_get_bit_rate"])[0]["fields"], json!({ "btr0_btr1": 0x011C }));
    }
}

#[test]
fn esd_modules_are_reached_through_either_gateway() {
    for (gateway, (served, flag)) in ["mach-eth", "pcan-lin"].into_iter().cycle().zip(LINKS) {
        let (_simulator, address) = simulate(&["esd-can", "--via", gateway, served]);
        let link = ["esd-can", "--via", gateway, flag, &address];
        let is_new = || send(&link, &["get_status", "module=0x12"])[0]["fields"]["status"]["new_on_bus"].clone();
        assert_eq!(is_new(), true);
        assert!(send(&link, &["clear_status", "module=0x12"]).is_empty());
        assert_eq!(is_new(), false);
    }
}

#[test]
fn any_can_spec_can_sit_behind_a_gateway() {
    let spec = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/specs/extended-can.yaml");
    let (_simulator, address) = simulate(&[spec, "--via", "mach-eth", "--tcp=127.0.0.1:0", "--events=20"]);
    let link = [spec, "--via", "mach-eth", "--tcp", &address];
    assert_eq!(send(&link, &["read_hours"])[0]["bytes"], "18020301#030201");
    let seen = run(&[&["monitor", "--json", "--count=1"], &link[..]].concat()).ok();
    assert_eq!(records(&seen)[0]["fields"], json!({ "torque": -300 }));
}

#[test]
fn via_takes_only_a_gateway_and_only_for_a_can_spec() {
    run(&["simulate", "esd-can", "--via", "mach-lin", "--tcp=127.0.0.1:0"]).fails(2, "takes mach-eth or pcan-lin");
    run(&["simulate", "mach-lin", "--via", "mach-eth", "--tcp=127.0.0.1:0"]).fails(2, "needs no `--via`");
}
