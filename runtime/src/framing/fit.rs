//! Whether a frame is a given message.

use super::Frame;
use super::bytes::unrolled;
use crate::tables::{MessageInfo, Table};

/// How well a frame fits a message.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Fit {
    /// It is another message.
    No,
    /// It fits in all but its length.
    WrongLength,
    /// It is this message.
    Yes,
}

impl MessageInfo<'_> {
    /// How well `frame` fits, if this is a request or an event.
    #[doc(hidden)]
    #[must_use]
    #[inline]
    pub fn fit(&self, frame: &Frame<'_>) -> Fit {
        self.fit_answering(0, frame)
    }

    /// How well `frame` fits as an answer to a request with the code `request`.
    #[inline]
    pub(crate) fn fit_answering(&self, request: u32, frame: &Frame<'_>) -> Fit {
        let code_fits = self.code_rule().zip(frame.code()).is_none_or(|(code, found)| code.answering(request) == found);
        let form_fits = self.forms.iter().any(|&form| form == frame.form().index);
        if code_fits && form_fits { self.fit_payload(frame.payload()) } else { Fit::No }
    }

    /// How well a frame with the right form and code fits.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn fit_payload(&self, payload: &[u8]) -> Fit {
        unrolled!(for test in self.tests => {
            if !test.allows(payload) {
                return Fit::No;
            }
        });
        if self.min_len <= payload.len() && payload.len() <= self.max_len { Fit::Yes } else { Fit::WrongLength }
    }
}

impl Table<'_> {
    /// Whether `frame` could answer some command.
    #[doc(hidden)]
    #[must_use]
    pub fn could_answer(&self, frame: &Frame<'_>) -> bool {
        self.commands.iter().any(|command| {
            let (_, request) = command.request.route(0);
            command.responses.iter().any(|response| response.message.fit_answering(request, frame) == Fit::Yes)
        })
    }
}
