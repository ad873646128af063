//! The description of fields: their shape, who supplies their value, and when they are there.

use std::iter::successors;

use cmdwire_numbers::{Endian, Storage};

use crate::format::{Format, Subject};
use crate::notes::Notes;
use crate::ranges::Ranges;
use crate::scalar::{Meaning, Scalar, TypeId};
use crate::value::Value;

/// One field of a group or word. Words count as flattened where fields name each other.
///
/// `count_in`, `size_in` and `tag_in` hold a name of this group or of one around it, a path such as `header.count`
/// into an earlier group, or `request.` and a path into the request.
#[derive(Debug, Clone, PartialEq)]
pub struct Field {
    /// Its name.
    pub name: String,
    /// Its own notes. An empty `doc` is filled from the named type.
    pub notes: Notes,
    /// The alias that its `type` names, whose keys are already merged in.
    pub alias: Option<TypeId>,
    /// Its unit.
    pub unit: Option<String>,
    /// How it looks on the wire.
    pub shape: Shape,
    /// Who supplies its value.
    pub role: Role,
    /// When it is there.
    pub presence: Presence,
    /// The field that holds its size in bytes.
    pub size_in: Option<String>,
    /// Its value when none is given. Never on a field that may be absent.
    pub default: Option<Value>,
    /// Its allowed values tell its message from others.
    pub selects: bool,
    /// What of the request it repeats.
    pub echo: Option<Echo>,
    /// Limits that depend on other fields.
    pub rules: Vec<Rule>,
}

/// How a field looks on the wire.
#[derive(Debug, Clone, PartialEq)]
pub enum Shape {
    /// One number.
    Scalar(Scalar),
    /// Four bytes in network order.
    Ipv4,
    /// Six bytes in network order.
    Mac,
    /// Bytes.
    Bytes(Run),
    /// Text.
    Text(Run),
    /// Items of one shape.
    List(List),
    /// A group, or a named word.
    Group(TypeId),
    /// One of several layouts.
    Choice {
        /// The choice.
        choice: TypeId,
        /// The field that says which.
        tag_in: String,
    },
}

/// How many bytes or items there are, and how they end.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Run {
    /// The numbers allowed, not counting a terminator. Padded text that has no count has just its size here.
    pub length: Ranges,
    /// The field that holds the number.
    pub count_in: Option<String>,
    /// The field that has one bit set for each item.
    pub mask_in: Option<String>,
    /// How it is written in bytes.
    pub format: Format,
    /// The order of the bytes that each byte is spread over; big if it is not spread.
    pub endian: Endian,
}

/// A list on the wire.
#[derive(Debug, Clone, PartialEq)]
pub struct List {
    /// The number of items.
    pub run: Run,
    /// A field that is always there, takes at least one bit and does not reach to the end.
    pub item: Box<Field>,
}

/// Who supplies a field's value. The lowering assigns the variants that end in `Of`, each with the name of the
/// first field that it is worked out from.
#[derive(Debug, Clone, PartialEq)]
pub enum Role {
    /// The user.
    Value,
    /// Always this.
    Const(Value),
    /// Written as this and ignored on arrival.
    Reserved(Value),
    /// The number of items of a run.
    CountOf(String),
    /// The size in bytes of a field.
    SizeOf(String),
    /// The tag of a choice.
    TagOf(String),
    /// Whether a `can_id` is extended. It is shown where identifiers are plain numbers.
    ExtendedOf(String),
    /// A `bool` that is set so that the condition of this optional value holds exactly when it is given.
    PresenceOf(String),
}

/// When a field is on the wire.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Presence {
    /// Always.
    Always,
    /// If bytes remain.
    Optional,
    /// If an earlier field says so.
    When(Condition),
}

/// A test of an integer, enum or `bool` that is always there and whose role is `Value` or `PresenceOf`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Condition {
    /// The field that is tested.
    pub field: String,
    /// Meant integers, an enum's main numbers, or 0 and 1. For a `bool`, exactly one of them.
    pub values: Ranges,
    /// Written as `unless`.
    pub negated: bool,
}

/// A narrower limit that holds on a condition.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Rule {
    /// When it holds.
    pub condition: Condition,
    /// The values of an integer, enum or `bool`, or the lengths of a run.
    pub allowed: Ranges,
}

/// What of the request a field repeats. The stored bits are compared, as far as both fields have them.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Echo {
    /// Its code.
    Code,
    /// A field at a fixed place in its payload.
    Field(String),
}

/// One entry of a group. It takes a whole number of bytes.
#[derive(Debug, Clone, PartialEq)]
pub enum Item {
    /// One field.
    Field(Box<Field>),
    /// Fields that share bytes.
    Word(Box<Word>),
}

/// Bytes that are read as one number and split into bit fields. A word is always there.
#[derive(Debug, Clone, PartialEq)]
pub struct Word {
    /// Its label.
    pub name: String,
    /// Its notes.
    pub notes: Notes,
    /// Its size: 1 to 8.
    pub bytes: u8,
    /// Its byte order.
    pub endian: Endian,
    /// Its fields, in the order written.
    pub members: Vec<Member>,
}

/// A field of a word.
#[derive(Debug, Clone, PartialEq)]
pub struct Member {
    /// Its lowest bit.
    pub shift: u8,
    /// A scalar that is always there.
    pub field: Field,
}

/// One layout of a choice.
#[derive(Debug, Clone, PartialEq)]
pub struct Variant {
    /// Its name.
    pub name: String,
    /// Its notes.
    pub notes: Notes,
    /// The tag's value.
    pub tag: u64,
    /// What follows: a field that is always there.
    pub field: Option<Field>,
}

impl Condition {
    /// Whether it holds when the tested field has this value.
    #[must_use]
    pub fn holds(&self, value: i128) -> bool {
        self.values.contains(value) != self.negated
    }
}

impl Role {
    /// The field that this one is worked out from, if any.
    #[must_use]
    pub fn source(&self) -> Option<&str> {
        match self {
            Self::CountOf(name)
            | Self::SizeOf(name)
            | Self::TagOf(name)
            | Self::ExtendedOf(name)
            | Self::PresenceOf(name) => Some(name),
            Self::Value | Self::Const(_) | Self::Reserved(_) => None,
        }
    }

    /// The value of a constant or reserved field.
    #[must_use]
    pub fn fixed(&self) -> Option<&Value> {
        if let Self::Const(value) | Self::Reserved(value) = self { Some(value) } else { None }
    }
}

impl Run {
    /// A plain run that names no other field.
    #[must_use]
    pub fn new(length: Ranges) -> Self {
        Self { length, count_in: None, mask_in: None, format: Format::default(), endian: Endian::Big }
    }

    /// The lengths that its value may have, which padding can make shorter than the field.
    #[must_use]
    pub fn allowed(&self) -> Ranges {
        let is_padded = self.format.pad.is_some() && self.count_in.is_none();
        if is_padded { Ranges::between(0, self.length.max()) } else { self.length.clone() }
    }

    /// How each of its bytes is stored.
    #[must_use]
    pub fn storage(&self) -> Storage {
        let format = Format { bits_per_byte: self.format.bits_per_byte, ..Format::default() };
        Scalar { format, ..Scalar::unsigned(8, self.endian) }.storage()
    }
}

impl Shape {
    /// Its length, if it is bytes, text or a list.
    #[must_use]
    pub fn run(&self) -> Option<&Run> {
        if let Self::Bytes(run) | Self::Text(run) | Self::List(List { run, .. }) = self { Some(run) } else { None }
    }

    /// Its format keys, and the kind of field that has them.
    #[must_use]
    pub fn format(&self) -> (Format, Option<Subject>) {
        match self {
            Self::Scalar(scalar) => (scalar.format, scalar.subject()),
            Self::Bytes(run) => (run.format, Some(Subject::Bytes)),
            Self::Text(run) => (run.format, Some(Subject::Text)),
            Self::List(list) => (list.run.format, Some(Subject::List)),
            _ => (Format::default(), None),
        }
    }
}

impl Field {
    /// A field that the user gives and that is always there.
    #[must_use]
    pub fn new(name: impl Into<String>, shape: Shape) -> Self {
        Self {
            name: name.into(),
            notes: Notes::default(),
            alias: None,
            unit: None,
            shape,
            role: Role::Value,
            presence: Presence::Always,
            size_in: None,
            default: None,
            selects: false,
            echo: None,
            rules: Vec::new(),
        }
    }

    /// Its length, if it is bytes, text or a list.
    #[must_use]
    pub fn run(&self) -> Option<&Run> {
        self.shape.run()
    }

    /// Its storage, if it is one number.
    #[must_use]
    pub fn scalar(&self) -> Option<&Scalar> {
        if let Shape::Scalar(scalar) = &self.shape { Some(scalar) } else { None }
    }

    /// The field itself, and then the item of each list in it.
    pub fn with_items(&self) -> impl Iterator<Item = &Self> {
        successors(Some(self), |field| if let Shape::List(list) = &field.shape { Some(&*list.item) } else { None })
    }

    /// Its byte order, where that matters: in a number of several bytes, or in a run whose bytes are spread.
    #[must_use]
    pub fn byte_order(&self) -> Option<Endian> {
        let storage = self.scalar().map(Scalar::storage).or(self.run().map(Run::storage))?;
        (storage.bytes > 1 || self.scalar().is_some_and(Scalar::varies)).then_some(storage.endian)
    }

    /// The enum, special values, group or choice that it holds directly.
    #[must_use]
    pub fn type_id(&self) -> Option<TypeId> {
        match self.shape {
            Shape::Scalar(Scalar { meaning: Meaning::Enum(id), .. } | Scalar { special: Some(id), .. })
            | Shape::Group(id)
            | Shape::Choice { choice: id, .. } => Some(id),
            _ => None,
        }
    }

    /// Whether its value may be missing. A conditional run of varying length is empty instead.
    #[must_use]
    pub fn is_option(&self) -> bool {
        match self.presence {
            Presence::Always => false,
            Presence::Optional => true,
            Presence::When(_) => self.run().is_none_or(|run| run.length.single().is_some()),
        }
    }
}

impl Item {
    /// The field itself, or the word's members.
    pub fn fields(&self) -> impl Iterator<Item = &Field> {
        let (field, members) = match self {
            Self::Field(field) => (Some(&**field), &[][..]),
            Self::Word(word) => (None, &word.members[..]),
        };
        field.into_iter().chain(members.iter().map(|member| &member.field))
    }

    /// Like [`fields`](Self::fields), but mutable.
    pub fn fields_mut(&mut self) -> impl Iterator<Item = &mut Field> {
        let (field, members) = match self {
            Self::Field(field) => (Some(&mut **field), &mut [][..]),
            Self::Word(word) => (None, &mut word.members[..]),
        };
        field.into_iter().chain(members.iter_mut().map(|member| &mut member.field))
    }
}
