//! What a careful engineer would write for this one message. Like the workload, it expects no bad frame.

#![expect(clippy::inline_always, reason = "each of the loops must be as quick as if it were the only one")]
#![expect(clippy::missing_panics_doc, reason = "each panics only on a bad frame")]

use super::Contender;
use super::framing::{HEAD, LONGEST, OVERHEAD, each_payload, frame_len};
use crate::digest::Digest;
use crate::workload::sum;

pub struct ByHand;

#[derive(Clone)]
pub struct Received<Data> {
    channel: u8,
    /// The flags, as they are on the wire.
    info: u8,
    timestamp: u64,
    id: u32,
    data: Data,
}

type Owned = Received<heapless::Vec<u8, 64>>;

/// Decodes without copying the data.
#[must_use]
pub fn digest_borrowing(stream: &[u8]) -> Digest {
    let mut digest = Digest::default();
    each_payload(stream, |payload| read(&parse(payload).expect("a valid payload"), &mut digest));
    digest
}

/// Reads as from a port: each piece of up to 64 bytes joins those that are kept, and whole frames are taken out.
#[must_use]
pub fn digest_by_hand_in_pieces(stream: &[u8], piece_len: usize) -> Digest {
    let (mut digest, mut kept, mut len) = (Digest::default(), [0; 192], 0);
    for piece in stream.chunks(piece_len) {
        kept[len..len + piece.len()].copy_from_slice(piece);
        len += piece.len();
        let left = each_payload(&kept[..len], |payload| read(&owned(payload), &mut digest));
        if left < len {
            kept.copy_within(len - left..len, 0);
            len = left;
        }
    }
    digest
}

/// Reads as a receive interrupt does: a byte at a time, summing as it goes.
#[must_use]
pub fn digest_by_hand_bytewise(stream: &[u8], piece_len: usize) -> Digest {
    let (mut digest, mut frame) = (Digest::default(), [0; LONGEST]);
    let (mut len, mut due, mut running) = (0, 0, 0_u8);
    for &byte in stream.chunks(piece_len).flatten() {
        (frame[len], len, running) = (byte, len + 1, running.wrapping_add(byte));
        if len == HEAD {
            due = frame_len(&frame).expect("a head");
        } else if len == due {
            let checksum = frame[len - 2];
            assert!(byte == 0x03 && running == checksum.wrapping_mul(2).wrapping_add(0x02 + 0x03), "a valid frame");
            read(&owned(&frame[HEAD..len - 2]), &mut digest);
            (len, running) = (0, 0);
        }
    }
    digest
}

#[inline(always)]
fn parse(payload: &[u8]) -> Option<Received<&[u8]>> {
    let (&[channel, info], payload) = payload.split_first_chunk()?;
    let (timestamp, payload) = payload.split_first_chunk()?;
    let (id, payload) = if info & 1 == 1 {
        payload.split_first_chunk().map(|(id, rest)| (u32::from_le_bytes(*id), rest))?
    } else {
        payload.split_first_chunk().map(|(id, rest)| (u16::from_le_bytes(*id).into(), rest))?
    };
    let (&dlc, data) = payload.split_first()?;
    let timestamp = u64::from_le_bytes(*timestamp);
    (usize::from(dlc) == data.len()).then_some(Received { channel: channel & 3, info, timestamp, id, data })
}

#[inline(always)]
fn owned(payload: &[u8]) -> Owned {
    let Received { channel, info, timestamp, id, data } = parse(payload).expect("a valid payload");
    Received { channel, info, timestamp, id, data: heapless::Vec::from_slice(data).expect("at most 64 bytes") }
}

#[inline(always)]
fn read(message: &Received<impl AsRef<[u8]>>, digest: &mut Digest) {
    digest.add(message.channel, message.info & 0x10 != 0, message.timestamp, message.id, message.data.as_ref());
}

impl Contender for ByHand {
    const NAME: &str = "hand-written, owned";
    type Message = Owned;

    fn decode(stream: &[u8], mut each: impl FnMut(&Owned)) {
        each_payload(stream, |payload| each(&owned(payload)));
    }

    #[inline]
    fn read(message: &Owned, digest: &mut Digest) {
        read(message, digest);
    }

    fn encode(messages: &[Owned], out: &mut [u8]) -> usize {
        let mut at = 0;
        for message in messages {
            let id_len = if message.info & 1 == 1 { 4 } else { 2 };
            let len = 11 + id_len + message.data.len();
            let frame = &mut out[at..at + len + OVERHEAD];
            frame[..6].copy_from_slice(&[0x02, 0x6B, len.to_le_bytes()[0], 0, message.channel, message.info]);
            frame[6..14].copy_from_slice(&message.timestamp.to_le_bytes());
            frame[14..18].copy_from_slice(&message.id.to_le_bytes());
            frame[14 + id_len] = message.data.len().to_le_bytes()[0];
            frame[15 + id_len..len + HEAD].copy_from_slice(&message.data);
            frame[len + HEAD] = sum(&frame[1..len + HEAD]);
            frame[len + HEAD + 1] = 0x03;
            at += len + OVERHEAD;
        }
        at
    }
}
