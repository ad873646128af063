//! Reads the keys of a number: its width, meaning, range and special values.

use super::define::add_type;
use super::listed::check_special;
use super::problems::check_alone;
use super::scale;
use super::site::{Place, Site, check_at_most_one};
use crate::check::checker::Checker;
use crate::check::facts::{Facts, Named};
use crate::check::kind::Kind;
use crate::check::numbers::{bits, check_within, integer, range_with, ranges_within, show};
use crate::diagnostic::{Checked, error, fail};
use crate::model::{Endian, Enum, Field, Meaning, Ranges, Scalar, Shape, TypeId, TypeKind, Value};
use crate::raw::{self, At, Given, Pieces};
use crate::syntax::{Span, excerpt, parse_integer, parse_real};

pub(super) fn check(
    checker: &mut Checker<'_>,
    site: &Site<'_>,
    kind: &Kind,
    keys: &mut raw::Field,
    named: Option<&Named>,
) -> Checked<Scalar> {
    let is_member = matches!(site.place, Place::Member { .. });
    if is_member {
        // Its word says how the bytes are laid out, whatever its type does.
        (keys.bits_per_byte, keys.word_order, keys.length) = (None, None, None);
    }
    let width = width(checker, site, kind, keys, named.is_some())?;
    let (signed, meaning) = match *kind {
        Kind::Integer { signed, .. } => (signed, scale::meaning(site, keys)?),
        Kind::Float(_) => (false, Meaning::Float { range: None }),
        Kind::Enum(id, _) => (widen_enum(checker, site, id, width)?, Meaning::Enum(id)),
        Kind::Set => (false, Meaning::Set),
        Kind::StandardId => (false, Meaning::StandardId),
        Kind::ExtendedId => (false, Meaning::ExtendedId),
        Kind::CanId => {
            let extended_in = site.required_name(keys.value.extended_in.as_deref(), "extended_in")?;
            (false, Meaning::CanId { extended_in, shrinks: keys.width.is_none() && !is_member })
        }
        _ => (false, Meaning::Bool),
    };
    let format = keys.format();
    let endian = if format.is_ascii() { Endian::Big } else { keys.endian.given().unwrap_or(checker.endian) };
    let length = keys.length.as_deref().map(byte_counts).transpose()?;
    let mut scalar = Scalar { width, endian, signed, meaning, range: None, format, length, special: None };
    // The scalar's bounds can be used only after this check.
    check_alone(checker, site, keys, &Field::new(site.name, Shape::Scalar(scalar.clone())))?;
    if let Some(endian) = keys.endian.as_ref().filter(|_| format.is_ascii()) {
        return fail(endian.key, "ASCII digits have no byte order", "they stand in reading order: leave `endian` out");
    }
    scalar.format.word_order.take_if(|order| *order == endian);
    scalar.special = special(checker, site, &scalar, keys, named.and_then(|named| named.special))?;
    if let Some(pieces) = &keys.value.range {
        let bounds = scalar.real_bounds();
        match &mut scalar.meaning {
            Meaning::Real { range, .. } | Meaning::Float { range } => *range = Some(real_range(pieces, bounds)?),
            _ => scalar.range = Some(numbers(checker, &scalar, pieces)?),
        }
    }
    Ok(scalar)
}

fn byte_counts(pieces: &At<Pieces>) -> Checked<(u8, u8)> {
    let counts = ranges_within(pieces, (0, 64), "the length of a number")?;
    match (counts.spans(), u8::try_from(counts.min()), u8::try_from(counts.max())) {
        ([_], Ok(least), Ok(greatest)) => Ok((least, greatest)),
        _ => fail(pieces.span, "the `length` of a number is one range", "write it as `1..5`"),
    }
}

/// Makes the type of the special values that `keys` list, or else takes over that of the named type.
fn special(
    checker: &mut Checker<'_>,
    site: &Site<'_>,
    scalar: &Scalar,
    keys: &mut raw::Field,
    inherited: Option<TypeId>,
) -> Checked<Option<TypeId>> {
    for other in ["const", "reserved"] {
        check_at_most_one(keys, &["special", other])?;
    }
    if let Some(entries) = keys.value.special.take() {
        let listed = check_special(checker, &entries, scalar)?;
        return add_type(checker, site.define(keys, TypeKind::Enum(listed)), Facts::default(), site.span).map(Some);
    }
    match inherited.map(|id| &checker.spec.types[id.0].kind) {
        Some(TypeKind::Enum(Enum { otherwise: Some(own), .. }))
            if (&own.meaning, own.coding()) != (&scalar.meaning, scalar.coding()) =>
        {
            let message =
                format!("`{}` changes the width, scale or digits of a type that has special values", site.name);
            fail(site.span, message, "give the field a `special` of its own")
        }
        _ => Ok(inherited),
    }
}

fn width(checker: &Checker<'_>, site: &Site<'_>, kind: &Kind, keys: &raw::Field, is_named: bool) -> Checked<u8> {
    let (own, least): (Option<u8>, u8) = match *kind {
        Kind::Integer { width, .. } | Kind::Float(width) => (Some(width), 1),
        Kind::Enum(_, width) => (width, 1),
        Kind::Bool => (Some(keys.bits_per_byte.given().map_or(8, |bits| bits.clamp(1, 8))), 1),
        Kind::StandardId => (Some(16), 11),
        Kind::ExtendedId | Kind::CanId => (Some(32), 29),
        _ => (None, 1),
    };
    let type_span = keys.value.type_name.as_ref().map_or(site.span, |name| name.span);
    let (width, span) = match (site.place, &keys.width, own, kind) {
        (Place::Member { width, .. }, _, Some(own), Kind::Integer { .. } | Kind::Enum(..))
            if own != width && !is_named =>
        {
            let message = format!("this type has {}, but `{}` has {width}", bits(own), site.name);
            return fail(type_span, message, format!("leave `type` out, or write `i{width}` for a signed member"));
        }
        (Place::Member { width, .. }, ..) => (width, site.span),
        (_, Some(given), ..) => (given.value, given.span),
        (_, None, Some(own), _) => (own, type_span),
        (Place::Definition, None, None, &Kind::Enum(id, _)) => match &checker.spec.types[id.0].kind {
            TypeKind::Enum(listed) => (listed.width, type_span),
            _ => (64, type_span),
        },
        _ => {
            return fail(
                site.span,
                format!("`{}` needs a `width`", site.name),
                "give its bits on the wire: `width: 8`",
            );
        }
    };
    if !(least..=64).contains(&width) {
        let message = format!("{} cannot have {}", kind.describe().0, bits(width));
        return fail(span, message, format!("it takes {least} to 64 bits"));
    }
    Ok(width)
}

/// Lets the enum `id` be stored in `width` bits, and says whether it is signed.
fn widen_enum(checker: &mut Checker<'_>, site: &Site<'_>, id: TypeId, width: u8) -> Checked<bool> {
    let TypeKind::Enum(listed) = &mut checker.spec.types[id.0].kind else { return Ok(false) };
    let room = Scalar { signed: listed.signed, ..Scalar::unsigned(width, Endian::Big) };
    if let Some((number, span)) = checker.facts[id.0].extremes.into_iter().find(|(own, _)| room.stored(*own).is_none())
    {
        let message = format!("the {} of `{}` cannot hold {}", bits(width), site.name, show(number));
        return Err(
            error(site.span, message, "widen the field, or give it an enum of its own").also(span, "listed here")
        );
    }
    listed.width = listed.width.max(width);
    Ok(listed.signed)
}

/// The numbers that `pieces` give for `scalar`, where an enum's names and `true` and `false` stand for theirs.
pub(super) fn numbers(checker: &Checker<'_>, scalar: &Scalar, pieces: &Pieces) -> Checked<Ranges> {
    let read = |text: &str, span: Span| match (&scalar.meaning, text) {
        (Meaning::Bool, "false") => Ok(0),
        (Meaning::Bool, "true") => Ok(1),
        (Meaning::Enum(id), _) if text.contains(char::is_lowercase) && parse_integer(text).is_err() => {
            let values = checker.spec.enum_values(*id).iter();
            values.clone().find(|value| value.name == text).map(|value| value.number).ok_or_else(|| {
                let hint = checker.report.suggest(text, values.map(|value| value.name.as_str()));
                error(span, format!("the enum has no value `{}`", excerpt(text)), hint)
            })
        }
        _ => integer(text, span),
    };
    let one = |piece: &At<String>| {
        let range = range_with(piece, read)?;
        check_within(range, scalar.bounds(), "the field", piece.span)?;
        check_on_steps(scalar, range, piece.span).map(|()| range)
    };
    pieces.0.iter().map(one).collect()
}

fn check_on_steps(scalar: &Scalar, (low, high): (i128, i128), span: Span) -> Checked<()> {
    let Meaning::Integer { scale, .. } = scalar.meaning else { return Ok(()) };
    match [low, high].into_iter().find(|&end| scalar.stored(end).is_none()) {
        Some(end) => {
            fail(span, format!("{end} cannot be stored"), format!("the field's values go in steps of {}", scale.abs()))
        }
        None => Ok(()),
    }
}

fn real_range(pieces: &At<Pieces>, (least, greatest): (f64, f64)) -> Checked<(f64, f64)> {
    let [piece] = &pieces.0[..] else {
        return fail(pieces.span, "a number that is not whole has one range", "write its ends as `-1.5..2.5`");
    };
    range_with(piece, |text, span| match parse_real(text) {
        Ok(end) if (least..=greatest).contains(&end) => Ok(end),
        Ok(end) => {
            let [end, least, greatest] = [end, least, greatest].map(Value::Real);
            fail(span, format!("{end} does not fit the field"), format!("it holds {least}..{greatest}"))
        }
        Err(message) => fail(span, message, "write both ends, as in `-1.5..2.5`"),
    })
}
