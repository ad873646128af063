//! What a call gives: the frames that arrive, the whole answer, or the reason why there is none.

use std::fmt;

use crate::error::Error;
use crate::library::record::Record;

/// A frame that a [`Client`](crate::Client) has received.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Arrival<'a> {
    /// The frame.
    pub record: &'a Record,
    /// Whether it answers the latest request. Events and late replies do not.
    pub is_answer: bool,
}

/// What a device has answered to one request.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Answer {
    /// The stages that came before the reply.
    pub stages: Vec<Record>,
    /// The reply; for a command with `replies: many`, all that came in time. Empty if none is waited for.
    pub replies: Vec<Record>,
    /// For a command with `replies: many`, the failures and the malformed answers that came beside the replies.
    pub failures: Vec<Record>,
}

/// Why a call has no [`Answer`]. New causes are added to [`ErrorKind`](crate::ErrorKind), and not here.
#[derive(Debug, Clone)]
pub enum CallError {
    /// The device refused the command, or reported that it failed.
    Failure(Box<Record>),
    /// The request was not valid, the time ran out, or the link failed.
    Other(Error),
}

impl Answer {
    /// The reply, or the first of many.
    #[must_use]
    pub fn reply(&self) -> Option<&Record> {
        self.replies.first()
    }
}

impl From<Error> for CallError {
    fn from(error: Error) -> Self {
        Self::Other(error)
    }
}

impl fmt::Display for CallError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Failure(record) => write!(f, "the device reports a failure: {}", record.failure_text()),
            Self::Other(error) => error.fmt(f),
        }
    }
}

impl std::error::Error for CallError {}
