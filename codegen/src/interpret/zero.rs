//! A plain value for any field, where nobody gives one.

use std::net::Ipv4Addr;

use cmdwire_plan::MAX_STANDARD_ID;

use super::decode::loaded;
use crate::model::{Field, Fields, Group, Meaning, Presence, Role, Scalar, Shape, Spec, Value};

/// The field's default, or else the simplest value that it allows.
#[must_use]
pub fn zero_value(spec: &Spec, field: &Field) -> Value {
    if let Some(default) = &field.default {
        return default.clone();
    }
    let len = field.run().map_or(0, |run| usize::try_from(run.allowed().min()).unwrap_or(usize::MAX));
    match &field.shape {
        Shape::Scalar(scalar) => zero_scalar(spec, scalar),
        Shape::Ipv4 => Value::Ipv4(Ipv4Addr::UNSPECIFIED),
        Shape::Mac => Value::Mac([0; 6]),
        Shape::Bytes(run) => Value::Bytes(vec![(run.format.terminator == Some(0)).into(); len]),
        Shape::Text(run) => Value::Text(if run.format.terminator == Some(b'0') { " " } else { "0" }.repeat(len)),
        Shape::List(_) if len == 0 => Value::List(Vec::new()),
        Shape::List(list) => Value::List(vec![zero_value(spec, &list.item); len]),
        Shape::Group(group) => Value::Group(zero_fields(spec, spec.group(*group))),
        Shape::Choice { choice, .. } => spec.variants(*choice).first().map_or(Value::Group(Vec::new()), |variant| {
            Value::Choice(
                variant.name.as_str().into(),
                variant.field.as_ref().map(|field| Box::new(zero_value(spec, field))),
            )
        }),
    }
}

/// The [`zero_value`] of each field of a group that must be there.
#[must_use]
pub fn zero_fields(spec: &Spec, group: &Group) -> Fields {
    let mut fields = Vec::new();
    for field in group.fields() {
        let value = match (&field.role, &field.presence) {
            (Role::ExtendedOf(id), _) => Some(is_extended(group.field(id).map(|id| zero_value(spec, id)).as_ref())),
            (Role::Value, Presence::Always) => Some(zero_value(spec, field)),
            (Role::Value, Presence::When(condition)) => {
                let governing = group.field(&condition.field);
                let number: Option<i128> = governing.and_then(|governing| match &governing.role {
                    Role::PresenceOf(option) => match &group.field(option)?.presence {
                        Presence::When(own) => Some((!own.holds(1)).into()),
                        _ => None,
                    },
                    _ => spec.number(governing.scalar()?).number_of(&zero_value(spec, governing)),
                });
                if number.is_some_and(|number| condition.holds(number)) {
                    Some(zero_value(spec, field))
                } else {
                    empty_run(field).filter(|_| !field.is_option())
                }
            }
            _ => None,
        };
        fields.extend(value.map(|value| (field.name.as_str().into(), value)));
    }
    fields
}

/// The flag of a `can_id` that is given without one.
pub(super) fn is_extended(id: Option<&Value>) -> Value {
    Value::Bool(matches!(id, Some(&Value::Integer(id)) if id > MAX_STANDARD_ID))
}

/// No bytes, text or items, if the field is a run.
pub(super) fn empty_run(field: &Field) -> Option<Value> {
    match field.shape {
        Shape::Bytes(_) => Some(Value::Bytes(Vec::new())),
        Shape::Text(_) => Some(Value::Text(String::new())),
        Shape::List(_) => Some(Value::List(Vec::new())),
        _ => None,
    }
}

fn zero_scalar(spec: &Spec, scalar: &Scalar) -> Value {
    let (number, allowed) = (spec.number(scalar), scalar.allowed());
    let simplest = if allowed.contains(0) { 0 } else { allowed.min() };
    let value = match scalar.meaning {
        Meaning::Bool => Value::Bool(simplest != 0),
        Meaning::Set => Value::Set(0),
        Meaning::Real { range: Some((low, high)), .. } | Meaning::Float { range: Some((low, high)) } => {
            Value::Real(if (low..=high).contains(&0.0) { 0.0 } else { low })
        }
        Meaning::Real { scale, .. } => Value::Real(scale.meant(0)),
        Meaning::Float { .. } => Value::Real(0.0),
        Meaning::Enum(id) => {
            let listed = spec.enum_values(id).iter().find(|listed| allowed.contains(listed.number));
            listed.map_or(Value::Integer(simplest), |listed| Value::Name(listed.name.as_str().into()))
        }
        Meaning::Integer { scale, offset } => Value::Integer(simplest + (offset - simplest).rem_euclid(scale.abs())),
        Meaning::StandardId | Meaning::ExtendedId | Meaning::CanId { .. } => Value::Integer(simplest),
    };
    // Its bits may be those of a special value.
    let read_back = number.bits_of(&value).and_then(|bits| loaded(&number, bits));
    read_back.filter(|own| matches!(own, Value::Name(_))).unwrap_or(value)
}
