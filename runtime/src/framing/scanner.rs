//! Keeps the bytes of an unfinished frame from one chunk to the next.

use super::bytes::{copy, first, first_mut, low_word, shift_down, skip, skip_mut};
use super::outcome::{Bad, Found, Miss, Need};
use super::weak::Lookahead;
use super::{Fault, Forms, Frame, Skipped, Watcher};

/// A run of skipped bytes is reported at this length, so that its count cannot overflow.
const LONGEST_RUN: u32 = 1 << 30;

/// The state of a framer, whose owner supplies the protocol so that it can be a constant.
#[derive(Debug, Clone)]
pub(crate) struct Scanner<B> {
    /// Room for the longest frame, then for its unescaped bytes.
    pub(super) buffer: B,
    pub(super) start: u32,
    pub(super) end: u32,
    /// Scanning again is pointless before `end` has reached this, unless `wake` comes.
    pub(super) due: u32,
    pub(super) wake: Option<u8>,
    /// The skipped bytes that are yet to be reported.
    pub(super) run: u32,
    fault: Fault,
}

impl<B> Scanner<B> {
    pub(crate) const fn new(buffer: B) -> Self {
        Self { buffer, start: 0, end: 0, due: 0, wake: None, run: 0, fault: Fault::NoStart }
    }

    /// Whether it holds no bytes and has nothing to report.
    #[inline]
    pub(crate) const fn is_idle(&self) -> bool {
        self.start == self.end && self.run == 0
    }

    fn take_run(&mut self) -> Option<Skipped> {
        let len = core::mem::take(&mut self.run) as usize;
        let fault = core::mem::replace(&mut self.fault, Fault::NoStart);
        (len > 0).then_some(Skipped { len, fault })
    }

    #[inline]
    const fn held(&self) -> usize {
        self.end.wrapping_sub(self.start) as usize
    }

    /// Whether the next scan is of the buffer, and not of the input.
    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn scans_buffer<W: Watcher>(&self) -> bool {
        W::SCANS_ONLY_BUFFER || self.start != self.end
    }

    #[inline]
    fn consume<W: Watcher>(&mut self, input: &mut &[u8], len: usize) {
        if !self.scans_buffer::<W>() {
            *input = skip(input, len);
        } else if len < self.held() {
            self.start += narrow(len);
        } else {
            (self.start, self.end) = (0, 0);
        }
        self.due = 0;
    }
}

impl<B: AsRef<[u8]>> Scanner<B> {
    /// The bytes of the unfinished frame.
    pub(crate) fn held_bytes(&self) -> &[u8] {
        self.buffer.as_ref().get(self.start as usize..self.end as usize).unwrap_or(&[])
    }
}

impl<B: AsMut<[u8]>> Scanner<B> {
    /// Takes bytes from the front of `input` until they give a frame or end a run of noise.
    ///
    /// With `ending`, `input` is empty and no frame is waited for.
    #[inline]
    pub(crate) fn next<'s, 'i: 's, 't: 's, W: Watcher>(
        &'s mut self,
        forms: impl Forms<'t>,
        input: &mut &'i [u8],
        ending: bool,
        watcher: &mut W,
    ) -> Option<Result<Frame<'s>, Skipped>> {
        if forms.is_can() {
            return next_packet(forms, core::mem::take(input), watcher);
        }
        let found = loop {
            let is_ready = if self.scans_buffer::<W>() {
                self.top_up::<W>(forms, input) || (ending && self.held() > 0)
            } else {
                !input.is_empty()
            };
            if !is_ready {
                return if ending && !W::SCANS_ONLY_BUFFER { self.take_run().map(Err) } else { None };
            }
            match self.step(forms, input, ending, watcher) {
                Some(found) if W::SCANS_ONLY_BUFFER || self.run == 0 => break found,
                // The frame stays where it is, and is found again after the noise before it is reported.
                Some(_) => return self.take_run().map(Err),
                None if !W::SCANS_ONLY_BUFFER && self.run >= LONGEST_RUN => return self.take_run().map(Err),
                None => {}
            }
        };
        let (is_held, start, end, unread) = (self.scans_buffer::<W>(), self.start as usize, self.end as usize, *input);
        self.consume::<W>(input, found.wire_len);
        let (kept, scratch) = split(self.buffer.as_mut(), forms.window());
        let bytes = if is_held { kept.get(start..end).unwrap_or(&[]) } else { unread };
        Some(Ok(Found { form: forms.pin(found.form), ..found }.frame(bytes, scratch)))
    }

    /// Adds `fresh` bytes to an unfinished frame, and notes when to scan that again.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn keep(&mut self, window: usize, need: Need, fresh: &[u8]) {
        let (kept, _) = split(self.buffer.as_mut(), window);
        if !fresh.is_empty() {
            self.end += narrow(copy(skip_mut(kept, self.end as usize), fresh));
        }
        let len = need.len.max(self.end.wrapping_sub(self.start) as usize + 1).min(kept.len());
        (self.due, self.wake) = (self.start + narrow(len), need.or_byte);
    }

    /// Scans once. Bytes that are no frame are skipped, and those of an unfinished one kept.
    #[inline]
    fn step<'t, W: Watcher>(
        &mut self,
        forms: impl Forms<'t>,
        input: &mut &[u8],
        ending: bool,
        watcher: &mut W,
    ) -> Option<Found<'t>> {
        let is_holding = self.scans_buffer::<W>();
        let (kept, scratch) = split(self.buffer.as_mut(), forms.window());
        let bytes = if is_holding {
            kept.get(self.start as usize..self.end as usize).unwrap_or(&[])
        } else {
            first(input, kept.len())
        };
        let is_full = bytes.len() >= kept.len();
        let ahead = Lookahead { forms, bytes, ending, after_noise: self.run > 0 };
        let bad = match ahead.find_frame(scratch, watcher) {
            Ok(found) if found.wire_len > 0 => {
                self.due = 0;
                return Some(found);
            }
            Err(Miss::Fill(len)) => {
                self.consume::<W>(input, len);
                return None;
            }
            Err(Miss::Short(need)) if !is_full && !ending => {
                let fresh = if is_holding { &[] } else { core::mem::take(input) };
                self.keep(forms.window(), need, fresh);
                return None;
            }
            Err(Miss::Bad(bad)) => bad,
            _ => Bad { fault: Fault::Length, form: 0, len: 0, skip: 1 },
        };
        let is_noise = |byte: &&u8| !W::SCANS_ONLY_BUFFER && !forms.may_start(**byte);
        let noise = skip(bytes, bad.skip).iter().take_while(is_noise).count();
        let skipped = first(if bytes.is_empty() && !is_holding { input } else { bytes }, bad.skip + noise);
        watcher.skips(skipped, &bad.candidate(forms, bytes, scratch));
        let len = skipped.len();
        if !W::SCANS_ONLY_BUFFER {
            self.run += narrow(len);
            if self.fault == Fault::NoStart {
                self.fault = bad.fault;
            }
        }
        self.consume::<W>(input, len);
        None
    }

    /// The bytes of the unfinished frame, and room to unescape them in.
    pub(super) fn held_and_scratch(&mut self, window: usize) -> (&[u8], &mut [u8]) {
        let (kept, scratch) = split(self.buffer.as_mut(), window);
        (kept.get(self.start as usize..self.end as usize).unwrap_or(&[]), scratch)
    }

    /// Moves bytes from `input` into the buffer, and says whether to scan it.
    #[inline]
    fn top_up<'t, W: Watcher>(&mut self, forms: impl Forms<'t>, input: &mut &[u8]) -> bool {
        let (kept, _) = split(self.buffer.as_mut(), forms.window());
        let needs_room = self.due as usize > kept.len();
        if needs_room {
            shift_down(first_mut(kept, self.end as usize), self.start as usize);
            (self.start, self.end, self.due) =
                (0, self.end.wrapping_sub(self.start), self.due.wrapping_sub(self.start));
        }
        self.due = self.due.max(self.start + 1);
        // If later frames can be read in place, only the missing bytes move. Otherwise all that fit do, since a scan
        // of those may already show that the frame is bad.
        let limit = if W::SCANS_ONLY_BUFFER { narrow(kept.len()) } else { self.due };
        let mut taken = first(input, limit.saturating_sub(self.end) as usize);
        if forms.has_delimited()
            && let Some(at) = self.wake.and_then(|wake| taken.iter().position(|byte| *byte == wake))
        {
            (taken, self.due) = (first(taken, at + 1), 0);
        }
        self.end += narrow(copy(skip_mut(kept, self.end as usize), taken));
        *input = skip(input, taken.len());
        self.end >= self.due || (W::SCANS_ONLY_BUFFER && needs_room)
    }
}

fn next_packet<'a, 't: 'a>(
    forms: impl Forms<'t>,
    packet: &'a [u8],
    watcher: &mut impl Watcher,
) -> Option<Result<Frame<'a>, Skipped>> {
    if packet.is_empty() {
        return None;
    }
    match forms.scan(packet, true, &mut []) {
        Ok(found) => Some(Ok(found.frame(packet, &[]))),
        Err(Miss::Bad(bad)) => {
            watcher.skips(packet, &bad.candidate(forms, packet, &[]));
            Some(Err(Skipped { len: packet.len(), fault: bad.fault }))
        }
        Err(Miss::Short(_) | Miss::Fill(_)) => None,
    }
}

#[inline]
pub(super) fn split(buffer: &mut [u8], window: usize) -> (&mut [u8], &mut [u8]) {
    let window = window.min(buffer.len());
    buffer.split_at_mut_checked(window).unwrap_or_default()
}

/// No buffer or run reaches 4 GiB.
#[inline]
pub(super) const fn narrow(len: usize) -> u32 {
    low_word(len as u64)
}
