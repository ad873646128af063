//! A host's side: a call for each command, and the function that pairs answers with it.

use cmdwire_runtime::__private::table::{AnswerRules, CommandInfo, Echo, Handle, Response, ResponseKind, Slot};

use super::context::Context;
use super::files::Files;
use super::framing::{define_awaited_sizes, form_order};
use super::messages::{Fit, buffer, code_of, fits, route_of};
use super::place::Bytes;
use super::templates;
use super::text::{Code, Operand, all_of, any_of, hex, not, put};
use crate::model::{MessageId, Replies, Side};

/// One command while its code is written.
struct Call<'a> {
    cx: &'a Context<'a>,
    place: usize,
    info: &'a CommandInfo<'a>,
}

pub(super) fn define(cx: &Context<'_>, files: &mut Files) {
    let settings = cx.settings.clone().value("host_header", cx.header_argument("&host->header"));
    put!(files.declarations, "{}", settings.fill(templates::HOST_HEADER));
    files.source.template(&settings.fill(templates::HOST));
    define_differing_fields(cx, files);
    for (place, info) in cx.table.commands.iter().enumerate() {
        Call { cx, place, info }.define(files);
    }
}

fn answer_code(command: &CommandInfo<'_>, response: &Response<'_>) -> Option<u32> {
    response.message.code_rule().map(|rule| rule.answering(command.code().unwrap_or(0)))
}

fn reply_code(command: &CommandInfo<'_>) -> Option<u32> {
    answer_code(command, command.responses.iter().find(|response| response.kind == ResponseKind::Reply)?)
}

/// Defines the function that gives a bit for each header field by which answers tell two requests apart.
fn define_differing_fields(cx: &Context<'_>, files: &mut Files) {
    let forms = cx.request_forms();
    let mut code = Code::default();
    code.line("uint32_t fields = 0u;");
    for (place, _) in cx.header_fields().filter(|(_, field)| field.role().is_repeated()) {
        let are_carried = ["one->form", "other->form"].map(|form| cx.carries(form, &forms, place));
        let differ = [("one->header.", "other->header."), ("other->header.", "one->header.")]
            .map(|(asked, found)| not(&cx.header_matches(place, asked, found)));
        let needed = if differ[0].starts_with('!') { 2 } else { 1 };
        code.when(
            &all_of(are_carried.into_iter().chain(differ.into_iter().take(needed))),
            format!("fields |= {};", hex(1_u8 << place)),
        );
    }
    code.line("return fields;");
    files.source.function(
        "static uint32_t differing_fields(const $internal_pending_t *one, const $internal_pending_t *other)",
        code,
    );
}

/// The name of the constant that describes a command.
pub(super) fn descriptor(cx: &Context<'_>, command: usize) -> String {
    cx.command_name(command, "$internal_*_command")
}

impl Call<'_> {
    fn define(&self, files: &mut Files) {
        let (cx, info) = (self.cx, self.info);
        let (request, name) = (cx.entry(MessageId::Request(self.place)), descriptor(cx, self.place));
        let mut code = Code::default();
        let mut members = vec![route_of(cx, request, files), self.define_match(files)];
        if cx.settings.holds("keeps_values") {
            members.push(self.define_remember(files));
        }
        if cx.settings.holds("has_awaited") {
            let weigh = cx.command_name(self.place, "weigh_*_answers");
            members.push(if define_awaited_sizes(cx, info, &weigh, &mut files.source) {
                weigh
            } else {
                "NULL".to_owned()
            });
        }
        if cx.settings.holds("has_unmarked") {
            let signature = ("uint64_t", "order_*_forms", "const $internal_pending_t *pending, uint64_t *last");
            members.push(self.optional(files, signature, form_order(cx, info)));
        }
        if cx.settings.holds("has_until") {
            members.extend([self.define_outlasts(files), request.constant.clone()]);
        }
        members.push(code_of(request.info, "0u"));
        members.push(format!("{}u", info.timeout_ms.unwrap_or(cx.table.link.timeout_ms)));
        members.push(self.family().map_or("UINT32_MAX".to_owned(), hex));
        if cx.has_header() {
            members.push(hex(self.repeated_fields()));
        }
        let is_awaited = !matches!(info.replies(), Replies::None | Replies::Unawaited);
        members.extend(
            [is_awaited, info.replies() == Replies::Many, info.replies() == Replies::Stream]
                .map(|flag| flag.to_string()),
        );
        put!(files.internals, "extern const struct $internal_command {name};");
        files.source.define(format!("const command_t {name} = {{ {} }};", members.join(", ")));

        let room = buffer(cx, request, &mut code);
        put!(code, "return $internal_call(host, &{name}, {}{room});", request.or_null("request"));
        let signature = format!(
            "$result_t {}($host_t *host{})",
            cx.command_name(self.place, "$call_*"),
            request.parameter("const ", "request")
        );
        files.inline(cx, request.id, &signature, code);
    }

    /// The code of its reply, if no answer of it can be taken for a reply with another code.
    fn family(&self) -> Option<u32> {
        let own = reply_code(self.info)?;
        let others: Vec<u32> =
            self.cx.table.commands.iter().filter_map(reply_code).filter(|code| *code != own).collect();
        let is_distinct =
            |response: &Response<'_>| answer_code(self.info, response).is_some_and(|code| !others.contains(&code));
        // A CAN frame has another code in each form.
        Some(own).filter(|_| self.info.responses.iter().all(is_distinct) && !self.cx.is_can())
    }

    /// A bit for each header field that each of its answers repeats.
    fn repeated_fields(&self) -> u8 {
        let is_carried =
            |place| self.info.responses.iter().all(|response| self.cx.all_carry(response.message.forms, place));
        let repeated =
            self.cx.header_fields().filter(|(place, field)| field.role().is_repeated() && is_carried(*place));
        repeated.fold(0, |all, (place, _)| all | 1 << place)
    }

    /// Defines a private function with this body and gives its name, or `NULL` if the body is empty.
    fn optional(&self, files: &mut Files, (returns, pattern, parameters): (&str, &str, &str), body: Code) -> String {
        if body.is_empty() {
            return "NULL".to_owned();
        }
        let name = self.cx.command_name(self.place, pattern);
        files.source.function(&format!("static {returns} {name}({parameters})"), body);
        name
    }

    fn define_remember(&self, files: &mut Files) -> String {
        let least = self.cx.spec.group(self.cx.spec.commands[self.place].request.payload).extent().min;
        let (mut code, payload) = (Code::default(), Bytes::new("bytes", "length", least));
        for (index, &slot) in self.info.echoed.iter().enumerate() {
            code.when(
                &payload.reach(slot),
                format!("pending->values[{index}] = {};", payload.get(slot).to(self.cx.asked)),
            );
        }
        self.optional(
            files,
            ("void", "remember_*", "$internal_pending_t *pending, const uint8_t *bytes, size_t length"),
            code,
        )
    }

    fn define_outlasts(&self, files: &mut Files) -> String {
        let (mut code, until) = (Code::default(), self.info.request.extras().pairing.until);
        if !until.is_empty() {
            let enders =
                until.iter().chain([&self.place]).map(|&place| &self.cx.entry(MessageId::Request(place)).constant);
            put!(code, "return {};", all_of(enders.map(|constant| format!("request != {constant}"))));
        }
        self.optional(files, ("bool", "*_outlasts", "$message_t request"), code)
    }

    fn define_match(&self, files: &mut Files) -> String {
        let mut code = Code::default();
        for (response, rules) in self.info.answers() {
            let own_code = answer_code(self.info, response);
            for way in fits(self.cx, response.message, Side::Device, own_code.as_slice(), true) {
                let (addressed, repeats) =
                    (self.is_addressed(response, &way), self.repeats_request(response, rules, &way));
                let is_taken = match (addressed.as_str(), repeats.as_str(), way.has_length.as_str()) {
                    ("true", "true", "true") => "true".to_owned(),
                    _ => format!("is_answer(&miss, {}, {addressed}, {repeats})", way.has_length),
                };
                code.when(&all_of([way.is_it.clone(), is_taken]), self.take(response, rules, &way));
            }
        }
        if !code.is_empty() {
            code = code.preceded_by("$result_t miss = @PENDING;");
            code.line("return miss;");
        }
        let parameters = "$internal_pending_t *pending, $frame_t *frame, $message_t *message";
        self.optional(files, ("$result_t", "match_*", parameters), code)
    }

    /// The condition that the frame's header fields, and any echo of the code, are those of the request.
    fn is_addressed(&self, response: &Response<'_>, way: &Fit) -> String {
        let cx = self.cx;
        let fields = cx.header_fields().filter(|(_, field)| field.role().is_repeated()).map(|(place, _)| {
            let (asked, found) = (
                cx.carries("pending->form", self.info.request.forms, place),
                cx.carries("frame->form", response.message.forms, place),
            );
            any_of([not(&asked), not(&found), cx.header_matches(place, "pending->header.", "frame->header.")])
        });
        let code = u64::from(self.info.code().unwrap_or(0));
        all_of(fields.chain(
            response.message.code_echo.map(|slot| way.payload.allows(slot, |found| found.is(code & slot.mask()))),
        ))
    }

    /// The condition that the payload repeats the request's values and its handle.
    fn repeats_request(&self, response: &Response<'_>, rules: &AnswerRules<'_>, way: &Fit) -> String {
        let request = Bytes::new("", "pending->length", 0);
        let is_same = |slot: Slot, kept: Operand, width: u8| {
            way.payload.allows(slot, |found| format!("{} == {}", found.bits(0, width), kept.bits(0, width)))
        };
        let kept = |echo: &Echo| {
            let mask = self.info.echoed[usize::from(echo.source)].mask();
            Operand::new(format!("pending->values[{}]", echo.source), self.cx.asked).at_most(mask.into())
        };
        let echoes = response.echoes.iter().enumerate().map(|(place, echo)| {
            let source = self.info.echoed[usize::from(echo.source)];
            let is_missing = not(&request.reach(source));
            let Some(text) = rules.texts.iter().find(|text| (text.first..text.first + text.pieces).contains(&place))
            else {
                return any_of([is_missing, is_same(echo.slot, kept(echo), source.width.min(echo.slot.width))]);
            };
            let shape = |piece: &Echo| format!("{}u, {}", piece.slot.bytes, hex(text.terminator));
            let has_ended = response.echoes[text.first..place]
                .iter()
                .map(|piece| format!("bits_after({}, {}) >= 0", kept(piece), shape(piece)));
            let repeats = way
                .payload
                .allows(echo.slot, |found| format!("repeats_text({}, {found}, {})", kept(echo), shape(echo)));
            any_of([is_missing].into_iter().chain(has_ended).chain([repeats]))
        });
        let has_handle = |slot: Slot| is_same(slot, Operand::new("pending->handle", self.cx.asked), slot.width);
        let handle = match rules.handle {
            Handle::None => None,
            // A failure can come before the device has named the request, and a reply cannot.
            Handle::Repeated(slot) if !matches!(response.kind, ResponseKind::Failure(_)) => {
                Some(format!("(pending->has_handle ? ({}) : (pending->stages == UINT16_MAX))", has_handle(slot)))
            }
            Handle::Assigned(slot) | Handle::Repeated(slot) => {
                Some(any_of(["!pending->has_handle".to_owned(), has_handle(slot)]))
            }
        };
        all_of(echoes.chain(handle))
    }

    /// The statements that note an answer in the pending request, and return its kind.
    fn take(&self, response: &Response<'_>, rules: &AnswerRules<'_>, way: &Fit) -> Code {
        let mut code = Code::default();
        let (id, result) = match response.kind {
            ResponseKind::Stage(stage) => {
                code.when(&format!("pending->stages < {}u", stage + 1), format!("pending->stages = {}u;", stage + 1));
                (MessageId::Stage(self.place, stage), "@STAGE")
            }
            ResponseKind::Failure(failure) => (MessageId::Failure { failure, command: None }, "@FAILED"),
            _ => (MessageId::Reply(self.place), "@OK"),
        };
        if let Handle::Assigned(slot) = rules.handle {
            let handle = way.payload.get(slot).to(self.cx.asked);
            code.when(&way.payload.reach(slot), format!("pending->handle = {handle};\npending->has_handle = true;"));
        }
        put!(code, "*message = {};\nreturn {result};", self.cx.entry(id).constant);
        code
    }
}
