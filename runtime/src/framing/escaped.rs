//! Scanning for a frame whose bytes are escaped.

use super::bytes::{copy, copy_at, first, first_mut, skip, skip_mut};
use super::outcome::{Found, Miss};
use super::pinned::Pinned;
use super::replace::{Progress, Replacements, Stop, count_ordinary, unescape};
use super::{Fault, cobs, hex};
use crate::tables::{Escape, EscapeMethod, Form, Size};
use crate::target::FAVOURS_SIZE;

impl Escape<'_> {
    /// Unescapes all of `wire` and gives the number of plain bytes.
    fn undo<P: Pinned>(&self, wire: &[u8], out: &mut [u8]) -> Option<usize> {
        let escape = P::escape(self);
        if let EscapeMethod::Cobs = escape.method {
            return cobs::decode(wire, out);
        }
        let progress = escape.undo_front::<P>(wire, true, out);
        (progress.read == wire.len()).then_some(progress.written)
    }

    /// Unescapes `wire` until `out` is full. If `wire` is not `complete`, a sequence that it ends within is left.
    #[inline]
    fn undo_front<P: Pinned>(&self, wire: &[u8], complete: bool, out: &mut [u8]) -> Progress {
        let escape = P::escape(self);
        let (step, bits) = match escape.method {
            EscapeMethod::Hex => return hex::decode(wire, out),
            EscapeMethod::Replace(_) | EscapeMethod::Cobs => {
                return unescape(escape.replacements(), wire, complete, out);
            }
            EscapeMethod::Add(step) => (step, 0),
            EscapeMethod::Xor(bits) => (0, bits),
        };
        out.iter_mut().zip(wire).for_each(|(plain, sent)| *plain = sent.wrapping_sub(step) ^ bits);
        let len = out.len().min(wire.len());
        Progress { read: len, written: len, stop: if len == out.len() { Stop::Full } else { Stop::Starved } }
    }
}

impl<'t> Form<'t> {
    #[inline]
    pub(super) fn scan_escaped<P: Pinned>(
        &'t self,
        escape: &Escape<'_>,
        bytes: &[u8],
        ending: bool,
        scratch: &mut [u8],
    ) -> Result<Found<'t>, Miss> {
        let form = P::form(self);
        let escape = P::escape(escape);
        let room = if escape.before { form.max_payload } else { form.max_plain() };
        let scratch = scratch.get_mut(..room).ok_or(form.bad(Fault::Length, 0))?;
        let mut scratch_len = 0;
        let wire_len = if let Some(wire) = form.literal_frame(escape, bytes)
            && let Some(len) = copy_at(scratch, 0, wire)
        {
            form.verify_whole::<P>(wire)?;
            scratch_len = len;
            len
        } else if form.is_delimited() {
            form.scan_delimited::<P>(bytes, &mut |wire: &[u8]| {
                scratch_len = form.open_delimited::<P>(escape, wire, scratch)?;
                Ok(())
            })?
        } else if escape.before {
            let wire_len =
                form.measure::<P, _>(bytes, ending, &mut |len| P::form(form).verify_first::<P>(bytes, len))?;
            scratch_len = form.open_payload::<P>(escape, first(bytes, wire_len), scratch)?;
            wire_len
        } else {
            form.refuse_fill::<P>(bytes)?;
            let wire_len: usize;
            (wire_len, scratch_len) = form.open_measured::<P>(escape, bytes, ending, scratch)?;
            wire_len
        };
        if form.extras().counts_characters {
            form.verify_characters(escape, first(scratch, scratch_len), first(bytes, wire_len))?;
        }
        let plain = first(scratch, scratch_len);
        form.check_bytes(if escape.before { plain } else { form.payload_of(plain) })?;
        Ok(Found { form, wire_len, scratch_len })
    }

    /// The table and the byte that ends a frame, if escaping keeps that byte out of all that lies before it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn escaped_end(&self) -> Option<(Replacements<'t>, u8)> {
        let (Some(Escape { method: EscapeMethod::Replace(table), before: false, trail: 1, .. }), &[end], 0) =
            (self.escape, self.end, self.after_end)
        else {
            return None;
        };
        let is_kept_out = !FAVOURS_SIZE
            && table.iter().any(|(plain, _)| matches!(plain, [only] if *only == end))
            && table.iter().all(|(_, sent)| sent.iter().all(|byte| *byte != end));
        is_kept_out.then_some((table, end))
    }

    /// The frame that `bytes` start with, if it reaches to its end and nothing in it is escaped, as is usual.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn literal_frame<'a>(&self, escape: &Escape<'_>, bytes: &'a [u8]) -> Option<&'a [u8]> {
        let is_usual = self.is_delimited() && escape.lead == self.start.len() && !self.is_unguarded();
        let (table, end) = self.escaped_end().filter(|_| is_usual)?;
        let body = first(bytes, self.max_body()).get(escape.lead..)?;
        let len = count_ordinary(table, None, body);
        bytes.get(..=escape.lead + len).filter(|_| len > 0 && body.get(len) == Some(&end))
    }

    fn open_delimited<P: Pinned>(&self, escape: &Escape<'_>, wire: &[u8], scratch: &mut [u8]) -> Result<usize, Miss> {
        let form = P::form(self);
        let escape = P::escape(escape);
        if escape.before {
            form.verify_whole::<P>(wire)?;
            return form.open_payload::<P>(escape, wire, scratch);
        }
        let mut open = || {
            let (front, trail) = wire.split_at_checked(wire.len().checked_sub(escape.trail)?)?;
            let (lead, escaped) = front.split_at_checked(escape.lead)?;
            let at = copy_at(scratch, 0, lead)?;
            let at = at + escape.undo::<P>(escaped, scratch.get_mut(at..)?)?;
            copy_at(scratch, at, trail)
        };
        let len = open().ok_or(form.bad(Fault::Escape, 0))?;
        form.verify_whole::<P>(first(scratch, len)).map(|()| len)
    }

    fn open_payload<P: Pinned>(&self, escape: &Escape<'_>, wire: &[u8], scratch: &mut [u8]) -> Result<usize, Miss> {
        let form = P::form(self);
        let escape = P::escape(escape);
        match escape.undo::<P>(form.payload_of(wire), scratch) {
            Some(len) if len >= form.min_payload => Ok(len),
            Some(_) => Err(form.bad(Fault::Length, wire.len())),
            None => Err(form.bad(Fault::Escape, 0)),
        }
    }

    /// Opens a frame whose plain bytes tell its size, and gives its length on the wire and in plain bytes.
    fn open_measured<P: Pinned>(
        &self,
        escape: &Escape<'_>,
        bytes: &[u8],
        ending: bool,
        scratch: &mut [u8],
    ) -> Result<(usize, usize), Miss> {
        let form = P::form(self);
        let escape = P::escape(escape);
        // Messages of several sizes may fit the first bytes. Each round passes over those that have failed.
        let mut failed = None;
        loop {
            let front = open_front::<P>(escape, bytes, scratch, form.telling_len::<P>(escape));
            let next = &mut |len: usize| match failed {
                Some((tried, miss)) if len <= tried => Err(miss),
                _ => Ok(len),
            };
            let len: usize = match form.measure::<P, _>(first(scratch, front.written), ending, next) {
                Err(Miss::Short(_)) => return Err(form.stopped(front.stop, bytes.len() + 1)),
                measured => measured?,
            };
            match form.open_len::<P>(escape, bytes, scratch, len) {
                Err(miss @ Miss::Bad(_)) if matches!(form.size(), Size::ByMessage(_)) => failed = Some((len, miss)),
                opened => return opened.map(|wire_len| (wire_len, len)),
            }
        }
    }

    /// How many of the first plain bytes may be needed to learn the size.
    fn telling_len<P: Pinned>(&self, escape: &Escape<'_>) -> usize {
        let form = P::form(self);
        let escape = P::escape(escape);
        if matches!(form.size(), Size::ByMessage(_)) {
            form.max_plain().saturating_sub(escape.trail)
        } else {
            form.front()
        }
    }

    fn open_len<P: Pinned>(
        &self,
        escape: &Escape<'_>,
        bytes: &[u8],
        scratch: &mut [u8],
        len: usize,
    ) -> Result<usize, Miss> {
        let form = P::form(self);
        let escape = P::escape(escape);
        let front = open_front::<P>(escape, bytes, scratch, len.saturating_sub(escape.trail));
        let wire_len = front.read + len.saturating_sub(front.written);
        if front.stop != Stop::Full || wire_len > bytes.len() {
            return Err(form.stopped(front.stop, wire_len.max(bytes.len() + 1)));
        }
        copy(scratch.get_mut(front.written..len).ok_or(form.bad(Fault::Length, 0))?, skip(bytes, front.read));
        form.verify::<P>(first(scratch, len)).map(|()| wire_len)
    }

    fn stopped(&self, stop: Stop, need: usize) -> Miss {
        if stop == Stop::Invalid { self.bad(Fault::Escape, 0) } else { Miss::short(need) }
    }
}

/// Puts the first `len` plain bytes into `scratch`, as far as they have come.
fn open_front<P: Pinned>(escape: &Escape<'_>, bytes: &[u8], scratch: &mut [u8], len: usize) -> Progress {
    let escape = P::escape(escape);
    let out = first_mut(scratch, len);
    let lead = copy(out, first(bytes, escape.lead));
    let rest = escape.undo_front::<P>(skip(bytes, lead), false, skip_mut(out, lead));
    Progress { read: lead + rest.read, written: lead + rest.written, stop: rest.stop }
}
