//! Plays the device of any spec.

mod echoes;
mod examples;
mod fitting;
mod responder;
mod streams;

use std::collections::HashSet;
use std::fmt;

use cmdwire_runtime::__private::{self as raw, HeaderValues};
use cmdwire_runtime::EncodeError;
use cmdwire_runtime::conversation::Reading;
use cmdwire_runtime::dispatch::Rejection;
use cmdwire_runtime::frame::Frame;
use cmdwire_runtime::serve::{Input, Output, Simulator};
use cmdwire_runtime::table::Link;
pub use responder::Responder;
use responder::check_event;
use streams::Streams;

use super::record::{Record, RecordKind};
use super::values::Values;
use crate::error::Error;
use crate::model::{HeaderRole, Side};
use crate::spec::Spec;

/// How many different notices are remembered, so that each is given only once.
const MOST_NOTICES: usize = 4096;

type HandlerError = Box<dyn std::error::Error + Send + Sync>;
type Handler = dyn FnMut(&Record, &mut Responder<'_>) -> Result<(), HandlerError> + Send;

/// A simulated device for any [`Spec`]. It answers at any address, and gives unreadable requests the spec's refusals.
///
/// It carries out a broadcast without answering, and counts its frames where the header has a counter.
///
/// A [`Simulation`](cmdwire_runtime::serve::Simulation) runs it in process, on a pseudo-terminal, on TCP or on UDP.
pub struct Device {
    spec: Spec,
    handler: Box<Handler>,
    on_notice: Box<dyn FnMut(&str) + Send>,
    noticed: HashSet<String>,
    events: Output,
    streams: Streams,
    /// How many frames it has sent.
    sent: u32,
}

impl Device {
    /// A device whose requests `handler` answers.
    ///
    /// If the handler returns an error, that becomes a [notice](Self::on_notice), and the request is refused as unknown.
    pub fn new(
        spec: &Spec,
        handler: impl FnMut(&Record, &mut Responder<'_>) -> Result<(), Box<dyn std::error::Error + Send + Sync>>
        + Send
        + 'static,
    ) -> Self {
        let (handler, on_notice) = (Box::new(handler), Box::new(|_: &str| {}));
        let (noticed, events, streams) = (HashSet::new(), Output::default(), Streams::default());
        Self { spec: spec.clone(), handler, on_notice, noticed, events, streams, sent: 0 }
    }

    /// A device with no state, which answers from the spec's examples.
    ///
    /// A request gets the answer of the example with the same values. If there is none, it gets its command's first
    /// example reply or else the simplest reply there is, and a [notice](Self::on_notice) says so. That reply has
    /// the size and the layout that the request sets. A stream repeats its example replies, one every 20 ms, on every
    /// connection.
    #[must_use]
    pub fn from_examples(spec: &Spec) -> Self {
        Self::new(spec, |_, responder| Ok(responder.answer_from_examples()?))
    }

    /// Tells `on_notice` when an answer is made up or cannot be given. The same notice is not repeated.
    #[must_use]
    pub fn on_notice(self, on_notice: impl FnMut(&str) + Send + 'static) -> Self {
        Self { on_notice: Box::new(on_notice), ..self }
    }

    /// Sends an event to every connection.
    ///
    /// # Errors
    /// If the values are those of no event, or cannot be encoded.
    pub fn send_event(&mut self, event: &Values) -> Result<(), Error> {
        check_event(event)?;
        let mut header = HeaderValues::defaults(self.spec.interpreter().table().framing());
        self.count(&mut header);
        self.events.send_bytes(&event.encode_with(header)?);
        Ok(())
    }

    /// Gives the header of the next frame its counter.
    fn count(&mut self, header: &mut HeaderValues) {
        let fields = header.0.iter_mut().zip(self.spec.interpreter().table().framing().header);
        for (value, field) in fields.filter(|(_, field)| field.role() == HeaderRole::Counter) {
            *value = field.count_up(field.min, self.sent);
        }
        self.sent = self.sent.wrapping_add(1);
    }

    fn notice(&mut self, notice: String) {
        if self.noticed.len() == MOST_NOTICES {
            self.noticed.clear();
        }
        if !self.noticed.contains(&notice) {
            (self.on_notice)(&notice);
            self.noticed.insert(notice);
        }
    }
}

/// Keeps the runtime's private trait out of the device's API.
struct Dispatch<'a>(&'a mut Device);

impl raw::Handler for Dispatch<'_> {
    fn accepts(&mut self, _: &HeaderValues) -> bool {
        true
    }

    fn handle(&mut self, frame: &Frame<'_>, wire: &mut raw::Responder<'_>) -> Result<Option<Rejection>, EncodeError> {
        let (spec, device) = (self.0.spec.clone(), &mut *self.0);
        let interpreter = spec.interpreter();
        let (reading, frame) = device.streams.observe(interpreter.table(), frame);
        let mut request = Record::blank(&spec);
        request.set_frame(Side::Host, &reading, &frame, &[]);
        let (index, ticket) = match (reading, request.kind()) {
            (_, RecordKind::Error) => return Ok(Some(Rejection::BadLength)),
            (Reading::Request { command, ticket }, _) => (command, ticket),
            _ => return Ok(Some(Rejection::UnknownCommand)),
        };
        let mut responder = Responder::new(&request, index, frame.payload());
        let handled = (device.handler)(&request, &mut responder);
        let mut response = responder.response;
        for notice in response.notices {
            device.notice(notice);
        }
        if let Err(error) = handled {
            device.notice(format!("`{}` cannot be answered: {error}", interpreter.table().commands()[index].name()));
            return Ok(Some(Rejection::UnknownCommand));
        }
        for (place, value) in response.header {
            wire.header_mut().0[place] = value;
        }
        let sent_at_once = response.answers.len();
        response.answers.append(&mut response.streamed);
        echoes::fill_in(interpreter, index, frame.payload(), &mut response.answers);
        device.streams.start(ticket, *wire.header_mut(), response.answers.split_off(sent_at_once));
        for (id, payload) in response.answers {
            device.count(wire.header_mut());
            wire.send_encoded(interpreter.info(id), &payload)?;
        }
        for event in &response.events {
            if let Err(error) = device.send_event(event) {
                device.notice(format!("`{}` cannot be sent: {error}", event.message().name()));
            }
        }
        Ok(response.is_refused.then_some(Rejection::UnknownCommand))
    }

    fn rejected(&mut self, _: Rejection) {}
}

impl Simulator for Device {
    fn receive(&mut self, input: Input<'_>, output: &mut Output) {
        let tables = self.spec.interpreter().shared_tables();
        input.handle(|| tables, &mut Dispatch(self), output);
    }

    fn poll(&mut self, output: &mut Output) {
        output.append(&mut self.events);
        for (id, mut header, payload) in self.streams.due() {
            self.count(&mut header);
            match self.spec.interpreter().frame_payload(id, &header, &payload) {
                Ok(frame) => output.send_bytes(&frame),
                Err(error) => self.notice(format!("a reply of a stream cannot be sent: {error}")),
            }
        }
    }

    fn link(&self) -> Link {
        *self.spec.link()
    }
}

impl fmt::Debug for Device {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Device").field("spec", &self.spec).finish_non_exhaustive()
    }
}
