//! Names the fields in which an example's values and its frame differ.

use super::error::join_path;
use super::{Interpreter, Piece};
use crate::model::{Example, Fields, MessageId, Value};
use crate::syntax::format_hex;

/// More differences than this only hide the first.
const SHOWN: usize = 4;

/// One line for each field whose `given` value is not the `decoded` one.
pub(super) fn differing_values(given: &Fields, decoded: &Fields) -> Vec<String> {
    let mut lines = Vec::new();
    compare_groups("", given, decoded, &mut lines);
    lines.truncate(SHOWN);
    lines
}

fn compare_groups(path: &str, given: &Fields, decoded: &Fields, lines: &mut Vec<String>) {
    if given == decoded {
        return;
    }
    let find =
        |fields: &'_ Fields, name: &str| fields.iter().find(|(own, _)| **own == *name).map(|(_, value)| value.clone());
    let only_decoded = decoded.iter().filter(|(name, _)| find(given, name).is_none());
    for (name, _) in given.iter().chain(only_decoded) {
        if lines.len() < SHOWN {
            compare(&join_path(path, name), find(given, name).as_ref(), find(decoded, name).as_ref(), lines);
        }
    }
}

fn compare(path: &str, given: Option<&Value>, decoded: Option<&Value>, lines: &mut Vec<String>) {
    match (given, decoded) {
        (Some(Value::Group(given)), Some(Value::Group(decoded))) => compare_groups(path, given, decoded, lines),
        (Some(Value::List(given)), Some(Value::List(decoded))) if given.len() == decoded.len() => {
            for (index, (given, decoded)) in given.iter().zip(decoded).enumerate() {
                compare(&format!("{path}[{index}]"), Some(given), Some(decoded), lines);
            }
        }
        _ => {
            // Compared as text, so that NaN equals itself.
            let [given, decoded]: [String; 2] =
                [given, decoded].map(|value| value.map_or("absent".into(), Value::to_string));
            if given != decoded {
                lines.push(format!("field `{path}` is {given} in the values, but {decoded} in the frame"));
            }
        }
    }
}

/// Names the mistake in a spec that would turn the `written` bytes into the `encoded` ones, if it is a common one.
fn likely_cause(encoded: &[u8], written: &[u8]) -> &'static str {
    match (encoded, written) {
        ([ours], [theirs]) if ours.to_string() == format!("{theirs:X}") => "; a number with no `0x` is decimal",
        ([_, _, ..], _) if encoded.iter().eq(written.iter().rev()) => "; the bytes are reversed, so check its `endian`",
        _ => "",
    }
}

impl Interpreter {
    /// One line for each piece of the `encoded` frame in whose place the `written` one has other bytes.
    pub(super) fn differing_pieces(
        &self,
        id: MessageId,
        example: &Example,
        encoded: &[u8],
        written: &[u8],
    ) -> Vec<String> {
        let mut pieces = self.explain(id, self.request_payload(example).as_deref(), encoded);
        let is_escaped = pieces.iter().any(|piece| encoded.get(piece.bytes.clone()) != Some(&piece.data));
        let mut lines = Vec::new();
        if encoded.len() != written.len() {
            lines.push(format!("the values give {} bytes, but the frame has {}", encoded.len(), written.len()));
        }
        if is_escaped {
            let first = encoded.iter().zip(written).take_while(|(ours, theirs)| ours == theirs).count();
            lines.push(format!("they first differ in byte {}", first + 1));
            return lines;
        }
        pieces.dedup_by(|next, kept| {
            let shares_word = next.bytes == kept.bytes;
            if shares_word {
                kept.name = format!("{}`, `{}", kept.name, next.name);
            }
            shares_word
        });
        // After a missing or extra byte everything differs, which says nothing.
        let shown: usize = if lines.is_empty() { SHOWN } else { 2 };
        let differing = pieces.iter().filter_map(|Piece { bytes, data, name, in_payload, .. }| {
            let found = written.get(bytes.clone()).filter(|found| found != data)?;
            let noun = if *in_payload { "field " } else { "" };
            let (wanted, cause) = (format_hex(data), likely_cause(data, found));
            Some(format!("{noun}`{name}` should be {wanted}, but the frame has {}{cause}", format_hex(found)))
        });
        lines.extend(differing.take(shown));
        lines
    }
}
