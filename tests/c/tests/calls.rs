//! Cases for whole exchanges: a device sends each answer of a command, and a host pairs answers with its call.

use cmdwire_codegen::__private::layout::requested;
use cmdwire_codegen::__private::model::{Fields, MessageId, Side};
use cmdwire_runtime::__private::table::{Response, ResponseKind};
use cmdwire_runtime::__private::{HeaderValues, RawFramer, Tracker};
use cmdwire_runtime::conversation::Reading;

use crate::script::{Script, block};
use crate::streams::{Answer, Knower, dispatch};

const CALLS: usize = 6;

/// A request that can be sent.
struct Request {
    command: usize,
    header: HeaderValues,
    fields: Fields,
    frame: Vec<u8>,
}

pub fn add_cases(script: &mut Script<'_>) {
    let interpreter = script.interpreter;
    for (command, info) in interpreter.table().commands().iter().enumerate() {
        for round in 0..CALLS {
            let (fields, header) = (script.values(MessageId::Request(command), false), script.header(false));
            let Ok(frame) = interpreter.encode(MessageId::Request(command), &header, &fields) else { continue };
            let request = Request { command, header, fields, frame };
            if !info.responses.is_empty() {
                answer(script, &request, &info.responses[round % info.responses.len()]);
            }
            call(script, &request);
        }
    }
}

fn id_of(command: usize, response: &Response<'_>) -> MessageId {
    match response.kind {
        ResponseKind::Stage(stage) => MessageId::Stage(command, stage),
        ResponseKind::Failure(failure) => MessageId::Failure { failure, command: Some(command) },
        _ => MessageId::Reply(command),
    }
}

fn answer(script: &mut Script<'_>, request: &Request, response: &Response<'_>) {
    let id = id_of(request.command, response);
    // Few random values fit a request that sets their length, so half of the cases search for some that do.
    let mut fields = script.values(id, false);
    for _ in 0..if script.rng.bool() { 50 } else { 0 } {
        if !fits_request(script, request, id, &fields) {
            fields = script.values(id, false);
        }
    }
    let Ok(payload) = script.interpreter.encode_payload(id, &fields) else { return };
    let mut header = script.interpreter.spec().header.iter().zip(request.header.0);
    let is_broadcast = header.any(|(field, value)| field.broadcast.contains(value.into()));
    let is_sent = is_broadcast || fits_request(script, request, id, &fields);
    script.case(format!("answering {:02X?} with {id:?} {fields:?}", request.frame));
    assert!(script.set_message(id, &fields));
    script.order(format!("a {:X}", script.cx.place(id)));
    dispatch(
        script,
        &[request.frame.clone(), Vec::new()],
        if is_sent { Answer::Message(id, &payload) } else { Answer::Misfit },
    );
}

/// Whether a host that has sent `request` reads these values back with the same lengths and variants.
fn fits_request(script: &Script<'_>, request: &Request, id: MessageId, fields: &Fields) -> bool {
    let (interpreter, spec) = (script.interpreter, script.interpreter.spec());
    let payload = interpreter.encode_payload(MessageId::Request(request.command), &request.fields).unwrap();
    let slots = requested(spec, &spec.commands[request.command]);
    let asked: Vec<u64> = slots.iter().map(|slot| slot.read(&payload).unwrap()).collect();
    let shape = |fields: &Fields| {
        let leaves = script.cx.leaves(id, fields).unwrap().into_iter();
        leaves.filter(|leaf| matches!(leaf.path.rsplit('.').next(), Some("length" | "tag"))).collect::<Vec<_>>()
    };
    let decodes =
        |payload: Vec<u8>| interpreter.decode_payload(id, &payload, &asked).is_ok_and(|it| shape(&it) == shape(fields));
    asked.is_empty() || interpreter.encode_payload(id, fields).is_ok_and(decodes)
}

/// An answer with random values. Mostly it repeats what it should of the request.
fn answer_to(script: &mut Script<'_>, request: &Request, response: &Response<'_>) -> Option<Vec<u8>> {
    let (interpreter, id) = (script.interpreter, id_of(request.command, response));
    let (info, framing) = (&interpreter.table().commands()[request.command], interpreter.table().framing());
    let asked = interpreter.encode_payload(MessageId::Request(request.command), &request.fields).ok()?;
    let mut payload = interpreter.encode_payload(id, &script.values(id, false)).ok()?;
    let sources = response.echoes.iter().map(|echo| (echo.slot, info.echoed[usize::from(echo.source)].read(&asked)));
    for (slot, value) in sources.chain(response.message.code_echo.map(|slot| (slot, info.code().map(u64::from)))) {
        value.filter(|_| script.rng.u8(..8) > 0).into_iter().for_each(|value| slot.write(value, &mut payload));
    }
    if script.rng.u8(..8) == 0 {
        payload.push(0);
    }
    let header = if script.rng.u8(..6) == 0 { script.header(false) } else { request.header };
    let (route, mut out) = (response.message.route(info.code().unwrap_or(0)), vec![0; 3 * payload.len() + 1024]);
    let len = framing.encode_routed(route, &header, &mut out, |writer| writer.put(&payload)).ok()?;
    Some(out[..len].to_vec())
}

fn call(script: &mut Script<'_>, request: &Request) {
    let (interpreter, id) = (script.interpreter, MessageId::Request(request.command));
    let (table, framing) = (interpreter.table(), interpreter.table().framing());
    let others: Vec<MessageId> = interpreter.spec().message_ids().filter(|id| id.side() == Side::Device).collect();
    let responses = table.commands()[request.command].responses;
    let mut pieces = Vec::new();
    for _ in 0..4 {
        pieces.extend(match (script.rng.choice(responses), script.rng.choice(&others)) {
            (Some(response), _) if script.rng.u8(..4) > 0 => answer_to(script, request, response),
            (_, other) => other.and_then(|other| script.frame(*other)),
        });
    }
    pieces.push(Vec::new());
    let (mut tracker, mut scratch) = (Tracker::<1>::new(), vec![0; framing.buffer_len(Side::Host)]);
    let Ok(frame) = framing.read_frame(Side::Host, &request.frame, &mut scratch) else { return };
    if MessageId::of(tracker.observe(table, Side::Host, &frame).0) != Some(id) {
        return;
    }
    script.case(format!("calling with {:02X?}, and getting {pieces:02X?}", request.frame));
    assert!(script.set_message(id, &request.fields));
    script.set_header(&request.header);
    script.order(format!("c {:X}", script.cx.place(id)));
    script.expect_sent(Some(&request.frame));
    let mut framer = RawFramer::new(framing, Side::Device, vec![0; framing.buffer_len(Side::Device)]);
    for piece in &pieces {
        script.order(format!("H {}", block(piece)));
        let (mut rest, knower) = (piece.as_slice(), &mut Knower(interpreter, Side::Device));
        while let Some(next) =
            framer.next_awaited(framing, &mut rest, piece.is_empty(), knower, &tracker.awaited(table))
        {
            let Ok(frame) = next else { continue };
            let (reading, frame) = tracker.observe(table, Side::Device, &frame);
            let result = match reading {
                Reading::Response { ticket: Some(_), kind: ResponseKind::Reply, .. } => "OK",
                Reading::Response { ticket: Some(_), kind: ResponseKind::Stage(_), .. } => "STAGE",
                Reading::Response { ticket: Some(_), .. } => "FAILED",
                Reading::Event { .. } => "EVENT",
                Reading::WrongLength { ticket: Some(_), .. } => "BAD_LENGTH",
                _ => "NO_MESSAGE",
            };
            let details = MessageId::of(reading).filter(|_| result != "NO_MESSAGE").map(|id| {
                let decodes = interpreter.decode_into(id, &frame, tracker.asked(), &mut Fields::new()).is_ok();
                format!(" {} {}", script.cx.place(id) + 2, if decodes { "decoded" } else { "refused" })
            });
            script.expect(format!("{result}{}", details.unwrap_or_default()));
        }
    }
}
