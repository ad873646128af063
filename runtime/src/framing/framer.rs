//! The incremental framer.

use super::awaited::{Awaited, Awaiting};
use super::outcome::Miss;
use super::{Fault, Forms, Frame, Glance, Listed, Scanner, Skipped, Unfinished, Watcher};
use crate::tables::{Framing, Side};

/// Finds the frames in a stream of bytes, however it is cut into chunks, and lends them out undecoded.
///
/// After a bad frame it scans on from the byte after that frame's start, so a false start swallows nothing. A frame
/// that lies whole in one chunk is not copied. For a CAN protocol, each chunk is one packet.
#[derive(Debug, Clone)]
pub struct Framer<B> {
    framing: &'static Framing<'static>,
    raw: RawFramer<B>,
}

/// A [`Framer`] that is handed its forms on each call, and takes the help of a [`Watcher`].
#[derive(Debug, Clone)]
pub struct RawFramer<B> {
    side: Side,
    window: usize,
    scanner: Scanner<B>,
}

impl<B: AsMut<[u8]>> Framer<B> {
    /// A framer for what `side` sends. Frames that need more than `buffer` are skipped: see [`Framing::buffer_len`].
    #[must_use]
    pub const fn new(framing: &'static Framing<'static>, side: Side, buffer: B) -> Self {
        Self { framing, raw: RawFramer::new(framing, side, buffer) }
    }

    /// Takes bytes from the front of `input` until they give a frame or end a run of noise. Call it until `None`.
    #[inline]
    pub fn next_frame<'s, 'i: 's>(&'s mut self, input: &mut &'i [u8]) -> Option<Result<Frame<'s>, Skipped>> {
        self.raw.next_watched(self.framing, input, false, &mut ())
    }

    /// Stops waiting for the rest of a frame, and gives what lies behind its start. Call it until `None`, when the
    /// stream has ended or gone quiet.
    pub fn flush(&mut self) -> Option<Result<Frame<'_>, Skipped>> {
        self.raw.next_watched(self.framing, &mut &[][..], true, &mut ())
    }

    pub(crate) fn next_awaited<'s, 'i: 's>(
        &'s mut self,
        input: &mut &'i [u8],
        ending: bool,
        awaited: &Awaited<'_>,
    ) -> Option<Result<Frame<'s>, Skipped>> {
        self.raw.next_awaited(self.framing, input, ending, &mut (), awaited)
    }

    /// Whether [`flush`](Self::flush) would give nothing.
    #[must_use]
    pub const fn is_idle(&self) -> bool {
        self.raw.is_idle()
    }
}

impl<B: AsMut<[u8]>> RawFramer<B> {
    /// A framer for what `side` sends. Every later call must be given the same `framing`.
    #[must_use]
    pub const fn new(framing: &Framing<'_>, side: Side, buffer: B) -> Self {
        Self { side, window: framing.max_frame_len(side), scanner: Scanner::new(buffer) }
    }

    /// Whether it holds no bytes and has nothing to report.
    #[must_use]
    pub const fn is_idle(&self) -> bool {
        self.scanner.is_idle()
    }

    /// [`Framer::next_frame`], or with `ending` and no input [`Framer::flush`].
    #[inline]
    pub fn next_watched<'s, 'i: 's>(
        &'s mut self,
        framing: &'s Framing<'s>,
        input: &mut &'i [u8],
        ending: bool,
        watcher: &mut impl Watcher,
    ) -> Option<Result<Frame<'s>, Skipped>> {
        let forms = Listed { framing, side: self.side, window: self.window };
        self.scanner.next(forms, input, ending && input.is_empty(), watcher)
    }

    /// The quick way to the next frame of a stream, if it is whole and beyond doubt, and no request sets its size.
    ///
    /// After `None` nothing has been taken, and [`next_watched`](Self::next_watched) must decide.
    #[inline]
    pub fn next_certain<'s, 'i: 's>(&'s mut self, framing: &'s Framing<'s>, input: &mut &'i [u8]) -> Option<Frame<'s>> {
        let forms = Listed { framing, side: self.side, window: self.window };
        if let Glance::Frame(frame) = self.scanner.glance(forms, input) { Some(frame) } else { None }
    }

    /// [`next_watched`](Self::next_watched) for the device's bytes, where a waiting request may set their size.
    #[inline]
    pub fn next_awaited<'s, 'i: 's>(
        &'s mut self,
        framing: &'s Framing<'s>,
        input: &mut &'i [u8],
        ending: bool,
        watcher: &mut impl Watcher,
        awaited: &Awaited<'_>,
    ) -> Option<Result<Frame<'s>, Skipped>> {
        let forms = Awaiting { listed: Listed { framing, side: self.side, window: self.window }, awaited };
        self.scanner.next(forms, input, ending && input.is_empty(), watcher)
    }

    /// Shows `each` every unfinished frame that starts within the first `len` held bytes, with its place among them.
    pub(crate) fn each_unfinished(
        &mut self,
        framing: &Framing<'_>,
        awaited: &Awaited<'_>,
        len: usize,
        each: impl FnMut(usize, &Unfinished<'_>),
    ) {
        let (held, scratch) = self.scanner.held_and_scratch(self.window);
        let forms = Awaiting { listed: Listed { framing, side: self.side, window: self.window }, awaited };
        forms.each_unfinished((held, len), scratch, each);
    }
}

impl<B: AsRef<[u8]>> RawFramer<B> {
    /// The bytes of the unfinished frame that it keeps; none if there is no such frame.
    #[must_use]
    pub fn held(&self) -> &[u8] {
        self.scanner.held_bytes()
    }
}

impl Framing<'_> {
    /// The frame from `side` that `bytes` are, whole. `scratch` is needed only if frames are escaped.
    ///
    /// # Errors
    /// If they are not exactly one frame.
    #[doc(hidden)]
    pub fn read_frame<'a>(&'a self, side: Side, bytes: &'a [u8], scratch: &'a mut [u8]) -> Result<Frame<'a>, Fault> {
        self.read_awaited(side, bytes, scratch, &Awaited::NOTHING)
    }

    /// The frame from `side` that `bytes` start with, whatever follows it.
    ///
    /// # Errors
    /// If they start with none.
    #[doc(hidden)]
    pub fn read_first<'a>(&'a self, side: Side, bytes: &'a [u8], scratch: &'a mut [u8]) -> Result<Frame<'a>, Fault> {
        match Listed::new(self, side).scan(bytes, true, scratch) {
            Ok(found) => Ok(found.frame(bytes, scratch)),
            Err(Miss::Bad(bad)) => Err(bad.fault),
            Err(_) => Err(Fault::Length),
        }
    }

    /// [`read_frame`](Self::read_frame) where a waiting request may set the frame's size.
    ///
    /// # Errors
    /// If the bytes are not exactly one frame.
    #[doc(hidden)]
    pub fn read_awaited<'a>(
        &'a self,
        side: Side,
        bytes: &'a [u8],
        scratch: &'a mut [u8],
        awaited: &Awaited<'_>,
    ) -> Result<Frame<'a>, Fault> {
        match (Awaiting { listed: Listed::new(self, side), awaited }).scan(bytes, true, scratch) {
            Ok(found) if found.wire_len == bytes.len() => Ok(found.frame(bytes, scratch)),
            Err(Miss::Bad(bad)) => Err(bad.fault),
            _ => Err(Fault::Length),
        }
    }
}
