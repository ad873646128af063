//! Places of numbers in frames and payloads, and tests on them.

use super::Endian;
use super::spans::is_among;

/// A place in a run of bytes whose length varies.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Position {
    /// This many bytes after the start.
    Start(u32),
    /// This many bytes before the end.
    End(u32),
}

impl Position {
    /// Its index in a run of `len` bytes; past the end of any run if there is no such place.
    #[must_use]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn index(self, len: usize) -> usize {
        match self {
            Self::Start(offset) => offset as usize,
            Self::End(offset) => len.wrapping_sub(offset as usize),
        }
    }
}

/// Bits of a word.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Slot {
    /// Where the word starts.
    pub at: Position,
    /// The word's size: 1 to 8.
    pub bytes: u8,
    /// The word's byte order.
    pub endian: Endian,
    /// The lowest of the bits.
    pub shift: u8,
    /// How many bits.
    pub width: u8,
}

impl Slot {
    /// The greatest number that it holds.
    #[must_use]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn mask(self) -> u64 {
        u64::MAX.wrapping_shr(64_u32.wrapping_sub(self.width as u32))
    }

    /// Its number, if `bytes` reach that far.
    #[must_use]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn read(self, bytes: &[u8]) -> Option<u64> {
        let word: &[u8] = bytes.get(self.at.index(bytes.len())..)?.get(..self.bytes.into())?;
        Some(self.read_word(word).wrapping_shr(self.shift.into()) & self.mask())
    }

    /// [`read`](Self::read) for a slot that may be no constant: one copy, when optimising for size.
    #[inline]
    pub(crate) fn look_up(&self, bytes: &[u8]) -> Option<u64> {
        self.read(bytes)
    }

    /// Stores the low bits of `number`, if `bytes` reach that far.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn write(self, number: u64, bytes: &mut [u8]) {
        let start = self.at.index(bytes.len());
        if let Some(word) = bytes.get_mut(start..).and_then(|rest| rest.get_mut(..self.bytes.into())) {
            let others = self.read_word(word) & !self.mask().wrapping_shl(self.shift.into());
            let bits = others | (number & self.mask()).wrapping_shl(self.shift.into());
            let [low, high, ..] = bits.to_le_bytes();
            match (word, self.endian) {
                ([only], _) => *only = low,
                ([first, second], Endian::Little) | ([second, first], Endian::Big) => (*first, *second) = (low, high),
                (word, endian) => endian.write(bits, word),
            }
        }
    }

    /// Most words have one or two bytes, and those need no loop.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read_word(self, word: &[u8]) -> u64 {
        match (word, word.first_chunk(), self.endian) {
            (&[only], ..) => only.into(),
            ([_, _], Some(&pair), Endian::Little) => u16::from_le_bytes(pair).into(),
            ([_, _], Some(&pair), Endian::Big) => u16::from_be_bytes(pair).into(),
            _ => self.endian.read(word),
        }
    }
}

/// Stored values that a message has at a fixed place of its payload.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Test<'t> {
    /// The place.
    pub slot: Slot,
    /// Inclusive ranges.
    pub values: &'t [(u64, u64)],
}

impl Test<'_> {
    /// Whether `payload` has one of the values, or ends before the place.
    #[must_use]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn allows(&self, payload: &[u8]) -> bool {
        let Some(found) = self.slot.read(payload) else { return true };
        if let &[(low, high)] = self.values { low <= found && found <= high } else { is_among(self.values, found) }
    }
}

/// A run whose number of items stands at a fixed place of the payload.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Counted {
    /// The place.
    pub slot: Slot,
    /// The number of items is the stored value times this, plus `offset`.
    pub scale: i32,
    /// Added after scaling.
    pub offset: i32,
    /// The size of one item.
    pub item_bits: u32,
}

impl Counted {
    /// The run's size in bytes when its place holds `stored`.
    #[must_use]
    #[inline]
    pub fn size(&self, stored: u64) -> Option<usize> {
        let scaled = i64::try_from(stored).ok()?.checked_mul(self.scale.into())?;
        let items = u64::try_from(scaled.checked_add(self.offset.into())?).ok()?;
        items.checked_mul(self.item_bits.into())?.div_ceil(8).try_into().ok()
    }
}
