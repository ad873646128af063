//! What the blocking and the async client share: turning requests into frames, and arrivals into replies.

use core::time::Duration;

use super::arrival::Arrival;
use super::call::{Call, HeaderOf};
use super::engine::Engine;
use super::error::Error;
use super::events::Events;
use super::options::Options;
use super::statistics::{Statistics, count};
use crate::codec::broken;
use crate::conversation::Reading;
use crate::framing::{Frame, HeaderValues};
use crate::tables::{CommandInfo, Replies, ResponseKind, Table};
use crate::transport::LinkOptions;
use crate::{Buffer, Command, DecodeError, DecodeErrorKind, Dispatch, Failure, Header, Message, Protocol};

pub(super) type EngineOf<P> = Engine<<<P as Protocol>::Event as Dispatch>::Buffer, <P as Protocol>::FrameBuffer>;
pub(super) type ErrorOf<C> = Error<<<C as Message>::Protocol as Protocol>::Failure>;
/// What one device has answered: a reply, a failure, or a frame that is malformed.
pub(super) type Answer<C> = Result<<C as Command>::Reply, ErrorOf<C>>;

/// All of a client's state except its transport.
pub(super) struct Typed<P: Protocol> {
    pub(super) engine: EngineOf<P>,
    pub(super) events: Events<P>,
    pub(super) header: P::Header,
    pub(super) timeout: Option<Duration>,
}

/// Which devices a request is for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Addressee {
    AsInHeader,
    Everyone,
}

/// What a call has got so far.
pub(super) struct Outcome<C: Call> {
    output: Option<C::Output>,
    error: Option<ErrorOf<C>>,
}

impl<P: Protocol> Typed<P> {
    pub(super) fn new(options: &LinkOptions) -> Self {
        let is_event = |_: &Table<'_>, frame: &Frame<'_>| P::Event::from_frame(frame).is_ok_and(|it| it.is_known());
        Self {
            engine: Engine::new(P::TABLE, options, is_event, Buffer::EMPTY, Buffer::EMPTY),
            events: Events::new(),
            header: P::Header::default(),
            timeout: None,
        }
    }

    pub(super) fn timeout_of<C: Command>(&self, options: &Options<P::Header>) -> Duration {
        options.timeout.or(self.timeout).unwrap_or_else(|| usual_timeout(P::TABLE, C::INDEX))
    }

    pub(super) fn request<C: Command<Protocol = P>>(
        &mut self,
        request: &C,
        options: &Options<P::Header>,
        addressee: Addressee,
    ) -> Result<(), Error<P::Failure>> {
        let mut header = options.header.unwrap_or(self.header).to_values();
        address(P::TABLE, C::INDEX, addressee, &mut header)?;
        self.engine.number(P::TABLE, &mut header);
        let encode =
            |buffer: &mut [u8]| P::FRAMING.encode(C::INFO, 0, &header, buffer, |writer| request.encode(writer));
        Ok(self.engine.request(P::TABLE, encode)?)
    }
}

/// The time that the spec gives a command.
pub(super) fn usual_timeout(table: &Table<'_>, command: usize) -> Duration {
    let own = table.commands.get(command).and_then(CommandInfo::timeout);
    own.unwrap_or(Duration::from_millis(table.link.timeout_ms.into()))
}

/// Makes `header` that of a broadcast, or refuses one where an answer is waited for.
fn address<F>(
    table: &Table<'_>,
    command: usize,
    addressee: Addressee,
    header: &mut HeaderValues,
) -> Result<(), Error<F>> {
    let Some(info) = table.commands.get(command) else { return Ok(()) };
    let is_sent = |place| {
        info.request.forms.iter().any(|&form| table.framing.form(form).is_ok_and(|it| it.header_slot(place).is_some()))
    };
    let mut fields = (0..=u8::MAX).zip(table.framing.header).filter(|(place, _)| is_sent(*place));
    let is_broadcast = fields.clone().any(|(place, field)| field.is_broadcast(header.get(place)));
    match (addressee, is_broadcast) {
        (Addressee::AsInHeader, true) if !matches!(info.replies, Replies::None | Replies::Unawaited) => {
            Err(Error::Broadcast)
        }
        (Addressee::Everyone, false) => {
            let first = fields.find_map(|(place, field)| Some((place, field.extras().broadcast.first()?.0)));
            let (place, value) =
                first.ok_or(broken!(Inconsistent, "header", "a broadcast address, and the spec has none"))?;
            *header = header.with(place, value);
            Ok(())
        }
        _ => Ok(()),
    }
}

/// Decodes an arrival that answers a request of `C`, and leaves any other to `events`. Stages are passed over.
pub(super) fn answer<C: Command>(
    events: &mut Events<C::Protocol>,
    arrival: Arrival<'_>,
    statistics: &mut Statistics,
) -> Option<(HeaderOf<C>, Answer<C>)> {
    let Arrival::Frame { reading, frame, is_answer: true, asked } = arrival else {
        let _ = events.keep(arrival, statistics);
        return None;
    };
    let malformed = |error: DecodeError| Error::Malformed(error.in_message(C::INFO.name));
    let answer = match reading {
        Reading::Response { kind: ResponseKind::Stage(_), .. } => return None,
        Reading::Response { kind: ResponseKind::Failure(index), .. } => {
            Err(Failure::from_frame(index, &frame).map_or_else(Error::Malformed, Error::Failure))
        }
        Reading::Response { .. } => C::decode_reply(&frame, asked).map_err(malformed),
        _ => Err(malformed(DecodeError::new(DecodeErrorKind::BadLength, ""))),
    };
    Some((frame.header::<C::Protocol>(), answer))
}

impl<C: Call> Outcome<C> {
    pub(super) fn new() -> Self {
        Self { output: C::unanswered(), error: None }
    }

    pub(super) fn add(&mut self, header: HeaderOf<C>, answer: Answer<C>, statistics: &mut Statistics) {
        match answer {
            Ok(reply) => C::gather(&mut self.output, header, reply),
            // One bad reply among many does not spoil the others.
            Err(Error::Malformed(_)) if self.output.is_some() => count(&mut statistics.malformed_frames),
            Err(error) => _ = self.error.get_or_insert(error),
        }
    }

    /// A failure among many replies came before whatever `ended` the call, and says more.
    pub(super) fn finish(self, ended: Result<(), ErrorOf<C>>) -> Result<C::Output, ErrorOf<C>> {
        self.error.map_or(ended, Err).and_then(|()| self.output.ok_or(Error::TimedOut))
    }
}
