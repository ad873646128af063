//! The public decoder of a message.

use cmdwire_plan::steps::{FieldPlan, Fixed, Source};

use super::fit::fits;
use crate::c::context::{Context, Entry};
use crate::c::files::Files;
use crate::c::text::{Code, Operand, Unit, all_of, any_of, not, put};
use crate::model::MessageId;

pub(super) fn define(cx: &Context<'_>, entry: &Entry<'_>, files: &mut Files) {
    let (mut code, own) = (Code::default(), if cx.is_can() { "found" } else { "frame" });
    let ways = fits(cx, entry.info, entry.id.side(), &codes(cx, entry), true);
    if let [only] = &ways[..] {
        code.return_if(&not(&only.is_it), "@NO_MESSAGE");
        code.return_if(&not(&only.has_length), "@BAD_LENGTH");
    } else {
        let is_whole = any_of(ways.iter().map(|way| all_of([way.is_it.clone(), way.has_length.clone()])));
        let is_it = any_of(ways.iter().map(|way| way.is_it.clone()));
        code.return_if(&not(&is_whole), &format!("({is_it}) ? @BAD_LENGTH : @NO_MESSAGE"));
    }
    match unpacker(cx, entry) {
        Some(name) => {
            define_unpacker(cx, entry, &name, files);
            put!(code, "return {name}(frame{});", entry.argument("message"));
        }
        None => code.line("return @OK;"),
    }
    if cx.is_can() && code.mentions("frame") {
        code = code.preceded_by("$frame_t copy = *found;\n$frame_t *frame = &copy;");
    }
    let signature =
        format!("$result_t {}(const $frame_t *{own}{})", cx.name(entry, "$decode_*"), entry.parameter("", "message"));
    if files.source.is_needed_by(&code) {
        put!(files.section(cx, entry.id), "{signature};");
        files.source.function(&signature, code);
    } else {
        files.inline(cx, entry.id, &signature, code);
    }
}

/// The function that decodes a frame which is known to fit the message, unless that has nothing to read or check.
pub(in crate::c) fn unpacker(cx: &Context<'_>, entry: &Entry<'_>) -> Option<String> {
    let fields = &cx.spec.group(entry.message.payload).plan().fields;
    let is_checked = |field: &&FieldPlan| !matches!(field.source, Source::Fixed(Fixed { is_checked: false, .. }));
    let is_tested = |field: &FieldPlan| {
        matches!(field.source, Source::Fixed(_))
            && field.layout.number().is_some_and(|number| number.storage.is_plain())
    };
    let checked = || fields.iter().filter(is_checked);
    let is_settled = entry.flat_size.is_some()
        && has_wrong_size(cx, entry) == "false"
        && checked().all(is_tested)
        && checked().count() == entry.info.tests.len();
    (!is_settled).then(|| cx.name(entry, "$internal_unpack_*"))
}

fn define_unpacker(cx: &Context<'_>, entry: &Entry<'_>, name: &str, files: &mut Files) {
    let (mut code, payload, message) = (Code::default(), entry.message.payload, entry.or_null("message"));
    if entry.flat_size.is_some() {
        code.return_if(&has_wrong_size(cx, entry), "@BAD_LENGTH");
        put!(code, "return {}(frame->payload, {message});", cx.names.codec("load", payload));
    } else {
        let requested = if cx.settings.holds("has_requested") { ", frame->requested" } else { "" };
        put!(code, "reader_t reader = {{ frame->payload, frame->payload_length{requested} }};");
        put!(code, "const $result_t result = {}(&reader, {message});", cx.names.codec("read", payload));
        code.return_if(
            &all_of(["result == @OK".to_owned(), "reader.left != 0u".to_owned(), not(&ignores_rest(cx, entry))]),
            "@BAD_LENGTH",
        );
        code.line("return result;");
    }
    let signature = format!("$result_t {name}(const $frame_t *frame{})", entry.parameter("", "message"));
    put!(files.internals, "{signature};");
    files.source.function(&signature, code);
}

/// Whether every frame that fits the message also decodes.
pub(in crate::c) fn always_decodes(cx: &Context<'_>, entry: &Entry<'_>, unit: &Unit) -> bool {
    let cannot_fail = || !unit.leads_to(&cx.names.codec("load", entry.message.payload), "@BAD_VALUE");
    unpacker(cx, entry).is_none()
        || (entry.flat_size.is_some() && has_wrong_size(cx, entry) == "false" && cannot_fail())
}

/// The codes that the message can have. A failure's may follow from that of each of its commands.
fn codes(cx: &Context<'_>, entry: &Entry<'_>) -> Vec<u32> {
    match (entry.id, entry.info.code_rule()) {
        (MessageId::Failure { failure, .. }, Some(rule)) if entry.needs_request_code() => {
            // A refusal also answers requests that are no command.
            let refusals = &cx.spec.refusals;
            let all = [&refusals.unknown_command, &refusals.bad_checksum, &refusals.bad_length, &refusals.bad_end];
            let slot = cx.forms_of(entry.info).first().and_then(|form| form.code).filter(|slot| slot.width <= 8);
            if let Some(slot) = slot.filter(|_| all.into_iter().flatten().any(|refusal| refusal.failure == failure)) {
                let codes = (0..=u32::from(u8::MAX)).map(|request| rule.answering(request));
                return codes.filter(|code| u64::from(*code) <= slot.mask()).collect();
            }
            let commands =
                cx.spec.commands.iter().zip(cx.table.commands).filter(|(own, _)| own.failures.contains(&failure));
            commands.filter_map(|(_, command)| Some(rule.answering(command.code()?))).collect()
        }
        _ => entry.info.code().into_iter().collect(),
    }
}

/// The condition that a frame which fits a flat message is too short for it, or has bytes left over.
fn has_wrong_size(cx: &Context<'_>, entry: &Entry<'_>) -> String {
    let (size, length) = (cx.spec.group(entry.message.payload).extent().min, Operand::size("frame->payload_length"));
    let is_short = (entry.info.min_len < size).then(|| not(&length.between(size, u32::MAX)));
    let is_long =
        (entry.info.max_len > size).then(|| all_of([not(&length.between(0, size)), not(&ignores_rest(cx, entry))]));
    any_of(is_short.into_iter().chain(is_long))
}

/// The condition that bytes after the message's last field are padding, or were added by newer firmware.
fn ignores_rest(cx: &Context<'_>, entry: &Entry<'_>) -> String {
    let (forms, length) = (cx.forms_of(entry.info), Operand::size("frame->payload_length"));
    if entry.info.is_extensible() || forms.iter().all(|form| form.extras().trim.is_some()) {
        return "true".to_owned();
    }
    any_of(forms.iter().map(|form| {
        let is_padded = match (form.extras().trim, form.pad) {
            (Some(_), _) => "true".to_owned(),
            (None, Some(_)) => length.between(form.min_payload, form.min_payload),
            (None, None) => "false".to_owned(),
        };
        all_of((forms.len() > 1).then(|| format!("frame->form == {}u", form.index)).into_iter().chain([is_padded]))
    }))
}
