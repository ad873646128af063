//! Talking to a device: a blocking [`Client`], and with the `tokio` feature an `AsyncClient`.
//!
//! # Calls
//!
//! `call` sends a request once and never again. What it returns follows from the spec:
//!
//! | The command has | `call` returns |
//! |---|---|
//! | One reply | That reply. Stages before it are passed over |
//! | No reply, or an unawaited one | `()`, as soon as the request is sent |
//! | Many replies | All that came until the deadline, as [`Collected`], or the first failure among them |
//!
//! `collect` gives each device's reply or failure, `broadcast` sends to every device, and `stream` hands over replies
//! that come without end.
//!
//! One deadline covers sending and waiting, however many events arrive. If it passes when a request is partly written,
//! the rest goes out ahead of whatever the client does next, so the device never sees half a frame followed by
//! another. A reply with a wrong checksum is noise: the call times out, and its [`Diagnosis`] names the checksum.
//!
//! # Late replies
//!
//! A reply is dropped as late if it began to arrive before the request was sent, or if its code, its sequence number,
//! its address or a field that it echoes belongs to another request. A client remembers the last eight requests that
//! are owed an answer. If such an answer could pass for the reply to a new request, that request waits until the answer
//! has come or one further time-out has passed. In the latter case the call also watches briefly for a second reply,
//! and returns the last. Neither wait counts against the call's own time-out.
//!
//! So no value is wrong if a late reply comes within one further time-out, and at most one is wrong however late it
//! comes, as long as the device otherwise keeps its pace. A reply that repeats the one before and comes much sooner
//! than any has so far may be a copy, so the call watches for a second one then too.
//!
//! # Pauses and noise
//!
//! Bytes that are no frame are skipped and counted. A false start can make the frame behind it look like part of a
//! longer one, and a pause can make a frame within a payload look like a real one. An unfinished frame is given up only
//! if a complete one lies behind its start, and only after a silence: 50 ms if it can become no message, and 200 ms if
//! it could become an event. The link's `gap` replaces both. One that could become the awaited answer is kept until the
//! deadline.

// `blocking`, `asynchronous` and `raw` carry out the actions of one `engine`, which does no I/O. Its `receiver` takes
// frames from the `inbox`, and asks `requests` which request each one answers.
mod arrival;
#[cfg(feature = "tokio")]
mod asynchronous;
mod blocking;
mod call;
mod diagnosis;
mod drive;
mod echo;
mod engine;
mod error;
mod events;
mod inbox;
mod methods;
#[cfg(feature = "std")]
mod open;
mod options;
mod outbox;
mod pace;
#[cfg(feature = "std")]
mod raw;
mod receiver;
mod requests;
mod sequence;
mod statistics;
mod timing;
mod typed;
mod unanswered;

#[cfg(feature = "tokio")]
pub use asynchronous::{AsyncClient, AsyncReplyStream};
pub use blocking::{Client, ReplyStream};
pub use call::{Call, Collected};
pub use diagnosis::Diagnosis;
pub use error::{EchoFault, Error};
pub use options::Options;
pub use statistics::Statistics;

/// The items of this module that `__private` exports.
pub(crate) mod private {
    pub use super::arrival::Arrival;
    #[cfg(feature = "std")]
    pub use super::raw::RawClient;
}
