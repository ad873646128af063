//! Reads written values by their fields' types, and fills in those that may be left out.

use std::collections::HashMap;

use super::path::Path;
use super::reader::Reader;
use super::suggest;
use crate::interpret::scalar::check_length;
use crate::interpret::zero::{empty_run, is_extended};
use crate::interpret::{ValueError, check_value};
use crate::model::{Field, Fields, Group, Meaning, Presence, Role, Shape, Spec, Value, Variant};
use crate::syntax::{Node, NodeKind, Span, excerpt, parse_hex};

/// Reads `node` as a value of `field`, within the field's own limits.
///
/// # Errors
/// If it is no such value.
pub fn read_value(spec: &Spec, field: &Field, node: &Node) -> Result<Value, ValueError> {
    Reader { spec, path: Path::Name(None, &field.name) }.value(field, node)
}

impl Reader<'_> {
    fn value(self, field: &Field, node: &Node) -> Result<Value, ValueError> {
        let value = match &field.shape {
            Shape::Scalar(scalar) => return self.scalar(scalar, node),
            Shape::Ipv4 => {
                self.parse(node, "an IP address such as 10.0.0.2", |text| text.trim().parse().ok().map(Value::Ipv4))?
            }
            Shape::Mac => self.parse(node, "six bytes such as 0A:1B:2C:3D:4E:5F", |text| {
                parse_hex(text).ok()?.try_into().ok().map(Value::Mac)
            })?,
            Shape::Bytes(_) => Value::Bytes(
                parse_hex(self.text(node, "hex bytes such as 0A 0B")?).map_err(|why| self.bad(node, &why))?,
            ),
            Shape::Text(_) => Value::Text(self.text(node, "text")?.to_owned()),
            Shape::List(list) => {
                let read =
                    |(index, item)| Reader { path: Path::Item(&self.path, index), ..self }.value(&list.item, item);
                Value::List(self.items(node)?.iter().enumerate().map(read).collect::<Result<_, _>>()?)
            }
            Shape::Group(group) => {
                let entries: &[(Node, Node)] = match &node.kind {
                    NodeKind::Map(entries) => entries,
                    NodeKind::Scalar(text) if text.is_empty() => &[],
                    _ => return Err(self.expected(node, "a map of fields such as { name: value }")),
                };
                let group = self.spec.group(*group);
                return read_group(self.spec, group, Some(&self.path), entries, node.span).map(Value::Group);
            }
            Shape::Choice { choice, .. } => return self.choice(self.spec.variants(*choice), node),
        };
        let may_be_absent = matches!(field.presence, Presence::When(_)) && !field.is_option();
        let checked = match (&field.shape, &value) {
            _ if may_be_absent && empty_run(field).as_ref() == Some(&value) => Ok(()),
            (Shape::List(list), Value::List(items)) => check_length(&list.run.length, items.len())
                .map_err(|error| error.within(&self.path.to_string()).to_string()),
            _ => check_value(self.spec, field, self.path, &value),
        };
        checked.map(|()| value).map_err(|message| ValueError::new(node.span, message))
    }

    fn choice(self, variants: &[Variant], node: &Node) -> Result<Value, ValueError> {
        let (key, inner) = match &node.kind {
            NodeKind::Scalar(_) => (node, None),
            NodeKind::Map(entries) if entries.len() == 1 => (&entries[0].0, Some(&entries[0].1)),
            _ => return Err(self.expected(node, "one choice, as `name` or `{ name: value }`")),
        };
        let name = key.text().ok_or_else(|| ValueError::new(key.span, "a name cannot be a list or a map"))?;
        let Some(variant) = variants.iter().find(|variant| variant.name == name) else {
            let hint = suggest(name, "choices", &variants.iter().map(|variant| variant.name.as_str()));
            return Err(
                ValueError::new(key.span, format!("`{}` has no choice `{}`", self.path, excerpt(name))).hint(hint)
            );
        };
        let path = Path::Name(Some(&self.path), name);
        let value = match (&variant.field, inner) {
            (Some(field), Some(inner)) => Some(Reader { path, ..self }.value(field, inner)?),
            (None, None) => None,
            (Some(_), None) => {
                return Err(ValueError::new(node.span, format!("`{path}` needs a value"))
                    .hint(format!("write `{{ {name}: ... }}`")));
            }
            (None, Some(inner)) => {
                return Err(ValueError::new(inner.span, format!("`{path}` takes no value"))
                    .hint(format!("write `{name}` alone")));
            }
        };
        Ok(Value::Choice(variant.name.as_str().into(), value.map(Box::new)))
    }
}

/// Reads `entries` as the values of `group`. Each is within its own limits; encoding checks that they agree.
///
/// # Errors
/// If a name is unknown or repeated, a value is wrong, or one is missing: that is reported at `span`.
pub fn read_fields(spec: &Spec, group: &Group, entries: &[(Node, Node)], span: Span) -> Result<Fields, ValueError> {
    read_group(spec, group, None, entries, span)
}

/// `outer` is the field that holds the group, unless the group is a whole payload.
fn read_group(
    spec: &Spec,
    group: &Group,
    outer: Option<&Path<'_>>,
    entries: &[(Node, Node)],
    span: Span,
) -> Result<Fields, ValueError> {
    let known: HashMap<&str, &Field> = group.fields().map(|field| (field.name.as_str(), field)).collect();
    let mut given: HashMap<&str, Option<Value>> = HashMap::new();
    for (key, node) in entries {
        let field = visible_field(group, &known, outer, key)?;
        let path = Path::Name(outer, &field.name);
        let is_left_out = field.is_option() && node.text() == Some("") && empty_run(field).is_none();
        let value = if is_left_out { None } else { Some(Reader { spec, path }.value(field, node)?) };
        if given.insert(&field.name, value).is_some() {
            return Err(ValueError::new(key.span, format!("`{path}` is given twice")));
        }
    }
    let (mut fields, mut missing) = (Vec::new(), Vec::new());
    for field in group.fields().filter(|field| is_visible(field)) {
        let written = |name: &str| given.get(name).and_then(Option::as_ref);
        let value = written(&field.name).cloned().or_else(|| match &field.role {
            Role::ExtendedOf(id) => Some(is_extended(written(id).or_else(|| known.get(id.as_str())?.default.as_ref()))),
            _ if field.is_option() => None,
            _ => unspoken(spec, field),
        });
        match value {
            Some(value) => fields.push((field.name.as_str().into(), value)),
            None if field.is_option() => {}
            None => missing.push(format!("`{}`", Path::Name(outer, &field.name))),
        }
    }
    match missing.len() {
        0 => Ok(fields),
        1 => Err(ValueError::new(span, format!("{} needs a value", missing.concat()))),
        _ => Err(ValueError::new(span, format!("{} need values", missing.join(", ")))),
    }
}

fn is_visible(field: &Field) -> bool {
    matches!(field.role, Role::Value | Role::ExtendedOf(_))
}

fn visible_field<'a>(
    group: &Group,
    known: &HashMap<&str, &'a Field>,
    outer: Option<&Path<'_>>,
    key: &Node,
) -> Result<&'a Field, ValueError> {
    let name = key.text().ok_or_else(|| ValueError::new(key.span, "a name cannot be a list or a map"))?;
    match known.get(name) {
        Some(field) if is_visible(field) => Ok(field),
        Some(field) => {
            let origin = field
                .role
                .source()
                .map_or("is written for you".into(), |source| format!("is worked out from `{source}`"));
            Err(ValueError::new(key.span, format!("`{}` {origin}", Path::Name(outer, name))).hint("leave it out"))
        }
        None => {
            let names: Vec<&str> =
                group.fields().filter(|field| is_visible(field)).map(|field| field.name.as_str()).collect();
            let hint = suggest(name, "fields", &names.iter().copied());
            Err(ValueError::new(key.span, format!("there is no field `{}`", Path::Name(outer, &excerpt(name))))
                .hint(hint))
        }
    }
}

/// The value of a field that may be left out.
#[must_use]
pub fn unspoken(spec: &Spec, field: &Field) -> Option<Value> {
    field.default.clone().or_else(|| match &field.shape {
        Shape::Scalar(scalar) if scalar.meaning == Meaning::Bool => Some(Value::Bool(false)),
        Shape::Scalar(scalar) if scalar.meaning == Meaning::Set => Some(Value::Set(0)),
        Shape::Group(group) => read_fields(spec, spec.group(*group), &[], Span::default()).ok().map(Value::Group),
        _ => empty_run(field)
            .filter(|_| field.presence != Presence::Always || field.run().is_some_and(|run| run.allowed().contains(0))),
    })
}
