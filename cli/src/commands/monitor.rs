//! `cmdwire monitor`: print what a device sends.

use std::io;
use std::time::Duration;

use cmdwire_codegen::{Monitor, Record, RecordKind};

use crate::error::Error;
use crate::interrupt;
use crate::link::{LinkArgs, positive};
use crate::printer::{PrintArgs, Printer};
use crate::recording::{RecordArgs, Recording};
use crate::spec::SpecArg;

/// The longest wait before Ctrl-C is noticed.
const WAIT: Duration = Duration::from_millis(50);
/// How many reads take in what has already arrived when Ctrl-C comes. It bounds them in a flood.
const LAST_READS: usize = 1024;

/// Print the messages that a device sends, until Ctrl-C
///
/// No request is sent, except to set up a gateway. Over UDP, one empty datagram tells the device where to send.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  cmdwire monitor pcan-lin --port /dev/ttyUSB0 --time --record bus.trace")]
pub struct Args {
    #[command(flatten)]
    spec: SpecArg,
    #[command(flatten)]
    print: PrintArgs,
    /// Show and record when each frame came, in seconds since 1970
    #[arg(long)]
    time: bool,
    /// Stop after this many frames; noise does not count
    #[arg(long, value_name = "N", value_parser = positive::<u64>)]
    count: Option<u64>,
    #[command(flatten)]
    record: RecordArgs,
    #[command(flatten)]
    link: LinkArgs,
}

/// Where records go.
struct Outlet<'a> {
    printer: Printer,
    recording: Option<Recording<'a>>,
    left: u64,
    printed: io::Result<()>,
    has_errors: bool,
}

pub fn run(args: &Args) -> Result<(), Error> {
    let spec = args.spec.load()?;
    args.record.check(&args.spec)?;
    let mut monitor = args.link.link(Duration::ZERO).monitor(&spec)?;
    interrupt::catch()?;
    monitor.set_timed(args.time);
    let mut printer = Printer::new(args.print);
    printer.show_time();
    let left = args.count.unwrap_or(u64::MAX);
    let mut outlet = Outlet { printer, recording: args.record.start()?, left, printed: Ok(()), has_errors: false };
    let watched = watch(&mut monitor, &mut outlet);
    // A frame that Ctrl-C cuts off is recorded, but is no fault of the device's.
    let had_errors = outlet.has_errors;
    monitor.flush(|record| outlet.take(record));
    outlet.flush()?;
    watched?;
    outlet.printed?;
    if had_errors { Err(Error::Reported) } else { Ok(()) }
}

fn watch(monitor: &mut Monitor, outlet: &mut Outlet<'_>) -> Result<(), Error> {
    let mut last_reads = 0;
    while outlet.left > 0 && outlet.printed.is_ok() && last_reads < LAST_READS {
        let is_ending = interrupt::is_requested();
        last_reads += usize::from(is_ending);
        match monitor.poll(if is_ending { Duration::ZERO } else { WAIT }, |record| outlet.take(record)) {
            Ok(false) if is_ending => break,
            Err(error) if outlet.left > 0 => return Err(error.into()),
            _ => outlet.flush()?,
        }
    }
    Ok(())
}

impl Outlet<'_> {
    fn take(&mut self, record: &Record) {
        if self.left == 0 {
            return;
        }
        if let Some(recording) = &mut self.recording {
            recording.add(&record.to_trace());
        }
        self.printer.print(record);
        self.has_errors |= record.kind() == RecordKind::Error;
        self.left -= u64::from(record.kind() != RecordKind::Error);
    }

    fn flush(&mut self) -> Result<(), Error> {
        self.recording.as_mut().map_or(Ok(()), Recording::flush)?;
        if self.printed.is_ok() {
            self.printed = self.printer.flush();
        }
        Ok(())
    }
}
