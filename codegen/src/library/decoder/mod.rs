//! Turns the bytes of a link into records.

mod backlog;
mod duplex;
mod lane;
mod pairing;
mod skipped;
mod tap;
mod times;

use std::fmt;

use backlog::Backlog;
pub(super) use backlog::MAX_CHUNKS;
pub(super) use pairing::{MAX_WAITING, PairingDoubts};
use tap::Tap;

use super::message::Message;
use super::record::Record;
use crate::error::{Error, ErrorKind};
use crate::model::{MessageId, Side};
use crate::spec::Spec;

/// Who sent the bytes that a [`Decoder`] is given.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Sender {
    /// The host.
    Host,
    /// The device.
    Device,
    /// Both in turn, as a tap on a two-wire bus or on a CAN bus sees them. The decoder tells them apart.
    Both,
}

impl From<Side> for Sender {
    fn from(side: Side) -> Self {
        match side {
            Side::Host => Self::Host,
            Side::Device => Self::Device,
        }
    }
}

/// Turns the bytes of one link into [`Record`]s, in the order in which they were sent, and in constant memory.
///
/// The bytes may come in pieces of any size. Answers are paired with their requests, and bytes that are no frame become
/// records of kind `Error`. While an answer could still belong to any of several requests, records are held back for
/// up to 1,024 calls of [`feed`](Self::feed).
pub struct Decoder {
    spec: Spec,
    backlog: Backlog,
    tap: Option<Box<Tap>>,
}

impl Decoder {
    /// A decoder at the start of a conversation.
    #[must_use]
    pub fn new(spec: &Spec) -> Self {
        Self { spec: spec.clone(), backlog: Backlog::new(spec), tap: None }
    }

    /// Treats an answer whose request is not in the stream as an answer to `command`, if it fits that command.
    ///
    /// # Errors
    /// If `command` is no command of this spec that gets an answer.
    pub fn assume_replies_to(&mut self, command: &Message) -> Result<(), Error> {
        let commands = self.spec.interpreter().table().commands();
        match command.id() {
            MessageId::Request(index) if *command.spec() == self.spec && !commands[index].responses.is_empty() => {
                self.backlog.duplex.pairing.assume_replies_to(index);
                Ok(())
            }
            _ => Err(Error::new(
                ErrorKind::Usage,
                format!("`{}` gets no answer, so nothing can be a reply to it", command.name()),
            )),
        }
    }

    /// Reads the next bytes, or for CAN one packet, and lends `found` each record that they complete.
    ///
    /// `time` is in seconds, and goes into the records whose first byte is among these.
    pub fn feed(&mut self, from: impl Into<Sender>, bytes: &[u8], time: Option<f64>, mut found: impl FnMut(&Record)) {
        let side = match from.into() {
            Sender::Host => Some(Side::Host),
            Sender::Device => Some(Side::Device),
            Sender::Both => None,
        };
        self.feed_from(side, bytes, time, &mut found);
    }

    /// Stops waiting for the rest of any frame, and gives out all that is held. Call it when the input ends.
    pub fn flush(&mut self, mut found: impl FnMut(&Record)) {
        self.split_tap(true, &mut found);
        self.backlog.flush(&self.spec, &mut found);
    }

    /// The records of a whole input.
    #[must_use]
    pub fn decode_all(mut self, from: impl Into<Sender>, bytes: &[u8]) -> Vec<Record> {
        let mut records = Vec::new();
        self.feed(from, bytes, None, |record| records.push(record.clone()));
        self.flush(|record| records.push(record.clone()));
        records
    }

    /// The reasons why some of the records so far may be paired wrongly.
    pub(super) const fn doubts(&self) -> PairingDoubts {
        self.backlog.duplex.pairing.doubts
    }

    /// Whether records are held back until it is known how they pair.
    pub(super) fn holds_input(&self) -> bool {
        self.backlog.holds_input()
    }

    /// Whether a flush would bring out a frame of the device that lies behind a false start.
    pub(super) fn hides_a_frame(&self) -> bool {
        self.backlog.duplex.device.hides_a_frame(&self.backlog.duplex.pairing)
    }

    /// The length of the device's run of noise that has not ended yet.
    pub(super) const fn noise_len(&self) -> usize {
        self.backlog.duplex.device.noise_len()
    }

    fn feed_from(&mut self, side: Option<Side>, bytes: &[u8], time: Option<f64>, found: &mut dyn FnMut(&Record)) {
        if bytes.is_empty() {
            return;
        }
        if side.is_some() || self.spec.is_can() {
            self.split_tap(true, found);
            self.backlog.feed(&self.spec, side, bytes, time, found);
        } else {
            self.tap.get_or_insert_with(|| Box::new(Tap::new(&self.spec))).push(bytes, time);
            self.split_tap(false, found);
        }
    }

    fn split_tap(&mut self, ending: bool, found: &mut dyn FnMut(&Record)) {
        let Self { spec, backlog, tap: Some(tap) } = self else { return };
        tap.split(spec, ending, &mut |side, bytes, time| backlog.feed(spec, Some(side), bytes, time, found));
    }
}

impl fmt::Debug for Decoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Decoder").field("spec", &self.spec).finish_non_exhaustive()
    }
}
