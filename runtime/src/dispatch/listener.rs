//! Frames requests and refuses the unreadable ones, for compiled code and interpreter alike.

use core::cell::Cell;

use super::addressing::answer_header;
use crate::EncodeError;
use crate::framing::{Candidate, Fault, Forms, Frame, Glance, HeaderValues, Listed, Scanner, Watcher};
use crate::responder::{Answers, ListedAnswers, Rejection, Responder};
use crate::tables::{Form, Framing, Refusals, Side};
use crate::target::FAVOURS_SIZE;

/// What a [`Listener`] hands requests to.
pub trait Handler {
    /// False if the protocol is known to have no broadcast, wildcard or counter, so that no code for them is linked.
    const MAY_HAVE_OWN_HEADER: bool = true;

    /// Writes the device's own values into the header of an answer.
    fn own_header(&mut self, header: &mut HeaderValues) {
        let _ = header;
    }

    /// Whether a request with this header is for this device.
    fn accepts(&mut self, header: &HeaderValues) -> bool;

    /// Answers a request, or says why it cannot be read.
    ///
    /// # Errors
    /// If an answer cannot be encoded.
    fn handle(&mut self, frame: &Frame<'_>, responder: &mut Responder<'_>) -> Result<Option<Rejection>, EncodeError>;

    /// Learns of a request that is about to be refused.
    fn rejected(&mut self, rejection: Rejection);
}

/// The state of a dispatcher. `B` has room for `Framing::buffer_len(Side::Host)` bytes.
#[derive(Debug, Clone)]
pub struct Listener<B> {
    scanner: Scanner<B>,
    /// The bytes left of a refused frame. False starts among them get no refusal of their own.
    refused: u32,
    /// How many answers it has sent, where the protocol counts them.
    sent: u32,
}

/// Stands between a responder and the link, where the protocol has broadcasts or counters.
struct Gate {
    is_shut: Cell<bool>,
    sent: Cell<u32>,
}

struct Exchange<'a, 'b, F, H> {
    forms: F,
    handler: &'a mut H,
    responder: &'a mut Responder<'b>,
    refused: &'a mut u32,
    gate: Option<&'a Gate>,
    result: Result<(), EncodeError>,
}

impl<B: AsMut<[u8]>> Listener<B> {
    /// A listener at the start of a stream.
    pub const fn new(buffer: B) -> Self {
        Self { scanner: Scanner::new(buffer), refused: 0, sent: 0 }
    }

    /// Whether it holds no unfinished frame, and expects no more bytes of a refused one.
    pub const fn is_idle(&self) -> bool {
        self.scanner.is_idle() && self.refused == 0
    }

    /// Answers the requests that `input` completes; with `None`, those behind an unfinished frame.
    ///
    /// # Errors
    /// The first answer that could not be encoded. Later requests are still answered.
    #[inline]
    pub fn feed(
        &mut self,
        (framing, refusals): (&Framing<'_>, &Refusals<'_>),
        input: Option<&[u8]>,
        handler: &mut impl Handler,
        buffer: &mut [u8],
        send: &mut dyn FnMut(&[u8]),
    ) -> Result<(), EncodeError> {
        self.feed_with(
            (Listed::new(framing, Side::Host), &ListedAnswers(framing, refusals)),
            input,
            handler,
            buffer,
            send,
        )
    }

    #[inline]
    pub(super) fn feed_with<'t, H: Handler>(
        &mut self,
        (forms, answers): (impl Forms<'t>, &dyn Answers),
        input: Option<&[u8]>,
        handler: &mut H,
        buffer: &mut [u8],
        send: &mut dyn FnMut(&[u8]),
    ) -> Result<(), EncodeError> {
        let mut bytes = input.unwrap_or(&[]);
        if !FAVOURS_SIZE && input.is_some() && self.scanner.absorb(forms, bytes) {
            return Ok(());
        }
        let own_gate = Gate { is_shut: Cell::new(false), sent: Cell::new(self.sent) };
        let gate = (H::MAY_HAVE_OWN_HEADER && forms.framing().has_own_header()).then_some(&own_gate);
        let mut gated;
        let send = if let Some(gate) = gate {
            gated = |frame: &[u8]| {
                if !gate.is_shut.get() {
                    gate.sent.set(gate.sent.get().wrapping_add(1));
                    send(frame);
                }
            };
            &mut gated
        } else {
            send as &mut dyn FnMut(&[u8])
        };
        let responder = &mut Responder::new(answers, buffer, send);
        let mut exchange = Exchange { forms, handler, responder, refused: &mut self.refused, gate, result: Ok(()) };
        loop {
            let is_quick = !FAVOURS_SIZE && input.is_some() && !bytes.is_empty();
            let frame = match if is_quick { self.scanner.glance(forms, &mut bytes) } else { Glance::Unsure } {
                Glance::Frame(frame) => frame,
                Glance::Short(need) => break self.scanner.keep(forms.window(), need, bytes),
                Glance::Unsure => match self.scanner.next(forms, &mut bytes, input.is_none(), &mut exchange) {
                    Some(Ok(frame)) => frame,
                    // Only a CAN packet is reported as skipped, and it is all of the input.
                    Some(Err(_)) | None => break,
                },
            };
            *exchange.refused = 0;
            exchange.answer(&frame);
        }
        if input.is_none() || forms.is_can() {
            *exchange.refused = 0;
        }
        if let Some(gate) = gate {
            self.sent = gate.sent.get();
        }
        exchange.result
    }
}

#[cfg(feature = "std")]
impl<B: AsRef<[u8]>> Listener<B> {
    /// The bytes of the frame whose rest it waits for.
    pub(crate) fn held(&self) -> &[u8] {
        self.scanner.held_bytes()
    }
}

impl<'t, F: Forms<'t>, H: Handler> Exchange<'_, '_, F, H> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn answer(&mut self, frame: &Frame<'_>) {
        if self.open(frame.form(), frame.plain()) {
            match self.handler.handle(frame, self.responder) {
                Ok(None) => {}
                Ok(Some(rejection)) => self.refuse(rejection),
                Err(error) => self.result = self.result.and(Err(error)),
            }
        }
    }

    /// Points the responder at a request, and says whether the device takes it.
    fn open(&mut self, form: &Form<'_>, plain: &[u8]) -> bool {
        let form = self.forms.pin(form);
        // No answer's code follows from a request that has none.
        self.responder.request_code = form.code_in(plain).unwrap_or(0);
        self.responder.request_fields = self.responder.header.read(self.forms.framing(), form, plain);
        self.handler.accepts(&self.responder.header) && (!H::MAY_HAVE_OWN_HEADER || self.take_own_header(form))
    }

    /// Puts the device's header in place of the request's. False if the request is for another device.
    fn take_own_header(&mut self, form: &Form<'_>) -> bool {
        let Some(gate) = self.gate else { return true };
        let (framing, asked) = (self.forms.framing(), self.responder.header);
        gate.is_shut.set(asked.is_broadcast(framing, form));
        let own = answer_header((framing, form), &asked, gate.sent.get(), |header| self.handler.own_header(header));
        own.map(|own| self.responder.header = own).is_some()
    }

    fn refuse(&mut self, rejection: Rejection) {
        self.handler.rejected(rejection);
        self.result = self.result.and(self.responder.refuse(rejection));
    }
}

impl<'t, F: Forms<'t>, H: Handler> Watcher for Exchange<'_, '_, F, H> {
    // Looking ahead would hold a refusal back until the line goes quiet.
    const HAS_KNOWLEDGE: bool = false;
    const SCANS_ONLY_BUFFER: bool = true;

    fn skips(&mut self, bytes: &[u8], candidate: &Candidate<'_>) {
        let rejection = match candidate.fault {
            Fault::Checksum { .. } => Some(Rejection::BadChecksum),
            Fault::End => Some(Rejection::BadEnd),
            // A CAN frame of the wrong length does not say for sure where an answer must go.
            Fault::Length if !self.forms.is_can() => Some(Rejection::BadLength),
            _ => None,
        };
        if let Some((rejection, form)) = rejection.zip(candidate.form)
            && *self.refused == 0
            && !candidate.plain.is_empty()
        {
            *self.refused = candidate.plain.len().try_into().unwrap_or(u32::MAX);
            if self.open(form, candidate.plain) {
                self.refuse(rejection);
            }
        }
        *self.refused = self.refused.saturating_sub(bytes.len().try_into().unwrap_or(u32::MAX));
    }
}
