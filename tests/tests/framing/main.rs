//! The framer and the conversation tracker, on clean, noisy and hostile streams.

mod chunking;
mod conversation;
mod damage;
mod escaping;
mod listener;
mod peer_mistakes;
mod random_forms;
#[path = "../../properties/build/random_frames.rs"]
mod random_frames;
mod scan;
