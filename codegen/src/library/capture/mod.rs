//! Turns a capture file into records: `cmdwire-capture` reads the file, and each connection in it gets a decoder.

mod connections;

use std::fmt;
use std::io::{self, Read};

use cmdwire_capture::{Content, Entry, Format, Reader};
use connections::Connections;

use super::decoder::{MAX_CHUNKS, MAX_WAITING, Sender};
use super::message::Message;
use super::record::Record;
use crate::error::{Error, ErrorKind};
use crate::spec::Spec;
use crate::syntax::excerpt;

const CHUNK_BYTES: usize = 64 << 10;

/// The facts that a capture may lack. Every option is `None` by default.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct CaptureOptions {
    /// One of [`Capture::formats`]. Without it, the format is recognised from the content. `binary` is raw bytes.
    pub format: Option<String>,
    /// Who sent the bytes that have no mark.
    pub from: Option<Sender>,
    /// The device's TCP or UDP port in a packet capture, if it is not the spec's.
    pub device_port: Option<u16>,
    /// An answer whose request is not in the capture is treated as an answer to this command. Bytes that have no mark
    /// are then the device's.
    pub reply_to: Option<Message>,
}

/// What [`Capture::read`] finds.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub enum Found<'a> {
    /// A frame, or bytes that are no frame.
    Record(&'a Record),
    /// The place and the cause of something that cannot be read. Reading goes on after it.
    Unreadable(&'a str),
    /// Something that the user should know, though nothing is wrong with the file.
    Warning(&'a str),
}

/// Decodes a trace, a hex dump, a serial log, a pcap file or a CAN log, in constant memory.
///
/// ```
/// use cmdwire_codegen::{Capture, CaptureOptions, Found, Spec};
///
/// let spec = Spec::parse("lamp.yaml", "
/// format: 1
/// protocol: lamp
/// endian: little
/// frames: { standard: { parts: { start: 02, code: u8, length: u8, payload: bytes } } }
/// commands: { read_hours: { code: 0x11, reply: { hours: u16 } } }
/// ")?;
/// let mut log = "00:00:01.500 TX 02 11 00\n".as_bytes();
/// let mut capture = Capture::new(&spec, "bench.log", &CaptureOptions::default())?;
/// let mut records = Vec::new();
/// while capture.read(&mut log, |found| {
///     if let Found::Record(record) = found {
///         records.push(record.clone());
///     }
/// })? {}
/// assert_eq!((records[0].name(), records[0].time()), (Some("read_hours"), Some(1.5)));
/// # Ok::<(), cmdwire_codegen::Error>(())
/// ```
pub struct Capture {
    name: String,
    reader: Reader,
    chunk: Vec<u8>,
    state: State,
    /// Who sent the bytes for which the reader gives no side.
    unmarked: Option<Sender>,
    connections: Connections,
    /// How many CAN FD, CAN XL and error frames were passed over.
    other_frames: u64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    NeedsInput,
    HasInput,
    HasLastInput,
    Done,
}

impl Capture {
    /// The names that [`CaptureOptions::format`] takes.
    pub fn formats() -> impl Iterator<Item = &'static str> {
        Format::all().map(Format::name)
    }

    /// Starts to read a capture. Errors and warnings call it `name`.
    ///
    /// # Errors
    /// If the options do not suit each other or the spec.
    pub fn new(spec: &Spec, name: &str, options: &CaptureOptions) -> Result<Self, Error> {
        let format = options.format.as_deref().map(str::parse::<Format>).transpose().map_err(usage)?;
        let connections = Connections::new(spec, options.reply_to.as_ref())?;
        let unmarked = if spec.is_can() {
            Some(Sender::Both)
        } else {
            options.from.or(options.reply_to.as_ref().map(|_| Sender::Device))
        };
        if format == Some(Format::BINARY) && spec.is_can() {
            return Err(usage("raw bytes do not say where a CAN frame ends; give a trace as text"));
        } else if format == Some(Format::BINARY) && unmarked.is_none() {
            return Err(usage(format!("raw bytes do not say who sent them; {NAME_THE_SENDER}")));
        }
        Ok(Self {
            name: name.into(),
            reader: Reader::with_format(reader_options(spec, options), format),
            chunk: vec![0; CHUNK_BYTES],
            state: State::NeedsInput,
            unmarked,
            connections,
            other_frames: 0,
        })
    }

    /// Decodes the next part of `input`, and lends `found` what is in it. Returns false once all is decoded.
    ///
    /// A call reads from `input` at most once, and only before it finds anything. So a caller that prints between the
    /// calls shows live input as it comes.
    ///
    /// # Errors
    /// If `input` fails, or the capture is not understood. What came before has been given out, and nothing follows.
    pub fn read(&mut self, mut input: impl Read, mut found: impl FnMut(Found<'_>)) -> Result<bool, Error> {
        if self.state == State::Done {
            return Ok(false);
        }
        let goes_on = self.step(&mut input, &mut found);
        if !matches!(goes_on, Ok(true)) {
            self.finish(&mut found);
        }
        goes_on
    }

    fn step(&mut self, input: &mut dyn Read, found: &mut dyn FnMut(Found<'_>)) -> Result<bool, Error> {
        if self.state == State::NeedsInput {
            match input.read(&mut self.chunk) {
                Ok(0) => {
                    self.reader.end();
                    self.state = State::HasLastInput;
                }
                Ok(len) => {
                    self.reader.push(&self.chunk[..len]);
                    self.state = State::HasInput;
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => return Ok(true),
                Err(error) => return Err(Error::new(ErrorKind::Io, format!("cannot read {}: {error}", self.name))),
            }
        }
        // A chunk of a compressed file, or a repeated row of a dump, may stand for any amount of traffic.
        let mut decoded_bytes = 0;
        while decoded_bytes < CHUNK_BYTES {
            let entry = self.reader.next_entry().map_err(|error| {
                Error::new(ErrorKind::Capture, format!("{}: {error}", error.place.within(&self.name)))
            })?;
            match entry {
                Some(entry) => decoded_bytes += self.take(&entry, found)?.max(1),
                None if self.state == State::HasLastInput => return Ok(false),
                None => {
                    self.state = State::NeedsInput;
                    break;
                }
            }
        }
        Ok(true)
    }

    /// Returns how many bytes of traffic the entry holds.
    fn take(&mut self, entry: &Entry, found: &mut dyn FnMut(Found<'_>)) -> Result<usize, Error> {
        let with_place = |message: &str| format!("{}: {message}", entry.place.within(&self.name));
        match &entry.content {
            Content::Bytes(bytes) => return self.feed(entry, bytes, found),
            Content::Frame(frame) => return self.feed(entry, frame.as_packet(), found),
            Content::OtherFrame => self.other_frames += 1,
            Content::Gap => self.connections.flush(entry.connection, &mut |record| give(&self.name, record, found)),
            Content::Closed => self.connections.close(entry.connection, &mut |record| give(&self.name, record, found)),
            Content::Unreadable(cause) => found(Found::Unreadable(&with_place(cause))),
            Content::Warning(message) => found(Found::Warning(&with_place(message))),
            _ => {}
        }
        Ok(0)
    }

    fn feed(&mut self, entry: &Entry, bytes: &[u8], found: &mut dyn FnMut(Found<'_>)) -> Result<usize, Error> {
        let Some(sender) = entry.side.map(Sender::from).or(self.unmarked) else {
            let place = entry.place.within(&self.name);
            let advice = format!("start the line with `>` or `<`, or {NAME_THE_SENDER}");
            return Err(usage(format!("{place}: nothing says who sent these bytes; {advice}")));
        };
        self.connections
            .feed(entry.connection, sender, bytes, entry.time, &mut |record| give(&self.name, record, found))?;
        Ok(bytes.len())
    }

    fn finish(&mut self, found: &mut dyn FnMut(Found<'_>)) {
        self.state = State::Done;
        self.connections.close_all(&mut |record| give(&self.name, record, found));
        if self.other_frames > 0 {
            let count = self.other_frames;
            found(Found::Warning(&format!("CAN FD and error frames belong to no spec; passed over: {count}")));
        }
        if self.connections.doubts.too_many_requests {
            found(Found::Warning(&format!(
                "over {MAX_WAITING} requests were waiting, so a later answer may lack its request"
            )));
        }
        if self.connections.doubts.late_answer {
            found(Found::Warning(&format!(
                "an answer came over {MAX_CHUNKS} lines after its request, so those in between may be paired wrongly"
            )));
        }
    }
}

/// Gives out a record of the capture `name`, and then any warning about it.
#[inline]
fn give(name: &str, record: &Record, found: &mut dyn FnMut(Found<'_>)) {
    found(Found::Record(record));
    if record.contradicts_request()
        && let Some(command) = record.name()
    {
        // A record may have been held back, so its bytes say more than the place that is being read now.
        let frame = record.spec().format_frame(record.bytes());
        found(Found::Warning(&format!(
            "{name}: the answer `{}` does not match the request of `{command}` that is waiting, \
             so it is shown without a request",
            excerpt(&frame)
        )));
    }
}

impl fmt::Debug for Capture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Capture").field("name", &self.name).finish_non_exhaustive()
    }
}

const NAME_THE_SENDER: &str = "add `--from host`, `--from device` or `--from both`";

fn usage(message: impl fmt::Display) -> Error {
    Error::new(ErrorKind::Usage, message)
}

fn reader_options(spec: &Spec, given: &CaptureOptions) -> cmdwire_capture::Options {
    let mut options = cmdwire_capture::Options::default();
    options.can = spec.is_can();
    options.from = given.from.map(|from| match from {
        Sender::Host => cmdwire_capture::Sender::Host,
        Sender::Device => cmdwire_capture::Sender::Device,
        Sender::Both => cmdwire_capture::Sender::Both,
    });
    let link = spec.link();
    let ports = if given.device_port.is_some() { [given.device_port, None] } else { [link.tcp_port, link.udp_port] };
    options.device_ports = ports.into_iter().flatten().collect();
    options.device_ports.dedup();
    options
}
