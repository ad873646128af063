//! A gateway's CAN channel with all that the device offers: CAN FD, time stamps and filters.

use std::time::Duration;

use cmdwire_runtime::transport::Transport;

use super::error::Error;
use super::filter::Filter;
use crate::bus::Frame;

/// A frame from another node on the bus.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Received {
    /// The classic or FD frame.
    pub frame: Frame,
    /// When the gateway received it, counted from the start of the channel. A PCAN-LIN does not say.
    pub timestamp: Option<Duration>,
}

/// A CAN channel of any gateway. As a [`Transport`] it carries the classic frames of a CAN protocol.
///
/// Only this crate implements it, so that it can gain methods.
pub trait Interface: Transport + Send + Sealed {
    /// Has the gateway send a classic or FD frame. It waits up to `timeout` for room and for the acknowledgement.
    ///
    /// # Errors
    /// If the gateway cannot send such a frame, refuses it, has no room in time or does not answer.
    fn send_frame(&mut self, frame: &Frame, timeout: Duration) -> Result<(), Error>;

    /// The next frame that passes the filters, or `None` if none comes within `timeout`.
    ///
    /// # Errors
    /// If the link to the gateway fails.
    fn receive_frame(&mut self, timeout: Duration) -> Result<Option<Received>, Error>;

    /// From now on receives only frames that pass one of `filters`, or all frames if there is none.
    ///
    /// The host applies them. A PCAN-LIN also gets the narrowest acceptance filter that covers them all, which
    /// spares its serial line.
    ///
    /// # Errors
    /// If a call to the gateway fails.
    fn set_filters(&mut self, filters: &[Filter]) -> Result<(), Error>;
}

/// Keeps other crates from implementing [`Interface`], since they cannot name this trait.
pub trait Sealed {}
