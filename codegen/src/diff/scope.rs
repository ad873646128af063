//! The group around the two fields that are being compared.

use crate::model::{Condition, Group};

/// The old and new group around a field, and the old and new names of the fields that they share.
#[derive(Default)]
pub(super) struct Scope<'a> {
    pub groups: (Option<&'a Group>, Option<&'a Group>),
    pub names: Vec<(&'a str, &'a str)>,
    /// The old names of the CAN identifiers that lose only bits which had to be 0.
    pub loosened: Vec<&'a str>,
}

impl Scope<'_> {
    /// Whether the two names stand for the same field, which may have been renamed.
    pub fn is_same(&self, old: &str, new: &str) -> bool {
        // A path into another group is not among this group's renamed fields.
        self.names.contains(&(old, new)) || old == new && self.names.iter().all(|(own, _)| *own != old)
    }

    pub fn is_same_test(&self, Condition { field, values, negated }: &Condition, new: &Condition) -> bool {
        self.is_same(field, &new.field) && (values, *negated) == (&new.values, new.negated)
    }
}
