//! A blocking client for a protocol that has tables but no types, as the command line's has.

use core::convert::Infallible;
use core::fmt;
use core::ops::ControlFlow;
use core::time::Duration;
use std::boxed::Box;
use std::vec;
use std::vec::Vec;

use super::arrival::{Arrival, Sink};
use super::diagnosis::Diagnosis;
use super::drive::drive;
use super::engine::Engine;
use super::error::Error;
use super::statistics::Statistics;
use super::typed::usual_timeout;
use crate::Writer;
use crate::conversation::Reading;
use crate::conversation::private::Tracker;
use crate::framing::{Fit, Frame, HeaderValues};
use crate::shared::SharedTables;
use crate::tables::{Side, Table};
use crate::transport::{LinkOptions, Transport};

/// Sends whole frames, and shows its caller everything that arrives.
pub struct RawClient<T> {
    tables: SharedTables,
    engine: Engine<Vec<u8>, Vec<u8>>,
    transport: T,
    is_interrupted: Option<Box<dyn FnMut() -> bool + Send>>,
}

impl<T: Transport> RawClient<T> {
    /// A client for the protocol of `tables`.
    pub fn new(tables: SharedTables, transport: T) -> Self {
        Self::new_with(tables, transport, LinkOptions::new())
    }

    /// A client on a link that is already open, and whose echo, quiet time or gap differ from the spec's.
    pub fn new_with(tables: SharedTables, transport: T, options: LinkOptions) -> Self {
        let table = tables.table();
        let is_event = |table: &Table<'_>, frame: &Frame<'_>| table.events.iter().any(|it| it.fit(frame) == Fit::Yes);
        let buffer = |side| vec![0; table.framing.buffer_len(side)];
        let engine = Engine::new(table, &options, is_event, buffer(Side::Device), buffer(Side::Host));
        Self { tables, engine, transport, is_interrupted: None }
    }

    /// Makes every wait end with [`Error::Interrupted`] once `is_interrupted` says so. It is asked when a signal breaks
    /// a wait, and otherwise every 50 ms. The client stays usable: an interrupted call is like one that timed out.
    pub fn set_interrupt(&mut self, is_interrupted: impl FnMut() -> bool + Send + 'static) {
        self.is_interrupted = Some(Box::new(is_interrupted));
    }

    /// Fills in the next sequence number and counter, if the protocol has them.
    pub fn number(&mut self, header: &mut HeaderValues) {
        self.engine.number(self.tables.table(), header);
    }

    /// Sends the frame `request`, and waits as its command demands; without a `timeout`, for the spec's time.
    ///
    /// A broadcast returns once it is sent. So does the start of a stream, whose answers [`listen`](Self::listen) gives.
    ///
    /// # Errors
    /// If `request` is no request, no final answer comes in time, or the link fails. A failure is an arrival.
    pub fn call(
        &mut self,
        request: &[u8],
        timeout: Option<Duration>,
        arrived: impl FnMut(Arrival<'_>),
    ) -> Result<(), Error<Infallible>> {
        let mut sink = unbroken(arrived);
        let timeout = timeout.unwrap_or_else(|| usual_timeout(self.tables.table(), self.command_of(request)));
        self.engine.start_call(self.tables.table(), self.transport.now(), timeout);
        self.run(&mut sink)?;
        self.engine.request(self.tables.table(), |buffer| Writer::new(buffer).put(request).map(|()| request.len()))?;
        self.run(&mut sink)
    }

    /// Passes on arrivals until `arrived` breaks off, a failure ends a stream, or the time is over.
    ///
    /// # Errors
    /// If the link is closed or fails.
    pub fn listen(
        &mut self,
        timeout: Duration,
        mut arrived: impl FnMut(Arrival<'_>) -> ControlFlow<()>,
    ) -> Result<(), Error<Infallible>> {
        self.engine.start_listening(self.tables.table(), self.transport.now(), timeout);
        self.run(&mut |arrival, _| arrived(arrival))
    }

    /// Whether the last call started a stream that no failure has ended.
    pub fn is_streaming(&self) -> bool {
        self.engine.is_streaming()
    }

    /// Counts of late replies and noise. Only the caller can count events that are dropped or cannot be decoded.
    pub const fn statistics(&self) -> Statistics {
        self.engine.statistics()
    }

    /// What the last call saw that may explain its failure.
    pub const fn diagnosis(&self) -> Diagnosis {
        self.engine.diagnosis()
    }

    /// The transport.
    pub const fn transport_mut(&mut self) -> &mut T {
        &mut self.transport
    }

    fn run(&mut self, sink: &mut dyn Sink) -> Result<(), Error<Infallible>> {
        let table = self.tables.table();
        drive(
            table,
            &mut self.engine,
            &mut self.transport,
            self.is_interrupted.as_deref_mut(),
            &mut |arrival, counts| {
                if let Arrival::Frame { reading, frame, is_answer: false, .. } = arrival {
                    counts.count_unless_event(table, reading, &frame);
                }
                sink(arrival, counts)
            },
        )
    }

    /// The place of a request's command in the table, or `usize::MAX` if the frame is no request.
    fn command_of(&self, request: &[u8]) -> usize {
        let mut scratch = vec![0; request.len()];
        let frame = self.tables.table().framing.read_frame(Side::Host, request, &mut scratch).ok();
        match frame.map(|frame| Tracker::<1>::new().observe(self.tables.table(), Side::Host, &frame).0) {
            Some(Reading::Request { command, .. }) => command,
            _ => usize::MAX,
        }
    }
}

fn unbroken(mut arrived: impl FnMut(Arrival<'_>)) -> impl Sink {
    move |arrival: Arrival<'_>, _: &mut Statistics| {
        arrived(arrival);
        ControlFlow::Continue(())
    }
}

impl<T: fmt::Debug> fmt::Debug for RawClient<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let protocol = self.tables.table().name;
        f.debug_struct("RawClient")
            .field("protocol", &protocol)
            .field("transport", &self.transport)
            .finish_non_exhaustive()
    }
}
