//! Prose that a spec attaches to its parts.

/// The prose that a spec attaches to a message, a field or another of its parts. All of it is plain text.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Notes {
    /// The description; may be empty.
    pub doc: String,
    /// Where the manual covers it.
    pub section: Option<String>,
    /// What a user must know first.
    pub warning: Option<String>,
    /// What the spec assumes where neither the manual nor a device gives the answer.
    pub assumptions: Vec<String>,
    /// Where the manual is wrong.
    pub errata: Vec<Erratum>,
}

/// A place where the manual is wrong.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Erratum {
    /// What the manual says; for a misprinted frame, its bytes in hex.
    pub printed: String,
    /// Why the spec says otherwise.
    pub reason: String,
}

impl Erratum {
    #[doc(hidden)]
    #[must_use]
    pub const fn new(printed: String, reason: String) -> Self {
        Self { printed, reason }
    }
}

impl Notes {
    /// The same notes with another description.
    #[doc(hidden)]
    #[must_use]
    pub fn with_doc(self, doc: impl Into<String>) -> Self {
        Self { doc: doc.into(), ..self }
    }

    /// The description's first sentence.
    #[must_use]
    pub fn summary(&self) -> &str {
        let doc = self.doc.trim();
        let line = doc.split_once("\n\n").map_or(doc, |(first, _)| first);
        let stops = [". ", ".\n", "。"].into_iter();
        let end = stops.filter_map(|stop| Some(line.find(stop)? + stop.trim_end().len())).min();
        &line[..end.unwrap_or(line.len())]
    }
}
