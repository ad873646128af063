//! A failure, and the commands that can get it.

use std::collections::HashSet;

use super::listing::{Listed, Messages, Written, examples_of};
use super::payload::{self, Sender};
use super::{codes, fit, pairing};
use crate::check::checker::Checker;
use crate::check::code_rule::read_code;
use crate::check::frames::Forms;
use crate::diagnostic::{Checked, Stop, fail};
use crate::model::{Code, Command, Failure, Message, Replies, Side, TypeId};
use crate::raw::{self, Entry, Given, Map};
use crate::syntax::Span;

pub(super) fn check<'a>(
    checker: &mut Checker<'_>,
    forms: &Forms,
    commands: &Listed<'_>,
    entry: &'a Entry<Map<raw::Failure>>,
) -> Checked<Written<'a>> {
    let keys = entry.value.as_ref().ok_or(Stop::Reported)?;
    let payload = payload::of_entry(checker, entry, keys.message.fields.as_deref(), Sender::Answer)?;
    keys.valid()?;
    let chosen = forms.choose(checker, keys.message.frame.as_deref(), "frame", Side::Device, entry.span)?;
    let width = codes::width(&checker.spec, &chosen, entry.span)?;
    let code_span = keys.code.as_ref().map_or(entry.span, |given| given.span);
    let code: Option<Code> = match (width, &keys.code) {
        (Some(width), Some(given)) => match read_code(given)? {
            Code::Fixed(code) => Some(Code::Fixed(codes::check_fits(code.into(), width, code_span)?)),
            rule => Some(rule),
        },
        (Some(_), None) => Some(Code::Add(0)),
        (None, Some(given)) => return codes::no_code_part(given.key),
        (None, None) => None,
    };
    let message = Message {
        name: entry.name.clone(),
        notes: keys.message.notes.to_model(),
        forms: chosen,
        code,
        seed: keys.message.seed.given(),
        extensible: keys.message.extensible.given() == Some(true),
        payload,
    };
    let message = fit::check(&checker.spec, forms, message, "failure", entry.span)?;
    checker.spend(pairing_work(checker, keys, payload), entry.span)?;
    let answered = answered_commands(checker, commands, keys, &message)?;
    for &index in &answered {
        let (command, span) = (&checker.spec.commands[index], commands.written[index].span);
        let for_command = |stop: Stop| stop.also(span, "in answer to this command");
        check_answering(checker, command, &message, code_span, entry.span).map_err(for_command)?;
        checker.spend(1 + command.failures.len() / 8, entry.span)?;
    }
    for index in answered {
        checker.spec.commands[index].failures.push(checker.spec.failures.len());
    }
    checker.spec.failures.push(Failure { message, examples: Vec::new() });
    Ok(Written { span: entry.span, answers: Vec::new(), examples: examples_of(keys.message.examples.as_deref()) })
}

fn check_answering(checker: &Checker<'_>, command: &Command, failure: &Message, code: Span, span: Span) -> Checked<()> {
    if let Some((rule, width)) = failure.code.zip(codes::width(&checker.spec, &failure.forms, span)?) {
        codes::answering(rule, &command.request, width, code)?;
    }
    pairing::check_answer(checker, command, failure, None)?;
    pairing::check_room(checker, command, Some(failure), span)
}

/// Lets a failure that lists no commands answer a request to many devices, which has no address for it to repeat.
/// Then warns of each failure that no command can get.
pub(super) fn extend_to_many(checker: &mut Checker<'_>, messages: &Messages<'_>, all: &[Entry<Map<raw::Failure>>]) {
    let commands = 0..checker.spec.commands.len();
    let to_many: Vec<_> = commands.filter(|&index| checker.spec.commands[index].replies == Replies::Many).collect();
    let mut reachable: HashSet<_> = checker.spec.commands.iter().flat_map(|it| &it.failures).copied().collect();
    for entry in all.iter().filter(|entry| entry.value.as_ref().is_some_and(|keys| keys.commands.is_none())) {
        let Some(place) = messages.failures.place(&entry.name) else { continue };
        for &index in &to_many {
            let (command, failure) = (&checker.spec.commands[index], &checker.spec.failures[place].message);
            if let Err(order) = command.failures.binary_search(&place)
                && command.reply.as_ref().is_some_and(|reply| {
                    failure.forms.iter().all(|form| reply.forms.contains(form))
                        && pairing::can_pair(checker, command, failure, reply)
                })
                && check_answering(checker, command, failure, entry.span, entry.span).is_ok()
            {
                checker.spec.commands[index].failures.insert(order, place);
                reachable.insert(place);
            }
        }
        if !reachable.contains(&place) && checker.spec.commands.len() == messages.commands.entries.len() {
            let hint = "check its `echo` fields and its form, or list its `commands`";
            checker.report.warn(entry.span, format!("no command can get the failure `{}`", entry.name), hint);
        }
    }
}

/// Pairing walks the failure once for each command, and the request too if the failure may echo a field of it.
fn pairing_work(checker: &Checker<'_>, keys: &raw::Failure, payload: TypeId) -> usize {
    let size = |id: TypeId| checker.facts[id.0].size.work();
    let all = &checker.spec.commands;
    let count = keys.commands.as_ref().map_or(all.len(), |names| names.0.len());
    let requests = all.iter().filter(|_| keys.commands.is_none() && !checker.facts[payload.0].pins.is_empty());
    requests
        .map(|command| size(command.request.payload))
        .fold(count.saturating_mul(size(payload)), usize::saturating_add)
}

/// The indexes of the commands that can get the failure.
fn answered_commands(
    checker: &mut Checker<'_>,
    commands: &Listed<'_>,
    keys: &raw::Failure,
    failure: &Message,
) -> Checked<Vec<usize>> {
    let Some(names) = &keys.commands else {
        let all = &checker.spec.commands;
        let gets = |it: &Command| it.reply.is_some() && pairing::can_pair(checker, it, failure, &it.request);
        return Ok((0..all.len()).filter(|&index| gets(&all[index])).collect());
    };
    let mut found = Vec::new();
    for name in &names.0 {
        let place = commands.find(checker, "command", name, name.span);
        found.extend(checker.report.take(place).map(|place| (place, name.span)));
    }
    found.sort_unstable();
    if let Some(pair) = found.windows(2).find(|pair| pair[0].0 == pair[1].0) {
        return fail(pair[1].1, "this command is listed twice", "list it once");
    }
    Ok(found.into_iter().map(|(place, _)| place).collect())
}
