//! Recognises frame parts that were probably meant to be something else.

use super::header_field::{Gathered, HEADER_KEYS, Room};
use super::parts::Parts;
use crate::diagnostic::{Checked, Report, fail};
use crate::raw::{self, Keys};
use crate::syntax::{Span, excerpt, parse_hex};

/// Names that manuals give the parts that have a fixed name here.
const OTHER_NAMES: [(&str, &[&str]); 5] = [
    ("start", &["stx", "sof", "soh", "sync", "preamble"]),
    ("end", &["etx", "eof"]),
    ("length", &["len", "size"]),
    ("code", &["cmd", "command", "opcode"]),
    ("identifier", &["can_id"]),
];

/// Words that mark the name of a checksum, once its digits are dropped.
const CHECKSUM_WORDS: [&str; 16] = [
    "bcc", "check", "checksum", "chk", "chksum", "ck", "cksum", "crc", "cs", "csum", "fcs", "lrc", "parity", "pec",
    "sum", "xor",
];

const CHECKSUM_OR_HEADER_FIELD: &str =
    "write `{ algorithm: sum8, over: code..payload }` or the like; if it is a header field, give it a `default`";

/// A typing mistake in a special part's name would silently make it a header field.
pub(super) fn check_not_misnamed(parts: &Parts<'_>, name: &str, span: Span, keys: &raw::Part) -> Checked<()> {
    if keys.find(|key| ["const", "reserved", "bits"].contains(&key) || HEADER_KEYS.contains(&key)).is_some() {
        return Ok(());
    }
    let is_misspelt = |special: &str| {
        name != special && !["mode", "node"].contains(&name) && strsim::osa_distance(name, special) == 1
    };
    if let Some((special, _)) = OTHER_NAMES
        .iter()
        .find(|(special, others)| (is_misspelt(special) || others.contains(&name)) && !parts.has(special))
    {
        let message = format!("`{name}` would be a header field, and the form has no `{special}`");
        return fail(
            span,
            message,
            format!("did you mean `{special}`? Or, if it is a header field, give it a `default`"),
        );
    } else if ["checksum", "crc", "check", "bcc", "lrc", "fcs"].contains(&name) || is_misspelt("checksum") {
        return fail(span, format!("`{name}` has no `algorithm`"), CHECKSUM_OR_HEADER_FIELD);
    }
    Ok(())
}

/// Warns of a header field with no keys whose name is that of a checksum. Released specs may have one, so it is no error.
pub(super) fn warn_if_checksum(field: &Gathered, report: &mut Report) {
    let mut words = field.name.split('_').map(|word| word.trim_end_matches(|c: char| c.is_ascii_digit()));
    let is_number = field.rooms.iter().all(|room| matches!(room, Room::Bits(_)));
    if is_number && field.keys.find(|_| true).is_none() && words.any(|word| CHECKSUM_WORDS.contains(&word)) {
        let message = format!("`{}` has no `algorithm`, so it is a header field and checks nothing", field.name);
        report.warn(field.span, message, CHECKSUM_OR_HEADER_FIELD);
    }
}

/// What to write where the part `name` has a `type` that no number of a frame can have.
pub(super) fn advice_for_type(name: &str, type_name: &str) -> String {
    match (name, type_name) {
        (_, "varint") => "a number in a frame has a fixed size: `u8` to `u64`".into(),
        ("code", "text" | "char") => {
            "a code of letters is the number that their ASCII codes make: for two letters, write \
             `code: { type: u16, endian: big }`, and `code: 0x4944` for the command ID"
                .into()
        }
        ("code" | "length", _) => format!("write `u8` to `u32`, or make `{name}` a member of a word with `bits`"),
        _ if parse_hex(type_name).is_ok() => {
            let bytes = excerpt(type_name);
            format!(
                "bytes that never change are written as `{{ type: bytes, const: {bytes} }}`, or as `start` or `end`"
            )
        }
        _ => "a number in a frame is `u8` to `u64`: split it with `bits`, or give a constant as `const`".into(),
    }
}
