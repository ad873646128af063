//! The keys of fields and types.

use super::keys::keys;
use super::unsupported::WORD_MEMBER;
use super::{At, Entries, Given, Map, Notes, OneOrList, Pieces};
use crate::model::{Digits, Encoding, Endian, Format, Packing, Sign};
use crate::syntax::Node;

keys! {
    /// What a field and a member of a word have in common.
    struct Value "a value" {
        ..notes: Notes;
        /// `u1` to `u64`, `i1` to `i64`, `f32`, `f64`, `bool`, `set`, `standard_id`, `extended_id`, `can_id`, `ipv4`,
        /// `mac`, `bytes`, `text`, `list`, or a name from `types`.
        "type" type_name: String,
        /// The unit that is shown beside the value, such as `mV`.
        "unit" unit: String,
        /// The value when none is given.
        "default" default: Node,
        /// The values that may be sent: `0..63`, one number, or a list of these.
        "range" range: Pieces,
        /// The stored number is multiplied by this, such as `10`, `-1`, `0.1`, `1e-7` or `1/256`.
        "scale" scale: String,
        /// This is added to the stored number after `scale`. It is not the field's place in the payload.
        "offset" offset: String,
        /// The integer is stored as BCD, or as ASCII characters in reading order.
        "digits" digits: Digits,
        /// `magnitude`: the top bit is the sign. `always`: decimal text starts with `+` or `-`.
        "sign" sign: Sign,
        /// Stored values of a number, or ranges of them, that have a name in place of a value.
        "special" special: Entries<Map<EnumValue>>,
        /// Names for numbers.
        "enum" names: Entries<Map<EnumValue>>,
        /// The field always has this value. It is written for you, and tells messages apart.
        "const" constant: Node,
        /// This value is written for you, and whatever arrives is ignored.
        "reserved" reserved: Node,
        /// The message is this one only if the value lies in `range`, or is listed in the enum.
        "selects" selects: bool,
        /// Repeats this field of the request, or its `code`, and so pairs an answer with it.
        "echo" echo: String,
        /// The `bool` that says whether this `can_id` is extended.
        "extended_in" extended_in: String,
        /// Limits that depend on another field.
        "rules" rules: Vec<At<Map<Rule>>>,
    }

    struct Field "a field" or "type" {
        ..value: Value;
        /// This field's byte order.
        "endian" endian: Endian,
        /// The order of a number's 16-bit words, where it differs from `endian`.
        "word_order" word_order: Endian,
        /// The value is spread over so many low bits of each byte: 1 to 7.
        "bits_per_byte" bits_per_byte: u8,
        /// How text becomes bytes, if not as UTF-8.
        "encoding" encoding: Encoding,
        /// Bits on the wire of a `bool`, `set`, CAN identifier or named enum.
        "width" width: u8,
        /// Splits the word into members.
        "bits" bits: Entries<Map<Member>>,
        /// How many bytes or items there may be: a number or a range.
        "length" length: Pieces,
        /// A list's item.
        "item" item: Map<Field>,
        /// Which end of a byte packed items start from.
        "packing" packing: Packing,
        /// The earlier field that holds the number of bytes or items: a name, `group.name` or `request.name`.
        "count_in" count_in: String,
        /// The earlier field that holds the size in bytes of this one: a name, `group.name` or `request.name`.
        "size_in" size_in: String,
        /// The earlier field that has one bit set for each item of this list.
        "mask_in" mask_in: String,
        /// Fills up text or counted bytes to their greatest `length`, or ASCII digits on the left.
        "pad" pad: u8,
        /// Text, bytes or a list are followed by this byte.
        "terminator" terminator: u8,
        /// The fields of a group, in wire order.
        "fields" fields: Entries<Map<Field>>,
        /// The layouts of a choice, by tag.
        "choice" choice: Entries<Map<Variant>>,
        /// The earlier field that says which choice follows: a name, `group.name` or `request.name`.
        "tag_in" tag_in: String,
        /// The field is there if bytes remain.
        "optional" optional: bool,
        /// The field is there if this earlier field has one of these values.
        "when" when: Entries<Pieces>,
        /// The field is there if this earlier field has none of these values.
        "unless" unless: Entries<Pieces>,
    }

    struct Member WORD_MEMBER {
        ..value: Value;
        /// Its one bit. Bit 0 is the least significant.
        "bit" bit: u8,
        /// Its highest and lowest bit, such as `5..4`.
        "bits" bits: String,
    }

    struct EnumValue "an enum value" or "name" {
        ..notes: Notes;
        /// Its name.
        "name" name: String where required,
        /// Further numbers that decode to this name.
        "also" also: OneOrList<String>,
    }

    struct Variant "a choice" or "name" {
        ..field: Field;
        /// Its name.
        "name" name: String where required,
    }

    struct Rule "a rule" {
        /// The rule holds if this other field has one of these values.
        "when" when: Entries<Pieces>,
        /// The rule holds if this other field has none of these values.
        "unless" unless: Entries<Pieces>,
        /// The values that may then be sent.
        "range" range: Pieces,
        /// The lengths that may then be sent.
        "length" length: Pieces,
    }
}

impl Field {
    /// The keys that say how its value is written in bytes.
    pub fn format(&self) -> Format {
        Format {
            digits: self.value.digits.given(),
            sign: self.value.sign.given(),
            encoding: self.encoding.given().filter(|encoding| *encoding != Encoding::Utf8),
            pad: self.pad.given(),
            terminator: self.terminator.given(),
            packing: self.packing.given(),
            bits_per_byte: self.bits_per_byte.given(),
            word_order: self.word_order.given(),
        }
    }
}
