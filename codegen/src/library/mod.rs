//! The supported API for using a spec at run time.

mod capture;
mod client;
mod decoder;
mod device;
mod field;
mod header;
pub(crate) mod lookup;
mod message;
mod monitor;
mod record;
mod values;
#[cfg(feature = "tools")]
pub(crate) mod verify;

pub use capture::{Capture, CaptureOptions, Found};
pub use client::{Answer, Arrival, CallError, Client};
pub use cmdwire_runtime as runtime;
pub use decoder::{Decoder, Sender};
pub use device::{Device, Responder};
#[cfg(feature = "python")]
pub(crate) use field::LeftOut;
pub use field::{EnumValue, Field, FieldKind, Variant};
pub use header::HeaderField;
pub use message::{Example, Message, MessageKind};
pub use monitor::Monitor;
pub use record::{Record, RecordKind, TextStyle};
pub use values::Values;

pub use crate::model::{Erratum, Fields, Notes, Replies, Value};
