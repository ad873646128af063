//! The facts about a form that few protocols need.

use super::{Size, Spans, Test};

/// More facts about a form.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct FormExtras<'t> {
    /// Where the payload's size comes from.
    pub size: Size<'t>,
    /// What precedes the frame. The form's places count from the byte after it, but `max_wire` includes it.
    pub preamble: Option<Preamble<'t>>,
    /// How many of the payload's first bytes are a word that also holds numbers of the frame, such as the code.
    pub shared: usize,
    /// The least and greatest byte that the payload may hold behind that word.
    pub byte_range: Option<(u8, u8)>,
    /// Trailing bytes of the payload that are not sent.
    pub trim: Option<Trim<'t>>,
    /// A byte of each message that goes into a checksum and is not sent.
    pub seed: Option<Seed<'t>>,
    /// With hex escaping: the length counts characters, and checksums are of the characters.
    pub counts_characters: bool,
    /// A plain frame that fails one of these is not of this form.
    pub tests: &'t [Test<'t>],
    /// The header fields whose value is not the plain number in their slot.
    pub codings: &'t [Coding],
    /// A message is written in this form only if each of these header fields has one of the values.
    pub when: &'t [(u8, Spans<'t>)],
    /// If not empty, a message is written in this form only if its code is among these.
    pub when_code: Spans<'t>,
    /// The forms to try if this one, the first of a message, does not suit its header, code or size.
    pub fallbacks: &'t [Fallback<'t>],
}

/// Bytes that are repeated before a frame. They are written `max` times.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Preamble<'t> {
    /// What is repeated; never empty.
    pub bytes: &'t [u8],
    /// The fewest times.
    pub min: usize,
    /// The most times.
    pub max: usize,
}

/// Trailing bytes that are cut off down to the form's `min_payload`, and restored on reading.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Trim<'t> {
    /// Their value.
    pub byte: u8,
    /// The size that a shorter payload is restored to, sorted by code. A form with no code has the code 0.
    pub sizes: &'t [(u32, usize)],
}

/// The seeds of a checksum. A frame whose code has none passes unchecked, unless it hides a checked frame.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Seed<'t> {
    /// The checksum's place in the form's `checks`.
    pub check: usize,
    /// How the seed goes into it.
    pub place: SeedPlace,
    /// The seeds, sorted by code. A form with no code has the code 0.
    pub values: &'t [(u32, u8)],
}

/// How a seed goes into a checksum.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum SeedPlace {
    /// As a byte before the covered ones.
    First,
    /// As a byte after them.
    Last,
    /// In place of the algorithm's first value.
    Init,
}

/// How a header field's value follows from the number in its slot.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Coding {
    /// Its place in [`Framing::header`](super::Framing::header).
    pub field: u8,
    /// The rule.
    pub rule: CodingRule,
}

/// The rules of a [`Coding`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum CodingRule {
    /// The slot holds the value plus this.
    Base(u32),
    /// The slot holds decimal digits. Other content, such as a wildcard, stands for itself if it is greater than any
    /// number of so many digits, and else is no frame of this form.
    Bcd,
    /// The slot has no bits, and the form itself stands for this value.
    Implied(u64),
}

/// The later forms of some messages.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Fallback<'t> {
    /// The messages' codes; empty for all that no earlier entry names.
    pub codes: &'t [u32],
    /// Places in [`Framing::forms`](super::Framing::forms), in the order they are tried.
    pub forms: &'t [u8],
}

impl FormExtras<'_> {
    /// Those of a form that needs none.
    pub const BASE: Self = Self {
        size: Size::Fixed,
        preamble: None,
        shared: 0,
        byte_range: None,
        trim: None,
        seed: None,
        counts_characters: false,
        tests: &[],
        codings: &[],
        when: &[],
        when_code: &[],
        fallbacks: &[],
    };

    /// Whether a message that starts from this form may have to be written in another, or in none.
    #[must_use]
    #[inline]
    pub const fn has_choice(&self) -> bool {
        !(self.when.is_empty() && self.when_code.is_empty() && self.fallbacks.is_empty())
    }
}

/// What a table that is sorted by code has for `code`.
#[inline]
pub(crate) fn by_code<T: Copy>(table: &[(u32, T)], code: Option<u32>) -> Option<T> {
    let at = table.binary_search_by_key(&code.unwrap_or(0), |&(known, _)| known).ok()?;
    table.get(at).map(|&(_, value)| value)
}
