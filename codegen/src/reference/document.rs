//! What a reference page holds, apart from its markup. No text in it is escaped.

use crate::describe::{Phrase, Span};

/// A whole page.
pub(super) struct Document {
    pub title: String,
    pub blocks: Vec<Block>,
}

/// Something that stands on lines of its own.
pub(super) enum Block {
    Heading(Heading),
    Paragraph(Line),
    Notice(NoticeKind, Line),
    /// The last column is the one that holds prose.
    Table {
        head: &'static [&'static str],
        rows: Vec<Vec<Line>>,
    },
    /// Boxes in wire order.
    Bytes(Vec<Cell>),
    /// The bytes of a word in wire order, each as boxes from its highest bit down.
    Bits {
        word: String,
        rows: Vec<Vec<Cell>>,
    },
    /// A frame of an example.
    Frame {
        caption: Line,
        text: String,
        pieces: Vec<Explained>,
    },
}

/// A heading of level 2 to 5.
pub(super) struct Heading {
    pub level: u8,
    pub anchor: Option<String>,
    pub text: String,
    /// Shown beside the text in a lighter font.
    pub aside: Option<String>,
}

/// One box of a diagram.
pub(super) struct Cell {
    /// The bytes or bits that it covers.
    pub place: String,
    pub label: String,
    pub detail: String,
    /// In a word, its number of bits.
    pub bits: u8,
    pub tone: Tone,
}

/// Where the value in a box comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Tone {
    /// The user gives it.
    Value,
    /// The encoder fills it in.
    Derived,
    /// It is reserved or unused.
    Fixed,
}

/// Bytes of an example, with the name and value of each field in them.
pub(super) struct Explained {
    pub bytes: String,
    pub meanings: Vec<(String, String)>,
    pub tone: Tone,
}

/// The notes that are set apart in place, and collected at the end.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum NoticeKind {
    Warning,
    Assumption,
    Erratum,
}

impl NoticeKind {
    pub const fn label(self) -> &'static str {
        match self {
            Self::Warning => "Warning",
            Self::Assumption => "Assumption",
            Self::Erratum => "Erratum",
        }
    }
}

/// Running text.
#[derive(Clone, Default)]
pub(super) struct Line(pub Vec<Inline>);

/// One piece of a [`Line`].
#[derive(Clone)]
pub(super) enum Inline {
    Text(String),
    Code(String),
    Link {
        text: String,
        anchor: String,
    },
    /// Opens a notice inside a table.
    Label(NoticeKind),
    Break,
}

impl Line {
    pub fn with(mut self, inline: Inline) -> Self {
        self.0.push(inline);
        self
    }

    pub fn text(self, text: impl Into<String>) -> Self {
        self.with(Inline::Text(text.into()))
    }

    pub fn code(self, code: impl Into<String>) -> Self {
        self.with(Inline::Code(code.into()))
    }

    pub fn link(self, text: impl Into<String>, anchor: impl Into<String>) -> Self {
        self.with(Inline::Link { text: text.into(), anchor: anchor.into() })
    }

    /// The lines that are not empty, with `between` them.
    pub fn join(lines: impl IntoIterator<Item = Self>, between: &Inline) -> Self {
        let lines: Vec<Vec<Inline>> = lines.into_iter().map(|line| line.0).filter(|line| !line.is_empty()).collect();
        Self(lines.join(between))
    }

    /// The lines that are not empty, joined by spaces.
    pub fn sentences(lines: impl IntoIterator<Item = impl Into<Self>>) -> Self {
        Self::join(lines.into_iter().map(Into::into), &Inline::Text(" ".into()))
    }
}

impl From<Phrase> for Line {
    fn from(phrase: Phrase) -> Self {
        let inline = |span: Span| match span {
            Span::Text(text) => Inline::Text(text),
            Span::Code(code) => Inline::Code(code),
        };
        Self(phrase.0.into_iter().map(inline).collect())
    }
}

/// A line of prose, with each run of spaces and line ends made one space.
pub(super) fn text(text: impl AsRef<str>) -> Line {
    let words: Vec<&str> = text.as_ref().split_ascii_whitespace().collect();
    if words.is_empty() { Line::default() } else { Line::default().text(words.join(" ")) }
}

/// A line that is one name or value.
pub(super) fn code(code: impl Into<String>) -> Line {
    Line::default().code(code)
}
