//! Splits one stream that holds both directions, as a tap on a two-wire bus gives it, into the bytes of each side.
//!
//! At each place, both sides' framers look for a frame that starts there. If both find one, the conversation so far
//! says which is more likely.

use cmdwire_runtime::__private::{Awaited, RawFramer, Tracker};
use cmdwire_runtime::conversation::{Reading, Ticket};

use super::lane::Watch;
use super::times::Times;
use crate::model::{MessageId, Side};
use crate::spec::Spec;

/// How many bytes a framer is given at a time, so that it does not search far past a place where no frame starts.
const STEP: usize = 32;

/// Takes the bytes of one side, with their time.
type Output<'a> = dyn FnMut(Side, &[u8], Option<f64>) + 'a;

pub(super) struct Tap {
    pending: Vec<u8>,
    times: Times,
    history: History,
    /// Room for a framer of either side.
    buffer: Vec<u8>,
}

#[derive(Clone, Default)]
struct History {
    tracker: Tracker<8>,
    /// The newest request.
    latest: Option<Ticket>,
}

/// What one side's framer makes of the bytes at a place.
enum Attempt {
    /// They are a frame of this length. The history includes it.
    Frame(Likelihood, usize, Box<History>),
    NoFrame,
    /// More bytes must come to tell.
    Undecided,
}

/// How well a frame fits as one side's, from worst to best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Likelihood {
    Unknown,
    Malformed,
    UnaskedAnswer,
    AnswerToOlderRequest,
    RequestOrEvent,
    AnswerToLatestRequest,
}

impl Tap {
    pub fn new(spec: &Spec) -> Self {
        let framing = spec.interpreter().table().framing();
        let room = framing.buffer_len(Side::Host).max(framing.buffer_len(Side::Device));
        Self { pending: Vec::new(), times: Times::default(), history: History::default(), buffer: vec![0; room] }
    }

    pub fn push(&mut self, bytes: &[u8], time: Option<f64>) {
        self.pending.extend_from_slice(bytes);
        self.times.add(bytes.len(), time);
    }

    /// Passes on the bytes whose sender is now known; with `ending`, all of them.
    pub fn split(&mut self, spec: &Spec, ending: bool, output: &mut Output<'_>) {
        // The bytes from `noise` up to `at` start no frame.
        let (mut noise, mut at) = (0, 0);
        while at < self.pending.len() {
            let (side, len, history) = match [Side::Host, Side::Device]
                .map(|side| self.try_side(spec, side, at, ending))
            {
                [_, Attempt::Frame(Likelihood::AnswerToLatestRequest, len, history)] => (Side::Device, len, history),
                [Attempt::Undecided, _] | [_, Attempt::Undecided] => break,
                [Attempt::Frame(host, ..), Attempt::Frame(device, len, history)] if device > host => {
                    (Side::Device, len, history)
                }
                [Attempt::Frame(_, len, history), _] => (Side::Host, len, history),
                [_, Attempt::Frame(_, len, history)] => (Side::Device, len, history),
                [Attempt::NoFrame, Attempt::NoFrame] => {
                    at += 1;
                    continue;
                }
            };
            self.pass_on(self.expected_side(), noise..at, output);
            self.pass_on(side, at..at + len, output);
            self.history = *history;
            at += len;
            noise = at;
        }
        self.pass_on(self.expected_side(), noise..at, output);
        self.pending.drain(..at);
    }

    /// Who is to speak next, and so has probably sent bytes that are no frame.
    fn expected_side(&self) -> Side {
        let mut waiting = self.history.tracker.waiting();
        if waiting.any(|(ticket, _)| Some(ticket) == self.history.latest) { Side::Device } else { Side::Host }
    }

    fn pass_on(&mut self, side: Side, range: std::ops::Range<usize>, output: &mut Output<'_>) {
        if !range.is_empty() {
            let time = self.times.take(self.pending.len() - range.start);
            output(side, &self.pending[range], time);
        }
    }

    fn try_side(&mut self, spec: &Spec, side: Side, at: usize, ending: bool) -> Attempt {
        let table = spec.interpreter().table();
        let framing = table.framing();
        let mut framer = RawFramer::new(framing, side, &mut self.buffer[..framing.buffer_len(side)]);
        let (mut watch, mut given) = (Watch::counting(spec, side), 0);
        let awaited = if side == Side::Device { self.history.tracker.awaited(table) } else { Awaited::NOTHING };
        for mut step in self.pending[at..].chunks(STEP).chain(ending.then_some(&[][..])) {
            let is_last = step.is_empty();
            given += step.len();
            match framer.next_awaited(framing, &mut step, is_last, &mut watch, &awaited) {
                Some(Ok(frame)) if watch.skipped == 0 => {
                    let mut history = Box::new(self.history.clone());
                    let (reading, frame) = history.tracker.observe(table, side, &frame);
                    let decode =
                        |id| spec.interpreter().decode_into(id, &frame, history.tracker.asked(), &mut Vec::new());
                    let decodes = MessageId::of(reading).map(|id| decode(id).is_ok());
                    let likelihood = history.weigh(reading, decodes);
                    return Attempt::Frame(likelihood, given - step.len() - framer.held().len(), history);
                }
                None if watch.skipped == 0 => {}
                _ => return Attempt::NoFrame,
            }
        }
        // Fill bytes are dropped as they come, so nothing else bounds how many of them are kept here.
        if ending || given > 4 * self.buffer.len() { Attempt::NoFrame } else { Attempt::Undecided }
    }
}

impl History {
    /// How well a frame fits that was read as `reading`. `decodes` is `None` if it is no message.
    fn weigh(&mut self, reading: Reading<&str>, decodes: Option<bool>) -> Likelihood {
        if let Reading::Request { ticket, .. } = reading {
            self.latest = Some(ticket);
        }
        match (reading, decodes) {
            (Reading::WrongLength { .. }, _) | (_, Some(false)) => Likelihood::Malformed,
            (Reading::Response { ticket: None, .. }, _) => Likelihood::UnaskedAnswer,
            (Reading::Response { ticket, .. }, _) if ticket == self.latest => Likelihood::AnswerToLatestRequest,
            (Reading::Response { .. }, _) => Likelihood::AnswerToOlderRequest,
            (_, Some(true)) => Likelihood::RequestOrEvent,
            (_, None) => Likelihood::Unknown,
        }
    }
}
