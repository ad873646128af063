//! The bytes of one side: its framer, and the noise that is yet to be reported.

use cmdwire_runtime::__private::{Candidate, RawFramer, Watcher};
use cmdwire_runtime::frame::{Fault, Frame};

use super::pairing::{Pairing, Sink};
use super::times::Times;
use crate::model::Side;
use crate::spec::Spec;

/// A longer run of noise is reported in pieces, so that memory stays bounded.
const MAX_NOISE: usize = 256 << 10;

/// How much of what a framer holds is given out without waiting for more.
#[derive(Debug, Clone, Copy)]
pub(super) enum Release {
    All,
    /// This many frames and runs of noise. A frame that goes on later follows them.
    First(usize),
}

#[derive(Clone)]
pub(super) struct Lane {
    framer: RawFramer<Vec<u8>>,
    watch: Watch,
    times: Times,
}

/// Knows the spec's messages, and follows the current run of noise.
#[derive(Clone)]
pub(super) struct Watch {
    spec: Spec,
    side: Side,
    /// The length of the run.
    pub skipped: usize,
    /// Its bytes that are not yet reported; `None` where only its length matters.
    noise: Option<Vec<u8>>,
    fault: Fault,
}

impl Watcher for Watch {
    fn knows(&mut self, frame: &Frame<'_>) -> bool {
        self.spec.interpreter().knows(self.side, frame)
    }

    fn skips(&mut self, bytes: &[u8], candidate: &Candidate<'_>) {
        self.skipped += bytes.len();
        if let Some(noise) = &mut self.noise {
            noise.extend_from_slice(bytes);
        }
        if self.fault == Fault::NoStart {
            self.fault = candidate.fault;
        }
    }
}

impl Watch {
    /// A watcher that counts the noise, but does not keep it.
    pub fn counting(spec: &Spec, side: Side) -> Self {
        Self { spec: spec.clone(), side, skipped: 0, noise: None, fault: Fault::NoStart }
    }
}

impl Lane {
    pub fn new(spec: &Spec, side: Side) -> Self {
        let framing = spec.interpreter().table().framing();
        Self {
            framer: RawFramer::new(framing, side, vec![0; framing.buffer_len(side)]),
            watch: Watch { noise: Some(Vec::new()), ..Watch::counting(spec, side) },
            times: Times::default(),
        }
    }

    /// Reads `bytes`, which came at `time`.
    pub fn feed(&mut self, spec: &Spec, bytes: &[u8], time: Option<f64>, pairing: &mut Pairing, sink: &mut Sink<'_>) {
        self.times.add(bytes.len(), time);
        self.run(spec, bytes, None, pairing, sink);
    }

    /// Gives out the frames and the noise that the framer holds, without waiting for more bytes.
    pub fn release(&mut self, spec: &Spec, release: Release, pairing: &mut Pairing, sink: &mut Sink<'_>) {
        self.run(spec, &[], Some(release), pairing, sink);
    }

    fn run(
        &mut self,
        spec: &Spec,
        mut bytes: &[u8],
        release: Option<Release>,
        pairing: &mut Pairing,
        sink: &mut Sink<'_>,
    ) {
        let table = spec.interpreter().table();
        for _ in 0..if let Some(Release::First(count)) = release { count } else { usize::MAX } {
            let is_usual = !bytes.is_empty() && !pairing.has_bare_answers;
            if is_usual && let Some(frame) = &self.framer.next_certain(table.framing(), &mut bytes) {
                pairing.read_frame(self.watch.side, frame, false);
                self.emit(bytes.len(), pairing, sink);
                continue;
            }
            let awaited = pairing.awaited(table, self.watch.side);
            match self.framer.next_awaited(table.framing(), &mut bytes, release.is_some(), &mut self.watch, &awaited) {
                Some(Ok(ref frame)) => {
                    pairing.read_frame(self.watch.side, frame, false);
                    self.emit(bytes.len(), pairing, sink);
                }
                Some(Err(_)) => {
                    self.watch.skipped = 0;
                    self.report_noise(bytes.len(), pairing, sink);
                }
                None => break,
            }
        }
        if self.watch.noise.as_ref().is_some_and(|noise| noise.len() >= MAX_NOISE) {
            self.report_noise(bytes.len(), pairing, sink);
        }
    }

    fn report_noise(&mut self, unread: usize, pairing: &mut Pairing, sink: &mut Sink<'_>) {
        let fault = std::mem::replace(&mut self.watch.fault, Fault::NoStart);
        if let Some(noise) = self.watch.noise.as_mut().filter(|noise| !noise.is_empty()) {
            pairing.read_noise(self.watch.side, noise, fault);
            noise.clear();
            self.emit(unread, pairing, sink);
        }
    }

    /// Hands out the record that was just read. After it come the framer's bytes, and `unread` more.
    fn emit(&mut self, unread: usize, pairing: &mut Pairing, sink: &mut Sink<'_>) {
        let time = self.times.take(pairing.record.bytes().len() + self.framer.held().len() + unread);
        pairing.emit(time, sink);
    }

    /// A copy that finds out what becomes of the bytes that this lane holds, if it holds any.
    pub fn look_ahead(&self, pairing: &Pairing) -> Option<Lookahead> {
        if self.framer.is_idle() {
            return None;
        }
        let Watch { spec, side, skipped, .. } = &self.watch;
        let framing = spec.interpreter().table().framing();
        let awaited = pairing.awaited(spec.interpreter().table(), *side);
        let copy = || (self.framer.clone(), Watch { skipped: *skipped, ..Watch::counting(spec, *side) });
        let ((mut framer, mut watch), mut cut) = (copy(), 0);
        while let Some(next) = framer.next_awaited(framing, &mut &[][..], true, &mut watch, &awaited) {
            cut += next.map_or_else(|skipped| skipped.len, |frame| frame.as_bytes().len());
        }
        let (framer, watch) = copy();
        Some(Lookahead { framer, watch, cut, at: 0, pieces: 0, whole: 0 })
    }

    /// Whether giving up on the unfinished frame would bring out a whole one that lies behind its start.
    pub fn hides_a_frame(&self, pairing: &Pairing) -> bool {
        let Some(Lookahead { mut framer, mut watch, .. }) = self.look_ahead(pairing) else { return false };
        let framing = self.watch.spec.interpreter().table().framing();
        std::iter::from_fn(|| framer.next_watched(framing, &mut &[][..], true, &mut watch).map(|next| next.is_ok()))
            .any(|is_frame| is_frame)
    }

    pub fn holds_bytes(&self) -> bool {
        !self.framer.held().is_empty()
    }

    pub const fn is_idle(&self) -> bool {
        self.framer.is_idle()
    }

    /// The length of the run of noise that has not ended yet.
    pub const fn noise_len(&self) -> usize {
        self.watch.skipped
    }
}

/// Runs ahead of a lane, to see whether a frame spans the place where the other side cut in.
#[derive(Clone)]
pub(super) struct Lookahead {
    framer: RawFramer<Vec<u8>>,
    watch: Watch,
    /// How many bytes lie before that place, from the first that the lane has not given out.
    cut: usize,
    /// How many of those bytes are in frames and finished runs of noise.
    at: usize,
    /// How many such frames and runs there are.
    pieces: usize,
    /// How many pieces there are up to and including the last frame.
    whole: usize,
}

impl Lookahead {
    /// What the lane can give out at the cut, once `bytes` decide that.
    pub fn feed(&mut self, spec: &Spec, pairing: &Pairing, mut bytes: &[u8], ending: bool) -> Option<Release> {
        let awaited = pairing.awaited(spec.interpreter().table(), self.watch.side);
        let framing = spec.interpreter().table().framing();
        while self.at + self.watch.skipped < self.cut {
            let Some(next) = self.framer.next_awaited(framing, &mut bytes, ending, &mut self.watch, &awaited) else {
                break;
            };
            self.pieces += 1;
            match next.map(|frame| self.at + frame.as_bytes().len()) {
                Ok(end) if end > self.cut => return Some(Release::First(self.whole)),
                Ok(end) => (self.at, self.whole) = (end, self.pieces),
                Err(_) => self.at += std::mem::take(&mut self.watch.skipped),
            }
        }
        (self.at + self.watch.skipped >= self.cut).then_some(Release::All)
    }
}
