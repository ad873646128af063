//! The framer and the conversation tracker, on clean, noisy and hostile streams.

mod chunking;
mod escaping;
mod scan;
