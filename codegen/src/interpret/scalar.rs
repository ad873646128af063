//! The spec's limits on numbers and lengths, and the bits that store a number within them.

use cmdwire_plan::MAX_STANDARD_ID;

use super::error::FieldError;
use crate::model::{Meaning, Number, Ranges, Scalar, Value};

/// The bits that store `value`, if the spec allows it. `extended` is the flag of a `can_id`.
pub(super) fn store(number: &Number, value: &Value, extended: bool) -> Result<u64, FieldError> {
    let scalar = &number.scalar;
    let refuse = |limit: String| FieldError::new(format!("is {value}, but must be {limit}"));
    let wrong_type = || refuse("a value of its type".into());
    match (&scalar.meaning, value) {
        (_, Value::Name(_)) if number.special.is_some() => return number.bits_of(value).ok_or_else(wrong_type),
        (Meaning::CanId { extended_in, .. }, &Value::Integer(id)) if !extended && id > MAX_STANDARD_ID => {
            return Err(FieldError::new(format!("is {id:#X}, but must be in 0..0x7FF unless `{extended_in}` is true")));
        }
        (Meaning::Real { range, .. } | Meaning::Float { range }, Value::Real(real)) => {
            if let Some((low, high)) = range.filter(|&bounds| !is_within(scalar, bounds, *real)) {
                return Err(refuse(format!("in {low}..{high}")));
            }
        }
        (Meaning::Set, Value::Set(bits)) => {
            let allowed = scalar.allowed();
            if let Some(member) = (0..64).find(|&member| bits >> member & 1 == 1 && !allowed.contains(member)) {
                return Err(FieldError::new(format!("holds {member}, but its members must be in {allowed}")));
            }
        }
        _ => {
            let allowed = scalar.allowed();
            if !allowed.contains(number.number_of(value).ok_or_else(wrong_type)?) {
                return Err(refuse(format!("in {allowed}")));
            }
        }
    }
    let bits = number.bits_of(value).ok_or_else(|| refuse(storable(scalar)))?;
    match number.special.as_ref().and_then(|special| special.find(bits.into())) {
        Some((name, _)) => Err(FieldError::new(format!("is {value}, which would be read as `{name}`"))),
        None => Ok(bits),
    }
}

#[expect(clippy::cast_possible_truncation, reason = "an f32 is compared as compiled code compares it")]
fn is_within(scalar: &Scalar, (low, high): (f64, f64), real: f64) -> bool {
    if matches!(scalar.meaning, Meaning::Float { .. }) && scalar.width == 32 {
        (low as f32..=high as f32).contains(&(real as f32))
    } else {
        (low..=high).contains(&real)
    }
}

/// What the bits can hold, in words.
fn storable(scalar: &Scalar) -> String {
    match (&scalar.meaning, scalar.real_bounds()) {
        (Meaning::Real { .. }, (low, high)) => format!("in {low}..{high}"),
        _ => scalar.steps().unwrap_or_else(|| format!("a value that fits {} bits", scalar.width)),
    }
}

/// Whether a number takes 2 bytes in place of those of its storage.
#[inline]
pub(super) fn is_shrunk(number: &Number, extended: bool) -> bool {
    matches!(number.scalar.meaning, Meaning::CanId { shrinks: true, .. }) && !extended
}

#[inline]
pub(super) fn check_length(allowed: &Ranges, len: usize) -> Result<(), FieldError> {
    if allowed.contains(len as i128) { Ok(()) } else { Err(wrong_length(allowed, len)) }
}

#[cold]
fn wrong_length(allowed: &Ranges, len: usize) -> FieldError {
    FieldError::of_size(format!("has length {len}, but its length must be {}", allowed.demand()))
}
