//! Escaping and checksums against published vectors.

use cmdwire_codegen::__private::interpret::Interpreter;
use cmdwire_codegen::__private::model::{MessageId, Value};
use cmdwire_runtime::__private::HeaderValues;
use cmdwire_runtime::frame::Fault;
use cmdwire_runtime::table::Side;
use cmdwire_tests::corpus;

use crate::scan::{Piece, hex, scan};

/// A protocol of one event, whose payload is any bytes.
fn carrier(form: &str) -> Interpreter {
    corpus::load(&format!(
        "format: 1\nprotocol: carrier\nendian: big\nframes:\n  only: {form}\n\
         events:\n  data:\n    fields:\n      data: {{ type: bytes, length: 1..600 }}\n"
    ))
}

fn encode(spec: &Interpreter, data: &[u8]) -> Result<Vec<u8>, String> {
    let fields = vec![("data".into(), Value::Bytes(data.to_vec()))];
    spec.encode(MessageId::Event(0), &HeaderValues::default(), &fields).map_err(|error| error.to_string())
}

#[track_caller]
fn assert_carries(spec: &Interpreter, data: &[u8], wire: &[u8]) {
    assert_eq!(encode(spec, data).unwrap(), wire);
    let mut scratch = [0; 700];
    assert_eq!(spec.table().framing().read_frame(Side::Device, wire, &mut scratch).unwrap().payload(), data);
}

#[test]
fn cobs_handles_zeros_and_full_blocks() {
    let spec = carrier("{ parts: { payload: bytes, end: 00 }, escape: { method: cobs } }");
    assert_carries(&spec, &hex("00"), &hex("01 01 00"));
    assert_carries(&spec, &hex("00 11 00"), &hex("01 02 11 01 00"));
    assert_carries(&spec, &hex("11 22 00 33"), &hex("03 11 22 02 33 00"));
    let block: Vec<u8> = (1..=254).collect();
    assert_carries(&spec, &block, &[&[0xFF], &block[..], &[0]].concat());
    assert_carries(&spec, &[&block[..], &[0xFF]].concat(), &[&[0xFF], &block[..], &[2, 0xFF, 0]].concat());
    assert_carries(&spec, &[&block[..], &[0]].concat(), &[&[0xFF], &block[..], &[1, 1, 0]].concat());
}

#[test]
fn slip_escapes_both_its_bytes_and_passes_over_idle_ends() {
    let spec = carrier("{ parts: { payload: bytes, end: C0 }, escape: { method: slip } }");
    assert_carries(&spec, &hex("01 C0 DB DC"), &hex("01 DB DC DB DD DC C0"));
    assert_carries(&spec, &[0xC0; 600], &[&hex("DB DC").repeat(600)[..], &[0xC0]].concat());
    let pieces = scan(&spec, Side::Device, [&hex("C0 C0 01 DB 02 03 C0 04 C0")[..]]);
    assert_eq!(pieces, [Piece::Noise(hex("01 DB 02 03 C0"), Fault::Escape), Piece::Frame(hex("04 C0"))]);
}

#[test]
fn a_payload_that_would_end_its_own_frame_is_refused() {
    let spec = carrier("{ parts: { start: 02, payload: bytes, end: 03 } }");
    assert_carries(&spec, &hex("41 02"), &hex("02 41 02 03"));
    assert_eq!(
        encode(&spec, &hex("41 03 42")).unwrap_err(),
        "`data` is sent with the byte 0x03, but that would end a frame of the form `only`"
    );
}

#[test]
fn checksums_give_their_published_check_values() {
    for (algorithm, data, check) in [
        ("CRC-5/USB", "123456789", "19"),
        ("CRC-8/MAXIM-DOW", "123456789", "A1"),
        ("CRC-16/XMODEM", "123456789", "31 C3"),
        ("CRC-24/OPENPGP", "123456789", "21 CF 02"),
        ("CRC-32/ISO-HDLC", "123456789", "CB F4 39 26"),
        ("CRC-64/XZ", "123456789", "99 5D C9 BB DF 19 39 FA"),
        ("fletcher16", "abcdefgh", "06 27"),
    ] {
        let checksum = format!("checksum: {{ algorithm: {algorithm}, over: payload }}");
        let spec = carrier(&format!("{{ parts: {{ length: u16, payload: bytes, {checksum} }} }}"));
        assert_carries(
            &spec,
            data.as_bytes(),
            &[&[0, data.len().try_into().unwrap()], data.as_bytes(), &hex(check)].concat(),
        );
    }
}

#[test]
fn a_payload_that_no_form_takes_is_refused_with_the_limits() {
    let spec = cmdwire_tests::corpus::load(
        "format: 1\nprotocol: log\nendian: big\nframes:
  short: { default: true, parts: { start: 01, length: u8, payload: { type: bytes, length: 0..2 } } }
  long: { default: true, when: { big: true }, parts: { start: 02, length: u8, payload: { type: bytes, length: 0..9 } } }
events: { line: { fields: { data: { type: bytes, length: 0..9 } } } }",
    );
    assert_eq!(
        encode(&spec, &[0; 3]).unwrap_err(),
        "`payload` must be of a length that the frame allows, not 3: `short` takes a payload `length` of 0..2; \
         `long` takes a payload `length` of 0..9 when big is true"
    );
}

#[test]
fn the_tail_of_a_bad_frame_with_no_start_or_checksum_is_no_frame() {
    let spec = corpus::load(
        "format: 1\nprotocol: two\nendian: little\nframes:\n  \
           long: { default: true, when: { code: 0x10 }, escape: { method: slip },\n    \
             parts: { code: u8, payload: { type: bytes, length: 8..16 }, end: C0 } }\n  \
           short: { when: { code: 1 }, escape: { method: slip }, parts: { code: u8, payload: bytes, end: C0 } }\n\
         events:\n  stored: { code: 0x10, fields: { data: { type: bytes, length: 8..16 } } }\n  \
           erased: { code: 1, frame: short, fields: { page: u8 } }\n",
    );
    let too_short = hex("10 09 09 09 09 09 01 07 C0");
    assert_eq!(scan(&spec, Side::Device, [&too_short[..]]), [Piece::Noise(too_short.clone(), Fault::Length)]);
}
