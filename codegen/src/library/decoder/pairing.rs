//! Makes records of frames, and pairs each answer with its request.

use std::collections::VecDeque;

use cmdwire_runtime::__private::table::{CommandInfo, HeaderRole, Table};
use cmdwire_runtime::__private::{Awaited, Tracker};
use cmdwire_runtime::conversation::{Reading, Ticket};
use cmdwire_runtime::frame::{Fault, Frame};

use super::skipped::SkippedRequests;
use crate::library::record::Record;
use crate::model::Side;
use crate::spec::Spec;

/// How many requests may wait for their answers.
pub(in crate::library) const MAX_WAITING: usize = 256;

/// Takes each record as it is found.
pub(super) type Sink<'s> = dyn FnMut(&Record) + 's;

/// The reasons why answers may be paired with the wrong requests.
#[derive(Clone, Copy, Default)]
pub(in crate::library) struct PairingDoubts {
    /// The device has sent a frame since a request was forgotten, because too many were waiting.
    pub too_many_requests: bool,
    /// A request got its answer after it had counted as unanswered. If the host sent ahead all that time, each answer
    /// in between is paired with a later request than its own.
    pub late_answer: bool,
}

/// The conversation so far, and the record that was read last.
#[derive(Clone)]
pub(super) struct Pairing {
    spec: Spec,
    tracker: Box<Tracker<MAX_WAITING>>,
    assumes_replies: bool,
    /// Some answer has no length or end of its own, and gets its size from its request.
    pub has_bare_answers: bool,
    /// This is a copy that reads ahead to find the requests that get no answer. It decodes nothing.
    is_trial: bool,
    pub skipped: SkippedRequests,
    /// The latest requests that count as unanswered, each with whether that is certain.
    unanswered: VecDeque<(Ticket, bool)>,
    /// The latest request of each command.
    latest: Vec<Option<Ticket>>,
    pub doubts: PairingDoubts,
    pub record: Record,
}

impl Pairing {
    pub fn new(spec: &Spec) -> Self {
        let mut tracker = Box::<Tracker<MAX_WAITING>>::default();
        tracker.expect_in_order();
        let mut answers = spec.interpreter().table().commands().iter().flat_map(CommandInfo::answers);
        Self {
            spec: spec.clone(),
            tracker,
            assumes_replies: false,
            has_bare_answers: answers.any(|(_, rules)| !rules.sizes.is_empty()),
            is_trial: false,
            skipped: SkippedRequests::default(),
            unanswered: VecDeque::new(),
            latest: vec![None; spec.model().commands.len()],
            doubts: PairingDoubts::default(),
            record: Record::blank(spec),
        }
    }

    /// Stops decoding. With `newest_first`, it also looks for lost answers.
    pub fn start_trial(&mut self, newest_first: bool) {
        (self.is_trial, self.skipped.open) = (true, VecDeque::new());
        if newest_first {
            self.tracker.start_trial();
        }
    }

    pub fn is_owed_nothing(&self) -> bool {
        self.tracker.waiting().all(|(ticket, _)| !self.tracker.is_in_queue(ticket))
    }

    pub fn has_queue(&self) -> bool {
        self.tracker.has_queue()
    }

    /// What a framer must know to find the next frame of `side`.
    pub fn awaited<'t>(&self, table: &Table<'t>, side: Side) -> Awaited<'t> {
        if self.has_bare_answers && side == Side::Device { self.tracker.awaited(table) } else { Awaited::NOTHING }
    }

    /// Takes a request out of the queue. True if it would have set the size of its answer.
    pub fn give_up(&mut self, ticket: Ticket, is_certain: bool) -> bool {
        if self.unanswered.len() == MAX_WAITING {
            self.unanswered.pop_front();
        }
        self.unanswered.push_back((ticket, is_certain));
        let sets_size = self.tracker.awaited_by(self.spec.interpreter().table(), ticket).is_something();
        // Any stray bytes would pass for the answer to such a request.
        if sets_size {
            self.tracker.forget(ticket);
        } else {
            self.tracker.give_up(ticket);
        }
        sets_size
    }

    pub fn assume_replies_to(&mut self, command: usize) {
        self.tracker.assume_replies_to(command);
        self.assumes_replies = true;
    }

    /// Hands the record to `sink`.
    pub fn emit(&mut self, time: Option<f64>, sink: &mut Sink<'_>) {
        self.record.set_time(time);
        sink(&self.record);
    }

    /// Reads a frame into the record. On a `shared_bus`, a frame that seems to be another node's counts as unknown.
    pub fn read_frame(&mut self, side: Side, frame: &Frame<'_>, shared_bus: bool) {
        let table = self.spec.interpreter().table();
        if self.is_trial {
            self.skipped.observe(&mut self.tracker, table, side, frame);
            return self.record.set_unknown(side, frame.as_bytes());
        }
        self.doubts.too_many_requests |= side == Side::Device && self.tracker.overflowed() > 0;
        let (reading, frame) = &self.tracker.observe(table, side, frame);
        let mut contradicts_request = false;
        match *reading {
            Reading::Request { command, ticket } => {
                self.latest[command] = Some(ticket);
                // The request was held back, behind an unfinished frame, when the trial gave it up.
                if self.unanswered.iter().any(|(own, _)| *own == ticket) {
                    self.tracker.give_up(ticket);
                }
            }
            Reading::Response { ticket: Some(ticket), .. } => {
                self.doubts.late_answer |= self.unanswered.contains(&(ticket, false));
            }
            Reading::Response { ticket: None, command: Some(command), .. } if !self.assumes_replies => {
                contradicts_request = self.latest[command].is_some_and(|ticket| self.tracker.is_in_queue(ticket));
            }
            _ => {}
        }
        // A form whose identifier a request chooses fits any node's frames, so only a request makes it an answer.
        let is_addressed = || {
            let mut fields = frame.form().header.iter().map(|&(place, _)| &table.framing().header[usize::from(place)]);
            fields.any(|field| field.role() != HeaderRole::Plain)
        };
        let is_foreign = shared_bus
            && match reading {
                Reading::Response { ticket: None, .. } => !self.assumes_replies && is_addressed(),
                Reading::WrongLength { ticket: None, .. } => is_addressed(),
                _ => false,
            };
        self.record.set_frame(side, if is_foreign { &Reading::Unknown } else { reading }, frame, self.tracker.asked());
        if contradicts_request && !is_foreign {
            self.record.mark_as_contradicting();
        }
    }

    /// Reads bytes that are no frame into the record.
    pub fn read_noise(&mut self, side: Side, bytes: &[u8], fault: Fault) {
        if side == Side::Host {
            self.skipped.note_unreadable_request();
        }
        self.record.set_noise(side, bytes, fault);
    }

    /// Reads a CAN packet into the record. With no `side`, its identifier and its data tell who sent it.
    pub fn read_packet(&mut self, spec: &Spec, side: Option<Side>, packet: &[u8]) {
        let framing = spec.interpreter().table().framing();
        let is_request = |frame: &Frame<'_>| frame.form().from.is_some() || spec.interpreter().knows(Side::Host, frame);
        let known = side.or_else(|| {
            framing.read_frame(Side::Host, packet, &mut []).as_ref().is_ok_and(is_request).then_some(Side::Host)
        });
        let side = known.unwrap_or(Side::Device);
        match framing.read_frame(side, packet, &mut []) {
            Ok(frame) => self.read_frame(side, &frame, known.is_none()),
            Err(fault) if known.is_some() && fault != Fault::NoStart => self.read_noise(side, packet, fault),
            Err(_) => self.record.set_unknown(side, packet),
        }
    }
}
