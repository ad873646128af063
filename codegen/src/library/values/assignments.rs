//! Reads `FIELD=VALUE` words.

use super::given::{Destination, Entries, Given, destination, inner};
use crate::error::{Error, ErrorKind};
use crate::library::lookup::unknown;
use crate::library::message::Message;
use crate::model::{Field, Group, Meaning, Scalar, Shape, Spec};
use crate::syntax::{Node, NodeKind, excerpt, parse_inline, parse_integer};

/// Marks a number that the user knows an enum not to list.
const UNLISTED: &str = "unlisted:";

/// As deep as types may nest.
const DEEPEST: usize = 32;

pub(super) fn read(message: &Message, words: impl IntoIterator<Item: AsRef<str>>) -> Result<Given, Error> {
    let (spec, group) = (message.spec().model(), message.payload());
    let wrong_value = |why| Error::new(ErrorKind::Value, why);
    let mut given = Given::default();
    for word in words {
        let Some((path, text)) = word.as_ref().split_once('=').filter(|(path, _)| !path.is_empty()) else {
            let why = format!("`{}` is not FIELD=VALUE; put a value with spaces in quotes", excerpt(word.as_ref()));
            return Err(Error::new(ErrorKind::Usage, why));
        };
        let steps: Vec<&str> = path.splitn(DEEPEST, '.').collect();
        match destination(message, path).map_err(|why| Error::new(ErrorKind::Type, why))? {
            Destination::Field(_) => assign(spec, group, &mut given.entries, &steps, text),
            Destination::Header(name) => given.set_header(spec, name, text),
        }
        .map_err(wrong_value)?;
    }
    for (key, node) in &mut given.entries {
        if let Some(field) = key.text().and_then(|name| group.field(name)) {
            refuse_unlisted(spec, field, &field.name, node).map_err(wrong_value)?;
        }
    }
    Ok(given)
}

/// Puts `text` at the end of the path `steps`.
fn assign(spec: &Spec, group: &Group, entries: &mut Entries, steps: &[&str], text: &str) -> Result<(), String> {
    let twice = || format!("`{}` is given twice", excerpt(&steps.join(".")));
    let mut field = group.field(steps[0]);
    let mut entries = entries;
    for pair in steps.windows(2) {
        field = field.and_then(|field| inner(spec, field, pair[1]));
        let index = entries.iter().position(|(key, _)| key.text() == Some(pair[0])).unwrap_or_else(|| {
            entries.push((pair[0].into(), NodeKind::Map(Vec::new()).into()));
            entries.len() - 1
        });
        let NodeKind::Map(nested) = &mut entries[index].1.kind else { return Err(twice()) };
        entries = nested;
    }
    let name = steps[steps.len() - 1];
    if entries.iter().any(|(key, _)| key.text() == Some(name)) {
        return Err(twice());
    }
    entries.push((name.into(), node(field, text).map_err(|why| format!("in `{}`: {why}", excerpt(&steps.join("."))))?));
    Ok(())
}

/// Only the field's type says whether commas and brackets are part of the value.
fn node(field: Option<&Field>, text: &str) -> Result<Node, String> {
    let is_enclosed = text.trim_start().starts_with(['[', '{']);
    match field.map(|field| &field.shape) {
        Some(Shape::List(_) | Shape::Scalar(Scalar { meaning: Meaning::Set, .. }))
            if !text.trim_start().starts_with('[') =>
        {
            parse_inline(&format!("[{text}]"))
        }
        Some(Shape::Bytes(_)) => {
            Ok(text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or(text).into())
        }
        Some(Shape::Text(_)) => Ok(text.into()),
        _ if is_enclosed => parse_inline(text),
        _ => Ok(text.into()),
    }
}

/// Refuses a number that an enum does not list, as it is most often the meant value in place of the stored one.
fn refuse_unlisted(spec: &Spec, field: &Field, path: &str, node: &mut Node) -> Result<(), String> {
    match (&field.shape, &mut node.kind) {
        (Shape::Scalar(Scalar { meaning: Meaning::Enum(id), .. }), NodeKind::Scalar(text)) => {
            let values = spec.enum_values(*id);
            let lists = |number| values.iter().any(|value| value.numbers().contains(number));
            if let Some(number) = text.strip_prefix(UNLISTED) {
                *text = number.to_owned();
            } else if parse_integer(text).is_ok_and(|number| !lists(number))
                && values.iter().all(|value| value.name != *text)
            {
                let names = values.iter().map(|value| value.name.as_str());
                let advice = unknown("value", text, names);
                return Err(format!("in `{path}`: {advice} (`{UNLISTED}{}` sends the number as it is)", excerpt(text)));
            }
            Ok(())
        }
        (Shape::List(list), NodeKind::List(items)) => {
            let mut items = items.iter_mut().enumerate();
            items.try_for_each(|(index, item)| refuse_unlisted(spec, &list.item, &format!("{path}[{index}]"), item))
        }
        (_, NodeKind::Map(entries)) => entries.iter_mut().try_for_each(|(key, node)| {
            let Some(name) = key.text() else { return Ok(()) };
            inner(spec, field, name)
                .map_or(Ok(()), |field| refuse_unlisted(spec, field, &format!("{path}.{name}"), node))
        }),
        _ => Ok(()),
    }
}
