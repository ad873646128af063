//! A command: its request, its stages and its reply.

use super::listing::{Messages, Written, check_method_name, examples_of};
use super::payload::{self, Sender};
use super::stage::{self, Shared, Stage};
use super::{codes, fit, pairing};
use crate::check::checker::Checker;
use crate::check::code_rule::read_code;
use crate::check::frames::Forms;
use crate::check::link;
use crate::check::names::check_snake_case;
use crate::diagnostic::{Checked, Stop, fail};
use crate::model::{Code, Command, Message, Notes, Replies, Side, TypeId};
use crate::raw::{self, Entry, Given, Keys, Map};
use crate::syntax::Span;
use crate::syntax::names::{nested_type_name, type_name};

/// What a command's final reply is.
#[derive(Clone, Copy)]
enum Reply {
    None,
    Own(TypeId, Span),
    /// The event at this place.
    Event(usize, Span),
}

/// What the answers of one command are checked against.
struct Asked<'a> {
    forms: &'a Forms,
    keys: &'a raw::Command,
    request: &'a Message,
}

pub(super) fn check<'a>(
    checker: &mut Checker<'_>,
    forms: &Forms,
    messages: &Messages<'_>,
    shared: &[Shared<'a>],
    entry: &'a Entry<Map<raw::Command>>,
) -> Checked<Written<'a>> {
    let keys = entry.value.as_ref().ok_or(Stop::Reported)?;
    check_snake_case(&entry.name, entry.span)?;
    let is_free = check_method_name(&checker.spec, entry);
    checker.report.take(is_free);
    let payload = payload::of_entry(checker, entry, keys.request.as_deref(), Sender::Unasked);
    let payload = checker.report.take(payload);
    let (stages, reply) = checker.answering(payload, |checker| {
        (stage::of_command(checker, shared, &entry.name, keys), reply(checker, messages, &entry.name, keys))
    });
    let reply = checker.report.take(reply);
    let timeout_ms = link::timeout(keys.timeout.as_deref(), checker.report);
    check_keys(keys.valid()?)?;
    if let Some(reason) =
        keys.dangerous.as_ref().filter(|it| ["true", "false", "yes", "no"].contains(&&*it.to_lowercase()))
    {
        let message = format!("the command is marked as dangerous, with `{}` as the reason", reason.value);
        checker.report.warn(
            reason.span,
            message,
            "say what harm it can do, or leave `dangerous` out if it is harmless",
        );
    }
    let chosen = forms.choose(checker, keys.frame.as_deref(), "frame", Side::Host, entry.span)?;
    let code = codes::fixed(&checker.spec, &chosen, keys.code.as_deref(), entry.span)?.map(Code::Fixed);
    let ((payload, stages), reply) = payload.zip(stages).zip(reply).ok_or(Stop::Reported)?;
    let (name, notes, seed) = (entry.name.clone(), keys.notes.to_model(), keys.seed.given());
    let request = Message { name, notes, forms: chosen, code, seed, extensible: false, payload };
    let fitted = checker.report.take(fit::check(&checker.spec, forms, request.clone(), "request", entry.span));
    let asked = Asked { forms, keys, request: &request };
    let mut answers: Vec<_> = stages.iter().map(|stage| (asked.stage(checker, stage), stage.span)).collect();
    answers.extend(asked.reply(checker, reply));
    let (answers, spans): (Vec<_>, Vec<_>) = answers.into_iter().map(|(it, at)| (checker.report.take(it), at)).unzip();
    let (request, mut stages) = fitted.zip(answers.into_iter().collect::<Option<Vec<_>>>()).ok_or(Stop::Reported)?;
    let mut command = Command {
        reply: stages.pop(),
        stages,
        reply_event: if let Reply::Event(event, _) = reply { Some(event) } else { None },
        replies: if let Reply::None = reply { Replies::None } else { keys.replies.given().unwrap_or(Replies::One) },
        timeout_ms,
        dangerous: keys.dangerous.given(),
        read_only: keys.read_only.given() == Some(true),
        ..Command::unanswered(request)
    };
    pairing::check_command(checker, &mut command, keys.echo.as_deref(), entry.span)?;
    checker.spec.commands.push(command);
    Ok(Written { span: entry.span, answers: spans, examples: examples_of(keys.examples.as_deref()) })
}

/// Refuses keys that do not go together.
fn check_keys(keys: &raw::Command) -> Checked<()> {
    const OF_OWN_REPLY: [&str; 4] = ["reply_code", "reply_frame", "reply_seed", "extensible"];
    if !stage::has_reply(keys)
        && let Some((key, span)) =
            keys.find(|key| OF_OWN_REPLY.contains(&key) || ["replies", "stages", "echo", "until"].contains(&key))
    {
        return fail(span, format!("`{key}` needs a `reply`"), "add its fields, or `reply: {}` for an empty one");
    }
    if keys.reply_event.is_some()
        && let Some((key, span)) = keys.find(|key| key == "reply" || OF_OWN_REPLY.contains(&key))
    {
        let hint = "the event gives the reply its fields, code, form and seed: leave this out";
        return fail(span, format!("`{key}` does not go with `reply_event`"), hint);
    }
    if let Some(until) = keys.until.as_ref().filter(|_| keys.replies.given() != Some(Replies::Stream)) {
        return fail(until.key, "`until` names the commands that end a stream", "add `replies: stream`");
    }
    if let (Some(read_only), Some(_)) = (keys.read_only.as_ref().filter(|given| given.value), &keys.dangerous) {
        let hint = "a command that changes nothing can do no harm: keep one of the two";
        return fail(read_only.key, "a command cannot be both `read_only` and `dangerous`", hint);
    }
    Ok(())
}

fn reply(checker: &mut Checker<'_>, messages: &Messages<'_>, owner: &str, keys: &raw::Command) -> Checked<Reply> {
    if let Some(name) = &keys.reply_event {
        let event = messages.events.find(checker, "event", name, name.span)?;
        let payload = checker.spec.events[event].message.payload;
        payload::check_fields(checker, payload, Sender::Reply).map_err(|stop| stop.also(name.span, "a reply here"))?;
        return Ok(Reply::Event(event, name.key));
    }
    let Some(given) = keys.reply.as_deref() else { return Ok(Reply::None) };
    let name = nested_type_name(&type_name(owner), "reply");
    Ok(Reply::Own(payload::check(checker, name, given.key, Some(given), Sender::Reply)?, given.key))
}

impl Asked<'_> {
    fn reply(&self, checker: &Checker<'_>, reply: Reply) -> Option<(Checked<Message>, Span)> {
        let name = self.request.name.clone();
        Some(match reply {
            Reply::None => return None,
            Reply::Event(event, span) => {
                (Ok(Message { name, notes: Notes::default(), ..checker.spec.events[event].message.clone() }), span)
            }
            Reply::Own(payload, span) => {
                let extensible = self.keys.extensible.given() == Some(true);
                let answer = Stage { name: &name, span, payload, keys: &raw::Stage::default(), extensible };
                (self.answer(checker, &answer, "reply"), span)
            }
        })
    }

    fn stage(&self, checker: &Checker<'_>, stage: &Stage<'_>) -> Checked<Message> {
        self.answer(checker, stage, "stage")
    }

    /// What an answer does not say itself comes from the command's keys, and then from the forms.
    fn answer(&self, checker: &Checker<'_>, answer: &Stage<'_>, kind: &str) -> Checked<Message> {
        let (Self { forms, keys, request }, &Stage { name, span, payload, keys: own, extensible }) = (self, answer);
        let frame = own.frame.as_deref().or(keys.reply_frame.as_deref());
        let chosen = forms.choose(checker, frame, "reply_frame", Side::Device, span)?;
        let code = match (codes::width(&checker.spec, &chosen, span)?, own.code.as_ref().or(keys.reply_code.as_ref())) {
            (Some(width), Some(given)) => Some(codes::answering(read_code(given)?, request, width, given.span)?),
            (Some(width), None) => {
                let rule = forms.facts[chosen[0]].reply_code.unwrap_or(Code::Add(0));
                Some(codes::answering(rule, request, width, span)?)
            }
            // The reply's code does not bind a stage whose form has none.
            (None, Some(given)) if own.code.is_some() || kind == "reply" => return codes::no_code_part(given.key),
            (None, _) => None,
        };
        let code = code.map(Code::Fixed);
        let seed = own.seed.given().or(keys.reply_seed.given()).or(request.seed.filter(|_| code == request.code));
        let (name, notes) = (name.to_owned(), own.notes.to_model());
        let message = Message { name, notes, forms: chosen, code, seed, extensible, payload };
        fit::check(&checker.spec, forms, message, kind, span)
    }
}

/// Looks up the commands that `until` names, once all are known.
pub(super) fn check_stream_ends(checker: &mut Checker<'_>, messages: &Messages<'_>, all: &[Entry<Map<raw::Command>>]) {
    for entry in all {
        let names = entry.value.as_ref().and_then(|keys| keys.until.as_ref());
        let Some((stream, names)) = messages.commands.place(&entry.name).zip(names) else { continue };
        for name in &names.0 {
            let end = messages.commands.find(checker, "command", name, name.span);
            checker.spec.commands[stream].until.extend(checker.report.take(end));
        }
    }
}
