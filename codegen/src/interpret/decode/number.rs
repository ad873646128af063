//! From the bytes of a number to its value.

use cmdwire_plan::steps::{Content, Fixed};
use cmdwire_plan::{MAX_EXTENDED_ID, MAX_STANDARD_ID, Sign};

use super::cursor::Cursor;
use super::errors::{BoxedError, Decoded};
use super::output::{BLANK, replace, reuse, set_integer, set_name};
use crate::interpret::scalar::{check_length, is_shrunk};
use crate::model::{Meaning, Number, Ranges, Value};

/// The value that `bits` store, if they store one.
#[must_use]
pub fn loaded(number: &Number, bits: u64) -> Option<Value> {
    let mut value = BLANK;
    load(number, bits, true, &mut value).ok().map(|_| value)
}

/// Takes the bits of a number that has bytes of its own. `extended` is the flag of a `can_id`.
pub(super) fn take_bits(cursor: &mut Cursor<'_>, number: &Number, extended: bool) -> Decoded<u64> {
    let len = match number.scalar.length {
        Some((least, greatest)) if number.scalar.varies() => {
            check_length(&Ranges::between(least.into(), greatest.into()), cursor.rest().len())?;
            cursor.rest().len()
        }
        _ if is_shrunk(number, extended) => 2,
        _ => number.storage.bytes.into(),
    };
    cursor.take_bits(len, number.storage, number.coding.mask())
}

/// Loads a constant and checks it. Reserved bits are shown as they are.
pub(super) fn load_fixed(number: &Number, fixed: &Fixed, bits: u64, value: &mut Value) -> Decoded {
    if !fixed.is_checked {
        set_integer(value, bits.into());
        return Ok(());
    }
    load(number, bits, false, value)?;
    match &fixed.content {
        Content::Bits { accepted, .. } if accepted.contains(bits.into()) => Ok(()),
        _ => Err(BoxedError::wrong_constant(value, fixed)),
    }
}

/// Puts the value that `bits` store into `value`, and gives the number for the field's variable.
pub(super) fn load(number: &Number, bits: u64, extended: bool, value: &mut Value) -> Decoded<i128> {
    if let Some((name, _)) = number.special.as_ref().and_then(|special| special.find(bits.into())) {
        set_name(value, name);
        return Ok(0);
    }
    let not_digits = || BoxedError::new(format_args!("is {bits:#X}, which is not all digits"));
    let read = number.coding.read(bits).ok_or_else(not_digits)?;
    let stored = if number.coding.sign == Sign::Unsigned { read.into() } else { i128::from(read.cast_signed()) };
    let meant = match number.scalar.meaning {
        Meaning::Bool => {
            *reuse!(value, Value::Bool) = bits != 0;
            return Ok((stored != 0).into());
        }
        Meaning::Integer { scale, offset } => stored * scale + offset,
        Meaning::Enum(_) => {
            let Some((name, main)) = number.listed.as_ref().and_then(|listed| listed.find(stored)) else {
                set_integer(value, stored);
                return Ok(stored);
            };
            set_name(value, name);
            return Ok(main);
        }
        Meaning::CanId { .. } => identifier(stored, if extended { MAX_EXTENDED_ID } else { MAX_STANDARD_ID })?,
        Meaning::ExtendedId => identifier(stored, MAX_EXTENDED_ID)?,
        Meaning::StandardId => identifier(stored, MAX_STANDARD_ID)?,
        Meaning::Set => {
            *reuse!(value, Value::Set) = bits;
            return Ok(stored);
        }
        Meaning::Real { .. } | Meaning::Float { .. } => {
            replace(value, Value::Real(real(number, bits, read.cast_signed())));
            return Ok(stored);
        }
    };
    set_integer(value, meant);
    Ok(meant)
}

fn identifier(id: i128, max: i128) -> Decoded<i128> {
    if id > max {
        return Err(BoxedError::new(format_args!("is {id:#X}, above the greatest identifier {max:#X}")));
    }
    Ok(id)
}

/// The value of a scaled number or a float.
fn real(number: &Number, bits: u64, stored: i64) -> f64 {
    match (&number.scalar.meaning, u32::try_from(bits)) {
        (Meaning::Real { scale, .. }, _) => scale.meant(stored),
        (_, Ok(single)) if number.scalar.width == 32 => widen(f32::from_bits(single)),
        _ => f64::from_bits(bits),
    }
}

/// The `f64` that prints as `single` does, so that 0.1 is not shown as 0.10000000149011612.
#[expect(clippy::cast_possible_truncation, reason = "it checks that nothing is lost")]
fn widen(single: f32) -> f64 {
    let printed = single.to_string().parse::<f64>().ok();
    printed.filter(|&wide| (wide as f32).to_bits() == single.to_bits()).unwrap_or(single.into())
}
