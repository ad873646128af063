//! Encodes and decodes the messages of any spec with no compile step, and runs its examples.

mod decode;
mod encode;
mod error;
mod examples;
mod explain;
mod faults;
mod given;
mod interpreter;
mod literal;
mod mismatch;
mod scalar;
mod tables;
mod zero;

pub use decode::loaded;
pub use encode::{check_fields, check_value};
pub use error::{FieldError, ValueError};
pub use examples::ExampleFault;
pub use explain::Piece;
pub use interpreter::Interpreter;
pub use literal::{read_fields, read_value, unspoken};
#[cfg(feature = "c")]
pub(crate) use tables::max_wire;
pub use zero::{zero_fields, zero_value};
