//! The program that runs a spec's examples.

use super::context::{Context, Entry};
use super::host::descriptor;
use super::leaves::{Content, Leaf};
use super::messages::buffer_size;
use super::templates;
use super::text::{Code, Integer, Unit, byte_list, hex, put};
use crate::model::{Example, ExampleFrame, MessageId, Side};

/// One frame of an example while its checks are written.
struct Case<'a> {
    cx: &'a Context<'a>,
    example: &'a Example,
    frame: &'a ExampleFrame,
    id: MessageId,
    entry: &'a Entry<'a>,
    leaves: Vec<Leaf>,
    code: Code,
}

pub(super) fn program(cx: &Context<'_>) -> String {
    let (mut unit, mut names, mut has_checks) = (Unit::default(), Vec::new(), false);
    for (number, example) in (1..).zip(cx.spec.examples()) {
        let (mut body, mut is_called) = (Code::default(), false);
        for frame in &example.frames {
            let id = cx.interpreter.with_command(frame);
            let Some(leaves) = cx.leaves(id, &frame.fields) else {
                body.line("/* Its values do not fit their struct. */\nCHECK(false);");
                continue;
            };
            let mut case = Case { cx, example, frame, id, entry: cx.entry(id), leaves, code: Code::default() };
            case.write(&mut is_called);
            put!(body, "{{\n/* {} */\n{}}}", case.entry.stem, case.code);
        }
        has_checks |= body.mentions("CHECK");
        let name = format!("example_{number}");
        unit.function(&format!("static void {name}(bench_t *bench)"), body);
        names.push(name);
    }
    let settings = cx
        .settings
        .clone()
        .flag("has_checks", has_checks)
        .flag("has_examples", !names.is_empty())
        .value("count", names.len());
    let rows: Vec<String> = names.chunks(8).map(|row| row.join(", ")).collect();
    unit.template(&settings.value("examples", rows.join(",\n")).fill(templates::EXAMPLES));
    unit.print().to_string()
}

impl Case<'_> {
    /// `is_called` says whether the host has sent the example's request.
    fn write(&mut self, is_called: &mut bool) {
        let (cx, side) = (self.cx, self.id.side());
        self.give_frame();
        for ((place, _), value) in cx.header_fields().zip(self.example.header_of(self.frame)) {
            put!(self.code, "{} = {};", cx.header_member("bench->header.", place), cx.header_literal(place, *value));
        }
        if cx.serves(side) && !self.example.decode_only {
            self.encode();
        }
        if side == Side::Host && cx.serves(side) && cx.interpreter.encode_payload(self.id, &self.frame.fields).is_ok() {
            self.call();
            *is_called = true;
        }
        if cx.reads(side) {
            let frame = if side == Side::Host { self.read_request() } else { self.receive(*is_called) };
            self.decode(frame);
        }
        if self.entry.has_values && self.code.mentions("message") {
            self.code = std::mem::take(&mut self.code).preceded_by(format!("{} message;", self.entry.type_name));
        }
    }

    fn give_frame(&mut self) {
        if let Some((word, data)) = self.frame.bytes.split_first_chunk().filter(|_| self.cx.is_can()) {
            let word = u32::from_be_bytes(*word);
            let (id, flags) = (word & 0x1FFF_FFFF, format!("{}, {}", word >> 31 == 1, word >> 30 & 1 == 1));
            let bytes = byte_list(if data.is_empty() { &[0] } else { data });
            put!(
                self.code,
                "static const $can_frame_t can = {{ {}, {flags}, {}u, {{ {bytes} }} }};\nbench->can = can;",
                hex(id),
                data.len()
            );
        } else {
            put!(self.code, "static const uint8_t bytes[] = {{ {} }};", byte_list(&self.frame.bytes));
            self.code.line("bench->bytes = bytes;\nbench->length = sizeof bytes;");
        }
    }

    fn fill(&mut self) {
        if self.entry.has_values {
            self.code.line("(void)memset(&message, 0, sizeof message);");
        }
        for Leaf { path, content } in &self.leaves {
            match content {
                Content::Float(width, bits) => put!(self.code, "set_float{width}(&message.{path}, {});", hex(bits)),
                Content::Bytes(bytes) if bytes.is_empty() => {}
                Content::Bytes(bytes) => {
                    put!(self.code, "(void)memcpy(message.{path}, {}, {}u);", array(bytes), bytes.len());
                }
                _ => put!(self.code, "message.{path} = {};", literal(content)),
            }
        }
    }

    fn encode(&mut self) {
        self.fill();
        let cx = self.cx;
        let request = self.id.command().and_then(|command| cx.table.commands[command].code()).unwrap_or(0);
        let request = if self.entry.needs_request_code() { format!(", {}", hex(request)) } else { String::new() };
        let (output, made) = if cx.is_can() {
            self.code.line("$can_frame_t made;");
            ("&made", "&made")
        } else {
            put!(self.code, "uint8_t made[{}];\nsize_t length = 0u;", buffer_size(cx, self.entry));
            ("made, sizeof made, &length", "made, length")
        };
        let arguments =
            format!("{}{request}{}, {output}", self.entry.argument("&message"), cx.header_argument("&bench->header"));
        put!(
            self.code,
            "CHECK(({}({}) == @OK) && is_given(bench, {made}));",
            cx.name(self.entry, "$encode_*"),
            arguments.trim_start_matches(", ")
        );
    }

    fn call(&mut self) {
        let Some(command) = self.id.command() else { return };
        if self.example.decode_only {
            self.fill();
        }
        if self.cx.has_header() {
            self.code.line("bench->host.header = bench->header;");
        }
        let was_sent = if self.example.decode_only { "" } else { " && bench->was_sent" };
        let call =
            format!("{}(&bench->host{})", self.cx.command_name(command, "$call_*"), self.entry.argument("&message"));
        put!(self.code, "CHECK(({call} == @OK){was_sent});");
    }

    fn read_request(&mut self) -> &'static str {
        self.demand(&format!("read_request(bench) && ($identify_request(&bench->request) == {})", self.entry.constant));
        "bench->request"
    }

    fn receive(&mut self, is_called: bool) -> &'static str {
        if let Some(command) = self.id.command().filter(|_| !is_called) {
            put!(self.code, "bench->host.pending.command = &{};", descriptor(self.cx, command));
            if self.cx.has_header() {
                self.code.line("bench->host.pending.header = bench->header;");
            }
        }
        let result = match self.id {
            MessageId::Stage(..) => "@STAGE",
            MessageId::Failure { command: None, .. } => "@NO_MESSAGE",
            MessageId::Failure { .. } => "@FAILED",
            MessageId::Event(_) => "@EVENT",
            _ => "@OK",
        };
        let is_it = if result == "@NO_MESSAGE" {
            String::new()
        } else {
            format!(" && (bench->received.message == {})", self.entry.constant)
        };
        self.demand(&format!("(receive(bench) == {result}){is_it}"));
        "bench->received.frame"
    }

    /// A check that later ones depend on.
    fn demand(&mut self, condition: &str) {
        put!(self.code, "CHECK({condition});");
        self.code.when("bench->failed_line != 0u", "return;");
    }

    fn decode(&mut self, frame: &str) {
        let cx = self.cx;
        if self.entry.has_values {
            self.code.line("(void)memset(&message, 1, sizeof message);");
        }
        put!(
            self.code,
            "CHECK({}(&{frame}{}) == @OK);",
            cx.name(self.entry, "$decode_*"),
            self.entry.argument("&message")
        );
        for Leaf { path, content } in &self.leaves {
            match content {
                Content::Float(width, bits) => {
                    put!(self.code, "CHECK(is_float{width}(&message.{path}, {}));", hex(bits));
                }
                Content::Bytes(bytes) if bytes.is_empty() => {}
                Content::Bytes(bytes) => {
                    put!(self.code, "CHECK(memcmp(message.{path}, {}, {}u) == 0);", array(bytes), bytes.len());
                }
                Content::Flag(flag) => put!(self.code, "CHECK({}message.{path});", if *flag { "" } else { "!" }),
                _ => put!(self.code, "CHECK(message.{path} == {});", literal(content)),
            }
        }
        for (place, _) in cx.header_fields().filter(|(place, _)| cx.all_carry(self.entry.info.forms, *place)) {
            put!(
                self.code,
                "CHECK({} == {});",
                cx.header_member(&format!("{frame}.header."), place),
                cx.header_member("bench->header.", place)
            );
        }
    }
}

fn literal(content: &Content) -> String {
    match *content {
        Content::Flag(flag) => flag.to_string(),
        Content::Signed(number) => Integer { signed: true, bits: 64 }.literal(number.into()),
        Content::Unsigned(number) | Content::Float(_, number) => format!("{number}u"),
        Content::Bytes(ref bytes) => array(bytes),
    }
}

/// A compound literal, in brackets so that its commas do not separate a macro's arguments.
fn array(bytes: &[u8]) -> String {
    format!("((const uint8_t[]){{ {} }})", byte_list(bytes))
}
