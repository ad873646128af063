//! The arguments that say how a device is reached.

use std::path::PathBuf;
use std::time::Duration;

use cmdwire_codegen::__private::syntax::parse_integer;
use cmdwire_devices::library::{Endpoint, Link};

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
    /// Reach a CAN device through this gateway, which is on the link: mach-eth or pcan-lin
    #[arg(long, value_name = "GATEWAY", conflicts_with = "can")]
    via: Option<PathBuf>,
    /// The gateway's CAN channel, counted from 1 [default: 1]
    #[arg(long, value_name = "N", requires = "via", value_parser = positive::<u8>)]
    channel: Option<u8>,
    /// The bit rate of that channel in bit/s [default: as the gateway has it]
    #[arg(long, value_name = "N", requires = "via", value_parser = positive::<u32>)]
    bit_rate: Option<u32>,
    /// The link returns what is sent on it, as many two-wire RS-485 adapters do; --echo=off overrules the spec
    #[arg(long, value_name = "on|off", num_args = 0..=1, require_equals = true, default_missing_value = "on")]
    #[arg(hide_possible_values = true)]
    echo: Option<Switch>,
    /// The level of the port's DTR line [default: the spec's, or on]
    #[arg(long, value_name = "on|off", conflicts_with_all = ["tcp", "udp", "can"], hide_possible_values = true)]
    dtr: Option<Switch>,
    /// The level of the port's RTS line [default: the spec's, or on]
    #[arg(long, value_name = "on|off", conflicts_with_all = ["tcp", "udp", "can"], hide_possible_values = true)]
    rts: Option<Switch>,
    /// Wait this many milliseconds after opening the link, and drop what arrives meanwhile
    #[arg(long, value_name = "MS", value_parser = milliseconds)]
    settle: Option<Duration>,
    /// Send a frame only after the link has been silent for this many milliseconds
    #[arg(long, value_name = "MS", value_parser = milliseconds)]
    quiet: Option<Duration>,
    /// Give up an unfinished frame after a silence of this many milliseconds
    #[arg(long, value_name = "MS", value_parser = milliseconds)]
    gap: Option<Duration>,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Switch {
    On,
    Off,
}

impl Switch {
    pub fn is_on(self) -> bool {
        self == Self::On
    }
}

/// Reads a number above zero, in any spelling that specs allow.
pub fn positive<T: TryFrom<i128>>(text: &str) -> Result<T, String> {
    match parse_integer(text)? {
        ..=0 => Err("it must be at least 1".into()),
        number => T::try_from(number).map_err(|_| "it is too large".into()),
    }
}

/// Reads a time from zero up, which may have a fraction.
fn milliseconds(text: &str) -> Result<Duration, String> {
    let millis = cmdwire_codegen::__private::syntax::parse_real(text)?;
    if !(0.0..=f64::from(u32::MAX)).contains(&millis) {
        return Err(if millis < 0.0 { "it cannot be negative" } else { "it is too large" }.into());
    }
    Ok(Duration::from_secs_f64(millis / 1000.0))
}

impl LinkArgs {
    /// The link. Each command that sets up a gateway gets at least `timeout`.
    pub fn link(&self, timeout: Duration) -> Link {
        let endpoints = [
            self.port.clone().map(Endpoint::Port),
            self.tcp.clone().map(Endpoint::Tcp),
            self.udp.clone().map(Endpoint::Udp),
            self.can.clone().map(Endpoint::Can),
        ];
        let mut link = Link::new(endpoints.into_iter().flatten().next().expect("clap requires one"));
        let options = &mut link.options;
        [options.echo, options.dtr, options.rts] =
            [self.echo, self.dtr, self.rts].map(|switch| switch.map(Switch::is_on));
        (options.baud, options.settle, options.quiet, options.gap) = (self.baud, self.settle, self.quiet, self.gap);
        (link.channel, link.bit_rate) = (self.channel, self.bit_rate);
        (link.via, link.setup_timeout) = (self.via.clone(), timeout);
        link
    }
}
