//! Settings of one call.

use core::time::Duration;

/// The settings in which one call differs from its client. `H` is the protocol's header.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[must_use]
pub struct Options<H> {
    pub(super) header: Option<H>,
    pub(super) timeout: Option<Duration>,
}

impl<H: Copy> Options<H> {
    /// Everything as the client has it.
    pub const fn new() -> Self {
        Self { header: None, timeout: None }
    }

    /// Sends these header fields. The client still chooses a sequence number.
    pub const fn header(self, header: H) -> Self {
        Self { header: Some(header), ..self }
    }

    /// Ends the call after this time.
    pub const fn timeout(self, timeout: Duration) -> Self {
        Self { timeout: Some(timeout), ..self }
    }
}

impl<H: Copy> Default for Options<H> {
    fn default() -> Self {
        Self::new()
    }
}
