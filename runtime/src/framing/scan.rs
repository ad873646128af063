//! Whether a frame starts at the first of some bytes.
//!
//! Each answer but `Short` holds for every longer run of the same bytes, which makes chunking irrelevant.

use super::bytes::{agree, skip};
use super::compiled::{Compiled, OWN_CODE, for_each_place, nth};
use super::fault::Fault;
use super::outcome::{Found, Miss};
use super::pinned::{AnyForm, Nth, Pinned};
use super::view::Frame;
use crate::tables::{Form, Size};

impl<'t> Form<'t> {
    /// [`scan`](Self::scan) for a form that is no constant, in one copy.
    pub(super) fn scan_listed(&'t self, bytes: &[u8], ending: bool, scratch: &mut [u8]) -> Result<Found<'t>, Miss> {
        self.scan::<AnyForm>(bytes, ending, scratch)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn scan<P: Pinned>(&'t self, bytes: &[u8], ending: bool, scratch: &mut [u8]) -> Result<Found<'t>, Miss> {
        let extras = self.extras();
        let lead = if let Some(preamble) = &extras.preamble { preamble.scan(self, bytes)? } else { 0 };
        let found = match self.scan_body::<P>(skip(bytes, lead), ending, scratch) {
            Ok(found) => Found { wire_len: lead + found.wire_len, ..found },
            Err(miss) if extras.preamble.is_some() => return Err(miss.after_preamble(lead)),
            Err(miss) => return Err(miss),
        };
        match &extras.trim {
            Some(trim) => trim.restore(found, bytes, scratch).ok_or(self.bad(Fault::Length, 0)),
            None => Ok(found),
        }
    }

    /// Whether a frame of it can start with `byte`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn may_start(&self, byte: u8) -> bool {
        let opens = |bytes: &[u8]| !matches!(bytes, [first, ..] if *first != byte);
        match &self.extras().preamble {
            Some(preamble) => opens(preamble.bytes) || (preamble.min == 0 && opens(self.start)),
            None => opens(self.start),
        }
    }

    /// Scans what follows the preamble.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn scan_body<P: Pinned>(&'t self, bytes: &[u8], ending: bool, scratch: &mut [u8]) -> Result<Found<'t>, Miss> {
        if !agree(bytes, self.start) {
            return Err(self.bad(Fault::NoStart, 0));
        }
        if bytes.len() < self.start.len() {
            return Err(Miss::short(bytes.len() + 1));
        }
        if let Some(escape) = &self.escape {
            return self.scan_escaped::<P>(escape, bytes, ending, scratch);
        }
        let wire_len = match self.size() {
            Size::UntilEnd => self.scan_delimited::<P>(bytes, &mut |frame: &[u8]| self.verify_whole::<P>(frame))?,
            Size::ByMessage(_) => {
                self.measure::<P, _>(bytes, ending, &mut |len| P::form(self).verify_first::<P>(bytes, len))?
            }
            _ => self.verify_first::<P>(bytes, self.stated_len::<P>(bytes)?)?,
        };
        Ok(Found { form: self, wire_len, scratch_len: 0 })
    }
}

impl<'a> Frame<'a> {
    /// The same frame as one of `form`. Only CAN frames, which no marks delimit, can be of several forms.
    #[doc(hidden)]
    #[must_use]
    pub fn as_form(&self, form: &'a Form<'a>) -> Option<Self> {
        if form.index == self.form.index {
            return Some(*self);
        }
        self.as_packet::<AnyForm>(form)
    }

    /// [`as_form`](Self::as_form) for the form at this place of protocol `P`, with code for its forms alone.
    pub(crate) fn as_compiled<P: Compiled>(&self, index: u8) -> Option<Self> {
        if index == self.form.index {
            return Some(*self);
        }
        for_each_place!(INDEX => {
            if let Some(form) = const { nth(P::FORMS, INDEX) }
                && usize::from(index) == INDEX
            {
                return self.as_packet::<Nth<P, INDEX>>(form);
            }
        });
        if const { P::FORMS.forms.len() > OWN_CODE } {
            self.as_form(P::FORMS.forms.get(usize::from(index))?)
        } else {
            None
        }
    }

    /// A packet has no start, preamble or escaping.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn as_packet<P: Pinned>(&self, form: &'a Form<'a>) -> Option<Self> {
        let wire = matches!(form.size(), Size::Packet).then_some(self.wire)?;
        form.verify_first::<P>(wire, form.stated_len::<P>(wire).ok()?).ok()?;
        Some(Self { form, wire, plain: wire, payload: form.payload_of(wire), room: wire })
    }
}
