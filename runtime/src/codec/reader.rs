//! A cursor over bytes to decode.

use super::{DecodeError, DecodeErrorKind};

/// The bytes that are yet to be decoded. Each method names the field that an error is about.
#[derive(Debug, Clone)]
pub struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    /// A reader at the first of `bytes`.
    #[must_use]
    #[inline]
    pub const fn new(bytes: &'a [u8]) -> Self {
        Self(bytes)
    }

    /// The bytes that remain.
    #[must_use]
    #[inline]
    pub const fn rest(&self) -> &'a [u8] {
        self.0
    }

    /// Takes `len` bytes.
    ///
    /// # Errors
    /// If fewer remain.
    #[inline]
    pub fn take(&mut self, len: usize, field: &'static str) -> Result<&'a [u8], DecodeError> {
        let taken: &[u8];
        (taken, self.0) = self.0.split_at_checked(len).ok_or(DecodeError::new(DecodeErrorKind::TooShort, field))?;
        Ok(taken)
    }

    /// Takes `N` bytes.
    ///
    /// # Errors
    /// If fewer remain.
    #[inline]
    pub fn array<const N: usize>(&mut self, field: &'static str) -> Result<[u8; N], DecodeError> {
        let taken: &[u8; N];
        (taken, self.0) = self.0.split_first_chunk().ok_or(DecodeError::new(DecodeErrorKind::TooShort, field))?;
        Ok(*taken)
    }

    /// Checks that all bytes are taken.
    ///
    /// # Errors
    /// If some remain.
    #[inline]
    pub const fn finish(&self, field: &'static str) -> Result<(), DecodeError> {
        if self.0.is_empty() { Ok(()) } else { Err(DecodeError::new(DecodeErrorKind::TooLong, field)) }
    }
}
