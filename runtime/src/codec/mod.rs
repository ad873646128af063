//! Encoding and decoding payloads.

mod decode_error;
mod encode_error;
mod reader;
mod wire;
mod writer;

pub use decode_error::{DecodeError, DecodeErrorKind};
pub use encode_error::{EncodeError, EncodeErrorKind};
pub use reader::Reader;
pub use wire::{Wire, WireChoice, WireEnum};
pub use writer::Writer;
