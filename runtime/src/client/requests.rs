//! Which request a frame answers: the one that a client waits for, or one that it has given up.

use core::time::Duration;

use super::pace::Pace;
use super::sequence::Sequence;
use super::unanswered::{MOST_UNANSWERED, Status, Unanswered};
use crate::EncodeError;
use crate::codec::broken;
use crate::conversation::private::Tracker;
use crate::conversation::{Reading, Ticket};
use crate::framing::{Awaited, Frame, HeaderValues, Unfinished};
use crate::tables::{HeaderRole, Replies, ResponseKind, Side, Table};

/// The longest wait for the answer to a call that ended before its deadline, whose time-out may have been endless.
const LONGEST_GRACE: Duration = Duration::from_secs(60);

/// The requests of one client.
#[derive(Debug)]
pub(super) struct Requests {
    tracker: Tracker<{ MOST_UNANSWERED + 1 }>,
    sequence: Sequence,
    current: Option<Current>,
    /// Oldest first.
    unanswered: heapless::Vec<Unanswered, MOST_UNANSWERED>,
    /// The time-out of an unanswered request that was forgotten for lack of room. The next call watches for its answer.
    forgotten: Option<Duration>,
    pace: Pace,
}

/// The request of the latest call.
#[derive(Debug, Clone, Copy)]
struct Current {
    ticket: Ticket,
    command: usize,
    replies: Replies,
    /// When it went out, and its time-out.
    sent: Option<(Duration, Duration)>,
    /// The time-out of an earlier request whose answer could pass for this one's reply, and was owed when it went out.
    confusable_timeout: Option<Duration>,
    /// How long the latest frame took that may be its final answer.
    latency: Duration,
}

/// Which request a frame belongs to.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Owner {
    Current,
    /// An earlier request, or none.
    Other,
    /// The current request, unless another answer to it comes within this time.
    Doubtful(Duration),
}

impl Requests {
    pub(super) fn new(table: &Table<'_>) -> Self {
        Self {
            tracker: Tracker::new(),
            sequence: Sequence::new(table.framing),
            current: None,
            unanswered: heapless::Vec::new(),
            forgotten: None,
            pace: Pace::default(),
        }
    }

    pub(super) fn number(&mut self, table: &Table<'_>, header: &mut HeaderValues) {
        let owed = || self.unanswered.iter().rev().filter(|earlier| earlier.owed().is_some());
        let header_of =
            |earlier: &Unanswered| self.tracker.waiting().find(|(ticket, _)| *ticket == earlier.ticket).map(|it| it.1);
        self.sequence.number(table.framing, || owed().filter_map(header_of), header);
    }

    /// Makes `request` the current one.
    pub(super) fn open(&mut self, table: &Table<'_>, request: &Frame<'_>) -> Result<(), EncodeError> {
        let Reading::Request { command, ticket } = self.tracker.observe(table, Side::Host, request).0 else {
            return Err(broken!(Inconsistent, "request", "a command of the protocol"));
        };
        // Nothing waits for the answer to a broadcast.
        let info = table.commands.get(command).filter(|_| self.tracker.is_waiting(ticket));
        let replies = info.map_or(Replies::None, |info| info.replies);
        self.current =
            Some(Current { ticket, command, replies, sent: None, confusable_timeout: None, latency: Duration::ZERO });
        self.drop_answered();
        let wants_answers = !matches!(replies, Replies::None | Replies::Unawaited);
        for earlier in &mut self.unanswered {
            earlier.is_confusable = wants_answers && self.tracker.may_confuse(table, earlier.ticket, ticket);
        }
        Ok(())
    }

    /// Notes that the current request goes out.
    pub(super) fn send(&mut self, now: Duration, timeout: Duration) {
        let confusable_timeout = self.owed_and_confusable().map(|(_, timeout)| timeout).chain(self.forgotten).max();
        if let Some(current) = &mut self.current {
            (current.sent, current.confusable_timeout) = (Some((now, timeout)), confusable_timeout);
        }
    }

    /// Forgets the current request, which the device has not seen.
    pub(super) fn withdraw(&mut self) {
        if let Some(current) = self.current.take() {
            self.tracker.forget(current.ticket);
        }
    }

    /// Stops waiting for the current request. Its answers are late from now on.
    pub(super) fn give_up(&mut self, now: Duration) {
        let Some(Current { ticket, command, replies, sent: Some((sent_at, timeout)), .. }) = self.current else {
            return self.withdraw();
        };
        let deadline = sent_at.saturating_add(timeout);
        let grace = if now < deadline { timeout.min(LONGEST_GRACE) } else { timeout };
        let status = match replies {
            Replies::One => Status::Owed { due: deadline.min(now).saturating_add(grace), timeout: grace },
            Replies::Unawaited => Status::Owed { due: sent_at.saturating_add(grace), timeout: grace },
            _ => {
                // Such a call cannot watch for a second answer. It has waited for the owed ones, and they are lost.
                self.presume_lost(Duration::ZERO, |earlier| earlier.is_confusable);
                Status::Uncounted
            }
        };
        self.current = None;
        if self.tracker.is_waiting(ticket) {
            self.tracker.give_up(ticket);
            self.make_room();
            let _ = self.unanswered.push(Unanswered { ticket, command, status, is_confusable: false });
        }
    }

    /// Starts the wait for the newest owed answer again, since the end of its request has only now gone out.
    pub(super) fn restart_newest(&mut self, now: Duration) {
        if let Some(Unanswered { status: Status::Owed { due, timeout }, .. }) = self.unanswered.last_mut() {
            *due = now.saturating_add(*timeout).max(*due);
        }
    }

    /// How many replies the current request gets, unless it has had its last.
    pub(super) fn replies(&self) -> Replies {
        self.current.map_or(Replies::None, |current| current.replies)
    }

    /// Whether the current request would end a stream. One may be running although another program has started it.
    pub(super) fn ends_streams(&self, table: &Table<'_>) -> bool {
        let streams = table.commands.iter().filter(|command| command.replies == Replies::Stream);
        let mut ends = streams.map(|stream| stream.request.extras().pairing.until);
        self.current.is_some_and(|current| ends.any(|until| until.is_empty() || until.contains(&current.command)))
    }

    /// Until when the current request must wait, since an owed answer could pass for its reply.
    pub(super) fn blocked_until(&self, now: Duration) -> Option<Duration> {
        self.unanswered
            .iter()
            .filter(|earlier| earlier.is_confusable)
            .filter_map(|earlier| earlier.due_after(now))
            .max()
    }

    /// Whether an answer that could pass for the current request's reply may lie unread in the link.
    pub(super) fn may_hold_late_answer(&self) -> bool {
        self.owed_and_confusable().next().is_some() || self.forgotten.is_some()
    }

    /// The reply that may come next, where only its request says how long it is.
    pub(super) fn awaited<'t>(&self, table: &Table<'t>) -> Awaited<'t> {
        let current = self.current.filter(|current| current.sent.is_some()).map(|current| current.ticket);
        let live = self.unanswered.iter().filter(|earlier| !matches!(earlier.status, Status::PresumedLost { .. }));
        let mut each =
            current.into_iter().chain(live.map(|earlier| earlier.ticket)).map(|it| self.tracker.awaited_by(table, it));
        each.find(|awaited| awaited.command.is_some()).unwrap_or(Awaited::NOTHING)
    }

    /// Whether `frame` fits as an answer to the current request.
    pub(super) fn fits_current(&self, table: &Table<'_>, frame: &Frame<'_>) -> bool {
        self.current.is_some_and(|current| self.tracker.candidates(table, frame).any(|it| it == current.ticket))
    }

    /// Whether an unfinished frame could become an answer to the current request.
    pub(super) fn could_answer_current(&self, table: &Table<'_>, unfinished: &Unfinished<'_>) -> bool {
        self.current.is_some_and(|current| self.could_answer(table, current.ticket, current.command, unfinished))
    }

    /// Until when an unfinished frame is waited for because it could become an owed answer.
    pub(super) fn owed_until(&self, table: &Table<'_>, unfinished: &Unfinished<'_>) -> Option<Duration> {
        let unanswered = self
            .unanswered
            .iter()
            .filter(|earlier| self.could_answer(table, earlier.ticket, earlier.command, unfinished));
        unanswered.map(|earlier| earlier.owed().map_or(Duration::ZERO, |(due, _)| due)).max()
    }

    /// Decides which request a frame belongs to. The frame began after the current request went out.
    pub(super) fn owner(&mut self, table: &Table<'_>, frame: &Frame<'_>, now: Duration) -> Owner {
        let Some(current @ Current { sent: Some((sent_at, timeout)), .. }) = self.current else { return Owner::Other };
        let latency = now.saturating_sub(sent_at);
        let for_copy = self.pace.watch_for_copy(frame.as_bytes(), timeout, latency);
        let is_certain = self.unanswered.is_empty() && current.confusable_timeout.is_none() && for_copy.is_none();
        if !is_certain && !self.fits_current(table, frame) {
            return Owner::Other;
        }
        self.current = Some(Current { latency, ..current });
        if is_certain || !is_final(self.tracker.clone().observe_for(table, Some(current.ticket), frame).0) {
            return Owner::Current;
        }
        let due = self.unanswered_fitting(table, frame).filter_map(|earlier| earlier.due_after(now)).max();
        if current.replies != Replies::One {
            return if due.is_some() { Owner::Other } else { Owner::Current };
        }
        let until_due = due.map(|due| due.min(sent_at.saturating_add(timeout)).saturating_sub(now));
        let for_confusable = current.confusable_timeout.map(|timeout| self.pace.watch_for_late(timeout, latency));
        let watch_times = self.unanswered_fitting(table, frame).map(|earlier| earlier.watch_time(latency, &self.pace));
        let longest = watch_times.chain([until_due, for_confusable, for_copy]).flatten().max();
        longest.map_or(Owner::Current, Owner::Doubtful)
    }

    /// Takes a doubtful frame for the current request's answer after all, and presumes that the answers that it
    /// might have been are lost. It says whether one of those is still due, so that the frame may yet prove to be that one.
    pub(super) fn resolve_doubt(&mut self, table: &Table<'_>, frame: &Frame<'_>, now: Duration) -> bool {
        let fitting: heapless::Vec<Ticket, MOST_UNANSWERED> =
            self.unanswered_fitting(table, frame).map(|earlier| earlier.ticket).take(MOST_UNANSWERED).collect();
        let is_still_due = self.unanswered_fitting(table, frame).any(|earlier| earlier.due_after(now).is_some());
        let latency = self.current.map_or(Duration::ZERO, |current| current.latency);
        self.presume_lost(latency, |earlier| {
            (earlier.is_confusable || fitting.contains(&earlier.ticket)) && earlier.due_after(now).is_none()
        });
        self.forgotten = None;
        is_still_due
    }

    /// Reads a frame as an answer to the current request or else to an earlier one, and says whether it was the former.
    pub(super) fn read<'a>(
        &mut self,
        table: &Table<'a>,
        frame: &Frame<'a>,
        is_for_current: bool,
    ) -> (Reading<&'a str>, Frame<'a>, bool) {
        let current = self.current.filter(|_| is_for_current);
        let ticket = current.map(|it| it.ticket).or_else(|| self.earlier_owner(table, frame));
        let (reading, frame) = self.tracker.observe_for(table, ticket, frame);
        let answered = current.filter(|current| ticket_of(reading) == Some(current.ticket));
        if let Some(current) = answered.filter(|current| !self.tracker.is_waiting(current.ticket)) {
            self.pace.note_answer(frame.as_bytes(), current.latency, current.confusable_timeout.is_none());
            self.current = None;
        } else if ticket_of(reading).is_none() && !matches!(reading, Reading::Event { .. }) {
            self.pace.note_stray(frame.as_bytes());
        }
        self.drop_answered();
        (reading, frame, answered.is_some_and(|current| current.replies != Replies::Unawaited))
    }

    /// The stored values of the request that the last frame answered.
    pub(super) fn asked(&self) -> &[u64] {
        self.tracker.asked()
    }

    /// The oldest earlier request that `frame` answers. One whose answer is owed goes first.
    ///
    /// A frame of the wrong length may be a late echo, so the answer stays owed.
    fn earlier_owner(&self, table: &Table<'_>, frame: &Frame<'_>) -> Option<Ticket> {
        let is_answered = |earlier: &&Unanswered| {
            let (reading, _) = self.tracker.clone().observe_for(table, Some(earlier.ticket), frame);
            matches!(reading, Reading::Response { ticket: Some(_), .. })
        };
        let fitting = self.unanswered_fitting(table, frame).filter(is_answered);
        // The current request may be the only candidate, although the frame is too old for it.
        let despite_current = || self.current.and_then(|_| self.unanswered.iter().find(is_answered));
        fitting.min_by_key(|earlier| earlier.owed().is_none()).or_else(despite_current).map(|earlier| earlier.ticket)
    }

    fn unanswered_fitting(&self, table: &Table<'_>, frame: &Frame<'_>) -> impl Iterator<Item = &Unanswered> {
        let mut tickets = heapless::Vec::<Ticket, { MOST_UNANSWERED + 1 }>::new();
        if !self.unanswered.is_empty() {
            self.tracker.candidates(table, frame).for_each(|ticket| _ = tickets.push(ticket));
        }
        self.unanswered.iter().filter(move |earlier| tickets.contains(&earlier.ticket))
    }

    fn owed_and_confusable(&self) -> impl Iterator<Item = (Duration, Duration)> {
        self.unanswered.iter().filter(|earlier| earlier.is_confusable).filter_map(Unanswered::owed)
    }

    fn could_answer(&self, table: &Table<'_>, ticket: Ticket, command: usize, unfinished: &Unfinished<'_>) -> bool {
        let request = self.tracker.waiting().find(|(waiting, _)| *waiting == ticket).zip(table.commands.get(command));
        request.is_some_and(|((_, header), info)| {
            let mut numbers =
                (0..=u8::MAX).zip(table.framing.header).filter(|(_, it)| it.role() == HeaderRole::Sequence);
            numbers.all(|(field, _)| unfinished.header(field).is_none_or(|number| number == header.get(field)))
                && info.responses.iter().any(|response| unfinished.could_be(response.message, info.code().unwrap_or(0)))
        })
    }

    fn presume_lost(&mut self, latency: Duration, is_lost: impl Fn(&Unanswered) -> bool) {
        for earlier in self.unanswered.iter_mut().filter(|earlier| is_lost(earlier)) {
            earlier.status = match earlier.status {
                Status::Owed { .. } => Status::PresumedLost { quickest: latency },
                Status::PresumedLost { quickest } => Status::PresumedLost { quickest: quickest.min(latency) },
                Status::Uncounted => Status::Uncounted,
            };
        }
    }

    fn drop_answered(&mut self) {
        self.unanswered.retain(|earlier| self.tracker.is_waiting(earlier.ticket));
    }

    /// Forgets the oldest request that is owed nothing, or else the oldest of all.
    fn make_room(&mut self) {
        let least_needed = self.unanswered.iter().min_by_key(|earlier| earlier.owed().is_some()).copied();
        if let Some(earlier) = least_needed.filter(|_| self.unanswered.is_full()) {
            self.forgotten = self.forgotten.max(earlier.owed().map(|(_, timeout)| timeout));
            self.tracker.forget(earlier.ticket);
            self.drop_answered();
        }
    }
}

const fn ticket_of(reading: Reading<&str>) -> Option<Ticket> {
    match reading {
        Reading::Response { ticket, .. } | Reading::WrongLength { ticket, .. } => ticket,
        _ => None,
    }
}

const fn is_final(reading: Reading<&str>) -> bool {
    ticket_of(reading).is_some() && !matches!(reading, Reading::Response { kind: ResponseKind::Stage(_), .. })
}
