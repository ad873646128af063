//! Calls the commands of any spec.

mod answer;
mod errors;
mod queue;

use std::fmt;
use std::ops::ControlFlow;
use std::time::Duration;

pub use answer::{Answer, Arrival, CallError};
use cmdwire_runtime::__private::{self as raw, HeaderValues, RawClient};
use cmdwire_runtime::client::{self, Diagnosis, Statistics};
use cmdwire_runtime::conversation::Reading;
use cmdwire_runtime::transport::{LinkOptions, Transport};
use errors::refusal;
use queue::{MOST_KEPT, Queue};

use super::message::MessageKind;
use super::record::{Record, RecordKind};
use super::values::{Values, header_number};
use crate::error::{Error, ErrorKind};
use crate::model::{Side, Value};
use crate::spec::Spec;

/// Calls the commands of a [`Spec`] over any transport, and keeps the events that arrive meanwhile.
///
/// It treats deadlines, late replies and noise as the clients of generated crates do.
pub struct Client<T = Box<dyn Transport + Send>> {
    spec: Spec,
    raw: RawClient<T>,
    header: HeaderValues,
    timeout: Option<Duration>,
    reader: FrameReader,
    events: Queue,
    /// The replies of a stream that came while the caller waited for an event.
    streamed: Queue,
}

/// Decodes each frame into the same record.
struct FrameReader {
    record: Record,
    /// The runtime does not decode events, so it cannot count these.
    malformed_events: u64,
}

impl<T: Transport> Client<T> {
    /// A client with the spec's time-outs and header.
    pub fn new(spec: &Spec, transport: T) -> Self {
        Self::new_with(spec, transport, LinkOptions::new())
    }

    /// A client on a link that differs from the spec's, such as one that echoes.
    pub fn new_with(spec: &Spec, transport: T, options: LinkOptions) -> Self {
        Self {
            spec: spec.clone(),
            raw: RawClient::new_with(spec.interpreter().shared_tables(), transport, options),
            header: HeaderValues::defaults(spec.interpreter().table().framing()),
            timeout: None,
            reader: FrameReader { record: Record::blank(spec), malformed_events: 0 },
            events: Queue::default(),
            streamed: Queue::default(),
        }
    }

    /// Sends a request once, and waits for the answer that the spec gives its command.
    ///
    /// A command with no reply and a broadcast return at once. So does a stream, whose replies come from
    /// [`next_reply`](Self::next_reply).
    ///
    /// # Errors
    /// If the device answers with a failure and no reply, if a `read_only` command has a broadcast address, or as for
    /// [`call_watched`](Self::call_watched).
    pub fn call(&mut self, request: &Values) -> Result<Answer, CallError> {
        if request.message().is_read_only() && request.is_broadcast_with(self.header) {
            return Err(errors::read_from_everyone(request.message()).into());
        }
        let (mut answer, mut events) = (Answer::default(), std::mem::take(&mut self.events));
        let called = self.call_watched(request, |Arrival { record, is_answer }| {
            let kept = match record.kind() {
                RecordKind::Event if !is_answer => return events.push(record),
                _ if !is_answer => return,
                RecordKind::Reply if record.stage().is_some() => &mut answer.stages,
                RecordKind::Reply => &mut answer.replies,
                _ => &mut answer.failures,
            };
            if kept.len() < MOST_KEPT {
                kept.push(record.clone());
            }
        });
        self.events = events;
        called?;
        match answer.failures.first() {
            Some(first) if answer.replies.is_empty() => Err(refusal(first, self.diagnosis())),
            _ => Ok(answer),
        }
    }

    /// Sends a request once, and passes each frame to `arrived` until the call is over. No event is kept for later.
    ///
    /// # Errors
    /// If the values are no request of this spec or cannot be encoded, if no final answer comes in time, or if the link
    /// fails. A failure of the device is an arrival, and no error.
    pub fn call_watched(&mut self, request: &Values, mut arrived: impl FnMut(Arrival<'_>)) -> Result<(), Error> {
        let command = request.message();
        if command.kind() != MessageKind::Request || *command.spec() != self.spec {
            return Err(Error::new(
                ErrorKind::Usage,
                format!("`{}` is no request of this client's spec", command.name()),
            ));
        }
        let mut header = self.header;
        self.raw.number(&mut header);
        let frame = request.encode_with(header)?;
        let timeout = self.timeout.unwrap_or_else(|| command.timeout());
        let (reader, mut has_stage) = (&mut self.reader, false);
        self.streamed.records.clear();
        let called = self.raw.call(&frame, Some(timeout), |arrival| {
            if let Some(arrival) = reader.read(arrival) {
                has_stage |= arrival.is_answer && arrival.record.stage().is_some();
                arrived(arrival);
            }
        });
        called.map_err(|error| match error {
            client::Error::TimedOut => errors::timed_out(command, timeout, has_stage, self.diagnosis()),
            error => errors::from_runtime(&error),
        })
    }

    /// The oldest event that has not been fetched, or `None` if none comes within `timeout`.
    ///
    /// # Errors
    /// If the link is closed or fails, once the events that came before are fetched.
    pub fn next_event(&mut self, timeout: Duration) -> Result<Option<Record>, Error> {
        self.next_from(|client| &mut client.events, false, timeout)
    }

    /// The next reply of the stream that the latest request has started, or `None` if none comes within `timeout`.
    ///
    /// # Errors
    /// If the device ends the stream with a failure, a reply is malformed, or the link is closed or fails.
    pub fn next_reply(&mut self, timeout: Duration) -> Result<Option<Record>, CallError> {
        match self.next_from(|client| &mut client.streamed, true, timeout)? {
            Some(record) if record.kind() != RecordKind::Reply => Err(refusal(&record, Diagnosis::default())),
            reply => Ok(reply),
        }
    }

    /// Passes each frame to `arrived`, until that returns `Break` or the time is over. No event is kept for later.
    ///
    /// # Errors
    /// If the link is closed or fails.
    pub fn listen(
        &mut self,
        timeout: Duration,
        mut arrived: impl FnMut(Arrival<'_>) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        let reader = &mut self.reader;
        let listened =
            self.raw.listen(timeout, |arrival| reader.read(arrival).map_or(ControlFlow::Continue(()), &mut arrived));
        listened.map_err(|error| errors::from_runtime(&error))
    }

    fn next_from(
        &mut self,
        queue: fn(&mut Self) -> &mut Queue,
        wants_answer: bool,
        timeout: Duration,
    ) -> Result<Option<Record>, Error> {
        if let Some(record) = queue(self).records.pop_front() {
            return Ok(Some(record));
        }
        let (mut events, mut streamed) = (std::mem::take(&mut self.events), std::mem::take(&mut self.streamed));
        let listened = self.listen(timeout, |Arrival { record, is_answer }| {
            match (is_answer, record.kind()) {
                (true, _) if record.stage().is_none() => streamed.push(record),
                (false, RecordKind::Event) => events.push(record),
                _ => return ControlFlow::Continue(()),
            }
            if is_answer == wants_answer { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        (self.events, self.streamed) = (events, streamed);
        listened.map(|()| queue(self).records.pop_front())
    }

    /// Gives every call this deadline, or with `None` the spec's again.
    pub const fn set_timeout(&mut self, timeout: Option<Duration>) {
        self.timeout = timeout;
    }

    /// The deadline that [`set_timeout`](Self::set_timeout) has set.
    pub const fn timeout(&self) -> Option<Duration> {
        self.timeout
    }

    /// Sets a header field, such as an address, for all requests that do not give it themselves.
    ///
    /// # Errors
    /// If there is no such header field, or it cannot have this value.
    pub fn set_header(&mut self, name: &str, value: &Value) -> Result<(), Error> {
        let (place, number) = header_number(self.spec.model(), name, value)?;
        self.header.0[place] = number;
        Ok(())
    }

    /// Makes every wait call `is_interrupted` often, and end with [`ErrorKind::Interrupted`] once that returns true.
    pub fn set_interrupt(&mut self, is_interrupted: impl FnMut() -> bool + Send + 'static) {
        self.raw.set_interrupt(is_interrupted);
    }

    /// The spec.
    pub const fn spec(&self) -> &Spec {
        &self.spec
    }

    /// Counts of dropped events, late replies and noise.
    ///
    /// The oldest events are dropped once 65,536 wait to be fetched. The same holds for the replies of a stream, which
    /// count as events here.
    pub const fn statistics(&self) -> Statistics {
        let mut counts = self.raw.statistics();
        counts.dropped_events = self.events.dropped + self.streamed.dropped;
        counts.malformed_frames += self.reader.malformed_events;
        counts
    }

    /// What the last call saw that may explain its failure, such as a wrong checksum or an echo.
    pub const fn diagnosis(&self) -> Diagnosis {
        self.raw.diagnosis()
    }

    /// The transport.
    pub const fn transport_mut(&mut self) -> &mut T {
        self.raw.transport_mut()
    }
}

impl FrameReader {
    /// Decodes what has arrived, unless that is noise.
    fn read(&mut self, arrival: raw::Arrival<'_>) -> Option<Arrival<'_>> {
        let raw::Arrival::Frame { reading, frame, is_answer, asked } = arrival else { return None };
        self.record.set_frame(Side::Device, &reading, &frame, asked);
        let is_event = matches!(reading, Reading::Event { .. });
        self.malformed_events += u64::from(is_event && self.record.kind() == RecordKind::Error);
        Some(Arrival { record: &self.record, is_answer })
    }
}

impl<T> fmt::Debug for Client<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Client").field("spec", &self.spec).finish_non_exhaustive()
    }
}
