//! A message that the spec lacks, added to a generated protocol by hand.

use mach_lin::runtime::frame::Decoder;
use mach_lin::runtime::table::MessageInfo;
use mach_lin::runtime::{Dispatch, Message, UnknownMessage, Wire};

#[derive(Debug, PartialEq, Wire)]
#[wire(crate = mach_lin::runtime, endian = little)]
struct Voltage {
    millivolts: u16,
}

impl Message for Voltage {
    type Protocol = mach_lin::Protocol;
    const INFO: &'static MessageInfo = &mach_lin::BootUp::INFO.sibling("voltage", 0x77);
}

#[derive(Debug, PartialEq, Dispatch)]
#[wire(crate = mach_lin::runtime, protocol = mach_lin::Protocol, from = device)]
enum Heard {
    #[wire(code = 0x01)]
    BootUp(mach_lin::BootUp),
    #[wire(code = 0x77)]
    Voltage(Voltage),
    #[wire(unknown)]
    Unknown(UnknownMessage<16>),
}

#[test]
fn it_is_framed_and_dispatched_like_a_generated_one() {
    let frame = [0x02, 0x77, 0x02, 0xE0, 0x2E, 0x87, 0x03];
    assert_eq!(Voltage { millivolts: 12_000 }.encode_frame(&mut [0; 16]), Ok(&frame[..]));
    let heard: Vec<_> = Decoder::<Heard>::new().feed(&[&frame[..], &[0x02, 0x01, 0x00, 0x01, 0x03]].concat()).collect();
    assert_eq!(heard, [Ok(Voltage { millivolts: 12_000 }.into()), Ok(mach_lin::BootUp.into())]);
}
