//! Writing C as text. Nothing here knows of specs.
//!
//! Until [`finish`] runs, `$` stands for the protocol's prefix in lower case and `@` for the same in upper case.

mod code;
mod comment;
mod condition;
mod integer;
mod layout;
mod operand;
mod template;
mod tokens;
mod unit;

pub(super) use code::{Code, put};
pub(super) use comment::comment;
pub(super) use condition::{all_of, any_of, not};
pub(super) use integer::{Integer, byte_list, hex, plus};
pub(super) use layout::finish;
pub(super) use operand::Operand;
pub(super) use template::Settings;
pub(super) use tokens::identifiers;
pub(super) use unit::Unit;
