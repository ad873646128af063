//! The classes `Client`, `AsyncClient` and `Device`, each with one method for each command.

use super::annotations::Annotations;
use super::docs::{self, Docs};
use super::names;
use super::text::{listed, quoted};
use crate::library::{HeaderField, Message, Notes, Replies};
use crate::spec::Spec;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Flavour {
    Blocking,
    Async,
}

pub(super) fn classes(spec: &Spec, annotations: &Annotations) -> [String; 3] {
    let class = |name: &str, summary: String, method: &dyn Fn(&Message) -> String| {
        let methods: Vec<_> = spec.commands().map(|command| format!("\n{}", method(&command))).collect();
        format!("class {name}(_cmdwire.{name}):\n    \"\"\"{summary}\"\"\"\n{}", methods.concat())
    };
    let name = spec.name();
    [
        class("Client", format!("A client of {name}, which `connect` gives."), &|command| {
            client_method(command, annotations, Flavour::Blocking)
        }),
        class("AsyncClient", format!("A client of {name} for asyncio, which `connect_async` gives."), &|command| {
            client_method(command, annotations, Flavour::Async)
        }),
        class("Device", format!("A simulated device of {name}. Override the commands that it knows."), &device_method),
    ]
}

fn client_method(command: &Message, annotations: &Annotations, flavour: Flavour) -> String {
    let (fields, header) = (command.fields(), command.header());
    let header_name = |field: &HeaderField<'_>| {
        let is_hidden = fields.iter().any(|own| names::identifier(own.name()) == names::identifier(field.name()));
        // No name of a spec has two underscores in a row.
        if is_hidden { format!("header__{}", field.name()) } else { names::identifier(field.name()) }
    };
    let mut parameters: Vec<_> = fields.iter().map(|field| annotations.parameter(*field)).collect();
    parameters.extend(
        header.iter().map(|field| format!("{}: {} | None = None", header_name(field), annotations.of_header(*field))),
    );
    parameters.splice(..0, ["self", "*"].into_iter().take(if parameters.is_empty() { 1 } else { 2 }).map(String::from));

    let mut described: Vec<_> =
        fields.iter().map(|field| (names::identifier(field.name()), docs::of_field(*field))).collect();
    described
        .extend(header.iter().map(|field| (header_name(field), format!("[header] {}", docs::of_notes(field.notes())))));
    let mut entries: Vec<_> =
        fields.iter().map(|field| format!("{}: {}", quoted(field.name()), names::identifier(field.name()))).collect();
    entries.extend(header.iter().map(|field| format!("\"header.{}\": {}", field.name(), header_name(field))));

    let (is_async, reply) = (flavour == Flavour::Async, awaited_reply(command));
    let class = reply.as_ref().map(|reply| names::identifier(reply.type_name()));
    let (call, result) = match (class, command.replies()) {
        (None, _) => ("_send(".into(), "None".into()),
        (Some(class), Replies::Many) => {
            (format!("_gather({class}, "), format!("{}[{class}]", annotations.builtin("list")))
        }
        (Some(class), Replies::Stream) => {
            (format!("_stream({class}, "), format!("_abc.{}Iterator[{class}]", if is_async { "Async" } else { "" }))
        }
        (Some(class), _) => (format!("_call({class}, "), class),
    };
    let (keyword, wait) = if is_async { ("async def", "await ") } else { ("def", "") };
    let give = if reply.is_some() { "return " } else { "" };
    [
        listed(4, &format!("{keyword} {}(", names::method(command.name())), &parameters, &format!(") -> {result}:")),
        command_docs(command, &described, reply.as_ref()).literal(8),
        listed(8, &format!("{give}{wait}self.{call}{}, {{", quoted(command.name())), &entries, "})"),
    ]
    .concat()
}

fn awaited_reply(command: &Message) -> Option<Message> {
    command.reply().ok().filter(|_| command.replies() != Replies::Unawaited)
}

fn command_docs(command: &Message, arguments: &[(String, String)], reply: Option<&Message>) -> Docs {
    let results = reply.map_or(Vec::new(), Message::fields).into_iter();
    let results: Vec<_> = results.map(|field| (names::identifier(field.name()), docs::of_field(field))).collect();
    let failure =
        |failure: &Message| (format!("cmdwire.Failure `{}`", failure.name()), failure.notes().summary().into());
    Docs::new(command.notes(), &format!("Calls `{}`.", command.name()))
        .paragraph(&command.dangerous().map_or(String::new(), |why| format!("Dangerous: {why}")))
        .section("Args", arguments)
        .section("Returns", &results)
        .section("Raises", &command.failures().iter().map(failure).collect::<Vec<_>>())
}

fn device_method(command: &Message) -> String {
    let answers: Vec<_> = command.stages().into_iter().chain(command.reply()).collect();
    let classes = answers.iter().map(|answer| names::identifier(answer.type_name())).collect::<Vec<_>>().join(" | ");
    let result = match command.reply() {
        Ok(reply) => format!("{} | _abc.Iterable[{classes}] | None", names::identifier(reply.type_name())),
        Err(_) => "None".into(),
    };
    let parameters = ["self".into(), format!("request: {}", names::identifier(command.type_name())), "/".into()];
    [
        listed(4, &format!("def {}(", names::method(command.name())), &parameters, &format!(") -> {result}:")),
        Docs::new(&Notes::default(), &format!("Answers `{}`.", command.name())).literal(8),
        "        raise _builtins.NotImplementedError\n".into(),
    ]
    .concat()
}
