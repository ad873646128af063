//! Finds the answers to a request among a spec's examples.

use super::fitting::Asked;
use crate::interpret::zero_fields;
use crate::library::record::Record;
use crate::model::{Example, ExampleFrame, Fields, HeaderRole, MessageId, Replies, Spec, Value};

/// What a device with no state answers to a request.
#[derive(Default)]
pub(super) struct Script {
    /// The answers that are sent at once, in order.
    pub answers: Vec<(MessageId, Fields)>,
    /// The replies that are then sent in turn, if the request starts a stream.
    pub streamed: Vec<(MessageId, Fields)>,
    /// The header fields in which the answers differ from the request, by their places.
    pub header: Vec<(usize, u64)>,
    /// Says that no example has this request, so that the values are made up.
    pub notice: Option<String>,
}

/// A request gets the answer of an example with the same values, or else the first example reply that suits it, or else
/// a reply that is made to suit it. Stages come before a reply. `None` if no reply can suit it.
pub(super) fn answer(request: &Record, index: usize, payload: &[u8]) -> Option<Script> {
    let spec = request.spec().model();
    let command = &spec.commands[index];
    let asks_the_same = |example: &&Example| {
        let first = example.frames.first();
        first.is_some_and(|it| it.message == MessageId::Request(index) && it.fields == *request.fields())
    };
    let mut alike: Vec<_> = command.examples.iter().filter(asks_the_same).collect();
    alike.sort_by_key(|example| !request.header_values().0.starts_with(&example.header));
    let is_final = |frame: &&ExampleFrame| !matches!(frame.message, MessageId::Stage(..));
    let shown = alike.iter().filter_map(|example| example.frames.get(1)).find(is_final);
    let examples = || alike.iter().copied().chain(&command.examples);
    let header = own_header(request, examples().find(|example| example.reply_header != example.header));
    if let Some(failure) = shown.filter(|it| matches!(it.message, MessageId::Failure { .. })) {
        return Some(Script { answers: vec![(failure.message, failure.fields.clone())], header, ..Script::default() });
    }
    let reply = MessageId::Reply(index);
    let asked = Asked { spec, command, payload };
    let values = |id| Some((id, suited(&asked, id, &shown_values(spec, id, examples()).collect::<Vec<_>>())?));
    let stages = (0..command.stages.len()).map(|stage| MessageId::Stage(index, stage));
    let answers: Vec<_> = stages.chain(command.reply.as_ref().map(|_| reply)).map(values).collect::<Option<_>>()?;
    let replies: Vec<_> = shown_values(spec, reply, command.examples.iter()).collect();
    let mut streamed = Vec::new();
    if command.replies == Replies::Stream {
        // The first reply has been sent with the stages.
        let later = replies.iter().skip(1).filter_map(|&fields| Some((reply, suited(&asked, reply, &[fields])?)));
        streamed.extend(later.chain(answers.last().cloned()));
    }
    // A request with no fields is always the same, so any example reply belongs to it.
    let is_matched = shown.is_some() || !replies.is_empty() && request.fields().is_empty();
    let notice = (command.reply.is_some() && !is_matched).then(|| {
        let asked = if request.fields().is_empty() {
            String::new()
        } else {
            format!(" {}", Value::Group(request.fields().clone()))
        };
        let source = match replies.iter().position(|&fields| answers.last().is_some_and(|(_, own)| own == fields)) {
            Some(0) => "the values of its first example",
            Some(_) => "the values of another example",
            None => "made-up values",
        };
        format!("no example matches `{}`{asked}, so it is answered with {source}", command.request.name)
    });
    Some(Script { answers, streamed, header, notice })
}

/// The values of a message in each of `examples` that has it. An event's own examples show it as a reply too.
fn shown_values<'a>(
    spec: &'a Spec,
    id: MessageId,
    examples: impl Iterator<Item = &'a Example>,
) -> impl Iterator<Item = &'a Fields> {
    let event = if let MessageId::Reply(command) = id { spec.commands[command].reply_event } else { None };
    let frames =
        examples.chain(event.into_iter().flat_map(|event| &spec.events[event].examples)).flat_map(|it| &it.frames);
    let shows = move |frame: &&ExampleFrame| frame.message == id || Some(frame.message) == event.map(MessageId::Event);
    frames.filter(shows).map(|frame| &frame.fields)
}

/// The first of `shown` that suits the request as it is, or else the first or the simplest values, made to suit it.
fn suited(asked: &Asked<'_>, id: MessageId, shown: &[&Fields]) -> Option<Fields> {
    let group = asked.spec.group(asked.spec.message(id)?.payload);
    let as_it_is = shown.iter().find(|&&fields| asked.fitted(group, fields.clone()).as_ref() == Some(fields));
    let base = as_it_is.or(shown.first()).map_or_else(|| zero_fields(asked.spec, group), |&fields| fields.clone());
    asked.fitted(group, base)
}

/// What `example` gives under `reply_header`, and for a wildcard the first address in any example that matches it.
fn own_header(request: &Record, example: Option<&Example>) -> Vec<(usize, u64)> {
    let (spec, framing) = (request.spec().model(), request.spec().interpreter().table().framing());
    let own = |place: usize| {
        let (field, asked) = (&framing.header[place], request.header_values().0[place]);
        match field.role() {
            HeaderRole::Plain => {
                example.filter(|it| it.reply_header[place] != it.header[place]).map(|it| it.reply_header[place])
            }
            HeaderRole::Address if field.is_wildcard(asked) => {
                let mut shown = example.into_iter().chain(spec.examples()).map(|it| it.reply_header[place]);
                shown.find(|&own| !field.is_wildcard(own) && !field.is_broadcast(own) && field.matches(asked, own))
            }
            _ => None,
        }
    };
    (0..framing.header.len()).filter_map(|place| Some((place, own(place)?))).collect()
}
