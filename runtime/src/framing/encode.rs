//! Wrapping a payload in a frame.

use super::bytes::{copy_at, first, is_printable, shift_down, shift_to_end, skip, starts, unrolled};
use super::pinned::{AnyForm, Pinned};
use super::{HeaderValues, cobs, hex, replace, seal_listed};
use crate::codec::{broken, write_at};
use crate::tables::{Escape, EscapeMethod, Form, Framing, MessageInfo, Size};
use crate::{EncodeError, Writer};

const FULL: EncodeError = EncodeError::BUFFER_FULL;

impl Framing<'static> {
    /// Writes the frame of `message` to the start of `out` and gives its length. `request` is the code it answers.
    ///
    /// # Errors
    /// If `write` fails, a header value is out of range, or the frame or `out` cannot hold the payload.
    #[doc(hidden)]
    #[inline]
    pub fn encode(
        &self,
        message: &MessageInfo<'_>,
        request: u32,
        header: &HeaderValues,
        out: &mut [u8],
        write: impl FnOnce(&mut Writer<'_>) -> Result<(), EncodeError>,
    ) -> Result<usize, EncodeError> {
        let (form, code) = message.route(request);
        header.check_compiled(self, self.form(form)?, code)?;
        self.encode_routed((form, code), header, out, write)
    }
}

impl<'t> Framing<'t> {
    /// Writes a frame with this first form and code to the start of `out`, and gives its length. The ranges of the
    /// header fields are the caller's to check.
    ///
    /// # Errors
    /// If `write` fails, or no form or `out` can hold the payload.
    #[doc(hidden)]
    #[inline]
    pub fn encode_routed(
        &self,
        (form, code): (u8, u32),
        header: &HeaderValues,
        out: &mut [u8],
        write: impl FnOnce(&mut Writer<'_>) -> Result<(), EncodeError>,
    ) -> Result<usize, EncodeError> {
        let len = write_at(out, self.form(form)?.payload_at(), write)?.len();
        seal_listed(self, (form, code), header, out, len)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn form(&self, index: u8) -> Result<&'t Form<'t>, EncodeError> {
        self.forms.get(usize::from(index)).ok_or(EncodeError::NO_FORM)
    }
}

impl Form<'_> {
    /// Writes a frame to the start of `out` and gives its length.
    ///
    /// # Errors
    /// If `write` fails, or the frame or `out` cannot hold the payload.
    #[inline]
    pub fn encode(
        &self,
        code: u32,
        header: &HeaderValues,
        out: &mut [u8],
        write: impl FnOnce(&mut Writer<'_>) -> Result<(), EncodeError>,
    ) -> Result<usize, EncodeError> {
        let len = write_at(out, self.payload_at(), write)?.len();
        self.seal::<AnyForm>(code, header, out, len)
    }

    /// Completes the frame around a payload of `payload_len` bytes, and gives its length.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn seal<P: Pinned>(
        &self,
        code: u32,
        header: &HeaderValues,
        out: &mut [u8],
        payload_len: usize,
    ) -> Result<usize, EncodeError> {
        let (front, body) = out.split_at_mut_checked(self.preamble_len()).ok_or(FULL)?;
        if let Some(preamble) = &self.extras().preamble {
            preamble.write(front);
        }
        Ok(front.len() + self.seal_body::<P>(code, header, body, payload_len)?)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn seal_body<P: Pinned>(
        &self,
        code: u32,
        header: &HeaderValues,
        out: &mut [u8],
        payload_len: usize,
    ) -> Result<usize, EncodeError> {
        let mut len = self.head + payload_len;
        if let Some(pad) = self.pad
            && payload_len < self.min_payload
        {
            out.get_mut(len..self.head + self.min_payload).ok_or(FULL)?.fill(pad);
            len = self.head + self.min_payload;
        }
        self.check_payload(out.get(self.head..len).ok_or(FULL)?)?;
        if let Some(trim) = &self.extras().trim {
            len = self.head + trim.cut(out.get(self.head..len).ok_or(FULL)?, self.min_payload);
        }
        if let Some(escape @ Escape { before: true, .. }) = &self.escape {
            len = escape.apply::<P>(out, len, 0).ok_or(FULL)?;
        }
        len += self.tail;
        self.surround::<P>(code, header, out.get_mut(..len).ok_or(FULL)?)?;
        if let Some(escape @ Escape { before: false, .. }) = &self.escape {
            len = escape.apply::<P>(out, len, escape.trail).ok_or(FULL)?;
            if self.extras().counts_characters {
                self.write_characters(escape, code, out.get_mut(..len).ok_or(FULL)?)?;
            }
        }
        if self.is_delimited() {
            if self.escaped_end().is_none() && self.find_end::<P>(first(out, len)).ok() != Some(len) {
                return Err(broken!(UnfitForFrame, "payload", "free of the bytes that end the frame"));
            }
            self.refuse_fill::<P>(first(out, len))
                .map_err(|_| broken!(UnfitForFrame, "payload", "at least one byte long"))?;
        }
        Ok(len)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn check_payload(&self, payload: &[u8]) -> Result<(), EncodeError> {
        if payload.len() < self.min_payload || payload.len() > self.max_payload {
            Err(broken!(UnfitForFrame, "payload", "of a length that the frame allows"))
        } else if self.head == 0 && !starts(payload, self.start) {
            Err(broken!(UnfitForFrame, "payload", "led by the frame's prefix"))
        } else if self.printable && !is_printable(skip(payload, self.extras().shared)) {
            Err(broken!(UnfitForFrame, "payload", "printable ASCII"))
        } else if !self.is_in_byte_range(payload) {
            Err(broken!(UnfitForFrame, "payload", "made of bytes in the `range` of the frame's payload"))
        } else {
            Ok(())
        }
    }

    /// Writes all that surrounds the payload.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn surround<P: Pinned>(&self, code: u32, header: &HeaderValues, frame: &mut [u8]) -> Result<(), EncodeError> {
        let len = frame.len();
        frame.get_mut(..self.head).ok_or(FULL)?.fill(0);
        frame.get_mut(len.wrapping_sub(self.tail)..).ok_or(FULL)?.fill(0);
        copy_at(frame, 0, self.start);
        copy_at(frame, len.wrapping_sub(self.end.len() + self.after_end), self.end);
        unrolled!(for constant in self.constants => {
            constant.slot.write(constant.value, frame);
        });
        if let Some(slot) = self.code {
            if u64::from(code) > slot.mask() {
                return Err(broken!(OutOfRange, "code", "within the frame's code"));
            }
            slot.write(code.into(), frame);
        }
        unrolled!(for (field, slot) in self.header => {
            let stored = self.stored(*field, *slot, header.get(*field));
            if stored > slot.mask() {
                return Err(broken!(OutOfRange, "header", "small enough for the bits that this frame has for it"));
            }
            slot.write(stored, frame);
        });
        if let Size::Length(slot, bias) = self.size() {
            let counted = (len.wrapping_sub(self.overhead()) as u64) << u8::from(self.extras().counts_characters);
            let stored = counted.checked_add_signed(-i64::from(bias));
            let stored = stored.filter(|stored| *stored <= slot.mask());
            slot.write(stored.ok_or(broken!(UnfitForFrame, "payload", "of a length that the frame can count"))?, frame);
        }
        self.write_checks::<P>(frame)
    }
}

impl Escape<'_> {
    /// Escapes the first `len` bytes of `out` but the lead and the last `trail`, and gives the new length.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn apply<P: Pinned>(&self, out: &mut [u8], len: usize, trail: usize) -> Option<usize> {
        let escaped = self.lead..len.checked_sub(trail)?;
        match self.method {
            EscapeMethod::Add(step) => {
                out.get_mut(escaped)?.iter_mut().for_each(|byte| *byte = byte.wrapping_add(step));
            }
            EscapeMethod::Xor(bits) => out.get_mut(escaped)?.iter_mut().for_each(|byte| *byte ^= bits),
            EscapeMethod::Hex => {
                let wire_len = len.checked_add(escaped.len())?;
                shift_to_end(out.get_mut(escaped.end..wire_len)?, trail);
                return hex::encode(out.get_mut(self.lead..)?, escaped.len()).map(|_| wire_len);
            }
            EscapeMethod::Replace(_) | EscapeMethod::Cobs => return self.stuff::<P>(out, len, trail),
        }
        Some(len)
    }

    /// [`apply`](Self::apply) where the result's length depends on the bytes.
    #[inline]
    fn stuff<P: Pinned>(&self, out: &mut [u8], len: usize, trail: usize) -> Option<usize> {
        let escape = P::escape(self);
        if let EscapeMethod::Replace(table) = escape.method
            && replace::are_ordinary(table, out.get(escape.lead..len.checked_sub(trail)?)?)
        {
            return Some(len);
        }
        // The plain bytes move to the far end, so that the longer result can grow from the front.
        let limit = out.len().min(len.saturating_mul(escape.growth()).saturating_add(1));
        let body = out.get_mut(escape.lead..limit)?;
        let plain = len.checked_sub(escape.lead)?;
        let (read, end) = (body.len().checked_sub(plain)?, body.len().checked_sub(trail)?);
        shift_to_end(body, plain);
        let written: usize = match escape.method {
            EscapeMethod::Replace(table) => replace::escape(table, body, 0, read, end)?,
            _ => cobs::encode(body, 0, read, end)?,
        };
        shift_down(body.get_mut(written..)?, end.checked_sub(written)?);
        Some(escape.lead + written + trail)
    }

    #[inline]
    fn growth(&self) -> usize {
        self.replacements().iter().map(|(_, sent)| sent.len()).fold(2, usize::max)
    }
}
