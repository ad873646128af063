//! Sends the answers to one request.

use core::marker::PhantomData;

use crate::codec::{Encoded, Payload, write_at};
use crate::framing::bytes::unrolled;
use crate::framing::{Compiled, HeaderValues, Sent, payload_at, seal_listed, seal_shared};
use crate::tables::{Framing, MessageInfo, Refusal, Refusals};
use crate::{EncodeError, Wire};

/// Why a request did not reach a device's method.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Rejection {
    /// It is no command of the protocol.
    UnknownCommand,
    /// Its checksum is wrong.
    BadChecksum,
    /// Its length is wrong, or its payload cannot be decoded.
    BadLength,
    /// Its end is wrong.
    BadEnd,
}

/// Sends the answers to one request, mostly with the request's header values.
pub struct Responder<'a> {
    answers: &'a dyn Answers,
    buffer: &'a mut [u8],
    send: &'a mut dyn FnMut(&[u8]),
    /// A bit for each header field that the request has.
    pub(crate) request_fields: u8,
    pub(crate) request_code: u32,
    pub(crate) header: HeaderValues,
}

/// What a [`Responder`] needs to know of its protocol.
pub(crate) trait Answers {
    /// Where the payload starts in a frame of the form at this place.
    fn payload_at(&self, form: u8) -> Result<usize, EncodeError>;

    /// Completes the frame around a payload of `len` bytes, and gives its length.
    fn seal(&self, route: (u8, u32), header: &HeaderValues, out: &mut [u8], len: usize) -> Result<usize, EncodeError>;

    fn refuse(&self, responder: &mut Responder<'_>, rejection: Rejection) -> Result<(), EncodeError>;
}

/// The answers of a protocol whose tables are read at run time.
pub(crate) struct ListedAnswers<'t>(pub(crate) &'t Framing<'t>, pub(crate) &'t Refusals<'t>);

/// The answers of a compiled protocol, whose events are `M`. They link none of its tables.
pub(crate) struct KnownAnswers<M>(pub(crate) PhantomData<M>);

impl Answers for ListedAnswers<'_> {
    fn payload_at(&self, form: u8) -> Result<usize, EncodeError> {
        Ok(self.0.form(form)?.payload_at())
    }

    fn seal(&self, route: (u8, u32), header: &HeaderValues, out: &mut [u8], len: usize) -> Result<usize, EncodeError> {
        seal_listed(self.0, route, header, out, len)
    }

    fn refuse(&self, responder: &mut Responder<'_>, rejection: Rejection) -> Result<(), EncodeError> {
        responder.refuse_with(self.0, self.1, rejection)
    }
}

impl<M: Sent> Answers for KnownAnswers<M> {
    fn payload_at(&self, form: u8) -> Result<usize, EncodeError> {
        payload_at::<M::Of>(form)
    }

    fn seal(&self, route: (u8, u32), header: &HeaderValues, out: &mut [u8], len: usize) -> Result<usize, EncodeError> {
        seal_shared::<M>(route, header, out, len)
    }

    fn refuse(&self, responder: &mut Responder<'_>, rejection: Rejection) -> Result<(), EncodeError> {
        responder.refuse_with(<M::Of as Compiled>::FORMS, <M::Of as Compiled>::REFUSALS, rejection)
    }
}

#[expect(clippy::missing_errors_doc, reason = "each fails only if its answer cannot be encoded")]
impl<'a> Responder<'a> {
    /// One that has seen no request yet.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn new(answers: &'a dyn Answers, buffer: &'a mut [u8], send: &'a mut dyn FnMut(&[u8])) -> Self {
        Self { answers, buffer, send, request_fields: 0, request_code: 0, header: HeaderValues::default() }
    }

    /// The header values of the next answer.
    pub const fn header_mut(&mut self) -> &mut HeaderValues {
        &mut self.header
    }

    /// Sends a reply or a stage in the form at this place of the table.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reply(&mut self, form: u8, code: u32, payload: &impl Wire) -> Result<(), EncodeError> {
        self.send_payload(form, code, payload)
    }

    /// Sends a failure, and fills in the field that echoes the request's code.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn fail(&mut self, message: &MessageInfo<'_>, payload: &impl Wire) -> Result<(), EncodeError> {
        self.send_message(message, payload)
    }

    /// Sends any answer whose payload is already encoded.
    pub fn send_encoded(&mut self, message: &MessageInfo<'_>, payload: &[u8]) -> Result<(), EncodeError> {
        self.send_message(message, &Encoded(payload))
    }

    /// Sends the spec's refusal, if it has one and the request says where it must go.
    #[inline]
    pub fn refuse(&mut self, rejection: Rejection) -> Result<(), EncodeError> {
        self.answers.refuse(self, rejection)
    }

    pub(crate) fn reborrow(&mut self) -> Responder<'_> {
        Responder { buffer: &mut *self.buffer, send: &mut *self.send, ..*self }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn refuse_with(
        &mut self,
        framing: &Framing<'_>,
        refusals: &Refusals<'_>,
        rejection: Rejection,
    ) -> Result<(), EncodeError> {
        match rejection {
            Rejection::UnknownCommand => self.send_refusal(framing, refusals.unknown_command),
            Rejection::BadChecksum => self.send_refusal(framing, refusals.bad_checksum),
            Rejection::BadLength => self.send_refusal(framing, refusals.bad_length),
            Rejection::BadEnd => self.send_refusal(framing, refusals.bad_end),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn send_refusal(&mut self, framing: &Framing<'_>, refusal: Option<Refusal<'_>>) -> Result<(), EncodeError> {
        let Some(Refusal { message, payload }) = refusal else { return Ok(()) };
        let (form, code) = message.route(self.request_code);
        let form = framing.form(form)?;
        unrolled!(for &(place, _) in form.header => {
            let is_repeated = matches!(framing.header.get(usize::from(place)), Some(field) if field.role().is_repeated());
            if is_repeated && self.request_fields.wrapping_shr(place.into()) & 1 == 0 {
                return Ok(());
            }
        });
        if matches!(form.code, Some(slot) if u64::from(code) > slot.mask()) {
            return Ok(());
        }
        self.send_message(message, &Encoded(payload))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn send_message(&mut self, message: &MessageInfo<'_>, payload: &dyn Payload) -> Result<(), EncodeError> {
        let (request_code, (form, code)) = (self.request_code, message.route(self.request_code));
        let Some(slot) = message.code_echo else { return self.send_payload(form, code, payload) };
        let written = self.write_payload(form, payload)?;
        slot.write(request_code.into(), written);
        let len = written.len();
        self.send_frame((form, code), len)
    }

    fn send_payload(&mut self, form: u8, code: u32, payload: &dyn Payload) -> Result<(), EncodeError> {
        let len = self.write_payload(form, payload)?.len();
        self.send_frame((form, code), len)
    }

    fn write_payload(&mut self, form: u8, payload: &dyn Payload) -> Result<&mut [u8], EncodeError> {
        write_at(self.buffer, self.answers.payload_at(form)?, |writer| payload.write(writer))
    }

    fn send_frame(&mut self, route: (u8, u32), payload_len: usize) -> Result<(), EncodeError> {
        let len = self.answers.seal(route, &self.header, self.buffer, payload_len)?;
        (self.send)(self.buffer.get(..len).ok_or(EncodeError::BUFFER_FULL)?);
        Ok(())
    }
}

impl core::fmt::Debug for Responder<'_> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Responder").field("request_code", &self.request_code).finish_non_exhaustive()
    }
}
