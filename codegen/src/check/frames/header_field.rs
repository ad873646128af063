//! The keys of one header field agree with each other, and its values fit every form that has it.

use cmdwire_runtime::__private::table::to_bcd;

use super::header_enum;
use crate::check::checker::Checker;
use crate::check::numbers::{bits, check_within, mask, range_with};
use crate::diagnostic::{Checked, Stop, error, fail};
use crate::model::{Digits, HeaderField, HeaderKind, HeaderRole, Ranges, Wildcard, spans};
use crate::raw::{self, At, Given, Keys, Pieces, ScalarOr};
use crate::syntax::Span;

pub(super) const HEADER_KEYS: [&str; 8] =
    ["default", "range", "enum", "role", "selects", "digits", "broadcast", "wildcard"];

/// Advice for a number of the frame that is written in ASCII.
pub(super) const ASCII_PARTS: &str = "if the payload is hex too, give the form `escape: { method: hex }`; \
    else leave this part out, and make it a field of the messages with `digits`";

/// What one form gives a header field.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Room {
    /// A number of so many bits.
    Bits(u8),
    /// A `bool` of so many bits.
    Bool(u8),
    /// A number up to this, which is added to the base of an identifier.
    UpTo(u64),
}

/// A header field with the keys that all forms give it.
pub(super) struct Gathered {
    pub name: String,
    pub span: Span,
    pub keys: raw::FrameNumber,
    pub rooms: Vec<Room>,
}

impl Room {
    fn width(self) -> Option<u8> {
        if let Self::Bits(width) | Self::Bool(width) = self { Some(width) } else { None }
    }

    /// The greatest number that it holds, and its name for error messages.
    fn limit(self) -> (u64, String) {
        match self {
            Self::Bits(width) | Self::Bool(width) => (mask(width), bits(width)),
            Self::UpTo(most) => (most, "the identifier beside its `base`".into()),
        }
    }
}

impl Gathered {
    pub fn finish(self, checker: &mut Checker<'_>) -> Checked<HeaderField> {
        let (stored_max, room) = self.rooms.iter().map(|room| room.limit()).min().ok_or(Stop::Reported)?;
        let widest = self.rooms.iter().filter_map(|room| room.width()).max();
        // Names and the Rust type must hold whatever may arrive.
        let names_width = widest.unwrap_or_else(|| width_of(stored_max));
        let mut field = HeaderField {
            name: self.name.clone(),
            notes: self.keys.notes.to_model(),
            width: widest.unwrap_or(1),
            kind: self.kind(checker, names_width)?,
            range: 0..=0,
            allowed: Ranges::default(),
            default: 0,
            role: self.keys.role.given().unwrap_or(HeaderRole::Plain),
            selects: self.keys.selects.given() == Some(true),
            broadcast: Ranges::default(),
            wildcard: Wildcard::None,
        };
        let (most, what) = match field.kind {
            HeaderKind::Bool => (1, "`bool`".into()),
            HeaderKind::Bcd => (Digits::Bcd.max(field.width), format!("{} digits", field.width / 4)),
            HeaderKind::Number | HeaderKind::Enum { .. } => (stored_max, room.clone()),
        };
        field.allowed = match (&self.keys.range, &field.kind) {
            (Some(given), _) => values(&field, given, most, &what)?,
            (None, HeaderKind::Enum { names, .. }) if field.selects || widest.is_none() => {
                let named: Ranges = names.iter().map(|(number, _)| ((*number).into(), (*number).into())).collect();
                check_within((named.min(), named.max()), (0, most.into()), &what, self.span).map(|()| named)?
            }
            (None, _) if field.selects => {
                let hint = "give the values that mark a frame of the form, as `range` or `enum`";
                return fail(self.span, format!("`{}` has `selects`, so it needs a `range`", self.name), hint);
            }
            (None, _) if widest.is_none() => {
                let hint = "say which identifiers belong to the form, as in `range: 1..127`";
                return fail(self.span, format!("`{}` is added to a `base`, so it needs a `range`", self.name), hint);
            }
            (None, _) => Ranges::between(0, most.into()),
        };
        let allowed = spans(&field.allowed);
        field.range = allowed.first().map_or(0, |span| span.0)..=allowed.last().map_or(0, |span| span.1);
        self.check_role(&field)?;
        if let Some(given) = &self.keys.broadcast {
            field.broadcast = values(&field, given, stored_max, &room)?;
            spans(&field.broadcast).into_iter().try_for_each(|span| check_special(&field, span, given.span))?;
        }
        field.wildcard = self.wildcard(&field, stored_max, &room)?;
        let needed = u64::try_from(field.stored_when_sent().max()).map_or(64, width_of);
        field.width = if self.keys.names.is_some() { names_width.max(needed) } else { field.width.max(needed) };
        field.default = self.default(&field)?;
        Ok(field)
    }

    fn kind(&self, checker: &mut Checker<'_>, width: u8) -> Checked<HeaderKind> {
        if self.rooms.iter().any(|room| matches!(room, Room::Bool(_))) {
            return self.keys.only(&["default"], "a `bool`").map(|()| HeaderKind::Bool);
        }
        if let Some(names) = &self.keys.names {
            return header_enum::check(checker, &self.name, &self.keys, names, width);
        }
        let Some(digits) = &self.keys.digits else { return Ok(HeaderKind::Number) };
        if digits.value != Digits::Bcd {
            fail(digits.span, "a header field's only `digits` are `bcd`", ASCII_PARTS)
        } else if self.one_width().is_none_or(|width| !width.is_multiple_of(4)) {
            fail(
                digits.span,
                "BCD takes four bits a digit, and as many in every form",
                "check the field's `type` or `bits`",
            )
        } else {
            Ok(HeaderKind::Bcd)
        }
    }

    /// Its width, if that is the same in every form.
    fn one_width(&self) -> Option<u8> {
        self.rooms.first()?.width().filter(|_| self.rooms.iter().all(|room| *room == self.rooms[0]))
    }

    fn check_role(&self, field: &HeaderField) -> Checked<()> {
        let is_counted = matches!(field.role, HeaderRole::Sequence | HeaderRole::Counter);
        if let Some((key, span)) = self.keys.find(|key| ["broadcast", "wildcard"].contains(&key))
            && field.role != HeaderRole::Address
        {
            return fail(span, format!("only an address has a `{key}`"), "add `role: address`");
        }
        match &self.keys.range {
            Some(range) if is_counted && field.allowed.spans().len() > 1 => {
                fail(range.span, "a `sequence` or a `counter` has one range", "write `range: 1..255` or the like")
            }
            _ => Ok(()),
        }
    }

    fn wildcard(&self, field: &HeaderField, most: u64, room: &str) -> Checked<Wildcard> {
        let Some(given) = &self.keys.wildcard else { return Ok(Wildcard::None) };
        let (wildcard, all) = match &given.value {
            ScalarOr::Scalar(text) => {
                let any = number(field, text, given.span)?;
                check_within((any, any), (0, most.into()), room, given.span)?;
                let any = u64::try_from(any).expect("it is within the field's limit");
                (Wildcard::Value(any), any)
            }
            ScalarOr::Other(keys) => {
                let byte = keys.valid()?.byte.given().ok_or(Stop::Reported)?;
                let Some(width) = self.one_width().filter(|width| width.is_multiple_of(8)) else {
                    let hint = "give the one address that matches any, as in `wildcard: 0x7F`";
                    return fail(given.span, "wildcard bytes need whole bytes, and as many in every form", hint);
                };
                if field.kind == HeaderKind::Bcd {
                    let least = u64::from(byte) << (width - 8);
                    if least <= Digits::Bcd.max(width) || Digits::Bcd.read(byte.into(), 8).is_some() {
                        return fail(
                            given.span,
                            "this byte could be taken for digits",
                            "a wildcard is a byte such as 0xAA or 0xFF",
                        );
                    }
                }
                (Wildcard::HighBytes(byte, width), u64::from_le_bytes([byte; 8]) & mask(width))
            }
        };
        check_special(field, (all, all), given.span)?;
        if field.broadcast.contains(all.into()) {
            return fail(given.span, "this is also the broadcast, which nobody answers", "keep one of the two");
        }
        Ok(wildcard)
    }

    /// The given default, else the first name, else the least value. A broadcast gets no answer, so it is skipped.
    fn default(&self, field: &HeaderField) -> Checked<u64> {
        let Some(given) = &self.keys.default else {
            let names = if let HeaderKind::Enum { names, .. } = &field.kind { &names[..] } else { &[] };
            let starts = spans(&field.allowed).into_iter().map(|(low, _)| low);
            let after_broadcasts = spans(&field.broadcast).into_iter().filter_map(|(_, high)| high.checked_add(1));
            let suits =
                |value: &u64| field.allowed.contains((*value).into()) && !field.broadcast.contains((*value).into());
            let first_named = names.iter().map(|(number, _)| *number).find(suits);
            return Ok(first_named
                .or(starts.chain(after_broadcasts).filter(suits).min())
                .unwrap_or(*field.range.start()));
        };
        let value = u64::try_from(number(field, given, given.span)?).ok().filter(|value| field.allows(*value));
        value.ok_or_else(|| {
            let hint = format!("it holds {}", field.demand().trim_start_matches("in "));
            error(given.span, format!("`{}` cannot be {}", self.name, crate::syntax::excerpt(given)), hint)
        })
    }
}

/// The fewest bits that hold `number`.
fn width_of(number: u64) -> u8 {
    (1..64).find(|width| number >> width == 0).unwrap_or(64)
}

fn number(field: &HeaderField, text: &str, span: Span) -> Checked<i128> {
    let hint = if field.kind == HeaderKind::Bool {
        "write `true` or `false`"
    } else {
        "write a number as `31`, `0x1F` or `0b11111`"
    };
    field.read(text).map_err(|message| error(span, message, hint))
}

/// The values of `field` that are `given`, each at most `most`, which is the limit of `what`.
pub(super) fn values(field: &HeaderField, given: &Pieces, most: u64, what: &str) -> Checked<Ranges> {
    let piece = |piece: &At<String>| {
        let range = range_with(piece, |text, span| number(field, text, span))?;
        check_within(range, (0, most.into()), what, piece.span).map(|()| range)
    };
    given.0.iter().map(piece).collect()
}

/// In BCD, a value beyond the digits is its own stored word, which must not read back as digits.
fn check_special(field: &HeaderField, (low, high): (u64, u64), span: Span) -> Checked<()> {
    let is_beyond = field.kind == HeaderKind::Bcd && high > Digits::Bcd.max(field.width);
    if is_beyond && (low != high || Digits::Bcd.read(to_bcd(high, field.width), field.width).is_some()) {
        let hint =
            "write the digits as a decimal number, such as `99`, or one stored value that is no digits, such as `0xFF`";
        return fail(span, format!("this is too large for the digits of `{}`", field.name), hint);
    }
    Ok(())
}
