//! PDL. Its Rust back end has no checksum fields, so the sum is checked beside it.

use pdl_runtime::Packet;

use super::Contender;
use crate::digest::Digest;
use crate::workload::sum;

pub struct Pdl;

#[pdl_derive::pdl_inline(
    r"
little_endian_packets

packet Received {
  _fixed_ = 0x02 : 8,
  _fixed_ = 0x6B : 8,
  length : 16,
  channel : 2,
  _reserved_ : 6,
  extended : 1,
  remote : 1,
  bit_rate_switch : 1,
  error_passive : 1,
  fd : 1,
  _reserved_ : 3,
  timestamp : 64,
  standard_id : 16 if extended = 0,
  extended_id : 32 if extended = 1,
  _count_(data) : 8,
  data : 8[],
  sum : 8,
  _fixed_ = 0x03 : 8,
}
"
)]
#[allow(clippy::all, clippy::pedantic, reason = "PDL writes this module")]
mod packets {}

use packets::Received;

impl Contender for Pdl {
    const NAME: &str = "PDL";
    type Message = Received;

    fn decode(mut stream: &[u8], mut each: impl FnMut(&Received)) {
        while !stream.is_empty() {
            let (message, rest) = Received::decode(stream).expect("a valid frame");
            let len = stream.len() - rest.len();
            assert!(usize::from(message.length) + 6 == len && sum(&stream[1..len - 2]) == message.sum);
            each(&message);
            stream = rest;
        }
    }

    #[inline]
    fn read(message: &Received, digest: &mut Digest) {
        let id = message.extended_id.or(message.standard_id.map(u32::from)).unwrap_or_default();
        digest.add(message.channel, message.fd != 0, message.timestamp, id, &message.data);
    }

    fn encode(messages: &[Received], out: &mut [u8]) -> usize {
        messages.iter().fold(0, |at, message| {
            message.encode(&mut &mut out[at..]).expect("room for the frame");
            let end = at + message.encoded_len();
            out[end - 2] = sum(&out[at + 1..end - 2]);
            end
        })
    }
}
