//! Flags, broadcasts and wildcards in a header, special values, and replies that their request sizes.

use serde_json::json;

use crate::devices::{PATIENT, records, scripted};
use crate::program::{Run, command, finish, run};

const GAUGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cli/headers.yaml");

fn send(request: &str, answer: &str, words: &[&str]) -> Run {
    let (device, address) = scripted(request, answer);
    let run = run(&[&["send", GAUGE, "--tcp", &address, "read_levels"], words].concat());
    device.join().unwrap();
    run
}

#[test]
fn a_wildcard_is_answered_by_a_station_and_a_special_value_has_its_name() {
    let printed =
        send("02 AA 61 01 10 01 02", "02 01 61 00 10 02 03 FF", &["count=2", "station=AA61", "urgent=true", PATIENT]);
    assert_eq!(printed.ok(), "< reply   read_levels [station=161, urgent=false]: levels=[1.5 m, unknown]\n");
}

#[test]
fn a_broadcast_waits_for_nothing() {
    let sent = send("02 99 99 00 10 01 02", "", &["count=2", "station=9999", PATIENT]);
    sent.fails(0, "warning: `read_levels` was sent to a broadcast address, so no device answers it");
    assert_eq!(sent.stdout, "");
    run(&["encode", GAUGE, "read_levels", "count=2", "station=1000"]).fails(1, "or the broadcast 9999");
}

#[test]
fn verify_sends_nothing_to_a_broadcast_address() {
    let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap().to_string();
    let verified = run(&["verify", GAUGE, "--tcp", &address, "count=2", "station=9999"]);
    verified.fails(1, "nothing is verified");
    assert!(verified.stdout.contains("no device answers a request to a broadcast address"), "{verified:?}");
}

#[test]
fn a_reply_with_fewer_items_than_were_asked_for_is_an_error() {
    let sent = send("02 00 01 00 10 01 02", "02 00 01 00 10 01 03", &["count=2", "--timeout=1500"]);
    assert!(sent.status == 1 && !sent.stdout.contains("1.5"), "{sent:?}");
    let decoded = finish(&mut command(&["decode", GAUGE, "--json"]), b"> 02 00 01 00 10 01 02\n< 02 00 01 00 10 01 03");
    assert_eq!(records(&decoded.stdout)[1]["kind"], "error");
}

#[test]
fn records_keep_these_values_and_give_the_same_frames_again() {
    let trace = "> 02 AA 61 01 10 01 02\n< 02 01 61 00 10 02 03 FF\n";
    let printed = finish(&mut command(&["decode", GAUGE, "--json"]), trace.as_bytes()).ok();
    let decoded = records(&printed);
    assert_eq!(decoded[0]["header"], json!({ "station": "AA61", "urgent": true }));
    assert_eq!(decoded[1]["fields"], json!({ "levels": [1.5, "unknown"] }));
    assert_eq!(finish(&mut command(&["encode", GAUGE, "--json"]), printed.as_bytes()).ok(), trace);
}

#[test]
fn list_describes_them() {
    let text = run(&["list", GAUGE, "read_levels"]).ok();
    assert!(text.contains("A request to 9999 is a broadcast") && text.contains("unknown"), "{text}");
    let listed = records(&run(&["list", GAUGE, "read_levels", "--json"]).ok()).remove(0);
    assert_eq!(listed["header"][1], json!({ "name": "urgent", "type": "bool", "range": [[0, 1]], "default": "false" }));
    assert_eq!(listed["reply"][0]["item"]["special"], json!(["unknown"]));
}

#[test]
fn a_header_field_that_the_frame_would_lose_is_refused() {
    let mavlink = concat!(env!("CARGO_MANIFEST_DIR"), "/../specs/examples/mavlink2.yaml");
    let encode = |words: &[&str]| run(&[&["encode", mavlink, "param_read_at", "index=3", "link_id=7"], words].concat());
    encode(&[]).fails(1, "`link_id` is given, but this frame has no place for it; it is sent only when signed is true");
    assert!(encode(&["signed=true"]).ok().ends_with(" 07 00 00 00 00 00 00 00 00 00 00 00 00\n"));
}
