//! Decodes a live link. Such a link has no end, so a pause decides when an unfinished frame is given up.

use std::fmt;
use std::time::{Duration, SystemTime};

use cmdwire_runtime::__private::message_gap;
use cmdwire_runtime::transport::{LinkOptions, Transport};

use super::decoder::{Decoder, Sender};
use super::record::Record;
use crate::error::Error;
use crate::spec::Spec;

/// After this pause, or after the gap if that is longer, all bytes that are held back are given out as records.
const LONG_PAUSE: Duration = Duration::from_secs(2);
/// How much noise with no pause in it is held before it is shown.
const MOST_NOISE: usize = 1024;
const CHUNK_BYTES: usize = 4096;

/// Reads what a device sends, or all that passes on a CAN bus, and sends nothing.
///
/// Noise gives records too, and each record's time is in seconds since 1970.
pub struct Monitor<T = Box<dyn Transport + Send>> {
    transport: T,
    decoder: Decoder,
    sender: Sender,
    /// After this pause, an unfinished frame is given up if a complete one lies behind its start.
    gap: Duration,
    last_bytes: Duration,
    is_timed: bool,
}

impl<T: Transport> Monitor<T> {
    /// A monitor on `transport`, with the spec's gap.
    pub fn new(spec: &Spec, transport: T) -> Self {
        Self::new_with(spec, transport, LinkOptions::new())
    }

    /// A monitor on a link whose gap differs from the spec's. It uses none of the other `options`.
    pub fn new_with(spec: &Spec, transport: T, options: LinkOptions) -> Self {
        let sender = if spec.is_can() { Sender::Both } else { Sender::Device };
        let gap = message_gap(&options, spec.link());
        Self { last_bytes: transport.now(), transport, decoder: Decoder::new(spec), sender, gap, is_timed: true }
    }

    /// Says whether records get a time. They do by default.
    pub const fn set_timed(&mut self, is_timed: bool) {
        self.is_timed = is_timed;
    }

    /// Reads once, waiting at most `timeout`, and passes each record to `found`. Returns whether any bytes came.
    ///
    /// # Errors
    /// If the link is closed or fails. All that was held is given out first.
    pub fn poll(&mut self, timeout: Duration, mut found: impl FnMut(&Record)) -> Result<bool, Error> {
        let mut chunk = [0; CHUNK_BYTES];
        let len = self.transport.receive(&mut chunk, timeout.min(self.gap.max(Duration::from_millis(1)))).map_err(
            |error| {
                self.decoder.flush(&mut found);
                Error::from(error)
            },
        )?;
        let is_due = if len == 0 {
            let pause = self.transport.now().saturating_sub(self.last_bytes);
            pause >= self.gap && (pause >= LONG_PAUSE || self.decoder.hides_a_frame())
        } else {
            self.last_bytes = self.transport.now();
            self.decoder.feed(self.sender, &chunk[..len], wall_clock().filter(|_| self.is_timed), &mut found);
            self.decoder.noise_len() > MOST_NOISE
        };
        if is_due {
            self.decoder.flush(found);
        }
        Ok(len > 0)
    }

    /// Stops waiting for the rest of any frame, and passes on the bytes that were held back.
    pub fn flush(&mut self, found: impl FnMut(&Record)) {
        self.decoder.flush(found);
    }

    /// The transport.
    pub const fn transport_mut(&mut self) -> &mut T {
        &mut self.transport
    }
}

impl<T> fmt::Debug for Monitor<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Monitor").field("decoder", &self.decoder).finish_non_exhaustive()
    }
}

/// The seconds since 1970, in whole microseconds.
#[expect(clippy::cast_precision_loss, reason = "microseconds since 1970 fit into 53 bits until the year 2255")]
fn wall_clock() -> Option<f64> {
    SystemTime::UNIX_EPOCH.elapsed().ok().map(|since| since.as_micros() as f64 / 1e6)
}
