//! Answers that only their request can find in a stream of bytes.

use super::selector::selector;
use super::sizing::sizing;
use crate::model::{Form, FrameRole, Message, PartKind, Spec};

/// Whether a frame of this form has no length, end or code.
fn is_bare(form: &Form) -> bool {
    form.is_sized_by_message() && form.members().all(|member| member.role != FrameRole::Code)
}

/// Whether only the waiting request tells how long `answer` is.
#[must_use]
pub fn is_sized_by_request(spec: &Spec, answer: &Message) -> bool {
    let mut forms = answer.forms.iter().map(|&form| &spec.forms[form]);
    forms.any(|form| is_bare(form) || (form.is_sized_by_message() && sizing(spec, answer).is_none()))
}

/// Whether nothing on the wire marks `answer`, so that its bytes are noise unless its request waits for it. Constants
/// in the payload mark an answer, unless it `is_streamed`: a few constant bits would match noise too often in a long stream.
#[must_use]
pub fn needs_request(spec: &Spec, answer: &Message, is_streamed: bool) -> bool {
    let is_unmarked = |form: &Form| {
        is_bare(form)
            && form.payload().prefix.is_empty()
            && form.parts.iter().all(|part| matches!(part.kind, PartKind::Payload(_) | PartKind::Word(_)))
            && form.members().all(|member| matches!(member.role, FrameRole::Header(_)))
    };
    answer.forms.iter().all(|&form| is_unmarked(&spec.forms[form]))
        && (is_streamed || selector(spec, answer).tests.is_empty())
}
