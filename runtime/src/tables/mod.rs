//! The description of a protocol that drives framing and matching, for compiled code and interpreter alike.
//!
//! Generated code holds it as constants, and the interpreter builds it in memory of its own, hence the lifetime.
//! Generated code spells out the fields of these structs, so they cannot gain any. New facts go into the structs of
//! `extras.rs`, and into new variants of the enums.

mod checksum;
mod command;
pub mod crc;
mod extras;
mod form;
mod form_extras;
mod header;
mod header_extras;
mod link;
mod message;
mod pairing;
mod size;
mod slot;
mod spans;
mod words;

pub use checksum::{Algorithm, Check};
pub use cmdwire_numbers::{Digits, Endian, Packing, Scale};
pub use command::{CommandInfo, Echo, MAX_ECHOED, Refusal, Refusals, Response, ResponseKind, Table};
pub use extras::{CodeOrExtras, MessageExtras, RoleOrExtras, SizeOrExtras};
pub use form::{Constant, Escape, EscapeMethod, Form, Framing, MAX_HEADER_FIELDS};
pub(crate) use form_extras::by_code;
pub use form_extras::{Coding, CodingRule, Fallback, FormExtras, Preamble, Seed, SeedPlace, Trim};
pub(crate) use header::from_bcd;
pub use header::{HeaderField, to_bcd};
pub use header_extras::{HeaderExtras, Wildcard};
pub use link::{Link, Parity, Serial};
pub use message::MessageInfo;
pub use pairing::{AnswerRules, AnswerSize, EchoedText, Handle, Pairing};
pub use size::{Size, Sizing};
pub use slot::{Counted, Position, Slot, Test};
pub use spans::Spans;
pub(crate) use spans::is_among;
pub use words::{Code, Complement, HeaderRole, Replies, Side};
