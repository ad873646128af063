//! The device's side: from request bytes to reply bytes.

mod dispatcher;
mod listener;
mod responder;
mod sender;

pub use dispatcher::{Decline, Dispatcher, Serves};
#[doc(hidden)]
pub use listener::{Handler, Listener};
pub use responder::Rejection;
#[doc(hidden)]
pub use responder::Responder;
pub use sender::Sender;
