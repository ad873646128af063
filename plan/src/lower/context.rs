//! What a front end tells the lowering, beside the fields.

use crate::ranges::Ranges;
use crate::steps::RequestField;
use crate::types::TypeDef;

/// What surrounds the fields of a type.
#[derive(Debug, Clone, Copy, Default)]
pub struct Context<'a> {
    /// The types that the fields refer to.
    pub types: &'a [TypeDef],
    /// The type stands inside a group, where names that it lacks are looked up.
    pub is_nested: bool,
    /// The numbers of the request that the fields may name.
    pub request: &'a [RequestField],
    /// For a type that is written in a programming language, an entry for each field of a group.
    ///
    /// Such a type cannot see into the types that it holds. So it skips the rules that make every value of a spec
    /// decode as it was encoded, and must follow only those that are needed to make a plan.
    pub declared: Option<&'a [Declared]>,
}

/// What the author of a hand-written type says of a field, where for a spec the lowering works it out.
#[derive(Debug, Clone, Default)]
pub struct Declared {
    /// The user gives its value, so no other field can decide it.
    pub is_given: bool,
    /// The bytes that it leaves for the fields after it.
    pub leave: Option<usize>,
    /// Further bits that decoding accepts for its constant.
    pub also: Ranges,
}

/// What a field is a part of.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Position {
    /// A group or a choice, where it has bytes of its own.
    Bytes,
    /// A word.
    Member,
    /// A list.
    Item,
    /// Nothing yet: it is a named type, which a field may complete.
    Definition,
}

impl Context<'_> {
    pub(super) fn is_spec(self) -> bool {
        self.declared.is_none()
    }
}
