//! The frames that a simulator sends.

use std::vec::Vec;

use crate::{Buffer, EncodeError, Message, Protocol};

/// Frames to be sent, in order. A simulator can also keep one as its queue of events.
///
/// A message that cannot be encoded is left out, and [`Simulation::take_error`](super::Simulation::take_error) says why.
#[derive(Debug, Clone, Default)]
pub struct Output {
    pub(super) frames: Vec<Vec<u8>>,
    pub(super) error: Option<EncodeError>,
}

impl Output {
    /// Adds an event, with the default header.
    pub fn send<M: Message>(&mut self, event: &M) {
        self.send_with(&Default::default(), event);
    }

    /// Adds an event.
    pub fn send_with<M: Message>(&mut self, header: &<M::Protocol as Protocol>::Header, event: &M) {
        let mut buffer: <M::Protocol as Protocol>::FrameBuffer = Buffer::EMPTY;
        match event.encode_frame_with(header, buffer.as_mut()) {
            Ok(frame) => self.send_bytes(frame),
            Err(error) => self.error = self.error.or(Some(error)),
        }
    }

    /// Adds bytes as they are: a frame, a CAN packet, or noise.
    pub fn send_bytes(&mut self, bytes: &[u8]) {
        if !bytes.is_empty() {
            self.frames.push(bytes.to_vec());
        }
    }

    /// Moves all of `other` to the end.
    pub fn append(&mut self, other: &mut Self) {
        self.frames.append(&mut other.frames);
        self.error = self.error.or(other.error.take());
    }

    /// The frames so far.
    pub fn frames(&self) -> impl Iterator<Item = &[u8]> {
        self.frames.iter().map(Vec::as_slice)
    }
}
