//! The list, for programs. A key that has nothing to say is left out.

use cmdwire_codegen::__private::describe;
use cmdwire_codegen::__private::interpret::Interpreter;
use cmdwire_codegen::__private::model::{
    Code, Command, Example, Field, Group, HeaderField, HeaderKind, Meaning, Message, Notes, Origin, Presence, Ranges,
    Replies, Scalar, Shape, Side, Spec, TypeId,
};
use serde_json::{Map, Number, Value as Json, json};

use super::{Entry, given, header_type};
use crate::printer::json_line;

pub fn summary(entry: &Entry<'_>) -> String {
    json_line(&merged([head(entry), json!({ "dangerous": entry.danger, "warning": entry.message.notes.warning })]))
}

pub fn details(interpreter: &Interpreter, entry: &Entry<'_>) -> String {
    let spec = interpreter.spec();
    let body = match entry.id.command().map(|index| &spec.commands[index]) {
        Some(own) => command(spec, own),
        None => json!({ "fields": payload(spec, entry.message) }),
    };
    let header = spec.header_of(entry.message).into_iter().map(|place| header_field(spec, &spec.header[place]));
    let examples: Vec<Json> = entry.examples.iter().map(|own| example(interpreter, own)).collect();
    json_line(&merged([
        head(entry),
        notes(&entry.message.notes),
        body,
        json!({ "header": filled(header), "examples": examples }),
    ]))
}

fn head(Entry { kind, message, .. }: &Entry<'_>) -> Json {
    let code = if let Some(Code::Fixed(code)) = message.code { Some(code) } else { None };
    merged([json!({ "kind": kind, "name": message.name, "code": code, "summary": message.notes.summary() })])
}

fn command(spec: &Spec, command: &Command) -> Json {
    let stages = command.stages.iter().map(|stage| json!({ "name": stage.name, "fields": payload(spec, stage) }));
    let failures = command.failures.iter().map(|&index| &spec.failures[index].message.name);
    json!({
        "dangerous": command.dangerous,
        "read_only": command.read_only.then_some(true),
        "request": payload(spec, &command.request),
        "stages": filled(stages),
        "reply": command.reply.as_ref().map(|reply| payload(spec, reply)),
        "replies": match command.replies {
            Replies::None => "none",
            Replies::Many => "many",
            Replies::Unawaited => "unawaited",
            Replies::Stream => "stream",
            _ => "one",
        },
        "until": filled(command.until.iter().map(|&index| &spec.commands[index].request.name)),
        "failures": filled(failures),
    })
}

fn header_field(spec: &Spec, own: &HeaderField) -> Json {
    let values = if let HeaderKind::Enum { id, .. } = own.kind { Some(enum_values(spec, id)) } else { None };
    let facts = json!({
        "name": own.name,
        "type": header_type(spec, own),
        "values": values,
        "range": ranges(&own.allowed),
        "default": own.show(own.default),
    });
    merged([facts, notes(&own.notes)])
}

fn payload(spec: &Spec, message: &Message) -> Json {
    fields(spec, spec.group(message.payload))
}

fn fields(spec: &Spec, group: &Group) -> Json {
    given(group).map(|own| merged([json!({ "name": own.name }), field(spec, Some(group), own)])).collect()
}

fn field(spec: &Spec, group: Option<&Group>, own: &Field) -> Json {
    let inside = match &own.shape {
        Shape::Scalar(scalar) => self::scalar(spec, scalar),
        Shape::List(list) => json!({ "item": field(spec, None, &list.item) }),
        Shape::Group(id) => json!({ "fields": fields(spec, spec.group(*id)) }),
        Shape::Choice { choice, .. } => {
            let choices = spec.variants(*choice).iter().map(|variant| {
                let value: Json = variant.field.as_ref().map(|own| field(spec, None, own)).into();
                merged([json!({ "name": variant.name }), notes(&variant.notes), value])
            });
            json!({ "choices": choices.collect::<Json>() })
        }
        _ => Json::Null,
    };
    let is_optional = describe::is_free_option(group, own);
    let when = match &own.presence {
        Presence::When(test) if !is_optional => Some(describe::given_condition(spec, group, test)),
        _ => None,
    };
    let special = own.scalar().and_then(|scalar| scalar.special);
    let facts = json!({
        "type": describe::type_of(spec, own),
        "unit": own.unit,
        "length": own.run().map(|run| ranges(&run.length)),
        "default": own.default.as_ref().map(ToString::to_string),
        "optional": is_optional.then_some(true),
        "special": special.map(|id| spec.enum_values(id).iter().map(|value| &value.name).collect::<Vec<_>>()),
        "when": when.map(|when| when.to_string()),
    });
    merged([facts, inside, notes(&own.notes)])
}

fn scalar(spec: &Spec, scalar: &Scalar) -> Json {
    match scalar.meaning {
        Meaning::Bool => Json::Null,
        Meaning::Real { range, .. } | Meaning::Float { range } => json!({ "range": range.map(|range| [range]) }),
        Meaning::Enum(id) => json!({ "range": scalar.range.as_ref().map(ranges), "values": enum_values(spec, id) }),
        _ => json!({ "range": ranges(&scalar.allowed()) }),
    }
}

fn enum_values(spec: &Spec, id: TypeId) -> Json {
    let values = spec.enum_values(id).iter();
    values.map(|own| merged([json!({ "name": own.name, "number": own.number }), notes(&own.notes)])).collect()
}

fn ranges(ranges: &Ranges) -> Json {
    ranges.spans().iter().map(|&(low, high)| json!([Number::from_i128(low), Number::from_i128(high)])).collect()
}

fn example(interpreter: &Interpreter, example: &Example) -> Json {
    let frame = |side: Side| {
        let found = example.frames.iter().find(|frame| frame.message.side() == side);
        found.map(|frame| interpreter.format_frame(&frame.bytes))
    };
    let origin = if example.origin == Origin::Document { "document" } else { "derived" };
    merged([
        json!({ "origin": origin, "sent": frame(Side::Host), "received": frame(Side::Device) }),
        notes(&example.notes),
    ])
}

fn notes(Notes { doc, section, warning, assumptions, errata, .. }: &Notes) -> Json {
    json!({
        "doc": (!doc.is_empty()).then_some(doc),
        "section": section,
        "warning": warning,
        "assumptions": filled(assumptions.iter()),
        "errata": filled(errata.iter().map(|own| json!({ "printed": own.printed, "reason": own.reason }))),
    })
}

/// A list, if it has items.
fn filled<T>(items: impl Iterator<Item = T>) -> Option<Vec<T>> {
    Some(items.collect()).filter(|items: &Vec<T>| !items.is_empty())
}

/// One object of all the entries that are not null.
fn merged<const N: usize>(parts: [Json; N]) -> Json {
    let entries =
        parts.into_iter().filter_map(|part| if let Json::Object(entries) = part { Some(entries) } else { None });
    entries.flatten().filter(|(_, value)| !value.is_null()).collect::<Map<String, Json>>().into()
}
