//! What a frame turned out to be, and how that is written as JSON or as text.

mod contents;
mod json;
mod json_writer;
mod kind;
mod text;

pub use contents::Record;
pub use kind::RecordKind;
pub use text::TextStyle;
