//! From bytes to bits, and from bits to a number's value.

use cmdwire_plan::{Coding, Digits, MAX_STANDARD_ID, Number, Sign, Storage};

use super::function::{Function, is_big, linear};
use crate::c::place::Place;
use crate::c::shape::{integer_of, plain_value};
use crate::c::text::{Integer, Operand, any_of, hex, not, put};
use crate::model::{EnumValue, Meaning, TypeKind};

/// The condition that `bits` are those of a special value.
pub(super) fn has_bits_of(bits: &Operand, value: &EnumValue) -> String {
    bits.within_in_hex(value.numbers().spans().iter().copied())
}

impl Function<'_> {
    /// The bits in `size` bytes, of which `width` may be set.
    pub(super) fn load_bits(&mut self, storage: Storage, width: u8, at: &Place, size: &Operand) -> Operand {
        let (kind, mask) = (Integer::working(width), (1_i128 << width) - 1);
        if let (8, Some(size)) = (storage.bits_per_byte, size.value().and_then(|size| u8::try_from(size).ok())) {
            let word = at.get(size, storage.endian);
            let swapped =
                || Operand::new(format!("swap_words{}({word}, {}u)", kind.bits, size / 2), kind).at_most(mask);
            return if storage.swaps_words { swapped() } else { word };
        }
        let bits = self.blank("bits", kind);
        let (step, order) = (storage.bits_per_byte, is_big(storage.endian));
        let call = format!("get_spread{}({at}, {size}, {step}u, {order}, {}, &{bits})", kind.bits, hex(mask));
        self.code.return_if(&not(&call), "@BAD_VALUE");
        bits.at_most(mask)
    }

    /// Sets `path` to the value that `bits` store.
    pub(super) fn load_number(&mut self, number: &Number, bits: Operand, path: &str) {
        let special = number.scalar.special.map(|id| (id, &self.codecs.spec.types[id.0].kind));
        let Some((id, TypeKind::Enum(special))) = special else { return self.load_plain(number, bits, path) };
        let bits = self.keep("bits", bits);
        let mut keyword = "if";
        for value in &special.values {
            let is_it = has_bits_of(&bits, value);
            put!(self.code, "{keyword} ({is_it}) {{");
            put!(self.code, "{path}.kind = {};", self.codecs.names.constant(id, &value.name));
            put!(self.code, "(void)memset(&{path}.value, 0, sizeof {path}.value);");
            keyword = "} else if";
        }
        self.code.otherwise();
        put!(self.code, "{path}.kind = {};", self.codecs.names.plain_kind(id));
        self.load_plain(number, bits, &plain_value(number, path));
        self.code.close();
    }

    fn load_plain(&mut self, number: &Number, bits: Operand, path: &str) {
        let (scalar, kind) = (&number.scalar, integer_of(self.codecs.spec, &number.scalar));
        match scalar.meaning {
            Meaning::Bool => put!(self.code, "{path} = {bits} != 0u;"),
            Meaning::Float { .. } => {
                let word = self.local("word");
                put!(self.code, "const {kind} {word} = {};", bits.to(kind));
                put!(self.code, "(void)memcpy(&{path}, &{word}, sizeof {word});");
            }
            Meaning::StandardId | Meaning::ExtendedId | Meaning::CanId { .. } => {
                let bits = self.keep("bits", bits);
                self.check_identifier(number, &bits, "@BAD_VALUE");
                put!(self.code, "{path} = {};", bits.to(kind));
            }
            _ => {
                let working = Integer::working(kind.bits.max(scalar.width));
                let value = match (self.decoded(number.coding, bits, kind, working), &scalar.meaning) {
                    (stored, &Meaning::Integer { scale, offset }) if (scale, offset) != (1, 0) => {
                        linear(&stored, scale, offset, working)
                    }
                    (stored, _) => stored,
                };
                put!(self.code, "{path} = {};", value.to(kind));
                for (own, main) in
                    number.listed.iter().flat_map(|names| names.numbers()).filter(|(own, main)| own != main)
                {
                    self.code.when(&Operand::new(path, kind).is(own), format!("{path} = {};", kind.literal(main)));
                }
            }
        }
    }

    /// Returns `error` if a CAN identifier is too great for its kind.
    pub(super) fn check_identifier(&mut self, number: &Number, id: &Operand, error: &str) {
        self.code.return_if(&not(&id.between(0, number.scalar.bounds().1)), error);
        if let Some(flag) = number.extended {
            self.code.return_if(&not(&any_of([self.flag(flag), id.between(0, MAX_STANDARD_ID)])), error);
        }
    }

    /// The stored integer, right modulo the range of `target`.
    fn decoded(&mut self, coding: Coding, bits: Operand, target: Integer, working: Integer) -> Operand {
        let sign = 1_i128 << (coding.width - 1);
        match coding.sign {
            _ if coding.is_free_text() => {
                let (number, format) = (self.blank("number", working), self.text_format(coding));
                self.code.return_if(&format!("!from_text{}({bits}, &{format}, &{number})", working.bits), "@BAD_VALUE");
                number
            }
            Sign::TwosComplement if coding.width < target.bits => {
                Operand::new(format!("(({} ^ {sign}) - {sign})", bits.to(working), sign = hex(sign)), working)
            }
            Sign::Magnitude => {
                let bits = self.keep("bits", bits);
                let size = self.digits_value(coding, bits.bits(0, coding.width - 1), working).to(working);
                Operand::new(format!("(({bits} >= {}) ? (0u - {size}) : {size})", hex(sign)), working)
            }
            _ => self.digits_value(coding, bits, working),
        }
    }

    fn digits_value(&mut self, coding: Coding, bits: Operand, working: Integer) -> Operand {
        let Some(digits) = coding.digits else { return bits };
        let number = self.blank("number", working);
        let (kind, rest) = digit_arguments(digits, coding.width);
        self.code.return_if(&format!("!from_{kind}{}({bits}, {rest}, &{number})", working.bits), "@BAD_VALUE");
        number
    }

    /// Declares how a number with a sign or padding is spelt, and gives that constant's name.
    pub(super) fn text_format(&mut self, coding: Coding) -> String {
        let name = self.local("format");
        let radix = if coding.digits == Some(Digits::Hex) { 16 } else { 10 };
        let (count, pad, is_padded) = (coding.width / 8, hex(coding.pad.unwrap_or(0)), coding.pad.is_some());
        let (is_signed, shows_plus) = (coding.sign != Sign::Unsigned, coding.sign == Sign::Always);
        put!(
            self.code,
            "static const text_format_t {name} = {{ {count}u, {radix}u, {pad}, {is_padded}, {is_signed}, {shows_plus} }};"
        );
        name
    }
}

/// The helpers for these digits, and their arguments after the number.
pub(super) fn digit_arguments(digits: Digits, width: u8) -> (&'static str, String) {
    let count = width / digits.width();
    match digits {
        Digits::Bcd => ("bcd", format!("{count}u")),
        Digits::Decimal => ("characters", format!("{count}u, 10u")),
        Digits::Hex => ("characters", format!("{count}u, 16u")),
    }
}
