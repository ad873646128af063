//! Reads scalars: text, numbers and the words of the language.

use cmdwire_runtime::table::Parity;

#[cfg(feature = "tools")]
use super::json_schema::{Definitions, Json, json};
use super::read::{OneOrList, Read, mismatch};
use super::words::{Applied, EventSender, Method};
use crate::diagnostic::Report;
use crate::model::{Complement, Digits, Encoding, Endian, HeaderRole, Origin, Packing, Replies, SeedPlace, Side, Sign};
use crate::syntax::{Node, NodeKind, excerpt, parse_integer};

/// Values and ranges as written: `5`, `0..63` or `[0..8, 12]`.
pub(crate) type Pieces = OneOrList<String>;

pub(super) fn scalar<'a>(node: &'a Node, expected: &str, report: &mut Report) -> Option<&'a str> {
    match &node.kind {
        NodeKind::Scalar(text) if text.trim().is_empty() => mismatch(
            node,
            expected,
            "give a value or leave the key out; text that starts with `#` needs quotes",
            report,
        ),
        NodeKind::Scalar(text) => Some(text),
        _ => mismatch(
            node,
            expected,
            "write one value; text that holds `: ` or starts with a bracket needs quotes",
            report,
        ),
    }
}

impl Read for String {
    fn read(node: &Node, report: &mut Report) -> Option<Self> {
        scalar(node, "text", report).map(|text| text.trim_end().to_owned())
    }

    #[cfg(feature = "tools")]
    fn schema(_: &mut Definitions) -> Json {
        json!({ "type": ["string", "number", "boolean"] })
    }
}

fn integer(node: &Node, low: i128, high: i128, report: &mut Report) -> Option<i128> {
    match parse_integer(scalar(node, "a number", report)?) {
        Ok(number) if (low..=high).contains(&number) => return Some(number),
        Ok(number) => {
            report.error(node.span, format!("{number} is out of range"), format!("it must be in {low}..{high}"));
        }
        Err(message) => {
            report.error(node.span, message, report.usage.unwrap_or("write a number as `31`, `0x1F` or `0b11111`"));
        }
    }
    None
}

macro_rules! integers {
    ($($integer:ty),*) => {$(
        impl Read for $integer {
            fn read(node: &Node, report: &mut Report) -> Option<Self> {
                integer(node, Self::MIN.into(), Self::MAX.into(), report)?.try_into().ok()
            }

            #[cfg(feature = "tools")]
            fn schema(_: &mut Definitions) -> Json {
                json!({ "type": ["integer", "string"] })
            }
        }
    )*};
}

integers!(u8, u16, u32, u64, i32);

impl Read for bool {
    fn read(node: &Node, report: &mut Report) -> Option<Self> {
        match node.text() {
            Some("true" | "True" | "TRUE") => Some(true),
            Some("false" | "False" | "FALSE") => Some(false),
            _ => mismatch(node, "`true` or `false`", "write `true` or `false`", report),
        }
    }

    #[cfg(feature = "tools")]
    fn schema(_: &mut Definitions) -> Json {
        json!({ "type": "boolean" })
    }
}

fn word<T: Copy>(node: &Node, what: &str, words: &[(&str, T)], report: &mut Report) -> Option<T> {
    let text = scalar(node, "a word", report)?;
    let found = words.iter().find(|(word, _)| *word == text).map(|&(_, value)| value);
    if found.is_none() {
        let suggest = || report.suggest(text, words.iter().map(|&(word, _)| word));
        let hint = super::unsupported::word(text, what).map_or_else(suggest, Into::into);
        report.error(node.span, format!("unknown {what} `{}`", excerpt(text)), hint);
    }
    found
}

macro_rules! words {
    ($($name:ident $what:literal { $($word:literal => $variant:ident),* })*) => {$(
        impl Read for $name {
            fn read(node: &Node, report: &mut Report) -> Option<Self> {
                word(node, $what, &[$(($word, Self::$variant)),*], report)
            }

            #[cfg(feature = "tools")]
            fn schema(_: &mut Definitions) -> Json {
                json!({ "enum": [$($word),*] })
            }
        }
    )*};
}

words! {
    Applied "order" { "after" => After, "before" => Before }
    Complement "complement" { "ones" => Ones, "twos" => Twos }
    Digits "kind of digits" { "bcd" => Bcd, "decimal" => Decimal, "hex" => Hex }
    Encoding "encoding" { "utf8" => Utf8, "latin1" => Latin1 }
    Endian "byte order" { "little" => Little, "big" => Big }
    EventSender "sender of an event" { "device" => Device, "both" => Both }
    HeaderRole "role" { "sequence" => Sequence, "address" => Address, "counter" => Counter }
    Method "method" { "replace" => Replace, "slip" => Slip, "cobs" => Cobs, "hex" => Hex, "add" => Add, "xor" => Xor }
    Origin "origin" { "document" => Document, "derived" => Derived }
    Packing "packing" { "low_first" => LowFirst, "high_first" => HighFirst }
    Parity "parity" { "none" => None, "even" => Even, "odd" => Odd }
    Replies "number of replies" { "one" => One, "many" => Many, "unawaited" => Unawaited, "stream" => Stream }
    SeedPlace "place of a seed" { "first" => First, "last" => Last, "init" => Init }
    Sign "kind of sign" { "magnitude" => Magnitude, "always" => Always }
    Side "sender" { "host" => Host, "device" => Device }
}
