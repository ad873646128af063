//! The Python type of each field, and its default as an expression.

use std::collections::HashSet;

use super::names;
use super::text::quoted;
use crate::library::{Field, FieldKind, HeaderField, LeftOut, Message, Value};
use crate::spec::Spec;

/// Where an annotation stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Use {
    /// On an attribute: exactly what decoding gives.
    Attribute,
    /// On a parameter: also the other types that encoding accepts.
    Parameter,
}

pub(super) struct Annotations {
    /// The names of all fields and commands. In its class, such a name hides a built-in type.
    taken: HashSet<String>,
}

impl Annotations {
    pub fn new(spec: &Spec, messages: &[Message]) -> Self {
        let mut taken: HashSet<String> = spec.commands().map(|command| command.name().into()).collect();
        let mut fields: Vec<Field<'_>> = messages.iter().flat_map(Message::fields).collect();
        let mut seen = HashSet::new();
        while let Some(field) = fields.pop() {
            taken.insert(field.name().into());
            if field.type_name().is_none_or(|name| seen.insert(name)) {
                fields.extend(inner_fields(field));
            }
        }
        Self { taken }
    }

    pub fn builtin(&self, name: &str) -> String {
        if self.taken.contains(name) { format!("_builtins.{name}") } else { name.into() }
    }

    /// The type of a field's value when it has one.
    pub fn of(&self, field: Field<'_>, place: Use) -> String {
        let either = |attribute: String, parameter: String| if place == Use::Attribute { attribute } else { parameter };
        let (int, class) = (self.builtin("int"), || class_of(field));
        match field.kind() {
            FieldKind::Bool => self.builtin("bool"),
            FieldKind::Integer => or_special(int, field),
            FieldKind::Real => or_special(self.builtin("float"), field),
            FieldKind::Enum(_) => either(format!("{} | {int}", class()), format!("{0} | _{0}Name | {int}", class())),
            FieldKind::Set => either(format!("{}[{int}]", self.builtin("set")), format!("_abc.Collection[{int}]")),
            FieldKind::Ipv4 => {
                either("_ipaddress.IPv4Address".into(), format!("_ipaddress.IPv4Address | {}", self.builtin("str")))
            }
            FieldKind::Mac | FieldKind::Text => self.builtin("str"),
            FieldKind::Bytes => {
                either(self.builtin("bytes"), format!("{} | _abc.Sequence[{int}]", self.builtin("bytes")))
            }
            FieldKind::List(item) => {
                format!("{}[{}]", either(self.builtin("list"), "_abc.Sequence".into()), self.of(item, place))
            }
            FieldKind::Group(_) | FieldKind::Choice(_) => class(),
        }
    }

    /// Text in the header is the name of an enum's value, or a wildcard.
    pub fn of_header(&self, field: HeaderField<'_>) -> String {
        match field.default_value() {
            Value::Bool(_) => self.builtin("bool"),
            _ => format!("{} | {}", self.builtin("int"), self.builtin("str")),
        }
    }

    /// A field of a dataclass, with the default that leaving it out gives.
    pub fn attribute(&self, field: Field<'_>) -> String {
        let declaration = format!("{}: {}", names::identifier(field.name()), self.of(field, Use::Attribute));
        match field.left_out() {
            LeftOut::Refused => declaration,
            LeftOut::Absent | LeftOut::Derived => format!("{declaration} | None = None"),
            LeftOut::Default(value @ (Value::Set(_) | Value::List(_) | Value::Group(_) | Value::Choice(..))) => {
                format!(
                    "{declaration} = _dataclasses.field(default_factory=lambda: {})",
                    self.expression(field, &value)
                )
            }
            LeftOut::Default(value) => format!("{declaration} = {}", self.expression(field, &value)),
        }
    }

    /// A keyword parameter. `None` leaves the field out, so that its default is decided in one place.
    pub fn parameter(&self, field: Field<'_>) -> String {
        let optional = if matches!(field.left_out(), LeftOut::Refused) { "" } else { " | None = None" };
        format!("{}: {}{optional}", names::identifier(field.name()), self.of(field, Use::Parameter))
    }

    fn expression(&self, field: Field<'_>, value: &Value) -> String {
        match (value, field.kind()) {
            (Value::Bool(flag), _) => if *flag { "True" } else { "False" }.into(),
            (Value::Integer(number), _) => number.to_string(),
            (Value::Real(real), _) if real.is_finite() => format!("{real:?}"),
            (Value::Real(real), _) => format!("{}(\"{real}\")", self.builtin("float")),
            (Value::Name(name), FieldKind::Enum(_)) => format!("{}.{}", class_of(field), names::member(name)),
            (Value::Set(0), _) => format!("{}()", self.builtin("set")),
            (Value::Set(_), _) => value.to_string().replace('[', "{").replace(']', "}"),
            (Value::Ipv4(address), _) => format!("_ipaddress.IPv4Address(\"{address}\")"),
            (Value::Bytes(bytes), _) => format!("b\"{}\"", bytes.escape_ascii()),
            (Value::Text(text), _) => quoted(text),
            (Value::List(items), FieldKind::List(item)) => {
                format!("[{}]", items.iter().map(|own| self.expression(item, own)).collect::<Vec<_>>().join(", "))
            }
            (Value::Group(values), FieldKind::Group(fields)) => {
                let argument = |field: &Field<'_>| {
                    let (name, value) = values.iter().find(|(name, _)| **name == *field.name())?;
                    Some(format!("{}={}", names::identifier(name), self.expression(*field, value)))
                };
                format!("{}({})", class_of(field), fields.iter().filter_map(argument).collect::<Vec<_>>().join(", "))
            }
            (Value::Choice(name, inner), FieldKind::Choice(variants)) => {
                let held = variants.iter().find(|variant| *variant.name == **name).and_then(|variant| variant.field);
                let inner =
                    held.zip(inner.as_deref()).map_or("None".into(), |(field, value)| self.expression(field, value));
                format!("_cmdwire.Choice({}, {inner})", quoted(name))
            }
            // A MAC address, or a special value of a number.
            _ => quoted(&value.to_string()),
        }
    }
}

fn or_special(number: String, field: Field<'_>) -> String {
    let names = field.special_names();
    if names.is_empty() { number } else { format!("{number} | {}", literal(names)) }
}

/// The class of an enum or a group, or the alias of a choice.
pub(super) fn class_of(field: Field<'_>) -> String {
    names::identifier(field.type_name().expect("enums, groups and choices have a type's name"))
}

/// The fields right inside a list, a group or a choice.
pub(super) fn inner_fields(field: Field<'_>) -> Vec<Field<'_>> {
    match field.kind() {
        FieldKind::List(item) => vec![item],
        FieldKind::Group(fields) => fields,
        FieldKind::Choice(variants) => variants.iter().filter_map(|variant| variant.field).collect(),
        _ => Vec::new(),
    }
}

/// The type of exactly these strings.
pub(super) fn literal<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    format!("_typing.Literal[{}]", names.into_iter().map(quoted).collect::<Vec<_>>().join(", "))
}
