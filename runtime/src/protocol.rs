//! The traits that tie a protocol's types to its tables.

use core::fmt::Debug;
use core::marker::PhantomData;

use crate::framing::{Compiled, Frame, HeaderValues, Sent, encode_known, seal_known};
use crate::responder::{KnownAnswers, Responder};
use crate::tables::{Framing, MessageInfo, Refusals, Side, Table};
use crate::{DecodeError, EncodeError, Wire};

/// A protocol. Each generated crate has one type that implements it.
pub trait Protocol: Sized + 'static {
    /// Its frame forms.
    const FRAMING: &'static Framing<'static>;
    /// Its commands, events and failures. A program that does not use it does not link it.
    const TABLE: &'static Table<'static>;
    #[doc(hidden)]
    const REFUSALS: &'static Refusals<'static>;

    /// The fields that its frames carry beside the message.
    type Header: Header;
    /// Any of its requests.
    type Request: Dispatch<Protocol = Self>;
    /// Any of its events.
    type Event: Dispatch<Protocol = Self>;
    /// Any of its failures.
    type Failure: Failure<Protocol = Self>;
    /// Room for any of its frames.
    type FrameBuffer: Buffer;
}

/// The fields that a protocol's frames carry beside the message.
pub trait Header: Copy + Debug + Default {
    #[doc(hidden)]
    fn to_values(&self) -> HeaderValues;
    #[doc(hidden)]
    fn from_values(values: &HeaderValues) -> Self;
}

impl Frame<'_> {
    /// Its header fields. Those that its form lacks have their defaults.
    #[must_use]
    pub fn header<P: Protocol>(&self) -> P::Header {
        P::Header::from_values(&self.header_values(P::FRAMING))
    }
}

impl<P: Protocol> Compiled for P {
    const FORMS: &'static Framing<'static> = P::FRAMING;
    const REFUSALS: &'static Refusals<'static> = <P as Protocol>::REFUSALS;
}

impl<M: Dispatch> Sent for M {
    type Of = M::Protocol;
    const SENDER: Side = M::SIDE;
}

/// The frame that `answer` sends to a request with this code and header, with no dispatcher.
fn capture<'b, P: Protocol>(
    request_code: u32,
    header: &P::Header,
    buffer: &'b mut [u8],
    answer: impl FnOnce(&mut Responder<'_>) -> Result<(), EncodeError>,
) -> Result<&'b [u8], EncodeError> {
    let mut len = 0;
    let send = &mut |frame: &[u8]| len = frame.len();
    let mut responder = Responder::new(&KnownAnswers::<P::Event>(PhantomData), buffer, send);
    (responder.request_code, responder.header) = (request_code, header.to_values());
    answer(&mut responder)?;
    buffer.get(..len).ok_or(EncodeError::BUFFER_FULL)
}

/// An array of bytes.
pub trait Buffer: AsRef<[u8]> + AsMut<[u8]> + Clone + Debug + Send + Sync {
    /// All zeros.
    const EMPTY: Self;
}

impl<const N: usize> Buffer for [u8; N] {
    const EMPTY: Self = [0; N];
}

/// A request or an event: a payload that has a frame of its own.
pub trait Message: Wire {
    /// Its protocol.
    type Protocol: Protocol;
    /// Its name and code.
    const INFO: &'static MessageInfo<'static>;
    /// The same as an event, if the host sends it too and in other forms.
    #[doc(hidden)]
    const EVENT_INFO: &'static MessageInfo<'static> = Self::INFO;

    /// Checks every field against the spec's limits. Decoding does not, so a device may want to.
    ///
    /// # Errors
    /// If a field is out of range.
    fn validate(&self) -> Result<(), EncodeError> {
        let mut buffer: <Self::Protocol as Protocol>::FrameBuffer = Buffer::EMPTY;
        self.to_bytes(buffer.as_mut()).map(|_| ())
    }

    /// Writes its frame, with the default header, to the start of `buffer`.
    ///
    /// # Errors
    /// If a field is out of range, or `buffer` is too small.
    #[inline]
    fn encode_frame<'a>(&self, buffer: &'a mut [u8]) -> Result<&'a [u8], EncodeError> {
        self.encode_frame_with(&Default::default(), buffer)
    }

    /// Writes its frame to the start of `buffer`.
    ///
    /// # Errors
    /// If a field is out of range, or `buffer` is too small.
    #[inline]
    fn encode_frame_with<'a>(
        &self,
        header: &<Self::Protocol as Protocol>::Header,
        buffer: &'a mut [u8],
    ) -> Result<&'a [u8], EncodeError> {
        let route = const { Self::INFO.route(0) };
        encode_known::<Self::Protocol>(route, &header.to_values(), buffer, seal_known::<Self::Protocol>, |writer| {
            self.encode(writer)
        })
    }
}

/// A request, whose type fixes that of its reply.
pub trait Command: Message {
    /// Its final reply; `()` if it has none, or an empty one.
    type Reply: Wire;
    /// How many replies it gets: one of the types in [`replies`].
    type Replies: ReplyCount;
    /// Its place in [`Table::commands`].
    const INDEX: usize;
    /// The form and the code of its reply.
    #[doc(hidden)]
    const REPLY_ROUTE: (u8, u32) = (0, 0);
    /// Whether bytes after its reply's last field are ignored.
    #[doc(hidden)]
    const REPLY_IS_EXTENSIBLE: bool = false;

    /// Decodes a frame that is its reply. `request` holds the stored values of the request that set its layout.
    #[doc(hidden)]
    #[inline]
    fn decode_reply(frame: &Frame<'_>, request: &[u64]) -> Result<Self::Reply, DecodeError> {
        frame.decode_answer(Self::REPLY_IS_EXTENSIBLE, request)
    }

    /// Writes the frame of a stage to the start of `buffer`.
    ///
    /// # Errors
    /// If a field is out of range, or `buffer` is too small.
    fn encode_stage<'a, S: StageOf<Self>>(
        stage: &S,
        header: &HeaderOf<Self>,
        buffer: &'a mut [u8],
    ) -> Result<&'a [u8], EncodeError> {
        let (form, code) = S::SHARED_ROUTE;
        capture::<Self::Protocol>(0, header, buffer, |responder| responder.reply(form, code, stage))
    }

    /// Writes the frame of a reply to the start of `buffer`, for a device that answers later than it is asked.
    ///
    /// # Errors
    /// If a field is out of range, or `buffer` is too small.
    fn encode_reply<'a>(
        reply: &Self::Reply,
        header: &HeaderOf<Self>,
        buffer: &'a mut [u8],
    ) -> Result<&'a [u8], EncodeError> {
        let (form, code) = Self::REPLY_ROUTE;
        capture::<Self::Protocol>(0, header, buffer, |responder| responder.reply(form, code, reply))
    }
}

/// A reply that comes before a command's final one.
pub trait Stage: Wire {
    /// Its command.
    type Command: Command;
    /// Its form and code.
    #[doc(hidden)]
    const ROUTE: (u8, u32);

    /// Writes its frame to the start of `buffer`.
    ///
    /// # Errors
    /// If a field is out of range, or `buffer` is too small.
    fn encode_frame_with<'a>(
        &self,
        header: &HeaderOf<Self::Command>,
        buffer: &'a mut [u8],
    ) -> Result<&'a [u8], EncodeError> {
        let (form, code) = Self::ROUTE;
        capture::<<Self::Command as Message>::Protocol>(0, header, buffer, |responder| {
            responder.reply(form, code, self)
        })
    }
}

/// A stage that the command `C` can get: one of its own, or one that several commands share.
pub trait StageOf<C: Command>: Wire {
    /// Its form and code in answer to that command.
    #[doc(hidden)]
    const SHARED_ROUTE: (u8, u32);
}

impl<S: Stage> StageOf<S::Command> for S {
    const SHARED_ROUTE: (u8, u32) = S::ROUTE;
}

pub(crate) type HeaderOf<M> = <<M as Message>::Protocol as Protocol>::Header;

/// The enum of all requests, or of all events, of a protocol.
pub trait Dispatch: Sized {
    /// Its protocol.
    type Protocol: Protocol;
    /// Room for a framer of these messages: [`Framing::buffer_len`] bytes.
    type Buffer: Buffer;
    /// Who sends them.
    const SIDE: Side;

    /// Decodes the message that `frame` holds. One that is none of these is kept with its bytes.
    ///
    /// # Errors
    /// If the payload is wrong for its message.
    #[inline]
    fn from_frame(frame: &Frame<'_>) -> Result<Self, DecodeError> {
        Self::from_frame_into(frame, core::convert::identity)
    }

    /// `wrap` of `from_frame`. Wrapping each message by itself builds it in place, and not in a copy that all share.
    #[doc(hidden)]
    fn from_frame_into<R>(frame: &Frame<'_>, wrap: impl FnOnce(Result<Self, DecodeError>) -> R) -> R;

    /// Whether it is a message of the spec.
    fn is_known(&self) -> bool;

    /// Writes its frame, with the default header, to the start of `buffer`.
    ///
    /// # Errors
    /// If a field is out of range, or `buffer` is too small.
    fn encode_frame<'a>(&self, buffer: &'a mut [u8]) -> Result<&'a [u8], EncodeError> {
        self.encode_frame_with(&Default::default(), buffer)
    }

    /// Writes its frame to the start of `buffer`.
    ///
    /// # Errors
    /// If a field is out of range, or `buffer` is too small.
    fn encode_frame_with<'a>(
        &self,
        header: &<Self::Protocol as Protocol>::Header,
        buffer: &'a mut [u8],
    ) -> Result<&'a [u8], EncodeError>;
}

/// The enum of all failures of a protocol.
pub trait Failure: Sized + Debug {
    /// Its protocol.
    type Protocol: Protocol;

    /// Writes its frame, in answer to a request with this code, to the start of `buffer`.
    ///
    /// # Errors
    /// If a field is out of range, or `buffer` is too small.
    fn encode_frame_with<'a>(
        &self,
        request_code: u32,
        header: &<Self::Protocol as Protocol>::Header,
        buffer: &'a mut [u8],
    ) -> Result<&'a [u8], EncodeError> {
        capture::<Self::Protocol>(request_code, header, buffer, |responder| self.send(responder))
    }

    /// Decodes the failure at this place in [`Table::failures`], as a [conversation](crate::conversation) names it.
    ///
    /// # Errors
    /// If the payload is wrong for that failure.
    fn from_frame(index: usize, frame: &Frame<'_>) -> Result<Self, DecodeError>;

    #[doc(hidden)]
    fn send(&self, responder: &mut Responder<'_>) -> Result<(), EncodeError>;
}

/// How many replies a command gets, as a type.
pub trait ReplyCount: sealed::Sealed {
    /// Whether a device's method returns the reply.
    #[doc(hidden)]
    const IS_RETURNED: bool;
}

mod sealed {
    pub trait Sealed {}
}

/// The types of [`Command::Replies`].
pub mod replies {
    macro_rules! counts {
        ($($(#[$doc:meta])* $name:ident: $is_returned:literal),*) => {$(
            $(#[$doc])*
            #[derive(Debug, Clone, Copy)]
            pub enum $name {}
            impl super::sealed::Sealed for $name {}
            impl super::ReplyCount for $name {
                const IS_RETURNED: bool = $is_returned;
            }
        )*};
    }

    counts!(
        /// The device does not answer.
        Silent: false,
        /// It answers once.
        One: true,
        /// It answers any number of times.
        Many: false,
        /// It answers again and again, until a later request ends that.
        Stream: false,
        /// It may answer, and nobody waits for that.
        Unawaited: true
    );
}
