//! The kinds of record.

/// The kinds of [`Record`](super::Record).
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RecordKind {
    /// A request.
    Request,
    /// A stage or a final reply.
    Reply,
    /// A failure.
    Failure,
    /// An event.
    Event,
    /// A valid frame that is no message of the spec, or an answer that several commands could have got.
    Unknown,
    /// Bytes that are no valid message.
    Error,
}

impl RecordKind {
    /// Its name in lower case, as in JSON.
    #[must_use]
    pub const fn name(self) -> &'static str {
        match self {
            Self::Request => "request",
            Self::Reply => "reply",
            Self::Failure => "failure",
            Self::Event => "event",
            Self::Unknown => "unknown",
            Self::Error => "error",
        }
    }
}
