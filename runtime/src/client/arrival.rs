//! What the engine hands to a client.

use core::ops::ControlFlow;

use super::statistics::Statistics;
use crate::conversation::Reading;
use crate::framing::{Frame, Skipped};

/// Something that came from the device.
#[derive(Debug, Clone, Copy)]
pub enum Arrival<'a> {
    /// A frame.
    Frame {
        /// What it is.
        reading: Reading<&'a str>,
        /// The frame, in the form of its message.
        frame: Frame<'a>,
        /// Whether it answers the call in progress, or belongs to the stream that the last call started.
        is_answer: bool,
        /// The stored values of the request that it answers, on which its layout may depend.
        asked: &'a [u64],
    },
    /// Bytes that are no frame.
    Noise(Skipped),
}

/// Takes arrivals. Returning `Break` ends listening, but does not end a call.
pub(super) trait Sink: FnMut(Arrival<'_>, &mut Statistics) -> ControlFlow<()> {}

impl<F: FnMut(Arrival<'_>, &mut Statistics) -> ControlFlow<()>> Sink for F {}
