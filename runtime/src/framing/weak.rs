//! Deciding between a frame and noise where a checksum of 8 bits is not proof enough.

use super::bytes::{first, skip};
use super::outcome::{Bad, Found, Miss};
use super::{Fault, Forms, Frame};
use crate::tables::{Escape, Form};

/// Gives a framer its knowledge of the messages, and sees what it skips.
pub trait Watcher {
    /// Whether [`knows`](Self::knows) is worth asking. If not, the framer takes every frame.
    const HAS_KNOWLEDGE: bool = true;

    /// Whether the framer copies all bytes to its buffer before it scans them, and reports no noise. That is less code.
    const SCANS_ONLY_BUFFER: bool = false;

    /// Whether `frame` is a message of the protocol.
    fn knows(&mut self, _frame: &Frame<'_>) -> bool {
        true
    }

    /// Sees the next piece of a run of skipped bytes, which starts with `candidate`.
    fn skips(&mut self, _bytes: &[u8], _candidate: &Candidate<'_>) {}
}

impl Watcher for () {
    const HAS_KNOWLEDGE: bool = false;
}

/// Bytes that looked like a frame and are none.
#[derive(Debug, Clone, Copy)]
pub struct Candidate<'a> {
    /// What is wrong.
    pub fault: Fault,
    pub(crate) form: Option<&'a Form<'a>>,
    /// Its plain bytes, as far as they were read.
    pub(crate) plain: &'a [u8],
}

impl Bad {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn candidate<'a, 't: 'a>(
        self,
        forms: impl Forms<'t>,
        bytes: &'a [u8],
        scratch: &'a [u8],
    ) -> Candidate<'a> {
        let form = forms.only().or_else(|| forms.framing().forms.get(usize::from(self.form)));
        let unescaped = matches!(form, Some(Form { escape: Some(Escape { before: false, .. }), .. }));
        let plain = if unescaped { scratch } else { form.map_or(bytes, |form| form.body_of(bytes)) };
        Candidate { fault: self.fault, form, plain: first(plain, self.len) }
    }
}

/// The bytes before a scanner, and what is known of them.
pub(super) struct Lookahead<'a, F> {
    pub(super) forms: F,
    /// At most the longest frame, so that what is looked at never depends on the chunking.
    pub(super) bytes: &'a [u8],
    pub(super) ending: bool,
    pub(super) after_noise: bool,
}

impl<'t, F: Forms<'t>> Lookahead<'_, F> {
    /// Scans for a frame. One that is weakly checked and no known message must also not follow noise or hide one.
    #[inline]
    pub(super) fn find_frame<W: Watcher>(&self, scratch: &mut [u8], watcher: &mut W) -> Result<Found<'t>, Miss> {
        let found = self.forms.scan(self.bytes, self.ending, scratch)?;
        if found.is_unchecked(self.forms, self.bytes, scratch) {
            let is_checked = |hidden: &Frame<'_>| !hidden.form.is_unchecked(hidden.plain);
            return self.unless_hiding(found, scratch, is_checked);
        }
        if !W::HAS_KNOWLEDGE || !self.forms.pin(found.form).is_weakly_checked() {
            return Ok(found);
        }
        let in_doubt = self.after_noise || found.may_hide_a_frame(self.forms, self.bytes, scratch);
        if !in_doubt || watcher.knows(&found.frame(self.bytes, scratch)) {
            return Ok(found);
        }
        if self.after_noise {
            return Err(found.form.bad(Fault::NoMessage, 0));
        }
        self.unless_hiding(found, scratch, |hidden| watcher.knows(hidden))
    }

    #[cold]
    fn scan_again(&self, bytes: &[u8], ending: bool, scratch: &mut [u8]) -> Result<Found<'t>, Miss> {
        self.forms.scan(bytes, ending, scratch)
    }

    /// `found`, unless a frame that `is_better` starts within it.
    #[cold]
    fn unless_hiding(
        &self,
        found: Found<'t>,
        scratch: &mut [u8],
        mut is_better: impl FnMut(&Frame<'_>) -> bool,
    ) -> Result<Found<'t>, Miss> {
        let window = self.forms.window();
        let is_last_look = self.ending || self.bytes.len() >= window;
        for at in found.inner_starts(self.forms, self.bytes) {
            let inner = skip(self.bytes, at);
            match self.scan_again(inner, is_last_look, scratch) {
                Ok(hidden) if is_better(&hidden.frame(inner, scratch)) => {
                    return Err(found.form.bad(Fault::NoMessage, 0));
                }
                Err(Miss::Short(_)) => return Err(Miss::short(self.bytes.len() + 1)),
                _ => {}
            }
        }
        // Looking inside has used the scratch buffer.
        self.scan_again(self.bytes, self.ending, scratch)
    }
}

impl<'t> Found<'t> {
    /// Whether it is checked weakly or not at all, and holds a byte that could start another frame.
    #[inline]
    pub(crate) fn may_hide_a_frame(self, forms: impl Forms<'t>, bytes: &[u8], scratch: &[u8]) -> bool {
        (forms.pin(self.form).is_weakly_checked() || self.is_unchecked(forms, bytes, scratch))
            && self.inner_starts(forms, bytes).next().is_some()
    }

    /// Whether its checksum has a seed that its code does not give.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_unchecked(self, forms: impl Forms<'t>, bytes: &[u8], scratch: &[u8]) -> bool {
        let form = forms.pin(self.form);
        forms.has_seeds() && form.extras().seed.is_some() && form.is_unchecked(self.frame(bytes, scratch).plain)
    }

    #[inline]
    fn inner_starts(self, forms: impl Forms<'t>, bytes: &[u8]) -> impl Iterator<Item = usize> {
        let bytes = first(bytes, self.wire_len).iter().enumerate().skip(1);
        bytes.filter(move |(_, byte)| forms.may_start(**byte)).map(|(at, _)| at)
    }
}

impl Form<'_> {
    /// Whether noise passes its checksums and end as often as once in 256 tries.
    #[inline]
    #[must_use]
    pub fn is_weakly_checked(&self) -> bool {
        let check_bytes: usize = match self.checks {
            [] => 0,
            [only] => only.uncut().1.div_ceil(8).into(),
            several => several.len(),
        };
        check_bytes + self.end.len() <= 1 && !self.is_delimited()
    }
}
