//! The framer and the conversation tracker, on clean, noisy and hostile streams.

mod chunking;
mod conversation;
mod damage;
mod escaping;
mod peer_mistakes;
mod scan;
