//! Checks the plain bytes of a frame against its form: constants, header values, end, checksums and payload bytes.

use super::bytes::{first, is_printable, skip, starts, unrolled};
use super::fault::Fault;
use super::outcome::Miss;
use super::pinned::Pinned;
use crate::tables::{Constant, Form, FormExtras, Position, Size, Slot};

impl Form<'_> {
    /// Checks what precedes the payload, as far as it has come.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn check_head<P: Pinned>(&self, bytes: &[u8]) -> Result<(), Miss> {
        if !self.has_marks(bytes, true) {
            Err(self.bad(Fault::NoStart, 0))
        } else if bytes.len() >= self.front() {
            self.verify_checks::<P>(first(bytes, self.front()), true)
        } else if matches!(self.size(), Size::Packet) {
            Err(self.bad(Fault::NoStart, 0))
        } else if self.constants.is_empty() && self.only_codes.is_empty() && self.extras().tests.is_empty() {
            Err(Miss::short(self.front()))
        } else {
            Err(Miss::short(bytes.len() + 1))
        }
    }

    /// Whether the numbers before the payload, or else those after it, are those of this form, as far as they have come.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn has_marks(&self, bytes: &[u8], in_head: bool) -> bool {
        unrolled!(for Constant { slot, value, checked } in self.constants => {
            if *checked && is_in_head(slot) == in_head && matches!(slot.read(bytes), Some(found) if found != *value) {
                return false;
            }
        });
        let is_wanted = |slot: &Slot| is_in_head(slot) == in_head;
        // Asking first whether there are any lets the compiler drop the loops, also when optimising for size.
        let FormExtras { tests, codings, .. } = self.extras();
        if !(tests.is_empty() || tests.iter().all(|test| !is_wanted(&test.slot) || test.allows(bytes)))
            || !(codings.is_empty() || self.has_valid_digits(bytes, is_wanted))
        {
            return false;
        }
        match self.code {
            Some(slot) if !self.only_codes.is_empty() && is_in_head(&slot) == in_head => {
                slot.read(bytes).is_none_or(|code| self.only_codes.iter().any(|&listed| u64::from(listed) == code))
            }
            _ => true,
        }
    }

    /// Checks the frame of `len` bytes that `bytes` start with, once all of it has come.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn verify_first<P: Pinned>(&self, bytes: &[u8], len: usize) -> Result<usize, Miss> {
        if self.extras().byte_range.is_some() && self.escape.is_none() {
            // A byte out of range may start the next frame, so the rest of this one is not waited for.
            if !self.is_in_byte_range(skip(first(bytes, len.wrapping_sub(self.tail)), self.head)) {
                return Err(self.bad(Fault::ByteOutOfRange, 0));
            } else if bytes.len() < len {
                return Err(Miss::short(bytes.len() + 1));
            }
        }
        self.verify::<P>(bytes.get(..len).ok_or(Miss::short(len))?).map(|()| len)
    }

    /// Checks a plain frame of the right length.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn verify<P: Pinned>(&self, frame: &[u8]) -> Result<(), Miss> {
        if !self.has_marks(frame, false) {
            return Err(self.bad(Fault::NoStart, 0));
        }
        if !starts(skip(frame, frame.len().wrapping_sub(self.end.len() + self.after_end)), self.end) {
            return Err(self.bad(Fault::End, frame.len()));
        }
        self.verify_checks::<P>(frame, false)?;
        if self.escape.is_none() { self.check_bytes(self.payload_of(frame)) } else { Ok(()) }
    }

    /// Checks that a plain payload holds only bytes that it may.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn check_bytes(&self, payload: &[u8]) -> Result<(), Miss> {
        if self.printable && !is_printable(skip(payload, self.extras().shared)) {
            Err(self.bad(Fault::NotText, 0))
        } else if !self.is_in_byte_range(payload) {
            Err(self.bad(Fault::ByteOutOfRange, 0))
        } else {
            Ok(())
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn is_in_byte_range(&self, payload: &[u8]) -> bool {
        self.extras().byte_range.is_none() || skip(payload, self.extras().shared).iter().all(|it| self.allows_byte(*it))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) const fn allows_byte(&self, byte: u8) -> bool {
        !matches!(self.extras().byte_range, Some((low, high)) if byte < low || byte > high)
    }
}

#[inline]
pub(super) const fn is_in_head(slot: &Slot) -> bool {
    matches!(slot.at, Position::Start(_))
}
