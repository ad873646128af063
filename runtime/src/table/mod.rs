//! Constant descriptions of a protocol, which drive framing and matching for compiled code and interpreter alike.

mod link;
mod number;
mod slot;
mod words;

pub use link::{Link, Parity, Serial};
pub use number::{Digits, Endian, Packing, Scale};
pub use slot::{Counted, Position, Slot, Test};
pub use words::{Code, Complement, HeaderRole, Replies, Side};
