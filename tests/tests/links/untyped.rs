//! The client that the command line uses, on an interpreter's tables.

use std::net::TcpListener;
use std::ops::ControlFlow;

use cmdwire_runtime::__private::{Arrival, RawClient};
use cmdwire_runtime::client::Error;
use cmdwire_runtime::transport::Tcp;

use crate::peer::Peer;
use crate::wires::{FALSE_START, PATIENT, READ_SERIAL, SERIAL, hex, lin_error};

fn describe(arrival: Arrival<'_>) -> (&'static str, usize) {
    match arrival {
        Arrival::Frame { frame, is_answer, .. } => (if is_answer { "answer" } else { "other" }, frame.as_bytes().len()),
        Arrival::Noise(skipped) => ("noise", skipped.len),
    }
}

#[test]
fn it_shows_all_that_arrives_in_order() {
    let table = cmdwire_tests::corpus::load(include_str!("../../../specs/mach-eth.yaml")).shared_tables();
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let mut client = RawClient::new(table, Tcp::connect(listener.local_addr().unwrap(), None).unwrap());
    let answer = format!("{} {FALSE_START} {SERIAL} 02 01 00 00 01 03  02 33", lin_error(1));
    let _peer = Peer(listener.accept().unwrap().0).answer(READ_SERIAL, &answer);

    assert!(matches!(client.call(&hex("02 11 00"), None, |_| {}), Err(Error::Encode(_))));
    let mut seen = Vec::new();
    client.call(&hex(READ_SERIAL), Some(PATIENT), |arrival| seen.push(describe(arrival))).unwrap();
    assert_eq!(seen, [("other", 8), ("noise", 4), ("answer", 10)]);
    let first_only = |arrival: Arrival<'_>| {
        seen.push(describe(arrival));
        ControlFlow::Break(())
    };
    client.listen(PATIENT, first_only).unwrap();
    assert_eq!(seen[3..], [("other", 6)]);
}
