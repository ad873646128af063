//! Commands, events and failures.

mod ambiguity;
mod codes;
mod command;
mod coverage;
mod distinct;
mod event;
mod examples;
mod failure;
mod fit;
mod listing;
mod pairing;
mod payload;
mod refusals;
mod stage;

use super::checker::Checker;
use super::frames::Forms;
use crate::raw;
use listing::{Messages, entries};

/// Reading a frame takes time in the number of messages, and every example reads one.
const MAX_MESSAGES: usize = 10_000;

/// Puts the messages that have no error into the model. Returns false if their examples cannot be run.
pub(super) fn check(checker: &mut Checker<'_>, forms: &Forms, raw: &raw::Spec) -> bool {
    let (commands, events) = (entries(raw.commands.as_deref()), entries(raw.events.as_deref()));
    let mut names = (commands.iter().map(|entry| entry.span))
        .chain(events.iter().map(|entry| entry.span))
        .chain(entries(raw.failures.as_deref()).iter().map(|entry| entry.span));
    if let Some(beyond) = names.nth(MAX_MESSAGES) {
        let message = "a spec has at most 10,000 commands, events and failures";
        checker.report.error(beyond, message, "split it into several");
        return false;
    }
    let mut messages = Messages::default();
    let stages = stage::check_shared(checker, raw);
    // Types are numbered as they are checked, so events go first only where a command needs one.
    let events_first = commands.iter().flat_map(|entry| &entry.value).any(|keys| keys.reply_event.is_some());
    if events_first {
        event::check_all(checker, forms, &mut messages, events);
    }
    for entry in commands {
        let written = command::check(checker, forms, &messages, &stages, entry);
        messages.commands.add(&entry.name, checker.report.take(written));
    }
    if !events_first {
        event::check_all(checker, forms, &mut messages, events);
    }
    event::add_commands(checker, forms, &mut messages, events);
    command::check_stream_ends(checker, &messages, commands);
    for entry in entries(raw.failures.as_deref()) {
        let written = failure::check(checker, forms, &messages.commands, entry);
        messages.failures.add(&entry.name, checker.report.take(written));
    }
    if !forms.are_valid {
        return false;
    }
    fit::settle_room(&mut checker.spec, forms);
    let confused = distinct::check(checker, &messages);
    failure::extend_to_many(checker, &messages, entries(raw.failures.as_deref()));
    if let Some(given) = &raw.refusals {
        checker.spec.refusals = refusals::check(checker, &messages, given);
    }
    examples::check(checker, &messages, &confused);
    coverage::warn(checker, &messages, raw);
    ambiguity::warn(checker, &messages, commands, &confused);
    true
}
