//! deku with its bit fields, for the payload.

use deku::prelude::*;

use super::Contender;
use super::framing::{each_payload, write_frames};
use crate::digest::Digest;

pub struct Deku;

#[derive(Clone, DekuRead, DekuWrite)]
#[deku(endian = "little")]
#[expect(clippy::struct_excessive_bools, reason = "they are the frame's flags")]
pub struct Received {
    #[deku(pad_bits_before = "6", bits = 2)]
    channel: u8,
    #[deku(pad_bits_before = "3", bits = 1)]
    fd: bool,
    #[deku(bits = 1)]
    error_passive: bool,
    #[deku(bits = 1)]
    bit_rate_switch: bool,
    #[deku(bits = 1)]
    remote: bool,
    #[deku(bits = 1)]
    extended: bool,
    timestamp: u64,
    #[deku(bytes = "if *extended { 4 } else { 2 }")]
    id: u32,
    dlc: u8,
    #[deku(count = "dlc")]
    data: Vec<u8>,
}

impl Contender for Deku {
    const NAME: &str = "deku";
    type Message = Received;

    fn decode(stream: &[u8], mut each: impl FnMut(&Received)) {
        each_payload(stream, |payload| each(&Received::try_from(payload).expect("a valid payload")));
    }

    #[inline]
    fn read(message: &Received, digest: &mut Digest) {
        digest.add(message.channel, message.fd, message.timestamp, message.id, &message.data);
    }

    fn encode(messages: &[Received], out: &mut [u8]) -> usize {
        write_frames(messages, out, |message, room| message.to_slice(room).expect("room for the payload"))
    }
}
