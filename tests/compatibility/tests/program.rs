//! A program written against the first release. It must keep compiling and passing as it is.

use std::time::Duration;

use cmdwire_compatibility::kiln::prelude::*;
use cmdwire_compatibility::kiln::runtime::dispatch::Sender;
use cmdwire_compatibility::kiln::runtime::frame::ReadError;
use cmdwire_compatibility::kiln::runtime::serve::{DeviceSimulator, Simulation};
use cmdwire_compatibility::kiln::runtime::{CanFrame, EncodeErrorKind};
use cmdwire_compatibility::kiln::{self, Answer, Event, Failure, Header, Program, ProgramReply, RefusedReason};
use cmdwire_compatibility::vane;

const PROGRAM: &[u8] = &[
    0x7E, 0x01, 0x15, 0x10, 0x02, 0x92, 0xFF, 0x83, 0x42, 0x03, 0x12, 0x30, 0xAA, 0x00, 0x68, 0x69, 0x00, 0x00, 0x78,
    0x3B, 0x01, 0x02, 0x7D, 0x5D, 0x7D, 0x5E, 0x09, 0x65,
];
const QUEUED: &[u8] = &[0x7E, 0x01, 0x01, 0x20, 0x01, 0xD4];
const DONE: &[u8] = &[0x7E, 0x01, 0x01, 0x90, 0x02, 0x92];
const LOG: &[u8] = &[
    0x7E, 0x00, 0x1B, 0x30, 0x05, 0x01, 0x00, 0x0B, 0x0C, 0x0A, 0x00, 0x00, 0x02, 0x01, 0x02, 0x03, 0x04, 0x05, 0x06,
    0x01, 0x23, 0x01, 0x00, 0x00, 0x01, 0x00, 0x07, 0x00, 0x00, 0xC0, 0x3F, 0x1F,
];
const UNKNOWN: &[u8] = &[0x7E, 0x03, 0x00, 0x3F, 0x00];
const REFUSAL: &[u8] = &[0x7E, 0x03, 0x02, 0x7F, 0x01, 0x3F, 0x02];

struct Kiln;

impl kiln::Device for Kiln {
    fn program(&mut self, request: Program, sender: &mut Sender<'_, Program>) -> Answer<ProgramReply> {
        if request.zone == 4 {
            return Err(kiln::Refused { reason: RefusedReason::Busy, ..Default::default() }.into());
        }
        sender.stage(&kiln::ProgramQueued { place: 1 });
        Ok(ProgramReply { zone: request.zone })
    }
}

fn program() -> Program {
    Program {
        zone: 2,
        vent: true,
        ramp: kiln::ProgramRamp::Fast,
        repeats: 3,
        target: -12.5,
        minutes: 42,
        levels: [1, 2, 3].into(),
        label: "hi".try_into().unwrap(),
        owner: "x".try_into().unwrap(),
        finish: kiln::ProgramFinish::Hold(kiln::ProgramFinishHold { seconds: 0x7E7D }),
        retries: Some(9),
    }
}

#[test]
fn encodes() {
    let mut buffer = [0; kiln::MAX_FRAME_LEN];
    assert_eq!(program().encode_frame_with(&Header { sequence: 1 }, &mut buffer), Ok(PROGRAM));
    assert_eq!(kiln::Request::from(program()).encode_frame(&mut buffer).map(|frame| frame[1]), Ok(0));
    let error = Program { zone: 5, ..Default::default() }.validate().unwrap_err();
    assert_eq!((error.kind(), error.field()), (EncodeErrorKind::OutOfRange, "zone"));
    let packet = vane::Poll.encode_frame_with(&vane::Header { node: 5 }, &mut buffer).unwrap();
    assert_eq!(CanFrame::from_packet(packet).unwrap().to_string(), "705#R");
}

#[test]
fn decodes() {
    let items: Vec<_> = kiln::EventDecoder::new().feed(&[&[0x00], LOG].concat()).collect();
    let [Err(ReadError::Skipped(skipped)), Ok(Event::Log(log))] = &items[..] else { panic!("{items:?}") };
    assert_eq!((skipped.len, log.alarm, log.noise), (1, Some(7), Some(1.5)));
    assert_eq!(log.id, kiln::embedded_can::ExtendedId::new(0x123).unwrap().into());
    assert!(log.probes.contains(0) && log.address.octets() == [10, 0, 0, 2]);
    assert!(matches!(kiln::Health::from(9), kiln::Health::Unlisted(number) if number.get() == 9));
}

#[test]
fn dispatches() {
    let mut sent = Vec::new();
    kiln::Dispatcher::new().feed(&mut Kiln, &[PROGRAM, UNKNOWN].concat(), |frame| sent.push(frame.to_vec())).unwrap();
    assert_eq!(sent, [QUEUED, DONE, REFUSAL]);
    assert_eq!((kiln::COMMANDS[0].name(), kiln::COMMANDS[0].code()), ("program", Some(0x10)));
}

#[test]
fn calls() {
    let simulation = Simulation::new(DeviceSimulator::<kiln::Protocol, _>::new(Kiln));
    let mut client = kiln::Client::new(simulation.connect());
    assert_eq!(client.call(program()).unwrap().zone, 2);
    let refused = client.call(Program { zone: 4, ..program() });
    assert!(matches!(refused, Err(kiln::CallError::Failure(Failure::Refused(why))) if why.command == 0x10));
    assert_eq!(client.next_event(Duration::ZERO).unwrap(), None);
}
