//! Runs the real program.

mod decode;
mod program;
mod traces;
mod usage;
