//! What generated protocol crates run on.

#![no_std]

#[cfg(feature = "std")]
extern crate std;

mod can;
pub mod client;
mod codec;
pub mod conversation;
#[doc(hidden)]
pub mod derived;
pub mod dispatch;
pub mod frame;
mod protocol;
#[cfg(feature = "std")]
pub mod serve;
pub mod table;
pub mod transport;
mod values;

pub use can::{CanFrame, ParseCanFrameError};
#[cfg(feature = "derive")]
pub use cmdwire_macros::{Dispatch, Wire, WireChoice, WireEnum};
pub use codec::{
    DecodeError, DecodeErrorKind, EncodeError, EncodeErrorKind, Reader, Wire, WireChoice, WireEnum, Writer,
};
pub use protocol::{Buffer, Command, Dispatch, Failure, Header, Message, Protocol, ReplyCount, Stage, replies};
pub use values::{BitSet, MacAddress, UnknownMessage, Unlisted};
pub use {embedded_can, heapless};
