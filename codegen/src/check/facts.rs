//! What the checks know of a type beyond its model, and the limits on its depth and size.

use std::rc::Rc;

use super::kind::Kind;
use crate::diagnostic::{Checked, fail};
use crate::model::{Field, Item, Meaning, Name, Notes, Presence, Shape, TypeId, TypeKind, Value};
use crate::raw;
use crate::syntax::Span;

pub(super) const MAX_PAYLOAD: usize = 65_535;
pub(super) const MAX_DEPTH: usize = 32;
/// Messages are owned values that live on the stack.
const MAX_MEMORY: usize = 256 << 10;
/// The fields of one type, with those of the types in it.
pub(super) const MAX_FIELDS: usize = 20_000;

const TEXT_PER_FIELD: usize = 256;

/// What is known of a type beyond its model.
#[derive(Debug, Clone, Default)]
pub(super) struct Facts {
    pub size: Size,
    /// The least and the greatest number of an enum, and where they are written.
    pub extremes: [(i128, Span); 2],
    /// Where the type names each field that it takes from a group around it.
    pub links: Vec<(Name, Span)>,
    /// If it names any, the names in it that could have been meant.
    pub names: Vec<String>,
    /// The fields of a group that need a fixed place in the payload.
    pub pins: Vec<Pin>,
    /// Where the fields of a group are written, with words flattened.
    pub spans: Vec<Span>,
}

/// How far the check of an entry of `types` has come.
pub(super) enum NamedType {
    /// Not yet looked at: its place among the entries.
    Waiting(usize),
    /// It is being checked: the place of its name.
    Open(Span),
    Checked(Rc<Named>),
    Broken,
}

/// What a field takes over from a named type.
pub(super) struct Named {
    pub kind: Kind,
    pub keys: raw::Field,
    pub alias: Option<TypeId>,
    pub special: Option<TypeId>,
}

/// A field with `selects` or `echo`.
#[derive(Debug, Clone)]
pub(super) struct Pin {
    /// Its name, after those of the groups around it.
    pub path: String,
    pub span: Span,
}

/// How large a field or type is with every named type written out.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Size {
    fields: usize,
    /// What else a copy of it holds, in units of about one field.
    copied: usize,
    depth: usize,
    memory: usize,
}

impl Size {
    /// `known` are the facts of the types so far.
    pub fn of(known: &[Facts], field: &Field) -> Self {
        let leaf = |memory: usize| Self { fields: 1, memory, ..Self::default() };
        let count: usize = field.run().and_then(|run| run.length.max().try_into().ok()).unwrap_or(1);
        let size = match &field.shape {
            Shape::Scalar(scalar) => match scalar.meaning {
                _ if scalar.special.is_some() => leaf(16),
                Meaning::Real { .. } | Meaning::CanId { .. } => leaf(8),
                Meaning::Integer { scale, offset } if (scale, offset) != (1, 0) => leaf(8),
                Meaning::Enum(_) => leaf(2 * usize::from(scalar.width.div_ceil(8)).next_power_of_two()),
                _ => leaf(usize::from(scalar.width.div_ceil(8)).next_power_of_two()),
            },
            Shape::Ipv4 | Shape::Mac => leaf(6),
            Shape::Bytes(_) | Shape::Text(_) if field.role.fixed().is_some() => Self { copied: count / 8, ..leaf(0) },
            Shape::Text(run) if run.format.is_latin1() => leaf(2 * count + 8),
            Shape::Bytes(_) | Shape::Text(_) => leaf(count + 8),
            Shape::List(list) => {
                let item = Self::of(known, &list.item);
                let memory = item.memory.saturating_mul(count).saturating_add(8);
                Self { fields: item.fields + 1, depth: item.depth + 1, memory, ..item }
            }
            Shape::Group(id) | Shape::Choice { choice: id, .. } => known[id.0].size,
        };
        let spans = field.scalar().and_then(|scalar| scalar.range.as_ref()).map_or(0, |range| range.spans().len());
        let limits = spans + field.rules.iter().map(|rule| 4 + rule.allowed.spans().len()).sum::<usize>();
        let text = text_len(&field.notes) + field.unit.as_ref().map_or(0, String::len);
        let default = field.default.as_ref().map_or(0, weight);
        Self { copied: size.copied + limits / 4 + text / TEXT_PER_FIELD + default, ..size }
    }

    /// The size of a type, from those of its fields.
    pub fn of_type(known: &[Facts], kind: &TypeKind) -> Self {
        let join = |memory: fn(usize, usize) -> usize| {
            move |all: Self, one: Self| Self {
                fields: all.fields.saturating_add(one.fields),
                copied: all.copied.saturating_add(one.copied),
                depth: all.depth.max(one.depth + 1),
                memory: memory(all.memory, one.memory),
            }
        };
        let (empty, of) = (Self { fields: 1, depth: 1, ..Self::default() }, |field| Self::of(known, field));
        match kind {
            TypeKind::Group(group) => {
                let labels =
                    group.items.iter().map(|item| if let Item::Word(word) = item { text_len(&word.notes) } else { 0 });
                let copied = (labels.sum::<usize>() / TEXT_PER_FIELD).saturating_add(condition_work(&group.items));
                group.fields().map(of).fold(Self { copied, ..empty }, join(usize::saturating_add))
            }
            TypeKind::Choice(choice) => {
                let layouts = choice.variants.iter().map(|variant| variant.field.as_ref().map_or(empty, of));
                layouts.fold(empty, join(|all, one| all.max(one + 1)))
            }
            TypeKind::Enum(_) | TypeKind::Alias(_) => empty,
        }
    }

    /// The work of walking or copying it.
    pub fn work(self) -> usize {
        self.fields.saturating_add(self.copied)
    }

    /// The further work of finding the places of its fields, which walks each once for every group around it.
    pub fn nested_work(self) -> usize {
        self.fields.saturating_mul(self.depth.saturating_sub(1)) / 2
    }

    pub(super) fn check(self, span: Span) -> Checked<()> {
        if self.depth > MAX_DEPTH {
            too_deep(span)
        } else if self.memory > MAX_MEMORY {
            fail(span, "a value of this would take over 256 KiB of memory", "lower the `length` of its lists")
        } else if self.fields > MAX_FIELDS {
            fail(span, "with its types written out, this has over 20,000 fields", "use a list for what repeats")
        } else {
            Ok(())
        }
    }
}

/// The work of finding a group's sizes, which tries each of its conditions at the edges of all of them.
pub(super) fn condition_work(items: &[Item]) -> usize {
    let spans = |field: &Field| if let Presence::When(test) = &field.presence { test.values.spans().len() } else { 0 };
    items.iter().flat_map(Item::fields).map(spans).sum::<usize>().saturating_pow(2) / 16
}

fn text_len(notes: &Notes) -> usize {
    let errata = notes.errata.iter().flat_map(|erratum| [&erratum.printed, &erratum.reason]);
    let texts = [&notes.doc].into_iter().chain(&notes.section).chain(&notes.warning).chain(&notes.assumptions);
    texts.chain(errata).map(|text| text.len() + size_of::<String>()).sum()
}

pub(super) fn too_deep<T>(span: Span) -> Checked<T> {
    fail(span, "types are nested more than 32 levels deep", "write the inner fields into the outer group")
}

/// The work that a value stands for, which defaults can make far greater than its text.
pub(super) fn weight(value: &Value) -> usize {
    match value {
        Value::Bytes(bytes) => bytes.len() / 64,
        Value::Text(text) => text.len() / 64,
        Value::List(items) => items.iter().map(|item| 1 + weight(item)).sum(),
        Value::Group(fields) => fields.iter().map(|(_, value)| 1 + weight(value)).sum(),
        Value::Choice(_, Some(value)) => weight(value),
        _ => 0,
    }
}
