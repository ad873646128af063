//! Reads the keys of bytes, text and lists.

use super::site::{CheckField, Place, Site};
use crate::check::checker::Checker;
use crate::check::facts::MAX_PAYLOAD;
use crate::check::numbers::ranges_within;
use crate::diagnostic::{Checked, error, fail};
use crate::model::{Endian, Field, List, Packing, Ranges, Run, Scalar, Shape};
use crate::raw::{self, At, Given, Pieces};
use crate::syntax::{Span, excerpt};

pub(super) const LENGTHS: (i128, i128) = (0, MAX_PAYLOAD as i128);

/// The run of a field. Beside a value that gives the length, any length is allowed for now.
pub(super) fn run(checker: &Checker<'_>, site: &Site<'_>, keys: &raw::Field) -> Checked<Run> {
    let is_fixed = keys.value.constant.is_some() || keys.value.reserved.is_some();
    let length = match &keys.length {
        Some(pieces) => lengths(pieces)?,
        None if is_fixed && keys.pad.is_none() => Ranges::between(LENGTHS.0, LENGTHS.1),
        None => {
            let hint = "give a number, or a range such as `length: 0..8`: messages live in buffers of fixed size";
            return fail(site.span, format!("`{}` needs a `length`", site.name), hint);
        }
    };
    let endian = match (&keys.bits_per_byte, &keys.endian) {
        (Some(_), _) => keys.endian.given().unwrap_or(checker.endian),
        (None, Some(endian)) => return fail(endian.key, "bytes and text have no byte order", "leave `endian` out"),
        (None, None) => Endian::Big,
    };
    Ok(Run { length, count_in: keys.count_in.given(), mask_in: keys.mask_in.given(), format: keys.format(), endian })
}

fn lengths(given: &At<Pieces>) -> Checked<Ranges> {
    match &given.0[..] {
        [name] if name.starts_with(char::is_lowercase) && !name.contains("..") => {
            let name = excerpt(name);
            let hint = format!("give the limits as `length: 0..8`, and name the field with `count_in: {name}`");
            fail(given.span, "`length` takes numbers, not the name of a field", hint)
        }
        _ => ranges_within(given, LENGTHS, "a length"),
    }
}

/// Checks the item unless a named type has brought it, and leaves it in `known`.
pub(super) fn list(
    checker: &mut Checker<'_>,
    site: &Site<'_>,
    known: &mut Option<Box<Field>>,
    keys: &mut raw::Field,
    check_field: CheckField,
) -> Checked<List> {
    let item = match (&*known, keys.item.take()) {
        (Some(item), _) => item.clone(),
        (None, Some(given)) => {
            let type_name = format!("{}Item", site.type_name);
            let inner = Site { name: "item", span: given.key, type_name, place: Place::Item };
            let item = check_field(checker, &inner, given.valid()?)?.field;
            check_no_pins(checker, &item, given.key, "a list")?;
            if let Some(endian) = given.endian.as_ref().filter(|_| item.scalar().is_some_and(Scalar::is_packed)) {
                return fail(endian.key, "a packed item has no byte order", "give the list a `packing`");
            }
            known.insert(Box::new(item)).clone()
        }
        (None, None) => {
            return fail(site.span, format!("the list `{}` needs an `item`", site.name), "add `item: u8` or the like");
        }
    };
    let mut run = run(checker, site, keys)?;
    if item.scalar().is_some_and(|scalar| scalar.is_packed() && 8_u8.is_multiple_of(scalar.width)) {
        run.format.packing.get_or_insert(Packing::LowFirst);
    }
    Ok(List { run, item })
}

/// Fields inside a list or a choice have no fixed place.
pub(super) fn check_no_pins(checker: &Checker<'_>, field: &Field, span: Span, inside: &str) -> Checked<()> {
    let Shape::Group(group) = field.shape else { return Ok(()) };
    let Some(pin) = checker.facts[group.0].pins.first() else { return Ok(()) };
    let message = format!("`{}` has `selects` or `echo`, but no fixed place in the payload", pin.path);
    Err(error(pin.span, message, "move it before every field whose size varies")
        .also(span, format!("it is inside {inside}")))
}
