//! Runs the real program.

mod decode;
mod devices;
mod monitor;
mod program;
mod send;
mod simulate;
mod traces;
mod usage;
