//! Chooses the requests that are sent: those of the examples of each `read_only` command.

use crate::error::{Error, ErrorKind};
use crate::library::lookup::unknown;
use crate::library::message::Message;
use crate::library::values::{Values, takes_word};
use crate::model::{Example, Fields, HeaderRole, MessageId, Replies};
use crate::spec::Spec;

/// One request to try.
#[derive(Debug, Clone)]
pub struct Check {
    /// Its command.
    pub command: Message,
    /// The request, or why none can be sent.
    pub request: Result<Values, String>,
}

impl Check {
    /// The request's values as `FIELD=VALUE` words, with the header fields that do not have their default.
    #[must_use]
    pub fn arguments(&self) -> Vec<String> {
        let Ok(request) = &self.request else { return Vec::new() };
        let spec = self.command.spec().model();
        let given = request.given_header().iter().map(|&(place, number)| (&spec.header[place], number));
        let header = given.filter(|(field, number)| *number != field.default);
        let header = header.map(|(field, number)| format!("{}={}", field.name, spec.show_header(&field.name, number)));
        header.chain(request.fields().iter().map(|(name, value)| format!("{name}={value}"))).collect()
    }
}

/// The checks of a spec. Each of the `FIELD=VALUE` `words` replaces the examples' value wherever there is that field.
///
/// # Errors
/// If no command is `read_only`, or a word suits none of them or has a wrong value.
pub fn checks(spec: &Spec, words: &[String]) -> Result<Vec<Check>, Error> {
    let commands: Vec<Message> = spec.commands().filter(Message::is_read_only).collect();
    if commands.is_empty() {
        let advice = "mark those that change nothing in the device with `read_only: true`";
        return Err(Error::new(
            ErrorKind::NotFound,
            format!("{} has no command that may be sent; {advice}", spec.name()),
        ));
    }
    if let Some(word) = words.iter().find(|word| !commands.iter().any(|command| takes_word(command, word))) {
        return Err(no_such_field(&commands, word));
    }
    let mut checks = Vec::new();
    for command in commands {
        let own: Vec<&String> = words.iter().filter(|word| takes_word(&command, word)).collect();
        command.check_words(&own)?;
        let requests = requests(&command, &own)?.into_iter().map(|request| request.and_then(unless_broadcast));
        checks.extend(requests.map(|request| Check { command: command.clone(), request }));
    }
    Ok(checks)
}

fn requests(command: &Message, words: &[&String]) -> Result<Vec<Result<Values, String>>, Error> {
    if !matches!(command.replies(), Replies::One | Replies::Many) {
        return Ok(vec![Err("it has no reply that a call waits for".into())]);
    }
    let mut requests = Vec::new();
    for (example, fields) in example_requests(command) {
        // A wrong word is the user's mistake, but an example that only decodes is passed over.
        let Ok(shown) = command.values_of(fields, header_of(command, example)) else { continue };
        if shown.encode().is_ok() {
            let request = shown.changed_by(words)?;
            let frame = request.encode()?;
            if requests.iter().all(|(earlier, _)| *earlier != frame) {
                requests.push((frame, request));
            }
        }
    }
    if requests.is_empty() {
        let request = command.parse_values(words).and_then(|request| request.encode().map(|_| request));
        return Ok(vec![request.map_err(|error| format!("no example shows its request, and {error}"))]);
    }
    Ok(requests.into_iter().map(|(_, request)| Ok(request)).collect())
}

fn unless_broadcast(request: Values) -> Result<Values, String> {
    if request.is_broadcast() { Err("no device answers a request to a broadcast address".into()) } else { Ok(request) }
}

/// The examples that show a request. Those that show how it is refused count only if there are no others.
fn example_requests(command: &Message) -> Vec<(&Example, &Fields)> {
    let examples = command.command_model().into_iter().flat_map(|own| &own.examples);
    let asking = examples.filter_map(|example| {
        let request = example.frames.first().filter(|frame| frame.message == command.id())?;
        Some((example, &request.fields))
    });
    let (refused, answered): (Vec<_>, Vec<_>) = asking.partition(|(example, _)| {
        example.frames.iter().any(|frame| matches!(frame.message, MessageId::Failure { .. }))
    });
    if answered.is_empty() { refused } else { answered }
}

/// The header values of an example, less those that the client counts up itself.
fn header_of(command: &Message, example: &Example) -> Vec<(usize, u64)> {
    let spec = command.spec().model();
    let places = spec.header_of(command.model()).into_iter();
    let given = places.filter(|&place| matches!(spec.header[place].role, HeaderRole::Plain | HeaderRole::Address));
    given.map(|place| (place, example.header[place])).collect()
}

fn no_such_field(commands: &[Message], word: &str) -> Error {
    let mut names = Vec::new();
    for command in commands {
        names.extend(command.fields().iter().map(|field| field.name()));
        names.extend(command.header().iter().map(|field| field.name()));
    }
    names.sort_unstable();
    names.dedup();
    let name = word.split_once('=').map_or(word, |(name, _)| name);
    Error::new(ErrorKind::Type, format!("among the read-only requests, {}", unknown("field", name, names.into_iter())))
}
