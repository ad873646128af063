//! Shows how a key is written, for the error that a value of the wrong shape gets.

use super::unsupported::{EXAMPLE, FRAME_MEMBER, WORD_MEMBER};

/// The hint for a wrongly shaped value of the key `name`, in the map that error messages call `what`.
pub(super) fn of_key(name: &str, what: &str) -> Option<&'static str> {
    Some(match name {
        "request" | "reply" | "fields" if what == EXAMPLE => {
            "give the fields' values, as in `{ level: 75 }`; the bytes of the frame go under `sent` or `received`"
        }
        "request" | "reply" | "fields" => {
            "give each field a name and a type, as in `{ level: u8 }`, or write `{}` if there are no fields"
        }
        "bits" if [WORD_MEMBER, FRAME_MEMBER].contains(&what) => "give the highest and lowest bit, as in `bits: 5..4`",
        "bits" => "name each member and give its bits, as in `bits: { ready: { bit: 7 }, mode: { bits: 5..4 } }`",
        "enum" | "special" | "choice" => "put each number before its name, as in `{ 0: idle, 1: running }`",
        "when" | "unless" => "name a field and its values, as in `{ mode: 1 }`, `{ mode: 1..3 }` or `{ timed: true }`",
        "range" | "length" => "write one number, or a range with both ends such as `0..63`",
        "over" => "name the first and the last part, as in `over: code..payload`",
        "parts" => {
            "write parts as `code: u8`, bytes as `start: AA 55`, and characters as \
             `end: { type: text, const: \"\\r\\n\" }`"
        }
        "sent" | "received" => "write the whole frame as hex pairs with no brackets, as in `02 10 00 10 03`",
        "pad" | "terminator" | "trim" => {
            "write one byte as a number, such as `0x20` for a space or `0x0D` for a carriage return"
        }
        "code" => "write one number, such as `0x1F`; for a letter, write its ASCII code, such as `0x47` for G",
        "reply_code" => "write a number, or a rule on the request's code such as `{ or: 0x80 }` or `{ add: 1 }`",
        "timeout" | "gap" | "settle" => "write whole milliseconds with no unit, such as `2000`",
        "serial" => "write `serial: { baud: 9600 }`",
        "stop_bits" => "write `1` or `2`",
        "tcp" | "udp" => "give the port, as in `{ port: 502 }`",
        "source" => "write `source: { vendor: ..., title: ... }`",
        _ => return None,
    })
}
