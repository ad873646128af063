//! Turns Ctrl-C into a request to stop, so that a command can still write its files.

use std::ffi::c_int;
use std::io;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock, OnceLock};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

use crate::error::Error;

static IS_REQUESTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// The exit status of a program that Ctrl-C has ended.
const INTERRUPTED: c_int = 130;

/// Turns Ctrl-C and termination into a request. A second one ends the program, in case it is stuck in a write.
pub fn catch() -> Result<(), Error> {
    static CAUGHT: OnceLock<io::Result<()>> = OnceLock::new();
    IS_REQUESTED.store(false, Ordering::Relaxed);
    let register = |signal| {
        flag::register_conditional_shutdown(signal, INTERRUPTED, Arc::clone(&IS_REQUESTED))?;
        flag::register(signal, Arc::clone(&IS_REQUESTED)).map(drop)
    };
    let caught = CAUGHT.get_or_init(|| [SIGINT, SIGTERM].into_iter().chain(hang_up()).try_for_each(register));
    caught.as_ref().copied().map_err(|error| Error::Failed(format!("cannot catch Ctrl-C: {error}")))
}

pub fn is_requested() -> bool {
    IS_REQUESTED.load(Ordering::Relaxed)
}

/// The signal of a closed terminal, unless it is to be ignored, as under `nohup`.
#[cfg(target_os = "linux")]
fn hang_up() -> Option<c_int> {
    use signal_hook::consts::SIGHUP;
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let ignored =
        u128::from_str_radix(status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?.trim(), 16).ok()?;
    (ignored >> (SIGHUP - 1) & 1 == 0).then_some(SIGHUP)
}

/// Other systems do not tell safe code whether the signal is ignored, so it is left as it is.
#[cfg(not(target_os = "linux"))]
const fn hang_up() -> Option<c_int> {
    None
}
