//! Gathers diagnostics, so that one run shows every independent error and none that follows from another.

use super::{Diagnostic, Diagnostics, MAX_SHOWN, Severity};
use crate::syntax::{Span, nearest};

/// Why a part of a spec gives no model.
#[derive(Debug)]
pub(crate) enum Stop {
    /// It has this error.
    Error(Box<Diagnostic>),
    /// It, or something it needs, has an error that is already in the report.
    Reported,
}

pub(crate) type Checked<T> = Result<T, Stop>;

/// An error at `span`.
pub(crate) fn error(span: Span, message: impl Into<String>, hint: impl Into<String>) -> Stop {
    let (span, message, hint): (Option<Span>, String, String) = (Some(span), message.into(), hint.into());
    Stop::Error(Box::new(Diagnostic { severity: Severity::Error, span, message, other: None, notes: Vec::new(), hint }))
}

/// An [`error`] as a failed result.
pub(crate) fn fail<T>(span: Span, message: impl Into<String>, hint: impl Into<String>) -> Checked<T> {
    Err(error(span, message, hint))
}

impl Stop {
    /// Points at a second place, unless the error has one.
    pub fn also(mut self, span: Span, label: impl Into<String>) -> Self {
        if let Self::Error(found) = &mut self {
            found.other.get_or_insert_with(|| (span, label.into()));
        }
        self
    }

    /// Adds lines of detail.
    pub fn with_notes(mut self, notes: Vec<String>) -> Self {
        if let Self::Error(found) = &mut self {
            found.notes = notes;
        }
        self
    }

    /// Where the error is.
    pub fn span(&self) -> Option<Span> {
        if let Self::Error(found) = self { found.span } else { None }
    }
}

/// The diagnostics so far.
#[derive(Debug, Default)]
pub(crate) struct Report {
    errors: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
    /// How the key that is being read is written. It is the hint for a value of the wrong shape.
    pub usage: Option<&'static str>,
}

impl Report {
    pub fn add(&mut self, stop: Stop) {
        if let Stop::Error(found) = stop {
            self.errors.push(*found);
        }
    }

    pub fn error(&mut self, span: Span, message: impl Into<String>, hint: impl Into<String>) {
        self.add(error(span, message, hint));
    }

    pub fn warn(&mut self, span: Span, message: impl Into<String>, hint: impl Into<String>) {
        if let Stop::Error(found) = error(span, message, hint) {
            self.warnings.push(Diagnostic { severity: Severity::Warning, ..*found });
        }
    }

    /// The value, or else `None` with the error in the report.
    pub fn take<T>(&mut self, result: Checked<T>) -> Option<T> {
        result.map_err(|stop| self.add(stop)).ok()
    }

    pub fn error_count(&self) -> usize {
        self.errors.len()
    }

    /// Whether further errors will only be counted.
    pub fn is_full(&self) -> bool {
        self.errors.len() > MAX_SHOWN
    }

    /// A hint that names the candidate that `word` misspells, or else lists the candidates.
    pub fn suggest<'a>(&self, word: &str, candidates: impl IntoIterator<Item = &'a str>) -> String {
        self.suggest_among(word, &mut candidates.into_iter())
    }

    /// The work of [`suggest`](Self::suggest), which is compiled once and not for each caller.
    fn suggest_among(&self, word: &str, candidates: &mut dyn Iterator<Item = &str>) -> String {
        const MAX_LISTED: usize = 40;
        const LOOK_UP: &str = "check the spelling";
        // Each search goes through all names, and errors past those shown need no hint.
        if self.is_full() {
            return LOOK_UP.into();
        }
        let candidates: Vec<&str> = candidates.collect();
        match (nearest(word, candidates.iter().copied()), &candidates[..]) {
            (Some(near), _) => format!("did you mean `{near}`?"),
            (None, []) => "none is defined: define it first, or leave this out".into(),
            (None, [only]) => format!("the only one is `{only}`"),
            (None, few) if few.len() <= MAX_LISTED => format!("expected one of `{}`", few.join("`, `")),
            (None, _) => LOOK_UP.into(),
        }
    }

    /// The errors in the order of the text, or the warnings if there is no error.
    pub fn finish(self, path: &str, text: String) -> Diagnostics {
        let mut items = if self.errors.is_empty() { self.warnings } else { self.errors };
        items.sort();
        items.dedup_by(|next, kept| next.span == kept.span && next.message == kept.message);
        Diagnostics { path: path.to_owned(), text, items }
    }
}
