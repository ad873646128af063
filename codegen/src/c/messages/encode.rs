//! The public encoder of a message, and the route that all functions which send it share.

use cmdwire_runtime::__private::table::MessageInfo;

use crate::c::context::{Context, Entry};
use crate::c::files::Files;
use crate::c::framing::FormCode;
use crate::c::shape::SHORT_ARRAY;
use crate::c::text::{Code, hex, put};
use crate::model::Code as CodeRule;

/// A pointer to the constant that says how a message is written and framed.
pub(in crate::c) fn route_of(cx: &Context<'_>, entry: &Entry<'_>, files: &mut Files) -> String {
    let is_empty = cx.spec.group(entry.message.payload).plan().steps.is_empty();
    let write = if is_empty { "write_nothing".to_owned() } else { cx.names.codec("write", entry.message.payload) };
    route_with(cx, entry.info, cx.name(entry, "$internal_*_route"), (&write, entry.flat_size.unwrap_or(0)), files)
}

/// As [`route_of`], for a payload that the function `write` writes after `size` bytes were reserved for it.
pub(in crate::c) fn route_with(
    cx: &Context<'_>,
    info: &MessageInfo<'_>,
    name: String,
    (write, size): (&str, usize),
    files: &mut Files,
) -> String {
    let initialiser = format!("{{ {write}, {}, {size}u }}", FormCode::at(cx, info.route(0).0).sealer());
    format!("&{}", files.route(name, initialiser))
}

/// The code of a message, which may follow from `request_code`.
pub(in crate::c) fn code_of(info: &MessageInfo<'_>, request_code: &str) -> String {
    match info.code_rule() {
        Some(CodeRule::Add(step)) => format!("(uint32_t){request_code} + {}", hex(step)),
        Some(CodeRule::Or(bits)) => format!("(uint32_t){request_code} | {}", hex(bits)),
        _ => hex(info.route(0).1),
    }
}

/// The size of a buffer on the stack for the message's frame.
pub(in crate::c) fn buffer_size(cx: &Context<'_>, entry: &Entry<'_>) -> String {
    let most = cx.name(entry, "@*_MAX_SIZE");
    if cx.max_size(entry) > SHORT_ARRAY { format!("@INTERNAL_SEND_ROOM({most})") } else { most }
}

/// Declares a buffer for the message's frame, and gives the further arguments that pass it. CAN needs none.
pub(in crate::c) fn buffer(cx: &Context<'_>, entry: &Entry<'_>, code: &mut Code) -> &'static str {
    if cx.is_can() {
        return "";
    }
    put!(code, "uint8_t buffer[{}];", buffer_size(cx, entry));
    ", buffer, sizeof buffer"
}

pub(super) fn define(cx: &Context<'_>, entry: &Entry<'_>, files: &mut Files) {
    let mut code = Code::default();
    let route = format!("{}, {}", route_of(cx, entry, files), code_of(entry.info, "request_code"));
    let (output, arguments) = if cx.is_can() {
        ("$can_frame_t *can", "can")
    } else {
        ("uint8_t *buffer, size_t size, size_t *length", "buffer, size, length")
    };
    put!(
        code,
        "return $internal_encode({route}, {}{}, {arguments});",
        entry.or_null("message"),
        cx.header_argument("header")
    );
    let request_code = if entry.needs_request_code() { ", uint32_t request_code" } else { "" };
    let parameters =
        format!("{}{request_code}{}, {output}", entry.parameter("const ", "message"), cx.header_parameter());
    let signature = format!("$result_t {}({})", cx.name(entry, "$encode_*"), parameters.trim_start_matches(", "));
    files.inline(cx, entry.id, &signature, code);
}
