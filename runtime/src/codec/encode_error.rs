//! Why a value cannot be encoded.

use core::fmt;

/// A value that the protocol cannot carry.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct EncodeError {
    kind: EncodeErrorKind,
    field: &'static str,
    limit: &'static str,
}

/// What is wrong with a value.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum EncodeErrorKind {
    /// A number is out of range.
    OutOfRange,
    /// Bytes, text or a list have a length that is not allowed.
    BadLength,
    /// A field is there, or missing, against what another field says.
    Inconsistent,
    /// Text would not read back the same, as it holds its terminator or ends in its padding.
    BadText,
    /// The frame cannot carry the payload.
    UnfitForFrame,
    /// The buffer is too small.
    BufferFull,
}

impl EncodeError {
    pub(crate) const NO_FORM: Self = Self::new(EncodeErrorKind::UnfitForFrame, "payload", "in a form of the protocol");
    pub(crate) const BUFFER_FULL: Self = Self::new(EncodeErrorKind::BufferFull, "buffer", "large enough for the frame");

    /// An error in `field`. `limit` completes "must be", as in `in 0..63`.
    #[must_use]
    #[inline]
    pub const fn new(kind: EncodeErrorKind, field: &'static str, limit: &'static str) -> Self {
        Self { kind, field, limit }
    }

    /// What is wrong.
    #[must_use]
    pub const fn kind(&self) -> EncodeErrorKind {
        self.kind
    }

    /// The field's name in the spec.
    #[must_use]
    pub const fn field(&self) -> &'static str {
        self.field
    }
}

impl fmt::Display for EncodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let subject: &str = if self.kind == EncodeErrorKind::BadLength { "the length of " } else { "" };
        write!(f, "{subject}`{}` must be {}", self.field, self.limit)
    }
}

impl core::error::Error for EncodeError {}
