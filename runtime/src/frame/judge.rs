//! Deciding between a frame and noise where a checksum of 8 bits is not proof enough.

use super::bytes::{first, skip};
use super::scan::{Bad, Found, Miss};
use super::{Fault, Frame};
use crate::table::{Escape, Form, Framing, Side};

/// Gives a framer its knowledge of the messages, and sees what it skips.
pub trait Watcher {
    /// Whether `frame` is a message of the protocol.
    fn knows(&mut self, _frame: &Frame<'_>) -> bool {
        true
    }

    /// Sees the next piece of a run of skipped bytes, which starts with `candidate`.
    fn skips(&mut self, _bytes: &[u8], _candidate: &Candidate<'_>) {}
}

/// Knows nothing of the messages, and so takes every frame.
impl Watcher for () {}

/// Bytes that looked like a frame and are none.
#[derive(Debug, Clone, Copy)]
pub struct Candidate<'a> {
    /// What is wrong.
    pub fault: Fault,
    pub(crate) form: Option<&'static Form>,
    /// Its plain bytes, as far as they were read.
    pub(crate) plain: &'a [u8],
}

impl Bad {
    pub(super) fn candidate<'a>(self, framing: &Framing, bytes: &'a [u8], scratch: &'a [u8]) -> Candidate<'a> {
        let form: Option<&'static Form> = framing.forms.get(usize::from(self.form));
        let unescaped: bool = matches!(form, Some(Form { escape: Some(Escape { before: false, .. }), .. }));
        Candidate { fault: self.fault, form, plain: first(if unescaped { scratch } else { bytes }, self.len) }
    }
}

/// The bytes before a scanner, and what is known of them.
pub(super) struct Scene<'a> {
    pub(super) framing: &'a Framing,
    pub(super) side: Side,
    /// At most the longest frame, so that what is looked at never depends on the chunking.
    pub(super) bytes: &'a [u8],
    pub(super) ending: bool,
    pub(super) after_noise: bool,
}

impl Scene<'_> {
    /// Scans for a frame. One that is weakly checked and no known message must also not follow noise or hide one.
    #[inline]
    pub(super) fn judge(&self, scratch: &mut [u8], watcher: &mut impl Watcher) -> Result<Found, Miss> {
        let found: Found = self.framing.scan(self.side, self.bytes, self.ending, scratch)?;
        if !found.form.is_weakly_checked() {
            return Ok(found);
        }
        let in_doubt: bool = self.after_noise || self.inner_starts(found).next().is_some();
        if !in_doubt || watcher.knows(&found.frame(self.bytes, scratch)) {
            return Ok(found);
        }
        if self.after_noise || self.hides_a_message(found, scratch, watcher)? {
            return Err(found.form.bad(Fault::NoMessage, 0));
        }
        // Looking inside has used the scratch buffer.
        found.form.scan(self.bytes, self.ending, scratch)
    }

    #[inline]
    fn inner_starts(&self, found: Found) -> impl Iterator<Item = usize> {
        let bytes = first(self.bytes, found.wire_len).iter().enumerate().skip(1);
        bytes.filter(|(_, byte)| self.framing.may_start(self.side, **byte)).map(|(at, _)| at)
    }

    #[cold]
    fn hides_a_message(&self, found: Found, scratch: &mut [u8], watcher: &mut impl Watcher) -> Result<bool, Miss> {
        let window: usize = self.framing.max_frame_len(self.side);
        let is_last_look: bool = self.ending || self.bytes.len() >= window;
        for at in self.inner_starts(found) {
            let inner: &[u8] = skip(self.bytes, at);
            match self.framing.scan(self.side, inner, is_last_look, scratch) {
                Ok(hidden) if watcher.knows(&hidden.frame(inner, scratch)) => return Ok(true),
                Err(Miss::Short(_)) => return Err(Miss::short(self.bytes.len() + 1)),
                _ => {}
            }
        }
        Ok(false)
    }
}

impl Form {
    /// Whether noise passes its checksums and end as often as once in 256 tries.
    #[inline]
    fn is_weakly_checked(&self) -> bool {
        let check_bytes: usize = self.checks.iter().map(|check| usize::from(check.slot.bytes)).sum();
        check_bytes + self.end.len() <= 1 && !self.is_delimited()
    }
}
