//! Layout mistakes that other protocol libraries have shipped. The bytes are worked out by hand.

use std::fmt::Debug;

use cmdwire_runtime::heapless::Vec;
use cmdwire_runtime::{DecodeErrorKind, Unlisted, Wire, WireEnum};

#[track_caller]
fn assert_is<T: Wire + Debug + PartialEq>(value: &T, bytes: &[u8]) {
    assert_eq!(value.to_bytes(&mut [0; 32]), Ok(bytes));
    assert_eq!(T::from_bytes(bytes).as_ref(), Ok(value));
}

#[derive(Debug, PartialEq, Wire)]
#[wire(endian = little)]
struct Split(
    #[wire(word = u32)]
    #[wire(bits = 19..=0)]
    u32,
    #[wire(bits = 31..=20)] i16,
);

#[test]
fn an_unknown_enum_value_does_not_fail_the_message() {
    #[derive(Debug, Clone, Copy, PartialEq, WireEnum)]
    enum Colour {
        #[wire(number = 1)]
        Red,
        Unlisted(Unlisted<u8>),
    }
    #[derive(Debug, PartialEq, Wire)]
    struct Lamp(#[wire(enum)] Colour, u8);
    assert_is(&Lamp(Colour::from(9), 7), &[9, 7]);
    assert_eq!(Colour::from(1), Colour::Red);
}

#[test]
fn little_endian_bit_fields_cross_byte_boundaries() {
    #[derive(Debug, PartialEq, Wire)]
    #[wire(endian = little)]
    struct Flagged(
        #[wire(word = u32)]
        #[wire(bit = 0)]
        bool,
        #[wire(bits = 24..=1)] u32,
    );
    assert_is(&Split(0xA_BCDE, 0x123), &[0xDE, 0xBC, 0x3A, 0x12]);
    assert_is(&Flagged(true, 0x80_0102), &[0x05, 0x02, 0x00, 0x01]);
}

#[test]
fn a_value_too_wide_for_its_bits_is_refused() {
    let refusal = |value: Split| value.to_bytes(&mut [0; 4]).unwrap_err().to_string();
    assert_eq!(refusal(Split(0x10_0000, 0)), "`field_0` must be in 0..1048575");
    assert_eq!(refusal(Split(0, 2048)), "`field_1` must be in -2048..2047");
}

#[test]
fn signed_bit_fields_are_sign_extended() {
    assert_is(&Split(0, -2), &[0x00, 0x00, 0xE0, 0xFF]);
    assert_is(&Split(0, -2048), &[0x00, 0x00, 0x00, 0x80]);
}

#[test]
fn a_count_from_the_wire_neither_panics_nor_allocates() {
    #[derive(Debug, PartialEq, Wire)]
    #[wire(endian = big)]
    struct Samples {
        #[wire(let count, u64)]
        #[wire(count_in = count)]
        items: Vec<u16, 2>,
    }
    assert_is(&Samples { items: [0x0102].into() }, &[0, 0, 0, 0, 0, 0, 0, 1, 1, 2]);
    assert_eq!(Samples::from_bytes(&[0xFF; 12]).unwrap_err().kind(), DecodeErrorKind::BadLength);
    assert_eq!(Samples::from_bytes(&[0, 0, 0, 0, 0, 0, 0, 2, 1, 2]).unwrap_err().kind(), DecodeErrorKind::TooShort);
}
