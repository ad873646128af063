//! Finding frames in a stream of bytes, and wrapping a payload in one. It knows tables, but no protocol's types.
//!
//! Reading goes from `framer` through `scanner`, `weak` and `forms` to `scan`, which tries one form with the help of
//! `escaped`, `delimited`, `measure` and `verify`. Writing goes from `seal` through `choice` to `encode`.

mod awaited;
pub(crate) mod bytes;
mod checks;
mod choice;
mod cobs;
mod compiled;
mod delimited;
mod encode;
mod escaped;
mod fault;
mod fit;
mod forms;
mod framer;
mod header;
mod hex;
mod measure;
mod outcome;
mod pinned;
mod preamble;
mod regions;
mod replace;
mod scan;
mod scanner;
mod seal;
mod shortcuts;
#[cfg(test)]
mod tests;
mod trim;
mod unfinished;
mod verify;
mod view;
mod weak;
mod words;

pub use awaited::Awaited;
pub(crate) use awaited::RequestValues;
pub(crate) use compiled::{Compiled, Sent};
pub use fault::{Fault, Skipped};
pub use fit::Fit;
pub(crate) use forms::{Forms, Known, Listed};
pub use framer::{Framer, RawFramer};
pub use header::HeaderValues;
pub(crate) use scanner::Scanner;
pub(crate) use seal::{encode_known, payload_at, seal_known, seal_listed, seal_shared};
pub(crate) use shortcuts::Glance;
pub(crate) use unfinished::Unfinished;
pub use view::Frame;
pub use weak::{Candidate, Watcher};
