//! The generated crate, through the API that users call.

use mach_eth::embedded_can::Id;
use mach_eth::prelude::*;
use mach_eth::{CanReceived, Event, EventDecoder};

use super::Contender;
use crate::digest::Digest;

pub struct Cmdwire;

/// Decodes a stream that comes in pieces and may be damaged.
#[must_use]
pub fn digest_in_pieces(stream: &[u8], piece_len: usize) -> Digest {
    let (mut decoder, mut digest) = (EventDecoder::new(), Digest::default());
    for piece in stream.chunks(piece_len) {
        for item in decoder.feed(piece) {
            if let Ok(Event::CanReceived(message)) = item {
                Cmdwire::read(&message, &mut digest);
            }
        }
    }
    digest
}

impl Contender for Cmdwire {
    const NAME: &str = "cmdwire";
    type Message = CanReceived;

    fn decode(stream: &[u8], mut each: impl FnMut(&CanReceived)) {
        for item in EventDecoder::new().feed(stream) {
            if let Ok(Event::CanReceived(message)) = item {
                each(&message);
            }
        }
    }

    #[inline]
    fn read(message: &CanReceived, digest: &mut Digest) {
        let id = match message.id {
            Id::Standard(id) => id.as_raw().into(),
            Id::Extended(id) => id.as_raw(),
        };
        digest.add(message.channel.into(), message.fd, message.timestamp, id, &message.data);
    }

    fn encode(messages: &[CanReceived], out: &mut [u8]) -> usize {
        messages.iter().fold(0, |at, message| at + message.encode_frame(&mut out[at..]).expect("room").len())
    }
}
