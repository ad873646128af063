//! Cases for framers and the dispatcher: damaged streams, cut into pieces at random.

use std::cell::RefCell;

use cmdwire_codegen::__private::c::Context;
use cmdwire_codegen::__private::interpret::Interpreter;
use cmdwire_codegen::__private::model::{HeaderKind, MessageId, Side};
use cmdwire_runtime::__private::{Fit, Handler, HeaderValues, Listener, RawFramer, Responder, Tracker, Watcher};
use cmdwire_runtime::conversation::Reading;
use cmdwire_runtime::dispatch::Rejection;
use cmdwire_runtime::frame::{Fault, Frame};
use cmdwire_runtime::{EncodeError, EncodeErrorKind, Limit};

use crate::codecs::frame_around;
use crate::script::{Script, block, hex};

const STREAMS: usize = 60;

pub fn add_cases(script: &mut Script<'_>) {
    for side in [Side::Host, Side::Device] {
        let ids: Vec<MessageId> = script.interpreter.spec().message_ids().filter(|id| id.side() == side).collect();
        for _ in 0..if ids.is_empty() { 0 } else { STREAMS } {
            let pieces = stream(script, &ids);
            find_frames(script, side, &pieces);
            if side == Side::Host {
                script.case(format!("dispatching {pieces:02X?}"));
                dispatch(script, &pieces, Answer::Refusal);
            }
        }
    }
}

/// Frames with damage and noise, in pieces. The last piece is empty, and stands for the end.
fn stream(script: &mut Script<'_>, ids: &[MessageId]) -> Vec<Vec<u8>> {
    let (is_can, mut frames) = (script.interpreter.spec().is_can(), Vec::new());
    for _ in 0..script.rng.usize(1..6) {
        let (id, is_damaged) = (ids[script.rng.usize(..ids.len())], script.rng.u8(..4) == 0);
        let Some(mut frame) = frame_around(script, id, is_damaged).filter(|frame| !frame.is_empty()) else { continue };
        // A packet's first bytes are an identifier, which must stay one.
        let at = script.rng.usize(if is_can { 3 } else { 0 }..frame.len());
        match script.rng.u8(..10) {
            0 | 1 => frame[at] ^= 1 << script.rng.u8(..8),
            2 => frame.truncate(at + 1),
            3 if !is_can => drop(frame.remove(at)),
            4 if !is_can => frame.insert(at, script.rng.u8(..)),
            5 if !is_can => frames.push(frame[..=at.min(2)].to_vec()),
            _ => {}
        }
        frames.push(frame);
    }
    if !is_can {
        let (bytes, size) = (frames.concat(), [1, 1, 2, 7, 40, 4000][script.rng.usize(..6)]);
        frames = bytes.chunks(size).map(<[u8]>::to_vec).collect();
    }
    frames.push(Vec::new());
    frames
}

/// Tells a framer which frames are messages.
pub struct Knower<'a>(pub &'a Interpreter, pub Side);

impl Watcher for Knower<'_> {
    fn knows(&mut self, frame: &Frame<'_>) -> bool {
        self.0.knows(self.1, frame)
    }
}

fn find_frames(script: &mut Script<'_>, side: Side, pieces: &[Vec<u8>]) {
    script.case(format!("framing from {side:?} {pieces:02X?}"));
    let (interpreter, framing) = (script.interpreter, script.interpreter.table().framing());
    let mut framer = RawFramer::new(framing, side, vec![0; framing.buffer_len(side)]);
    for piece in pieces {
        script.order(format!("{} {}", if side == Side::Host { 'Q' } else { 'R' }, block(piece)));
        let mut rest = piece.as_slice();
        while let Some(next) = framer.next_watched(framing, &mut rest, piece.is_empty(), &mut Knower(interpreter, side))
        {
            match next {
                Ok(frame) => script.expect(describe(script, side, &frame)),
                Err(_) if framing.is_can() => {}
                Err(skipped) => script.expect(format!("skipped {} {}", skipped.len, fault_name(skipped.fault))),
            }
        }
    }
}

fn describe(script: &Script<'_>, side: Side, frame: &Frame<'_>) -> String {
    let table = script.interpreter.table();
    let (reading, found) = Tracker::<1>::new().observe(table, side, frame);
    let is_wrong_event = || table.events().iter().any(|event| event.fit(frame) == Fit::WrongLength);
    let (message, frame) = match (MessageId::of(reading), reading) {
        (Some(id @ (MessageId::Request(_) | MessageId::Event(_))), _) => (script.cx.place(id) + 2, &found),
        (_, Reading::WrongLength { .. }) if side == Side::Host => (1, frame),
        _ => ((side == Side::Device && is_wrong_event() && !table.could_answer(frame)).into(), frame),
    };
    let header =
        with_plain_flags(script.interpreter, frame.header_values(table.framing())).0.map(|value| format!(" {value:X}"));
    format!(
        "message {message} header{} payload{}",
        header[..table.framing().header.len()].concat(),
        hex(frame.payload())
    )
}

/// A `bool` of C is 0 or 1, whatever its byte was.
fn with_plain_flags(interpreter: &Interpreter, mut header: HeaderValues) -> HeaderValues {
    for (value, _) in
        header.0.iter_mut().zip(&interpreter.spec().header).filter(|(_, field)| field.kind == HeaderKind::Bool)
    {
        *value = (*value != 0).into();
    }
    header
}

fn fault_name(fault: Fault) -> &'static str {
    match fault {
        Fault::NoStart => "NO_START",
        Fault::Length => "BAD_LENGTH",
        Fault::End => "BAD_END",
        Fault::Checksum { .. } => "BAD_CHECKSUM",
        Fault::Escape => "BAD_ESCAPE",
        Fault::NoMessage => "NO_MESSAGE",
        Fault::Unfinished => "UNFINISHED",
        _ => "BAD_BYTE",
    }
}

/// What a device's handlers send.
#[derive(Clone, Copy)]
pub enum Answer<'a> {
    /// The refusal of an unknown command.
    Refusal,
    /// A message with this payload.
    Message(MessageId, &'a [u8]),
    /// A message of another length or variant than its request asks for, which must not go out.
    Misfit,
}

/// Does in Rust what the driver's handlers do.
struct Device<'a> {
    interpreter: &'a Interpreter,
    cx: &'a Context<'a>,
    answer: Answer<'a>,
    lines: &'a RefCell<Vec<String>>,
    /// Rust repeats the byte of such a flag, and C sends 1.
    saw_odd_flag: bool,
}

impl Handler for Device<'_> {
    fn accepts(&mut self, header: &HeaderValues) -> bool {
        self.saw_odd_flag |= with_plain_flags(self.interpreter, *header) != *header;
        true
    }

    fn handle(&mut self, frame: &Frame<'_>, responder: &mut Responder<'_>) -> Result<Option<Rejection>, EncodeError> {
        let (reading, frame) = Tracker::<1>::new().observe(self.interpreter.table(), Side::Host, frame);
        let id = match MessageId::of(reading) {
            Some(id) if self.interpreter.decode(id, &frame).is_ok() => id,
            _ => {
                return Ok(Some(if reading == Reading::Unknown {
                    Rejection::UnknownCommand
                } else {
                    Rejection::BadLength
                }));
            }
        };
        self.lines.borrow_mut().push(format!("handled {}", self.cx.place(id)));
        match self.answer {
            Answer::Message(answer, payload) => responder.send_encoded(self.interpreter.info(answer), payload)?,
            Answer::Refusal => responder.refuse(Rejection::UnknownCommand)?,
            Answer::Misfit => {
                return Err(EncodeError::new(&Limit { kind: EncodeErrorKind::Inconsistent, field: "", text: "" }));
            }
        }
        Ok(None)
    }

    fn rejected(&mut self, rejection: Rejection) {
        let name = match rejection {
            Rejection::UnknownCommand => "NO_MESSAGE",
            Rejection::BadChecksum => "BAD_CHECKSUM",
            Rejection::BadEnd => "BAD_END",
            _ => "BAD_LENGTH",
        };
        self.lines.borrow_mut().push(format!("rejected {name}"));
    }
}

/// Feeds a device whose handlers send `answer`.
pub fn dispatch(script: &mut Script<'_>, pieces: &[Vec<u8>], answer: Answer<'_>) {
    let (interpreter, lines) = (script.interpreter, RefCell::new(Vec::new()));
    let framing = interpreter.table().framing();
    let mut listener = Listener::new(vec![0; framing.buffer_len(Side::Host)]);
    let mut device = Device { interpreter, cx: &script.cx, answer, lines: &lines, saw_odd_flag: false };
    let mut buffer = vec![0; 2 * framing.max_frame_len(Side::Device)];
    for piece in pieces {
        let input = Some(piece.as_slice()).filter(|piece| !piece.is_empty());
        let mut send = |frame: &[u8]| lines.borrow_mut().push(format!("sent{}", hex(frame)));
        if listener.feed((framing, interpreter.refusals()), input, &mut device, &mut buffer, &mut send).is_err() {
            lines.borrow_mut().push("refused".into());
        }
    }
    if device.saw_odd_flag {
        return;
    }
    for piece in pieces {
        script.order(format!("D {}", block(piece)));
    }
    lines.into_inner().into_iter().for_each(|line| script.expect(line));
}
