//! The usual cases of a stream, which need only a few of the scanner's steps.

use super::bytes::{copy, first, skip, skip_mut};
use super::outcome::{Found, Miss, Need};
use super::scanner::{Scanner, narrow, split};
use super::{Forms, Frame};

/// What [`Scanner::glance`] makes of the next bytes.
pub(crate) enum Glance<'a> {
    /// A frame beyond doubt. The scanner has moved on behind it.
    Frame(Frame<'a>),
    /// The input ends within a frame, and is for [`Scanner::keep`].
    Short(Need),
    /// Only [`Scanner::next`] can tell.
    Unsure,
}

impl<'a> Glance<'a> {
    /// What the first `len` bytes of `buffer` start with. An unfinished frame can be kept if it is shorter than `most`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn at<'t: 'a>(forms: impl Forms<'t>, (buffer, len): (&'a [u8], usize), most: usize, scratch: &'a mut [u8]) -> Self {
        let bytes = first(buffer, len);
        match forms.scan(bytes, false, scratch) {
            Ok(found) if found.wire_len > 0 && !found.may_hide_a_frame(forms, bytes, scratch) => {
                Self::Frame(Found { form: forms.pin(found.form), ..found }.frame(buffer, scratch))
            }
            Err(Miss::Short(need)) if bytes.len() < most && !forms.is_can() => Self::Short(need),
            _ => Self::Unsure,
        }
    }
}

impl<B: AsMut<[u8]>> Scanner<B> {
    /// Takes `input` if that needs no scanning: if it is one byte that leaves a frame unfinished, or is nothing.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn absorb<'t>(&mut self, forms: impl Forms<'t>, input: &[u8]) -> bool {
        match *input {
            [byte] if self.end.wrapping_add(1) < self.due && !wakes(forms, self.wake, input) => {
                let (kept, _) = split(self.buffer.as_mut(), forms.window());
                let Some(room) = kept.get_mut(self.end as usize) else { return false };
                (*room, self.end) = (byte, self.end + 1);
                true
            }
            [] => self.start == self.end || self.end < self.due,
            _ => false,
        }
    }

    /// The usual case of [`next`](Self::next), for a stream that goes on: no noise, and a frame that hides no other.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn glance<'s, 'i: 's, 't: 's>(&'s mut self, forms: impl Forms<'t>, input: &mut &'i [u8]) -> Glance<'s> {
        let (kept, scratch) = split(self.buffer.as_mut(), forms.window());
        let (held, most, unread) = (self.end as usize, kept.len(), *input);
        if self.end == 0 && self.run == 0 {
            let glance = Glance::at(forms, (unread, unread.len()), most, scratch);
            if let Glance::Frame(frame) = &glance {
                *input = skip(unread, frame.wire.len());
            }
            return glance;
        } else if self.start != 0 || self.run != 0 {
            return Glance::Unsure;
        } else if unread.len() < held && held + unread.len() < self.due as usize && !wakes(forms, self.wake, unread) {
            // A long frame that comes in small pieces must not be scanned again for each.
            return Glance::Short(Need { len: self.due as usize, or_byte: self.wake });
        }
        // All that fits is copied, so that one scan is enough. What lies behind the frame stays in the input.
        let len = held + copy(skip_mut(kept, held), unread);
        let glance = Glance::at(forms, (kept, len), most, scratch);
        if let Glance::Frame(frame) = &glance {
            let Some(rest) = unread.get(frame.wire.len().wrapping_sub(held)..) else { return Glance::Unsure };
            // With `due` set, `absorb` takes the first bytes of the next frame without a scan.
            (*input, self.end, self.due) = (rest, 0, narrow(forms.shortest_head()));
        }
        glance
    }
}

/// Whether `bytes` hold the one that may end an unfinished frame.
#[inline]
fn wakes<'t>(forms: impl Forms<'t>, wake: Option<u8>, bytes: &[u8]) -> bool {
    forms.has_delimited() && wake.is_some_and(|wake| bytes.iter().copied().any(|byte| byte == wake))
}
