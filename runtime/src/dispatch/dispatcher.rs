//! The typed dispatcher.

use core::fmt;
use core::marker::PhantomData;

use super::listener::{Handler, Listener};
use crate::framing::{Frame, HeaderValues, Known};
use crate::responder::{KnownAnswers, Rejection, Responder};
use crate::{Buffer, Dispatch, EncodeError, Failure, Protocol};

/// Takes request bytes, calls a device's methods and sends the answers.
///
/// A request that cannot be read gets the spec's refusal. A broadcast is carried out and gets no answer. For a CAN protocol, each chunk is one packet.
pub struct Dispatcher<P: Protocol> {
    listener: Listener<<P::Request as Dispatch>::Buffer>,
}

/// Why a device's method gives no reply.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Decline<F> {
    /// This failure is sent.
    Failure(F),
    /// The spec's refusal of an unknown command is sent.
    Unsupported,
    /// Nothing is sent.
    Silent,
}

/// Implemented by a protocol for each type `D` that implements its `Device` trait.
pub trait Serves<D: ?Sized>: Protocol {
    #[doc(hidden)]
    fn accepts(device: &mut D, header: &HeaderValues) -> bool;
    #[doc(hidden)]
    #[inline]
    fn own_header(device: &D, header: &mut HeaderValues) {
        let _ = (device, header);
    }
    #[doc(hidden)]
    fn handle(
        device: &mut D,
        frame: &Frame<'_>,
        responder: &mut Responder<'_>,
    ) -> Result<Option<Rejection>, EncodeError>;
    #[doc(hidden)]
    fn rejected(device: &mut D, rejection: Rejection);
}

impl<P: Protocol> Dispatcher<P> {
    /// A dispatcher at the start of a stream.
    #[must_use]
    pub const fn new() -> Self {
        const { Self { listener: Listener::new(Buffer::EMPTY) } }
    }

    /// Answers the requests that `bytes` complete. `send` gets one whole frame at a time.
    ///
    /// # Errors
    /// If the device gave an answer that cannot be encoded. Later requests are still answered.
    pub fn feed<D: ?Sized>(
        &mut self,
        device: &mut D,
        bytes: &[u8],
        mut send: impl FnMut(&[u8]),
    ) -> Result<(), EncodeError>
    where
        P: Serves<D>,
    {
        self.run(device, Some(bytes), &mut send)
    }

    /// Stops waiting for the rest of a frame, and answers the requests behind its start. Call it when the line has
    /// gone quiet.
    ///
    /// Wait for longer than the link can pause inside a frame, which is 80 ms and more behind a USB adapter. Otherwise
    /// a payload that happens to hold a valid frame is carried out as a request.
    ///
    /// # Errors
    /// As for [`feed`](Self::feed).
    pub fn flush<D: ?Sized>(&mut self, device: &mut D, mut send: impl FnMut(&[u8])) -> Result<(), EncodeError>
    where
        P: Serves<D>,
    {
        self.run(device, None, &mut send)
    }

    /// Whether [`flush`](Self::flush) would do nothing.
    #[must_use]
    pub const fn is_idle(&self) -> bool {
        self.listener.is_idle()
    }

    fn run<D: ?Sized>(
        &mut self,
        device: &mut D,
        input: Option<&[u8]>,
        send: &mut dyn FnMut(&[u8]),
    ) -> Result<(), EncodeError>
    where
        P: Serves<D>,
    {
        let mut buffer: P::FrameBuffer = Buffer::EMPTY;
        let mut handler: Typed<'_, P, D> = Typed(device, PhantomData);
        self.listener.feed_with(
            (Known::<P::Request>::NEW, &KnownAnswers::<P::Event>(PhantomData)),
            input,
            &mut handler,
            buffer.as_mut(),
            send,
        )
    }
}

struct Typed<'a, P, D: ?Sized>(&'a mut D, PhantomData<P>);

impl<P: Serves<D>, D: ?Sized> Handler for Typed<'_, P, D> {
    const MAY_HAVE_OWN_HEADER: bool = P::FRAMING.has_own_header();

    fn own_header(&mut self, header: &mut HeaderValues) {
        P::own_header(self.0, header);
    }

    fn accepts(&mut self, header: &HeaderValues) -> bool {
        P::accepts(self.0, header)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn handle(&mut self, frame: &Frame<'_>, responder: &mut Responder<'_>) -> Result<Option<Rejection>, EncodeError> {
        P::handle(self.0, frame, responder)
    }

    fn rejected(&mut self, rejection: Rejection) {
        P::rejected(self.0, rejection);
    }
}

impl<F: Failure> Decline<F> {
    #[doc(hidden)]
    pub fn send(&self, responder: &mut Responder<'_>) -> Result<(), EncodeError> {
        match self {
            Self::Failure(failure) => failure.send(responder),
            Self::Unsupported => responder.refuse(Rejection::UnknownCommand),
            Self::Silent => Ok(()),
        }
    }
}

impl<F> From<F> for Decline<F> {
    fn from(failure: F) -> Self {
        Self::Failure(failure)
    }
}

impl<P: Protocol> Default for Dispatcher<P> {
    fn default() -> Self {
        Self::new()
    }
}

impl<P: Protocol> Clone for Dispatcher<P> {
    fn clone(&self) -> Self {
        Self { listener: self.listener.clone() }
    }
}

impl<P: Protocol> fmt::Debug for Dispatcher<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Dispatcher").field("is_idle", &self.is_idle()).finish_non_exhaustive()
    }
}
