//! Finding frames in a stream of bytes, and wrapping a payload in one.

mod bytes;
mod cobs;
mod decoder;
mod delimited;
mod encode;
mod escaped;
mod fault;
mod forms;
mod framer;
mod header;
mod judge;
mod replace;
mod scan;
mod scanner;
mod view;

pub use decoder::{Decoder, Messages, ReadError};
pub use fault::{Fault, Skipped};
pub(crate) use forms::{Forms, Known, Listed, Seal, encode_known, seal_known, seal_listed, seal_shared};
pub use framer::Framer;
#[doc(hidden)]
pub use header::HeaderValues;
#[doc(hidden)]
pub use judge::{Candidate, Watcher};
pub(crate) use scanner::Scanner;
pub use view::Frame;
