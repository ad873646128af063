//! Constant descriptions of a protocol, which drive framing and matching for compiled code and interpreter alike.
//!
//! Only the generator builds them. Its literals end in `..BASE`, so that a later field breaks no generated code.

mod checksum;
mod command;
mod form;
mod link;
mod message;
mod number;
mod packing;
mod slot;
mod words;

#[doc(hidden)]
pub use checksum::{Algorithm, Check, crc};
pub use command::{CommandInfo, ResponseKind, Table};
#[doc(hidden)]
pub use command::{Echo, MAX_ECHOED, Refusal, Refusals, Response};
pub use form::Framing;
#[doc(hidden)]
pub use form::{Constant, Escape, EscapeMethod, Form, HeaderField, MAX_HEADER_FIELDS, Size, Sizing};
pub use link::{Link, Parity, Serial};
#[doc(hidden)]
pub use message::Fit;
pub use message::MessageInfo;
#[doc(hidden)]
pub use number::{Digits, Endian, Scale};
#[doc(hidden)]
pub use packing::Packing;
#[doc(hidden)]
pub use slot::{Counted, Position, Slot, Test};
pub use words::{Code, Complement, HeaderRole, Replies, Side};
