//! PDL, for the payload.

use pdl_runtime::Packet;

use super::Contender;
use super::framing::{each_payload, write_frames};
use crate::digest::Digest;

pub struct Pdl;

#[pdl_derive::pdl_inline(
    r"
little_endian_packets

packet Received {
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
}
"
)]
#[allow(clippy::all, clippy::pedantic, reason = "PDL writes this module")]
mod packets {}

use packets::Received;

impl Contender for Pdl {
    const NAME: &str = "PDL";
    type Message = Received;

    fn decode(stream: &[u8], mut each: impl FnMut(&Received)) {
        each_payload(stream, |payload| each(&Received::decode_full(payload).expect("a valid payload")));
    }

    #[inline]
    fn read(message: &Received, digest: &mut Digest) {
        let id = message.extended_id.or(message.standard_id.map(u32::from)).unwrap_or_default();
        digest.add(message.channel, message.fd != 0, message.timestamp, id, &message.data);
    }

    fn encode(messages: &[Received], out: &mut [u8]) -> usize {
        write_frames(messages, out, |message, mut room| {
            let before = room.len();
            message.encode(&mut room).expect("room for the payload");
            before - room.len()
        })
    }
}
