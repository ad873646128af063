//! `cmdwire_codegen`: specs, values, decoders, clients and devices at run time, and `Config`.

use std::ops::ControlFlow;
use std::sync::mpsc;
use std::time::Duration;

use cmdwire_codegen::runtime::serve::Simulation;
use cmdwire_codegen::runtime::transport::{LinkError, LinkOptions, Transport};
use cmdwire_codegen::{
    Answer, Arrival, CallError, Client, Config, Decoder, Device, Diagnostics, EnumValue, Erratum, Error, ErrorKind,
    Example, Field, FieldKind, Fields, GeneratedFile, HeaderField, Message, MessageKind, Monitor, Notes, Record,
    RecordKind, Replies, Responder, Sender, Side, Spec, Target, TextStyle, Value, Values, Variant,
};

use crate::{PATIENT, int, spec};

const LAMP: &str = "
format: 1
protocol: lamp
doc: A lamp. It can be dimmed.
endian: little
link: { timeout: 60000 }
frames:
  standard:
    parts:
      start: 02
      unit: { type: u8, role: address, range: 1..9, default: 1, broadcast: 0, doc: The lamp. }
      code: u8
      length: u8
      payload: bytes
commands:
  dim:
    code: 0x10
    section: '4.1'
    warning: It gets hot.
    dangerous: It may blind.
    assumptions: [The level is linear.]
    errata: [{ printed: Two bytes., reason: The frames have one. }]
    request:
      level: { type: u8, range: 0..100, unit: '%', doc: How bright. }
      fade: { type: u8, enum: { 0: slow, 1: fast }, default: fast }
    stages: { fading: { code: 0x11 } }
    reply: { before: u8 }
    examples:
      - { origin: derived, request: { level: 50 }, sent: 02 01 10 02 32 01, reply: { before: 7 }, received: 02 01 10 01 07 }
  watch:
    code: 0x12
    read_only: true
    reply: { level: u8 }
    replies: stream
events:
  pressed:
    code: 0x20
    fields: { long: bool }
  everything:
    code: 0x21
    fields:
      ratio: f32
      bulbs: { type: set, width: 8 }
      address: ipv4
      station: mac
      key: { type: bytes, length: 1 }
      label: { type: text, length: 2 }
      levels: { type: list, item: u8, length: 1 }
      colour: { fields: { red: u8 } }
      kind: u8
      light: { tag_in: kind, choice: { 0: dark, 1: { name: level, type: u8 } } }
failures:
  refused: { code: 0xFF, fields: { reason: u8 } }
refusals:
  unknown_command: { failure: refused, reason: 9 }
";
const DIM: &[u8] = &[0x02, 0x01, 0x10, 0x02, 0x32, 0x01];
const DIMMED: &[u8] = &[0x02, 0x01, 0x10, 0x01, 0x07];

fn lamp() -> Spec {
    Spec::parse("lamp.yaml", LAMP).unwrap()
}

fn dim(spec: &Spec, level: i128) -> Values {
    spec.command("dim").unwrap().values([("level", int(level))]).unwrap()
}

fn pressed(spec: &Spec) -> Values {
    spec.message("pressed").unwrap().values([("long", Value::Bool(true))]).unwrap()
}

fn names(messages: impl IntoIterator<Item = Message>) -> Vec<String> {
    messages.into_iter().map(|message| message.name().to_owned()).collect()
}

#[test]
fn a_spec_describes_itself() {
    let spec = lamp();
    assert_eq!((spec.name(), spec.source(), spec.notes().summary()), ("lamp", LAMP.as_bytes(), "A lamp."));
    assert_eq!((spec.is_can(), spec.link().timeout_ms, spec.warnings().error_count()), (false, 60_000, 0));
    assert_eq!(
        names(spec.commands().chain(spec.events()).chain(spec.failures())).join(" "),
        "dim watch pressed everything refused"
    );
    let unit: HeaderField<'_> = spec.header().next().unwrap();
    assert_eq!((unit.name(), unit.default_value(), &*unit.notes().doc), ("unit", int(1), "The lamp."));
    assert_eq!(spec.format_frame(DIMMED), "02 01 10 01 07");
    assert!(spec == spec.clone() && spec != lamp());
}

#[test]
fn a_message_describes_itself() {
    let spec = lamp();
    let command: Message = spec.command("dim").unwrap();
    assert_eq!((command.kind(), command.side(), command.code()), (MessageKind::Request, Side::Host, Some(0x10)));
    assert_eq!((command.spec(), command.type_name(), command.header().len()), (&spec, "Dim", 1));
    assert_eq!((command.replies(), command.timeout()), (Replies::One, PATIENT));
    assert_eq!((command.dangerous(), command.is_read_only()), (Some("It may blind."), false));
    let Notes { section, warning, assumptions, errata, .. } = command.notes();
    let Erratum { printed, reason, .. } = &errata[0];
    assert_eq!((section.as_deref(), warning.as_deref()), (Some("4.1"), Some("It gets hot.")));
    assert_eq!([&assumptions[0], printed, reason], ["The level is linear.", "Two bytes.", "The frames have one."]);
    let Example { fields, bytes, notes, .. } = command.examples().next().unwrap();
    assert_eq!((&fields[0].1, bytes, &*notes.doc), (&int(50), DIM, ""));

    assert_eq!(names(command.stages().into_iter().chain(command.failures())), ["fading", "refused"]);
    let answers = [command.stage("fading"), command.reply(), command.failure("refused")].map(Result::unwrap);
    assert_eq!(answers.each_ref().map(Message::kind), [MessageKind::Stage, MessageKind::Reply, MessageKind::Failure]);
    assert_eq!(answers[1].request(), Some(command));
    assert_eq!(spec.message("pressed").unwrap().kind(), MessageKind::Event);
}

#[test]
fn a_field_describes_itself() {
    let (command, event) = (lamp().command("dim").unwrap(), lamp().message("everything").unwrap());
    let [level, fade] = command.fields()[..] else { panic!() };
    assert_eq!((level.name(), level.unit(), &*level.notes().doc), ("level", Some("%"), "How bright."));
    assert_eq!((level.is_optional(), level.type_text(), level.type_name()), (false, "u8".into(), None));
    assert!(level.limits_text().unwrap().contains("100") && matches!(level.kind(), FieldKind::Integer));
    assert_eq!(fade.default_value(), Some(&Value::Name("fast".into())));
    let FieldKind::Enum(listed) = fade.kind() else { panic!() };
    assert!(matches!(listed[1], EnumValue { name: "fast", number: 1, notes: Notes { .. }, .. }));

    let kinds: Vec<_> = event.fields().into_iter().map(Field::kind).collect();
    let [
        FieldKind::Real,
        FieldKind::Set,
        FieldKind::Ipv4,
        FieldKind::Mac,
        FieldKind::Bytes,
        FieldKind::Text,
        rest @ ..,
    ] = &kinds[..]
    else {
        panic!()
    };
    let [FieldKind::List(item), FieldKind::Group(colour), FieldKind::Choice(light)] = rest else { panic!() };
    assert_eq!((item.type_text(), colour[0].name()), ("u8".into(), "red"));
    assert!(matches!(light[1], Variant { name: "level", field: Some(_), notes: Notes { .. }, .. }));
    assert!(matches!(lamp().message("pressed").unwrap().fields()[0].kind(), FieldKind::Bool));
}

#[test]
fn values_come_from_a_program_from_words_and_from_json() {
    let spec = lamp();
    let (command, typed) = (spec.command("dim").unwrap(), dim(&spec, 50));
    let json = r#"{"kind":"request","message":"dim","fields":{"level":50}}"#;
    for values in [&typed, &command.parse_values(["level=0x32"]).unwrap(), &spec.values_from_json(json).unwrap()] {
        assert_eq!((values.message(), &*values.encode().unwrap()), (&command, DIM));
    }
    assert_eq!((typed.fields().len(), typed.defaults()), (2, vec![("fade".to_owned(), &Value::Name("fast".into()))]));
    assert!(!typed.is_broadcast() && command.parse_values(["level=1", "unit=0"]).unwrap().is_broadcast());
}

#[test]
fn every_kind_of_value_is_encoded_and_decoded() {
    let given = [
        ("ratio", Value::Real(1.5)),
        ("bulbs", Value::Set(0b101)),
        ("address", Value::Ipv4([10, 0, 0, 2].into())),
        ("station", Value::Mac([1, 2, 3, 4, 5, 6])),
        ("key", Value::Bytes(vec![0xAB])),
        ("label", Value::Text("hi".into())),
        ("levels", Value::List(vec![int(7)])),
        ("colour", Value::Group(vec![("red".into(), int(8))])),
        ("light", Value::Choice("level".into(), Some(Box::new(int(9))))),
    ];
    let frame = b"\x02\x01\x21\x16\x00\x00\xC0\x3F\x05\x0A\x00\x00\x02\x01\x02\x03\x04\x05\x06\xABhi\x07\x08\x01\x09";
    assert_eq!(lamp().message("everything").unwrap().values(given.clone()).unwrap().encode().unwrap(), frame);
    let record = Decoder::new(&lamp()).decode_all(Side::Device, frame).remove(0);
    let fields: Fields = given.into_iter().map(|(name, value)| (name.into(), value)).collect();
    assert_eq!((record.fields(), record.get("colour.red")), (&fields, Some(&int(8))));
}

#[test]
fn errors_have_kinds() {
    let (spec, bad) = (lamp(), Spec::parse("bad.yaml", "format: 1\nprotokol: bad\n").unwrap_err());
    let diagnostics: &Diagnostics = bad.diagnostics().unwrap();
    assert!(!diagnostics.is_empty() && diagnostics.error_count() > 0 && diagnostics.warning_count() == 0);
    assert!(diagnostics.lines().concat().contains("bad.yaml") && diagnostics.coloured().contains("bad.yaml"));
    let level = |value| spec.command("dim").unwrap().values([("level", value)]).unwrap_err();
    let missing = Spec::open("no/such.yaml").unwrap_err();
    assert_eq!(missing.io_kind(), Some(std::io::ErrorKind::NotFound));
    let own = Error::new(ErrorKind::Io, "gone").with_io_kind(std::io::ErrorKind::BrokenPipe);
    assert_eq!(
        [bad, missing, level(Value::Bool(true)), level(int(101)), LinkError::Closed.into(), own].map(|it| it.kind()),
        [ErrorKind::Spec, ErrorKind::NotFound, ErrorKind::Type, ErrorKind::Value, ErrorKind::Closed, ErrorKind::Io]
    );
}

#[test]
fn a_decoder_gives_records() {
    let (spec, mut records) = (lamp(), Vec::<Record>::new());
    let mut decoder = Decoder::new(&spec);
    decoder.assume_replies_to(&spec.command("dim").unwrap()).unwrap();
    decoder.feed(Sender::Host, DIM, Some(1.5), |record| records.push(record.clone()));
    decoder
        .feed(Side::Device, &[DIMMED, &[0x02, 0x01, 0x77, 0x00, 0x55]].concat(), None, |it| records.push(it.clone()));
    decoder.flush(|record| records.push(record.clone()));
    let [request, reply, unknown, noise] = &records[..] else { panic!("{records:?}") };
    let kinds = [RecordKind::Request, RecordKind::Reply, RecordKind::Unknown, RecordKind::Error];
    assert_eq!(([request, reply, unknown, noise].map(Record::kind), kinds[0].name()), (kinds, "request"));
    assert_eq!((request.spec(), request.side(), request.time(), request.bytes()), (&spec, Side::Host, Some(1.5), DIM));
    assert_eq!((reply.name(), reply.message()), (Some("dim"), spec.command("dim").unwrap().reply().ok()));
    assert_eq!(reply.header().collect::<Vec<_>>(), [("unit", int(1))]);
    assert!(noise.error().is_some() && reply.stage().or(reply.failure()).is_none());
    assert_eq!(Decoder::new(&spec).decode_all(Sender::Both, &[DIM, DIMMED].concat())[1].side(), Side::Device);

    let mut style = TextStyle::default();
    (style.colour, style.hex, style.time) = (false, true, true);
    assert_eq!(request.styled(style).to_string(), "(1.500000) > request dim [unit=0x01]: level=50 %, fade=fast");
    assert_eq!(reply.to_string(), "< reply   dim [unit=1]: before=7");
    assert_eq!(request.to_trace(), "(1.500000) > 02 01 10 02 32 01");
    let mut json = Vec::new();
    reply.write_json(&mut json);
    assert_eq!(json, reply.to_json().as_bytes());
    assert_eq!(spec.values_from_json(&reply.to_json()).unwrap().encode().unwrap(), DIMMED);
}

fn answer(request: &Record, responder: &mut Responder<'_>) -> Result<(), Box<dyn std::error::Error + Send + Sync>> {
    match request.get("level") {
        Some(Value::Integer(100)) => responder.fail("refused", [("reason", int(3))])?,
        Some(Value::Integer(99)) => responder.refuse(),
        Some(_) => {
            responder.set_header("unit", &request.header().next().unwrap().1)?;
            responder.stage("fading", [])?;
            responder.event(&pressed(request.spec()))?;
            responder.reply([("before", int(20))])?;
        }
        None => responder.answer_from_examples()?,
    }
    Ok(())
}

#[test]
fn a_client_calls_a_device() {
    let spec = lamp();
    let device = Simulation::new(Device::new(&spec, answer));
    let mut client: Client = Client::new_with(&spec, Box::new(device.connect()), LinkOptions::new());
    client.set_timeout(Some(PATIENT));
    client.set_header("unit", &int(4)).unwrap();
    assert_eq!((client.spec(), client.timeout()), (&spec, Some(PATIENT)));

    let called = client.call(&dim(&spec, 50)).unwrap();
    let Answer { stages, replies, failures, .. } = &called;
    assert_eq!((stages[0].stage(), replies[0].get("before"), failures.len()), (Some("fading"), Some(&int(20)), 0));
    assert_eq!(called.reply().unwrap().header().next(), Some(("unit", int(4))));
    assert_eq!(client.next_event(PATIENT).unwrap().unwrap().kind(), RecordKind::Event);
    for (level, reason) in [(100, 3), (99, 9)] {
        let Err(CallError::Failure(failure)) = client.call(&dim(&spec, level)) else { panic!() };
        assert_eq!((failure.kind(), failure.get("reason")), (RecordKind::Failure, Some(&int(reason))));
    }
    assert!(matches!(client.call(&pressed(&spec)), Err(CallError::Other(error)) if error.kind() == ErrorKind::Usage));

    let mut answers = 0;
    client.call_watched(&dim(&spec, 1), |Arrival { is_answer, .. }| answers += u32::from(is_answer)).unwrap();
    assert_eq!(answers, 2);
    client.call(&spec.command("watch").unwrap().values([]).unwrap()).unwrap();
    assert_eq!(client.next_reply(PATIENT).unwrap().unwrap().name(), Some("watch"));
    let mut heard = None;
    let first_only = |arrival: Arrival<'_>| {
        heard = arrival.record.name().map(str::to_owned);
        ControlFlow::Break(())
    };
    client.listen(PATIENT, first_only).unwrap();
    assert_eq!(heard.as_deref(), Some("watch"));
    assert!(client.diagnosis().is_empty() && client.statistics().skipped_bytes == 0);
    assert!(!client.transport_mut().may_overrun());
}

#[test]
fn a_wait_ends_by_time_or_by_interruption() {
    let spec = lamp();
    let mut client = Client::new(&spec, Simulation::new(Device::new(&spec, |_, _| Ok(()))).connect());
    client.set_timeout(Some(Duration::from_millis(1)));
    assert_eq!(client.call_watched(&dim(&spec, 1), |_| {}).unwrap_err().kind(), ErrorKind::TimedOut);
    client.set_interrupt(|| true);
    assert_eq!(client.next_event(PATIENT).unwrap_err().kind(), ErrorKind::Interrupted);
}

#[test]
fn a_monitor_hears_a_device_of_examples() {
    let (spec, (sender, notices)) = (lamp(), mpsc::channel());
    let device = Device::from_examples(&spec).on_notice(move |notice| sender.send(notice.to_owned()).unwrap());
    let device = Simulation::new(device);
    Client::new(&spec, device.connect()).call(&dim(&spec, 1)).unwrap();
    assert_eq!(notices.try_iter().count(), 1);

    let monitors =
        [Monitor::new(&spec, device.connect()), Monitor::new_with(&spec, device.connect(), LinkOptions::new())];
    device.with(|device| device.send_event(&pressed(&spec))).unwrap();
    for (mut monitor, is_timed) in monitors.into_iter().zip([true, false]) {
        let mut heard = Vec::new();
        monitor.set_timed(is_timed);
        assert!(monitor.poll(PATIENT, |record| heard.push(record.time().is_some())).unwrap());
        monitor.flush(|record| panic!("{record}"));
        assert_eq!((heard, monitor.transport_mut().may_overrun()), (vec![is_timed], false));
    }
}

#[test]
fn a_config_generates_each_language() {
    let board = spec("board");
    let main_file = |config: Config| config.generate(&board).unwrap().remove(0);
    let rust = Config::new().target(Target::Rust).file_stem("own").derive("PartialOrd");
    let GeneratedFile { name, text, .. } = main_file(rust.type_attribute("ReadLevel", "#[derive(Ord)]"));
    assert!(name == "own.rs" && text.contains("PartialOrd"));
    assert_eq!(main_file(Config::new().target(Target::C).side(Side::Device)).name, "board.h");
    assert_eq!(main_file(Config::new().target(Target::Python)).name, "board.py");

    let config = Config::new().out_dir(concat!(env!("CARGO_TARGET_TMPDIR"), "/second-release"));
    let written = config.write(&board).unwrap();
    assert!(written[0].ends_with("board.rs") && written[0].is_file());
    assert_eq!(
        config.compile(concat!(env!("CARGO_MANIFEST_DIR"), "/second-release/specs/board.yaml")).unwrap(),
        written
    );
}
