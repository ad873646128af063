//! Examples name messages that exist, with values that fit. The interpreter runs them afterwards.

use std::collections::HashSet;

use cmdwire_runtime::CanFrame;

use super::listing::{Examples, Messages, entries};
use crate::check::checker::Checker;
use crate::check::fields::{value_error, weight};
use crate::diagnostic::{Checked, Stop, error, fail};
use crate::interpret::read_fields;
use crate::model::{Erratum, Example, ExampleFrame, Fields, MessageId, Side, Spec, TypeId};
use crate::raw::{self, At, Entries, Given, Keys, Map};
use crate::syntax::{Node, Span, excerpt, format_hex, parse_hex};

/// Puts the examples into the model, except those of messages that are `confused` with others.
pub(super) fn check(checker: &mut Checker<'_>, messages: &Messages<'_>, confused: &[MessageId]) {
    let confused: HashSet<MessageId> = confused.iter().copied().collect();
    let is_confused = |frame: &ExampleFrame| match frame.message {
        MessageId::Failure { failure, .. } => confused.contains(&MessageId::Failure { failure, command: None }),
        id => confused.contains(&id),
    } || frame.message.command().is_some_and(|command| confused.contains(&MessageId::Request(command)));
    let all = |checker: &mut Checker<'_>, owner: MessageId, given: Examples<'_>| -> Vec<Example> {
        let one = |example: &At<Map<raw::Example>>| {
            let outcome = check_one(checker, messages, owner, example);
            checker.report.take(outcome)
        };
        given.iter().filter_map(one).filter(|example| !example.frames.iter().any(is_confused)).collect()
    };
    for (index, written) in messages.commands.written.iter().enumerate() {
        checker.spec.commands[index].examples = all(checker, MessageId::Request(index), written.examples);
    }
    for (index, written) in messages.events.written.iter().enumerate() {
        checker.spec.events[index].examples = all(checker, MessageId::Event(index), written.examples);
    }
    // A failure's own example may answer any command, also one that an error has kept out of the model.
    let has_all_commands = messages.commands.written.len() == messages.commands.entries.len();
    for (failure, written) in messages.failures.written.iter().enumerate() {
        let examples = all(checker, MessageId::Failure { failure, command: None }, written.examples);
        checker.spec.failures[failure].examples = if has_all_commands { examples } else { Vec::new() };
    }
}

fn check_one(
    checker: &mut Checker<'_>,
    messages: &Messages<'_>,
    owner: MessageId,
    given: &At<Map<raw::Example>>,
) -> Checked<Example> {
    let keys = given.valid()?;
    let sender = match owner {
        MessageId::Event(event) => checker.spec.event_as_command(event).map(MessageId::Request),
        _ => Some(owner).filter(|owner| matches!(owner, MessageId::Request(_))),
    };
    check_keys(keys, owner, sender.is_some(), given.span)?;
    let mut frames = Vec::new();
    if let Some((sent, sender)) = keys.sent.as_ref().zip(sender) {
        let written = keys.request.as_deref().or(keys.fields.as_deref());
        frames.push(frame(checker, sender, &pairs(written), written, sent));
    }
    if let Some(received) = &keys.received {
        let written = keys.reply.as_deref().or(keys.fields.as_deref());
        let mut values = pairs(written);
        let id = match owner {
            MessageId::Request(command) => answer(checker, messages, command, &mut values, received.key),
            _ => Ok(owner),
        };
        frames.push(id.and_then(|id| frame(checker, id, &values, written, received)));
    }
    let frames: Vec<Option<ExampleFrame>> = frames.into_iter().map(|frame| checker.report.take(frame)).collect();
    let frames = frames.into_iter().collect::<Option<_>>().ok_or(Stop::Reported)?;
    let defaults = checker.spec.header.iter().map(|field| field.default).collect();
    let of_request = header(checker, defaults, keys.header.as_deref())?;
    let mut example = Example {
        notes: keys.prose.to_model(),
        origin: keys.origin.given().ok_or(Stop::Reported)?,
        reply_header: header(checker, of_request.clone(), keys.reply_header.as_deref())?,
        header: of_request,
        decode_only: keys.decode_only.given() == Some(true),
        frames,
    };
    let shown = || example.frames.iter().map(|frame| frame.message);
    check_header_is_carried(&checker.spec, shown().chain([owner]), keys.header.as_deref())?;
    let answers = shown().filter(|id| id.side() == Side::Device);
    check_header_is_carried(&checker.spec, answers, keys.reply_header.as_deref())?;
    let mut values = checker.spec.header.iter().zip(&example.header);
    if let (MessageId::Request(_), Some(received)) = (owner, &keys.received)
        && let Some((field, _)) = values.find(|(field, value)| field.broadcast.contains((**value).into()))
    {
        let hint = format!("leave the answer out, or give `{}` another value", field.name);
        return fail(received.key, "this request is a broadcast, which gets no answer", hint);
    }
    for erratum in keys.errata.iter().flat_map(|errata| errata.iter()) {
        add_erratum(&checker.spec, &mut example, erratum)?;
    }
    Ok(example)
}

fn check_keys(keys: &raw::Example, owner: MessageId, host_sends: bool, span: Span) -> Checked<()> {
    if let MessageId::Request(_) = owner {
        let allowed = ["origin", "header", "request", "sent", "reply_header", "reply", "received", "decode_only"];
        keys.only(&allowed, "a command's example")?;
    } else if host_sends {
        keys.only(&["origin", "header", "fields", "sent", "received", "decode_only"], "an example of an event")?;
    } else {
        keys.only(&["origin", "header", "fields", "received", "decode_only"], "an example of an event or a failure")?;
    }
    let any_frame = if keys.received.is_some() { &keys.received } else { &keys.sent };
    let lone = [
        (&keys.request, &keys.sent, "sent"),
        (&keys.reply, &keys.received, "received"),
        (&keys.fields, any_frame, "received"),
    ];
    if let Some((Some(values), _, key)) =
        lone.into_iter().find(|(values, frame, _)| values.is_some() && frame.is_none())
    {
        return fail(
            values.key,
            "these values have no frame to be checked against",
            format!("add the whole frame as `{key}`"),
        );
    } else if keys.sent.is_none() && keys.received.is_none() {
        return fail(
            span,
            "the example has no frame",
            if host_sends { "add `sent` or `received`" } else { "add `received`" },
        );
    }
    Ok(())
}

/// Values as the interpreter reads them.
pub(super) fn pairs(given: Option<&At<Entries<Node>>>) -> Vec<(Node, Node)> {
    let pair = |entry: &raw::Entry<Node>| {
        Some((Node { span: entry.span, ..entry.name.as_str().into() }, entry.value.clone()?))
    };
    given.into_iter().flat_map(|entries| entries.iter()).filter_map(pair).collect()
}

/// Takes the name under `key` out of the values.
pub(super) fn marker(values: &mut Vec<(Node, Node)>, key: &str) -> Checked<Option<(String, Span)>> {
    let Some(index) = values.iter().position(|(name, _)| name.text() == Some(key)) else { return Ok(None) };
    let (_, node) = values.remove(index);
    let hint = format!("write `{key}: NAME`, with the values beside it");
    node.text().map(|name| Some((name.to_owned(), node.span))).ok_or_else(|| error(node.span, "expected a name", hint))
}

pub(super) fn read(checker: &mut Checker<'_>, payload: TypeId, values: &[(Node, Node)], span: Span) -> Checked<Fields> {
    checker.spend(checker.facts[payload.0].size.work(), span)?;
    let fields = read_fields(&checker.spec, checker.spec.group(payload), values, span).map_err(value_error)?;
    checker.spend(fields.iter().map(|(_, value)| weight(value)).sum(), span)?;
    Ok(fields)
}

fn answer(
    checker: &Checker<'_>,
    messages: &Messages<'_>,
    index: usize,
    values: &mut Vec<(Node, Node)>,
    span: Span,
) -> Checked<MessageId> {
    let command = &checker.spec.commands[index];
    let own = &command.request.name;
    match (marker(values, "stage")?, marker(values, "failure")?) {
        (Some(_), Some((_, span))) => fail(span, "an answer is a stage or a failure, not both", "write two examples"),
        (Some((name, span)), None) => {
            let names = || command.stages.iter().map(|stage| stage.name.as_str());
            let unknown = || {
                error(
                    span,
                    format!("`{own}` has no stage `{}`", excerpt(&name)),
                    checker.report.suggest(&name, names()),
                )
            };
            Ok(MessageId::Stage(index, names().position(|stage| stage == name).ok_or_else(unknown)?))
        }
        (None, Some((name, span))) => match messages.failures.find(checker, "failure", &name, span)? {
            failure if command.failures.contains(&failure) => Ok(MessageId::Failure { failure, command: Some(index) }),
            _ => {
                fail(span, format!("`{own}` cannot get the failure `{name}`"), "list it under the failure's `commands`")
            }
        },
        (None, None) if command.reply.is_some() => Ok(MessageId::Reply(index)),
        (None, None) => {
            fail(span, format!("`{own}` has no reply"), "give the command a `reply`, or name a `failure` here")
        }
    }
}

fn frame(
    checker: &mut Checker<'_>,
    message: MessageId,
    values: &[(Node, Node)],
    written: Option<&At<Entries<Node>>>,
    given: &At<String>,
) -> Checked<ExampleFrame> {
    let bytes = frame_bytes(&checker.spec, given);
    let bytes = checker.report.take(bytes);
    let payload = checker.spec.message(message).ok_or(Stop::Reported)?.payload;
    let fields = read(checker, payload, values, written.map_or(given.key, |written| written.key))?;
    Ok(ExampleFrame { message, fields, bytes: bytes.ok_or(Stop::Reported)?, span: given.span, misprints: Vec::new() })
}

fn frame_bytes(spec: &Spec, given: &At<String>) -> Checked<Vec<u8>> {
    if spec.is_can() {
        let packet = given.parse::<CanFrame>().map(|frame| frame.as_packet().to_vec());
        return packet.map_err(|why| error(given.span, why.to_string(), "write a CAN frame as `700#0200` or `123#R`"));
    }
    let mut marks = [">", "<", "TX:", "RX:"].into_iter();
    let hex = marks.find_map(|mark| given.strip_prefix(mark)).unwrap_or(given);
    parse_hex(hex).map_err(|why| error(given.span, why, "write the whole frame as hex pairs: `02 10 00 10 03`"))
}

fn header(checker: &Checker<'_>, mut values: Vec<u64>, given: Option<&At<Entries<String>>>) -> Checked<Vec<u64>> {
    let fields = &checker.spec.header;
    for raw::Entry { name, span, value } in entries(given) {
        let Some(index) = fields.iter().position(|field| field.name == *name) else {
            let hint = checker.report.suggest(name, fields.iter().map(|field| field.name.as_str()));
            return fail(*span, format!("unknown header field `{}`", excerpt(name)), hint);
        };
        let parsed = fields[index].parse(value.as_ref().ok_or(Stop::Reported)?);
        values[index] = parsed.map_err(|why| error(*span, why, "see the field's keys under `frames`"))?;
    }
    Ok(values)
}

/// A value that no frame of the example carries would go unchecked.
fn check_header_is_carried(
    spec: &Spec,
    ids: impl Iterator<Item = MessageId>,
    given: Option<&At<Entries<String>>>,
) -> Checked<()> {
    let forms = ids.filter_map(|id| spec.message(id)).flat_map(|message| &message.forms);
    let carried: Vec<_> = forms.flat_map(|&form| spec.forms[form].header_fields()).collect();
    let is_carried = |name: &str| carried.iter().any(|&field| spec.header[field].name == name);
    match entries(given).iter().find(|entry| !is_carried(&entry.name)) {
        Some(entry) => fail(entry.span, format!("no frame of this example has `{}`", entry.name), "leave it out"),
        None => Ok(()),
    }
}

fn add_erratum(spec: &Spec, example: &mut Example, given: &At<Map<raw::ExampleErratum>>) -> Checked<()> {
    let keys = given.valid()?;
    let printed = match (&keys.printed, &keys.sent, &keys.received) {
        (Some(printed), None, None) => printed.value.clone(),
        (None, Some(text), None) | (None, None, Some(text)) => {
            let is_meant =
                |frame: &&mut ExampleFrame| matches!(frame.message, MessageId::Request(_)) == keys.sent.is_some();
            let Some(frame) = example.frames.iter_mut().find(is_meant) else {
                return fail(text.key, "the example has no such frame", "give the right bytes in the example itself");
            };
            let bytes = frame_bytes(spec, text)?;
            let printed = if spec.is_can() { text.value.clone() } else { format_hex(&bytes) };
            frame.misprints.push((bytes, text.span));
            printed
        }
        _ => {
            return fail(
                given.span,
                "an erratum has one of `printed`, `sent` and `received`",
                "write one for each misprint",
            );
        }
    };
    example.notes.errata.push(Erratum::new(printed, keys.reason.given().ok_or(Stop::Reported)?));
    Ok(())
}
