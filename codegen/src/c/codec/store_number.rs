//! From a number's value to its bits, within the spec's limits, and from bits to bytes.

use cmdwire_plan::{Coding, Number, Sign, Storage};

use super::function::{Function, OUT_OF_RANGE, flag_is, is_big, linear};
use super::load_number::{digit_arguments, has_bits_of};
use crate::c::place::Place;
use crate::c::shape::{integer_of, plain_value};
use crate::c::text::{Integer, Operand, any_of, hex, not, put};
use crate::model::{Meaning, Ranges, Scalar, TypeKind};

impl Function<'_> {
    /// Stores `bits`, of which `width` may be set, in `size` bytes.
    pub(super) fn store_bits(&mut self, storage: Storage, width: u8, at: &Place, size: &Operand, bits: &Operand) {
        let kind = Integer::working(width);
        match (storage.bits_per_byte, size.value().and_then(|size| u8::try_from(size).ok())) {
            (8, Some(size)) if storage.swaps_words => {
                let swapped = Operand::new(format!("swap_words{}({}, {}u)", kind.bits, bits.to(kind), size / 2), kind);
                self.code.line(at.put(size, storage.endian, &swapped));
            }
            (8, Some(size)) => self.code.line(at.put(size, storage.endian, bits)),
            (step, _) => {
                put!(
                    self.code,
                    "put_spread{}({at}, {size}, {step}u, {}, {});",
                    kind.bits,
                    is_big(storage.endian),
                    bits.to(kind)
                );
            }
        }
    }

    /// The bits that store the member at `path`.
    pub(super) fn bits_of_member(&mut self, number: &Number, path: &str) -> Operand {
        let special = number.scalar.special.map(|id| (id, &self.codecs.spec.types[id.0].kind));
        let Some((id, TypeKind::Enum(special))) = special else { return self.bits_of_plain(number, path) };
        let kind = Integer::working(number.scalar.width);
        let bits = self.blank("bits", kind);
        self.code.open_if(&format!("{path}.kind == {}", self.codecs.names.plain_kind(id)));
        let plain = self.bits_of_plain(number, &plain_value(number, path));
        put!(self.code, "{bits} = {};", plain.to(kind));
        self.code.return_if(&any_of(special.values.iter().map(|value| has_bits_of(&bits, value))), OUT_OF_RANGE);
        for value in &special.values {
            put!(self.code, "}} else if ({path}.kind == {}) {{", self.codecs.names.constant(id, &value.name));
            put!(self.code, "{bits} = {};", hex(value.number));
        }
        self.code.otherwise();
        put!(self.code, "return {OUT_OF_RANGE};");
        self.code.close();
        bits
    }

    fn bits_of_plain(&mut self, number: &Number, path: &str) -> Operand {
        let (scalar, kind) = (&number.scalar, integer_of(self.codecs.spec, &number.scalar));
        match scalar.meaning {
            Meaning::Bool => self.bits_of_flag(scalar, path),
            Meaning::Float { range } => {
                let word = self.blank("word", kind);
                put!(self.code, "(void)memcpy(&{word}, &{path}, sizeof {word});");
                if let Some((low, high)) = range {
                    let order = self.keep("order", word.renamed(format!("float_order{}({word})", kind.bits)));
                    self.code
                        .return_if(&not(&order.between(float_order(low, kind), float_order(high, kind))), OUT_OF_RANGE);
                }
                word
            }
            _ => self.bits_of_integer(number, &Operand::new(path, kind)),
        }
    }

    pub(super) fn bits_of_flag(&mut self, scalar: &Scalar, flag: &str) -> Operand {
        let allowed = scalar.allowed();
        self.code.return_if(&not(&flag_is(flag, allowed.contains(0), allowed.contains(1))), OUT_OF_RANGE);
        Operand::flag(flag)
    }

    /// The bits that store a meant integer, a stored scaled number, an enum's number or a set.
    pub(super) fn bits_of_integer(&mut self, number: &Number, value: &Operand) -> Operand {
        let scalar = &number.scalar;
        let working = Integer::working(integer_of(self.codecs.spec, scalar).bits.max(scalar.width));
        if scalar.meaning == Meaning::Set {
            let allowed = scalar.allowed();
            let others =
                (0..64).filter(|&member| !allowed.contains(member)).fold(0, |all, member| all | 1_i128 << member);
            if others & value.greatest() != 0 {
                self.code.return_if(&format!("({value} & {}) != 0u", hex(others & value.greatest())), OUT_OF_RANGE);
            }
            return value.clone();
        }
        // A further number of an enum would decode to another value than was sent.
        let further = number.listed.iter().flat_map(|names| names.numbers()).filter(|(own, main)| own != main);
        self.code.return_if(&any_of(further.map(|(own, _)| value.is(own))), OUT_OF_RANGE);
        let (low, high) = if scalar.is_real() { stored_limits(scalar) } else { scalar.bounds() };
        let allowed = scalar.allowed();
        let allowed: Ranges = allowed.spans().iter().map(|span| (span.0.max(low), span.1.min(high))).collect();
        self.demand(value, &allowed, OUT_OF_RANGE);
        if number.extended.is_some() {
            self.check_identifier(number, &value.clone().at_most(high), OUT_OF_RANGE);
        }
        let stored = match scalar.meaning {
            Meaning::Integer { scale: scale @ (-1 | 1), offset } if (scale, offset) != (1, 0) => {
                linear(value, scale, -offset * scale, working)
            }
            Meaning::Integer { scale, .. } if scale != 1 => {
                let distance = self.keep("distance", linear(value, 1, -low, working));
                self.code.return_if(&format!("({distance} % {}u) != 0u", scale.abs()), OUT_OF_RANGE);
                let steps = Operand::new(format!("({distance} / {}u)", scale.abs()), working);
                let (least, greatest) = scalar.stored_bounds();
                linear(&steps, scale.signum(), if scale < 0 { greatest } else { least }, working)
            }
            _ => value.clone(),
        };
        self.encoded(number.coding, stored, working)
    }

    fn encoded(&mut self, coding: Coding, stored: Operand, working: Integer) -> Operand {
        let in_digits = |number: Operand| match coding.digits.map(|digits| digit_arguments(digits, coding.width)) {
            Some((kind, rest)) => {
                Operand::new(format!("to_{kind}{}({}, {rest})", working.bits, number.to(working)), working)
            }
            None => number,
        };
        match coding.sign {
            _ if coding.is_free_text() => {
                let format = self.text_format(coding);
                Operand::new(format!("to_text{}({}, &{format})", working.bits, stored.to(working)), working)
            }
            Sign::TwosComplement if [8, 16, 32, 64].contains(&coding.width) => {
                stored.to(Integer::unsigned(coding.width))
            }
            Sign::TwosComplement => stored.to(working).bits(0, coding.width),
            Sign::Magnitude => {
                let stored = self.keep("stored", stored.to(working));
                let (negative, positive) = (in_digits(linear(&stored, -1, 0, working)), in_digits(stored.clone()));
                let (half, sign) = (hex(working.max() / 2), hex(1_i128 << (coding.width - 1)));
                Operand::new(format!("(({stored} > {half}) ? ({negative} | {sign}) : {positive})"), working)
            }
            _ => in_digits(stored),
        }
    }
}

/// The least and greatest stored integer that a scaled number's `range` allows.
pub(in crate::c) fn stored_limits(scalar: &Scalar) -> (i128, i128) {
    let (least, greatest) = scalar.stored_bounds();
    let Meaning::Real { scale, range: Some((low, high)) } = scalar.meaning else { return (least, greatest) };
    let Some((one, other)) = scale.stored(low).zip(scale.stored(high)) else { return (least, greatest) };
    (least.max(one.min(other).into()), greatest.min(one.max(other).into()))
}

/// An integer that sorts as the float does. The C function of this name gives the same.
#[expect(clippy::cast_possible_truncation, reason = "the bounds of an f32 are compared as f32")]
fn float_order(bound: f64, kind: Integer) -> i128 {
    let size = if kind.bits == 32 { (bound.abs() as f32).to_bits().into() } else { i128::from(bound.abs().to_bits()) };
    (1 << (kind.bits - 1)) + if bound < 0.0 { -size } else { size }
}
