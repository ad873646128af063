//! The core of every client. It does no I/O: it says what to send and how long to wait, and is told what happened.

mod phases;

use core::mem::take;
use core::time::Duration;

use super::diagnosis::Diagnosis;
use super::error::Error;
use super::inbox::IsEvent;
use super::outbox::Outbox;
use super::receiver::Receiver;
use super::statistics::Statistics;
use crate::EncodeError;
use crate::codec::broken;
use crate::framing::HeaderValues;
use crate::tables::{Replies, Side, Table};
use crate::transport::{LinkError, LinkOptions};

/// How many faults of the link are passed over before a request. More than this many cannot be old ones.
const MOST_STALE_FAULTS: u8 = 16;

/// What the link must do next.
pub(super) enum Action<'a> {
    Send(&'a [u8], Duration),
    Receive(&'a mut [u8], Duration),
    /// Read what has already arrived, without waiting. Nothing is expected at this point.
    ReadNow(&'a mut [u8]),
    /// Let exactly this time pass, and read what comes in it unless the link may overrun.
    Pause(&'a mut [u8], Duration),
    Done,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Phase {
    /// The rest of the last request goes out and its echo comes back, so that its buffer is free.
    FinishLast,
    /// The new request waits until no old answer can pass for its own, and the link is quiet.
    Prepare,
    /// It goes out, and its answers are waited for.
    Exchange,
    Listen,
}

/// What the link did last within a phase.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Last {
    Nothing,
    Wrote,
    Read,
    FoundNothing,
    FoundClosed,
}

/// A client's state. Between any two actions it can be left and given a new task.
#[derive(Debug)]
pub(super) struct Engine<I, O> {
    receiver: Receiver<I>,
    outbox: Outbox<O>,
    /// Room to unescape a request in.
    scratch: O,
    link_echoes: bool,
    phase: Phase,
    last: Last,
    timeout: Duration,
    deadline: Duration,
    /// Whether the call has waited for an earlier one. That time does not count against its own.
    was_held_up: bool,
    /// Whether old answers that are not counted as owed may lie unread: an earlier program's, or the last of many.
    may_have_leftovers: bool,
    /// When the link first seemed to become quiet for the current request.
    first_quiet_at: Option<Duration>,
    /// How many bytes were read since the last wait.
    backlog: usize,
    stale_faults: u8,
    /// When to look at the held bytes again, if no more come.
    pause_at: Option<Duration>,
    /// Until when the last request's echo is waited for.
    echo_due: Duration,
}

impl<I: AsRef<[u8]> + AsMut<[u8]> + Clone, O: AsRef<[u8]> + AsMut<[u8]> + Clone> Engine<I, O> {
    /// `inward` is a framer's buffer for the device's frames, and `outward` has room for any request.
    pub(super) fn new(table: &Table<'_>, options: &LinkOptions, is_event: IsEvent, inward: I, outward: O) -> Self {
        Self {
            receiver: Receiver::new(table, options, is_event, inward),
            scratch: outward.clone(),
            outbox: Outbox::new(outward),
            link_echoes: options.echo.unwrap_or(table.link.echo) && !table.framing.is_can(),
            phase: Phase::Listen,
            last: Last::Nothing,
            timeout: Duration::ZERO,
            deadline: Duration::ZERO,
            was_held_up: false,
            may_have_leftovers: true,
            first_quiet_at: None,
            backlog: 0,
            stale_faults: 0,
            pause_at: None,
            echo_due: Duration::ZERO,
        }
    }

    pub(super) const fn statistics(&self) -> Statistics {
        self.receiver.tally.statistics
    }

    pub(super) const fn diagnosis(&self) -> Diagnosis {
        Diagnosis { request_came_back: self.receiver.inbox.echo.came_unexpected, ..self.receiver.tally.diagnosis }
    }

    pub(super) const fn set_gap(&mut self, gap: Duration) {
        self.receiver.timing.gap = Some(gap);
    }

    /// Whether the last request started a stream that has not ended.
    pub(super) fn is_streaming(&self) -> bool {
        self.receiver.requests.replies() == Replies::Stream
    }

    /// Gives up what went before, and starts a call. When that task is done, [`request`](Self::request) goes on.
    pub(super) fn start_call(&mut self, table: &Table<'_>, now: Duration, timeout: Duration) {
        self.start(table, Phase::FinishLast, now, timeout);
        self.receiver.tally.start_call();
    }

    /// Gives up what went before, unless it is a stream, and starts to pass on what arrives.
    pub(super) fn start_listening(&mut self, table: &Table<'_>, now: Duration, timeout: Duration) {
        self.start(table, Phase::Listen, now, timeout);
    }

    fn start(&mut self, table: &Table<'_>, phase: Phase, now: Duration, timeout: Duration) {
        if self.outbox.is_untouched() {
            self.outbox.clear();
            self.receiver.requests.withdraw();
            self.receiver.inbox.unmark();
        }
        if take(&mut self.receiver.may_still_be_owed) && self.open(table).is_ok() {
            self.receiver.requests.send(self.deadline.saturating_sub(self.timeout), self.timeout);
        }
        self.receiver.drop_doubtful();
        self.may_have_leftovers |= matches!(self.receiver.requests.replies(), Replies::Many | Replies::Stream);
        if !(phase == Phase::Listen && self.is_streaming()) {
            self.receiver.requests.give_up(now);
        }
        // Bytes that were kept because they might answer the last call must be checked again.
        self.pause_at = self.pause_at.map(|_| self.receiver.timing.noise_gap_end());
        (self.timeout, self.deadline) = (timeout, now.saturating_add(timeout));
        (self.was_held_up, self.stale_faults, self.first_quiet_at) = (false, 0, None);
        self.enter(phase);
    }

    const fn enter(&mut self, phase: Phase) {
        (self.phase, self.last, self.backlog) = (phase, Last::Nothing, 0);
    }

    /// Fills in the next sequence number and counter.
    pub(super) fn number(&mut self, table: &Table<'_>, header: &mut HeaderValues) {
        self.receiver.requests.number(table, header);
    }

    /// Continues the call with its request. `encode` writes the frame, and returns its length.
    pub(super) fn request(
        &mut self,
        table: &Table<'_>,
        encode: impl FnOnce(&mut [u8]) -> Result<usize, EncodeError>,
    ) -> Result<(), EncodeError> {
        self.receiver.inbox.unmark();
        self.outbox.load(encode)?;
        self.open(table)?;
        self.deadline = self.deadline.saturating_add(self.receiver.timing.quiet);
        self.enter(Phase::Prepare);
        Ok(())
    }

    fn open(&mut self, table: &Table<'_>) -> Result<(), EncodeError> {
        let frame = table.framing.read_frame(Side::Host, self.outbox.frame(), self.scratch.as_mut());
        self.receiver.requests.open(table, &frame.map_err(|_| broken!(UnfitForFrame, "request", "one whole frame"))?)
    }

    /// Learns how a send went.
    pub(super) fn sent(&mut self, result: Result<usize, LinkError>) -> Result<(), LinkError> {
        self.last = Last::Wrote;
        result.map(|len| self.outbox.advance(len)).inspect_err(|_| {
            self.outbox.clear();
            self.receiver.inbox.unmark();
        })
    }

    /// Learns how a receive went. A closed link is reported once the bytes before it are passed on.
    pub(super) fn received(&mut self, result: Result<usize, LinkError>) -> Result<(), LinkError> {
        self.last = match result {
            Ok(0) => Last::FoundNothing,
            Ok(len) => {
                self.receiver.inbox.filled(len, self.outbox.frame());
                self.backlog = self.backlog.saturating_add(len);
                Last::Read
            }
            Err(LinkError::Closed) => Last::FoundClosed,
            // A fault from before the request, such as an overrun or a refused datagram, says nothing about this call.
            Err(LinkError::Io(_))
                if matches!(self.phase, Phase::FinishLast | Phase::Prepare)
                    && self.stale_faults < MOST_STALE_FAULTS =>
            {
                let count = &mut self.receiver.tally.statistics.stale_link_faults;
                (*count, self.stale_faults) = (count.wrapping_add(1), self.stale_faults + 1);
                Last::Nothing
            }
            Err(error) => return Err(error),
        };
        Ok(())
    }

    /// The error of a request that could not be sent in time.
    pub(super) const fn unsent<F>(&mut self) -> Error<F> {
        self.receiver.tally.diagnosis.is_unsent = true;
        Error::TimedOut
    }
}
