//! Opens the link to a device, directly or through a gateway.

use std::io;
use std::path::PathBuf;
use std::time::Duration;

use cmdwire_codegen::{Client, Error, ErrorKind, Monitor, Spec};
use cmdwire_runtime::transport::{LinkOptions, Transport};

use super::via::{gateway_for, usage};
use crate::gateway::{self, Interface, Settings};

type AnyTransport = Box<dyn Transport + Send>;

/// Where a device or its gateway is.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Endpoint {
    /// A serial port or a pseudo-terminal.
    Port(PathBuf),
    /// `HOST:PORT` over TCP. The port may be left out if the spec has one.
    Tcp(String),
    /// `HOST:PORT` over UDP. The port may be left out if the spec has one.
    Udp(String),
    /// A SocketCAN interface, on Linux.
    Can(String),
}

/// How a device is reached.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Link {
    /// Where the device is, or its gateway.
    pub endpoint: Endpoint,
    /// How the link to the endpoint differs from the spec's.
    pub options: LinkOptions,
    /// The gateway through which a CAN protocol goes, as a built-in name or the path of its spec.
    pub via: Option<PathBuf>,
    /// The gateway's CAN channel, counted from 1. The default is 1.
    pub channel: Option<u8>,
    /// The bit rate of that channel in bit/s. By default it stays as the gateway has it.
    pub bit_rate: Option<u32>,
    /// The time-out of the commands that set the gateway up, if that is longer than the one in the gateway's spec.
    pub setup_timeout: Duration,
}

impl Link {
    /// A direct link with the spec's settings.
    #[must_use]
    pub fn new(endpoint: Endpoint) -> Self {
        Self {
            endpoint,
            options: LinkOptions::new(),
            via: None,
            channel: None,
            bit_rate: None,
            setup_timeout: Duration::ZERO,
        }
    }

    /// Opens the link, and gives a client of `spec` on it.
    ///
    /// # Errors
    /// As for [`open`](Self::open).
    pub fn connect(&self, spec: &Spec) -> Result<Client, Error> {
        Ok(Client::new_with(spec, self.open(spec)?, self.device_options()))
    }

    /// Opens the link, and gives a monitor of `spec` on it. Over UDP, one empty datagram tells the device where to send.
    ///
    /// # Errors
    /// As for [`open`](Self::open).
    pub fn monitor(&self, spec: &Spec) -> Result<Monitor, Error> {
        let mut transport = self.open(spec)?;
        if matches!(self.endpoint, Endpoint::Udp(_)) && self.via.is_none() {
            transport.send(&[], Duration::from_millis(spec.link().timeout_ms.into()))?;
        }
        Ok(Monitor::new_with(spec, transport, self.device_options()))
    }

    /// Opens the link as a transport for the frames of `spec`. A gateway is set up first.
    ///
    /// # Errors
    /// If the link does not suit the spec, cannot be opened, or the gateway cannot be set up.
    pub fn open(&self, spec: &Spec) -> Result<Box<dyn Transport + Send>, Error> {
        if self.via.is_none() && (self.channel.is_some() || self.bit_rate.is_some()) {
            return Err(usage("a channel and a bit rate are settings of a gateway, and need `--via`"));
        }
        match &self.endpoint {
            Endpoint::Can(_) if !spec.is_can() => {
                Err(usage(format!("{} is no CAN protocol: give `--port`, `--tcp` or `--udp`", spec.name())))
            }
            Endpoint::Can(interface) if self.via.is_none() => self.open_can(spec, interface),
            _ => match gateway_for(spec, self.via.as_deref())? {
                Some(via) => Ok(self.set_up(&via)?),
                None => self.open_stream(spec),
            },
        }
    }

    /// The options for a client on what [`open`](Self::open) gives. Behind a gateway there are none, since `options`
    /// then describe the link to the gateway.
    pub fn device_options(&self) -> LinkOptions {
        if self.via.is_some() { LinkOptions::new() } else { self.options }
    }

    fn set_up(&self, via: &Spec) -> Result<Box<dyn Interface>, Error> {
        let settings =
            Settings { link: self.options, channel: self.channel, bit_rate: self.bit_rate, ..Settings::default() };
        settings.check(via.name())?;
        let timeout = self.setup_timeout.max(Duration::from_millis(via.link().timeout_ms.into()));
        Ok(gateway::open_with(via.name(), self.open_stream(via)?, timeout, &settings)?)
    }

    fn open_stream(&self, spec: &Spec) -> Result<AnyTransport, Error> {
        let (link, options) = (spec.link(), self.options);
        let opened = match &self.endpoint {
            Endpoint::Port(_) if options.baud.is_none() && link.serial.is_none() => {
                return Err(usage(format!("the spec of {} has no baud rate: give `--baud`", spec.name())));
            }
            Endpoint::Port(path) => options.open_serial(link, path).map(boxed),
            Endpoint::Tcp(address) => options.open_tcp(link, address).map(boxed),
            Endpoint::Udp(address) => options.open_udp(link, address).map(boxed),
            Endpoint::Can(_) => return Err(usage("a gateway is reached by `--port`, `--tcp` or `--udp`")),
        };
        opened.map_err(|error| match error.kind() {
            io::ErrorKind::InvalidInput => usage(error),
            kind => Error::new(ErrorKind::Io, error).with_io_kind(kind),
        })
    }

    #[cfg(target_os = "linux")]
    fn open_can(&self, spec: &Spec, interface: &str) -> Result<AnyTransport, Error> {
        if self.options.dtr.is_some() || self.options.rts.is_some() {
            return Err(usage("only a serial port has DTR and RTS"));
        }
        let socket = cmdwire_runtime::transport::SocketCan::open(interface);
        let mut socket = socket.map_err(|error| Error::new(ErrorKind::Io, error))?;
        self.options.settle_link(spec.link(), &mut socket)?;
        Ok(boxed(socket))
    }

    #[cfg(not(target_os = "linux"))]
    #[expect(clippy::unused_self, reason = "Linux uses it")]
    fn open_can(&self, _: &Spec, _: &str) -> Result<AnyTransport, Error> {
        Err(usage("`--can` needs SocketCAN, which only Linux has"))
    }
}

fn boxed(link: impl Transport + Send + 'static) -> AnyTransport {
    Box::new(link)
}
