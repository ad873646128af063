//! Whole frames: both back ends write the same, and pick the same messages out of a damaged stream.

use cmdwire_codegen::__private::interpret::Interpreter;
use cmdwire_codegen::__private::model::{MessageId, Side};
use cmdwire_runtime::__private::{Fit, HeaderValues, RawFramer, Tracker, Watcher};
use cmdwire_runtime::conversation::Reading;
use cmdwire_runtime::frame::Frame;
use fastrand::Rng;
use serde_json::json;

use crate::compiled::Outcome;
use crate::json::to_json;
use crate::{SPECS, Subject, subjects_of};

const CASES: u64 = 12;

/// Frames of valid values and headers. A value that its frame cannot carry gives none.
fn frames(subject: Subject, rng: &mut Rng) -> Vec<(serde_json::Value, HeaderValues, Option<Vec<u8>>)> {
    let frame = |seed| {
        let (fields, mut header) = (subject.values(seed, false), HeaderValues::default());
        header
            .0
            .iter_mut()
            .zip(&subject.interpreter.spec().header)
            .for_each(|(value, field)| *value = rng.u64(field.range.clone()));
        let message = json!({ subject.interpreter.info(subject.id).name(): subject.json(&fields) });
        (message, header, subject.interpreter.encode(subject.id, &header, &fields).ok())
    };
    (0..CASES).map(frame).collect()
}

#[test]
fn a_request_or_event_has_one_frame_and_comes_back_from_it() {
    let (mut rng, mut framed) = (Rng::with_seed(4), 0);
    for spec @ (_, compiled) in SPECS.iter() {
        for subject in
            subjects_of(spec).filter(|subject| matches!(subject.id, MessageId::Request(_) | MessageId::Event(_)))
        {
            let side = usize::from(subject.id.side() == Side::Device);
            for (message, header, frame) in frames(subject, &mut rng) {
                assert_eq!((compiled.frames[side])(&message, &header), frame, "{subject}: {message}");
                if let Some(frame) = frame {
                    framed += 1;
                    assert_eq!(
                        (compiled.streams[side])(&[&frame]),
                        [Outcome::Message(message)],
                        "{subject}: {frame:02X?}"
                    );
                }
            }
        }
    }
    assert!(framed > 3000, "only {framed} frames");
}

#[test]
fn both_back_ends_read_a_damaged_stream_alike() {
    let mut rng = Rng::with_seed(5);
    for spec @ (interpreter, compiled) in SPECS.iter() {
        for (index, side) in [Side::Host, Side::Device].into_iter().enumerate() {
            let subjects = subjects_of(spec).filter(|subject| subject.id.side() == side);
            let mut chunks: Vec<Vec<u8>> =
                subjects.flat_map(|subject| frames(subject, &mut rng)).filter_map(|(.., frame)| frame).collect();
            rng.shuffle(&mut chunks);
            for chunk in chunks.iter_mut().step_by(3) {
                damage(interpreter, side, chunk, &mut rng);
            }
            let chunks: Vec<&[u8]> = chunks.iter().map(Vec::as_slice).collect();
            let (ours, theirs) = (interpret(interpreter, side, &chunks), (compiled.streams[index])(&chunks));
            assert_eq!(
                ours.iter().zip(&theirs).find(|(ours, theirs)| ours != theirs),
                None,
                "{}",
                interpreter.spec().name
            );
            assert_eq!(ours.len(), theirs.len(), "{}", interpreter.spec().name);
            let stream = chunks.concat();
            for size in [1, 3, 64, usize::MAX].into_iter().filter(|_| !interpreter.spec().is_can()) {
                let pieces: Vec<&[u8]> = stream.chunks(size).collect();
                assert!((compiled.streams[index])(&pieces) == ours, "{} in pieces of {size}", interpreter.spec().name);
            }
        }
    }
}

/// Breaks the frame, or makes it a valid frame with a wrong code or payload.
fn damage(interpreter: &Interpreter, side: Side, bytes: &mut Vec<u8>, rng: &mut Rng) {
    let (framing, mut scratch, mut out) = (interpreter.table().framing(), vec![0; 1 << 17], vec![0; 1 << 17]);
    let Some(frame) = framing.read_frame(side, bytes, &mut scratch).ok().filter(|_| rng.bool()) else {
        bytes.remove(rng.usize(..bytes.len()));
        return;
    };
    let (mut code, mut payload) = (frame.code().unwrap_or_default(), frame.payload().to_vec());
    match rng.u8(..4) {
        0 => code ^= 1 << rng.u8(..3),
        1 => payload.push(rng.u8(..)),
        2 => drop(payload.pop()),
        _ => payload.iter_mut().take(2).for_each(|byte| *byte = rng.u8(..8)),
    }
    if let Ok(len) = frame.form().encode(code, &frame.header_values(framing), &mut out, |writer| writer.put(&payload)) {
        *bytes = out[..len].to_vec();
    }
}

struct Knower<'a>(&'a Interpreter, Side);

impl Watcher for Knower<'_> {
    fn knows(&mut self, frame: &Frame<'_>) -> bool {
        self.0.knows(self.1, frame)
    }
}

fn interpret(interpreter: &Interpreter, side: Side, chunks: &[&[u8]]) -> Vec<Outcome> {
    let framing = interpreter.table().framing();
    let (mut framer, mut outcomes) = (RawFramer::new(framing, side, vec![0; framing.buffer_len(side)]), Vec::new());
    for (mut chunk, ending) in chunks.iter().map(|&chunk| (chunk, false)).chain([(&[][..], true)]) {
        while let Some(next) = framer.next_watched(framing, &mut chunk, ending, &mut Knower(interpreter, side)) {
            outcomes.push(
                next.map_or_else(|skipped| Outcome::Skipped(skipped.len), |frame| read(interpreter, side, &frame)),
            );
        }
    }
    outcomes
}

fn read(interpreter: &Interpreter, side: Side, frame: &Frame<'_>) -> Outcome {
    let (spec, table) = (interpreter.spec(), interpreter.table());
    let (reading, frame) = Tracker::<1>::new().observe(table, side, frame);
    let is_event_but_for_its_length = || table.events().iter().any(|event| event.fit(&frame) == Fit::WrongLength);
    match (MessageId::of(reading), reading) {
        (Some(id @ (MessageId::Request(_) | MessageId::Event(_))), _) => {
            interpreter.decode(id, &frame).map_or(Outcome::Malformed, |fields| {
                let message = spec.message(id).unwrap();
                Outcome::Message(json!({ &message.name: to_json(spec, spec.group(message.payload), &fields) }))
            })
        }
        (_, Reading::WrongLength { .. }) if side == Side::Host => Outcome::Malformed,
        // To a decoder of events, an answer is unknown.
        _ if side == Side::Device && is_event_but_for_its_length() && !table.could_answer(&frame) => Outcome::Malformed,
        _ => Outcome::Unknown,
    }
}
