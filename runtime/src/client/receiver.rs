//! The receiving half of the engine: it turns bytes into arrivals, and decides what to make of a pause.

use core::ops::ControlFlow;
use core::time::Duration;

use super::arrival::{Arrival, Sink};
use super::inbox::{Inbox, IsEvent, Step, Tally};
use super::requests::{Owner, Requests};
use super::timing::Timing;
use crate::conversation::Reading;
use crate::framing::bytes::{copy, first};
use crate::framing::{Fault, Frame, RawFramer};
use crate::tables::{Replies, Side, Table};
use crate::transport::{LinkOptions, MESSAGE_GAP};

/// What the receiver needs from the engine for one step.
#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    pub(super) table: &'a Table<'a>,
    /// The frame of the latest request.
    pub(super) request: &'a [u8],
    pub(super) now: Duration,
}

/// What becomes of an unfinished frame.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Leftover {
    Keep,
    /// It is kept, and so is everything after the request's echo.
    KeepAfterEcho,
    /// It is given up as far as the first complete frame behind its start.
    SkipToFrame,
    Drop,
}

#[derive(Debug)]
pub(super) struct Receiver<B> {
    pub(super) inbox: Inbox<B>,
    pub(super) requests: Requests,
    pub(super) tally: Tally,
    pub(super) timing: Timing,
    doubtful: Doubtful<B>,
    /// Whether the frame that ended the call may not have been its answer, which would then still be owed.
    pub(super) may_still_be_owed: bool,
}

/// A frame that may answer the current request or an earlier one. If another such frame follows, it was the earlier's.
#[derive(Debug)]
struct Doubtful<B> {
    bytes: B,
    len: usize,
    /// When it counts as the answer. `None` if there is no such frame.
    until: Option<Duration>,
    /// For how long after the latest answer of any kind another is watched for.
    watch_time: Duration,
}

impl<B: AsRef<[u8]> + AsMut<[u8]> + Clone> Receiver<B> {
    pub(super) fn new(table: &Table<'_>, options: &LinkOptions, is_event: IsEvent, buffer: B) -> Self {
        Self {
            doubtful: Doubtful { bytes: buffer.clone(), len: 0, until: None, watch_time: Duration::ZERO },
            inbox: Inbox::new(table, is_event, buffer),
            requests: Requests::new(table),
            tally: Tally::default(),
            timing: Timing::new(&table.link, options),
            may_still_be_owed: false,
        }
    }

    /// When the doubtful answer counts, if there is one.
    pub(super) const fn doubtful_until(&self) -> Option<Duration> {
        self.doubtful.until
    }

    pub(super) const fn drop_doubtful(&mut self) {
        self.doubtful.until = None;
    }

    /// Takes the doubtful frame for the current request's answer.
    pub(super) fn accept_doubtful(&mut self, context: Context<'_>, sink: &mut impl Sink) {
        let Self { requests, tally, doubtful, may_still_be_owed, .. } = self;
        doubtful.take(context.table, requests, |requests, frame| {
            *may_still_be_owed = requests.resolve_doubt(context.table, frame, context.now);
            let _ = pass_on(context.table, requests, tally, frame, true, sink);
        });
    }

    /// Passes on frames until there are no more, the call has its last answer, or `sink` breaks off.
    pub(super) fn deliver(
        &mut self,
        context: Context<'_>,
        mut leftover: Leftover,
        sink: &mut impl Sink,
    ) -> ControlFlow<()> {
        let Self { inbox, requests, tally, doubtful, may_still_be_owed, .. } = self;
        let Context { table, request, now } = context;
        loop {
            if leftover == Leftover::KeepAfterEcho && !inbox.echo.is_awaited() {
                return ControlFlow::Break(());
            }
            let ending = matches!(leftover, Leftover::SkipToFrame | Leftover::Drop);
            let (frame, is_old) = match inbox.step(table, (request, requests.awaited(table)), ending, tally) {
                Step::Frame(frame, is_old) => (frame, is_old),
                Step::Noise(skipped) => {
                    sink(Arrival::Noise(skipped), &mut tally.statistics)?;
                    continue;
                }
                Step::Again => continue,
                Step::Empty => return ControlFlow::Continue(()),
            };
            if leftover == Leftover::SkipToFrame {
                leftover = Leftover::Keep;
            }
            let owner = if is_old { Owner::Other } else { requests.owner(table, &frame, now) };
            if let Owner::Doubtful(watch_time) = owner {
                doubtful.take(table, requests, |requests, earlier| {
                    _ = pass_on(table, requests, tally, earlier, false, sink);
                });
                doubtful.len = copy(doubtful.bytes.as_mut(), frame.as_bytes());
                (doubtful.until, doubtful.watch_time) = (Some(now.saturating_add(watch_time)), watch_time);
                continue;
            }
            let (len, is_request) = (frame.as_bytes().len(), frame.as_bytes() == request);
            let passed = pass_on(table, requests, tally, &frame, owner == Owner::Current, sink);
            if passed.is_explained && inbox.echo.is_awaited() {
                inbox.echo.remove_strays(len);
            }
            if passed.is_late_answer {
                // The device is still working off old requests, so the current one's turn may be yet to come.
                doubtful.until = doubtful.until.map(|until| until.max(now.saturating_add(doubtful.watch_time)));
            }
            if let Some(end) = passed.end {
                // An echo that nobody expects can look like a reply of the wrong length, and the real one follows it.
                *may_still_be_owed = is_request && end == End::WrongLength;
                doubtful.take(table, requests, |requests, earlier| {
                    _ = pass_on(table, requests, tally, earlier, false, sink);
                });
                return ControlFlow::Break(());
            }
            passed.flow?;
        }
    }

    /// Gives up false starts whose time is over. It says when to look again, if a complete frame is still held back.
    pub(super) fn handle_pause(
        &mut self,
        context: Context<'_>,
        sink: &mut impl Sink,
    ) -> ControlFlow<(), Option<Duration>> {
        while let Some(skipped) = self.inbox.hidden_frame(context.table, self.requests.awaited(context.table)) {
            let until = self.waited_for_until(context.table, skipped).unwrap_or(self.timing.noise_gap_end());
            if context.now < until {
                return ControlFlow::Continue(Some(until));
            }
            self.deliver(context, Leftover::SkipToFrame, sink)?;
        }
        ControlFlow::Continue(None)
    }

    /// Gives up false starts at the call's deadline. It says when to look again, if an answer needs a longer silence.
    ///
    /// Bytes that could still become a message are given up only for an answer with no stray byte after it, and only
    /// after a silence that is longer than an adapter's pause.
    pub(super) fn handle_deadline(
        &mut self,
        context: Context<'_>,
        sink: &mut impl Sink,
    ) -> ControlFlow<(), Option<Duration>> {
        let table = context.table;
        while let Some(skipped) = self.inbox.hidden_frame(table, self.requests.awaited(table)) {
            if self.waited_for_until(table, skipped).is_some() {
                let silent_at = self.timing.message_gap_end().min(self.timing.last_read.saturating_add(MESSAGE_GAP));
                if !self
                    .inbox
                    .hides_answer(table, self.requests.awaited(table), |it| self.requests.fits_current(table, it))
                {
                    break;
                } else if context.now < silent_at {
                    return ControlFlow::Continue(Some(silent_at));
                }
            }
            self.deliver(context, Leftover::SkipToFrame, sink)?;
        }
        ControlFlow::Continue(None)
    }

    /// Whether the held bytes could become an answer to the current request.
    pub(super) fn has_begun_answer(&mut self, table: &Table<'_>) -> bool {
        let mut has_begun = !self.inbox.is_idle() && has_unmarked_frames(table);
        self.inbox.each_unfinished(table, self.requests.awaited(table), usize::MAX, |unfinished, is_old| {
            has_begun |= !is_old && unfinished.bytes.len() > 1 && self.requests.could_answer_current(table, unfinished);
        });
        has_begun
    }

    /// Adds what is wrong with the held bytes to the diagnosis of a call that has timed out.
    pub(super) fn diagnose(&mut self, table: &Table<'_>) {
        let mut tally = self.tally;
        self.inbox.try_giving_up(table, self.requests.awaited(table), &mut tally, |_| true);
        self.inbox.each_unfinished(table, self.requests.awaited(table), usize::MAX, |unfinished, is_old| {
            if !is_old && self.requests.could_answer_current(table, unfinished) {
                tally.note_fault(Fault::Unfinished, unfinished.bytes.len());
            }
        });
        self.tally.diagnosis = tally.diagnosis;
        self.tally.statistics.last_fault = tally.diagnosis.fault.or(self.tally.statistics.last_fault);
    }

    /// Until when the first `len` held bytes are waited on, if a frame that starts there could become a message.
    fn waited_for_until(&mut self, table: &Table<'_>, len: usize) -> Option<Duration> {
        let mut until = None;
        let has_deadline = matches!(self.requests.replies(), Replies::One | Replies::Many);
        self.inbox.each_unfinished(table, self.requests.awaited(table), len, |unfinished, is_old| {
            let is_awaited = !is_old && self.requests.could_answer_current(table, unfinished);
            let owed_until = self.requests.owed_until(table, unfinished);
            if is_awaited && has_deadline {
                until = Some(Duration::MAX);
            } else if is_awaited
                || owed_until.is_some()
                || table.events.iter().any(|event| unfinished.could_be(event, 0))
            {
                until = until.max(owed_until).max(Some(self.timing.message_gap_end()));
            }
        });
        until
    }
}

/// What became of a frame.
struct Passed {
    flow: ControlFlow<()>,
    /// How it ends the call, if it does.
    end: Option<End>,
    /// It is an event, or answers a known request.
    is_explained: bool,
    is_late_answer: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum End {
    Answered,
    WrongLength,
}

fn pass_on(
    table: &Table<'_>,
    requests: &mut Requests,
    tally: &mut Tally,
    frame: &Frame<'_>,
    is_for_current: bool,
    sink: &mut impl Sink,
) -> Passed {
    let (reading, frame, is_answer) = requests.read(table, frame, is_for_current);
    // Other nodes share a CAN bus, and their frames can look like answers.
    let is_late_answer = !is_answer
        && matches!(reading, Reading::Response { ticket, .. } if ticket.is_some() || !table.framing.is_can());
    if is_late_answer {
        tally.diagnosis.other_answers = tally.diagnosis.other_answers.wrapping_add(1);
    }
    let end = if matches!(reading, Reading::WrongLength { .. }) { End::WrongLength } else { End::Answered };
    Passed {
        flow: sink(Arrival::Frame { reading, frame, is_answer, asked: requests.asked() }, &mut tally.statistics),
        end: (is_answer && requests.replies() == Replies::None).then_some(end),
        is_explained: matches!(reading, Reading::Event { .. } | Reading::Response { ticket: Some(_), .. }),
        is_late_answer,
    }
}

impl<B: AsRef<[u8]> + AsMut<[u8]> + Clone> Doubtful<B> {
    /// Hands the frame to `take`, if there is one. Only its bytes are kept, so it is framed again.
    fn take(&mut self, table: &Table<'_>, requests: &mut Requests, take: impl FnOnce(&mut Requests, &Frame<'_>)) {
        if self.until.take().is_none() {
            return;
        }
        let mut framer = RawFramer::new(table.framing, Side::Device, self.bytes.clone());
        let mut input = first(self.bytes.as_ref(), self.len);
        for ending in [false, true] {
            if let Some(Ok(frame)) =
                framer.next_awaited(table.framing, &mut input, ending, &mut (), &requests.awaited(table))
            {
                return take(requests, &frame);
            }
        }
    }
}

/// Whether the device sends frames that no start, end or checksum tells from any other bytes.
pub(super) fn has_unmarked_frames(table: &Table<'_>) -> bool {
    let mut forms = table.framing.forms.iter().filter(|form| form.is_from(Side::Device));
    forms.any(|form| form.start.is_empty() && form.end.is_empty() && form.checks.is_empty())
}
