//! Steps of picking, decoding and answering a message.

use crate::codec::{Encoded, Payload};
use crate::dispatch::{Decline, Sender, Serves, check_answer};
use crate::framing::{Fit, Frame, encode_known, seal_shared};
use crate::responder::{Rejection, Responder};
use crate::tables::{MessageInfo, Side};
use crate::{
    Command, DecodeError, DecodeErrorKind, Dispatch, EncodeError, Header, Message, Protocol, Reader, ReplyCount,
    UnknownMessage, Wire, Writer,
};

type DeclineOf<C> = Decline<<<C as Message>::Protocol as Protocol>::Failure>;

/// Notes a message that a frame fits in all but its length.
pub trait Missed {
    /// Notes the message of this name, unless one is noted already.
    fn note(&mut self, name: &'static str);
}

/// For a decoder, whose error names the message.
impl Missed for Option<&'static str> {
    #[inline]
    fn note(&mut self, name: &'static str) {
        self.get_or_insert(name);
    }
}

/// For a dispatcher, which then links no names.
impl Missed for Rejection {
    #[inline]
    fn note(&mut self, _: &'static str) {
        *self = Self::BadLength;
    }
}

/// [`Frame::code`], inlined so that a constant form folds into it.
#[must_use]
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn code_of(frame: &Frame<'_>) -> Option<u32> {
    frame.form.code_in(frame.plain)
}

/// Whether `frame` is an `M`. If so, a CAN frame takes the form that `M` has.
///
/// `HAS_CODE` says that the frame's code is known to be `M`'s. With only one form, `M::INFO` is then not linked.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn select<D: Dispatch, M: Message, const HAS_CODE: bool>(frame: &mut Frame<'_>, missed: &mut impl Missed) -> bool {
    if const { HAS_CODE && <D::Protocol as Protocol>::FRAMING.only_form(D::SIDE).is_some() } {
        let fit = const { info::<D, M>() }.fit_payload(frame.payload());
        if matches!(fit, Fit::WrongLength) {
            missed.note(const { info::<D, M>().name });
        }
        matches!(fit, Fit::Yes)
    } else if const { <D::Protocol as Protocol>::FRAMING.is_can() } {
        let forms = const { info::<D, M>() }.forms.iter();
        let mut readings = forms.filter_map(|&form| frame.as_compiled::<D::Protocol>(form));
        readings.find(|own| fits(const { info::<D, M>() }, own, missed)).map(|own| *frame = own).is_some()
    } else {
        fits(const { info::<D, M>() }, frame, missed)
    }
}

/// An `M` as one of the messages `D`. Each side may send it in forms of its own.
const fn info<D: Dispatch, M: Message>() -> &'static MessageInfo<'static> {
    if matches!(D::SIDE, Side::Device) { M::EVENT_INFO } else { M::INFO }
}

#[inline]
fn fits(message: &MessageInfo<'static>, frame: &Frame<'_>, missed: &mut impl Missed) -> bool {
    let fit = message.fit(frame);
    if fit == Fit::WrongLength {
        missed.note(message.name);
    }
    fit == Fit::Yes
}

/// Decodes a frame that is known to be an `M`. Callers drop its error, and ask [`decode_error`] instead.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn decode_message<M: Message>(frame: &Frame<'_>) -> Result<M, DecodeError> {
    frame.decode_leaving(may_leave_bytes::<M>(frame))
}

/// Why `frame` is no `M`. It decodes the frame again, so that the usual case need not keep an error ready.
#[must_use]
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn decode_error<M: Message>(frame: &Frame<'_>) -> DecodeError {
    #[cold]
    #[inline(never)]
    fn of_payload<M: Message>(payload: &[u8]) -> DecodeError {
        let error = M::decode(&mut Reader::new(payload)).err();
        // If the fields can be read, the fault was that bytes were left over.
        error.unwrap_or(DecodeError::new(DecodeErrorKind::TooLong, "")).in_message(const { M::INFO.name })
    }
    of_payload::<M>(frame.payload())
}

/// Whether bytes may follow the message. There is no test for padding where no form has any.
#[cfg_attr(not(debug_assertions), inline(always))]
fn may_leave_bytes<M: Message>(frame: &Frame<'_>) -> bool {
    (const { <M::Protocol as Protocol>::FRAMING.pads() } && frame.is_padded()) || const { M::INFO.is_extensible() }
}

/// What is left of a frame that no message took. An answer may share an event's code, and is then no wrong event.
#[cold]
pub fn unknown_message<D: Dispatch, const N: usize>(
    frame: Frame<'_>,
    missed: Option<&'static str>,
) -> Result<UnknownMessage<N>, DecodeError> {
    let is_answer = || matches!(D::SIDE, Side::Device) && <D::Protocol as Protocol>::TABLE.could_answer(&frame);
    match (missed.filter(|_| !is_answer()), super::vec(frame.payload())) {
        (None, Some(payload)) => Ok(UnknownMessage { form: frame.form().index, code: frame.code(), payload }),
        _ => Err(DecodeError::new(DecodeErrorKind::BadLength, "").in_message(missed.unwrap_or_default())),
    }
}

/// Writes the frame of one of the messages `D`, with framing code that all of them share.
#[inline]
pub fn encode_message<'a, D: Dispatch, M: Message<Protocol = D::Protocol>>(
    message: &M,
    header: &<D::Protocol as Protocol>::Header,
    buffer: &'a mut [u8],
) -> Result<&'a [u8], EncodeError> {
    encode_payload::<D>(const { info::<D, M>().route(0) }, message, header, buffer)
}

/// Writes the frame that `message` came in.
pub fn encode_unknown<'a, D: Dispatch, const N: usize>(
    message: &UnknownMessage<N>,
    header: &<D::Protocol as Protocol>::Header,
    buffer: &'a mut [u8],
) -> Result<&'a [u8], EncodeError> {
    encode_payload::<D>((message.form, message.code.unwrap_or_default()), &Encoded(&message.payload), header, buffer)
}

#[inline(never)]
fn encode_payload<'a, D: Dispatch>(
    route: (u8, u32),
    payload: &dyn Payload,
    header: &<D::Protocol as Protocol>::Header,
    buffer: &'a mut [u8],
) -> Result<&'a [u8], EncodeError> {
    let write = |writer: &mut Writer<'_>| payload.write(writer);
    encode_known::<D::Protocol>(route, &header.to_values(), buffer, seal_shared::<D>, write)
}

/// Calls the method of a request, and sends the answer.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn serve<C: Command<Protocol: Serves<D>>, D: ?Sized>(
    (request, frame): (C, &Frame<'_>),
    responder: &mut Responder<'_>,
    device: &mut D,
    method: impl FnOnce(&mut D, C) -> Result<C::Reply, DeclineOf<C>>,
) -> Result<(), EncodeError> {
    let answer = method(device, request);
    if const { <C::Reply as Wire>::NEEDS_REQUEST }
        && let Ok(reply) = &answer
    {
        check_answer::<C, _>(reply, frame.payload())?;
    }
    // The method may have given the device another address.
    C::Protocol::own_header(device, &mut responder.header);
    conclude::<C::Protocol, _>(responder, const { final_route::<C>() }, &answer)
}

/// The same for a method that sends stages or many replies itself.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn serve_sending<C: Command<Protocol: Serves<D>>, D: ?Sized, R: Wire>(
    (request, frame): (C, &Frame<'_>),
    responder: &mut Responder<'_>,
    device: &mut D,
    method: impl FnOnce(&mut D, C, &mut Sender<'_, C>) -> Result<R, DeclineOf<C>>,
) -> Result<(), EncodeError> {
    let mut sender = Sender::new(responder, frame.payload());
    let answer = method(device, request, &mut sender);
    let (sent, header) = sender.finish();
    if const { R::NEEDS_REQUEST }
        && let Ok(reply) = &answer
    {
        check_answer::<C, _>(reply, frame.payload())?;
    }
    if const { <C::Protocol as Protocol>::FRAMING.has_own_header() } {
        responder.header = header;
        C::Protocol::own_header(device, &mut responder.header);
    }
    sent.and(conclude::<C::Protocol, _>(responder, const { final_route::<C>() }, &answer))
}

/// The form and code of the reply that a method returns, if it returns one.
const fn final_route<C: Command>() -> Option<(u8, u32)> {
    if <C::Replies as ReplyCount>::IS_RETURNED { Some(C::REPLY_ROUTE) } else { None }
}

/// Inlined, so that the reply's encoder is not linked where a method only ever declines.
#[cfg_attr(not(debug_assertions), inline(always))]
fn conclude<P: Protocol, R: Wire>(
    responder: &mut Responder<'_>,
    route: Option<(u8, u32)>,
    answer: &Result<R, Decline<P::Failure>>,
) -> Result<(), EncodeError> {
    match (answer, route) {
        (Ok(reply), Some((form, code))) => responder.reply(form, code, reply),
        (Ok(_), None) => Ok(()),
        (Err(decline), _) => decline.send(responder),
    }
}
