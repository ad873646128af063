//! Compares fields that are one number: how it is stored, what it is in Rust, and which values it may have.

use super::change::Impact;
use super::comparison::{Comparison, Place};
use super::scope::Scope;
use crate::describe;
use crate::emit::rust_type::number_type;
use crate::model::{Field, Meaning, Ranges, Role, Scalar, Spec, Value};

/// A field and its number.
type Number<'a> = (&'a Field, &'a Scalar);

impl Comparison<'_> {
    pub(super) fn scalars(&mut self, place: &Place, scope: &Scope<'_>, old: Number<'_>, new: Number<'_>) {
        // Byte order is compared with the field's slot, which also covers the members of words.
        let (Scalar { width, endian: _, signed, meaning, range: _, format: _, length, special }, after) =
            (old.1, new.1);
        let are_enums = matches!((meaning, &after.meaning), (Meaning::Enum(_), Meaning::Enum(_)));
        let keeps_type =
            are_enums || number_type(self.old, old.1).to_string() == number_type(self.new, after).to_string();
        let api = Impact::api_if(old.0.role == Role::Value && !keeps_type);
        let shown = |spec: &Spec, (field, scalar): Number<'_>| match scalar.meaning {
            Meaning::Integer { .. } | Meaning::Real { .. } | Meaning::Float { .. } => describe::type_of(spec, field),
            Meaning::CanId { shrinks: true, .. } => "can_id of 16 or 32 bits".into(),
            _ => format!("{} of {}", describe::type_of(spec, field), describe::counted(scalar.width.into(), "bit")),
        };
        let (from, to) = (shown(self.old, old), shown(self.new, new));
        if let (Meaning::Enum(before), Meaning::Enum(now)) = (meaning, &after.meaning) {
            self.value(place, Impact::Wire, "the width in bits", width, &after.width);
            self.value(place, Impact::Wire, "signed", signed, &after.signed);
            self.types(place, *before, *now);
        } else {
            // Naming the numbers of an unsigned integer, or no longer doing so, leaves its bits as they are.
            let keeps_bits = *width == after.width || scope.loosened.contains(&old.0.name.as_str());
            let keeps_wire = keeps_bits && is_plain_number(old.1) && is_plain_number(after);
            let is_ignored = matches!(old.0.role, Role::Reserved(_));
            self.value(place, Impact::wire_if(!keeps_wire && !is_ignored) | api, "the type", &from, &to);
        }
        if let (Meaning::CanId { extended_in: before, .. }, Meaning::CanId { extended_in: now, .. }) =
            (meaning, &after.meaning)
        {
            self.reference(place, scope, "extended_in", Some(before), Some(now));
        }
        let ((scale, offset), (new_scale, new_offset)) = (storage(meaning), storage(&after.meaning));
        self.value(place, Impact::Wire | api, "the scale", &scale, &new_scale);
        self.value(place, Impact::Wire | api, "the offset", &offset, &new_offset);
        self.formats(place, Impact::Wire | api, old.0, new.0);
        let sizes = |(least, greatest): (u8, u8)| Ranges::between(least.into(), greatest.into());
        self.option(place, Impact::Wire, "the length", length.map(sizes), after.length.map(sizes));
        match (*special, after.special) {
            (Some(before), Some(now)) => self.types(place, before, now),
            (Some(_), None) => self.report(place, Impact::Both, "no longer has special values"),
            (None, Some(_)) => self.report(place, Impact::Both, "now has special values"),
            (None, None) => {}
        }
        self.range(place, old.1, after);
    }

    fn range(&mut self, place: &Place, old: &Scalar, new: &Scalar) {
        let narrows = match (real_bounds(old), real_bounds(new)) {
            (Some(before), Some(after)) => after.0 > before.0 || after.1 < before.1,
            _ => !new.allowed().covers(&old.allowed()),
        };
        self.option(place, Impact::wire_if(narrows), "the range", written_range(old), written_range(new));
    }
}

/// The spec's `range`.
fn written_range(scalar: &Scalar) -> Option<String> {
    let reals = scalar.real_range().map(|(low, high)| format!("{}..{}", Value::Real(low), Value::Real(high)));
    reals.or_else(|| scalar.range.as_ref().map(ToString::to_string))
}

fn real_bounds(scalar: &Scalar) -> Option<(f64, f64)> {
    match scalar.meaning {
        Meaning::Real { range, .. } => Some(range.unwrap_or(scalar.real_bounds())),
        Meaning::Float { range } => Some(range.unwrap_or((f64::NEG_INFINITY, f64::INFINITY))),
        _ => None,
    }
}

/// Its scale and offset.
fn storage(meaning: &Meaning) -> (String, String) {
    match *meaning {
        Meaning::Integer { scale, offset } => (scale.to_string(), offset.to_string()),
        Meaning::Real { scale, .. } => {
            let shown = |dividend: f64| Value::Real(dividend / scale.divide).to_string();
            (shown(scale.multiply), shown(scale.add))
        }
        _ => ("1".into(), "0".into()),
    }
}

/// Whether the stored bits are the number itself.
fn is_plain_number(scalar: &Scalar) -> bool {
    !scalar.signed && !scalar.is_real() && !matches!(scalar.meaning, Meaning::CanId { .. })
}
