//! Works out the kind of each frame part from its name and keys.

use std::ops::RangeInclusive;

use super::header::Header;
use super::literal::literal;
use super::parts::Parts;
use super::{checksum, word};
use crate::check::checker::Checker;
use crate::check::fields::MAX_PAYLOAD;
use crate::check::numbers::{range_within, ranges_within};
use crate::diagnostic::{Checked, error, fail};
use crate::model::{Part, PartKind, Payload, Preamble};
use crate::raw::{self, Given, Keys};
use crate::syntax::{Node, Span};

const MAX_REPEATS: i128 = 255;

pub(super) fn check(
    checker: &mut Checker<'_>,
    header: &mut Header,
    parts: &Parts<'_>,
    index: usize,
    keys: &raw::Part,
) -> Checked<Part> {
    let entry = parts.entries[index];
    let is_short = entry.value.as_ref().is_some_and(|map| map.short);
    let kind = match entry.name.as_str() {
        "start" => PartKind::Start(mark(keys, is_short, entry.span)?),
        "end" => PartKind::End(mark(keys, is_short, entry.span)?),
        "payload" => PartKind::Payload(payload(keys, index, entry.span)?),
        "code" | "length" | "identifier" => PartKind::Word(word::check(checker, header, parts, index, keys)?),
        _ if keys.repeat.is_some() => PartKind::Preamble(preamble(keys, index, entry.span)?),
        _ if keys.algorithm.is_some() => PartKind::Checksum(checksum::check(checker, parts, keys, entry.span)?),
        _ => PartKind::Word(word::check(checker, header, parts, index, keys)?),
    };
    Ok(Part { name: entry.name.clone(), notes: keys.number.notes.to_model(), kind })
}

/// Whether a part that is `bytes` or `text` is the latter.
fn is_text(keys: &raw::Part) -> Checked<bool> {
    match &keys.type_name {
        Some(name) if !matches!(name.as_str(), "bytes" | "text") => {
            let hint = "write `payload: bytes` for the payload, and fixed bytes in wire order as `start: AA 55`";
            fail(name.span, "the type of this part must be `bytes` or `text`", hint)
        }
        name => Ok(name.as_ref().is_some_and(|name| name.value == "text")),
    }
}

fn mark(keys: &raw::Part, is_short: bool, span: Span) -> Checked<Vec<u8>> {
    keys.only(&["type", "const"], "`start` or `end`")?;
    match (&keys.number.constant, &keys.type_name) {
        (Some(constant), _) => literal(constant, is_text(keys)?),
        (None, Some(short)) if is_short => literal(&Node { span: short.span, ..short.as_str().into() }, false),
        _ => fail(span, "this part needs its bytes", "add `const`"),
    }
}

fn preamble(keys: &raw::Part, index: usize, span: Span) -> Checked<Preamble> {
    keys.only(&["type", "const", "repeat"], "a preamble")?;
    let (Some(constant), Some(repeat)) = (&keys.number.constant, &keys.repeat) else {
        return fail(span, "a part with `repeat` needs its bytes", "write `{ type: bytes, const: FE, repeat: 0..4 }`");
    };
    if index > 0 {
        return fail(
            repeat.key,
            "only the first part can `repeat`",
            "a run of fields belongs in the payload, as a `list`",
        );
    }
    let (least, most) = range_within(repeat, (0, MAX_REPEATS), "a preamble's repeats")?;
    let [least, most] = [least, most].map(size);
    if most == 0 {
        return fail(repeat.span, "this part would never be sent", "leave it out");
    }
    Ok(Preamble { bytes: literal(constant, is_text(keys)?)?, repeat: least..=most })
}

/// A size that is known to be in range.
fn size(number: i128) -> usize {
    usize::try_from(number).expect("its range has been checked")
}

/// The bytes that a payload may hold, if not all.
fn byte_range(keys: &raw::Part) -> Checked<Option<RangeInclusive<u8>>> {
    let Some(given) = &keys.number.range else { return Ok(None) };
    let byte = |end| u8::try_from(end).expect("its range has been checked");
    let range = match ranges_within(given, (0, u8::MAX.into()), "a byte")?.spans() {
        &[(low, high)] => byte(low)..=byte(high),
        _ => {
            return fail(
                given.span,
                "the `range` of a payload must be one range",
                "write `range: 0..0x7F` or the like",
            );
        }
    };
    if let Some(byte) = [&keys.pad, &keys.trim].into_iter().flatten().find(|byte| !range.contains(&byte.value)) {
        return Err(error(byte.span, "the payload cannot hold this byte", "choose one in its `range`")
            .also(given.span, "its bytes"));
    }
    Ok((range != (u8::MIN..=u8::MAX)).then_some(range))
}

/// The payload as far as its own keys say. Its form and messages narrow it later.
fn payload(keys: &raw::Part, index: usize, span: Span) -> Checked<Payload> {
    keys.only(&["type", "length", "pad", "prefix", "range", "trim", "extensible", "when"], "`payload`")?;
    if keys.type_name.is_none() {
        return fail(span, "`payload` has no type", "add `type: bytes`");
    }
    let printable = is_text(keys)?;
    let all: (i128, i128) = (0, MAX_PAYLOAD as i128);
    let sizes = keys.length.as_ref().map_or(Ok(all), |length| range_within(length, all, "a payload"))?;
    let [min, max] = [sizes.0, sizes.1].map(size);
    if let (Some(trim), Some(_)) = (&keys.trim, &keys.pad) {
        return fail(
            trim.key,
            "a payload has either `trim` or `pad`",
            "`trim` keeps the least `length`: leave `pad` out",
        );
    }
    if let Some(pad) = &keys.pad {
        if min == 0 {
            return fail(pad.key, "`pad` needs a least `length` to fill up to", "add `length: 8` or `length: 6..8`");
        } else if printable && !(b' '..=b'~').contains(&pad.value) {
            return fail(
                pad.span,
                "this byte is not printable, but the payload is `text`",
                "pad with 0x20, or use `bytes`",
            );
        }
    }
    let mut prefix = Vec::new();
    if let Some(given) = &keys.prefix {
        prefix = literal(given, printable)?;
        if index > 0 {
            return fail(
                given.key,
                "`prefix` is for a payload that is the first part",
                "write a constant before `payload`",
            );
        } else if prefix.len() > max || printable && !prefix.iter().all(|byte| (b' '..=b'~').contains(byte)) {
            return fail(
                given.span,
                "no payload of this form can start with this `prefix`",
                "check `length`, and that `text` is printable",
            );
        }
    }
    Ok(Payload {
        min,
        max,
        fixed: min == max,
        // Trimming keeps the least size, so it also fills a message that is shorter.
        pad: keys.pad.given().or(keys.trim.given().filter(|_| min > 0)),
        prefix,
        printable,
        shared: 0,
        range: byte_range(keys)?,
        trim: keys.trim.given(),
        extensible: keys.extensible.given() == Some(true),
    })
}
