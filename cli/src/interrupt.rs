//! Ctrl-C as a request to finish in good order.

use std::sync::atomic::{AtomicBool, Ordering};

use crate::error::Error;

static IS_REQUESTED: AtomicBool = AtomicBool::new(false);

/// The exit status of a program that Ctrl-C has ended.
const INTERRUPTED: i32 = 130;

/// Turns Ctrl-C and termination into a request. A second one ends the program, in case it is stuck in a write.
pub fn catch() -> Result<(), Error> {
    let handler = || {
        if IS_REQUESTED.swap(true, Ordering::Relaxed) {
            std::process::exit(INTERRUPTED);
        }
    };
    ctrlc::set_handler(handler).map_err(|error| Error::Failed(format!("cannot catch Ctrl-C: {error}")))
}

pub fn is_requested() -> bool {
    IS_REQUESTED.load(Ordering::Relaxed)
}
