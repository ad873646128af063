//! What the interpreter refuses.

use std::fmt;

use crate::syntax::Span;

/// A value that cannot be encoded, or bytes that cannot be decoded.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct FieldError {
    /// The field, after the groups and lists around it: `entries[2].id`. Empty for the whole payload.
    pub path: String,
    /// What is wrong, worded to follow the field's name.
    pub problem: String,
    /// There are too few or too many bytes or items.
    pub is_about_size: bool,
}

/// Written text that is no value of its field.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ValueError {
    /// Where it is written.
    pub span: Span,
    /// What is wrong.
    pub message: String,
    /// What to write in its place.
    pub hint: Option<String>,
}

impl FieldError {
    pub(super) fn new(problem: impl Into<String>) -> Self {
        Self { path: String::new(), problem: problem.into(), is_about_size: false }
    }

    pub(super) fn of_size(problem: impl Into<String>) -> Self {
        Self { is_about_size: true, ..Self::new(problem) }
    }

    /// The same error, seen from outside the field `name`.
    pub(super) fn within(mut self, name: &str) -> Self {
        self.path = join_path(name, &self.path);
        self
    }
}

/// The path of `inner`, seen from outside `outer`.
pub(super) fn join_path(outer: &str, inner: &str) -> String {
    let dot = if outer.is_empty() || inner.is_empty() || inner.starts_with('[') { "" } else { "." };
    format!("{outer}{dot}{inner}")
}

impl ValueError {
    pub(super) fn new(span: Span, message: impl Into<String>) -> Self {
        Self { span, message: message.into(), hint: None }
    }

    pub(super) fn hint(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }
}

impl fmt::Display for FieldError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.path.is_empty() {
            write!(f, "the payload {}", self.problem)
        } else {
            write!(f, "`{}` {}", self.path, self.problem)
        }
    }
}

impl fmt::Display for ValueError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)?;
        self.hint.iter().try_for_each(|hint| write!(f, "; {hint}"))
    }
}

impl std::error::Error for FieldError {}
impl std::error::Error for ValueError {}
