//! `cmdwire_capture`, and `Capture` on top of it.

use cmdwire_capture::{Content, Entry, Error, Format, Options, Place, Reader};
use cmdwire_codegen::{Capture, CaptureOptions, ErrorKind, Found, Sender, Side};

use crate::{int, spec};

const FORMATS: &str = "trace binary dump dump-le dump-be log socat jpnevulator pymodbus libmodbus esphome saleae \
                       follow pcap candump candump-delta asc blf trc python-can";

fn entries(mut reader: Reader, file: &[u8]) -> Result<Vec<Entry>, Error> {
    reader.push(file);
    reader.end();
    std::iter::from_fn(|| reader.next_entry().transpose()).collect()
}

#[test]
fn formats_keep_their_names() {
    for name in FORMATS.split(' ') {
        let format: Format = name.parse().unwrap();
        assert!(format.name() == name && Format::all().any(|own| own == format), "{name}");
        assert!(Capture::formats().any(|own| own == name), "{name}");
    }
}

#[test]
fn a_reader_gives_entries() {
    let found = entries(Reader::new(Options::default()), b"(1.5) > 02 01\n> 0G\n").unwrap();
    let Entry { place, time, side, connection, content, .. } = &found[0];
    assert_eq!((*place, *time, *side, *connection), (Place::Line(1), Some(1.5), Some(Side::Host), 0));
    assert_eq!(*content, Content::Bytes(vec![0x02, 0x01]));
    assert!(matches!(found[1].content, Content::Unreadable(_)) && found[1].place.within("log") == "log:2");

    let mut options = Options::default();
    (options.from, options.device_ports) = (Some(cmdwire_capture::Sender::Device), vec![8000]);
    let raw = entries(Reader::with_format(options.clone(), Some(Format::BINARY)), &[0x02]).unwrap();
    assert_eq!(raw[0].side, Some(Side::Device));
    options.can = true;
    let frames = entries(Reader::new(options), b"700#02\n700##102\n").unwrap();
    assert!(matches!([&frames[0].content, &frames[1].content], [Content::Frame(_), Content::OtherFrame]));
    let Error { place, message, .. } = entries(Reader::new(Options::default()), b"\x1F\x8B\x08").unwrap_err();
    assert!(place == Place::File && message.contains("gzip"));

    // Only packet captures and damaged logs give these.
    let _ = (Content::Gap, Content::Closed, Content::Warning(String::new()), Place::Packet(1));
    let _ = (cmdwire_capture::Sender::Host, cmdwire_capture::Sender::Both);
}

#[test]
fn a_capture_gives_records() {
    let (board, mut options) = (spec("board"), CaptureOptions::default());
    (options.format, options.from, options.device_port) = (Some("trace".into()), Some(Sender::Device), Some(8000));
    options.reply_to = board.command("read_level").ok();
    let (mut capture, mut file) = (Capture::new(&board, "log", &options).unwrap(), &b"02 01 01 07\n0G\n"[..]);
    let (mut levels, mut messages) = (Vec::new(), Vec::new());
    let mut take = |found: Found<'_>| match found {
        Found::Record(record) => levels.extend(record.get("level").cloned()),
        Found::Unreadable(message) | Found::Warning(message) => messages.push(message.to_owned()),
        _ => {}
    };
    while capture.read(&mut file, &mut take).unwrap() {}
    assert!(levels == [int(7)] && messages[0].starts_with("log:2"), "{messages:?}");

    let mut capture = Capture::new(&board, "log.gz", &CaptureOptions::default()).unwrap();
    assert_eq!(capture.read(&b"\x1F\x8B\x08\x00\x00\x00\x00\x00"[..], |_| {}).unwrap_err().kind(), ErrorKind::Capture);
}
