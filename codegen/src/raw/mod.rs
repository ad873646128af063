//! The keys of the spec language as written, before names are resolved.
//!
//! Each key is declared once, with [`keys!`](keys::keys). The reader and the JSON Schema both follow from that.

mod bytes;
mod document;
mod field;
mod frame;
#[cfg(feature = "tools")]
pub(crate) mod json_schema;
mod keys;
mod link;
mod message;
mod notes;
mod read;
mod spec;
mod synonyms;
pub(crate) mod unsupported;
mod usage;
mod values;
mod words;

pub(crate) use bytes::Bytes;
pub use document::MAX_SPEC_BYTES;
pub(crate) use document::{Document, open};
pub(crate) use field::{EnumValue, Field, Rule, Value, Variant};
pub(crate) use frame::{Crc, Escape, Form, FrameMember, FrameNumber, Part};
pub(crate) use keys::{Keys, Map, NOTES};
pub(crate) use link::{Link, Silence};
pub(crate) use message::{
    Code, Command, Echoes, Event, Example, Failure, Layout, Refusal, Refusals, SharedStage, Stage,
};
pub(crate) use notes::{Erratum, ExampleErratum, Notes};
pub(crate) use read::{At, Entries, Entry, Given, Key, OneOrList, Read, ScalarOr};
pub(crate) use spec::{Overlay, Spec};
pub(crate) use values::Pieces;
pub(crate) use words::{Applied, EventSender, Method};
