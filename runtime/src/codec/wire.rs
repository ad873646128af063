//! The trait of everything that has a layout in bytes.

use super::{DecodeError, EncodeError, Reader, Writer};

/// A value with a layout in bytes: a payload, or a group within one.
pub trait Wire: Sized {
    /// The number of bytes that [`encode`](Self::encode) writes.
    fn encoded_len(&self) -> usize;

    /// Appends the value's bytes.
    ///
    /// # Errors
    /// If a field is out of range, or the writer is full.
    fn encode(&self, writer: &mut Writer<'_>) -> Result<(), EncodeError>;

    /// Reads one value from the front of the reader.
    ///
    /// # Errors
    /// If the bytes are no such value.
    fn decode(reader: &mut Reader<'_>) -> Result<Self, DecodeError>;
}

/// The empty payload.
impl Wire for () {
    #[inline]
    fn encoded_len(&self) -> usize {
        0
    }

    #[inline]
    fn encode(&self, _: &mut Writer<'_>) -> Result<(), EncodeError> {
        Ok(())
    }

    #[inline]
    fn decode(_: &mut Reader<'_>) -> Result<Self, DecodeError> {
        Ok(())
    }
}
