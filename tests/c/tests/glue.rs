//! Fills in `programs/glue.h.in` for one spec.

use cmdwire_codegen::__private::c::Entry;
use cmdwire_codegen::__private::model::{MessageId, Replies};

use crate::script::Script;

pub fn write(script: &Script<'_>) -> String {
    let (cx, spec, forms) = (&script.cx, script.interpreter.spec(), script.interpreter.table().framing().forms);
    let each = |line: &dyn Fn(usize, &Entry<'_>) -> Option<String>| {
        cx.entries().iter().enumerate().filter_map(|(place, entry)| line(place, entry)).collect::<Vec<_>>().join("\n")
    };
    let cases = |call: &dyn Fn(&Entry<'_>, &str) -> Option<String>| {
        each(&|place, entry| {
            let message = if entry.has_values { format!(", &any->m{place}") } else { String::new() };
            Some(format!("case {place}: return {};", call(entry, &message)?.replace("(, ", "(")))
        })
    };
    let members = cx.header_members();
    let each_field = |line: &dyn Fn(&str) -> String| {
        members
            .iter()
            .enumerate()
            .map(|(place, name)| format!("if (field == {place}) {}", line(name)))
            .collect::<Vec<_>>()
            .join("\n")
    };
    let if_header = |text: &str| if members.is_empty() { String::new() } else { text.to_owned() };
    let mut paths: Vec<_> = script.paths.iter().collect();
    paths.sort_by_key(|(_, number)| **number);
    let encode = |entry: &Entry<'_>, message: &str| {
        let request_code = if entry.needs_request_code() { ", request_code" } else { "" };
        Some(format!("{}({message}{request_code}{}, OUTPUT)", cx.name(entry, "$encode_*"), if_header(", header")))
    };
    let send = |entry: &Entry<'_>, message: &str| match entry.id {
        MessageId::Request(_) => None,
        MessageId::Event(_) => Some(format!("{}(device{message})", cx.name(entry, "$send_*"))),
        _ => Some(format!("{}(responder{message})", cx.name(entry, "$send_*"))),
    };
    let call = |entry: &Entry<'_>, message: &str| match entry.id {
        MessageId::Request(command) => Some(format!("{}(host{message})", cx.command_name(command, "$call_*"))),
        _ => None,
    };
    let route = |_, entry: &Entry<'_>| {
        let (form, code) = script.interpreter.info(entry.id).route(1);
        let own = &forms[usize::from(form)];
        Some(format!("{{ {form}, (code_t){code}u, {}, {} }},", own.min_payload, own.max_payload))
    };
    let commands = 0..spec.commands.len();
    let code_bits =
        forms.iter().filter_map(|form| form.code).map(|slot| slot.width).fold(8, u8::max).next_power_of_two();
    let values = [
        ("file", cx.prefix()),
        ("is_can", u8::from(spec.is_can()).to_string()),
        ("handler_count", spec.commands.len().to_string()),
        ("entry_count", cx.entries().len().to_string()),
        ("header_type", if members.is_empty() { "int" } else { "$header_t" }.to_owned()),
        ("code_type", format!("uint{code_bits}_t")),
        ("members", each(&|place, entry| entry.has_values.then(|| format!("{} m{place};", entry.type_name)))),
        ("leaves", paths.iter().map(|(path, _)| format!("LEAF({path})")).collect::<Vec<_>>().join("\n")),
        (
            "message_sizes",
            each(&|_, entry| {
                Some(if entry.has_values { format!("sizeof({}),", entry.type_name) } else { "0,".into() })
            }),
        ),
        (
            "max_sizes",
            each(&|_, entry| Some(if spec.is_can() { "0".into() } else { cx.name(entry, "@*_MAX_SIZE") } + ",")),
        ),
        ("header_fields", members.len().to_string()),
        ("reset_header", if_header("*header = (header_t)@DEFAULT_HEADER;")),
        ("use_header", if_header("host->header = *header;")),
        ("set_header", each_field(&|name| format!("header->{name} = value;"))),
        ("get_header", each_field(&|name| format!("return frame->header.{name};"))),
        ("encode", cases(&encode)),
        ("decode", cases(&|entry, message| Some(format!("{}(frame{message})", cx.name(entry, "$decode_*"))))),
        ("routes", each(&route)),
        ("send", cases(&send)),
        ("call", cases(&call)),
        ("handlers", commands.clone().map(|command| handler(script, command)).collect()),
        (
            "handler_list",
            commands.map(|it| format!("{}(handle_{it}),", cx.command_name(it, "@ON_*"))).collect::<Vec<_>>().join("\n"),
        ),
    ];
    let template = include_str!("../programs/glue.h.in").to_owned();
    let text = values.iter().fold(template, |text, (name, value)| text.replace(&format!("<{name}>"), value));
    text.replace('$', &format!("{}_", cx.prefix())).replace('@', &format!("{}_", cx.prefix().to_uppercase()))
}

fn handler(script: &Script<'_>, command: usize) -> String {
    let (cx, replies) = (&script.cx, script.interpreter.spec().commands[command].replies);
    let request = cx.place(MessageId::Request(command));
    let reply = matches!(replies, Replies::One | Replies::Unawaited).then(|| cx.place(MessageId::Reply(command)));
    let type_of =
        |place: usize| Some(&cx.entries()[place]).filter(|entry| entry.has_values).map(|entry| &entry.type_name);
    let given = type_of(request).map(|name| format!(", const {name} *request"));
    let filled = reply.and_then(type_of).map(|name| format!(", {name} *reply"));
    let room = if filled.is_some() { "reply, sizeof *reply" } else { "NULL, 0" };
    let parameters: String = given.into_iter().chain(filled).collect();
    let body = format!("return on_request(responder, {request}, {}, {room});", reply.unwrap_or(0xFFFE));
    format!("static $result_t handle_{command}($responder_t *responder{parameters}) {{ {body} }}\n")
}
