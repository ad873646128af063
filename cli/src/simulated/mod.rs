//! Simulators for any spec, made from its examples.

mod announcer;
mod from_examples;

pub use announcer::Announcer;
pub use from_examples::FromExamples;
