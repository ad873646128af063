//! Where a field is written, and which keys it may have there.

use cmdwire_plan::Position;

use crate::check::checker::Checker;
use crate::check::kind::Kind;
use crate::diagnostic::{Checked, error, fail};
use crate::model::{Field, Notes, TypeDef, TypeKind, TypeOrigin};
use crate::raw::{self, At, Keys};
use crate::syntax::Span;

/// The keys that name a field of the same group or of one around it.
const OUTWARD_KEYS: [&str; 3] = ["count_in", "size_in", "tag_in"];

/// The other keys that tie a field to its group or message.
const GROUP_KEYS: [&str; 8] = ["mask_in", "extended_in", "when", "unless", "optional", "selects", "echo", "rules"];

/// What a field is a part of.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    Group,
    /// A word, where it has `width` bits, written as `bit` or as `bits`.
    Member {
        width: u8,
        is_bit: bool,
    },
    Item,
    Variant,
    /// It is an entry of `types`.
    Definition,
}

/// Checks one field. Types hold fields and fields hold types, so the parts that check a type are handed this.
pub(super) type CheckField = fn(&mut Checker<'_>, &Site<'_>, &raw::Field) -> Checked<Made>;

/// Where a field is written.
#[derive(Debug, Clone)]
pub(super) struct Site<'a> {
    pub name: &'a str,
    pub span: Span,
    /// The name of a type that is written in this field.
    pub type_name: String,
    pub place: Place,
}

/// A field that is not yet tied to its neighbours, and what it was made from.
pub(super) struct Made {
    pub field: Field,
    pub kind: Kind,
    /// Its keys and its type's, less those that `kind` stands for.
    pub keys: raw::Field,
}

impl Site<'_> {
    pub const fn position(&self) -> Position {
        match self.place {
            Place::Group | Place::Variant => Position::Bytes,
            Place::Member { .. } => Position::Member,
            Place::Item => Position::Item,
            Place::Definition => Position::Definition,
        }
    }

    /// The type that `keys` spell out here.
    pub fn define(&self, keys: &raw::Field, kind: TypeKind) -> TypeDef {
        let (origin, notes) = match self.place {
            Place::Definition => (TypeOrigin::Named, keys.value.notes.to_model()),
            _ => (TypeOrigin::Inline, Notes::default()),
        };
        TypeDef { name: self.type_name.clone(), notes, origin, kind }
    }

    /// Only a field that has neighbours can be tied to them.
    pub fn check_ties(&self, keys: &raw::Field) -> Checked<()> {
        let (what, hint) = match self.place {
            Place::Group | Place::Member { .. } => return Ok(()),
            Place::Definition => ("a named type", "give it to each field that has this type"),
            Place::Item => ("a list's item", "make the item a group with `fields`, and give the key to one of them"),
            Place::Variant => ("a choice", "make it a group with `fields`, and give the key to one of them"),
        };
        let is_tie = |name: &str| {
            GROUP_KEYS.contains(&name)
                || OUTWARD_KEYS.contains(&name) && self.place == Place::Definition
                || ["const", "reserved"].contains(&name) && self.place != Place::Definition
        };
        keys.find(is_tie).map_or(Ok(()), |(name, span)| fail(span, format!("`{name}` does not apply to {what}"), hint))
    }

    /// The name under a key that a field cannot do without. A named type leaves it to its fields.
    pub fn required_name(&self, key: Option<&At<String>>, key_name: &str) -> Checked<String> {
        let hint = match (key, self.place) {
            (Some(name), _) => return Ok(name.value.clone()),
            (None, Place::Definition) => return Ok(String::new()),
            (None, Place::Item | Place::Variant) => "put it in a group with `fields`, after the field that decides",
            (None, _) => "name the earlier field that decides",
        };
        fail(self.span, format!("`{}` needs `{key_name}`", self.name), hint)
    }
}

pub(super) fn check_at_most_one(keys: &impl Keys, names: &[&str]) -> Checked<()> {
    let Some((first, span)) = keys.find(|name| names.contains(&name)) else { return Ok(()) };
    let Some((second, other)) = keys.find(|name| name != first && names.contains(&name)) else { return Ok(()) };
    let message = format!("`{first}` and `{second}` cannot stand together");
    Err(error(other, message, "keep one of them").also(span, format!("`{first}` is here")))
}
