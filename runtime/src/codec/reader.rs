//! A cursor over bytes to decode.

use super::{DecodeError, DecodeErrorKind};
use crate::target::seldom;

/// The bytes that are yet to be decoded. Each method names the field that an error is about.
#[derive(Debug, Clone)]
pub struct Reader<'a> {
    rest: &'a [u8],
    /// The buffer that those bytes lie in.
    room: &'a [u8],
}

impl<'a> Reader<'a> {
    /// A reader at the first of `bytes`.
    #[must_use]
    #[inline]
    pub const fn new(bytes: &'a [u8]) -> Self {
        Self::within(bytes, bytes)
    }

    #[inline]
    pub(crate) const fn within(bytes: &'a [u8], room: &'a [u8]) -> Self {
        Self { rest: bytes, room }
    }

    /// The `N` bytes of the buffer that start where `taken` does. Copying a fixed size needs no loop and no branch.
    #[inline]
    pub(crate) fn widened<const N: usize>(&self, taken: &[u8]) -> Option<&'a [u8; N]> {
        let start = taken.as_ptr().addr().wrapping_sub(self.room.as_ptr().addr());
        self.room.get(start..start.wrapping_add(N))?.first_chunk()
    }

    /// The bytes that remain.
    #[must_use]
    #[inline]
    pub const fn rest(&self) -> &'a [u8] {
        self.rest
    }

    /// Takes `len` bytes.
    ///
    /// # Errors
    /// If fewer remain.
    #[inline]
    pub fn take(&mut self, len: usize, field: &'static str) -> Result<&'a [u8], DecodeError> {
        let Some((taken, rest)) = self.rest.split_at_checked(len) else { return Err(too_short(field)) };
        self.rest = rest;
        Ok(taken)
    }

    /// Takes `N` bytes.
    ///
    /// # Errors
    /// If fewer remain.
    #[inline]
    pub fn array<const N: usize>(&mut self, field: &'static str) -> Result<[u8; N], DecodeError> {
        let Some((taken, rest)) = self.rest.split_first_chunk() else { return Err(too_short(field)) };
        self.rest = rest;
        Ok(*taken)
    }

    /// Checks that all bytes are taken.
    ///
    /// # Errors
    /// If some remain.
    #[inline]
    pub const fn finish(&self, field: &'static str) -> Result<(), DecodeError> {
        if self.rest.is_empty() { Ok(()) } else { Err(DecodeError::new(DecodeErrorKind::TooLong, field)) }
    }
}

#[inline]
const fn too_short(field: &'static str) -> DecodeError {
    seldom();
    DecodeError::new(DecodeErrorKind::TooShort, field)
}
