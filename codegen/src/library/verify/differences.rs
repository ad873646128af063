//! Finds what an answer has that the spec does not allow. Decoding itself is tolerant, and passes over most of this.

use std::fmt;

use super::walk::{Visit, visit};
use crate::describe::counted;
use crate::interpret::{check_fields, check_value};
use crate::library::message::Message;
use crate::library::record::Record;
use crate::model::{Field, Meaning, Spec, Value};

/// One way in which an answer differs from the spec.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Difference {
    /// What kind it is.
    pub kind: DifferenceKind,
    /// The path of the field, if it concerns one.
    pub field: Option<String>,
    /// What was found, and what the spec says.
    pub text: String,
}

/// The kinds of [`Difference`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DifferenceKind {
    /// The payload is too short or too long.
    Size,
    /// A value lies outside its range.
    Range,
    /// An enum has a number that the spec does not list.
    Unlisted,
    /// Reserved bits are not as the spec writes them.
    Reserved,
    /// The payload cannot be decoded for another reason, such as a wrong constant.
    Malformed,
    /// Bytes came that are no valid frame.
    Frame,
}

impl DifferenceKind {
    /// Its name in lower case.
    #[must_use]
    pub const fn name(self) -> &'static str {
        match self {
            Self::Size => "size",
            Self::Range => "range",
            Self::Unlisted => "unlisted",
            Self::Reserved => "reserved",
            Self::Malformed => "malformed",
            Self::Frame => "frame",
        }
    }
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.kind.name(), self.text)
    }
}

impl Difference {
    pub(super) fn in_field(kind: DifferenceKind, path: &str, problem: &str) -> Self {
        Self { kind, field: Some(path.into()), text: format!("`{path}` {problem}") }
    }
}

/// The values and sizes of one answer to `command` that the spec does not allow.
pub(super) fn of_values(answer: &Record, command: &Message) -> Vec<Difference> {
    let Some(message) = answer.message() else { return vec![undecodable(answer, command)] };
    let (spec, mut found) = (answer.spec().model(), Vec::new());
    visit(spec, message.payload(), answer.fields(), &mut |Visit { path, field, value }| {
        found.extend(value.and_then(|value| out_of_limits(spec, field, value, path)));
    });
    if found.is_empty()
        && let Err(error) = check_fields(message.payload(), answer.fields())
    {
        // Some limits depend on other fields.
        found.push(Difference { kind: DifferenceKind::Range, text: error.to_string(), field: Some(error.path) });
    }
    found
}

fn undecodable(answer: &Record, command: &Message) -> Difference {
    let why = answer.error().unwrap_or("the answer is no message of the spec");
    if !answer.has_wrong_size() {
        return Difference { kind: DifferenceKind::Malformed, field: None, text: why.into() };
    }
    let size = command.reply().ok().and_then(|reply| reply.payload().plan().extent.fixed());
    let expected = size.map_or(String::new(), |size| format!(" (its reply has {})", counted(size, "byte")));
    Difference { kind: DifferenceKind::Size, field: None, text: format!("{why}{expected}") }
}

fn out_of_limits(spec: &Spec, field: &Field, value: &Value, path: &str) -> Option<Difference> {
    if let (Meaning::Enum(_), Value::Integer(number)) = (&field.scalar()?.meaning, value) {
        let problem = format!("is {number}, which the spec does not list");
        return Some(Difference::in_field(DifferenceKind::Unlisted, path, &problem));
    }
    let text = check_value(spec, field, path, value).err()?;
    Some(Difference { kind: DifferenceKind::Range, field: Some(path.into()), text })
}
