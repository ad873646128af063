//! Holds input back until it is known which requests have lost their answers.
//!
//! Answers that fit several requests are paired in order, so a request with no answer would shift all later ones.
//! While requests wait in a queue, a copy of the decoder, called the trial, therefore reads each chunk first.

use std::collections::VecDeque;

use super::duplex::Duplex;
use super::pairing::Sink;
use crate::model::Side;
use crate::spec::Spec;

/// How many chunks are read ahead before a request counts as unanswered.
pub(in crate::library) const MAX_CHUNKS: usize = 1024;
/// How many bytes are read ahead at most.
const MAX_BYTES: usize = 1 << 20;
/// A trial goes on for this many chunks after it was last needed, since starting one costs more than running it.
const LINGER: u64 = 64;

/// Bytes with their sender and their time. Only a CAN packet can have no sender.
type Chunk = (Option<Side>, Vec<u8>, Option<f64>);

pub(super) struct Backlog {
    pub duplex: Duplex,
    /// A copy of `duplex` that has read the held chunks too.
    trial: Option<Box<Duplex>>,
    /// A second copy, which pairs in order. Where requests set the sizes of answers, the trial can cut frames wrongly,
    /// and is then restarted from this copy.
    in_order: Option<Box<Duplex>>,
    held: VecDeque<Chunk>,
    held_bytes: usize,
    /// The number of the first held chunk.
    first: u64,
    /// The number of the chunk at which a trial was last needed.
    needed_at: u64,
}

impl Backlog {
    pub fn new(spec: &Spec) -> Self {
        Self {
            duplex: Duplex::new(spec),
            trial: None,
            in_order: None,
            held: VecDeque::new(),
            held_bytes: 0,
            first: 0,
            needed_at: 0,
        }
    }

    pub fn feed(&mut self, spec: &Spec, side: Option<Side>, bytes: &[u8], time: Option<f64>, sink: &mut Sink<'_>) {
        if self.duplex.may_choose(side) {
            self.needed_at = self.first;
        } else if self.trial.is_none() {
            return self.duplex.feed(spec, side, bytes, time, sink);
        }
        self.hold(spec, (side, bytes.to_vec(), time));
        self.release(spec, false, sink);
    }

    pub fn holds_input(&self) -> bool {
        !self.held.is_empty()
    }

    pub fn flush(&mut self, spec: &Spec, sink: &mut Sink<'_>) {
        self.release(spec, true, sink);
        self.trial = None;
        self.duplex.flush(spec, sink);
    }

    fn hold(&mut self, spec: &Spec, chunk: Chunk) {
        let is_new = self.trial.is_none();
        if is_new {
            self.in_order = self.duplex.pairing.has_bare_answers.then(|| self.duplex.trial(false));
        }
        let trial = self.trial.get_or_insert_with(|| self.duplex.trial(true));
        if is_new || !trial.is_within_bare_answer() {
            trial.pairing.skipped.chunk = self.first + self.held.len() as u64;
        }
        trial.feed(spec, chunk.0, &chunk.1, chunk.2, &mut |_| {});
        if let Some(in_order) = &mut self.in_order {
            in_order.feed(spec, chunk.0, &chunk.1, chunk.2, &mut |_| {});
            if in_order.is_settled() && !trial.is_settled() {
                *trial = in_order.trial(true);
            }
        }
        self.held_bytes += chunk.1.len();
        self.held.push_back(chunk);
    }

    /// Reads the chunks before the first skipped request whose fate is unknown. With `ending`, no answer will follow.
    fn release(&mut self, spec: &Spec, ending: bool, sink: &mut Sink<'_>) {
        let has_skipped = self.held.len() > 1;
        while let Some(trial) = &mut self.trial {
            if ending {
                trial.flush(spec, &mut |_| {});
            }
            let may_wait = !ending && self.held.len() <= MAX_CHUNKS && self.held_bytes <= MAX_BYTES;
            let open = &mut trial.pairing.skipped.open;
            if let Some(request) = open.front().copied().filter(|request| request.chunk <= self.first) {
                if may_wait && !request.is_lost {
                    return;
                }
                open.pop_front();
                trial.pairing.give_up(request.ticket, true);
                if self.duplex.pairing.give_up(request.ticket, request.is_lost || ending) {
                    self.repeat_trial(spec);
                }
            } else if may_wait && trial.is_within_bare_answer() && trial.pairing.skipped.chunk <= self.first {
                return;
            } else if let Some((side, bytes, time)) = self.held.pop_front() {
                (self.first, self.held_bytes) = (self.first + 1, self.held_bytes - bytes.len());
                self.duplex.feed(spec, side, &bytes, time, sink);
            } else {
                break;
            }
        }
        // After a skipped request, the trial's pairs differ from the real ones.
        if has_skipped || self.first - self.needed_at > LINGER {
            self.trial = None;
        }
    }

    /// Starts the trial anew, since a request that sets a size has turned out to be unanswered.
    fn repeat_trial(&mut self, spec: &Spec) {
        (self.trial, self.held_bytes) = (None, 0);
        for chunk in std::mem::take(&mut self.held) {
            self.hold(spec, chunk);
        }
    }
}
