//! The keys of one number or run agree with each other, and with its position.

use cmdwire_numbers::{Digits, Sign};

use super::context::Position;
use crate::field::{Field, Run, Shape};
use crate::format::{Format, Subject};
use crate::problem::{Part, Spot, Valid};
use crate::scalar::{Meaning, Scalar};

const MAX_REAL_BITS: u8 = 48;

/// A field whose keys are being checked.
#[derive(Clone, Copy)]
pub(super) struct Keys<'a> {
    pub field: &'a Field,
    pub at: Spot,
    pub position: Position,
    pub is_spec: bool,
}

impl Keys<'_> {
    pub fn check(self) -> Valid<()> {
        let (format, subject) = self.field.shape.format();
        let mut given = format.settings(0).into_iter().filter(|setting| setting.value.is_some());
        if let Some(wrong) = given.find(|setting| subject.is_none_or(|own| !setting.subjects.contains(&own))) {
            return self.refuse(wrong.key, "does not apply to this type", "leave it out");
        } else if format.bits_per_byte.is_some_and(|bits| !(1..=7).contains(&bits)) {
            let at = self.at.part(Part::Value("bits_per_byte"));
            return at.refuse("`bits_per_byte` must be 1 to 7", "leave it out if whole bytes are used");
        }
        match &self.field.shape {
            Shape::Scalar(scalar) => {
                self.check_bytes(scalar)?;
                self.check_digits(scalar)?;
                self.check_sign(scalar)?;
                self.check_scale(scalar)?;
                self.check_special_uses(scalar)
            }
            shape => shape.run().map_or(Ok(()), |run| self.check_run(run, subject == Some(Subject::Text))),
        }
    }

    fn check_bytes(self, scalar: &Scalar) -> Valid<()> {
        let Format { bits_per_byte, word_order, .. } = scalar.format;
        let whole_bytes = [("bits_per_byte", bits_per_byte.is_some()), ("word_order", word_order.is_some())];
        if let Some((key, _)) = whole_bytes.into_iter().find(|(_, is_given)| *is_given) {
            if self.position == Position::Member {
                return self.refuse(key, "does not apply to a member of a word", "make it a field of its own");
            } else if scalar.format.is_ascii() {
                return self.refuse(
                    key,
                    "does not apply to ASCII digits",
                    "they stand in reading order, one in each byte",
                );
            }
        }
        if word_order.is_some() && bits_per_byte.is_some() {
            return self.refuse_both("bits_per_byte", "word_order");
        } else if word_order.is_some() && !matches!(scalar.width, 32 | 48 | 64) {
            return self.refuse(
                "word_order",
                "needs a number of 32, 48 or 64 bits",
                "`endian` orders the bytes of a word",
            );
        } else if self.position == Position::Bytes && scalar.is_packed() {
            let message = format!("`{}` has {}, which is not whole bytes", self.field.name, bits(scalar.width));
            let hint =
                "fields that share bytes are members of a word: see `bits`, or `bits_per_byte` if the high bits are 0";
            return self.at.part(Part::Value("width")).refuse(message, hint);
        }
        let Some((least, greatest)) = scalar.length else { return Ok(()) };
        let Some(used) = bits_per_byte.filter(|_| !scalar.signed && scalar.format.digits.is_none()) else {
            return self.refuse(
                "length",
                "on a number needs `bits_per_byte` and an unsigned binary type",
                "the `type` gives a number's size, as `u32` gives 4 bytes; for several numbers, use a `list`",
            );
        };
        let needed = scalar.width.div_ceil(used);
        if least == 0 || greatest < needed {
            let hint = format!("it takes at least 1 byte, and its greatest value needs {needed}");
            return self.at.part(Part::Value("length")).refuse("this `length` does not fit the number", hint);
        }
        Ok(())
    }

    fn check_digits(self, scalar: &Scalar) -> Valid<()> {
        let is_misread = |pad: u8| pad != b'0' && (pad.is_ascii_hexdigit() || matches!(pad, b'+' | b'-'));
        let at = self.at.part(Part::Value("digits"));
        match (scalar.format.digits, scalar.format.pad) {
            (None | Some(Digits::Bcd), Some(_)) => {
                self.refuse("pad", "on a number needs ASCII digits", "add `digits: decimal`, or leave `pad` out")
            }
            (_, Some(pad)) if is_misread(pad) => {
                self.refuse("pad", "would be read as a digit or a sign", "a space is `0x20`")
            }
            (Some(digits), _) if self.is_spec && !scalar.width.is_multiple_of(digits.width()) => at.refuse(
                format!("{} are not whole digits", bits(scalar.width)),
                format!("a digit takes {}", bits(digits.width())),
            ),
            _ if self.is_spec && scalar.format.is_ascii() && self.position == Position::Member => {
                at.refuse("a member of a word cannot be ASCII digits", "make it a field of its own")
            }
            _ => Ok(()),
        }
    }

    fn check_sign(self, scalar: &Scalar) -> Valid<()> {
        let Format { sign, digits, .. } = scalar.format;
        match (digits, sign) {
            (_, Some(_)) if !scalar.signed => {
                self.refuse("sign", "needs a signed type", &format!("write `i{}`", scalar.width))
            }
            (None | Some(Digits::Bcd), Some(Sign::Always)) => self.refuse(
                "sign",
                "can be `always` only in decimal text",
                "add `digits: decimal`, or write `sign: magnitude`",
            ),
            (Some(Digits::Decimal), Some(Sign::Magnitude)) => {
                self.refuse("sign", "is a character in decimal text", "leave `sign` out, or write `sign: always`")
            }
            (Some(Digits::Hex), _) if scalar.signed => {
                self.refuse("digits", "in hex have no sign", "use an unsigned type")
            }
            (Some(Digits::Bcd), None) if scalar.signed => self.refuse(
                "digits",
                "in BCD need a place for the sign",
                "add `sign: magnitude`, or use an unsigned type",
            ),
            (Some(Digits::Decimal), _) if scalar.signed && scalar.width < 16 => {
                self.refuse("digits", "need room for a sign and a digit", "write `i16` for two characters")
            }
            _ => Ok(()),
        }
    }

    fn check_scale(self, scalar: &Scalar) -> Valid<()> {
        let (at, (low, high)) = (self.at.part(Part::Value("scale")), scalar.bounds());
        let fits = i64::try_from(low).is_ok() && i64::try_from(high).is_ok() || low >= 0 && u64::try_from(high).is_ok();
        let is_zero = match scalar.meaning {
            Meaning::Integer { scale, .. } => scale == 0,
            Meaning::Real { scale, .. } => scale.multiply == 0.0,
            _ => return Ok(()),
        };
        if is_zero {
            at.refuse("`scale` cannot be 0", "for a field that has one value, use `const`")
        } else if scalar.is_real() && high - low >= 1 << MAX_REAL_BITS {
            let message = format!("a scale or offset that is not whole needs at most 48 bits, not {}", scalar.width);
            at.refuse(message, "keep the integer, and give the step as `unit`")
        } else if fits {
            Ok(())
        } else {
            at.refuse("with this scale and offset, the values do not fit 64 bits", "give the step as `unit` instead")
        }
    }

    /// A message is told from others by ranges of plain bytes at a fixed place.
    fn check_special_uses(self, scalar: &Scalar) -> Valid<()> {
        let (storage, is_fixed) = (scalar.storage(), self.field.role.fixed().is_some());
        let is_unordered = storage.swaps_words || scalar.coding().is_free_text() || scalar.special.is_some();
        if self.field.selects && is_unordered {
            let hint = "it cannot stand with `special`, `word_order`, or ASCII digits that have a sign or padding";
            self.refuse("selects", "needs a number whose bytes rise with its value", hint)
        } else if is_fixed && scalar.varies() {
            self.refuse("length", "must be one number in a field whose value is fixed", "leave `length` out")
        } else {
            Ok(())
        }
    }

    fn check_run(self, run: &Run, is_text: bool) -> Valid<()> {
        let Format { pad, terminator, bits_per_byte, .. } = run.format;
        let ends = [
            ("count_in", run.count_in.is_some()),
            ("mask_in", run.mask_in.is_some()),
            ("terminator", terminator.is_some()),
        ];
        let mut ends = ends.into_iter().filter(|(_, is_given)| *is_given).map(|(key, _)| key);
        if let (Some(first), Some(second)) = (ends.next(), ends.next())
            && (self.is_spec || pad.is_some() || first == "mask_in")
        {
            return self.refuse_both(first, second);
        } else if terminator.is_some() && bits_per_byte.is_some() {
            return self.refuse_both("terminator", "bits_per_byte");
        } else if self.is_spec && run.length.max() == 0 {
            let message = format!("`{}` is always empty", self.field.name);
            return self.at.refuse(message, "allow a longer `length`, or remove the field");
        }
        if pad.is_some() && run.count_in.is_none() && self.position != Position::Definition {
            if !is_text {
                return self.refuse("pad", "on bytes needs `count_in`", "padding cannot be told from data otherwise");
            } else if run.length.single().is_none() {
                return self.refuse(
                    "pad",
                    "needs text of one `length`, or `count_in`",
                    "give the size of the field on the wire",
                );
            }
        }
        let is_utf8 = self.is_spec && is_text && !run.format.is_latin1() && run.count_in.is_none();
        let mut marks =
            [("pad", pad), ("terminator", terminator)].into_iter().filter_map(|(key, byte)| Some((key, byte?)));
        let Some((key, byte)) = marks.find(|(_, byte)| is_utf8 && (0x80..0xF5).contains(byte)) else { return Ok(()) };
        let message = format!("the byte {byte:#04X} can be a part of a UTF-8 character");
        self.at.part(Part::Value(key)).refuse(message, "use `bytes` for this field, or `encoding: latin1`")
    }

    pub fn refuse<T>(self, key: &'static str, problem: &str, hint: &str) -> Valid<T> {
        self.at.part(Part::Key(key)).refuse(format!("`{key}` {problem}"), hint)
    }

    fn refuse_both(self, first: &'static str, second: &'static str) -> Valid<()> {
        let message = format!("`{first}` and `{second}` cannot stand together");
        let problem = self.at.part(Part::Key(second)).problem(message, "keep one of them");
        Err(problem.also(self.at.part(Part::Key(first)), "the other is here"))
    }
}

fn bits(count: u8) -> String {
    if count == 1 { "1 bit".into() } else { format!("{count} bits") }
}
