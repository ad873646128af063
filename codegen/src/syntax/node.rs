//! A tree of untyped values, as YAML, JSON and command-line arguments all give it.

/// A run of bytes in a spec's text. Empty for values that come from elsewhere.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Span {
    /// The offset of the first byte.
    pub start: usize,
    /// The offset after the last byte.
    pub end: usize,
}

/// An untyped value and its place.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Node {
    /// The value.
    pub kind: NodeKind,
    /// Where it is written.
    pub span: Span,
}

/// The forms that an untyped value takes.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum NodeKind {
    /// Text exactly as written: only the field's type says whether `11` is a number or a byte. Empty for no value.
    Scalar(String),
    /// A list.
    List(Vec<Node>),
    /// Keys and their values, in the order written.
    Map(Vec<(Node, Node)>),
}

impl Node {
    /// The text of a scalar.
    #[must_use]
    pub fn text(&self) -> Option<&str> {
        match &self.kind {
            NodeKind::Scalar(text) => Some(text),
            NodeKind::List(_) | NodeKind::Map(_) => None,
        }
    }

    /// The text of a map's key.
    pub(crate) fn key_text(&self) -> &str {
        self.text().expect("keys that are lists or maps are dropped when a file is opened")
    }
}

impl From<NodeKind> for Node {
    fn from(kind: NodeKind) -> Self {
        Self { kind, span: Span::default() }
    }
}

impl From<&str> for Node {
    fn from(text: &str) -> Self {
        NodeKind::Scalar(text.to_owned()).into()
    }
}
