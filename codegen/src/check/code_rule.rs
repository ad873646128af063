//! The code of an answer: a number, or a rule on the request's code.

use crate::diagnostic::{Checked, fail};
use crate::model::Code;
use crate::raw::{self, At, ScalarOr};

pub(super) fn read_code(given: &At<raw::Code>) -> Checked<Code> {
    let rule = match &given.value {
        ScalarOr::Scalar(code) => return Ok(Code::Fixed(code.0)),
        ScalarOr::Other(rule) => rule.valid()?,
    };
    match (&rule.add, &rule.or) {
        (Some(step), None) => Ok(Code::Add(step.cast_unsigned())),
        (None, Some(set)) => Ok(Code::Or(set.value)),
        _ => fail(given.span, "a rule for a code has either `add` or `or`", "write `{ add: 1 }` or `{ or: 0x80 }`"),
    }
}
