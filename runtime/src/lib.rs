//! What generated protocol crates run on.

#![no_std]

#[cfg(feature = "std")]
extern crate std;

mod can;
pub mod client;
mod codec;
pub mod conversation;
pub mod dispatch;
pub mod frame;
mod protocol;
#[cfg(feature = "std")]
pub mod serve;
pub mod table;
pub mod transport;

pub use can::{CanFrame, ParseCanFrameError};
pub use codec::{DecodeError, DecodeErrorKind, EncodeError, EncodeErrorKind, Reader, Wire, Writer};
pub use protocol::{Buffer, Command, Dispatch, Failure, Header, Message, Protocol, ReplyCount, replies};
