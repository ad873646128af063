//! From the bytes that a link delivers to frames.

use core::ops::Range;

use super::diagnosis::Diagnosis;
use super::echo::Echo;
use super::statistics::Statistics;
use crate::framing::{Awaited, Candidate, Fault, Frame, RawFramer, Skipped, Unfinished, Watcher};
use crate::tables::{Side, Table};

/// The most bytes that one read takes.
const CHUNK: usize = if cfg!(feature = "std") { 2048 } else { 64 };

/// Says whether a frame is an event of the protocol.
pub(super) type IsEvent = fn(&Table<'_>, &Frame<'_>) -> bool;

/// The last bytes read, and the framer that they go through.
#[derive(Debug)]
pub(super) struct Inbox<B> {
    is_event: IsEvent,
    framer: RawFramer<B>,
    chunk: [u8; CHUNK],
    unread: Range<usize>,
    pub(super) echo: Echo,
    /// How many bytes the framer has taken in all.
    taken: u64,
    /// How many it had taken when the current request went out. Frames that begin before that do not answer it.
    mark: Option<u64>,
}

/// What one step of the framer gives.
pub(super) enum Step<'a> {
    /// A frame, and whether it began before the current request went out.
    Frame(Frame<'a>, bool),
    Noise(Skipped),
    /// Nothing yet, but there are more bytes to look at.
    Again,
    Empty,
}

/// The counts of what could not be passed on.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Tally {
    pub(super) statistics: Statistics,
    /// The diagnosis of the current call.
    pub(super) diagnosis: Diagnosis,
    /// How many bytes the fault in the diagnosis accounts for.
    fault_len: usize,
}

/// Tells the framer which frames are messages, and counts what it skips.
struct NoiseWatcher<'a> {
    table: &'a Table<'a>,
    is_event: IsEvent,
    tally: &'a mut Tally,
}

impl<B: AsRef<[u8]> + AsMut<[u8]> + Clone> Inbox<B> {
    pub(super) fn new(table: &Table<'_>, is_event: IsEvent, buffer: B) -> Self {
        let framer = RawFramer::new(table.framing, Side::Device, buffer);
        Self { is_event, framer, chunk: [0; CHUNK], unread: 0..0, echo: Echo::default(), taken: 0, mark: None }
    }

    /// Where the next read goes, once [`step`](Self::step) has given all there is.
    pub(super) const fn room(&mut self) -> &mut [u8] {
        &mut self.chunk
    }

    pub(super) fn filled(&mut self, len: usize, request: &[u8]) {
        self.unread = 0..len.min(CHUNK);
        self.echo.notice(request, part(&self.chunk, &self.unread));
    }

    /// Treats all bytes from now on as older than the next request, until that request is sent.
    pub(super) fn unmark(&mut self) {
        (self.mark, self.echo) = (None, Echo::default());
    }

    /// Marks the moment at which a request goes out. With an echo, that is when its last byte has come back.
    pub(super) fn mark(&mut self, echo: Echo) {
        (self.mark, self.echo) = ((!echo.is_awaited()).then_some(self.taken), echo);
    }

    pub(super) fn is_idle(&self) -> bool {
        self.framer.is_idle() && self.unread.is_empty() && self.echo.released.is_empty()
    }

    /// Looks for the next frame or run of noise. With `ending`, an unfinished frame is given up.
    pub(super) fn step<'a>(
        &'a mut self,
        table: &Table<'a>,
        (request, awaited): (&'a [u8], Awaited<'a>),
        ending: bool,
        tally: &mut Tally,
    ) -> Step<'a> {
        if self.is_idle() {
            return Step::Empty;
        }
        let held_from = self.held_from();
        let (unread, is_released) = (part(&self.chunk, &self.unread), !self.echo.released.is_empty());
        let mut input = match (is_released, self.echo.is_awaited()) {
            (true, _) => part(request, &self.echo.released),
            (false, false) => unread,
            (false, true) => part(unread, &(0..self.echo.foreign_len(request, unread))),
        };
        let offered = input.len();
        let has_more = is_released || offered < unread.len();
        let mut watcher = NoiseWatcher { table, is_event: self.is_event, tally };
        let next = self.framer.next_awaited(table.framing, &mut input, ending && !has_more, &mut watcher, &awaited);
        let len = offered - input.len();
        (if is_released { &mut self.echo.released } else { &mut self.unread }).start += len;
        self.taken += len as u64;
        self.echo.add_strays(if self.echo.is_awaited() { len } else { 0 });
        match next {
            Some(Ok(frame)) => {
                // Between delimited frames the framer passes over filling, so the held bytes may not start the frame.
                let is_delimited = frame.form().is_delimited();
                let start =
                    if is_delimited { self.taken.saturating_sub(frame.as_bytes().len() as u64) } else { held_from };
                Step::Frame(frame, self.mark.is_none_or(|mark| start < mark))
            }
            Some(Err(skipped)) => Step::Noise(skipped),
            None if has_more => {
                if offered == 0 {
                    self.unread.start += self.echo.take(request, unread);
                    self.mark = (!self.echo.is_awaited()).then_some(self.taken);
                }
                Step::Again
            }
            None => Step::Empty,
        }
    }

    /// How many of the held bytes lie before the first complete frame among them, if there is one.
    pub(super) fn hidden_frame(&self, table: &Table<'_>, awaited: Awaited<'_>) -> Option<usize> {
        let (mut skipped, mut found) = (Tally::default(), false);
        self.try_giving_up(table, awaited, &mut skipped, |next| {
            found |= next.is_ok();
            !found
        });
        found.then(|| skipped.statistics.skipped_bytes.try_into().unwrap_or(usize::MAX))
    }

    /// Whether the held bytes end in complete frames, of which one `is_answer`.
    pub(super) fn hides_answer(
        &self,
        table: &Table<'_>,
        awaited: Awaited<'_>,
        is_answer: impl Fn(&Frame<'_>) -> bool,
    ) -> bool {
        let mut found = false;
        self.try_giving_up(table, awaited, &mut Tally::default(), |next| {
            found = next.is_ok_and(|frame| found || is_answer(&frame));
            true
        });
        found
    }

    /// Shows `each` what giving up on the unfinished frame would bring, for as long as it returns `true`.
    pub(super) fn try_giving_up(
        &self,
        table: &Table<'_>,
        awaited: Awaited<'_>,
        tally: &mut Tally,
        mut each: impl FnMut(Result<Frame<'_>, Skipped>) -> bool,
    ) {
        let (mut trial, mut watcher) = (self.framer.clone(), NoiseWatcher { table, is_event: self.is_event, tally });
        while trial.next_awaited(table.framing, &mut &[][..], true, &mut watcher, &awaited).is_some_and(&mut each) {}
    }

    /// Shows `each` every unfinished frame that starts within the first `len` held bytes, and whether it began before
    /// the current request went out.
    pub(super) fn each_unfinished(
        &mut self,
        table: &Table<'_>,
        awaited: Awaited<'_>,
        len: usize,
        mut each: impl FnMut(&Unfinished<'_>, bool),
    ) {
        let held_from = self.held_from();
        self.framer.each_unfinished(table.framing, &awaited, len, |at, unfinished| {
            each(unfinished, self.mark.is_none_or(|mark| held_from + (at as u64) < mark));
        });
    }

    fn held_from(&self) -> u64 {
        self.taken.saturating_sub(self.framer.held().len() as u64)
    }
}

/// The ranges here always lie within their bytes. Indexing would bring a path to a panic into firmware.
fn part<'a>(bytes: &'a [u8], range: &Range<usize>) -> &'a [u8] {
    bytes.get(range.clone()).unwrap_or(&[])
}

impl Tally {
    pub(super) fn start_call(&mut self) {
        (self.diagnosis, self.fault_len) = (Diagnosis::default(), 0);
    }

    /// The fault that accounts for the most bytes explains best, since shorter ones are mostly false starts within it.
    pub(super) const fn note_fault(&mut self, fault: Fault, len: usize) {
        if self.diagnosis.fault.is_none() || len > self.fault_len {
            (self.diagnosis.fault, self.fault_len) = (Some(fault), len);
        }
    }
}

impl Watcher for NoiseWatcher<'_> {
    fn knows(&mut self, frame: &Frame<'_>) -> bool {
        (self.is_event)(self.table, frame) || self.table.could_answer(frame)
    }

    fn skips(&mut self, bytes: &[u8], candidate: &Candidate<'_>) {
        if self.table.framing.is_can() {
            return;
        }
        for count in [&mut self.tally.statistics.skipped_bytes, &mut self.tally.diagnosis.skipped_bytes] {
            *count = count.wrapping_add(bytes.len() as u64);
        }
        if candidate.fault != Fault::NoStart {
            self.tally.statistics.last_fault = Some(candidate.fault);
            self.tally.note_fault(candidate.fault, candidate.plain.len());
        }
    }
}
