//! One CAN channel of a gateway: the part that is the same for every device.

use std::fmt;
use std::time::Duration;

use cmdwire_runtime::client::{self, Client, Options};
use cmdwire_runtime::transport::{Clock, LinkError, SystemClock, Transport, put_packet};
use cmdwire_runtime::{CanFrame, Protocol};
use embedded_can::Frame as _;

use super::error::Error;
use super::filter::Filter;
use super::interface::{Interface, Received, Sealed};
use crate::bus::Frame;

/// How many other events are passed over in search of a frame, before the caller gets to check its deadline.
const MOST_PASSED_OVER: usize = 4096;

/// What differs between gateways.
pub trait Bridge: Protocol {
    /// Names one of the gateway's CAN buses.
    type Channel: Copy + fmt::Debug + Send;

    /// Has the gateway send `frame`, and says whether it had room for it.
    fn transmit<T: Transport>(
        client: &mut Client<Self, T>,
        channel: Self::Channel,
        frame: &Frame,
        options: Options<Self::Header>,
    ) -> Result<bool, Error>;

    /// The frame from another node on `channel` that `event` reports.
    fn received(channel: Self::Channel, event: &Self::Event) -> Option<Received>;

    /// Sets the device's own acceptance filter, if it has one, so that at least what passes `filters` is reported.
    fn set_filters<T: Transport>(_client: &mut Client<Self, T>, _filters: &[Filter]) -> Result<(), Error> {
        Ok(())
    }

    /// Says which gateway's call failed.
    fn error(error: client::Error<Self::Failure>) -> Error;
}

/// One CAN channel of a gateway, as an `embedded-can` interface and as a [`Transport`] whose deadlines hold.
///
/// It carries classic frames, at the bit rate and through the filters that the gateway has. Sending one waits for the
/// gateway's acknowledgement, even through the non-blocking trait. Receiving drops the gateway's other events, among
/// them FD frames and bus errors. As an [`Interface`] it carries FD frames too.
pub struct Gateway<P: Bridge, T> {
    client: Client<P, T>,
    channel: P::Channel,
    filters: Vec<Filter>,
}

impl<P: Bridge, T: Transport> Gateway<P, T> {
    pub(super) const fn new(client: Client<P, T>, channel: P::Channel) -> Self {
        Self { client, channel, filters: Vec::new() }
    }

    /// The gateway's own client, for its other commands.
    pub const fn client_mut(&mut self) -> &mut Client<P, T> {
        &mut self.client
    }

    /// Gives the client back. The gateway stays as it is set up.
    pub fn into_client(self) -> Client<P, T> {
        self.client
    }

    /// Waits up to `timeout` for an event, and then searches those that have come for a frame that `pick` takes.
    fn next<F>(&mut self, mut timeout: Duration, pick: fn(Received) -> Option<F>) -> Result<Option<F>, Error> {
        for _ in 0..MOST_PASSED_OVER {
            let Some(event) = self.client.next_event(std::mem::take(&mut timeout)).map_err(P::error)? else { break };
            let received = P::received(self.channel, &event).filter(|received| self.accepts(&received.frame));
            if let Some(frame) = received.and_then(pick) {
                return Ok(Some(frame));
            }
        }
        Ok(None)
    }

    fn next_classic(&mut self, timeout: Duration) -> Result<Option<CanFrame>, Error> {
        self.next(timeout, |received| received.frame.to_classic())
    }

    fn accepts(&self, frame: &Frame) -> bool {
        self.filters.is_empty() || self.filters.iter().any(|filter| filter.passes(frame.id()))
    }

    /// What is left of `timeout`, which began at `start`.
    fn time_left(&self, start: Duration, timeout: Duration) -> Duration {
        timeout.saturating_sub(self.now().saturating_sub(start))
    }
}

impl<P: Bridge, T> Sealed for Gateway<P, T> {}

impl<P: Bridge, T: Transport> Interface for Gateway<P, T>
where
    Self: Send,
{
    fn send_frame(&mut self, frame: &Frame, timeout: Duration) -> Result<(), Error> {
        let start = self.now();
        // Each attempt gets the whole time-out, so that a full queue is not mistaken for a silent gateway.
        while !P::transmit(&mut self.client, self.channel, frame, Options::new().timeout(timeout))? {
            match self.time_left(start, timeout) {
                Duration::ZERO => return Err(Error::QueueFull),
                left => SystemClock::new().idle(left),
            }
        }
        Ok(())
    }

    fn receive_frame(&mut self, timeout: Duration) -> Result<Option<Received>, Error> {
        let start = self.now();
        loop {
            let left = self.time_left(start, timeout);
            let received = self.next(left, Some)?;
            if received.is_some() || left.is_zero() {
                return Ok(received);
            }
        }
    }

    fn set_filters(&mut self, filters: &[Filter]) -> Result<(), Error> {
        P::set_filters(&mut self.client, filters)?;
        self.filters = filters.to_vec();
        Ok(())
    }
}

impl<P: Bridge, T: Transport> Transport for Gateway<P, T> {
    fn now(&self) -> Duration {
        self.client.transport().now()
    }

    fn send(&mut self, bytes: &[u8], timeout: Duration) -> Result<usize, LinkError> {
        let frame = CanFrame::from_packet(bytes).ok_or(LinkError::NO_PACKET)?;
        if P::transmit(&mut self.client, self.channel, &frame.into(), Options::new().timeout(timeout))? {
            return Ok(bytes.len());
        }
        SystemClock::new().idle(timeout);
        Ok(0)
    }

    fn receive(&mut self, buffer: &mut [u8], timeout: Duration) -> Result<usize, LinkError> {
        Ok(self.next_classic(timeout)?.map_or(0, |frame| put_packet(&frame, buffer)))
    }

    fn may_overrun(&self) -> bool {
        self.client.transport().may_overrun()
    }

    fn pause(&mut self, duration: Duration) {
        self.client.transport_mut().pause(duration);
    }
}

impl<P: Bridge, T: Transport> embedded_can::nb::Can for Gateway<P, T> {
    type Frame = CanFrame;
    type Error = Error;

    fn transmit(&mut self, frame: &CanFrame) -> nb::Result<Option<CanFrame>, Error> {
        let had_room = P::transmit(&mut self.client, self.channel, &Frame::from(*frame), Options::new())?;
        had_room.then_some(None).ok_or(nb::Error::WouldBlock)
    }

    fn receive(&mut self) -> nb::Result<CanFrame, Error> {
        self.next_classic(Duration::ZERO)?.ok_or(nb::Error::WouldBlock)
    }
}

impl<P: Bridge, T: Transport> embedded_can::blocking::Can for Gateway<P, T> {
    type Frame = CanFrame;
    type Error = Error;

    fn transmit(&mut self, frame: &CanFrame) -> Result<(), Error> {
        while !P::transmit(&mut self.client, self.channel, &Frame::from(*frame), Options::new())? {
            SystemClock::new().idle(Duration::MAX);
        }
        Ok(())
    }

    fn receive(&mut self) -> Result<CanFrame, Error> {
        loop {
            if let Some(frame) = self.next_classic(Duration::MAX)? {
                return Ok(frame);
            }
        }
    }
}

impl<P: Bridge, T: fmt::Debug> fmt::Debug for Gateway<P, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Gateway")
            .field("client", &self.client)
            .field("channel", &self.channel)
            .field("filters", &self.filters)
            .finish()
    }
}
