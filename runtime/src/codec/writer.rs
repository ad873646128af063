//! A cursor over a buffer to encode into.

use super::EncodeError;
use crate::target::FAVOURS_SIZE;

/// A buffer that is filled from the front.
#[derive(Debug)]
pub struct Writer<'a> {
    buffer: &'a mut [u8],
    len: usize,
}

impl<'a> Writer<'a> {
    /// A writer at the start of `buffer`.
    #[must_use]
    #[inline]
    pub const fn new(buffer: &'a mut [u8]) -> Self {
        Self { buffer, len: 0 }
    }

    /// The number of bytes written.
    #[must_use]
    #[inline]
    pub const fn len(&self) -> usize {
        self.len
    }

    /// Whether nothing is written.
    #[must_use]
    #[inline]
    pub const fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Appends `bytes`.
    ///
    /// # Errors
    /// If they do not fit.
    #[inline]
    pub fn put(&mut self, bytes: &[u8]) -> Result<(), EncodeError> {
        let room = self.reserve(bytes.len())?;
        // Most runs are short, and two words that overlap copy those with no call and no loop.
        if !FAVOURS_SIZE
            && bytes.len() <= 16
            && let (Some(first), Some(last)) = (bytes.first_chunk::<8>(), bytes.last_chunk::<8>())
        {
            *room.first_chunk_mut().ok_or(EncodeError::BUFFER_FULL)? = *first;
            *room.last_chunk_mut().ok_or(EncodeError::BUFFER_FULL)? = *last;
        } else {
            room.iter_mut().zip(bytes).for_each(|(to, from)| *to = *from);
        }
        Ok(())
    }

    #[inline]
    pub(crate) fn put_array<const N: usize>(&mut self, bytes: [u8; N]) -> Result<(), EncodeError> {
        *self.reserve(N)?.first_chunk_mut().ok_or(EncodeError::BUFFER_FULL)? = bytes;
        Ok(())
    }

    /// Appends `len` bytes, all of which the caller then sets.
    ///
    /// # Errors
    /// If they do not fit.
    #[inline]
    pub fn reserve(&mut self, len: usize) -> Result<&mut [u8], EncodeError> {
        let room = self.buffer.get_mut(self.len..).and_then(|rest| rest.get_mut(..len));
        let room = room.ok_or(EncodeError::BUFFER_FULL)?;
        self.len += len;
        Ok(room)
    }

    #[inline]
    pub(crate) fn written(&self) -> &[u8] {
        self.buffer.get(..self.len).unwrap_or(&[])
    }
}

/// Lets `write` fill `buffer` from the place `at` on, and gives the bytes that it has written.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn write_at(
    buffer: &mut [u8],
    at: usize,
    write: impl FnOnce(&mut Writer<'_>) -> Result<(), EncodeError>,
) -> Result<&mut [u8], EncodeError> {
    let mut writer = Writer::new(buffer.get_mut(at..).ok_or(EncodeError::BUFFER_FULL)?);
    write(&mut writer)?;
    writer.buffer.get_mut(..writer.len).ok_or(EncodeError::BUFFER_FULL)
}
