//! Field values beside the frames they give.

use super::{Fields, MessageId, Notes};
use crate::syntax::Span;

/// A request, an answer or an event, or a request with one answer.
#[derive(Debug, Clone, PartialEq)]
pub struct Example {
    /// Its notes, with every erratum.
    pub notes: Notes,
    /// Where its frames come from.
    pub origin: Origin,
    /// A value for each of [`Spec::header`](super::Spec::header).
    pub header: Vec<u64>,
    /// The header values of the answer.
    pub reply_header: Vec<u64>,
    /// The values encode to other bytes.
    pub decode_only: bool,
    /// One or two frames, the request first.
    pub frames: Vec<ExampleFrame>,
}

impl Example {
    /// The header values of one of its frames.
    #[must_use]
    pub fn header_of(&self, frame: &ExampleFrame) -> &[u64] {
        if matches!(frame.message, MessageId::Request(_)) { &self.header } else { &self.reply_header }
    }
}

/// Where an example's frames come from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    /// The manual prints them.
    Document,
    /// They are worked out from its tables.
    Derived,
}

/// One frame of an example.
#[derive(Debug, Clone, PartialEq)]
pub struct ExampleFrame {
    /// Its message.
    pub message: MessageId,
    /// Its values, with defaults filled in.
    pub fields: Fields,
    /// Its bytes; for CAN, the packet of a `cmdwire_runtime::CanFrame`.
    pub bytes: Vec<u8>,
    /// Where the bytes are written.
    pub span: Span,
    /// What the manual prints in their place, and where that is written.
    pub misprints: Vec<(Vec<u8>, Span)>,
}
