//! A protocol with escaped bytes and a CRC: its workload, a hand-written codec, and the generated one.

use crc::{Crc, Table};
use fastrand::Rng;
pub use hdlc::Sample;
use hdlc::prelude::*;

use crate::digest::Digest;
use crate::workload::FRAMES;

mod hdlc {
    include!(concat!(env!("OUT_DIR"), "/hdlc.rs"));
}

const FLAG: u8 = 0x7E;
const ESCAPE: u8 = 0x7D;
const CODE: u8 = 0x21;
/// Code, timestamp, the longest data and the CRC.
const LONGEST: usize = 1 + 8 + 64 + 2;
/// The quickest form that the crate has.
static CRC: Crc<u16, Table<16>> = Crc::<u16, Table<16>>::new(&crc::CRC_16_IBM_SDLC);

/// The same samples on every run: three quarters with 8 data bytes, and the rest with 12 to 64.
#[must_use]
pub fn samples() -> Vec<Sample> {
    let mut rng = Rng::with_seed(3);
    let sample = |index| {
        let len = if rng.u8(..4) == 0 { [12, 16, 32, 64][rng.usize(..4)] } else { 8 };
        Sample { timestamp: index * 250, data: (0..len).map(|_| rng.u8(..)).collect() }
    };
    (0..FRAMES as u64).map(sample).collect()
}

/// Writes the frames one after another, and gives their total length.
pub fn encode_by_hand(samples: &[Sample], out: &mut [u8]) -> usize {
    let (mut at, mut plain) = (0, [CODE; LONGEST]);
    for sample in samples {
        let len = 9 + sample.data.len();
        plain[1..9].copy_from_slice(&sample.timestamp.to_le_bytes());
        plain[9..len].copy_from_slice(&sample.data);
        let crc = CRC.checksum(&plain[..len]);
        plain[len..len + 2].copy_from_slice(&crc.to_le_bytes());
        out[at] = FLAG;
        for &byte in &plain[..len + 2] {
            at += 1;
            out[at] = byte;
            if byte == FLAG || byte == ESCAPE {
                (out[at], out[at + 1]) = (ESCAPE, byte ^ 0x20);
                at += 1;
            }
        }
        out[at + 1] = FLAG;
        at += 2;
    }
    at
}

/// The same with the generated code.
///
/// # Panics
/// If `out` is too short.
pub fn encode_generated(samples: &[Sample], out: &mut [u8]) -> usize {
    samples.iter().fold(0, |at, sample| at + sample.encode_frame(&mut out[at..]).expect("room").len())
}

/// The usual state machine, which unescapes into a buffer and makes an owned sample at each closing flag.
#[must_use]
pub fn digest_by_hand(stream: &[u8], piece_len: usize) -> Digest {
    let (mut digest, mut plain, mut len, mut flip) = (Digest::default(), [0; LONGEST], 0, 0);
    for piece in stream.chunks(piece_len) {
        for &byte in piece {
            match byte {
                FLAG => {
                    if let Some(sample) = plain.get(..len).and_then(parse) {
                        digest.add_sample(sample.timestamp, &sample.data);
                    }
                    (len, flip) = (0, 0);
                }
                ESCAPE => flip = 0x20,
                _ => {
                    if let Some(free) = plain.get_mut(len) {
                        *free = byte ^ flip;
                    }
                    (len, flip) = (len + 1, 0);
                }
            }
        }
    }
    digest
}

#[inline]
fn parse(plain: &[u8]) -> Option<Sample> {
    let (covered, crc) = plain.split_last_chunk()?;
    let [CODE, payload @ ..] = covered else { return None };
    let (timestamp, data) = payload.split_first_chunk()?;
    (CRC.checksum(covered) == u16::from_le_bytes(*crc)).then_some(())?;
    Some(Sample { timestamp: u64::from_le_bytes(*timestamp), data: data.try_into().ok()? })
}

/// The generated decoder, in a plain `for` loop.
#[must_use]
pub fn digest_generated(stream: &[u8], piece_len: usize) -> Digest {
    let (mut decoder, mut digest) = (hdlc::EventDecoder::new(), Digest::default());
    for piece in stream.chunks(piece_len) {
        for item in decoder.feed(piece) {
            if let Ok(hdlc::Event::Sample(sample)) = item {
                digest.add_sample(sample.timestamp, &sample.data);
            }
        }
    }
    digest
}
