//! The arguments that say how a device is reached, and the transport that they give.

use std::io;
use std::path::PathBuf;

use cmdwire_runtime::table::{self, Link, Parity, Table};
use cmdwire_runtime::transport::{Serial, Tcp, Transport, Udp};

use crate::error::Error;

/// Any link.
pub type AnyLink = Box<dyn Transport + Send>;

/// The argument `LINK`.
#[derive(clap::Args)]
#[command(next_help_heading = "Link")]
#[group(skip)]
#[command(group = clap::ArgGroup::new("link").required(true).args(["port", "tcp", "udp", "can"]))]
pub struct LinkArgs {
    /// A serial port, such as /dev/ttyUSB0 or COM3
    #[arg(long, value_name = "PATH")]
    port: Option<PathBuf>,
    /// The port's baud rate [default: the spec's]
    #[arg(long, value_name = "N", conflicts_with_all = ["tcp", "udp", "can"], value_parser = positive::<u32>)]
    baud: Option<u32>,
    /// A TCP address; the port may be left out if the spec has one
    #[arg(long, value_name = "HOST:PORT")]
    tcp: Option<String>,
    /// A UDP address; the port may be left out if the spec has one
    #[arg(long, value_name = "HOST:PORT")]
    udp: Option<String>,
    /// A SocketCAN interface, such as can0 (Linux)
    #[arg(long, value_name = "INTERFACE")]
    can: Option<String>,
}

/// Reads a number above zero, in any spelling that specs allow.
pub fn positive<T: TryFrom<i128>>(text: &str) -> Result<T, String> {
    match cmdwire_codegen::syntax::parse_integer(text)? {
        ..=0 => Err("it must be at least 1".into()),
        number => T::try_from(number).map_err(|_| "it is too large".into()),
    }
}

impl LinkArgs {
    /// Opens the link for the protocol of `table`.
    pub fn open(&self, table: &Table) -> Result<AnyLink, Error> {
        let name: &str = table.name();
        match (table.framing().is_can(), &self.can) {
            (true, Some(interface)) => open_can(interface),
            (true, None) => Err(Error::Usage(format!("{name} is a CAN protocol: give `--can INTERFACE`"))),
            (false, Some(_)) => {
                Err(Error::Usage(format!("{name} is no CAN protocol: give `--port`, `--tcp` or `--udp`")))
            }
            (false, None) => self.open_stream(table),
        }
    }

    fn open_stream(&self, table: &Table) -> Result<AnyLink, Error> {
        let link: &Link = table.link();
        let opened: io::Result<AnyLink> = match (&self.port, &self.tcp, &self.udp) {
            (Some(path), ..) => Serial::open(path, self.serial_settings(table)?).map(boxed),
            (_, Some(address), _) => Tcp::connect(address, link.tcp_port).map(boxed),
            (.., Some(address)) => Udp::connect(address, link.udp_port).map(boxed),
            _ => return Err(Error::Usage("give `--port`, `--tcp` or `--udp`".into())),
        };
        opened.map_err(|error: io::Error| match error.kind() {
            io::ErrorKind::InvalidInput => Error::Usage(error.to_string()),
            _ => Error::failed(error),
        })
    }

    fn serial_settings(&self, table: &Table) -> Result<table::Serial, Error> {
        match (table.link().serial, self.baud) {
            (Some(usual), baud) => Ok(table::Serial { baud: baud.unwrap_or(usual.baud), ..usual }),
            (None, Some(baud)) => Ok(table::Serial { baud, data_bits: 8, parity: Parity::None, stop_bits: 1 }),
            (None, None) => Err(Error::Usage(format!("the spec of {} has no baud rate: give `--baud`", table.name()))),
        }
    }

    /// Whether the device cannot know of this end before it has sent something.
    pub const fn needs_greeting(&self) -> bool {
        self.udp.is_some()
    }
}

fn boxed(link: impl Transport + Send + 'static) -> AnyLink {
    Box::new(link)
}

#[cfg(target_os = "linux")]
fn open_can(interface: &str) -> Result<AnyLink, Error> {
    cmdwire_runtime::transport::SocketCan::open(interface).map(boxed).map_err(Error::failed)
}

#[cfg(not(target_os = "linux"))]
fn open_can(_: &str) -> Result<AnyLink, Error> {
    Err(Error::Usage("`--can` needs SocketCAN, which only Linux has".into()))
}
