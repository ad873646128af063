//! From a stream of bytes to typed messages.

use core::fmt;
use core::iter::FusedIterator;
use core::marker::PhantomData;

use crate::framing::{Forms, Frame, Glance, Known, Scanner, Skipped, Watcher};
use crate::tables::Side;
use crate::target::FAVOURS_SIZE;
use crate::{Buffer, DecodeError, Dispatch, Protocol};

/// The decoders of up to this many messages are inlined into the caller's loop, which drops the work for fields that it
/// does not read. More would make each loop large and slow to compile.
const MOST_INLINED: usize = 24;

/// Turns a stream of bytes, however it is cut into chunks, into the events or the requests of a protocol.
///
/// It frames as a [`Framer`](crate::frame::Framer) does, and knows enough of the messages to see through more false frames.
pub struct Decoder<M: Dispatch> {
    scanner: Scanner<M::Buffer>,
}

/// Bytes that gave no message. Decoding goes on behind them.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum ReadError {
    /// They belong to no frame.
    Skipped(Skipped),
    /// They are a frame, but its payload is wrong for its message.
    Malformed(DecodeError),
}

/// The messages that one chunk completes. Bytes that it has not reached when it is dropped are not decoded.
#[must_use = "the bytes are decoded only as the messages are taken"]
pub struct Messages<'a, M: Dispatch> {
    decoder: &'a mut Decoder<M>,
    input: &'a [u8],
    ending: bool,
}

impl<M: Dispatch> Decoder<M> {
    /// A decoder at the start of a stream.
    #[must_use]
    pub const fn new() -> Self {
        const { Self { scanner: Scanner::new(M::Buffer::EMPTY) } }
    }

    /// The messages that `bytes` complete. For a CAN protocol, `bytes` are one packet.
    #[inline]
    pub fn feed<'a>(&'a mut self, bytes: &'a [u8]) -> Messages<'a, M> {
        Messages { decoder: self, input: bytes, ending: false }
    }

    /// Stops waiting for the rest of a frame, and gives what lies behind its start. Call it when the stream has ended
    /// or gone quiet.
    pub fn flush(&mut self) -> Messages<'_, M> {
        Messages { decoder: self, input: &[], ending: true }
    }

    /// Whether [`flush`](Self::flush) would give nothing.
    #[must_use]
    pub const fn is_idle(&self) -> bool {
        self.scanner.is_idle()
    }

    /// The next message. `input` is left with the bytes behind it. With `ending`, no frame is waited for.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_message(&mut self, input: &mut &[u8], ending: bool) -> Option<Result<M, ReadError>> {
        let forms = Known::<M>::NEW;
        let frame = match if ending || FAVOURS_SIZE { Glance::Unsure } else { self.scanner.glance(forms, input) } {
            Glance::Frame(frame) => frame,
            Glance::Short(need) => {
                self.scanner.keep(forms.window(), need, core::mem::take(input));
                return None;
            }
            Glance::Unsure => match with_copy(input, |input| self.search(input, ending))? {
                Ok(frame) => Frame { form: forms.pin(frame.form), ..frame },
                Err(skipped) => return Some(Err(ReadError::Skipped(skipped))),
            },
        };
        M::from_frame_into(&frame, |decoded| Some(decoded.map_err(ReadError::Malformed)))
    }

    /// [`next_message`](Self::next_message) in one copy for all callers.
    #[inline(never)]
    fn next_message_apart(&mut self, input: &mut &[u8], ending: bool) -> Option<Result<M, ReadError>> {
        self.next_message(input, ending)
    }

    #[cold]
    #[inline(never)]
    fn search<'s, 'i: 's>(&'s mut self, input: &mut &'i [u8], ending: bool) -> Option<Result<Frame<'s>, Skipped>> {
        self.scanner.next(Known::<M>::NEW, input, ending, &mut Knower::<M>(PhantomData))
    }
}

/// Lends out a copy of `input`. Only that has to be in memory, so `input` itself can stay in registers.
#[cfg_attr(not(debug_assertions), inline(always))]
fn with_copy<'a, R>(input: &mut &'a [u8], call: impl FnOnce(&mut &'a [u8]) -> R) -> R {
    let mut copy = *input;
    let result = call(&mut copy);
    *input = copy;
    result
}

/// How many kinds of message `M` has.
const fn count<M: Dispatch>() -> usize {
    let table = <M::Protocol as Protocol>::TABLE;
    if matches!(M::SIDE, Side::Device) { table.events.len() } else { table.commands.len() }
}

impl<'a, M: Dispatch> Messages<'a, M> {
    /// The bytes that have not been looked at yet, to be fed again if the iteration is left early.
    #[must_use]
    pub const fn remainder(&self) -> &'a [u8] {
        self.input
    }
}

impl<M: Dispatch> Iterator for Messages<'_, M> {
    type Item = Result<M, ReadError>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Self::Item> {
        let (decoder, input, ending) = (&mut *self.decoder, &mut self.input, self.ending);
        if !ending && decoder.scanner.absorb(Known::<M>::NEW, input) {
            *input = &[];
            None
        } else if const { !FAVOURS_SIZE && count::<M>() <= MOST_INLINED } && !ending {
            decoder.next_message(input, false)
        } else {
            with_copy(input, |input| decoder.next_message_apart(input, ending))
        }
    }
}

impl<M: Dispatch> FusedIterator for Messages<'_, M> {}

struct Knower<M>(PhantomData<M>);

impl<M: Dispatch> Watcher for Knower<M> {
    fn knows(&mut self, frame: &Frame<'_>) -> bool {
        M::from_frame(frame).is_ok_and(|message| message.is_known())
            || (matches!(M::SIDE, Side::Device) && <M::Protocol as Protocol>::TABLE.could_answer(frame))
    }
}

impl<M: Dispatch> Default for Decoder<M> {
    fn default() -> Self {
        Self::new()
    }
}

impl<M: Dispatch> Clone for Decoder<M> {
    fn clone(&self) -> Self {
        Self { scanner: self.scanner.clone() }
    }
}

impl<M: Dispatch> fmt::Debug for Decoder<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Decoder").field("is_idle", &self.is_idle()).finish_non_exhaustive()
    }
}

impl<M: Dispatch> fmt::Debug for Messages<'_, M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Messages").field("remainder", &self.input).finish_non_exhaustive()
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Skipped(skipped) => skipped.fmt(f),
            Self::Malformed(error) => error.fmt(f),
        }
    }
}

impl core::error::Error for ReadError {}
