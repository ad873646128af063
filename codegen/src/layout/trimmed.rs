//! The size that a trimmed payload is restored to.

use super::sent::sent;
use crate::model::{Code, Message, Spec};

/// The size that the payload of `message` has after reading, if it travels in a form with `trim`.
///
/// Only the code is known at that point, so it is the greatest size among the messages that may have that code.
#[must_use]
pub fn restored_size(spec: &Spec, message: &Message) -> Option<usize> {
    let trimming: Vec<_> = message.forms.iter().filter(|&&form| spec.forms[form].payload().trim.is_some()).collect();
    if trimming.is_empty() {
        return None;
    }
    let may_share_code = |other: &Message| match (message.code, other.code) {
        (Some(Code::Fixed(ours)), Some(Code::Fixed(theirs))) => ours == theirs,
        _ => true,
    };
    let all = sent(spec).into_iter().map(|other| other.message);
    let alike = all.filter(|it| may_share_code(it) && it.forms.iter().any(|form| trimming.contains(&form)));
    alike.chain([message]).map(|it| spec.group(it.payload).extent().max).max()
}
