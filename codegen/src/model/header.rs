//! Header fields: the numbers that frames carry beside the message.

use std::ops::RangeInclusive;

use cmdwire_runtime::__private::table::{self, HeaderExtras, RoleOrExtras, Spans, to_bcd};
use cmdwire_runtime::{EncodeErrorKind, Limit};

use super::{Digits, HeaderRole, Notes, Ranges, TypeId, Value, Wildcard};
use crate::syntax::{excerpt, nearest, parse_integer};

/// A number that frames carry beside the message.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct HeaderField {
    /// Its name in the spec.
    pub name: String,
    /// Its notes.
    pub notes: Notes,
    /// The most bits that a form gives it.
    pub width: u8,
    /// What its numbers stand for.
    pub kind: HeaderKind,
    /// From the least to the greatest of `allowed`.
    pub range: RangeInclusive<u64>,
    /// The values that may be sent, beside broadcasts and wildcards; they fit every form that has it.
    pub allowed: Ranges,
    /// Its value when none is given; one that may be sent.
    pub default: u64,
    /// What it does in a conversation.
    pub role: HeaderRole,
    /// A frame with a value that may not be sent is not of a form that has the field.
    pub selects: bool,
    /// A request with one of these values gets no answer.
    pub broadcast: Ranges,
    /// The values that stand for several addresses.
    pub wildcard: Wildcard,
}

/// What the numbers of a header field stand for.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum HeaderKind {
    /// Themselves.
    Number,
    /// 0 is `false`, and any other `true`.
    Bool,
    /// Themselves, stored as decimal digits. A wildcard or broadcast that is not all digits is its stored word.
    Bcd,
    /// Themselves, and some have names.
    Enum {
        /// The enum.
        id: TypeId,
        /// Its numbers, each with its name.
        names: Vec<(u64, String)>,
    },
}

/// Unsigned ranges as the runtime's tables have them.
#[must_use]
pub fn spans(ranges: &Ranges) -> Vec<(u64, u64)> {
    let unsigned = |&(low, high): &(i128, i128)| Some((low.max(0).try_into().ok()?, high.try_into().ok()?));
    ranges.spans().iter().filter_map(unsigned).collect()
}

impl HeaderField {
    /// Whether `value` may be sent.
    #[must_use]
    pub fn allows(&self, value: u64) -> bool {
        let (ranges, broadcast) = (spans(&self.allowed), spans(&self.broadcast));
        self.lowered("", &self.extras(&ranges, &broadcast)).allows(value)
    }

    /// The words that complete "must be", such as `in 1..247, or the broadcast 0`.
    #[must_use]
    pub fn demand(&self) -> String {
        let broadcast = self.broadcast.spans().iter().map(|&(low, high)| match u64::try_from(low) {
            Ok(only) if low == high => format!(", or the broadcast {}", self.show(only)),
            _ => format!(", or a broadcast in {low}..{high}"),
        });
        let wildcard = match self.wildcard {
            Wildcard::None => None,
            Wildcard::Value(any) => Some(format!(", or the wildcard {}", self.show(any))),
            Wildcard::HighBytes(byte, _) => {
                let rest = if self.kind == HeaderKind::Bcd { " and decimal digits in the others" } else { "" };
                Some(format!(", or a wildcard with {byte:02X} in its high bytes{rest}"))
            }
        };
        let own = match self.allowed.spans() {
            [(low, high)] => format!("in {low}..{high}"),
            _ => format!("in {}", self.allowed),
        };
        broadcast.chain(wildcard).fold(own, |all, more| all + &more)
    }

    /// The text that stands for `value`, where that is no plain number: `true`, a name, or a wildcard: `AAAA0161`.
    #[must_use]
    pub fn word_for(&self, value: u64) -> Option<String> {
        match &self.kind {
            HeaderKind::Enum { names, .. } => names.iter().find(|(own, _)| *own == value).map(|(_, name)| name.clone()),
            HeaderKind::Bool => Some((value != 0).to_string()),
            HeaderKind::Bcd if value > Digits::Bcd.max(self.width) => {
                Some(format!("{value:0digits$X}", digits = usize::from(self.width / 4)))
            }
            HeaderKind::Bcd | HeaderKind::Number => None,
        }
    }

    /// What `number` means.
    #[must_use]
    pub fn value(&self, number: u64) -> Value {
        match (&self.kind, self.word_for(number)) {
            (HeaderKind::Bool, _) => Value::Bool(number != 0),
            (HeaderKind::Enum { .. }, Some(name)) => Value::Name(name.into()),
            (_, Some(wildcard)) => Value::Text(wildcard),
            (_, None) => Value::Integer(number.into()),
        }
    }

    /// `value` as a spec writes it.
    #[must_use]
    pub fn show(&self, value: u64) -> String {
        self.word_for(value).unwrap_or_else(|| value.to_string())
    }

    /// The value that a user writes as `text`: a number, or what [`word_for`](Self::word_for) gives.
    ///
    /// # Errors
    /// If it is neither, or may not be sent. The message names the field.
    pub fn parse(&self, text: &str) -> Result<u64, String> {
        let number = self.read(text).map_err(|why| format!("`{}`: {why}", self.name))?;
        let value = u64::try_from(number).ok().filter(|value| self.allows(*value));
        value.ok_or_else(|| format!("`{}` must be {}, not {}", self.name, self.demand(), excerpt(text)))
    }

    /// The number that `text` stands for, whether or not it may be sent.
    pub(crate) fn read(&self, text: &str) -> Result<i128, String> {
        let is_all = |is_digit: fn(&u8) -> bool| !text.is_empty() && text.as_bytes().iter().all(is_digit);
        match (&self.kind, text) {
            (HeaderKind::Bool, "true" | "True" | "TRUE" | "1") => Ok(1),
            (HeaderKind::Bool, "false" | "False" | "FALSE" | "0") => Ok(0),
            (HeaderKind::Bool, _) => Err(format!("expected `true` or `false`, found `{}`", excerpt(text))),
            // Name plates print such a number with its leading zeros.
            (HeaderKind::Bcd, _) if is_all(u8::is_ascii_digit) => {
                text.parse().map_err(|_| format!("`{}` is too large", excerpt(text)))
            }
            (HeaderKind::Bcd, _) if is_all(u8::is_ascii_hexdigit) => {
                let stored = u64::from_str_radix(text, 16).ok().filter(|word| *word > Digits::Bcd.max(self.width));
                stored.map(i128::from).ok_or_else(|| format!("`{}` is neither digits nor a wildcard", excerpt(text)))
            }
            (HeaderKind::Enum { names, .. }, _) => match names.iter().find(|(_, name)| name == text) {
                Some((number, _)) => Ok((*number).into()),
                None => parse_integer(text).map_err(|_| {
                    let near = nearest(text, names.iter().map(|(_, name)| name.as_str()));
                    let hint = near.map_or_else(String::new, |near| format!("; did you mean `{near}`?"));
                    format!("`{}` is neither a number nor one of the field's names{hint}", excerpt(text))
                }),
            },
            _ => parse_integer(text),
        }
    }

    /// What a slot of its width holds for each of `values`.
    pub(crate) fn stored(&self, values: &Ranges) -> Ranges {
        if self.kind != HeaderKind::Bcd {
            return values.clone();
        }
        let stored = |value| i128::from(to_bcd(value, self.width));
        spans(values).into_iter().map(|(low, high)| (stored(low), stored(high))).collect()
    }

    /// What a slot of its width can hold when a value is sent. It may be more, where wildcard bytes are allowed.
    pub(crate) fn stored_when_sent(&self) -> Ranges {
        let wildcard = match self.wildcard {
            Wildcard::None => Ranges::default(),
            Wildcard::Value(any) => self.stored(&Ranges::between(any.into(), any.into())),
            Wildcard::HighBytes(byte, width) => {
                Ranges::between(i128::from(byte) << (width - 8), ((i128::from(byte) + 1) << (width - 8)) - 1)
            }
        };
        let all = [self.stored(&self.allowed), self.stored(&self.broadcast), wildcard];
        all.iter().flat_map(Ranges::spans).copied().collect()
    }

    /// Its extras in the runtime's tables, given the [`spans`] of `allowed` and `broadcast`.
    pub(crate) fn extras<'t>(&self, ranges: Spans<'t>, broadcast: Spans<'t>) -> HeaderExtras<'t> {
        let ranges = if ranges.len() > 1 { ranges } else { &[] };
        HeaderExtras { role: self.role, ranges, broadcast, wildcard: self.wildcard, bcd: self.kind == HeaderKind::Bcd }
    }

    /// Its entry in the runtime's tables. Only generated code can have a `limit` of its own.
    pub(crate) fn lowered<'t>(&self, name: &'t str, extras: &'t HeaderExtras<'t>) -> table::HeaderField<'t> {
        table::HeaderField {
            name,
            role: RoleOrExtras::new(extras),
            default: self.default,
            min: *self.range.start(),
            max: *self.range.end(),
            limit: Limit { kind: EncodeErrorKind::OutOfRange, field: "header", text: "in range" },
        }
    }
}
