//! Operations on slices that have no path to a panic, however little is inlined.

use core::cell::Cell;

use crate::target::FAVOURS_SIZE;

/// Copies as much of `from` as fits, and says how much that was.
#[inline]
pub(crate) fn copy(to: &mut [u8], from: &[u8]) -> usize {
    match (&mut *to, from) {
        ([to, ..], [from]) if !FAVOURS_SIZE => *to = *from,
        _ => copy_apart(to, from),
    }
    to.len().min(from.len())
}

/// In a function of its own, the compiler knows that the two do not overlap, and calls `memcpy`.
#[inline(never)]
fn copy_apart(to: &mut [u8], from: &[u8]) {
    to.iter_mut().zip(from).for_each(|(to, from)| *to = *from);
}

/// Copies `from` into `to` at `at`, if all of it fits, and gives the place after it.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn copy_at(to: &mut [u8], at: usize, from: &[u8]) -> Option<usize> {
    if let [only] = from {
        *to.get_mut(at)? = *only;
        return Some(at + 1);
    }
    Some(at + copy(to.get_mut(at..)?.get_mut(..from.len())?, from))
}

/// The bytes from `start` on.
#[inline]
pub(crate) fn skip(bytes: &[u8], start: usize) -> &[u8] {
    bytes.get(start..).unwrap_or_default()
}

/// The first `len` bytes, or all if there are fewer.
#[inline]
pub(crate) fn first(bytes: &[u8], len: usize) -> &[u8] {
    bytes.get(..len).unwrap_or(bytes)
}

/// [`skip`] for bytes that are to be changed.
#[inline]
pub(super) fn skip_mut(bytes: &mut [u8], start: usize) -> &mut [u8] {
    bytes.get_mut(start..).unwrap_or(&mut [])
}

/// [`first`] for bytes that are to be changed.
#[inline]
pub(super) fn first_mut(bytes: &mut [u8], len: usize) -> &mut [u8] {
    let len = len.min(bytes.len());
    bytes.get_mut(..len).unwrap_or(&mut [])
}

/// Whether the two are equal as far as both reach.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn agree(left: &[u8], right: &[u8]) -> bool {
    match (left, right) {
        ([left, ..], [right]) => left == right,
        ([], _) | (_, []) => true,
        _ => agree_at_length(left, right),
    }
}

#[inline]
fn agree_at_length(left: &[u8], right: &[u8]) -> bool {
    left.iter().zip(right).all(|(left, right)| left == right)
}

/// Whether `bytes` start with all of `prefix`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn starts(bytes: &[u8], prefix: &[u8]) -> bool {
    bytes.len() >= prefix.len() && agree(bytes, prefix)
}

/// Moves every byte `distance` places toward the start.
pub(super) fn shift_down(bytes: &mut [u8], distance: usize) {
    let cells = Cell::from_mut(bytes).as_slice_of_cells();
    cells.iter().zip(cells.get(distance..).unwrap_or_default()).for_each(|(to, from)| to.set(from.get()));
}

/// Moves the first `len` bytes to the end.
pub(super) fn shift_to_end(bytes: &mut [u8], len: usize) {
    let cells = Cell::from_mut(bytes).as_slice_of_cells();
    let moved: &[Cell<u8>] = cells.get(..len).unwrap_or_default();
    cells.iter().rev().zip(moved.iter().rev()).for_each(|(to, from)| to.set(from.get()));
}

/// Whether every byte is printable ASCII.
#[inline]
pub(super) fn is_printable(bytes: &[u8]) -> bool {
    bytes.iter().all(|byte| matches!(byte, b' '..=b'~'))
}

/// The low 32 bits.
#[inline]
pub(super) const fn low_word(value: u64) -> u32 {
    (value & 0xFFFF_FFFF) as u32
}

/// A `for` loop whose first two rounds are written out, so that the items of a constant table fold into them.
macro_rules! unrolled {
    (for $item:pat in $items:expr => $body:block) => {
        if let [first, later @ ..] = $items {
            let $item = first;
            $body
            if let [second, later @ ..] = later {
                let $item = second;
                $body
                for $item in later $body
            }
        }
    };
}

pub(crate) use unrolled;
