//! `cmdwire send`: calls to a device.

mod script;

use std::io;
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::time::Duration;

use cmdwire_codegen::{Arrival, Client, ErrorKind, Message, Record, RecordKind, Replies, Spec, Values};

use crate::error::{Error, note, warn};
use crate::interrupt;
use crate::link::{LinkArgs, positive};
use crate::printer::{PrintArgs, Printer};
use crate::spec::SpecArg;

/// How many events wait for the reply, before they are printed ahead of it.
const MOST_HELD: usize = 4096;

/// Send a command to a device and print its answer
///
/// The request is sent once. A command with no reply prints nothing, and a command with many replies or with a
/// stream prints all the replies that come in time.
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  cmdwire send mach-lin --port /dev/ttyUSB0 read_serial_number\n  \
                        cmdwire send mach-eth --tcp 127.0.0.1:8000 --script start.txt --listen 5000")]
pub struct Args {
    #[command(flatten)]
    spec: SpecArg,
    /// The command's name
    #[arg(required_unless_present = "script")]
    command: Option<String>,
    /// The request's values, and any header fields
    #[arg(value_name = "FIELD=VALUE")]
    values: Vec<String>,
    /// Send the commands in this file, one a line, and stop at the first failure; - is standard input
    #[arg(long, value_name = "FILE", conflicts_with = "command")]
    script: Option<PathBuf>,
    #[command(flatten)]
    print: PrintArgs,
    /// Also print the stages, events and late replies that come before the answer
    #[arg(long)]
    all: bool,
    /// After the last answer, go on printing events or a stream's replies for this many milliseconds
    #[arg(long, value_name = "MS", value_parser = positive::<u64>)]
    listen: Option<u64>,
    /// How many milliseconds a call may take [default: the spec's]
    #[arg(long, value_name = "MS", value_parser = positive::<u64>)]
    timeout: Option<u64>,
    /// Send a command that the spec marks as dangerous
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    link: LinkArgs,
}

/// Prints what calls bring.
struct Report {
    printer: Printer,
    shows_all: bool,
    /// The events that `--listen` prints once the reply is out; `None` without that flag.
    held: Option<Vec<Record>>,
    printed: io::Result<()>,
    /// The final answers to the latest request.
    answers: usize,
    is_refused: bool,
}

pub fn run(args: &Args) -> Result<(), Error> {
    let spec = args.spec.load()?;
    let prepare = |command: &str, values: &[String]| prepare(&spec, command, values, args.force);
    let steps = match (&args.script, &args.command) {
        (Some(path), _) => script::read(path, prepare)?,
        (None, Some(command)) => vec![(String::new(), prepare(command, &args.values)?)],
        (None, None) => return Err(Error::Usage("give a command or `--script`".into())),
    };
    let timeout = args.timeout.map(Duration::from_millis);
    let usual = steps.iter().map(|(_, request)| request.message().timeout()).max();
    let mut client = args.link.link(timeout.or(usual).unwrap_or(Duration::ZERO)).connect(&spec)?;
    client.set_timeout(timeout);
    let mut report = Report {
        printer: Printer::new(args.print),
        shows_all: args.all,
        held: args.listen.map(|_| Vec::new()),
        printed: Ok(()),
        answers: 0,
        is_refused: false,
    };
    let listen_time = args.listen.map(Duration::from_millis);
    for (index, (place, request)) in steps.iter().enumerate() {
        let left = steps.len() - index - 1;
        let after = listen_time.filter(|_| left == 0);
        call(&mut client, request, after, place, &mut report).map_err(|error| error.at(place))?;
        let name = request.message().name();
        if report.is_refused && place.is_empty() {
            return Err(Error::Reported);
        } else if report.is_refused {
            return Err(Error::Failed(format!("{place}`{name}` failed; commands after it that were not sent: {left}")));
        }
    }
    Ok(report.printed?)
}

/// The request of a command line or of a script's line, once it is known to be one that can be sent.
fn prepare(spec: &Spec, command: &str, values: &[String], force: bool) -> Result<Values, Error> {
    let request = spec.command(command)?.parse_values(values)?;
    request.encode()?;
    match request.message().dangerous().filter(|_| !force) {
        Some(danger) => Err(Error::Usage(format!("`{command}` is dangerous, and needs `--force`. {danger}"))),
        None => Ok(request),
    }
}

/// Sends one request and prints its answers. `listen_time` is how long to go on printing after them.
fn call(
    client: &mut Client,
    request: &Values,
    listen_time: Option<Duration>,
    place: &str,
    report: &mut Report,
) -> Result<(), Error> {
    let command = request.message();
    announce(request, place);
    report.answers = 0;
    let called = client.call_watched(request, |arrival| report.take(arrival));
    report.print_held();
    called?;
    let timeout = client.timeout().unwrap_or(command.timeout());
    let diagnosis = client.diagnosis();
    let is_broadcast = request.is_broadcast();
    if is_broadcast {
        explain_broadcast(command, place);
    } else if report.is_refused && diagnosis.request_came_back {
        note(format!("{place}{diagnosis}"));
    } else if report.answers == 0 && command.replies() == Replies::Many {
        let cause = if diagnosis.is_empty() { String::new() } else { format!("; {diagnosis}") };
        warn(format!("{place}nothing answered within {} ms{cause}", timeout.as_millis()));
    }
    let is_stream = command.replies() == Replies::Stream && !is_broadcast;
    let Some(time) = listen_time.or(is_stream.then_some(timeout)).filter(|_| !report.is_refused) else { return Ok(()) };
    // Ctrl-C is the usual way to end `--listen`. Anywhere else it must stop a script, as it does by default.
    if listen_time.is_some() {
        interrupt::catch()?;
        client.set_interrupt(interrupt::is_requested);
    }
    let is_whole = listen(client, time, report)?;
    if is_stream && is_whole && report.answers == 0 {
        return Err(Error::Failed(format!(
            "timed out: `{}` got no reply within {} ms",
            command.name(),
            time.as_millis()
        )));
    }
    Ok(())
}

/// Says what a user may not expect of a request: its warning, and the values that were not given.
fn announce(request: &Values, place: &str) {
    let command = request.message();
    if let Some(warning) = &command.notes().warning {
        warn(format!("{place}`{}`: {}", command.name(), warning.split_whitespace().collect::<Vec<_>>().join(" ")));
    }
    let defaults: Vec<String> = request.defaults().iter().map(|(path, value)| format!("{path}={value}")).collect();
    if !defaults.is_empty() {
        note(format!("{place}`{}` is sent with the defaults {}", command.name(), defaults.join(", ")));
    }
}

/// Says why a command that usually gets a reply has printed nothing.
fn explain_broadcast(command: &Message, place: &str) {
    let sent = format!("{place}`{}` was sent to a broadcast address, so no device answers it", command.name());
    if command.is_read_only() {
        warn(format!("{sent}; to read a value, give the address of one device"));
    } else if !matches!(command.replies(), Replies::None | Replies::Unawaited) {
        note(sent);
    }
}

/// Prints what comes until the `time` is over or a failure ends a stream. Returns false if Ctrl-C came first.
fn listen(client: &mut Client, time: Duration, report: &mut Report) -> Result<bool, Error> {
    let listened = client.listen(time, |arrival| {
        report.take(arrival);
        report.print_held();
        if report.printed.is_ok() && !report.is_refused { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    match listened {
        Err(error) if error.kind() == ErrorKind::Interrupted => Ok(false),
        listened => Ok(listened.map(|()| true)?),
    }
}

impl Report {
    fn take(&mut self, Arrival { record, is_answer, .. }: Arrival<'_>) {
        let is_final = is_answer && record.stage().is_none();
        self.answers += usize::from(is_final);
        self.is_refused |= is_final && record.kind() != RecordKind::Reply;
        if is_final || self.shows_all {
            self.printer.print(record);
            self.flush();
        } else if let Some(held) = self.held.as_mut().filter(|_| record.kind() == RecordKind::Event) {
            held.push(record.clone());
            if held.len() == MOST_HELD {
                self.print_held();
            }
        }
    }

    fn print_held(&mut self) {
        for record in self.held.iter_mut().flat_map(std::mem::take) {
            self.printer.print(&record);
        }
        self.flush();
    }

    /// A closed output must not stop a script halfway, so its error waits until the end.
    fn flush(&mut self) {
        let flushed = self.printer.flush();
        if self.printed.is_ok() {
            self.printed = flushed;
        }
    }
}
