//! What authors reach for that the language does not have, and what to write instead.

use super::synonyms;

// What error messages call the maps in which some keys get advice of their own.
pub(super) const CODE_RULE: &str = "a rule for a code";
pub(super) const EXAMPLE: &str = "an example";
pub(super) const LINK: &str = "a link";
pub(super) const WORD_MEMBER: &str = "a member of a word";
pub(super) const FRAME_PART: &str = "a part of a frame";
pub(super) const FRAME_MEMBER: &str = "a member of a part";

const WORD_SWAPPED: &str = "`endian` is the order of bytes, and `word_order` that of 16-bit words where it differs";

/// Advice for a word that a key does not take. `what` is the kind of word that the key wants.
pub(super) fn word(text: &str, what: &str) -> Option<&'static str> {
    Some(match text {
        "mixed" | "middle" | "pdp" | "swapped" | "word_swapped" => WORD_SWAPPED,
        "ascii" if what == "encoding" => "ASCII is a part of UTF-8, which is the default: leave `encoding` out",
        "msb" | "msb_first" | "be" | "motorola" | "network" if what == "byte order" => "did you mean `big`?",
        "lsb" | "lsb_first" | "le" | "intel" if what == "byte order" => "did you mean `little`?",
        "ascii" | "hex_ascii" => "a frame is sent as hex by `method: hex`, and one field by `digits: hex` or `decimal`",
        "base64" => "bytes cannot be sent as Base64: describe them as `text`",
        _ => return None,
    })
}

/// Advice for a key that the map `what` does not have.
pub(super) fn key(name: &str, what: &str) -> Option<&'static str> {
    let is_in_frame = [FRAME_PART, FRAME_MEMBER].contains(&what);
    Some(match name {
        "scale" | "unit" if is_in_frame => {
            "the numbers of a frame have no scale or unit; for a length in words, use `size_in` with a `scale` in the payload"
        }
        "poly" | "polynomial" if is_in_frame => {
            "a CRC's parameters stand inside `algorithm`, as in `algorithm: { width: 16, poly: 0x1021 }`"
        }
        "mask" if [WORD_MEMBER, FRAME_MEMBER].contains(&what) => {
            "give the numbers of the bits: the mask 0xF0 is `bits: 7..4`, and 0x01 is `bit: 0`"
        }
        "xor" | "and" | "sub" | "subtract" if what == CODE_RULE => {
            "a rule has `or` or `add`, which may be negative; otherwise give each answer its code as a number"
        }
        "baud" | "baudrate" | "baud_rate" | "parity" | "data_bits" | "stop_bits" if what == LINK => {
            "the settings of a serial line stand inside `serial`, as in `serial: { baud: 9600, parity: even }`"
        }
        "port" if what == LINK => "write `tcp: { port: 502 }` or `udp: { port: 502 }`; the user names the serial port",
        "can" if what == LINK => "a spec is for CAN if its forms have an `identifier`; the user sets the bit rate",
        "bits_per_byte" if is_in_frame => {
            "only fields are spread over bytes: leave this part out, and make it a field that `size_in` or `count_in` names"
        }
        "fields" if is_in_frame => {
            "parts do not nest: list these under `parts` themselves, or split one word with `bits`"
        }
        "crc_extra" => "give the checksum `seed: last`, and each message its `seed`",
        "truncate" => "`trim: 0x00` on a form's `payload` cuts trailing zeros off",
        "preamble" => "write it as the first of the `parts`: `preamble: { type: bytes, const: FE, repeat: 0..4 }`",
        "optional" | "unless" if is_in_frame => {
            "a part that is not always there says `when`, as in `when: { signed: true }`"
        }
        "signed" => "`i8` to `i64` are two's complement; for sign and magnitude, add `sign: magnitude`",
        "swap" => WORD_SWAPPED,
        "<<" => "YAML's merge key is not read: share keys through a named type under `types`",
        "if" | "condition" | "cond" => "a spec has no expressions: `when` and `unless` test one earlier field",
        "expr" | "expression" | "formula" | "calc" => {
            "a spec has no expressions: `scale` and `offset` convert a number"
        }
        "include" | "import" | "imports" => "a spec is one file: copy the types that it needs",
        "align" | "alignment" => "fields are not aligned: write the gap as a field with `reserved`",
        "compression" | "encryption" | "cipher" => "payloads are not transformed: describe such a payload as `bytes`",
        "gap" | "idle" | "silence" => "timing cannot end a frame: its length, its `end` or its message does",
        "fragments" | "segments" => "a message is one frame: describe each piece as a message of its own",
        "min" | "max" => "write both limits as `range: 0..9`, or for bytes, text and lists as `length: 0..9`",
        _ => return None,
    })
}

/// Advice for a `type` that the language does not have.
pub(crate) fn field_type(name: &str) -> Option<String> {
    let advice = match name {
        "varint" | "leb128" | "vlq" => {
            "an integer that reaches to the end has `bits_per_byte` and a `length`; describe one with a continuation bit as `bytes`"
        }
        "decimal" | "number" => "decimal text has a fixed width, as `digits: decimal`; else use `text`",
        "f16" | "half" => "floats have 32 or 64 bits: read this one as `u16`",
        "utf16" | "wstring" => {
            "`text` is UTF-8, or Latin-1 with `encoding: latin1`: use `bytes` for any other encoding"
        }
        "u128" | "i128" => "an integer has at most 64 bits: use `bytes`",
        "int" | "uint" | "integer" | "long" => "give the sign and the number of bits, as in `u8` or `i16`",
        "bit" | "flag" => "a flag is a member of a word, as in `{ type: u8, bits: { ready: { bit: 7 } } }`",
        "enum" => "give the integer as `type`, and the names under `enum`",
        "struct" | "group" => "leave `type` out, and give the group's `fields`",
        "none" | "null" | "empty" | "void" => {
            "write `{}` for a message with no fields; if the device sends no reply at all, leave `reply` out"
        }
        _ if name.ends_with(']') => "write `{ type: bytes, length: 4 }`, or `{ type: list, item: u16, length: 4 }`",
        _ if name.starts_with(|c: char| c.is_ascii_digit()) => {
            "a field that always has one value is written as `{ type: u8, const: 0x01 }`"
        }
        _ => return synonyms::field_type(name).map(|own| format!("did you mean `{own}`?")),
    };
    Some(advice.into())
}
