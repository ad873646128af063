//! Checksums.

use super::{Complement, Digits, Position, SeedPlace, Slot, crc};
use crate::target::FAVOURS_SIZE;

/// A checksum in a frame.
#[derive(Debug, Clone, Copy)]
pub struct Check<'t> {
    /// Where it is stored.
    pub slot: Slot,
    /// The first byte that it covers.
    pub from: Position,
    /// The first byte after those.
    pub to: Position,
    /// How it is computed.
    pub algorithm: Algorithm<'t>,
}

/// How a checksum is computed. A CRC takes the narrowest table that holds it.
#[derive(Clone, Copy)]
pub enum Algorithm<'t> {
    /// The sum of the bytes, from a first value.
    Sum(u32, Complement),
    /// Their XOR, from a first value.
    Xor(u8, Complement),
    /// Two running sums to a modulus, the first in the low byte.
    Fletcher(u16),
    /// A CRC of up to 8 bits.
    Crc8(&'t crc::Crc<u8>),
    /// A CRC of up to 16 bits.
    Crc16(&'t crc::Crc<u16>),
    /// A CRC of up to 32 bits.
    Crc32(&'t crc::Crc<u32>),
    /// A CRC of up to 64 bits.
    Crc64(&'t crc::Crc<u64>),
    /// The low bits of another algorithm, so many of them, where the slot is wider. That is one of the above.
    Cut(&'t Algorithm<'t>, u8),
    /// The same, stored as one ASCII hex digit in each byte of a big-endian slot.
    InHex(&'t Algorithm<'t>, u8),
}

impl<'t> Check<'t> {
    /// What the checksum of `frame` must be.
    #[must_use]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn expected(&self, frame: &[u8], seed: Option<(SeedPlace, u8)>) -> u64 {
        // A range that starts behind its end covers nothing: `skip` has left out all of a short payload.
        let covered = frame.get(self.from.index(frame.len())..self.to.index(frame.len())).unwrap_or(&[]);
        let (algorithm, width) = self.uncut();
        let value = match seed {
            None => algorithm.of(covered, width),
            Some((place, seed)) => algorithm.of_seeded(covered, place, seed),
        };
        value & Slot { width, ..self.slot }.mask()
    }

    /// What its slot holds for `checksum`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn stored(&self, checksum: u64) -> u64 {
        if let Algorithm::InHex(..) = self.algorithm { Digits::Hex.write(checksum, self.slot.width) } else { checksum }
    }

    /// The checksum that its slot stands for when it holds `stored`, unless that has a byte which is no digit.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn meant(&self, stored: u64) -> Option<u64> {
        if let Algorithm::InHex(..) = self.algorithm { Digits::Hex.read(stored, self.slot.width) } else { Some(stored) }
    }

    /// Whether it lies before the payload, and covers only bytes that do.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn is_of_head(&self) -> bool {
        matches!((self.slot.at, self.to), (Position::Start(_), Position::Start(_)))
    }

    /// The algorithm, and how many bits of it count.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[must_use]
    pub const fn uncut(&self) -> (Algorithm<'t>, u8) {
        if let Algorithm::Cut(inner, width) | Algorithm::InHex(inner, width) = self.algorithm {
            (*inner, width)
        } else {
            (self.algorithm, self.slot.width)
        }
    }
}

impl Algorithm<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn of(self, covered: &[u8], width: u8) -> u64 {
        match self {
            // Byte-wide additions are the ones that vectorise well.
            Self::Sum(init, complement) if width <= 8 => {
                complement.apply(u64::from(fold(covered, u8::wrapping_add)) + u64::from(init))
            }
            Self::Sum(init, complement) => {
                complement.apply(covered.iter().copied().map(u32::from).fold(init, u32::wrapping_add).into())
            }
            Self::Xor(init, complement) => complement.apply((init ^ fold(covered, core::ops::BitXor::bitxor)).into()),
            Self::Fletcher(modulus) => fletcher(covered.iter(), modulus),
            Self::Crc8(crc) => crc.checksum(covered).into(),
            Self::Crc16(crc) => crc.checksum(covered).into(),
            Self::Crc32(crc) => crc.checksum(covered).into(),
            Self::Crc64(crc) => crc.checksum(covered),
            Self::Cut(..) | Self::InHex(..) => 0,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn of_seeded(self, covered: &[u8], place: SeedPlace, seed: u8) -> u64 {
        let (is_init, byte) = (matches!(place, SeedPlace::Init), [seed]);
        let (before, after): (&[u8], &[u8]) = match place {
            SeedPlace::First => (&byte, &[]),
            SeedPlace::Last => (&[], &byte),
            SeedPlace::Init => (&[], &[]),
        };
        macro_rules! seeded {
            ($crc:ident) => {{
                let start = $crc.start(if is_init { seed.into() } else { $crc.algorithm.init });
                $crc.finish($crc.update($crc.update($crc.update(start, before), covered), after))
            }};
        }
        match self {
            Self::Sum(init, complement) => {
                Self::Sum(if is_init { 0 } else { init }.wrapping_add(seed.into()), complement).of(covered, 32)
            }
            Self::Xor(init, complement) => Self::Xor(if is_init { 0 } else { init } ^ seed, complement).of(covered, 8),
            Self::Fletcher(modulus) => fletcher(before.iter().chain(covered).chain(after), modulus),
            Self::Crc8(crc) => seeded!(crc).into(),
            Self::Crc16(crc) => seeded!(crc).into(),
            Self::Crc32(crc) => seeded!(crc).into(),
            Self::Crc64(crc) => seeded!(crc),
            Self::Cut(..) | Self::InHex(..) => 0,
        }
    }
}

impl Complement {
    #[inline]
    const fn apply(self, value: u64) -> u64 {
        match self {
            Self::None => value,
            Self::Ones => !value,
            Self::Twos => value.wrapping_neg(),
        }
    }
}

/// Combines all bytes, for an operation that 0 leaves alone and whose order does not matter.
///
/// It takes 16 at a time, and the rest by masking the last 16: no branch depends on the exact length.
#[cfg_attr(not(debug_assertions), inline(always))]
fn fold(bytes: &[u8], combine: impl Fn(u8, u8) -> u8) -> u8 {
    const MASKS: [[u8; LANES]; 2] = [[0x00; LANES], [0xFF; LANES]];
    const LANES: usize = 16;
    let (blocks, rest): (&[[u8; LANES]], &[u8]) = bytes.as_chunks();
    let mask: Option<&[u8; LANES]> = MASKS.as_flattened().get(rest.len()..).and_then(<[u8]>::first_chunk);
    if !FAVOURS_SIZE && let (Some(last), Some(mask)) = (bytes.last_chunk::<LANES>(), mask) {
        let mut lanes = *last;
        for lane in 0..LANES {
            lanes[lane] &= mask[lane];
        }
        for block in blocks {
            for lane in 0..LANES {
                lanes[lane] = combine(lanes[lane], block[lane]);
            }
        }
        return lanes.into_iter().fold(0, combine);
    }
    bytes.iter().copied().fold(0, combine)
}

#[inline]
fn fletcher<'a>(bytes: impl Iterator<Item = &'a u8>, modulus: u16) -> u64 {
    // No frame is long enough to overflow 64 bits, so one reduction at the end is enough.
    let (first, second): (u64, u64) = bytes.fold((0, 0), |(first, second), &byte| {
        let first: u64 = first.wrapping_add(byte.into());
        (first, second.wrapping_add(first))
    });
    if modulus == 255 { (second % 255) << 8 | (first % 255) } else { (second % 256) << 8 | (first % 256) }
}

impl core::fmt::Debug for Algorithm<'_> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.write_str(match self {
            Self::Sum(..) => "Sum",
            Self::Xor(..) => "Xor",
            Self::Fletcher(_) => "Fletcher",
            Self::Crc8(_) | Self::Crc16(_) | Self::Crc32(_) | Self::Crc64(_) => "Crc",
            Self::Cut(..) => "Cut",
            Self::InHex(..) => "InHex",
        })
    }
}
