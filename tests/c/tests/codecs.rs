//! Cases for encoders and decoders: valid values, values out of range, and damaged payloads.

use cmdwire_codegen::__private::model::MessageId;
use cmdwire_runtime::__private::{Awaited, Fit};

use crate::script::{Script, block};

const CASES: usize = 12;

pub fn add_cases(script: &mut Script<'_>) {
    for id in script.interpreter.spec().message_ids() {
        for case in 0..CASES {
            encode(script, id, case % 2 == 1);
            decode(script, id, case % 4 != 0);
        }
    }
}

fn encode(script: &mut Script<'_>, id: MessageId, unruly: bool) {
    let (interpreter, fields, header) = (script.interpreter, script.values(id, unruly), script.header(unruly));
    let request_code = id.command().and_then(|command| interpreter.table().commands()[command].code());
    script.case(format!("encoding {} {fields:?} {header:?}", interpreter.info(id).name()));
    if (request_code.is_some() || !script.cx.entries()[script.cx.place(id)].needs_request_code())
        && script.set_message(id, &fields)
    {
        script.set_header(&header);
        script.order(format!("e {:X} {:X}", script.cx.place(id), request_code.unwrap_or(0)));
        script.expect_sent(interpreter.encode(id, &header, &fields).ok().as_deref());
    }
}

/// A valid frame around a payload that may be damaged.
pub fn frame_around(script: &mut Script<'_>, id: MessageId, is_damaged: bool) -> Option<Vec<u8>> {
    let (interpreter, fields, header) = (script.interpreter, script.values(id, false), script.header(false));
    let (mut payload, rng) = (interpreter.encode_payload(id, &fields).ok()?, &mut script.rng);
    let request_code = id.command().and_then(|command| interpreter.table().commands()[command].code());
    let (form, mut code) = interpreter.info(id).route(request_code.unwrap_or(0));
    let at = rng.usize(..=payload.len());
    match rng.u8(..8) {
        _ if !is_damaged => {}
        0 => payload.truncate(at),
        1 => payload.insert(at, rng.u8(..)),
        2 => rng.fill(&mut payload[at..]),
        3 => code ^= 1 << rng.u8(..3),
        _ => payload.iter_mut().skip(at).take(1).for_each(|byte| *byte ^= 1 << rng.u8(..8)),
    }
    let (framing, mut out) = (interpreter.table().framing(), vec![0; 3 * payload.len() + 1024]);
    let len = framing.encode_routed((form, code), &header, &mut out, |writer| writer.put(&payload)).ok()?;
    Some(out[..len].to_vec())
}

fn decode(script: &mut Script<'_>, id: MessageId, is_damaged: bool) {
    let (interpreter, place) = (script.interpreter, script.cx.place(id));
    let (table, info, needs_code) =
        (interpreter.table(), interpreter.info(id), script.cx.entries()[place].needs_request_code());
    let Some(bytes) = frame_around(script, id, is_damaged && !needs_code) else { return };
    let awaited = id.command().map_or(Awaited::NOTHING, |command| Awaited::answer_to(&table.commands()[command]));
    let mut scratch = vec![0; table.framing().buffer_len(id.side())];
    let Ok(frame) = table.framing().read_awaited(id.side(), &bytes, &mut scratch, &awaited) else { return };
    let mut readings = info.forms.iter().filter_map(|&form| frame.as_form(&table.framing().forms[usize::from(form)]));
    let fitting = readings.find(|frame| needs_code || info.fit(frame) == Fit::Yes);
    let fields = fitting.and_then(|frame| interpreter.decode(id, &frame).ok());
    script.case(format!("decoding {} {bytes:02X?} to {fields:?}", info.name()));
    let (form, code) = (frame.form().index, frame.code().unwrap_or(0));
    script.order(format!("d {place:X} {form:X} {code:X} {} {}", block(&bytes), block(frame.payload())));
    script.expect(if fields.is_some() { "decoded" } else { "refused" });
    if let Some(fields) = fields {
        script.expect_message(id, &fields);
    }
}
