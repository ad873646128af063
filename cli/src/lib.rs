//! The parts of the cmdwire command line. They are no stable API.

#![doc(hidden)]

mod arguments;
mod commands;
mod error;
mod files;
mod spec;

use std::process::ExitCode;

use clap::Parser;

/// Runs the command that the program's arguments name.
#[must_use]
pub fn main() -> ExitCode {
    commands::Cli::parse().run().map_or_else(error::Error::report, |()| ExitCode::SUCCESS)
}
