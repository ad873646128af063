//! The small vocabulary of the tables.

#![expect(clippy::inline_always, reason = "a constant message must fold into its steps, so that no table is linked")]

/// One end of a link.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Side {
    /// Sends requests.
    Host,
    /// Sends replies, failures and events.
    Device,
}

/// How many final replies a command gets.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Replies {
    /// None.
    None,
    /// One.
    One,
    /// Any number, until the deadline.
    Many,
    /// Perhaps one, for which nobody waits.
    Unawaited,
    /// One after the other, until a later request ends them.
    Stream,
}

/// The code of a message.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Code {
    /// Always this.
    Fixed(u32),
    /// The request's code plus this.
    Add(u32),
    /// The request's code with these bits set.
    Or(u32),
}

impl Code {
    /// The code in an answer to a request with the code `request`.
    #[must_use]
    #[inline(always)]
    pub const fn answering(self, request: u32) -> u32 {
        match self {
            Self::Fixed(code) => code,
            Self::Add(step) => request.wrapping_add(step),
            Self::Or(bits) => request | bits,
        }
    }
}

/// What a header field does in a conversation.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum HeaderRole {
    /// Nothing.
    Plain,
    /// The client counts it up, and answers repeat it.
    Sequence,
    /// The caller sets it, and answers repeat it.
    Address,
    /// Each sender counts it up, and answers do not repeat it.
    Counter,
}

impl HeaderRole {
    /// Whether answers repeat the field.
    #[must_use]
    #[inline]
    pub const fn is_repeated(self) -> bool {
        matches!(self, Self::Sequence | Self::Address)
    }
}

/// The last step of a sum or XOR.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Complement {
    /// Nothing.
    None,
    /// Every bit is flipped.
    Ones,
    /// It is negated.
    Twos,
}
