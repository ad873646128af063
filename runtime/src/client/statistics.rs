//! Counts of what a client could not pass on.

use crate::conversation::Reading;
use crate::framing::{Fault, Frame};
use crate::tables::{Replies, Table};

/// What a client has received and could not pass on, since it was made.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Statistics {
    /// Events that newer ones pushed out of the full queue.
    pub dropped_events: u64,
    /// Answers to no call in progress.
    pub late_replies: u64,
    /// Valid frames with a wrong payload, other than the answers that ended a call.
    pub malformed_frames: u64,
    /// Bytes that were no frame. On a CAN bus, other nodes' frames do not count.
    pub skipped_bytes: u64,
    /// What was wrong with the last bytes that looked like a frame.
    pub last_fault: Option<Fault>,
    /// Faults of the link, such as overruns, that dated from before a request and so did not fail its call.
    pub stale_link_faults: u64,
}

impl Statistics {
    /// Counts a frame that answers no call as late or as malformed. Returns true if it is to be read as an event.
    #[inline]
    pub(super) fn count_unless_event(&mut self, table: &Table<'_>, reading: Reading<&str>, frame: &Frame<'_>) -> bool {
        let is_unawaited =
            |command: usize| table.commands.get(command).is_some_and(|it| it.replies == Replies::Unawaited);
        count(match reading {
            Reading::Response { command: Some(command), .. } if is_unawaited(command) => return false,
            // Other nodes share a CAN bus, and their frames can look like anything.
            Reading::Unknown | Reading::Response { ticket: None, .. } if table.framing.is_can() => return false,
            Reading::Response { .. } => &mut self.late_replies,
            Reading::Unknown if table.could_answer(frame) => &mut self.late_replies,
            Reading::Event { .. } | Reading::Unknown => return true,
            Reading::WrongLength { .. } | Reading::Request { .. } => &mut self.malformed_frames,
        });
        false
    }
}

pub(super) const fn count(counter: &mut u64) {
    *counter = counter.wrapping_add(1);
}
