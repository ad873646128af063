//! Commands, events and failures.

use super::{Code, Example, Fields, Notes, Replies, TypeId};

/// A payload and the frame that carries it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Message {
    /// Its name in the spec. A request and a reply bear their command's.
    pub name: String,
    /// Its notes. A command's stand on its request.
    pub notes: Notes,
    /// Indexes into [`Spec::forms`](super::Spec::forms): decoded from any, encoded in the first.
    pub forms: Vec<usize>,
    /// Its code; `None` if its forms have none. Only a failure's can be other than `Fixed`.
    pub code: Option<Code>,
    /// The byte that a seeded checksum takes for it.
    pub seed: Option<u8>,
    /// Bytes after its last field are ignored.
    pub extensible: bool,
    /// A group. Only a reply can share a named one; the others have a copy of their own. A message that is declared
    /// once and used in several roles has the same one in each.
    pub payload: TypeId,
}

/// A request and its answers.
#[derive(Debug, Clone, PartialEq)]
pub struct Command {
    /// The request.
    pub request: Message,
    /// The index of the event that the request is, if both sides send that.
    pub event: Option<usize>,
    /// Replies that come before the final one. Those that commands share are first.
    pub stages: Vec<Message>,
    /// The final reply; `None` exactly if `replies` is `Replies::None`.
    pub reply: Option<Message>,
    /// The index of the event that the reply is.
    pub reply_event: Option<usize>,
    /// The paths of fields of the reply, each with what it repeats. Fields with an `echo` of their own are not listed.
    pub echoes: Vec<(String, String)>,
    /// How many replies come.
    pub replies: Replies,
    /// The indexes of the commands that end its stream. If there are none, any request does.
    pub until: Vec<usize>,
    /// The failures it can get, as indexes into [`Spec::failures`](super::Spec::failures).
    pub failures: Vec<usize>,
    /// Milliseconds to wait, if not the link's.
    pub timeout_ms: Option<u32>,
    /// Why it can do harm.
    pub dangerous: Option<String>,
    /// It changes nothing in the device.
    pub read_only: bool,
    /// Its examples.
    pub examples: Vec<Example>,
}

impl Command {
    /// A command that gets no answer.
    #[must_use]
    pub const fn unanswered(request: Message) -> Self {
        Self {
            request,
            event: None,
            stages: Vec::new(),
            reply: None,
            reply_event: None,
            echoes: Vec::new(),
            replies: Replies::None,
            until: Vec::new(),
            failures: Vec::new(),
            timeout_ms: None,
            dangerous: None,
            read_only: false,
            examples: Vec::new(),
        }
    }
}

/// A message that the device sends unasked.
#[derive(Debug, Clone, PartialEq)]
pub struct Event {
    /// The message.
    pub message: Message,
    /// Its examples.
    pub examples: Vec<Example>,
}

/// A message by which the device refuses a command or reports that it failed.
#[derive(Debug, Clone, PartialEq)]
pub struct Failure {
    /// The message.
    pub message: Message,
    /// Its own examples. Its commands may have more.
    pub examples: Vec<Example>,
}

/// What a device answers to a request that it cannot read.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Refusals {
    /// No such command.
    pub unknown_command: Option<Refusal>,
    /// A wrong checksum.
    pub bad_checksum: Option<Refusal>,
    /// A wrong length.
    pub bad_length: Option<Refusal>,
    /// A wrong end.
    pub bad_end: Option<Refusal>,
}

/// A failure with fixed values.
#[derive(Debug, Clone, PartialEq)]
pub struct Refusal {
    /// An index into [`Spec::failures`](super::Spec::failures).
    pub failure: usize,
    /// Values that encode. A field that echoes the code holds any value, and is filled in when it is sent.
    pub fields: Fields,
}
