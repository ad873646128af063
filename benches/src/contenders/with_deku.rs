//! deku, with its bit fields.

use deku::prelude::*;

use super::Contender;
use crate::digest::Digest;
use crate::workload::sum;

pub struct Deku;

#[derive(Clone, DekuRead, DekuWrite)]
#[deku(endian = "little", magic = b"\x02\x6B")]
#[expect(clippy::struct_excessive_bools, reason = "they are the frame's flags")]
pub struct Received {
    length: u16,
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
    checksum: u8,
    #[deku(assert_eq = "0x03")]
    end: u8,
}

impl Contender for Deku {
    const NAME: &str = "deku";
    type Message = Received;

    fn decode(mut stream: &[u8], mut each: impl FnMut(&Received)) {
        while !stream.is_empty() {
            let ((rest, _), message) = Received::from_bytes((stream, 0)).expect("a valid frame");
            let len = stream.len() - rest.len();
            assert!(usize::from(message.length) + 6 == len && sum(&stream[1..len - 2]) == message.checksum);
            each(&message);
            stream = rest;
        }
    }

    #[inline]
    fn read(message: &Received, digest: &mut Digest) {
        digest.add(message.channel, message.fd, message.timestamp, message.id, &message.data);
    }

    fn encode(messages: &[Received], out: &mut [u8]) -> usize {
        messages.iter().fold(0, |at, message| {
            let end = at + message.to_slice(&mut out[at..]).expect("room for the frame");
            out[end - 2] = sum(&out[at + 1..end - 2]);
            end
        })
    }
}
