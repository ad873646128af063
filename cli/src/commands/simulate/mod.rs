//! `cmdwire simulate`: be a device.

mod announcer;

use std::io::{self, Write};
use std::path::PathBuf;
use std::time::Duration;

use announcer::Announcer;
use cmdwire_codegen::{Device, Spec};
use cmdwire_devices::{Setup, library, lin};
use cmdwire_runtime::serve::{Server, Simulation, Simulator};
use cmdwire_runtime::transport::LinkOptions;

use crate::error::{Error, warn};
use crate::interrupt;
use crate::link::{Switch, positive};
use crate::spec::SpecArg;

/// The longest wait before Ctrl-C is noticed.
const WAIT: Duration = Duration::from_millis(50);

/// Act as a device, until Ctrl-C
///
/// A built-in spec gets a simulator that keeps its settings. A spec file is answered from its examples. The first line
/// printed is the path or address that clients use.
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  cmdwire simulate mach-eth --tcp 127.0.0.1:8000 --join-can\n  \
                        cmdwire simulate mach-lin --pty --lin-slave 25=A1B2")]
#[command(group = clap::ArgGroup::new("link").required(true).args(["pty", "tcp", "udp"]))]
pub struct Args {
    #[command(flatten)]
    spec: SpecArg,
    /// Serve a new pseudo-terminal (Unix)
    #[arg(long)]
    pty: bool,
    /// Serve TCP on this HOST:PORT alone; port 0 takes a free one
    #[arg(long, value_name = "ADDR")]
    tcp: Option<String>,
    /// Serve UDP on this HOST:PORT alone; port 0 takes a free one
    #[arg(long, value_name = "ADDR")]
    udp: Option<String>,
    /// The link returns what the device sends on it, so the device must ignore its own answers
    #[arg(long, value_name = "on|off", num_args = 0..=1, require_equals = true, default_missing_value = "on")]
    #[arg(hide_possible_values = true)]
    echo: Option<Switch>,
    /// The gateway on whose bus a CAN protocol's device sits: mach-eth or pcan-lin
    #[arg(long, value_name = "GATEWAY")]
    via: Option<PathBuf>,
    /// The gateway's CAN channel on which the device sits, counted from 1 [default: 1]
    #[arg(long, value_name = "N", requires = "via", value_parser = positive::<u8>)]
    channel: Option<u8>,
    /// Put a slave on the LIN bus that answers this identifier with these bytes, both in hex; may be repeated
    #[arg(long, value_name = "ID=DATA")]
    lin_slave: Vec<lin::Frame>,
    /// Join CAN 1 and CAN 2, so that each receives what the other sends
    #[arg(long)]
    join_can: bool,
    /// Also send the spec's example events in turn, one every MS milliseconds
    #[arg(long, value_name = "MS", value_parser = positive::<u64>)]
    events: Option<u64>,
}

pub fn run(args: &Args) -> Result<(), Error> {
    let simulation = Simulation::new(choose(args, &args.spec.load()?)?);
    let mut options = LinkOptions::new();
    options.echo = args.echo.map(Switch::is_on);
    simulation.set_options(options);
    let server = serve(args, &simulation)?;
    interrupt::catch()?;
    writeln!(io::stdout(), "{}", server.address())?;
    while server.is_running() && !interrupt::is_requested() {
        std::thread::sleep(WAIT);
        if let Some(error) = simulation.take_error() {
            warn(format!("an answer was not sent: {error}"));
        }
    }
    server.stop().map_err(Error::failed)
}

fn choose(args: &Args, spec: &Spec) -> Result<Box<dyn Simulator>, Error> {
    let mut setup = Setup::default();
    (setup.join_can, setup.channel, setup.usb) = (args.join_can, args.channel, args.pty);
    setup.lin_slaves.clone_from(&args.lin_slave);
    let announcing = |device: Box<dyn Simulator>| -> Result<Box<dyn Simulator>, Error> {
        let Some(millis) = args.events else { return Ok(device) };
        Ok(Box::new(Announcer::new(device, spec, Duration::from_millis(millis))?))
    };
    let from_examples = |spec: &Spec| Device::from_examples(spec).on_notice(|notice| warn(notice));
    if library::is_built_in(spec) {
        return announcing(library::simulator(spec, args.via.as_deref(), &setup, from_examples)?);
    }
    // The events of a CAN protocol's device must go to its bus, and not to the gateway's link.
    let device = announcing(Box::new(from_examples(spec)))?;
    Ok(library::simulator(spec, args.via.as_deref(), &setup, |_| device)?)
}

fn serve(args: &Args, simulation: &Simulation<Box<dyn Simulator>>) -> Result<Server, Error> {
    let served = match (&args.tcp, &args.udp) {
        (Some(address), _) => simulation.serve_tcp(address),
        (_, Some(address)) => simulation.serve_udp(address),
        #[cfg(unix)]
        _ => simulation.serve_pty(),
        #[cfg(not(unix))]
        _ => return Err(Error::Usage("only Unix has pseudo-terminals: give `--tcp` or `--udp`".into())),
    };
    served.map_err(|error| match error.kind() {
        io::ErrorKind::InvalidInput => Error::Usage(format!("{error}; write HOST:PORT, as in 127.0.0.1:8000")),
        _ => Error::failed(error),
    })
}
