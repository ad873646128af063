//! Names one message of a spec.

use cmdwire_runtime::conversation::Reading;
use cmdwire_runtime::table::ResponseKind;

use super::Side;

/// Which message of a spec is meant, by indexes into its lists.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum MessageId {
    /// A command's request.
    Request(usize),
    /// A command's stage.
    Stage(usize, usize),
    /// A command's final reply.
    Reply(usize),
    /// A failure.
    Failure {
        /// The failure.
        failure: usize,
        /// The command that it answers, where that is known.
        command: Option<usize>,
    },
    /// An event.
    Event(usize),
}

impl MessageId {
    /// The message that a conversation has recognised, if it has.
    #[must_use]
    pub fn of(reading: Reading<&str>) -> Option<Self> {
        match reading {
            Reading::Request { command, .. } => Some(Self::Request(command)),
            Reading::Response { kind: ResponseKind::Stage(stage), command, .. } => Some(Self::Stage(command?, stage)),
            Reading::Response { kind: ResponseKind::Reply, command, .. } => Some(Self::Reply(command?)),
            Reading::Response { kind: ResponseKind::Failure(failure), command, .. } => {
                Some(Self::Failure { failure, command })
            }
            Reading::Event { event } => Some(Self::Event(event)),
            _ => None,
        }
    }

    /// Who sends it.
    #[must_use]
    pub fn side(self) -> Side {
        if matches!(self, Self::Request(_)) { Side::Host } else { Side::Device }
    }

    /// The command that it asks or answers.
    #[must_use]
    pub fn command(self) -> Option<usize> {
        match self {
            Self::Request(command) | Self::Stage(command, _) | Self::Reply(command) => Some(command),
            Self::Failure { command, .. } => command,
            Self::Event(_) => None,
        }
    }
}
