//! Constant descriptions of a protocol, which drive framing and matching for compiled code and interpreter alike.

mod link;
mod number;
mod words;

pub use link::{Link, Parity, Serial};
pub use number::{Digits, Endian, Packing, Scale};
pub use words::{Code, Complement, HeaderRole, Replies, Side};
