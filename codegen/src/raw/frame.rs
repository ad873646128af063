//! The keys of frame forms.

use super::keys::keys;
use super::unsupported::{FRAME_MEMBER, FRAME_PART};
use super::words::{Applied, Method};
use super::{Bytes, Code, Entries, EnumValue, Map, Notes, Pieces, ScalarOr};
use crate::model::{Complement, Digits, Endian, HeaderRole, SeedPlace, Side};
use crate::syntax::Node;

keys! {
    struct Form "a form" {
        ..notes: Notes;
        /// Who sends frames of this form. Without this key, both sides do.
        "from" from: Side,
        /// Messages that name no form use this one. Among several default forms, the first that suits is used.
        "default" default: bool,
        /// The form is used when these header fields, or `code`, have these values. A name that no part has is a flag.
        "when" when: Entries<Pieces>,
        /// The parts in wire order: `start`, `identifier`, `code`, `length`, `payload`, `end`, checksums, constants
        /// and header fields.
        "parts" parts: Entries<Map<Part>> where required,
        /// How bytes are kept from looking like a start or an end.
        "escape" escape: Map<Escape>,
        /// The code of a reply in this form: a number, or a rule on its request's code.
        "reply_code" reply_code: Code,
        /// It is a CAN remote frame.
        "remote" remote: bool,
    }

    /// What a part and a member of a part have in common.
    struct FrameNumber "a number in a frame" {
        ..notes: Notes;
        /// It always has this value.
        "const" constant: Node,
        /// This value is written, and whatever arrives is ignored.
        "reserved" reserved: u64,
        /// A header field's value when none is given.
        "default" default: String,
        /// The values that a header field may have, or the bytes that a payload may hold.
        "range" range: Pieces,
        /// Names for a header field's numbers.
        "enum" names: Entries<Map<EnumValue>>,
        /// Answers repeat a `sequence`, which a client counts up, and an `address`. Each sender counts its own `counter`.
        "role" role: HeaderRole,
        /// A frame whose header field lies outside its `range` is not of this form.
        "selects" selects: bool,
        /// `bcd`: the header field is stored as decimal digits. `hex`: the checksum is sent as ASCII digits.
        "digits" digits: Digits,
        /// A request to these addresses gets no answer.
        "broadcast" broadcast: Pieces,
        /// A request to this address is answered from any. With `byte`, each high byte of that value matches any.
        "wildcard" wildcard: ScalarOr<String, Map<Wildcard>>,
        /// The parts that a length counts or a checksum covers: `first..last`, or one name.
        "over" over: String,
        /// A length counts as many bytes as its stored number plus this.
        "offset" offset: i32,
    }

    struct Part FRAME_PART or "type" {
        ..number: FrameNumber;
        /// `u8` to `u64`, `bool`, `bytes`, `text`, `standard_id` or `extended_id`.
        "type" type_name: String,
        /// This part's byte order.
        "endian" endian: Endian,
        /// Splits the word into `code`, `length`, `payload`, constants and header fields.
        "bits" bits: Entries<Map<FrameMember>>,
        /// The sizes that a payload may have: one number or one range.
        "length" length: String,
        /// A shorter message is filled up to the least `length` with this byte.
        "pad" pad: u8,
        /// The text or bytes that every payload starts with.
        "prefix" prefix: Node,
        /// `sum8`, `sum16`, `sum32`, `xor8`, `fletcher16`, a CRC's name such as `CRC-16/MODBUS`, or its parameters.
        "algorithm" algorithm: ScalarOr<String, Map<Crc>>,
        /// The value that a sum or XOR starts from.
        "init" init: u32,
        /// The result of a sum or XOR is inverted (`ones`) or negated (`twos`).
        "complement" complement: Complement,
        /// The modulus of `fletcher16`: 255 or 256. Default: 255.
        "modulus" modulus: u16,
        /// A checksum leaves out so many of the first bytes of `over`.
        "skip" skip: u16,
        /// A checksum is cut to so many bits.
        "width" width: u8,
        /// Each message's `seed` is fed to the checksum `first` or `last`, or is its `init`.
        "seed" seed: SeedPlace,
        /// Trailing bytes of this value are cut off a payload, down to its least `length`, and restored on reading.
        "trim" trim: u8,
        /// Every message of the form may be followed by bytes that are ignored.
        "extensible" extensible: bool,
        /// How many times a first, constant part may come. It is written the greatest number of times.
        "repeat" repeat: String,
        /// The part is there only when these earlier header fields, or `code`, have these values.
        "when" when: Entries<Pieces>,
        /// The CAN identifier is this number, plus the header field under `plus`.
        "base" base: u32,
        /// The one header field that is added to `base`.
        "plus" plus: Entries<Map<FrameNumber>>,
    }

    struct FrameMember FRAME_MEMBER {
        ..number: FrameNumber;
        /// `bool`, for a header field of one bit that is `true` or `false`.
        "type" type_name: String,
        /// Its one bit. Bit 0 is the least significant.
        "bit" bit: u8,
        /// Its highest and lowest bit, such as `5..4`.
        "bits" bits: String,
    }

    struct Wildcard "a wildcard" {
        /// Each of an address's high bytes that has this value matches any.
        "byte" byte: u8 where required,
    }

    struct Crc "a CRC" {
        /// Its number of bits: 1 to 64.
        "width" width: u8 where required,
        /// The polynomial, not reflected and without its top bit.
        "poly" poly: u64 where required,
        /// What it starts from. Default: 0.
        "init" init: u64,
        /// Each byte is read lowest bit first. Default: false.
        "reflect_in" reflect_in: bool,
        /// The result is reflected. Default: false.
        "reflect_out" reflect_out: bool,
        /// Applied to the result last. Default: 0.
        "xor_out" xor_out: u64,
    }

    struct Escape "an escape" {
        /// How bytes are escaped.
        "method" method: Method where required,
        /// For `replace`: each byte or sequence, and what is sent in its place.
        "table" table: Entries<Bytes>,
        /// For `add` and `xor`: what is added to each byte, or the bits that are flipped.
        "value" value: u8,
        /// The parts that are escaped. Default: all between `start` and `end`.
        "over" over: String,
        /// `after`: length and checksums are of the plain bytes. `before`: they are of the escaped bytes.
        "applied" applied: Applied,
    }
}
