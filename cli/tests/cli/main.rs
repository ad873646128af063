//! Runs the real program.

mod program;
mod usage;
