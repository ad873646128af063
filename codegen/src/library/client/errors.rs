//! Words the errors of calls and links.

use std::convert::Infallible;
use std::time::Duration;

use cmdwire_runtime::client::{self, Diagnosis};
use cmdwire_runtime::frame::Fault;
use cmdwire_runtime::transport::LinkError;

use super::answer::CallError;
use crate::describe::counted;
use crate::error::{Error, ErrorKind};
use crate::library::message::Message;
use crate::library::record::Record;
use crate::model::Side;
use crate::spec::Spec;

/// The error for an answer that is a failure, or is malformed.
pub(super) fn refusal(answer: &Record, diagnosis: Diagnosis) -> CallError {
    match answer.error() {
        Some(why) => {
            Error::new(ErrorKind::Malformed, format!("the reply is malformed: {why}{}", explanation(diagnosis))).into()
        }
        None => CallError::Failure(Box::new(answer.clone())),
    }
}

pub(super) fn timed_out(command: &Message, timeout: Duration, has_stage: bool, diagnosis: Diagnosis) -> Error {
    let what = if has_stage { "a stage but no final reply" } else { "no answer" };
    let (cause, limit) = (explanation(diagnosis), payload_limit(command.spec(), diagnosis));
    let (name, millis) = (command.name(), timeout.as_millis());
    Error::new(ErrorKind::TimedOut, format!("timed out: `{name}` got {what} within {millis} ms{cause}{limit}"))
}

pub(super) fn read_from_everyone(command: &Message) -> Error {
    let advice = "give the address of one device";
    Error::new(
        ErrorKind::Usage,
        format!("`{}` only reads, and no device answers a broadcast; {advice}", command.name()),
    )
}

pub(super) fn from_runtime(error: &client::Error<Infallible>) -> Error {
    Error::new(kind_of(error), error)
}

impl From<LinkError> for Error {
    fn from(error: LinkError) -> Self {
        let message = error.to_string();
        Self::new(kind_of(&error.into()), message)
    }
}

const fn kind_of(error: &client::Error<Infallible>) -> ErrorKind {
    match error {
        client::Error::TimedOut => ErrorKind::TimedOut,
        client::Error::Closed => ErrorKind::Closed,
        client::Error::Interrupted => ErrorKind::Interrupted,
        client::Error::Encode(_) => ErrorKind::Value,
        _ => ErrorKind::Io,
    }
}

/// Names the spec's limit, if a frame was refused for its length.
fn payload_limit(spec: &Spec, diagnosis: Diagnosis) -> String {
    let forms = spec.model().forms.iter().filter(|form| form.is_from(Side::Device));
    let most = forms.map(|form| form.payload().max).max().filter(|_| diagnosis.fault == Some(Fault::Length));
    most.map_or(String::new(), |most| {
        format!(
            "; the spec allows a payload of at most {}, which the `length` of the frame's `payload` sets",
            counted(most, "byte")
        )
    })
}

/// The end of an error's message, if the call saw something that may explain it.
fn explanation(diagnosis: Diagnosis) -> String {
    if diagnosis.is_empty() { String::new() } else { format!("; {diagnosis}") }
}
