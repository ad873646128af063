//! Finds the requests that never get their answer, by following a trial reading of the input.
//!
//! A trial gives each answer to the newest request that it fits. An older one that fits too is skipped. If
//! that request is answered later, the host has sent ahead; if not, its answer is lost.

use std::collections::VecDeque;

use cmdwire_runtime::__private::Tracker;
use cmdwire_runtime::__private::table::{ResponseKind, Table};
use cmdwire_runtime::conversation::{Reading, Ticket};
use cmdwire_runtime::frame::Frame;

use crate::model::Side;

/// The skipped requests whose fate is still unknown, in the order in which they were skipped.
#[derive(Clone, Default)]
pub(super) struct SkippedRequests {
    pub open: VecDeque<SkippedRequest>,
    /// The number of the chunk in which the trial's next answer starts.
    pub chunk: u64,
}

/// A request that a trial has skipped.
#[derive(Clone, Copy)]
pub(super) struct SkippedRequest {
    pub ticket: Ticket,
    /// The number of the chunk in which that happened.
    pub chunk: u64,
    /// It must leave the queue, whatever comes later.
    pub is_lost: bool,
    /// If the answer was a failure, which may fit requests of any command: the command that got it.
    failed: Option<usize>,
}

impl SkippedRequests {
    /// Shows the trial's tracker one frame.
    pub fn observe<const N: usize>(
        &mut self,
        tracker: &mut Tracker<N>,
        table: &Table<'_>,
        side: Side,
        frame: &Frame<'_>,
    ) {
        let is_contested = side == Side::Device && tracker.has_queue();
        let rivals: Vec<_> = if is_contested { tracker.rivals(table, frame).collect() } else { Vec::new() };
        let reading = tracker.observe(table, side, frame).0;
        let failed = match reading {
            Reading::Response { kind: ResponseKind::Failure(_), command, .. } => command,
            _ => None,
        };
        match reading {
            Reading::Response { ticket: Some(answered), .. } | Reading::WrongLength { ticket: Some(answered), .. } => {
                if !tracker.is_in_queue(answered) {
                    self.clear(table, answered, frame);
                }
                for ticket in rivals.into_iter().take_while(|&rival| rival != answered) {
                    if self.open.iter().all(|request| request.ticket != ticket) {
                        self.open.push_back(SkippedRequest { ticket, chunk: self.chunk, is_lost: false, failed });
                    }
                }
            }
            Reading::Request { .. } | Reading::Event { .. } => {}
            _ if side == Side::Host => self.note_unreadable_request(),
            // A reply that no request waits for shows that the failure before it belonged to an older request.
            _ if failed.is_none() && table.could_answer(frame) => {
                let newest = self.open.iter().rposition(|request| request.failed.is_some() && !request.is_lost);
                if let Some(request) = newest.and_then(|place| self.open.remove(place)) {
                    tracker.forget(request.ticket);
                }
            }
            _ => {}
        }
    }

    /// Takes a request that `frame` has answered off the list.
    fn clear(&mut self, table: &Table<'_>, answered: Ticket, frame: &Frame<'_>) {
        let could_get = |command: usize| {
            let mut tracker = Tracker::<1>::new();
            tracker.assume_replies_to(command);
            let reading = tracker.observe(table, Side::Device, frame).0;
            matches!(reading, Reading::Response { command: Some(own), .. } if own == command)
        };
        self.open.retain_mut(|request| {
            // Paired in order, this frame would go to the request that got the failure. If it cannot, the device has
            // answered out of order.
            request.is_lost |= request.ticket == answered && request.failed.is_some_and(|command| !could_get(command));
            request.is_lost || request.ticket != answered
        });
    }

    /// The device may answer a request that cannot be read here, so a spare answer no longer shows that the host has
    /// sent ahead.
    pub fn note_unreadable_request(&mut self) {
        self.open.iter_mut().for_each(|request| request.is_lost = true);
    }
}
