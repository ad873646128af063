//! Runs the real program.

mod check;
mod decode;
mod devices;
mod encode;
mod list;
mod monitor;
mod pages;
mod program;
mod send;
mod simulate;
mod traces;
mod usage;
