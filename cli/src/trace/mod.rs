//! Traces: the bytes of both sides as text, read in constant memory as people and tools write them.

mod can;
mod encoding;
mod line;
mod reader;

use cmdwire_codegen::interpret::Interpreter;
use cmdwire_runtime::table::Side;
pub use reader::Reader;

/// What a line of a trace holds.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Entry {
    /// Bytes, or for CAN one packet, with their side if that is known.
    Bytes(Option<Side>, Vec<u8>),
    /// A CAN FD or error frame, which no spec describes.
    Foreign,
    /// Text that is no part of a trace, and why.
    Unreadable(String),
    /// Bytes that are not text.
    Binary,
}

/// The character that starts a line from `side`.
#[must_use]
pub const fn mark(side: Side) -> char {
    match side {
        Side::Host => '>',
        Side::Device => '<',
    }
}

/// Bytes from `side` as a line of a trace, without its line end.
#[must_use]
pub fn format_line(interpreter: &Interpreter, side: Side, bytes: &[u8]) -> String {
    format!("{} {}", mark(side), interpreter.format_frame(bytes))
}
