//! Which C type holds each kind of value.

use cmdwire_plan::Number;
use cmdwire_plan::steps::{ByteKind, ChoicePlan, Codec, Layout, Series};

use super::names::{distinct_members, members};
use super::text::{Integer, Operand};
use crate::model::{Group, Meaning, Scalar, Spec, TypeId, TypeKind};

/// The integer type of a scalar's value. A scaled number that is not whole is held as stored, and a float as its bits.
pub(super) fn integer_of(spec: &Spec, scalar: &Scalar) -> Integer {
    match scalar.meaning {
        Meaning::Enum(id) => enum_integer(spec, id),
        Meaning::Set | Meaning::Float { .. } => Integer::unsigned(scalar.width),
        _ => {
            let (low, high) = scalar.bounds();
            Integer::holding(low, high)
        }
    }
}

/// The integer type of an enum. For a number's special values, it is the type of the member `kind`.
pub(super) fn enum_integer(spec: &Spec, id: TypeId) -> Integer {
    let TypeKind::Enum(listed) = &spec.types[id.0].kind else { unreachable!("type {} is no enum", id.0) };
    if listed.otherwise.is_some() {
        Integer::counting(listed.values.len())
    } else {
        Integer { signed: listed.signed, ..Integer::unsigned(listed.width) }
    }
}

/// The type of a choice's member `tag`.
pub(super) fn tag_integer(plan: &ChoicePlan) -> Integer {
    Integer::holding(0, plan.variants.iter().map(|variant| variant.tag.into()).fold(0, i128::max))
}

/// For each variant of a choice, its member of the union `as`.
pub(super) fn variant_members(plan: &ChoicePlan) -> Vec<String> {
    distinct_members(plan.variants.iter().map(|variant| &*variant.name))
}

/// The number at `path`, apart from its special values.
pub(super) fn plain_value(number: &Number, path: &str) -> String {
    if number.scalar.special.is_some() { format!("{path}.value") } else { path.to_owned() }
}

/// Longer arrays and send buffers are cut to a limit that the user can set.
pub(super) const SHORT_ARRAY: usize = 256;

/// The size of the array for a series, if that may be less than the series allows.
pub(super) fn limited_capacity(series: &Series, is_padded: bool) -> Option<String> {
    let is_limited = series.max > SHORT_ARRAY && series.allowed.single().is_none() && !is_padded;
    is_limited.then(|| format!("@INTERNAL_CAPACITY({}u)", series.max))
}

/// Where bytes, text or a list lie in a struct.
#[derive(Debug, Clone)]
pub(super) struct Run {
    /// The array.
    pub(super) items: String,
    /// The member that counts them, or a constant where it is a bare array.
    pub(super) length: Operand,
    pub(super) is_text: bool,
}

impl Run {
    /// The run at `path`, if `layout` is one.
    pub(super) fn of(layout: &Layout, path: &str) -> Option<Self> {
        let series = layout.series()?;
        let member = match &layout.codec {
            Codec::Bytes(run) if run.content == ByteKind::Bytes => "bytes",
            Codec::Bytes(_) => "text",
            _ => "items",
        };
        let is_text = member == "text";
        Some(if let Some(count) = series.allowed.single().filter(|_| !is_text) {
            Self { items: path.to_owned(), length: Operand::constant(count), is_text }
        } else {
            let length = Operand::new(format!("{path}.length"), Integer::counting(series.max));
            Self { items: format!("{path}.{member}"), length, is_text }
        })
    }

    /// A pointer to the bytes of bytes or text.
    pub(super) fn bytes(&self) -> String {
        if self.is_text { format!("(const uint8_t *){}", self.items) } else { self.items.clone() }
    }
}

/// Whether a group has any field that its user sets.
pub(super) fn has_values(group: &Group) -> bool {
    members(group.plan()).iter().any(Option::is_some)
}
