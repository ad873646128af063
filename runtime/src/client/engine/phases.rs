//! What the engine does next in each phase of a call, or while it listens.

use core::mem::take;
use core::ops::ControlFlow;
use core::time::Duration;

use super::{Action, Engine, Last, Phase};
use crate::client::arrival::Sink;
use crate::client::echo::Echo;
use crate::client::error::{EchoFault, Error};
use crate::client::receiver::{Context, Leftover, has_unmarked_frames};
use crate::tables::{Replies, Table};
use crate::transport::MESSAGE_GAP;

/// No single wait is longer, so that no link meets a time-out too large for it.
const LONGEST_WAIT: Duration = Duration::from_secs(3600);
/// How often the rest of a request is offered to the link while the client listens, and the longest pause.
const RETRY: Duration = Duration::from_millis(50);
/// How many bytes that are already there are read before a request, or after a deadline. It bounds both in a flood.
const BACKLOG: usize = 8192;

/// The next action, still without the buffer that it needs.
enum Next {
    Send(Duration),
    Receive(Duration),
    ReadNow,
    Pause(Duration),
    Done,
}

impl<I: AsRef<[u8]> + AsMut<[u8]> + Clone, O: AsRef<[u8]> + AsMut<[u8]> + Clone> Engine<I, O> {
    /// Passes on what has arrived, and says what to do next. `may_overrun` is the transport's.
    pub(in crate::client) fn advance<F>(
        &mut self,
        table: &Table<'_>,
        now: Duration,
        may_overrun: bool,
        sink: &mut impl Sink,
    ) -> Result<Action<'_>, Error<F>> {
        if self.pass_on(table, now, sink).is_break() {
            return Ok(Action::Done);
        }
        let next = match self.phase {
            _ if self.last == Last::FoundClosed => return Err(Error::Closed),
            Phase::FinishLast => self.finish_last(now)?,
            Phase::Prepare => self.prepare(table, now, may_overrun, sink)?,
            Phase::Exchange => self.exchange(table, now, may_overrun, sink)?,
            Phase::Listen => self.listen(now, may_overrun),
        };
        Ok(match next {
            Next::Send(limit) => Action::Send(self.outbox.unsent(), limit.min(LONGEST_WAIT)),
            Next::Receive(limit) => Action::Receive(self.receiver.inbox.room(), limit.min(LONGEST_WAIT)),
            Next::ReadNow => Action::ReadNow(self.receiver.inbox.room()),
            Next::Pause(duration) => Action::Pause(self.receiver.inbox.room(), duration.min(RETRY)),
            Next::Done => Action::Done,
        })
    }

    /// Passes on what the last action has brought. It breaks off if that completes the task.
    fn pass_on(&mut self, table: &Table<'_>, now: Duration, sink: &mut impl Sink) -> ControlFlow<()> {
        let context = Context { table, request: self.outbox.frame(), now };
        match self.last {
            Last::Read => {
                self.receiver.timing.read(now);
                self.pause_at = Some(self.receiver.timing.noise_gap_end());
            }
            Last::Wrote if self.outbox.is_sent() => {
                self.receiver.timing.wrote(context.request.len(), now);
                if self.phase != Phase::Exchange {
                    self.receiver.requests.restart_newest(now);
                    self.echo_due = self.echo_due.max(now.saturating_add(self.timeout));
                }
            }
            _ => {}
        }
        // The replies of a stream are left for the next task, which takes them one by one.
        let starts_stream = self.phase == Phase::Exchange && self.is_streaming() && self.outbox.is_sent();
        self.receiver.deliver(context, if starts_stream { Leftover::KeepAfterEcho } else { Leftover::Keep }, sink)?;
        if self.last == Last::FoundClosed {
            self.receiver.deliver(context, Leftover::Drop, sink)?;
            if self.receiver.doubtful_until().is_some() {
                self.receiver.accept_doubtful(context, sink);
                return ControlFlow::Break(());
            }
        }
        if self.receiver.inbox.is_idle() {
            self.pause_at = None;
        } else if self.last == Last::FoundNothing && self.pause_at.is_some_and(|at| at <= now) {
            self.pause_at = self.receiver.handle_pause(context, sink)?;
        }
        ControlFlow::Continue(())
    }

    fn finish_last<F>(&mut self, now: Duration) -> Result<Next, Error<F>> {
        if !self.outbox.is_sent() {
            return self.send(now);
        }
        if self.receiver.inbox.echo.is_awaited() && !self.is_over(self.echo_due, now, false) {
            self.was_held_up = true;
            return Ok(self.wait(self.echo_due, now));
        }
        Ok(Next::Done)
    }

    fn prepare<F>(
        &mut self,
        table: &Table<'_>,
        now: Duration,
        may_overrun: bool,
        sink: &mut impl Sink,
    ) -> Result<Next, Error<F>> {
        if let Some(until) = self.receiver.requests.blocked_until(now) {
            self.was_held_up = true;
            return Ok(self.wait(until, now));
        }
        if take(&mut self.was_held_up) {
            self.deadline = now.saturating_add(self.timeout).saturating_add(self.receiver.timing.quiet);
        }
        if let Some(quiet_at) = self.quiet_at(table, now) {
            // Only a link that goes on talking uses up the time, not one that is still sending the last request.
            if self.deadline <= self.receiver.timing.last_read {
                return Err(self.unsent());
            }
            self.backlog = 0;
            return Ok(Next::Pause(quiet_at.saturating_sub(now)));
        }
        if let Some(read) = self.read_backlog(table, now, may_overrun) {
            return Ok(read);
        }
        if !self.receiver.inbox.is_idle() && self.receiver.timing.noise_gap_end() <= now && has_unmarked_frames(table) {
            // Nothing would show that the rest of a cut-off reply is really the start of the next.
            let context = Context { table, request: self.outbox.frame(), now };
            let _ = self.receiver.deliver(context, Leftover::Drop, sink);
        }
        if !self.receiver.timing.quiet.is_zero() {
            self.deadline = now.saturating_add(self.timeout);
        }
        let (len, is_can) = (self.outbox.frame().len(), table.framing.is_can());
        self.receiver.inbox.mark(if is_can { Echo::default() } else { Echo::of_request(len, self.link_echoes) });
        self.receiver.requests.send(now, self.timeout);
        self.receiver.tally.start_call();
        self.echo_due = now.saturating_add(self.timeout.saturating_mul(2).min(Duration::from_secs(60)));
        self.may_have_leftovers = false;
        self.enter(Phase::Exchange);
        self.send(now)
    }

    /// When the link will have been quiet for long enough, if that is still to come.
    fn quiet_at(&mut self, table: &Table<'_>, now: Duration) -> Option<Duration> {
        let quiet_at = self.receiver.timing.quiet_after(now)?;
        // A stream leaves no silence, so the request that ends it waits for one quiet time and no more.
        let ends_streams = self.receiver.requests.ends_streams(table);
        Some(if ends_streams { *self.first_quiet_at.get_or_insert(quiet_at) } else { quiet_at }).filter(|at| now < *at)
    }

    /// The next read of what has arrived before the request, unless that is all read.
    fn read_backlog(&self, table: &Table<'_>, now: Duration, may_overrun: bool) -> Option<Next> {
        let requests = &self.receiver.requests;
        let is_in_stream = || self.last == Last::Read && requests.ends_streams(table);
        let must_be_sure =
            requests.may_hold_late_answer() || (self.may_have_leftovers && !may_overrun && !is_in_stream());
        // Half of the time is left for the request itself.
        let has_time = now < self.deadline.saturating_sub(self.timeout / 2);
        let reads =
            self.last != Last::FoundNothing && (self.backlog < BACKLOG && !may_overrun || must_be_sure && has_time);
        reads.then_some(if must_be_sure { Next::Receive(Duration::ZERO) } else { Next::ReadNow })
    }

    fn exchange<F>(
        &mut self,
        table: &Table<'_>,
        now: Duration,
        may_overrun: bool,
        sink: &mut impl Sink,
    ) -> Result<Next, Error<F>> {
        if !self.outbox.is_sent() {
            return self.send(now);
        }
        let context = Context { table, request: self.outbox.frame(), now };
        let (echo, len) = (&self.receiver.inbox.echo, context.request.len());
        if echo.is_awaited() {
            let is_replaced = echo.was_replaced(len);
            let until =
                if is_replaced { self.deadline.min(self.receiver.timing.message_gap_end()) } else { self.deadline };
            let Some(fault) = echo.fault(len).filter(|_| self.is_over(until, now, may_overrun)) else {
                return Ok(self.wait(until, now));
            };
            if is_replaced {
                self.receiver.inbox.unmark();
            }
            return Err(Error::Echo(fault));
        }
        let replies = self.receiver.requests.replies();
        if !matches!(replies, Replies::One | Replies::Many) {
            return Ok(Next::Done);
        }
        // An answer that came in time is not lost to the deadline, but a device that keeps answering cannot hold the call.
        let last_moment = self.deadline.saturating_add(self.timeout.max(MESSAGE_GAP));
        if let Some(until) = self.receiver.doubtful_until() {
            // A frame that has begun may be the real answer.
            let until = if self.receiver.has_begun_answer(table) { until.max(self.deadline) } else { until };
            if !self.is_over(until.min(last_moment), now, may_overrun) {
                return Ok(self.wait(until.min(last_moment), now));
            } else if last_moment < until || self.receiver.has_begun_answer(table) {
                return Err(Error::TimedOut);
            }
            self.receiver.accept_doubtful(context, sink);
            return Ok(Next::Done);
        }
        if !self.is_over(self.deadline, now, may_overrun) {
            return Ok(self.wait(self.deadline, now));
        }
        match self.receiver.handle_deadline(context, sink) {
            ControlFlow::Break(()) => Ok(Next::Done),
            ControlFlow::Continue(Some(silent_at)) if silent_at <= last_moment => Ok(self.wait(silent_at, now)),
            ControlFlow::Continue(_) if self.receiver.doubtful_until().is_some() => Ok(Next::Receive(Duration::ZERO)),
            ControlFlow::Continue(_) => {
                self.receiver.diagnose(table);
                match (replies, self.receiver.inbox.echo.fault(len)) {
                    (_, Some(fault @ EchoFault::Differs)) => Err(Error::Echo(fault)),
                    (Replies::Many, _) => Ok(Next::Done),
                    _ => Err(Error::TimedOut),
                }
            }
        }
    }

    fn listen(&mut self, now: Duration, may_overrun: bool) -> Next {
        if self.is_over(self.deadline, now, may_overrun) {
            Next::Done
        } else if self.outbox.is_sent() {
            self.wait(self.deadline, now)
        } else if self.last == Last::Wrote {
            self.wait(self.deadline.min(now.saturating_add(RETRY)), now)
        } else {
            Next::Send(Duration::ZERO)
        }
    }

    fn send<F>(&mut self, now: Duration) -> Result<Next, Error<F>> {
        match self.deadline.saturating_sub(now) {
            Duration::ZERO if self.last == Last::Wrote => Err(self.unsent()),
            left => Ok(Next::Send(left)),
        }
    }

    /// Whether `time` has come, and what had arrived by then is read. So a program that stalls loses no reply.
    fn is_over(&self, time: Duration, now: Duration, may_overrun: bool) -> bool {
        time <= now
            && match self.last {
                Last::Nothing | Last::Wrote => false,
                Last::Read => may_overrun || self.backlog >= BACKLOG,
                Last::FoundNothing | Last::FoundClosed => true,
            }
    }

    fn wait(&mut self, until: Duration, now: Duration) -> Next {
        if now < until {
            self.backlog = 0;
        }
        Next::Receive(self.pause_at.map_or(until, |at| at.min(until)).saturating_sub(now))
    }
}
