//! The parts of the cmdwire command line. They are no stable API.

#![doc(hidden)]

mod arguments;
mod commands;
mod error;
mod files;
mod interrupt;
mod link;
mod live;
pub mod record;
mod simulated;
mod spec;
pub mod stream;
pub mod trace;

use std::process::ExitCode;

use clap::Parser;

/// Runs the command that the program's arguments name.
#[must_use]
pub fn main() -> ExitCode {
    commands::Cli::parse().run().map_or_else(error::Error::report, |()| ExitCode::SUCCESS)
}
