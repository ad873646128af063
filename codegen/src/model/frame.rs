//! Frame forms, part by part.

use std::ops::RangeInclusive;

use super::{Checksum, Endian, Escape, Notes, Ranges, Side};

/// One layout of a frame.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Form {
    /// Its name in the spec. Parts with `when` make several forms of one, such as `standard_with_link`.
    pub name: String,
    /// Its notes.
    pub notes: Notes,
    /// Who sends it; `None` for both.
    pub from: Option<Side>,
    /// A CAN remote frame.
    pub remote: bool,
    /// In wire order, with exactly one payload. A preamble, start or identifier is first; only checksums follow an end.
    pub parts: Vec<Part>,
    /// How its bytes are escaped.
    pub escape: Option<Escape>,
    /// It is used only if all of these hold. Each tests another number.
    pub when: Vec<FormCondition>,
}

/// One part of a frame.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Part {
    /// Its name in the spec.
    pub name: String,
    /// Its notes.
    pub notes: Notes,
    /// What it is.
    pub kind: PartKind,
}

/// The kinds of part.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum PartKind {
    /// Bytes before the frame proper, which no other part counts or covers.
    Preamble(Preamble),
    /// The bytes that open a frame.
    Start(Vec<u8>),
    /// The bytes that close it.
    End(Vec<u8>),
    /// A number, whole or split into bit fields.
    Word(FrameWord),
    /// The message.
    Payload(Payload),
    /// A checksum.
    Checksum(Checksum),
}

/// A number in a frame. A plain `code: u8` is a word with one member of the same name.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct FrameWord {
    /// Its size: 1 to 8. An identifier has 4, big-endian.
    pub bytes: u8,
    /// Its byte order.
    pub endian: Endian,
    /// Set if it is a CAN identifier.
    pub identifier: Option<IdentifierKind>,
    /// For an identifier whose one member is a header field: it holds that field plus this.
    pub base: Option<u32>,
    /// What its bits hold.
    pub members: Vec<FrameMember>,
}

/// The kinds of CAN identifier.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum IdentifierKind {
    /// 11 bits.
    Standard,
    /// 29 bits.
    Extended,
}

/// Bits of a [`FrameWord`].
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct FrameMember {
    /// Its name in the spec.
    pub name: String,
    /// Its notes. Those of a header field stand on its [`HeaderField`](super::HeaderField).
    pub notes: Notes,
    /// Its lowest bit.
    pub shift: u8,
    /// Its number of bits.
    pub width: u8,
    /// What it holds.
    pub role: FrameRole,
}

/// What bits of a frame hold.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum FrameRole {
    /// The message's code, in at most 32 bits.
    Code,
    /// A length of at most 32 bits, before the payload.
    Length {
        /// The parts that it counts, the payload among them.
        over: RangeInclusive<usize>,
        /// Their size is the stored value plus this.
        offset: i32,
    },
    /// This index into [`Spec::header`](super::Spec::header).
    Header(usize),
    /// Bits of the message. The word directly precedes the payload, and is also the message's first field.
    Payload,
    /// Always this.
    Const(u64),
    /// Written as this and ignored on arrival.
    Reserved(u64),
}

/// Bytes that are repeated before a frame.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Preamble {
    /// What is repeated; never empty.
    pub bytes: Vec<u8>,
    /// How many times. It is written the greatest number of times.
    pub repeat: RangeInclusive<usize>,
}

/// What must hold for a form to be used.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct FormCondition {
    /// [`FrameRole::Code`] or a [`FrameRole::Header`]. If the form has no such member, the form stands for the value.
    pub on: FrameRole,
    /// The values; just one if no member holds it.
    pub values: Ranges,
}

/// The room for a message.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Payload {
    /// Its least size before escaping.
    pub min: usize,
    /// Its greatest size before escaping, with the default worked out. Every message of the form fits.
    pub max: usize,
    /// The spec gave one `length`.
    pub fixed: bool,
    /// Fills a message up to `min`.
    pub pad: Option<u8>,
    /// What it always starts with; empty unless it is the first part.
    pub prefix: Vec<u8>,
    /// It holds only printable ASCII.
    pub printable: bool,
    /// The size of the word before it that lends it bits, or 0. `min` and `max` include that word.
    pub shared: usize,
    /// The bytes that it may hold, if not all.
    pub range: Option<RangeInclusive<u8>>,
    /// Trailing bytes of this value are cut off down to `min`, and restored on reading.
    pub trim: Option<u8>,
    /// Every message may be followed by bytes that are ignored.
    pub extensible: bool,
}

impl Payload {
    /// That of a frame which has no room for fields.
    pub const EMPTY: Self = Self {
        min: 0,
        max: 0,
        fixed: true,
        pad: None,
        prefix: Vec::new(),
        printable: false,
        shared: 0,
        range: None,
        trim: None,
        extensible: false,
    };
}

impl Part {
    /// Its size in bytes; 0 for the payload and the preamble.
    #[must_use]
    pub fn size(&self) -> usize {
        match &self.kind {
            PartKind::Start(bytes) | PartKind::End(bytes) => bytes.len(),
            PartKind::Word(word) => word.bytes.into(),
            PartKind::Payload(_) | PartKind::Preamble(_) => 0,
            PartKind::Checksum(checksum) => checksum.bytes.into(),
        }
    }
}

impl Form {
    /// Whether `side` sends it.
    #[must_use]
    pub fn is_from(&self, side: Side) -> bool {
        self.from.is_none_or(|from| from == side)
    }

    /// The room for a message.
    ///
    /// # Panics
    /// If the form has no payload, which `check` refuses.
    #[must_use]
    pub fn payload(&self) -> &Payload {
        let found = self.parts.iter().find_map(|part| match &part.kind {
            PartKind::Payload(payload) => Some(payload),
            _ => None,
        });
        found.expect("every form has a payload")
    }

    /// Its words, each with its index among the parts.
    pub fn words(&self) -> impl Iterator<Item = (usize, &FrameWord)> {
        self.parts.iter().enumerate().filter_map(|(index, part)| match &part.kind {
            PartKind::Word(word) => Some((index, word)),
            _ => None,
        })
    }

    /// The members of all its words.
    pub fn members(&self) -> impl Iterator<Item = &FrameMember> {
        self.words().flat_map(|(_, word)| &word.members)
    }

    /// The indexes into [`Spec::header`](super::Spec::header) of the fields that its frames carry or stand for.
    pub fn header_fields(&self) -> impl Iterator<Item = usize> {
        let roles = self.members().map(|member| &member.role).chain(self.implied().map(|condition| &condition.on));
        roles.filter_map(|role| if let FrameRole::Header(field) = role { Some(*field) } else { None })
    }

    /// Its conditions on header fields that have no bits in it.
    pub fn implied(&self) -> impl Iterator<Item = &FormCondition> {
        self.when.iter().filter(|condition| self.members().all(|member| member.role != condition.on))
    }

    /// Whether a message with this code can be sent in it.
    #[must_use]
    pub fn takes_code(&self, code: u32) -> bool {
        let fits = |member: &FrameMember| member.role != FrameRole::Code || u64::from(code) >> member.width == 0;
        self.members().all(fits)
            && self
                .when
                .iter()
                .all(|condition| condition.on != FrameRole::Code || condition.values.contains(code.into()))
    }

    /// The word that lends bits to its messages, and that word's name.
    #[must_use]
    pub fn lending_word(&self) -> Option<(&str, &FrameWord)> {
        let lends = |word: &FrameWord| word.members.iter().any(|member| member.role == FrameRole::Payload);
        self.words().find(|(_, word)| lends(word)).map(|(at, word)| (self.parts[at].name.as_str(), word))
    }

    /// Its checksums.
    pub fn checksums(&self) -> impl Iterator<Item = &Checksum> {
        self.parts
            .iter()
            .filter_map(|part| if let PartKind::Checksum(checksum) = &part.kind { Some(checksum) } else { None })
    }

    /// Whether a checksum takes a seed from each message.
    #[must_use]
    pub fn is_seeded(&self) -> bool {
        self.checksums().any(|checksum| checksum.seed.is_some())
    }

    /// The size that its length counts for `parts`, apart from the payload.
    #[must_use]
    pub fn counted_size(&self, parts: &RangeInclusive<usize>) -> usize {
        let in_hex = self.escape.as_ref().filter(|escape| escape.counts_characters());
        let size =
            |at: usize| self.parts[at].size() << u8::from(in_hex.is_some_and(|escape| escape.over.contains(&at)));
        parts.clone().map(size).sum()
    }

    /// The kind of its identifier, if it is a CAN form.
    #[must_use]
    pub fn identifier(&self) -> Option<IdentifierKind> {
        self.words().find_map(|(_, word)| word.identifier)
    }

    /// Whether only the message says where a frame ends.
    #[must_use]
    pub fn is_sized_by_message(&self) -> bool {
        let has_length = self.members().any(|member| matches!(member.role, FrameRole::Length { .. }));
        let has_end = self.parts.iter().any(|part| matches!(part.kind, PartKind::End(_)));
        !(has_length || has_end || self.payload().fixed || self.identifier().is_some())
    }
}
