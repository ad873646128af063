//! Reads the key of a special value as bits.

use crate::check::numbers::{bits, check_within, ends, integer};
use crate::diagnostic::{Checked, error, fail};
use crate::model::{Digits, Meaning, Number, Ranges, Scalar, Value};
use crate::syntax::{Span, parse_real};

/// The bits that are written for the number or range in `text`, and all that are read as it.
pub(super) fn special_bits(scalar: &Scalar, text: &str, span: Span) -> Checked<(i128, Ranges)> {
    let (first, last) = ends(text);
    let (low, high) = (spellings(scalar, first, span)?, spellings(scalar, last, span)?);
    if first == last {
        return Ok((low[0], low.iter().map(|&bits| (bits, bits)).collect()));
    }
    let is_float = matches!(scalar.meaning, Meaning::Float { .. });
    let is_unordered = scalar.format.is_ascii() || is_float && !(is_hex(first) && is_hex(last));
    if is_unordered || first.starts_with(char::is_numeric) != last.starts_with(char::is_numeric) {
        let hint = "list ASCII digits one by one, give a float's bits in hex, and split a range at 0 with `also`";
        return fail(span, "the values of this range are not stored as consecutive numbers", hint);
    }
    Ok((high[0], Ranges::between(low[0].min(high[0]), low[0].max(high[0]))))
}

/// The bits of one value, first those that are written. `text` is a number that can be stored, or else the bits.
///
/// A float or BCD can be read either way, so there hex is the bits and decimal is the number.
fn spellings(scalar: &Scalar, text: &str, span: Span) -> Checked<Vec<i128>> {
    if matches!(scalar.meaning, Meaning::Float { .. }) && !is_hex(text) {
        let real = parse_real(text).ok().and_then(|real| Number::new(scalar, &[]).bits_of(&Value::Real(real)));
        let refuse = || error(span, "this is no value of the float", "write a number, or its bits in hex");
        return real.map(|bits| vec![bits.into()]).ok_or_else(refuse);
    }
    let (number, (low, high)) = (integer(text, span)?, scalar.stored_bounds());
    check_within((number, number), (low, scalar.mask().into()), &bits(scalar.width), span)?;
    let is_bits = number > high || is_hex(text) && scalar.format.digits == Some(Digits::Bcd);
    Ok(if is_bits { vec![number] } else { scalar.spellings(number).into_iter().map(i128::from).collect() })
}

fn is_hex(text: &str) -> bool {
    text.starts_with("0x") || text.starts_with("0X")
}
