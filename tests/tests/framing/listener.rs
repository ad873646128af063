//! When a device sees the requests in a damaged stream.

use cmdwire_runtime::__private::{Handler, HeaderValues, Listener, Responder};
use cmdwire_runtime::EncodeError;
use cmdwire_runtime::dispatch::Rejection;
use cmdwire_runtime::frame::Frame;
use cmdwire_runtime::table::Side;
use cmdwire_tests::corpus;

use crate::scan::hex;

struct Seen(Vec<Vec<u8>>);

impl Handler for Seen {
    fn accepts(&mut self, _: &HeaderValues) -> bool {
        true
    }

    fn handle(&mut self, frame: &Frame<'_>, _: &mut Responder<'_>) -> Result<Option<Rejection>, EncodeError> {
        self.0.push(frame.as_bytes().to_vec());
        Ok(None)
    }

    fn rejected(&mut self, _: Rejection) {}
}

#[test]
fn a_request_behind_a_cut_off_escaped_frame_needs_no_flush() {
    let spec = corpus::load(include_str!("../../../specs/examples/xbee-escaped.yaml"));
    let framing = spec.table().framing();
    let (cut_off, request) = (hex("7E 00 40 08 01"), hex("7E 00 04 08 52 4E 4C 0B"));
    // With noise of every length before it, the cut-off frame comes to lie across the end of the buffer.
    for noise in 0..2 * framing.max_frame_len(Side::Host) {
        let mut listener = Listener::new(vec![0; framing.buffer_len(Side::Host)]);
        let (chunk, mut seen) = ([&vec![0x55; noise][..], &cut_off, &request].concat(), Seen(Vec::new()));
        listener.feed((framing, spec.refusals()), Some(&chunk), &mut seen, &mut [0; 600], &mut |_| {}).unwrap();
        assert_eq!(seen.0, std::slice::from_ref(&request), "behind {noise} bytes of noise");
    }
}
