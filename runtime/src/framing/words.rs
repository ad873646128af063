//! Searching eight bytes at a time.

use crate::target::FAVOURS_SIZE;

const LOW_BITS: u64 = u64::from_le_bytes([0x01; 8]);
const HIGH_BITS: u64 = u64::from_le_bytes([0x80; 8]);

/// Marks the first place where the little-endian `word` holds `byte`, and perhaps later places too.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) const fn find(word: u64, byte: u8) -> u64 {
    let differences = word ^ LOW_BITS.wrapping_mul(byte as u64);
    differences.wrapping_sub(LOW_BITS) & !differences & HIGH_BITS
}

/// The number of bytes before the first that `mark` marks. Fewer than eight bytes are left to the caller.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn count_until(bytes: &[u8], mark: impl Fn(u64) -> u64) -> usize {
    let Some(last) = bytes.last_chunk::<8>().filter(|_| !FAVOURS_SIZE) else { return 0 };
    let before_mark = |marks: u64| marks.trailing_zeros() as usize / 8;
    for (index, word) in bytes.as_chunks().0.iter().enumerate() {
        let marks = mark(u64::from_le_bytes(*word));
        if marks != 0 {
            return index * 8 + before_mark(marks);
        }
    }
    bytes.len() - 8 + before_mark(mark(u64::from_le_bytes(*last)))
}
