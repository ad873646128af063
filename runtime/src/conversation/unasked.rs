//! Recognising a frame by itself, with no request to go by.

use super::Reading;
use super::answer::{Match, answer};
use crate::framing::{Fit, Frame};
use crate::tables::{Code, CommandInfo, Framing, MessageInfo, ResponseKind, Table};

/// Where a frame stands among some messages.
pub(super) enum Lookup<'a, 't> {
    Found(usize, Frame<'a>),
    WrongLength(&'t str),
    Missing,
}

/// The first of `messages` that `frame` is.
pub(super) fn look_up<'a, 't>(
    framing: &Framing<'a>,
    messages: impl Iterator<Item = &'t MessageInfo<'t>>,
    frame: &Frame<'a>,
) -> Lookup<'a, 't> {
    let mut closest = Lookup::Missing;
    let (code, has_one_form) = (frame.code(), !framing.is_can());
    for (index, message) in messages.enumerate() {
        let is_other = has_one_form && code.is_some() && message.code().is_some_and(|own| Some(own) != code);
        if is_other || matches!(message.code_rule(), Some(Code::Add(_) | Code::Or(_))) {
            continue;
        }
        let mut try_frame = |frame: &Frame<'a>| match (message.fit(frame), &closest) {
            (Fit::Yes, _) => true,
            (Fit::WrongLength, Lookup::Missing) => {
                closest = Lookup::WrongLength(message.name);
                false
            }
            _ => false,
        };
        // A frame of a stream has only one form, so it need not be copied into each of the message's.
        if has_one_form {
            if try_frame(frame) {
                return Lookup::Found(index, *frame);
            }
            continue;
        }
        let forms = message.forms.iter().filter_map(|&form| framing.forms.get(usize::from(form)));
        if let Some(frame) = forms.filter_map(|form| frame.as_form(form)).find(try_frame) {
            return Lookup::Found(index, frame);
        }
    }
    closest
}

/// Reads an answer whose request was not seen, if only one command can have got it or it is a failure.
pub(super) fn read_orphan<'a, 't: 'a>(table: &Table<'t>, frame: &Frame<'a>) -> (Reading<&'t str>, Frame<'a>) {
    let mut best: Option<(usize, Match<'a>)> = None;
    let (mut is_shared, mut is_ambiguous) = (false, false);
    let mut wrong_length: Option<&CommandInfo<'t>> = None;
    for (index, command) in table.commands.iter().enumerate() {
        let Some(found) = answer(command, table.framing, frame, &|found| !found.rules.needs_request) else { continue };
        if found.fit == Fit::WrongLength {
            wrong_length = wrong_length.or(Some(command));
        } else if best.is_none_or(|(_, best)| found.evidence() > best.evidence()) {
            (best, is_shared, is_ambiguous) = (Some((index, found)), false, false);
        } else if let Some((_, best)) = best.filter(|(_, best)| found.evidence() == best.evidence()) {
            is_shared = true;
            is_ambiguous |=
                found.response.kind != best.response.kind || !matches!(best.response.kind, ResponseKind::Failure(_));
        }
    }
    match best {
        Some(_) if is_ambiguous => (Reading::Unknown, *frame),
        Some((command, Match { response, frame, .. })) => {
            // A code that follows from the request's cannot be written again without a command.
            let needs_command = matches!(response.message.code_rule(), Some(Code::Add(_) | Code::Or(_)));
            let command = (!is_shared || needs_command).then_some(command);
            (Reading::Response { kind: response.kind, command, ticket: None }, frame)
        }
        None => match (look_up(table.framing, table.failures.iter().copied(), frame), wrong_length) {
            (Lookup::Found(failure, frame), _) => {
                (Reading::Response { kind: ResponseKind::Failure(failure), command: None, ticket: None }, frame)
            }
            // Without a code, or on a bus that others share, a length that fits no answer proves nothing.
            _ if frame.code().is_none() || table.framing.is_can() => (Reading::Unknown, *frame),
            (Lookup::WrongLength(message), _) => (Reading::WrongLength { message, ticket: None }, *frame),
            (Lookup::Missing, Some(command)) => {
                (Reading::WrongLength { message: command.name(), ticket: None }, *frame)
            }
            (Lookup::Missing, None) => (Reading::Unknown, *frame),
        },
    }
}
