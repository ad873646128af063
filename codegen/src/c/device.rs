//! A device's side: the dispatcher, a typed handler for each command, and the functions that send.

use std::collections::HashMap;

use cmdwire_runtime::__private::table::{MessageInfo, Refusal};

use super::context::{Context, Entry};
use super::files::Files;
use super::framing::{define_candidate_reader, side_settings};
use super::messages::{always_decodes, buffer, code_of, route_of, route_with, unpacker};
use super::place::Bytes;
use super::templates;
use super::text::{Code, Integer, Operand, all_of, byte_list, hex, put};
use crate::layout::requested;
use crate::model::{MessageId, Replies, Side};

/// Replies up to this size share one function with a buffer. A longer reply has its own buffer, so that
/// short ones need no more stack because of it.
const SHORT_FRAME: usize = 32;

pub(super) fn define(cx: &Context<'_>, files: &mut Files) {
    let sent = || cx.entries.iter().filter(|entry| entry.id.side() == Side::Device);
    let short_size = sent().map(|entry| cx.max_size(entry)).filter(|size| *size <= SHORT_FRAME).fold(1, usize::max);
    let settings = side_settings(cx, Side::Host)
        .value("short_size", short_size)
        .value("responder_header", cx.header_argument("&responder->header"));
    put!(files.declarations, "{}", settings.fill(templates::DEVICE_HEADER));
    files.declarations.line("");
    files.source.template(&settings.fill(templates::DEVICE));
    define_candidate_reader(cx, &mut files.source);
    define_refusals(cx, files);
    sent().for_each(|entry| define_sender(cx, entry, files));
    let mut servers = HashMap::new();
    (0..cx.spec.commands.len()).for_each(|command| define_handler(cx, command, &mut servers, files));
}

fn define_sender(cx: &Context<'_>, entry: &Entry<'_>, files: &mut Files) {
    let mut code = Code::default();
    let room = buffer(cx, entry, &mut code);
    let route = match entry.info.code_echo {
        Some(_) => {
            let mut write = Code::default();
            write.try_call(format!("{}(writer, given)", cx.names.codec("write", entry.message.payload)));
            echoing_route(
                cx,
                entry.info,
                &format!("echoing_{}", entry.stem),
                (write, entry.flat_size.unwrap_or(0)),
                files,
            )
        }
        None => route_of(cx, entry, files),
    };
    let route = format!("{route}, {}", code_of(entry.info, "responder->request_code"));
    let (function, sender) = match entry.id {
        MessageId::Event(_) => ("$internal_announce(device", "$device_t *device"),
        _ => ("$internal_respond(responder", "$responder_t *responder"),
    };
    if matches!(entry.id, MessageId::Reply(_) | MessageId::Failure { .. }) {
        code.line("responder->is_answered = true;");
    }
    put!(code, "return {function}, {route}, {}{room});", entry.or_null("message"));
    let signature =
        format!("$result_t {}({sender}{})", cx.name(entry, "$send_*"), entry.parameter("const ", "message"));
    files.inline(cx, entry.id, &signature, code);
}

/// The route of an answer whose payload `write` writes, after so many bytes were reserved for it. Then the
/// request's code is put into the field that echoes it.
fn echoing_route(
    cx: &Context<'_>,
    info: &MessageInfo<'_>,
    stem: &str,
    (mut write, size): (Code, usize),
    files: &mut Files,
) -> String {
    if let Some(slot) = info.code_echo {
        let payload = Bytes::new("writer->bytes", "writer->length", size);
        let code = Operand::new("writer->request_code", Integer::working(32)).bits(0, slot.width);
        write.when(&payload.reach(slot), payload.put(slot, &code));
    }
    write.line("return @OK;");
    let name = cx.names.unique("echo", format!("write_{stem}"));
    files.source.function(&format!("static $result_t {name}(writer_t *writer, const void *given)"), write);
    route_with(cx, info, cx.names.unique("echo", format!("$internal_{stem}_route")), (&name, size), files)
}

/// Declares the type of a command's handler and the macro that lists one.
///
/// `servers` has the name of each function that calls a handler, by its text. Commands with no values can share one.
fn define_handler(cx: &Context<'_>, command: usize, servers: &mut HashMap<String, String>, files: &mut Files) {
    let request = cx.entry(MessageId::Request(command));
    let is_returned = matches!(cx.spec.commands[command].replies, Replies::One | Replies::Unawaited);
    let reply = is_returned.then(|| cx.entry(MessageId::Reply(command)));
    let (kind, code) = (cx.command_name(command, "$*_handler_t"), server(cx, command, request, reply, files));
    let serve = servers.entry(code.to_string().replace(&kind, "")).or_insert_with(|| {
        let name = cx.command_name(command, "$internal_serve_*");
        let signature =
            format!("$result_t {name}($responder_t *responder, const $frame_t *frame, $internal_function_t handler)");
        put!(files.internals, "{signature};");
        files.source.function(&signature, code);
        name
    });
    let parameters =
        request.parameter("const ", "request") + &reply.map_or_else(String::new, |it| it.parameter("", "reply"));
    let section = files.section(cx, request.id);
    put!(section, "typedef $result_t (*{kind})($responder_t *responder{parameters});");
    put!(section, "#define {}(function) \\", cx.command_name(command, "@ON_*"));
    put!(section, "{{ {}, {serve}, \\\n@INTERNAL_HANDLER({kind}, function) }}", request.constant);
}

/// The statements that decode a request, call its handler and send the reply that the handler returns.
fn server(cx: &Context<'_>, command: usize, request: &Entry<'_>, reply: Option<&Entry<'_>>, files: &mut Files) -> Code {
    let mut code = Code::default();
    if request.has_values {
        put!(code, "{} request;", request.type_name);
    }
    if let Some(reply) = reply.filter(|reply| reply.has_values) {
        put!(code, "{} reply;\n(void)memset(&reply, 0, sizeof reply);", cx.names.type_name(reply.message.payload));
    }
    let payload = Bytes::new("frame->payload", "frame->payload_length", request.info.min_len);
    for (index, slot) in requested(cx.spec, &cx.spec.commands[command]).into_iter().enumerate() {
        let keep = format!("responder->requested[{index}] = {};", payload.get(slot).to(cx.asked));
        code.when(&payload.reach(slot), keep);
    }
    let arguments = request.argument("&request") + &reply.map_or_else(String::new, |reply| reply.argument("&reply"));
    let call = format!("result = (({})handler)(responder{arguments});", cx.command_name(command, "$*_handler_t"));
    match unpacker(cx, request).map(|name| format!("{name}(frame{})", request.argument("&request"))) {
        Some(unpack) if always_decodes(cx, request, &files.source) => put!(code, "(void){unpack};\n{call}"),
        Some(unpack) => put!(code, "result = {unpack};\nif (result == @OK) {{\n{call}\n}}"),
        None => code.line(call),
    }
    match reply {
        None => code.line("return result;"),
        Some(reply) if cx.max_size(reply) <= SHORT_FRAME && reply.info.code_echo.is_none() => {
            let arguments = format!("responder, result, {}, {}", route_of(cx, reply, files), reply.or_null("&reply"));
            match reply.info.code().filter(|own| request.info.code() != Some(*own)) {
                Some(own) => put!(code, "return conclude_as({arguments}, {});", hex(own)),
                None => put!(code, "return conclude({arguments});"),
            }
        }
        Some(reply) => {
            code.return_if("(result != @OK) || responder->is_answered", "result");
            put!(code, "return {}(responder{});", cx.name(reply, "$send_*"), reply.argument("&reply"));
        }
    }
    code
}

fn define_refusals(cx: &Context<'_>, files: &mut Files) {
    let (refusals, named, mut code) = (cx.interpreter.refusals(), &cx.spec.refusals, Code::default());
    let all = [
        (
            "unknown_command",
            "(fault == @NO_MESSAGE) || (fault == @UNSUPPORTED)",
            refusals.unknown_command,
            &named.unknown_command,
        ),
        ("bad_checksum", "fault == @BAD_CHECKSUM", refusals.bad_checksum, &named.bad_checksum),
        ("bad_length", "(fault == @BAD_LENGTH) || (fault == @BAD_VALUE)", refusals.bad_length, &named.bad_length),
        ("bad_end", "fault == @BAD_END", refusals.bad_end, &named.bad_end),
    ];
    for (name, is_cause, refusal, named) in all {
        if let (Some(refusal), Some(named)) = (refusal, named) {
            let entry = cx.entry(MessageId::Failure { failure: named.failure, command: None });
            let (can_be_sent, body) = send_refusal(cx, name, entry, &refusal, files);
            code.when(&all_of([is_cause.to_owned(), can_be_sent]), body);
        }
    }
    code.line("return @OK;");
    let signature = "static $result_t refuse(const $responder_t *responder, $result_t fault)";
    files.source.described(
        "Sends the spec's refusal, if it has one and the request says where it must go.",
        signature,
        code,
    );
}

/// The condition that the request has all that a refusal repeats, and the statements that send that refusal.
fn send_refusal(
    cx: &Context<'_>,
    name: &str,
    entry: &Entry<'_>,
    refusal: &Refusal<'_>,
    files: &mut Files,
) -> (String, Code) {
    let (message, mut write, mut body) = (refusal.message, Code::default(), Code::default());
    if !refusal.payload.is_empty() {
        put!(write, "static const uint8_t payload[] = {{ {} }};", byte_list(refusal.payload));
        write.line("(void)memcpy(writer->bytes, payload, sizeof payload);");
    }
    let route = echoing_route(cx, message, &format!("{name}_refusal"), (write, refusal.payload.len()), files);
    let room = buffer(cx, entry, &mut body);
    let route = format!("{route}, {}", code_of(message, "responder->request_code"));
    put!(body, "return $internal_respond(responder, {route}, NULL{room});");

    let (form, added) = message.route(0);
    let form = &cx.table.framing.forms[usize::from(form)];
    let requests = cx.request_forms();
    let repeated =
        cx.header_fields().filter(|(place, field)| field.role().is_repeated() && form.header_slot(*place).is_some());
    let code_fits = form.code.filter(|_| message.code().is_none()).map(|slot| {
        let is_added = matches!(message.code_rule(), Some(crate::model::Code::Add(_)));
        Operand::new("responder->request_code", cx.code)
            .between(0, i128::from(slot.mask()) - if is_added { added.into() } else { 0 })
    });
    (all_of(repeated.map(|(place, _)| cx.carries("responder->form", &requests, place)).chain(code_fits)), body)
}
