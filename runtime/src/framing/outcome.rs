//! What a scan can find at the first of some bytes: a frame, or the reason why there is none.

use super::bytes::first;
use super::fault::Fault;
use super::view::Frame;
use crate::tables::{Escape, Form};

/// A frame that starts at the first byte.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Found<'t> {
    pub(super) form: &'t Form<'t>,
    pub(crate) wire_len: usize,
    /// How many unescaped bytes the scratch buffer holds.
    pub(super) scratch_len: usize,
}

/// Why there is no frame at the first byte.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Miss {
    Short(Need),
    Bad(Bad),
    /// This many bytes only mark the gap between frames.
    Fill(usize),
}

/// When scanning again is worth it: at this many bytes, or as soon as the given byte has come.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Need {
    pub(super) len: usize,
    pub(super) or_byte: Option<u8>,
}

/// Bytes that are no frame.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Bad {
    pub(super) fault: Fault,
    pub(super) form: u8,
    /// How many plain bytes looked like a frame.
    pub(super) len: usize,
    /// How many wire bytes cannot start a frame.
    pub(super) skip: usize,
}

impl Miss {
    #[inline]
    pub(super) const fn short(len: usize) -> Self {
        Self::Short(Need { len, or_byte: None })
    }
}

impl<'t> Found<'t> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn frame<'a>(self, bytes: &'a [u8], scratch: &'a [u8]) -> Frame<'a>
    where
        't: 'a,
    {
        let (form, wire) = (self.form, first(bytes, self.wire_len));
        let (body, room, scratch) = (form.body_of(wire), scratch, first(scratch, self.scratch_len));
        let is_restored = form.extras().trim.is_some() && !scratch.is_empty();
        match form.escape {
            None if !is_restored => Frame { form, wire, plain: body, payload: form.payload_of(body), room: bytes },
            None | Some(Escape { before: true, .. }) => Frame { form, wire, plain: body, payload: scratch, room },
            Some(_) => Frame { form, wire, plain: scratch, payload: form.payload_of(scratch), room },
        }
    }
}

impl Bad {
    pub(super) const NO_START: Self = Self { fault: Fault::NoStart, form: 0, len: 0, skip: 1 };

    /// The answer of `form`, if it settles the scan. Otherwise this keeps the form that came closest.
    #[inline]
    pub(super) fn weigh<'t>(
        &mut self,
        form: &Form<'_>,
        answer: Result<Found<'t>, Miss>,
        ending: bool,
    ) -> Option<Result<Found<'t>, Miss>> {
        let bad = match answer {
            Err(Miss::Short(_)) if ending => Self { fault: Fault::Unfinished, form: form.index, ..Self::NO_START },
            Err(Miss::Bad(bad)) => bad,
            decided => return Some(decided),
        };
        match (self.fault, bad.fault) {
            (Fault::NoStart, _) => *self = bad,
            // A form that has the size right came closer than one that has only the start in common.
            (Fault::Length | Fault::End, Fault::Checksum { .. }) => *self = Self { skip: self.skip, ..bad },
            _ => {}
        }
        None
    }
}

impl Form<'_> {
    /// Says that the first `len` plain bytes looked like a frame of this form, and are none.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) const fn bad(&self, fault: Fault, len: usize) -> Miss {
        Miss::Bad(Bad { fault, form: self.index, len, skip: 1 })
    }
}
