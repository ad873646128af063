//! Pairing answers with requests, with no I/O.

mod pending;
mod reading;
mod tracker;
mod unasked;

pub use reading::{Reading, Ticket};
pub use tracker::Conversation;
