//! Frames that reach to their first end.

use super::Fault;
use super::bytes::{agree, first, skip, starts};
use super::outcome::{Bad, Miss, Need};
use super::pinned::Pinned;
use super::replace::{count_ordinary, is_ordinary};
use crate::tables::Form;

impl Form<'_> {
    /// Finds the frame's end and lets `check` look at its wire bytes. Gives their number.
    pub(super) fn scan_delimited<P: Pinned>(
        &self,
        bytes: &[u8],
        check: &mut dyn FnMut(&[u8]) -> Result<(), Miss>,
    ) -> Result<usize, Miss> {
        let form = P::form(self);
        form.refuse_fill::<P>(bytes)?;
        if form.escape.is_none() {
            form.check_head::<P>(bytes)?;
        }
        let len = form.find_end::<P>(bytes)?;
        match check(first(bytes, len)) {
            Err(Miss::Bad(bad)) if form.is_unguarded() && bad.fault != Fault::NoStart => {
                Err(Miss::Bad(Bad { skip: len, ..bad }))
            }
            result => result.map(|()| len),
        }
    }

    /// Whether it has neither start nor checksum. Any tail of a bad frame would then pass for a good one.
    #[inline]
    pub(super) const fn is_unguarded(&self) -> bool {
        self.start.is_empty() && self.checks.is_empty()
    }

    /// Passes over an end with nothing before it, which senders use to clear the line.
    pub(super) fn refuse_fill<P: Pinned>(&self, bytes: &[u8]) -> Result<(), Miss> {
        let form = P::form(self);
        let is_gap = !form.end.is_empty()
            && (form.start.is_empty() || (form.start.len() == form.end.len() && agree(form.start, form.end)))
            && form.escape.map_or(form.printable, |escape| escape.lead == form.start.len());
        if is_gap && starts(skip(bytes, form.start.len()), form.end) { Err(Miss::Fill(form.end.len())) } else { Ok(()) }
    }

    /// The wire length of the frame that `bytes` start with.
    pub(super) fn find_end<P: Pinned>(&self, bytes: &[u8]) -> Result<usize, Miss> {
        let form = P::form(self);
        let table = if let Some(escape) = &form.escape { escape.replacements() } else { &[] };
        let bytes = first(bytes, form.max_body());
        let closing = form.end.len() + form.after_end;
        // Unescaped parts of fixed size may hold the end's bytes.
        let mut at = form
            .escape
            .map_or(form.overhead() + form.extras().shared - closing, |escape| escape.lead)
            .max(form.start.len());
        let is_limited = form.escape.is_none() && (form.printable || form.extras().byte_range.is_some());
        loop {
            if !is_limited && let [end, ..] = form.end {
                at += count_ordinary(table, Some(*end), skip(bytes, at));
            }
            let rest @ [byte, ..] = skip(bytes, at) else { break };
            if !is_limited && matches!(form.end, [first, ..] if first != byte) && is_ordinary(table, *byte) {
                at += 1;
            } else if let Some((_, sent)) = table.iter().find(|(_, sent)| starts(rest, sent)) {
                at += sent.len().max(1);
            } else if starts(rest, form.end) {
                return if at + closing > form.max_body() {
                    Err(form.bad(Fault::End, 0))
                } else if at + closing > bytes.len() {
                    Err(Miss::short(at + closing))
                } else {
                    Ok(at + closing)
                };
            } else if agree(rest, form.end) || table.iter().any(|(_, sent)| agree(rest, sent)) {
                break;
            } else if form.printable && form.tail == closing && form.escape.is_none() && !matches!(byte, b' '..=b'~') {
                return Err(form.bad(Fault::NotText, 0));
            } else if form.tail == closing && form.escape.is_none() && !form.allows_byte(*byte) {
                return Err(form.bad(Fault::ByteOutOfRange, 0));
            } else {
                at += 1;
            }
        }
        Err(if bytes.len() >= form.max_body() {
            form.bad(Fault::End, 0)
        } else if form.printable || form.extras().byte_range.is_some() {
            Miss::short(bytes.len() + 1)
        } else {
            Miss::Short(Need { len: form.max_body(), or_byte: form.end.last().copied() })
        })
    }
}
