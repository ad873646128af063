//! The functions that say which request or event a frame is.

use std::collections::{BTreeMap, BTreeSet};

use super::decode::always_decodes;
use super::fit::fits;
use super::rows::Rows;
use crate::c::context::{Context, Entry, side_name};
use crate::c::files::Files;
use crate::c::text::{Code, Unit, all_of, put};
use crate::model::{MessageId, Side};

pub(super) fn define(cx: &Context<'_>, side: Side, files: &mut Files) {
    let is_own =
        |entry: &&Entry<'_>| matches!(entry.id, MessageId::Request(_) | MessageId::Event(_)) && entry.id.side() == side;
    let entries: Vec<&Entry<'_>> = cx.entries.iter().filter(is_own).collect();
    let (table, others) = Rows::gather(cx, side, &entries);
    let mut code = attempts(cx, side, &others);
    if let Some(function) = table.define(cx, side, &mut files.source) {
        code = code.preceded_by(format!(
            "$message_t missed = {function}(frame);\nif (missed > @MALFORMED_MESSAGE) {{\nreturn missed;\n}}"
        ));
    } else if code.mentions("missed") {
        code = code.preceded_by("$message_t missed = @UNKNOWN_MESSAGE;");
    }
    if code.mentions("missed") {
        code.line(match side {
            Side::Host => "return missed;",
            Side::Device => {
                "return ((missed == @MALFORMED_MESSAGE) && !could_answer(frame)) ? missed : @UNKNOWN_MESSAGE;"
            }
        });
    } else {
        code.line("return @UNKNOWN_MESSAGE;");
    }
    let kind = if side == Side::Host { "request" } else { "event" };
    let signature = format!("$message_t $identify_{kind}({}$frame_t *frame)", if cx.is_can() { "" } else { "const " });
    let answers =
        if side == Side::Host { "" } else { " An answer counts as unknown here, since only a host knows its request." };
    put!(files.declarations, "/** Says which {kind} a frame is.{answers} */\n{signature};");
    files.declarations.line("");
    files.source.function(&signature, code);
    define_could_answer(cx, &mut files.source);

    let mut code = Code::default();
    put!(code, "const $message_t found = $identify_{kind}(frame);");
    let or_answer = if side == Side::Host { "" } else { " || could_answer(frame)" };
    for entry in entries.iter().filter(|entry| !always_decodes(cx, entry, &files.source)) {
        let local = if entry.has_values { format!("{} message;\n", entry.type_name) } else { String::new() };
        let decodes = format!("({}(frame{}) == @OK)", cx.name(entry, "$decode_*"), entry.argument("&message"));
        code.when(&format!("found == {}", entry.constant), format!("{local}return {decodes}{or_answer};"));
    }
    put!(code, "return (found > @MALFORMED_MESSAGE){or_answer};");
    let signature = format!("static bool knows_{}(const $frame_t *frame)", side_name(side));
    files.source.described(
        "Whether a frame is a message of the protocol, and no noise that passed a weak checksum.",
        &signature,
        code,
    );
}

/// The statements that return the first of `entries` that fits the frame. They set `missed` if only a length is wrong.
fn attempts(cx: &Context<'_>, side: Side, entries: &[&Entry<'_>]) -> Code {
    // A CAN frame has another code in each form, so there is no one code to jump on.
    let mut by_code: BTreeMap<Option<u32>, Code> = BTreeMap::new();
    for entry in entries {
        let (jump, tested) = if cx.is_can() { (None, entry.info.code()) } else { (entry.info.code(), None) };
        for way in fits(cx, entry.info, side, tested.as_slice(), true) {
            let mut body = Code::default();
            body.return_if(&way.has_length, &entry.constant);
            if way.has_length != "true" {
                body.line("missed = @MALFORMED_MESSAGE;");
            }
            by_code.entry(jump).or_default().when(&way.is_it, body);
        }
    }
    let (mut code, uncoded) = (Code::default(), by_code.remove(&None));
    if !by_code.is_empty() {
        code.open("switch (frame->code)");
        for (own, body) in &by_code {
            code.case(own.as_slice(), body);
        }
        code.line("default:\nbreak;\n}");
    }
    if let Some(uncoded) = uncoded {
        code.append(uncoded);
    }
    code
}

fn define_could_answer(cx: &Context<'_>, unit: &mut Unit) {
    let mut codes_by_shape: BTreeMap<String, (_, BTreeSet<u32>)> = BTreeMap::new();
    for command in cx.table.commands {
        for message in command.responses.iter().map(|response| response.message) {
            let code = message.code_rule().map(|rule| rule.answering(command.code().unwrap_or(0)));
            let shape = format!("{:?}", (code.is_some(), message.forms, message.tests, message.payload_len()));
            codes_by_shape.entry(shape).or_insert((message, BTreeSet::new())).1.extend(code);
        }
    }
    let mut code = Code::default();
    for (message, codes) in codes_by_shape.into_values() {
        for way in fits(cx, message, Side::Device, &Vec::from_iter(codes), false) {
            code.return_if(&all_of([way.is_it, way.has_length]), "true");
        }
    }
    code.line("return false;");
    unit.described(
        "Whether a frame could answer some command.",
        "static bool could_answer(const $frame_t *frame)",
        code,
    );
}
