//! What a frame turned out to be, and how that is written as JSON or as text.

mod contents;
mod json;
mod json_writer;
mod text;

pub use contents::{Record, RecordKind};
pub use text::TextStyle;
