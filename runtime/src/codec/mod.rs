//! Encoding and decoding payloads.

mod decode_error;
mod encode_error;
mod payload;
mod reader;
mod wire;
mod writer;

pub use decode_error::{DecodeError, DecodeErrorKind};
pub(crate) use encode_error::broken;
pub use encode_error::{EncodeError, EncodeErrorKind, Limit};
pub(crate) use payload::{Encoded, Payload};
pub use reader::Reader;
pub use wire::{Wire, WireChoice, WireEnum};
pub use writer::Writer;
pub(crate) use writer::write_at;
