//! Steps of picking, decoding and answering a message.

use crate::dispatch::{Decline, Rejection, Responder, Sender};
use crate::frame::Frame;
use crate::table::{Fit, Form, Framing, MessageInfo, Side};
use crate::{
    Command, DecodeError, DecodeErrorKind, Dispatch, EncodeError, Header, Message, Protocol, ReplyCount,
    UnknownMessage, Wire,
};

type Served = Result<Option<Rejection>, EncodeError>;
type DeclineOf<C> = Decline<<<C as Message>::Protocol as Protocol>::Failure>;

/// `frame` as one of `M`, if it is one. `missed` notes a message that fits in all but its length.
///
/// `SETTLED` says that the code is `M`'s and no other message's. Mostly that is enough, and `M::INFO` is not linked.
#[inline]
pub fn select<'a, D: Dispatch, M: Message, const SETTLED: bool>(
    frame: &Frame<'a>,
    missed: &mut Option<&'static str>,
) -> Option<Frame<'a>> {
    let framing: &Framing = <D::Protocol as Protocol>::FRAMING;
    if const { SETTLED && M::INFO.tests.is_empty() && <D::Protocol as Protocol>::FRAMING.only_form(D::SIDE).is_some() }
    {
        let len: usize = frame.payload().len();
        if const { M::INFO.min_len } <= len && len <= const { M::INFO.max_len } {
            return Some(*frame);
        }
        *missed = Some(const { M::INFO.name });
        None
    } else if const { <D::Protocol as Protocol>::FRAMING.is_can() } {
        let forms = M::INFO.forms.iter().filter_map(|&form: &u8| framing.forms.get(usize::from(form)));
        forms
            .filter_map(|form: &'static Form| frame.as_form(form))
            .find(|frame: &Frame<'_>| fits(M::INFO, frame, missed))
    } else {
        fits(M::INFO, frame, missed).then_some(*frame)
    }
}

#[inline]
fn fits(message: &MessageInfo, frame: &Frame<'_>, missed: &mut Option<&'static str>) -> bool {
    let fit: Fit = message.fit(frame);
    if fit == Fit::WrongLength && missed.is_none() {
        *missed = Some(message.name);
    }
    fit == Fit::Yes
}

/// Decodes a frame that is known to be an `M`.
#[inline]
pub fn decode_message<M: Message>(frame: &Frame<'_>) -> Result<M, DecodeError> {
    frame.decode().map_err(|error: DecodeError| error.in_message(const { M::INFO.name }))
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

/// Writes the frame that `message` came in.
pub fn encode_unknown<'a, P: Protocol, const N: usize>(
    message: &UnknownMessage<N>,
    header: &P::Header,
    buffer: &'a mut [u8],
) -> Result<&'a [u8], EncodeError> {
    let form: &Form = P::FRAMING.form(message.form)?;
    let len: usize = form
        .encode(message.code.unwrap_or_default(), &header.to_values(), buffer, |writer| writer.put(&message.payload))?;
    buffer.get(..len).ok_or(EncodeError::BUFFER_FULL)
}

/// Why no command took a frame.
#[inline]
#[must_use]
pub const fn rejection(missed: Option<&'static str>) -> Rejection {
    if missed.is_some() { Rejection::BadLength } else { Rejection::UnknownCommand }
}

/// Decodes a request, calls its method and sends the answer.
#[inline]
pub fn serve<C: Command>(
    frame: &Frame<'_>,
    responder: &mut Responder<'_>,
    method: impl FnOnce(C) -> Result<C::Reply, DeclineOf<C>>,
) -> Served {
    let Ok(request) = frame.decode() else { return Ok(Some(Rejection::BadLength)) };
    conclude::<C::Protocol, _>(responder, const { final_route::<C>() }, &method(request))
}

/// The same for a method that sends stages or many replies itself.
#[inline]
pub fn serve_sending<C: Command, R: Wire>(
    frame: &Frame<'_>,
    responder: &mut Responder<'_>,
    method: impl FnOnce(C, &mut Sender<'_, C>) -> Result<R, DeclineOf<C>>,
) -> Served {
    let Ok(request) = frame.decode() else { return Ok(Some(Rejection::BadLength)) };
    let mut sender: Sender<'_, C> = Sender::new(responder);
    let answer: Result<R, DeclineOf<C>> = method(request, &mut sender);
    let sent: Result<(), EncodeError> = sender.finish();
    sent.and(conclude::<C::Protocol, _>(responder, const { final_route::<C>() }, &answer))
}

/// The form and code of the reply that a method returns, if it returns one.
const fn final_route<C: Command>() -> Option<(u8, u32)> {
    if <C::Replies as ReplyCount>::IS_RETURNED { Some(C::REPLY_ROUTE) } else { None }
}

/// Commands with the same type of reply share one copy of this.
fn conclude<P: Protocol, R: Wire>(
    responder: &mut Responder<'_>,
    route: Option<(u8, u32)>,
    answer: &Result<R, Decline<P::Failure>>,
) -> Served {
    let sent: Result<(), EncodeError> = match (answer, route) {
        (Ok(reply), Some((form, code))) => responder.reply(form, code, reply),
        (Ok(_), None) => Ok(()),
        (Err(decline), _) => decline.send(responder),
    };
    sent.map(|()| None)
}
