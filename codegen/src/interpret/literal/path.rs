//! Where a value stands within its message, for error messages.

use std::fmt;

/// A field with the groups and lists around it. It is written as `entries[2].id`, and only if there is an error.
#[derive(Clone, Copy)]
pub(super) enum Path<'a> {
    /// The field or the choice of this name, within another field or at the top of the message.
    Name(Option<&'a Self>, &'a str),
    /// An item of a list.
    Item(&'a Self, usize),
}

impl fmt::Display for Path<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Name(None, name) => f.write_str(name),
            Self::Name(Some(outer), name) => write!(f, "{outer}.{name}"),
            Self::Item(list, index) => write!(f, "{list}[{index}]"),
        }
    }
}
