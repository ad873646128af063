//! A form has its parts in an order that a framer can read.

use super::header::Header;
use super::parts::Parts;
use super::variants::{self, Variant};
use super::{escape, part, room};
use crate::check::checker::Checker;
use crate::check::code_rule::read_code;
use crate::check::names::{check_snake_case, keys_of};
use crate::diagnostic::{Checked, Report, Stop, error, fail};
use crate::layout::Places;
use crate::model::{Code, Form, FrameRole, HeaderField, PartKind};
use crate::raw::{self, Entry, Given, Map};
use crate::syntax::Span;

const MAX_PARTS: usize = 64;

/// What is known of a form beyond its model.
pub(in crate::check) struct FormFacts {
    /// The name under `frames`, which all variants of a form with conditional parts share.
    pub declared: String,
    pub span: Span,
    pub is_default: bool,
    pub reply_code: Option<Code>,
    pub room: room::Room,
}

/// A form with all its parts, whose conditions are yet to be read: they need the header fields of all forms.
pub(super) struct Draft<'a> {
    form: Form,
    parts: Parts<'a>,
    pub keys: &'a raw::Form,
    span: Span,
}

pub(super) fn check<'a>(
    checker: &mut Checker<'_>,
    header: &mut Header,
    entry: &'a Entry<Map<raw::Form>>,
) -> Checked<Draft<'a>> {
    checker.report.take(check_snake_case(&entry.name, entry.span));
    let keys = entry.value.as_ref().ok_or(Stop::Reported)?;
    let entries = keys.parts.as_ref().ok_or(Stop::Reported)?;
    if entries.len() > MAX_PARTS {
        return fail(entries.key, format!("a form has at most {MAX_PARTS} parts"), "put the rest into the payload");
    }
    let Some(payload) = entries.iter().position(|entry| entry.name == "payload") else {
        let near = crate::syntax::nearest("payload", entries.iter().map(|entry| entry.name.as_str()));
        let span = entries.iter().find(|entry| Some(&*entry.name) == near).map_or(entries.key, |entry| entry.span);
        let is_fixed = |part: &Entry<Map<raw::Part>>| {
            matches!(part.name.as_str(), "start" | "end")
                || part.value.as_ref().is_some_and(|it| it.number.constant.is_some())
        };
        let hint = if entries.iter().all(is_fixed) {
            "for a frame of fixed bytes, such as an acknowledgement, add `payload: { type: bytes, length: 0 }` before any `end`"
        } else {
            "write `payload: bytes` where the message's fields go"
        };
        return fail(span, "the form has no `payload`", hint);
    };
    let parts = Parts { entries: entries.iter().collect(), payload };
    header.next_form();
    let mut passed = Vec::new();
    for (index, entry) in entries.iter().enumerate() {
        let part = keys_of(entry).and_then(|keys| part::check(checker, header, &parts, index, keys));
        passed.extend(checker.report.take(part));
    }
    if passed.len() < entries.len() || keys.flawed {
        return Err(Stop::Reported);
    }
    let mut form = Form {
        name: entry.name.clone(),
        notes: keys.notes.to_model(),
        from: keys.from.given(),
        remote: keys.remote.given() == Some(true),
        parts: passed,
        escape: None,
        when: Vec::new(),
    };
    check_order(&form, &parts)?;
    check_can(&form, &parts, keys)?;
    check_conditional_parts(&form, &parts)?;
    check_checksums(&form, &parts)?;
    form.escape = keys.escape.as_ref().map(|given| escape::check(&form, &parts, given, checker.report)).transpose()?;
    Ok(Draft { form, parts, keys, span: entry.span })
}

impl Draft<'_> {
    pub fn has_conditions(&self) -> bool {
        self.keys.when.is_some()
            || (0..self.form.parts.len()).any(|at| self.parts.keys(at).is_some_and(|it| it.when.is_some()))
    }

    /// The forms that it stands for: one, unless some parts have a `when`.
    pub fn finish(&self, fields: &[HeaderField], report: &Report) -> Checked<Vec<(Form, FormFacts)>> {
        let Self { form, parts, keys, span } = self;
        let finish = |Variant { form: mut variant, parts }: Variant<'_>| {
            keys.escape.iter().try_for_each(|given| escape::check_applied_before(&variant, &parts, given))?;
            let room = room::check(&mut variant, &parts)?;
            let reply_code = keys.reply_code.as_ref().map(|rule| read_code(rule)).transpose()?;
            if let Some(rule) = keys.reply_code.as_ref().filter(|_| !parts.has("code")) {
                return fail(rule.key, "the form has no `code`", "leave `reply_code` out");
            }
            let is_default = keys.default.given() == Some(true);
            Ok((variant, FormFacts { declared: form.name.clone(), span: *span, is_default, reply_code, room }))
        };
        variants::expand(form, parts, keys.when.as_deref(), fields, report)?.into_iter().map(finish).collect()
    }
}

/// The code and the bits that a word lends are needed in every frame.
fn check_conditional_parts(form: &Form, parts: &Parts<'_>) -> Checked<()> {
    for (at, word) in form.words() {
        let needed = word.members.iter().find(|member| matches!(member.role, FrameRole::Code | FrameRole::Payload));
        if let Some((member, when)) = needed.zip(parts.keys(at).and_then(|keys| keys.when.as_ref())) {
            let message = format!("every frame of a form has its `{}`", member.name);
            return fail(when.key, message, "write two forms, each with its own `when`");
        }
    }
    Ok(())
}

fn check_checksums(form: &Form, parts: &Parts<'_>) -> Checked<()> {
    let (places, mut seeded) = (Places::of(form), None);
    for (at, part) in form.parts.iter().enumerate() {
        let (PartKind::Checksum(checksum), Some(keys)) = (&part.kind, parts.keys(at)) else { continue };
        if let Some(seed) = &keys.seed
            && let Some(first) = seeded.replace(seed.key)
        {
            let stop = error(seed.key, "two checksums of one form have a `seed`", "keep one");
            return Err(stop.also(first, "the other is here"));
        }
        let fixed = places.size_before(checksum.over.end() + 1) - places.size_before(*checksum.over.start());
        let most = fixed + if checksum.over.contains(&parts.payload) { form.payload().max } else { 0 };
        if let Some(skip) = keys.skip.as_ref().filter(|skip| skip.value > 0 && usize::from(skip.value) >= most) {
            return fail(skip.span, format!("`{}` would cover nothing", part.name), "lower `skip`, or widen `over`");
        }
    }
    Ok(())
}

fn check_order(form: &Form, parts: &Parts<'_>) -> Checked<()> {
    let end = parts.position("end").unwrap_or(usize::MAX);
    for (index, (part, entry)) in form.parts.iter().zip(&parts.entries).enumerate() {
        let name: &str = &part.name;
        if index > usize::from(parts.has_preamble() && name == "start") && matches!(name, "start" | "identifier") {
            return fail(entry.span, format!("`{name}` is not the first part"), "move it to the top");
        } else if index > end && !matches!(part.kind, PartKind::Checksum(_)) {
            return fail(entry.span, format!("`{name}` follows `end`"), "only checksums can: move it up");
        }
        if let PartKind::Preamble(preamble) = &part.kind
            && preamble.repeat.start() < preamble.repeat.end()
            && Places::of(form).start().first() == preamble.bytes.first()
        {
            let message = format!(
                "`{name}` and `start` begin with the same byte, so a receiver cannot tell where the first ends"
            );
            return fail(entry.span, message, "count that byte of `start` as one more repeat");
        }
        let PartKind::Checksum(checksum) = &part.kind else { continue };
        let is_pending = |&other: &usize| other >= index && matches!(form.parts[other].kind, PartKind::Checksum(_));
        if let Some(other) = checksum.over.clone().find(is_pending) {
            let covered = if other == index { "itself" } else { "a later checksum" };
            return fail(entry.span, format!("`{name}` covers {covered}"), "narrow its `over`");
        }
    }
    Ok(())
}

fn check_can(form: &Form, parts: &Parts<'_>, keys: &raw::Form) -> Checked<()> {
    if form.identifier().is_none() {
        return match keys.remote.as_ref().filter(|_| form.remote) {
            Some(remote) => fail(remote.key, "only a CAN frame can be remote", "make the first part an `identifier`"),
            None => Ok(()),
        };
    }
    if let Some(escape) = &keys.escape {
        return fail(escape.key, "a CAN form has no `escape`", "the bus itself marks where a frame ends");
    }
    for (part, entry) in form.parts.iter().zip(&parts.entries) {
        let is_length = |role: &FrameRole| matches!(role, FrameRole::Length { .. });
        let (message, hint) = match &part.kind {
            PartKind::Payload(payload) if payload.trim.is_some() => {
                ("a CAN form has no `trim`", "make the last fields `optional`")
            }
            PartKind::End(_) => ("a CAN form has no `end`", "write a constant under another name"),
            PartKind::Word(word) if word.members.iter().any(|member| is_length(&member.role)) => {
                ("a CAN form has no `length`", "the bus carries it; for a count among the data, use `count_in`")
            }
            PartKind::Checksum(checksum) if checksum.over.contains(&0) => {
                ("a checksum cannot cover the `identifier`", "let `over` start at a data byte")
            }
            PartKind::Word(_) | PartKind::Checksum(_) if form.remote && part.name != "identifier" => {
                ("a remote frame has no data bytes", "keep only `identifier` and `payload`")
            }
            _ => continue,
        };
        return fail(entry.span, message, hint);
    }
    Ok(())
}
