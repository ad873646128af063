//! What a connection has sent, and its way to a device's methods.

use core::marker::PhantomData;
use std::sync::Arc;
use std::vec;
use std::vec::Vec;

use super::Output;
use crate::EncodeError;
use crate::dispatch::private::{Handler, Listener, Responder};
use crate::dispatch::{Decline, Rejection, Serves};
use crate::framing::{Awaited, Frame, HeaderValues, RawFramer};
use crate::shared::SharedTables;
use crate::tables::Side;

/// Bytes from one connection, or the news that it has gone quiet.
#[derive(Debug)]
pub struct Input<'a> {
    pub(super) bytes: Option<&'a [u8]>,
    /// The connection's framer, made when a simulator first says which protocol it speaks.
    pub(super) reader: &'a mut Option<RequestReader>,
}

/// Frames the requests of one connection.
#[derive(Debug, Clone)]
pub(super) struct RequestReader {
    tables: SharedTables,
    listener: Listener<Vec<u8>>,
    /// Room to encode an answer in.
    buffer: Vec<u8>,
}

/// What would be found if the unfinished frame were given up.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Held {
    NoCompleteFrame,
    FrameBehindNoise,
    /// The complete frame may be only the payload of a request whose rest is still to come.
    FrameInsidePossibleRequest,
}

impl Input<'_> {
    /// The bytes as they came, or `None` if the connection has gone quiet and an unfinished frame is to be given up.
    #[must_use]
    pub const fn bytes(&self) -> Option<&[u8]> {
        self.bytes
    }

    /// Lets `device` answer the requests that are now complete, as a [`Dispatcher`](crate::dispatch::Dispatcher) would.
    pub fn dispatch<P: Serves<D>, D: ?Sized>(self, device: &mut D, output: &mut Output) {
        self.dispatch_screened::<P, D>(device, output, |_, _| None);
    }

    /// As [`dispatch`](Self::dispatch), but `screen` sees each request's frame first and may decline it.
    pub fn dispatch_screened<P: Serves<D>, D: ?Sized>(
        self,
        device: &mut D,
        output: &mut Output,
        screen: impl FnMut(&mut D, &Frame<'_>) -> Option<Decline<P::Failure>>,
    ) {
        self.handle(
            || Arc::new((P::TABLE, P::REFUSALS)),
            &mut Screened::<P, D, _> { device, screen, protocol: PhantomData },
            output,
        );
    }

    /// Dispatches for a protocol that has tables but no types.
    #[doc(hidden)]
    pub fn handle(self, tables: impl FnOnce() -> SharedTables, handler: &mut impl Handler, output: &mut Output) {
        let reader = self.reader.get_or_insert_with(|| {
            let tables = tables();
            let room = |side| vec![0; tables.table().framing.buffer_len(side)];
            RequestReader { listener: Listener::new(room(Side::Host)), buffer: room(Side::Device), tables }
        });
        reader.feed(self.bytes, handler, output);
    }
}

impl RequestReader {
    fn feed(&mut self, bytes: Option<&[u8]>, handler: &mut impl Handler, output: &mut Output) {
        let send = &mut |frame: &[u8]| output.send_bytes(frame);
        let tables = (self.tables.table().framing, self.tables.refusals());
        let result = self.listener.feed(tables, bytes, handler, &mut self.buffer, send);
        output.error = output.error.or(result.err());
    }

    /// What the bytes of the unfinished frame are, as far as that can be told.
    pub(super) fn held(&self) -> Held {
        let (table, mut bytes) = (self.tables.table(), self.listener.held());
        if bytes.is_empty() {
            return Held::NoCompleteFrame;
        }
        let mut framer = RawFramer::new(table.framing, Side::Host, vec![0; table.framing.buffer_len(Side::Host)]);
        while framer.next_watched(table.framing, &mut bytes, false, &mut ()).is_some() {}
        let (mut trial, mut skipped) = (framer.clone(), 0);
        loop {
            match trial.next_watched(table.framing, &mut bytes, true, &mut ()) {
                Some(Ok(_)) => break,
                Some(Err(noise)) => skipped += noise.len,
                None => return Held::NoCompleteFrame,
            }
        }
        let mut held = Held::FrameBehindNoise;
        framer.each_unfinished(table.framing, &Awaited::NOTHING, skipped, |_, unfinished| {
            if table.commands.iter().any(|command| unfinished.could_be(command.request, 0)) {
                held = Held::FrameInsidePossibleRequest;
            }
        });
        held
    }
}

struct Screened<'a, P, D: ?Sized, F> {
    device: &'a mut D,
    screen: F,
    protocol: PhantomData<P>,
}

impl<P: Serves<D>, D: ?Sized, F> Handler for Screened<'_, P, D, F>
where
    F: FnMut(&mut D, &Frame<'_>) -> Option<Decline<P::Failure>>,
{
    fn accepts(&mut self, header: &HeaderValues) -> bool {
        P::accepts(self.device, header)
    }

    fn own_header(&mut self, header: &mut HeaderValues) {
        P::own_header(self.device, header);
    }

    fn handle(&mut self, frame: &Frame<'_>, responder: &mut Responder<'_>) -> Result<Option<Rejection>, EncodeError> {
        match (self.screen)(self.device, frame) {
            Some(decline) => decline.send(responder).map(|()| None),
            None => P::handle(self.device, frame, responder),
        }
    }

    fn rejected(&mut self, rejection: Rejection) {
        P::rejected(self.device, rejection);
    }
}
