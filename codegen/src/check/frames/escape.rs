//! Escaping can be undone, and covers what it must.

use super::parts::Parts;
use crate::diagnostic::{Checked, Report, Stop, error, fail};
use crate::layout::Places;
use crate::model::{Escape, EscapeMethod, Form, Part, PartKind};
use crate::raw::{self, Applied, At, Bytes, Entries, Given, Map, Method};
use crate::syntax::{Span, format_hex, parse_hex};

const MAX_ROWS: usize = 256;
const MAX_SEQUENCE_BYTES: usize = 8;

pub(super) fn check(form: &Form, parts: &Parts<'_>, given: &At<Map<raw::Escape>>, report: &Report) -> Checked<Escape> {
    let keys = given.valid()?;
    let chosen = keys.method.as_ref().ok_or(Stop::Reported)?;
    let (start, end) = (parts.position("start"), parts.position("end"));
    let ends_with = |byte: u8| form.parts.last().is_some_and(|part| part.kind == PartKind::End(vec![byte]));
    let value = match (chosen.value, &keys.value) {
        (Method::Add | Method::Xor, Some(value)) if value.value > 0 => value.value,
        (Method::Add | Method::Xor, _) => {
            return fail(chosen.span, "this method needs a `value` other than 0", "write `value: 0x33` or the like");
        }
        (_, Some(value)) => return fail(value.key, "only `add` and `xor` have a `value`", "leave it out"),
        (_, None) => 0,
    };
    let method = match (chosen.value, &keys.table) {
        (Method::Replace, Some(rows)) => EscapeMethod::Replace(table(rows)?),
        (Method::Replace, None) => {
            return fail(chosen.span, "`replace` needs a `table`", "write `{ 7E: 7D 5E, 7D: 7D 5D }` or the like");
        }
        (_, Some(rows)) => return fail(rows.key, "only `replace` has a `table`", "leave it out"),
        (Method::Add, None) => EscapeMethod::Add(value),
        (Method::Xor, None) => EscapeMethod::Xor(value),
        (Method::Hex, None) if Places::of(form).end().is_some_and(|(_, end)| end.iter().all(u8::is_ascii_hexdigit)) => {
            return fail(chosen.span, "the form's `end` is made of hex digits", "it could not be told from data");
        }
        (Method::Hex, None) => EscapeMethod::Hex,
        (Method::Slip, None) if ends_with(0xC0) => EscapeMethod::Slip,
        (Method::Slip, None) => {
            return fail(chosen.span, "`slip` needs `end: C0` as the last part", "add it to `parts`");
        }
        (Method::Cobs, None) if ends_with(0) && start.is_none() && !parts.has_preamble() => EscapeMethod::Cobs,
        (Method::Cobs, None) => {
            return fail(
                chosen.span,
                "`cobs` needs `end: 00` as the last part, and no `start`",
                "zeros before a frame are ignored, so they need no `start`",
            );
        }
    };
    let before = keys.applied.given() == Some(Applied::Before);
    let between = start.map_or(parts.has_preamble().into(), |start| start + 1)..=end.unwrap_or(form.parts.len()) - 1;
    let is_of_payload = before && method != EscapeMethod::Hex;
    let default = if is_of_payload { parts.payload..=parts.payload } else { between.clone() };
    let over = keys.over.as_ref().map_or(Ok(default.clone()), |over| parts.run(over, report))?;
    let span: Span = keys.over.as_ref().map_or(given.key, |over| over.span);
    if !over.contains(&parts.payload) || !between.contains(over.start()) || !between.contains(over.end()) {
        let hint = if method == EscapeMethod::Hex && !over.contains(&parts.payload) {
            "beside a payload of text, give the checksum `digits: hex`, and make other numbers fields with `digits: hex`"
        } else {
            "change `over`"
        };
        fail(span, "escaping covers the payload, and only parts between `start` and `end`", hint)
    } else if method == EscapeMethod::Cobs && (before || over != between) {
        fail(
            span,
            "`cobs` covers all that precedes `end`, after length and checksums",
            "leave `over` and `applied` out",
        )
    } else if is_of_payload && over != default {
        fail(span, "with `applied: before`, only the payload is escaped", "leave `over` out")
    } else {
        Ok(Escape { method, over, before })
    }
}

/// Checks escaping that comes before length and checksums, against the parts that a form has in the end.
pub(super) fn check_applied_before(form: &Form, parts: &Parts<'_>, given: &At<Map<raw::Escape>>) -> Checked<()> {
    let Some(escape) = form.escape.as_ref().filter(|escape| escape.before) else { return Ok(()) };
    let span = given.over.as_ref().map_or(given.key, |over| over.span);
    let is_left_out =
        |(at, part): &(usize, &Part)| matches!(part.kind, PartKind::Checksum(_)) && !escape.over.contains(at);
    let has_size = parts.has("end") || parts.has("length");
    if escape.counts_characters() {
        return match form.parts.iter().enumerate().find(is_left_out) {
            Some((_, part)) => {
                let message = format!("with `applied: before`, the checksum `{}` is sent as hex too", part.name);
                fail(span, message, "widen `over` to take it in")
            }
            None if form.is_sized_by_message() => fail(
                span,
                "with `applied: before`, nothing says where a frame of hex digits ends",
                "give the form a `length` part or an `end`",
            ),
            None => Ok(()),
        };
    }
    if escape.stretches_payload() && (!has_size || form.payload().fixed) {
        fail(span, "with `applied: before`, the payload's size varies", "give the form a `length` part or an `end`")
    } else if form.is_sized_by_message() {
        let hint = "give the form a `length` part or an `end`, or its payload one `length`";
        fail(span, "with `applied: before`, the message cannot say where the frame ends", hint)
    } else if form.lending_word().is_some() {
        fail(span, "with `applied: before`, no word can lend bits to the payload", "make those bits a header field")
    } else {
        Ok(())
    }
}

fn table(rows: &At<Entries<Bytes>>) -> Checked<Vec<(Vec<u8>, Vec<u8>)>> {
    if rows.is_empty() || rows.len() > MAX_ROWS {
        return fail(rows.key, format!("a table has 1 to {MAX_ROWS} rows"), "list each byte that is escaped");
    }
    let mut table: Vec<(Vec<u8>, Vec<u8>)> = Vec::new();
    for row in rows.iter() {
        let plain: Vec<u8> = parse_hex(&row.name).map_err(|why: String| error(row.span, why, "write bytes as `7D`"))?;
        let Bytes(sent) = row.value.as_ref().ok_or(Stop::Reported)?;
        if plain.is_empty() || sent.len() < plain.len() || sent.len() > MAX_SEQUENCE_BYTES {
            let message: String =
                format!("what is sent has at most {MAX_SEQUENCE_BYTES} bytes, and no fewer than it stands for");
            return fail(row.span, message, "the plain bytes come first: `7E: 7D 5E`");
        }
        let clash = |a: &[u8], b: &[u8]| a.starts_with(b) || b.starts_with(a);
        if let Some(other) = table.iter().position(|(theirs, for_them)| clash(theirs, &plain) || clash(for_them, sent))
        {
            let stop: Stop =
                error(row.span, "two rows of the table start alike", "in neither column may one start another");
            return Err(stop.also(rows[other].span, "the other is here"));
        }
        table.push((plain, sent.clone()));
    }
    for ((_, sent), row) in table.iter().zip(rows.iter()) {
        if !table.iter().any(|(plain, _)| sent.starts_with(plain)) {
            let message: String = format!("`{}` in the data would be taken for this escape", format_hex(sent));
            return fail(row.span, message, format!("add a row that escapes `{}` itself", format_hex(&sent[..1])));
        }
    }
    Ok(table)
}
