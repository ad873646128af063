//! Keeps records until the caller fetches them.

use std::collections::VecDeque;

use crate::library::record::Record;

/// How many events wait to be fetched, and how many answers one call keeps.
pub(super) const MOST_KEPT: usize = 65_536;

/// The newest records that have not been fetched.
#[derive(Default)]
pub(super) struct Queue {
    pub records: VecDeque<Record>,
    /// How many older ones were pushed out.
    pub dropped: u64,
}

impl Queue {
    pub fn push(&mut self, record: &Record) {
        if self.records.len() == MOST_KEPT {
            self.records.pop_front();
            self.dropped += 1;
        }
        self.records.push_back(record.clone());
    }
}
