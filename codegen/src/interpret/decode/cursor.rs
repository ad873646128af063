//! Takes bytes from the front of a payload.

use cmdwire_plan::Storage;

use super::errors::{BoxedError, Decoded};
use crate::model::{Endian, Value};

/// The bytes that are yet to be read.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    /// They end with the payload, or with the sized field that is being read.
    rest: &'a [u8],
    /// The offset in the payload at which they end.
    end: usize,
}

impl<'a> Cursor<'a> {
    pub const fn new(payload: &'a [u8]) -> Self {
        Self { rest: payload, end: payload.len() }
    }

    pub const fn rest(&self) -> &'a [u8] {
        self.rest
    }

    /// The offset in the payload of the next byte.
    pub const fn offset(&self) -> usize {
        self.end - self.rest.len()
    }

    pub fn take(&mut self, len: usize) -> Decoded<&'a [u8]> {
        self.rest.split_off(..len).ok_or_else(BoxedError::cut_short)
    }

    /// Takes `len` bytes as a cursor of their own.
    pub fn take_cursor(&mut self, len: usize) -> Decoded<Self> {
        Ok(Self { rest: self.take(len)?, end: self.offset() })
    }

    pub fn take_array<const N: usize>(&mut self) -> Decoded<[u8; N]> {
        self.take(N)?.try_into().map_err(|_| BoxedError::cut_short())
    }

    /// Takes a number of 1 to 8 bytes, if there are so many.
    #[inline]
    pub fn take_word(&mut self, len: u8, endian: Endian) -> Option<u64> {
        // Loading eight bytes and dropping the spare ones is faster than a loop over the wanted ones.
        let eight = self.rest.first_chunk().copied();
        let bytes = self.rest.split_off(..usize::from(len))?;
        let spare = 64 - 8 * len;
        Some(match (eight, endian) {
            (Some(eight), Endian::Little) => u64::from_le_bytes(eight) << spare >> spare,
            (Some(eight), Endian::Big) => u64::from_be_bytes(eight) >> spare,
            (None, _) => endian.read(bytes),
        })
    }

    /// Takes the bits that `len` bytes store, none of which may lie outside `mask`.
    pub fn take_bits(&mut self, len: usize, storage: Storage, mask: u64) -> Decoded<u64> {
        let bytes = self.take(len)?;
        storage.read(bytes).filter(|bits| *bits <= mask).ok_or_else(|| {
            BoxedError::new(format_args!("is {}, which has a bit set that must be 0", Value::Bytes(bytes.to_vec())))
        })
    }

    /// Checks that no byte is left.
    pub fn finish(&self) -> Decoded {
        if self.rest.is_empty() { Ok(()) } else { Err(BoxedError::left_over(self.rest.len())) }
    }
}
