//! Messages that can come at the same moment can be told apart.

use std::collections::{BTreeMap, HashSet};

use super::listing::{Messages, describe};
use crate::check::checker::Checker;
use crate::check::frames::classes;
use crate::diagnostic::{Stop, error};
use crate::layout::{Selector, Test, selector};
use crate::model::{Message, MessageId, Spec};

/// A message as a receiver sees it.
struct Seen<'a> {
    id: MessageId,
    selector: &'a Selector,
    /// Its form gives no size, so its length cannot tell it from another.
    has_no_length: bool,
}

/// Messages by their class of form and their code.
type Buckets<'a> = BTreeMap<(usize, Option<u32>), Vec<Seen<'a>>>;

/// Reports each clash, and gives the messages that have a part in one.
pub(super) fn check(checker: &mut Checker<'_>, messages: &Messages<'_>) -> Vec<MessageId> {
    let mut search = Search { classes: classes(&checker.spec.forms), clashes: Vec::new(), comparisons: 0 };
    search.run(&checker.spec);
    let mut written = messages.commands.written.iter().chain(&messages.events.written);
    if let Some(first) = written.next().filter(|_| search.comparisons > MAX_COMPARISONS) {
        let hint = "give messages that share a code a `const` at the same place";
        checker.report.error(first.span, "too many messages share a code to compare them all", hint);
    }
    for &(first, second) in &search.clashes {
        let stop = clash(&checker.spec, messages, first, second);
        checker.report.add(stop);
    }
    search.clashes.into_iter().flat_map(<[MessageId; 2]>::from).collect()
}

const MAX_COMPARISONS: usize = 2_000_000;

struct Search {
    classes: Vec<usize>,
    clashes: Vec<(MessageId, MessageId)>,
    comparisons: usize,
}

impl Search {
    fn run(&mut self, spec: &Spec) {
        let of = |message: &Message| selector(spec, message);
        let requests: Vec<Selector> = spec.commands.iter().map(|command| of(&command.request)).collect();
        self.compare(self.sort(spec, requests.iter().enumerate().map(|(i, found)| (MessageId::Request(i), found)), 0));
        let events: Vec<Selector> = spec.events.iter().map(|event| of(&event.message)).collect();
        self.compare(self.sort(spec, events.iter().enumerate().map(|(i, found)| (MessageId::Event(i), found)), 0));
        let failures: Vec<Selector> = spec.failures.iter().map(|failure| of(&failure.message)).collect();
        for (index, command) in spec.commands.iter().enumerate() {
            let asked = command.request.code.map_or(0, |code| code.answering(0));
            let ids =
                (0..command.stages.len()).map(|stage| MessageId::Stage(index, stage)).chain([MessageId::Reply(index)]);
            let own: Vec<Selector> = command.stages.iter().chain(&command.reply).map(of).collect();
            let own = self.sort(spec, ids.zip(&own), asked);
            let failed = command
                .failures
                .iter()
                .map(|&failure| (MessageId::Failure { failure, command: None }, &failures[failure]));
            let failed = self.sort(spec, failed, asked);
            for (key, answers) in &own {
                for failure in failed.get(key).into_iter().flatten() {
                    self.comparisons += answers.len();
                    let hides = |answer: &&Seen<'_>| {
                        self.comparisons <= MAX_COMPARISONS && answer.selector.covers(failure.selector)
                    };
                    self.clashes.extend(answers.iter().find(hides).map(|answer| (failure.id, answer.id)));
                }
            }
            self.compare(own);
            self.compare(failed);
        }
        let mut seen = HashSet::new();
        self.clashes.retain(|pair| seen.insert(*pair));
    }

    fn sort<'a>(&self, spec: &Spec, all: impl Iterator<Item = (MessageId, &'a Selector)>, asked: u32) -> Buckets<'a> {
        let mut buckets = Buckets::new();
        for (id, selector) in all {
            let Some(message) = spec.message(id) else { continue };
            for &form in &message.forms {
                let key = (self.classes[form], message.code.map(|code| code.answering(asked)));
                let bucket: &mut Vec<Seen<'a>> = buckets.entry(key).or_default();
                if bucket.last().is_none_or(|last| last.id != id) {
                    bucket.push(Seen { id, selector, has_no_length: spec.forms[form].is_sized_by_message() });
                }
            }
        }
        buckets
    }

    fn compare(&mut self, buckets: Buckets<'_>) {
        let mut work: Vec<Vec<Seen<'_>>> = buckets.into_values().collect();
        while let Some(bucket) = work.pop() {
            match split(bucket) {
                Ok(smaller) => work.extend(smaller),
                Err(bucket) => {
                    for (index, later) in bucket.iter().enumerate() {
                        if self.comparisons > MAX_COMPARISONS {
                            return;
                        }
                        let found = bucket[..index].iter().position(|earlier| overlap(earlier, later));
                        self.comparisons += found.unwrap_or(index);
                        self.clashes.extend(found.map(|earlier| (bucket[earlier].id, later.id)));
                    }
                }
            }
        }
    }
}

/// Splits a large bucket by a constant that all its messages have at one place, which spares comparing every pair.
fn split(bucket: Vec<Seen<'_>>) -> Result<Vec<Vec<Seen<'_>>>, Vec<Seen<'_>>> {
    const FEW: usize = 8;
    let constant = |seen: &Seen<'_>, like: &Test| {
        let is_there = like.slot.at.index(0) + usize::from(like.slot.bytes) <= seen.selector.min;
        seen.selector.tests.iter().find(|test| is_there && test.slot == like.slot).and_then(|test| test.values.single())
    };
    let splits_it = |like: &&Test| {
        bucket.iter().all(|seen| constant(seen, like).is_some())
            && bucket.iter().any(|seen| constant(seen, like) != like.values.single())
    };
    let first = bucket.get(FEW).map(|seen| seen.selector);
    let Some(like) = first.and_then(|first| first.tests.iter().take(4 * FEW).find(splits_it)) else {
        return Err(bucket);
    };
    let mut parts: BTreeMap<Option<i128>, Vec<Seen<'_>>> = BTreeMap::new();
    for seen in bucket {
        parts.entry(constant(&seen, like)).or_default().push(seen);
    }
    Ok(parts.into_values().collect())
}

fn overlap(a: &Seen<'_>, b: &Seen<'_>) -> bool {
    if !(a.has_no_length && b.has_no_length) {
        return a.selector.overlaps(b.selector);
    }
    let min = a.selector.min.min(b.selector.min);
    let from_min = |seen: &Seen<'_>| Selector { min, ..seen.selector.clone() };
    from_min(a).overlaps(&from_min(b))
}

fn clash(spec: &Spec, messages: &Messages<'_>, first: MessageId, second: MessageId) -> Stop {
    let message = format!("{} cannot be told from {}", describe(spec, second), describe(spec, first));
    let hint = "let them differ in their code, their length, or a `const` or `selects` field at a fixed place";
    error(messages.span(second), message, hint).also(messages.span(first), "the same frame can be this")
}
