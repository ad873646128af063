//! A frame seen in place.

use core::fmt;

use super::HeaderValues;
use crate::tables::{Form, Framing};
use crate::{DecodeError, Reader, Wire};

/// A frame whose start, length, checksums and end are right, borrowed from where it arrived.
#[derive(Clone, Copy)]
pub struct Frame<'a> {
    pub(crate) form: &'a Form<'a>,
    pub(crate) wire: &'a [u8],
    /// The bytes that the form's places count.
    pub(crate) plain: &'a [u8],
    pub(crate) payload: &'a [u8],
    /// The buffer that the payload lies in.
    pub(crate) room: &'a [u8],
}

impl<'a> Frame<'a> {
    /// Its bytes as they were on the wire.
    #[must_use]
    #[inline]
    pub fn as_bytes(&self) -> &'a [u8] {
        self.wire
    }

    /// Its code, unless its form has none.
    #[must_use]
    #[inline]
    pub fn code(&self) -> Option<u32> {
        self.form.code_in(self.plain)
    }

    /// The message's bytes, unescaped.
    #[must_use]
    #[inline]
    pub fn payload(&self) -> &'a [u8] {
        self.payload
    }

    /// Decodes the whole payload as a `T`, whatever the code.
    ///
    /// # Errors
    /// If the payload is no `T`, or longer than one.
    #[inline]
    pub fn decode<T: Wire>(&self) -> Result<T, DecodeError> {
        self.decode_leaving(self.is_padded())
    }

    /// Decodes an answer. `request` holds the stored values of its request that set its layout.
    ///
    /// # Errors
    /// If the payload is no `T`, or longer than one that is not `extensible`.
    #[doc(hidden)]
    #[inline]
    pub fn decode_answer<T: Wire>(&self, extensible: bool, request: &[u64]) -> Result<T, DecodeError> {
        let mut reader = Reader::within(self.payload, self.room);
        let value = T::decode_answer(&mut reader, request)?;
        if !extensible && !self.is_padded() {
            reader.finish("")?;
        }
        Ok(value)
    }

    /// Decodes the payload as a `T`. With `padding`, bytes may be left over.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn decode_leaving<T: Wire>(&self, padding: bool) -> Result<T, DecodeError> {
        let mut reader = Reader::within(self.payload, self.room);
        let value = T::decode(&mut reader)?;
        if !padding {
            reader.finish("")?;
        }
        Ok(value)
    }

    /// Whether bytes after the message may be padding.
    #[doc(hidden)]
    #[must_use]
    #[inline]
    pub fn is_padded(&self) -> bool {
        (self.form.pad.is_some() && self.payload.len() == self.form.min_payload) || self.form.extras().trim.is_some()
    }

    #[doc(hidden)]
    #[must_use]
    #[inline]
    pub fn form(&self) -> &'a Form<'a> {
        self.form
    }

    #[doc(hidden)]
    #[must_use]
    #[inline]
    pub fn header_values(&self, framing: &Framing<'_>) -> HeaderValues {
        let mut values = HeaderValues::default();
        values.read(framing, self.form, self.plain);
        values
    }

    /// The bytes that the places of its form count.
    #[doc(hidden)]
    #[must_use]
    #[inline]
    pub fn plain(&self) -> &'a [u8] {
        self.plain
    }
}

impl fmt::Debug for Frame<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Frame({:02X?})", self.wire)
    }
}
