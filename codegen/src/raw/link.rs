//! The keys of a spec's link.

use cmdwire_runtime::table::Parity;

#[cfg(feature = "tools")]
use super::json_schema::{Definitions, Json, json};
use super::keys::{Map, keys};
use super::read::{Read, mismatch};
use super::unsupported::LINK;
use crate::diagnostic::Report;
use crate::syntax::Node;

keys! {
    struct Link LINK {
        /// The settings of the serial line.
        "serial" serial: Map<Serial>,
        /// The defaults of TCP.
        "tcp" tcp: Map<Socket>,
        /// The defaults of UDP.
        "udp" udp: Map<Socket>,
        /// Milliseconds that a call waits. Default: 1000.
        "timeout" timeout: u32,
        /// Whether the link returns what is sent on it. Default: false.
        "echo" echo: bool,
        /// The least silence before a request: milliseconds, or a map with `characters`.
        "quiet" quiet: Map<Silence>,
        /// Milliseconds of silence after which an unfinished frame is given up.
        "gap" gap: u32,
        /// Milliseconds to wait after opening, during which all that arrives is dropped. Default: 0.
        "settle" settle: u32,
        /// The level of a serial port's DTR line. Default: on.
        "dtr" dtr: Level,
        /// The level of a serial port's RTS line. Default: on.
        "rts" rts: Level,
    }

    struct Silence "a silence" or "ms" {
        /// Milliseconds, such as 1.75.
        "ms" ms: String,
        /// Characters of the serial line, such as 3.5. With `ms` beside it, the longer time counts.
        "characters" characters: String,
    }

    struct Serial "a serial line" {
        /// Bits a second.
        "baud" baud: u32 where required,
        /// The number of data bits: 5 to 8. Default: 8.
        "data_bits" data_bits: u8,
        /// The parity bit. Default: none.
        "parity" parity: Parity,
        /// The number of stop bits: 1 or 2. Default: 1.
        "stop_bits" stop_bits: u8,
    }

    struct Socket "a socket" {
        /// The port that is used when an address names none.
        "port" port: u16 where required,
    }
}

/// Whether a control line is on.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Level(pub bool);

impl Read for Level {
    fn read(node: &Node, report: &mut Report) -> Option<Self> {
        match node.text() {
            Some("on" | "true") => Some(Self(true)),
            Some("off" | "false") => Some(Self(false)),
            _ => mismatch(node, "`on` or `off`", "write `on` or `off`", report),
        }
    }

    #[cfg(feature = "tools")]
    fn schema(_: &mut Definitions) -> Json {
        json!({ "enum": ["on", "off", true, false] })
    }
}
