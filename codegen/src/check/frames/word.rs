//! The numbers of a frame: code, length, identifier, constants and header fields.

use super::header::Header;
use super::header_field::{ASCII_PARTS, HEADER_KEYS, Room};
use super::literal::literal;
use super::mistakes::{advice_for_type, check_not_misnamed};
use super::parts::Parts;
use crate::check::checker::Checker;
use crate::check::names::keys_of;
use crate::check::numbers::{WordBits, check_fits, integer_type, lone_integer, mask};
use crate::diagnostic::{Checked, Stop, error, fail};
use crate::model::{Endian, FrameMember, FrameRole, FrameWord, IdentifierKind, Notes};
use crate::raw::{self, Given, Keys};
use crate::syntax::{Span, excerpt};

const OTHER_NUMBER_KEYS: [&str; 4] = ["const", "reserved", "over", "offset"];

/// A number in a frame, and where it lies in its word.
struct Number<'a> {
    name: &'a str,
    span: Span,
    keys: &'a raw::FrameNumber,
    shift: u8,
    width: u8,
    is_bool: bool,
}

pub(super) fn check(
    checker: &mut Checker<'_>,
    header: &mut Header,
    parts: &Parts<'_>,
    index: usize,
    keys: &raw::Part,
) -> Checked<FrameWord> {
    let (name, span) = (&parts.entries[index].name, parts.entries[index].span);
    let type_name = keys.type_name.as_ref().map_or("", |name| name.as_str());
    if let ("bytes" | "text", Some(constant)) = (type_name, &keys.number.constant) {
        keys.only(&["type", "const", "when"], "a constant")?;
        return constant_bytes(name, &literal(constant, type_name == "text")?, constant.span);
    }
    check_not_misnamed(parts, name, span, keys)?;
    let (width, identifier) = storage(name, span, keys)?;
    if identifier.is_some() && keys.find(|key| ["base", "plus"].contains(&key)).is_some() {
        let (base, member) = base_and_field(header, keys, width, span)?;
        return Ok(FrameWord { bytes: 4, endian: Endian::Big, identifier, base: Some(base), members: vec![member] });
    }
    let mut allowed = vec!["type", "bits"];
    allowed.extend(["endian", "when"].iter().filter(|_| identifier.is_none()));
    let of_numbers = OTHER_NUMBER_KEYS.iter().chain(&HEADER_KEYS);
    allowed.extend(of_numbers.filter(|&&key| keys.bits.is_none() && (identifier.is_none() || key == "const")));
    keys.only(&allowed, if identifier.is_some() { "`identifier`" } else { "this part" })?;
    let mut members = Vec::new();
    if let Some(entries) = &keys.bits {
        let mut taken = WordBits::new(width);
        for entry in entries.iter() {
            let member = keys_of(entry).and_then(|member| {
                let (bit, bits) = (member.bit.as_deref(), member.bits.as_deref());
                let (shift, width) = taken.take(&entry.name, entry.span, bit, bits, checker.report)?;
                let number = Number {
                    name: &entry.name,
                    span: entry.span,
                    keys: &member.number,
                    shift,
                    width,
                    is_bool: is_bool(member, width)?,
                };
                check_member(checker, header, parts, index, &number)
            });
            members.extend(checker.report.take(member));
        }
        if members.len() < entries.len() {
            return Err(Stop::Reported);
        }
    } else if identifier.is_some() && keys.number.constant.is_none() {
        return fail(
            span,
            "`identifier` needs `const`, `bits`, or `base` and `plus`",
            "give the number, or the header fields that make it",
        );
    } else {
        members.push(check_member(
            checker,
            header,
            parts,
            index,
            &Number { name, span, keys: &keys.number, shift: 0, width, is_bool: type_name == "bool" },
        )?);
    }
    Ok(match identifier {
        Some(_) => FrameWord { bytes: 4, endian: Endian::Big, identifier, base: None, members },
        None => FrameWord {
            bytes: width / 8,
            endian: keys.endian.given().unwrap_or(checker.endian),
            identifier,
            base: None,
            members,
        },
    })
}

/// The base of an identifier of `width` bits, and the header field that is added to it.
fn base_and_field(header: &mut Header, keys: &raw::Part, width: u8, span: Span) -> Checked<(u32, FrameMember)> {
    keys.only(&["type", "base", "plus"], "an identifier with a `base`")?;
    let (Some(base), Some([entry])) = (&keys.base, keys.plus.as_ref().map(|plus| &plus.0[..])) else {
        let hint =
            "write `base: 0x600, plus: { node: { range: 1..127 } }`; an identifier that never changes is a `const`";
        return fail(span, "`base` and `plus` go together, and `plus` names one header field", hint);
    };
    let (added, most) = (keys_of(entry)?, mask(width) - check_fits(base.value.into(), width, base.span)?);
    added.only(&["default", "range", "role", "broadcast", "wildcard", "enum"], "a header field under `plus`")?;
    if matches!(entry.name.as_str(), "code" | "length" | "payload") {
        return fail(
            entry.span,
            format!("`plus` takes a header field, not `{}`", entry.name),
            "use `bits`, or another name",
        );
    }
    header.claim(&entry.name, entry.span)?;
    let role = FrameRole::Header(header.add(&entry.name, entry.span, added, Room::UpTo(most))?);
    Ok((base.value, FrameMember { name: entry.name.clone(), notes: Notes::default(), shift: 0, width, role }))
}

fn is_bool(member: &raw::FrameMember, width: u8) -> Checked<bool> {
    match &member.type_name {
        None => Ok(false),
        Some(given) if given.value == "bool" && width == 1 => Ok(true),
        Some(given) => fail(given.span, "a member's only type is `bool`, of one bit", "leave `type` out for a number"),
    }
}

fn constant_bytes(name: &str, bytes: &[u8], span: Span) -> Checked<FrameWord> {
    let Some(size) = u8::try_from(bytes.len()).ok().filter(|size| *size <= 8) else {
        return fail(span, "a constant in a frame has at most 8 bytes", "split it into several parts");
    };
    let role = FrameRole::Const(Endian::Big.read(bytes));
    let member: FrameMember =
        FrameMember { name: name.to_owned(), notes: Notes::default(), shift: 0, width: size * 8, role };
    Ok(FrameWord { bytes: size, endian: Endian::Big, identifier: None, base: None, members: vec![member] })
}

fn storage(name: &str, span: Span, keys: &raw::Part) -> Checked<(u8, Option<IdentifierKind>)> {
    let Some(given) = &keys.type_name else {
        return fail(
            span,
            format!("`{name}` has no type"),
            "add `type: u8` or the like, or for a checksum its `algorithm`",
        );
    };
    match (name == "identifier", given.as_str(), integer_type(given)) {
        (true, "standard_id", _) => Ok((11, Some(IdentifierKind::Standard))),
        (true, "extended_id", _) => Ok((29, Some(IdentifierKind::Extended))),
        (true, ..) => fail(
            given.span,
            "`identifier` is a `standard_id` or an `extended_id`",
            "outside CAN, give this part another name",
        ),
        (false, "bool", _) if keys.bits.is_none() => Ok((8, None)),
        (false, _, Some((false, width))) if width.is_multiple_of(8) => Ok((width, None)),
        _ => fail(given.span, format!("`{name}` cannot be `{}`", excerpt(given)), advice_for_type(name, given)),
    }
}

fn check_member(
    checker: &Checker<'_>,
    header: &mut Header,
    parts: &Parts<'_>,
    index: usize,
    number: &Number<'_>,
) -> Checked<FrameMember> {
    let &Number { name, span, keys, shift, width, is_bool } = number;
    header.claim(name, span)?;
    if matches!(name, "code" | "length") && width > 32 {
        return fail(span, format!("`{name}` has more than 32 bits"), "make the rest a constant");
    }
    if let Some(digits) = keys.digits.as_ref().filter(|_| matches!(name, "code" | "length")) {
        return fail(digits.key, format!("`{name}` has no `digits` of its own"), ASCII_PARTS);
    }
    let role = match (name, &keys.constant, &keys.reserved) {
        ("code", ..) => keys.only(&["type"], "`code`").map(|()| FrameRole::Code)?,
        ("length", ..) => length(checker, parts, index, number)?,
        ("payload", ..) if index + 1 != parts.payload || parts.entries[index].name == "identifier" => {
            let hint = "move the word there, or make these bits a header field of another name";
            return fail(span, "only the word directly before the payload can lend it bits", hint);
        }
        ("payload", ..) => keys.only(&["bits"], "the bits that a word lends").map(|()| FrameRole::Payload)?,
        (_, Some(constant), _) => {
            keys.only(&["const"], "a constant")?;
            let text = constant.text().ok_or_else(|| error(constant.span, "expected a number", "write one number"))?;
            FrameRole::Const(check_fits(lone_integer(text, constant.span)?, width, constant.span)?)
        }
        (_, None, Some(reserved)) => {
            keys.only(&["reserved"], "a constant")?;
            FrameRole::Reserved(check_fits(reserved.value.into(), width, reserved.span)?)
        }
        _ => {
            keys.only(&HEADER_KEYS, "a header field")?;
            FrameRole::Header(header.add(
                name,
                span,
                keys,
                if is_bool { Room::Bool(width) } else { Room::Bits(width) },
            )?)
        }
    };
    if is_bool && !matches!(role, FrameRole::Header(_)) {
        return fail(span, format!("`{name}` cannot be `bool`"), "only a header field can: give a number's type");
    }
    let notes = if matches!(role, FrameRole::Header(_)) { Notes::default() } else { keys.notes.to_model() };
    Ok(FrameMember { name: name.to_owned(), notes, shift, width, role })
}

fn length(checker: &Checker<'_>, parts: &Parts<'_>, index: usize, number: &Number<'_>) -> Checked<FrameRole> {
    number.keys.only(&["over", "offset"], "`length`")?;
    if index > parts.payload {
        return fail(
            number.span,
            "`length` follows the payload",
            "a receiver needs the length first: move it up, or close the frame with `end`",
        );
    }
    let given = number.keys.over.as_deref();
    let over = given.map_or(Ok(parts.payload..=parts.payload), |given| parts.run(given, checker.report))?;
    if let Some(given) = given.filter(|_| !over.contains(&parts.payload)) {
        return fail(given.span, "`length` does not count the payload", "a number that never changes is a `const`");
    }
    Ok(FrameRole::Length { over, offset: number.keys.offset.given().unwrap_or(0) })
}
