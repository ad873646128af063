//! Reads nodes into typed values that remember their place, and goes on after an error.

use std::ops::Deref;
use std::rc::Rc;

#[cfg(feature = "tools")]
use super::json_schema::{Definitions, Json, json};
use crate::diagnostic::Report;
use crate::syntax::{Node, NodeKind, Span, excerpt};

/// What a key's value is read into.
pub(crate) trait Read: Sized {
    /// The value, or `None` with an error in the report.
    fn read(node: &Node, report: &mut Report) -> Option<Self>;

    /// The JSON Schema of the nodes that it reads.
    #[cfg(feature = "tools")]
    fn schema(definitions: &mut Definitions) -> Json;
}

/// A value with its place, and that of its key.
#[derive(Debug)]
pub(crate) struct At<T> {
    pub value: T,
    pub key: Span,
    pub span: Span,
}

impl<T> Deref for At<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T: Read> At<T> {
    pub fn read(key: Span, node: &Node, report: &mut Report) -> Option<Self> {
        Some(Self { value: T::read(node, report)?, key, span: node.span })
    }
}

/// A key that may be left out. It is shared, since each use of a named type takes over the type's keys.
pub(crate) type Key<T> = Option<Rc<At<T>>>;

/// Takes the value out of a [`Key`].
pub(crate) trait Given<T> {
    /// The value without its place, if the key is given.
    fn given(&self) -> Option<T>;
}

impl<T: Clone> Given<T> for Key<T> {
    fn given(&self) -> Option<T> {
        self.as_ref().map(|at| at.value.clone())
    }
}

/// Reports that `node` is not what was `expected`.
pub(super) fn mismatch<T>(node: &Node, expected: &str, hint: &str, report: &mut Report) -> Option<T> {
    report_mismatch(node, expected, hint, report);
    None
}

fn report_mismatch(node: &Node, expected: &str, hint: &str, report: &mut Report) {
    let found = match &node.kind {
        NodeKind::Scalar(text) if text.is_empty() => "nothing".into(),
        NodeKind::Scalar(text) => format!("`{}`", excerpt(text)),
        NodeKind::List(_) => "a list".into(),
        NodeKind::Map(_) => "a map".into(),
    };
    report.error(node.span, format!("expected {expected}, found {found}"), report.usage.unwrap_or(hint));
}

pub(super) const WRITE_MAP: &str = "write `key: value` pairs, indented below or inside `{ }`";

/// A map whose keys the spec's author chooses.
#[derive(Debug)]
pub(crate) struct Entries<T>(pub Vec<Entry<T>>);

/// One of [`Entries`].
#[derive(Debug)]
pub(crate) struct Entry<T> {
    pub name: String,
    /// The place of the name.
    pub span: Span,
    /// `None` if it has an error. The name is known all the same.
    pub value: Option<T>,
}

impl<T> Deref for Entries<T> {
    type Target = [Entry<T>];

    fn deref(&self) -> &[Entry<T>] {
        &self.0
    }
}

impl<T: Read> Read for Entries<T> {
    fn read(node: &Node, report: &mut Report) -> Option<Self> {
        let NodeKind::Map(entries) = &node.kind else { return mismatch(node, "a map", WRITE_MAP, report) };
        let entry = |(key, value): &(Node, Node)| Entry {
            name: key.key_text().to_owned(),
            span: key.span,
            value: T::read(value, report),
        };
        Some(Self(entries.iter().map(entry).collect()))
    }

    #[cfg(feature = "tools")]
    fn schema(definitions: &mut Definitions) -> Json {
        json!({ "type": "object", "additionalProperties": T::schema(definitions) })
    }
}

impl<T: Read> Read for Vec<At<T>> {
    fn read(node: &Node, report: &mut Report) -> Option<Self> {
        let NodeKind::List(items) = &node.kind else {
            return mismatch(node, "a list", "start each item with `- `, or write them inside `[ ]`", report);
        };
        let read: Vec<Option<At<T>>> = items.iter().map(|item| At::read(item.span, item, report)).collect();
        read.into_iter().collect()
    }

    #[cfg(feature = "tools")]
    fn schema(definitions: &mut Definitions) -> Json {
        json!({ "type": "array", "items": T::schema(definitions) })
    }
}

/// A list whose brackets may be left out around one item.
#[derive(Debug)]
pub(crate) struct OneOrList<T>(pub Vec<At<T>>);

impl<T: Read> Read for OneOrList<T> {
    fn read(node: &Node, report: &mut Report) -> Option<Self> {
        match &node.kind {
            NodeKind::List(items) if items.is_empty() => {
                report.error(node.span, "the list is empty", "give at least one item, or leave the key out");
                None
            }
            NodeKind::List(_) => Read::read(node, report).map(Self),
            _ => Some(Self(vec![At::read(node.span, node, report)?])),
        }
    }

    #[cfg(feature = "tools")]
    fn schema(definitions: &mut Definitions) -> Json {
        json!({ "anyOf": [T::schema(definitions), Vec::<At<T>>::schema(definitions)] })
    }
}

/// A value that is written as a scalar, or as something else.
#[derive(Debug)]
pub(crate) enum ScalarOr<S, O> {
    Scalar(S),
    Other(O),
}

impl<S: Read, O: Read> Read for ScalarOr<S, O> {
    fn read(node: &Node, report: &mut Report) -> Option<Self> {
        match node.text() {
            None | Some("") => O::read(node, report).map(Self::Other),
            Some(_) => S::read(node, report).map(Self::Scalar),
        }
    }

    #[cfg(feature = "tools")]
    fn schema(definitions: &mut Definitions) -> Json {
        json!({ "anyOf": [S::schema(definitions), O::schema(definitions)] })
    }
}

/// A value that only its field's type gives a meaning.
impl Read for Node {
    fn read(node: &Node, _: &mut Report) -> Option<Self> {
        Some(node.clone())
    }

    #[cfg(feature = "tools")]
    fn schema(_: &mut Definitions) -> Json {
        json!({})
    }
}
