//! Where the preamble, the code and the payload lie in the bytes of a frame.

use super::bytes::{low_word, skip, starts};
use crate::tables::{Form, Preamble};

impl Preamble<'_> {
    /// How many of the first `bytes` are whole repeats.
    #[inline]
    pub(super) fn len_in(&self, bytes: &[u8]) -> usize {
        let mut len = 0;
        for _ in 0..self.max {
            if !starts(skip(bytes, len), self.bytes) {
                break;
            }
            len += self.bytes.len();
        }
        len
    }
}

impl Form<'_> {
    /// What follows the preamble in `bytes`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn body_of<'a>(&self, bytes: &'a [u8]) -> &'a [u8] {
        match &self.extras().preamble {
            Some(preamble) => skip(bytes, preamble.len_in(bytes)),
            None => bytes,
        }
    }

    /// The code in a plain `frame`, unless the form has none.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn code_in(&self, frame: &[u8]) -> Option<u32> {
        Some(low_word(self.code?.read(frame)?))
    }

    /// The payload in a plain `frame`, or nothing if that is too short to have one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn payload_of<'a>(&self, frame: &'a [u8]) -> &'a [u8] {
        frame.get(self.head..frame.len().wrapping_sub(self.tail)).unwrap_or(&[])
    }
}
