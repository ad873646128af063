//! The plan of a type: all that an encoder or decoder does, with every name resolved.
//!
//! # Variables
//! A [`Variable`] is a whole number that one field holds and another needs. Variable `n` is that of field `n`, and
//! further ones stand for numbers that lie in other types. A type shares some of them with the group around it: those
//! are its [`Link`]s, and a [`Nested`] says which variable of the outer group each of them is.
//!
//! # Decoding
//! Take the [`Step`]s in order. Keep each number in its field's variable, or 0 if it is absent. Around a nested type,
//! copy its linked variables in and out.
//!
//! # Encoding
//! A [`Source::Derived`] field comes before the values that it is worked out from, so first walk the values that
//! [`Layout::demands`] marks. Each [`Holder::Variable`] on the way demands that its variable be that value's count,
//! size or tag, and two demands that differ are an error. Then take the steps. An encoder that can go back may
//! instead write `idle` and correct it at each demand. A [`Holder::Request`] demands nothing, but a device, which
//! knows the request, refuses to send a value that disagrees with it.

use std::sync::Arc;

use cmdwire_numbers::{Endian, Packing, Storage};

use crate::extent::Extent;
use crate::number::Number;
use crate::problem::Spot;
use crate::ranges::Ranges;
use crate::scalar::{Scalar, TypeId};
use crate::value::{Name, Value};

/// The plan of a group.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct GroupPlan {
    /// One for each of [`Group::fields`](crate::Group::fields), in that order.
    pub fields: Vec<FieldPlan>,
    /// One for each of the group's items, in wire order.
    pub steps: Vec<Step>,
    /// Its variables.
    pub scope: Scope,
    /// Its sizes.
    pub extent: Extent,
}

/// The plan of a choice, without its tag.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct ChoicePlan {
    /// One for each of its variants, in that order. Any other tag is a decode error.
    pub variants: Vec<VariantPlan>,
    /// Its variables, which are all linked.
    pub scope: Scope,
    /// Its sizes.
    pub extent: Extent,
}

/// The plan of one layout of a choice.
#[derive(Debug, Clone, PartialEq)]
pub struct VariantPlan {
    /// Its name.
    pub name: Name,
    /// Its tag.
    pub tag: u64,
    /// Its value, if it has one.
    pub layout: Option<Layout>,
}

/// The variables of a type.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Scope {
    /// Those of its fields, and then the others.
    pub variables: Vec<Variable>,
    /// The variables that it shares with the group around it, by name. A message's payload has none.
    pub links: Vec<Link>,
    /// The fields of the request that it names itself, not counting the types in it.
    pub requested: Vec<RequestField>,
    /// Whether it, or a type in it, names a field of the request.
    pub needs_request: bool,
}

/// A whole number that a decoder keeps: a meant integer, an enum's main number, a set's bits, or 0 or 1.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Variable {
    /// The name or path of the field that holds it.
    pub name: Name,
}

/// A variable that a type shares with the group around it.
#[derive(Debug, Clone, PartialEq)]
pub struct Link {
    /// The name or path of the field that holds it, as this type spells it.
    pub name: Name,
    /// The variable in this type.
    pub variable: usize,
    /// Which side has it on the wire.
    pub kind: LinkKind,
}

/// Which side has a linked variable on the wire.
#[derive(Debug, Clone, PartialEq)]
pub enum LinkKind {
    /// The outside holds it, and this type uses it.
    Uses {
        /// What it measures. It is `None` if the type's plan is not known.
        measure: Option<Measure>,
        /// Values that its holder must be able to store.
        needs: Vec<i128>,
        /// Where this type first names it.
        named_at: Spot,
    },
    /// This type has it on the wire, and the outside uses it. The scalar is `None` if the type's plan is not known.
    Holds(Option<Box<Scalar>>),
}

/// What a derived field says of another.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Measure {
    /// Its number of bytes or items.
    Count,
    /// Its size on the wire.
    Size,
    /// Its variant.
    Tag,
}

/// A whole number of bytes that is read or written at once.
#[derive(Debug, Clone, PartialEq)]
pub struct Step {
    /// Where it starts in its group, if all before it has one size.
    pub offset: Option<usize>,
    /// Its sizes, absence included.
    pub extent: Extent,
    /// What it is.
    pub kind: StepKind,
}

/// The kinds of step.
#[derive(Debug, Clone, PartialEq)]
pub enum StepKind {
    /// The field of this index.
    Field(usize),
    /// Numbers that share bytes. Other bits are written as 0 and ignored.
    Word {
        /// Its label.
        name: Name,
        /// Its size: 1 to 8.
        bytes: u8,
        /// Its byte order.
        endian: Endian,
        /// Its members, in the order of their fields. The flag of a `can_id` may come after it.
        members: Vec<Bits>,
    },
}

/// A member of a word.
#[derive(Debug, Clone, PartialEq)]
pub struct Bits {
    /// Its field.
    pub field: usize,
    /// Its lowest bit.
    pub shift: u8,
    /// The number of that field's layout.
    pub number: Number,
}

/// The plan of one field.
#[derive(Debug, Clone, PartialEq)]
pub struct FieldPlan {
    /// Its name.
    pub name: Name,
    /// How it lies in the bytes.
    pub layout: Layout,
    /// Where an encoder gets its value.
    pub source: Source,
    /// When it is on the wire.
    pub guard: Guard,
    /// A given value may be missing. Any other given value that is not on the wire is an empty run.
    pub is_option: bool,
    /// Each says that while a test holds, encoding allows only these numbers or lengths.
    pub rules: Vec<(Test, Ranges)>,
}

/// Where an encoder gets a field's value.
#[derive(Debug, Clone, PartialEq)]
pub enum Source {
    /// From the user.
    Given,
    /// It is a constant or reserved.
    Fixed(Fixed),
    /// From the demands on its variable.
    Derived(Derived),
    /// It says whether the `can_id` in the field of this index is extended.
    Extended(usize),
    /// It says whether another field is given.
    Presence {
        /// That field.
        field: usize,
        /// Its value if so.
        when_given: bool,
    },
}

/// A constant or reserved value.
#[derive(Debug, Clone, PartialEq)]
pub struct Fixed {
    /// The value as messages and documentation show it.
    pub value: Value,
    /// What is written.
    pub content: Content,
    /// Decoding refuses other content. If not, it skips the field without interpreting it.
    pub is_checked: bool,
}

/// What a fixed field holds.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Content {
    /// The bits of a number.
    Bits {
        /// Those that are written.
        written: u64,
        /// All the bits that decode to the same value.
        accepted: Ranges,
    },
    /// The bytes of bytes or text, before they are padded, terminated or spread.
    Bytes(Vec<u8>),
}

/// A count, size or tag.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Derived {
    /// The bits that are written if nothing makes a demand.
    pub idle: u64,
    /// The first field of this group that makes a demand; `None` if the field is held for the outside.
    pub user: Option<usize>,
    /// There may be several demands.
    pub is_shared: bool,
}

/// When a field is on the wire.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Guard {
    /// Always.
    Always,
    /// A decoder reads it if bytes remain.
    Remaining {
        /// An encoder writes it if this field is given, or always if there is none.
        written_with: Option<usize>,
        /// The given field before it that may be left out. If it is, this one must be too.
        after: Option<usize>,
    },
    /// If the test holds. An encoder refuses a value that disagrees.
    When(Test),
}

/// A test of the variable of a field that is always there.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Test {
    /// The field.
    pub field: usize,
    /// The values for which it holds, or does not if it is `negated`.
    pub values: Ranges,
    /// Whether it holds for all other values instead.
    pub negated: bool,
}

/// How one value lies in the bytes.
#[derive(Debug, Clone, PartialEq)]
pub struct Layout {
    /// What it is made of.
    pub codec: Codec,
    /// The bytes that a decoder may use for it.
    pub room: Room,
    /// Its sizes when it is there.
    pub extent: Extent,
    /// Whether it, or a value in it, makes a demand on a variable of this scope.
    pub demands: bool,
}

/// The bytes that a decoder may use for a value. Unless it is `Rest`, the value must use them all.
#[derive(Debug, Clone, PartialEq)]
pub enum Room {
    /// All that remain.
    Rest,
    /// All that remain but so many.
    Leave(usize),
    /// As many as the holder says. If the holder is in a request that was not seen, this acts like `Rest`.
    Held(Holder),
}

/// Where a count, size or tag comes from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Holder {
    /// This variable.
    Variable(usize),
    /// This one of the scope's `requested`.
    Request(usize),
}

/// A number of the request, which a decoder of its answers may be given.
#[derive(Debug, Clone, PartialEq)]
pub struct RequestField {
    /// Its path in the request.
    pub name: Name,
    /// Its index among the values that the decoder is given. [`Storage::bits_in_word`] turns the value into bits.
    pub index: usize,
    /// An integer of fixed size.
    pub number: Number,
}

/// What a value is made of.
#[derive(Debug, Clone, PartialEq)]
pub enum Codec {
    /// One number in `storage.bytes` bytes. A `can_id` that shrinks takes 2 unless it is extended. One that
    /// [varies](Scalar::varies) is written in [`Storage::size_of`] bytes, and read from all that remain.
    Number(Number),
    /// Four bytes in network order.
    Ipv4,
    /// Six bytes in network order.
    Mac,
    /// Bytes or text.
    Bytes(ByteRun),
    /// Items, one after the other.
    List(Series, Box<Layout>),
    /// Numbers that follow each other bit by bit. The last byte is filled up with zeros.
    Packed(Series, Packing, Number),
    /// A group.
    Group(Nested<GroupPlan>),
    /// The variant that the holder names. If that is a request which is not known, decoding fails.
    Choice(Nested<ChoicePlan>, Holder),
}

/// The number of bytes or items of a value.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Series {
    /// The numbers that encoding and decoding allow.
    pub allowed: Ranges,
    /// The greatest of them.
    pub max: usize,
    /// Encoding allows only multiples of this. It is above 1 only in hand-written lists of packed items with no count.
    pub multiple_of: usize,
    /// How a decoder learns it.
    pub count: Count,
    /// A variable that must hold it too, although no decoder reads that. Only hand-written types have one.
    pub also_held: Option<usize>,
}

/// How a decoder learns the number of bytes or items.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Count {
    /// It is always this.
    Fixed(usize),
    /// The holder gives the number. If it is in a request that was not seen, this acts like `Rest`, except that packed
    /// items stop at `max`.
    Held(Holder),
    /// It is the number of bits that are set in the field of this index, which an encoder checks.
    Mask(usize),
    /// This byte follows the last. An encoder refuses bytes that hold it, and an item that starts with it.
    Terminator(u8),
    /// It is the slot's size, less the padding at its end. An encoder refuses a value that ends in padding.
    Unpadded,
    /// There are as many as the room holds.
    Rest,
}

/// Bytes or text. Counts are of the value's bytes, before each is spread.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ByteRun {
    /// How many bytes the value has.
    pub series: Series,
    /// What the bytes are.
    pub content: ByteKind,
    /// The value stands at the start of a slot of `series.max` bytes, which is filled up with this byte. A terminator
    /// is written only if there is room for it. A decoder ignores what follows the value.
    pub pad: Option<u8>,
    /// How each byte is stored, padding included.
    pub each: Storage,
}

/// What the bytes of a run are.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ByteKind {
    /// Plain bytes.
    Bytes,
    /// UTF-8 text.
    Utf8,
    /// Text with one byte for each character.
    Latin1,
}

/// A type within another.
#[derive(Debug, Clone, PartialEq)]
pub struct Nested<P> {
    /// The type.
    pub id: TypeId,
    /// Its plan.
    pub plan: Arc<P>,
    /// For each of its links, the variable of the outer scope that it is.
    pub links: Vec<usize>,
}

impl Test {
    /// Whether it holds when the variable has this value.
    #[must_use]
    pub fn holds(&self, value: i128) -> bool {
        self.values.contains(value) != self.negated
    }
}

impl Layout {
    /// Its number, if it is one.
    #[must_use]
    pub fn number(&self) -> Option<&Number> {
        if let Codec::Number(number) = &self.codec { Some(number) } else { None }
    }

    /// Whether it, or a value in it, takes a count, size or tag from the request.
    #[must_use]
    pub fn needs_request(&self) -> bool {
        let is_counted = self.series().is_some_and(|series| matches!(series.count, Count::Held(Holder::Request(_))));
        let is_inside = match &self.codec {
            Codec::List(_, item) => item.needs_request(),
            Codec::Group(inner) => inner.plan.scope.needs_request,
            Codec::Choice(inner, tag) => inner.plan.scope.needs_request || matches!(tag, Holder::Request(_)),
            _ => false,
        };
        is_counted || is_inside || matches!(self.room, Room::Held(Holder::Request(_)))
    }

    /// Its count, if it is bytes, text or a list.
    #[must_use]
    pub fn series(&self) -> Option<&Series> {
        match &self.codec {
            Codec::Bytes(ByteRun { series, .. }) | Codec::List(series, _) | Codec::Packed(series, ..) => Some(series),
            _ => None,
        }
    }
}

impl ByteKind {
    /// Whether the value is text.
    #[must_use]
    pub fn is_text(self) -> bool {
        self != Self::Bytes
    }

    /// The bytes of `text`, unless it has a character that this encoding lacks.
    #[must_use]
    pub fn encode(self, text: &str) -> Option<Vec<u8>> {
        if self == Self::Latin1 {
            text.chars().map(|letter| letter.try_into().ok()).collect()
        } else {
            Some(text.into())
        }
    }
}
