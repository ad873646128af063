//! Takes the values that a program gives. One of the wrong type is refused, never reinterpreted.

use super::given::{Destination, Given, destination, inner};
use crate::error::{Error, ErrorKind};
use crate::library::header;
use crate::library::message::Message;
use crate::model::{Field, HeaderKind, Meaning, Shape, Spec, Value};
use crate::syntax::{Node, NodeKind, excerpt, format_hex, parse_real};

/// Up to here, a real holds every whole number exactly.
const EXACT: f64 = 9_007_199_254_740_992.0;

pub(super) fn read<'a>(message: &Message, values: impl IntoIterator<Item = (&'a str, Value)>) -> Result<Given, Error> {
    let spec = message.spec().model();
    let wrong_type = |why| Error::new(ErrorKind::Type, why);
    let mut given = Given::default();
    for (name, value) in values {
        match destination(message, name).map_err(wrong_type)? {
            Destination::Field(field) => {
                given.entries.push((name.into(), node(spec, field, name, value).map_err(wrong_type)?));
            }
            Destination::Header(name) => {
                given.add_header(spec, header_number(spec, name, &value)?).map_err(wrong_type)?;
            }
        }
    }
    Ok(given)
}

/// The place in `Spec::header` of the field `name`, and the number that `value` stands for in it.
pub(in crate::library) fn header_number(spec: &Spec, name: &str, value: &Value) -> Result<(usize, u64), Error> {
    let place = header::place_of(spec, name).map_err(|why| Error::new(ErrorKind::Value, why))?;
    let field = &spec.header[place];
    let text = match (&field.kind, value) {
        (_, Value::Integer(_)) | (HeaderKind::Bool, Value::Bool(_)) => Some(value.to_string()),
        (_, Value::Real(real)) => whole(*real),
        // Decimal digits are text where they hold a wildcard.
        (HeaderKind::Bcd, Value::Text(text)) => Some(text.clone()),
        (HeaderKind::Enum { names, .. }, _) => name_in(value, names.iter().map(|(_, name)| name.as_str())),
        _ => None,
    };
    let wanted = match field.kind {
        HeaderKind::Bool => "a bool",
        HeaderKind::Enum { .. } => "a name or a number of its enum",
        HeaderKind::Number | HeaderKind::Bcd => "an integer",
    };
    let text = text.ok_or_else(|| Error::new(ErrorKind::Type, mismatch(name, value, wanted)))?;
    Ok((place, field.parse(&text).map_err(|why| Error::new(ErrorKind::Value, why))?))
}

/// `real` as an integer is written, if it is exactly one.
pub(super) fn whole(real: f64) -> Option<String> {
    (real.fract() == 0.0 && real.abs() < EXACT).then(|| format!("{real:.0}"))
}

/// `value` as an example would write it for `field`, whose path is `path`.
fn node(spec: &Spec, field: &Field, path: &str, value: Value) -> Result<Node, String> {
    let meaning = field.scalar().map(|scalar| &scalar.meaning);
    let is_real = matches!(meaning, Some(Meaning::Real { .. } | Meaning::Float { .. }));
    let is_number = meaning.is_some_and(|meaning| *meaning != Meaning::Set);
    let entry = |name: &str, value: Value| {
        let path = format!("{path}.{}", excerpt(name));
        // An unknown name is passed on, since `read_fields` suggests the nearest one.
        let node = inner(spec, field, name).map_or(Ok("".into()), |field| node(spec, field, &path, value))?;
        Ok::<_, String>((Node::from(name), node))
    };
    let kind = match (&field.shape, value) {
        (Shape::Text(_) | Shape::Ipv4 | Shape::Mac | Shape::Choice { .. }, Value::Text(text)) => NodeKind::Scalar(text),
        (Shape::Bytes(_) | Shape::Mac, Value::Bytes(bytes)) => NodeKind::Scalar(format_hex(&bytes)),
        (Shape::Ipv4, value @ Value::Ipv4(_))
        | (Shape::Mac, value @ Value::Mac(_))
        | (Shape::Choice { .. }, value @ (Value::Name(_) | Value::Choice(_, None))) => {
            NodeKind::Scalar(value.to_string())
        }
        (Shape::Choice { .. }, Value::Choice(name, Some(value))) => NodeKind::Map(vec![entry(&name, *value)?]),
        (Shape::Group(_) | Shape::Choice { .. }, Value::Group(fields)) => {
            NodeKind::Map(fields.into_iter().map(|(name, value)| entry(&name, value)).collect::<Result<_, _>>()?)
        }
        (Shape::List(list), Value::List(items)) => {
            let item = |(index, item)| node(spec, &list.item, &format!("{path}[{index}]"), item);
            NodeKind::List(items.into_iter().enumerate().map(item).collect::<Result<_, _>>()?)
        }
        (Shape::List(list), Value::Bytes(bytes)) if is_plain_byte(&list.item) => {
            NodeKind::List(bytes.iter().map(|byte| NodeKind::Scalar(byte.to_string()).into()).collect())
        }
        (_, Value::Set(bits)) if meaning == Some(&Meaning::Set) => {
            let members = (0..u64::BITS).filter(|member| bits >> member & 1 == 1);
            NodeKind::List(members.map(|member| NodeKind::Scalar(member.to_string()).into()).collect())
        }
        (_, Value::List(members))
            if meaning == Some(&Meaning::Set) && members.iter().all(|member| matches!(member, Value::Integer(_))) =>
        {
            NodeKind::List(members.iter().map(|member| NodeKind::Scalar(member.to_string()).into()).collect())
        }
        (_, Value::Bool(flag)) if meaning == Some(&Meaning::Bool) => NodeKind::Scalar(flag.to_string()),
        (_, Value::Integer(number)) if is_number => NodeKind::Scalar(number.to_string()),
        (_, Value::Real(real)) if is_real => NodeKind::Scalar(format!("{real:?}")),
        (_, Value::Real(real)) if is_number => {
            NodeKind::Scalar(whole(real).ok_or_else(|| format!("`{path}` is {real}, but must be an integer"))?)
        }
        // JSON has no other way to write these.
        (_, Value::Text(text)) if is_real && matches!(&*text, "nan" | "inf" | "-inf") => NodeKind::Scalar(text),
        (_, value) => {
            let name = listed_names(spec, field).and_then(|names| name_in(&value, names));
            NodeKind::Scalar(name.ok_or_else(|| mismatch(path, &value, wanted(field)))?)
        }
    };
    Ok(kind.into())
}

fn is_plain_byte(field: &Field) -> bool {
    field.scalar().is_some_and(|scalar| scalar.meaning == Meaning::PLAIN && scalar.width <= 8 && !scalar.signed)
}

/// The names of an enum's values or of a number's special values, if the field has either.
fn listed_names<'a>(spec: &'a Spec, field: &Field) -> Option<impl Iterator<Item = &'a str>> {
    let scalar = field.scalar()?;
    let id = if let Meaning::Enum(id) = scalar.meaning { id } else { scalar.special? };
    Some(spec.enum_values(id).iter().map(|value| value.name.as_str()))
}

/// The text of `value`, if that is meant as one of `names`. A misspelt name counts, but a number in quotes does not.
fn name_in<'a>(value: &Value, mut names: impl Iterator<Item = &'a str>) -> Option<String> {
    let text = match value {
        Value::Name(name) => &**name,
        Value::Text(text) => text,
        _ => return None,
    };
    (names.any(|name| name == text) || !text.is_empty() && parse_real(text).is_err()).then(|| text.into())
}

fn mismatch(path: &str, value: &Value, wanted: &str) -> String {
    format!("`{path}` is {}, but must be {wanted}", sort_of(value))
}

fn wanted(field: &Field) -> &'static str {
    match &field.shape {
        Shape::Scalar(scalar) => match scalar.meaning {
            Meaning::Bool => "a bool",
            Meaning::Real { .. } | Meaning::Float { .. } => "a number",
            Meaning::Enum(_) => "a name or a number of its enum",
            Meaning::Set => "a set of integers",
            _ => "an integer",
        },
        Shape::Ipv4 => "an IP address",
        Shape::Mac => "a MAC address",
        Shape::Bytes(_) => "bytes",
        Shape::Text(_) => "text",
        Shape::List(_) => "a list",
        Shape::Group(_) => "a group of fields",
        Shape::Choice { .. } => "one of its choices",
    }
}

const fn sort_of(value: &Value) -> &'static str {
    match value {
        Value::Bool(_) => "a bool",
        Value::Integer(_) => "an integer",
        Value::Real(_) => "a real number",
        Value::Name(_) => "a name",
        Value::Set(_) => "a set",
        Value::Ipv4(_) => "an IP address",
        Value::Mac(_) => "a MAC address",
        Value::Bytes(_) => "bytes",
        Value::Text(_) => "text",
        Value::List(_) => "a list",
        Value::Group(_) => "a group of fields",
        Value::Choice(..) => "a choice",
        _ => "another kind of value",
    }
}
