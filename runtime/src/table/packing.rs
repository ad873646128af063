//! Lists whose items are no whole bytes, and follow each other bit by bit.

/// Which end of a byte packed items start from.
#[doc(hidden)]
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Packing {
    /// The lowest bit, and each item's lowest bit comes first.
    LowFirst,
    /// The highest bit, and each item's highest bit comes first.
    HighFirst,
}

impl Packing {
    /// The bytes that `count` items of `width` bits take.
    #[must_use]
    #[inline]
    pub const fn size(count: usize, width: u8) -> usize {
        count.saturating_mul(width as usize).div_ceil(8)
    }

    /// How many items of `width` bits there is room for in `size` bytes.
    #[must_use]
    #[inline]
    pub fn count(size: usize, width: u8) -> usize {
        size.saturating_mul(8).checked_div(width.into()).unwrap_or_default()
    }

    /// Item `index`, of `width` bits.
    #[must_use]
    #[inline]
    pub fn read(self, bytes: &[u8], index: usize, width: u8) -> u64 {
        self.pieces(index, width).fold(0, |item: u64, Piece { byte, mask, shift }| {
            item | u64::from(bytes.get(byte).copied().unwrap_or_default() & mask).rotate_left(shift)
        })
    }

    /// Sets item `index`, whose `width` bits are 0.
    #[inline]
    pub fn write(self, bytes: &mut [u8], index: usize, width: u8, item: u64) {
        for Piece { byte, mask, shift } in self.pieces(index, width) {
            if let Some(byte) = bytes.get_mut(byte) {
                *byte |= item.rotate_right(shift).to_le_bytes()[0] & mask;
            }
        }
    }

    #[inline]
    fn pieces(self, index: usize, width: u8) -> impl Iterator<Item = Piece> {
        let first_bit: usize = index.wrapping_mul(width.into());
        let start: u32 = u32::from(first_bit.to_le_bytes()[0] % 8);
        let end: u32 = start + u32::from(width);
        // An item whose width divides 8 lies in one byte. Saying so spares the loop.
        let bytes: u32 = if matches!(width, 1 | 2 | 4) { 1 } else { end.div_ceil(8) };
        (0..bytes).map(move |nth: u32| {
            let (before, after): (u32, u32) = (start.saturating_sub(8 * nth), (8 * nth + 8).saturating_sub(end));
            let (below, above, shift): (u32, u32, u32) = match self {
                Self::LowFirst => (before, after, (8 * nth).wrapping_sub(start)),
                Self::HighFirst => (after, before, end.wrapping_sub(8 * nth + 8)),
            };
            let mask: u8 = u8::MAX.wrapping_shl(below) & u8::MAX.wrapping_shr(above);
            Piece { byte: first_bit / 8 + nth as usize, mask, shift }
        })
    }
}

/// The bits of one byte that belong to an item.
struct Piece {
    byte: usize,
    mask: u8,
    /// How far to rotate them left to their place in the item.
    shift: u32,
}
