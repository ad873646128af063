//! Compares commands, events, failures and refusals.

use super::change::Impact;
use super::comparison::{Comparison, Place};
use super::pairing::{Fate, pair};
use crate::describe;
use crate::interpret::Interpreter;
use crate::layout::placed;
use crate::model::{
    Command, Event, Example, ExampleFrame, Failure, Message, MessageId, Refusal, Refusals, Replies, Role, Spec, Value,
};

/// The old and the new name of each failure that is kept.
type FailureNames<'a> = [(&'a str, &'a str)];

impl<'a> Comparison<'a> {
    pub(super) fn messages(&mut self) {
        let (old, new) = (self.old, self.new);
        let place = |kind: &str, message: &Message| Place::new(format!("{kind} {}", message.name));
        let failures = self.pair_messages(&old.failures, &new.failures, |failure| &failure.message);
        let kept = failures.iter().filter_map(|fate| match fate {
            Fate::Kept(old, new) => Some((old.message.name.as_str(), new.message.name.as_str())),
            _ => None,
        });
        let failure_names: Vec<(&str, &str)> = kept.collect();
        for fate in self.pair_messages(&old.commands, &new.commands, |command| &command.request) {
            match fate {
                Fate::Kept(old, new) => self.command(place("command", &new.request), old, new, &failure_names),
                Fate::Removed(old) => self.report(&place("command", &old.request), Impact::Both, "removed"),
                Fate::Added(new) => self.report(&place("command", &new.request), Impact::Compatible, "added"),
            }
        }
        for fate in self.pair_messages(&old.events, &new.events, |event| &event.message) {
            match fate {
                Fate::Kept(Event { message, examples }, new) => {
                    self.message(place("event", &new.message), message, &new.message);
                    self.examples(&place("event", &new.message), examples, &new.examples);
                }
                Fate::Removed(old) => self.report(&place("event", &old.message), Impact::Both, "removed"),
                Fate::Added(new) => self.report(&place("event", &new.message), Impact::Compatible, "added"),
            }
        }
        for fate in failures {
            match fate {
                Fate::Kept(Failure { message, examples }, new) => {
                    self.message(place("failure", &new.message), message, &new.message);
                    self.examples(&place("failure", &new.message), examples, &new.examples);
                }
                Fate::Removed(old) => self.report(&place("failure", &old.message), Impact::Both, "removed"),
                Fate::Added(new) => self.report(&place("failure", &new.message), Impact::Compatible, "added"),
            }
        }
        self.refusals(&failure_names);
    }

    /// A message under a new name is known by its code, and among several of one code by its constants.
    fn pair_messages<T>(&self, old: &'a [T], new: &'a [T], message: fn(&T) -> &Message) -> Vec<Fate<'a, T>> {
        let same_name = |old: &T, new: &T| message(old).name == message(new).name;
        let same_marks = |old: &T, new: &T| {
            let (old, new) = (message(old), message(new));
            old.code == new.code && constants(self.old, old) == constants(self.new, new)
        };
        pair(old, new, &[&same_name, &same_marks])
    }

    fn command(&mut self, mut place: Place, old: &'a Command, new: &'a Command, failure_names: &FailureNames<'_>) {
        let Command {
            request,
            event: _,
            stages,
            reply,
            reply_event: _,
            echoes: _,
            replies,
            until: _,
            failures,
            timeout_ms,
            dangerous,
            read_only,
            examples,
        } = old;
        self.name(&mut place, Impact::Api, &request.name, &new.request.name);
        self.notes(&place, &request.notes, &new.request.notes);
        self.layout(&place.within("request"), request, &new.request);
        for fate in self.pair_messages(stages, &new.stages, |stage| stage) {
            let within = |stage: &Message| place.within(&format!("stage {}", stage.name));
            match fate {
                Fate::Kept(old, new) => self.message(within(new), old, new),
                Fate::Removed(old) => self.report(&within(old), Impact::Both, "removed"),
                // The first stage gives the command's `Device` method a way to send it.
                Fate::Added(new) => {
                    self.report(
                        &within(new),
                        Impact::Wire
                            | Impact::api_if(stages.is_empty() && !matches!(replies, Replies::Many | Replies::Stream)),
                        "added",
                    );
                }
            }
        }
        if let (Some(before), Some(after)) = (reply, &new.reply) {
            let place = place.within("reply");
            self.notes(&place, &before.notes, &after.notes);
            self.layout(&place, before, after);
            if self.old.group(before.payload).items.is_empty() != self.new.group(after.payload).items.is_empty() {
                self.report(&place, Impact::Api, "changes between `()` and a struct");
            }
        }
        let named = |replies: Replies| format!("{replies:?}").to_lowercase();
        let keeps_wire = matches!(replies, Replies::None | Replies::One) && new.replies == Replies::Unawaited;
        self.value(
            &place,
            Impact::Api | Impact::wire_if(!keeps_wire),
            "replies",
            &named(*replies),
            &named(new.replies),
        );
        self.pairing(&place, old, new);
        let has =
            |spec: &Spec, list: &[usize], name: &str| list.iter().any(|&at| spec.failures[at].message.name == name);
        for &(before, after) in failure_names {
            match (has(self.old, failures, before), has(self.new, &new.failures, after)) {
                (true, false) => self.report(&place, Impact::Wire, format!("can no longer fail with {after}")),
                (false, true) => self.report(&place, Impact::Compatible, format!("can now fail with {after}")),
                _ => {}
            }
        }
        self.option(&place, Impact::Compatible, "the time-out in ms", *timeout_ms, new.timeout_ms);
        match (dangerous, &new.dangerous) {
            (None, Some(_)) => self.report(&place, Impact::Compatible, "is now marked as dangerous"),
            (Some(_), None) => self.report(&place, Impact::Compatible, "is no longer marked as dangerous"),
            (before, after) if before != after => {
                self.report(&place, Impact::Compatible, "the danger is put otherwise");
            }
            _ => {}
        }
        if *read_only != new.read_only {
            let change = if new.read_only { "is now marked as read-only" } else { "is no longer marked as read-only" };
            self.report(&place, Impact::Compatible, change);
        }
        self.examples(&place, examples, &new.examples);
    }

    /// Compares what a command's replies repeat of its request, and which commands end its stream.
    fn pairing(&mut self, place: &Place, old: &Command, new: &Command) {
        let event = |spec: &Spec, command: &Command| command.reply_event.map(|at| spec.events[at].message.name.clone());
        self.option(place, Impact::Api, "the reply's event", event(self.old, old), event(self.new, new));
        for (own, other, impact, change) in
            [(old, new, Impact::Compatible, "no longer has to"), (new, old, Impact::Wire, "must now")]
        {
            for (field, source) in own.echoes.iter().filter(|echo| !other.echoes.contains(echo)) {
                self.report(place, impact, format!("the reply's {field} {change} repeat {source}"));
            }
        }
        let ends = |spec: &Spec, command: &Command| {
            let mut names: Vec<_> = command.until.iter().map(|&at| spec.commands[at].request.name.as_str()).collect();
            names.sort_unstable();
            if names.is_empty() { "any request".into() } else { names.join(" or ") }
        };
        self.value(place, Impact::Wire, "the end of the stream", &ends(self.old, old), &ends(self.new, new));
    }

    fn message(&mut self, mut place: Place, old: &'a Message, new: &'a Message) {
        self.name(&mut place, Impact::Api, &old.name, &new.name);
        self.notes(&place, &old.notes, &new.notes);
        self.layout(&place, old, new);
    }

    fn layout(&mut self, place: &Place, old: &'a Message, new: &'a Message) {
        let Message { name: _, notes: _, forms, code, seed, extensible, payload } = old;
        match (extensible, new.extensible) {
            (false, true) => self.report(place, Impact::Compatible, "may now be followed by further bytes"),
            (true, false) => self.report(place, Impact::Wire, "may no longer be followed by further bytes"),
            _ => {}
        }
        self.option(place, Impact::Wire, "the checksum's seed", *seed, new.seed);
        self.option(place, Impact::Wire, "the code", code.map(describe::code), new.code.map(describe::code));
        let renamed = |name: &'a str| self.form_names.get(name).copied().unwrap_or(name);
        let before: Vec<&str> = forms.iter().map(|&form| renamed(&self.old.forms[form].name)).collect();
        let after: Vec<&str> = new.forms.iter().map(|&form| self.new.forms[form].name.as_str()).collect();
        let still_read = before.first() == after.first() && before.iter().all(|form| after.contains(form));
        self.value(place, Impact::wire_if(!still_read), "the frame form", &before.join(" or "), &after.join(" or "));
        self.types(place, *payload, new.payload);
    }

    /// Compares examples by their bytes, since their values follow from those. Their place in the file does not count.
    fn examples(&mut self, place: &Place, old: &[Example], new: &[Example]) {
        let same_frames = |old: &Example, new: &Example| {
            let same = |(old, new): (&ExampleFrame, &ExampleFrame)| old.bytes == new.bytes;
            old.frames.len() == new.frames.len() && old.frames.iter().zip(&new.frames).all(same)
        };
        for fate in pair(old, new, &[&same_frames, &|_, _| true]) {
            let what = match fate {
                Fate::Kept(
                    old @ Example { notes, origin, header: _, reply_header: _, decode_only, frames: _ },
                    new,
                ) => {
                    if same_frames(old, new)
                        && (notes, *origin, *decode_only) == (&new.notes, new.origin, new.decode_only)
                    {
                        continue;
                    }
                    "an example changes"
                }
                Fate::Removed(_) => "an example is removed",
                Fate::Added(_) => "an example is added",
            };
            self.report(place, Impact::Compatible, what);
        }
    }

    fn refusals(&mut self, failure_names: &FailureNames<'_>) {
        let cases = |Refusals { unknown_command, bad_checksum, bad_length, bad_end }: &'a Refusals| {
            [
                ("unknown_command", unknown_command),
                ("bad_checksum", bad_checksum),
                ("bad_length", bad_length),
                ("bad_end", bad_end),
            ]
        };
        let name = |spec: &'a Spec, refusal: &Refusal| spec.failures[refusal.failure].message.name.as_str();
        let shown = |spec: &'a Spec, refusal: &Refusal| {
            format!("{} {}", name(spec, refusal), Value::Group(refusal.fields.clone()))
        };
        let bytes = |interpreter: &Interpreter, Refusal { failure, fields }: &Refusal| {
            interpreter.encode_payload(MessageId::Failure { failure: *failure, command: None }, fields).ok()
        };
        let (old, new) = (self.old, self.new);
        for ((case, before), (_, after)) in cases(&old.refusals).into_iter().zip(cases(&new.refusals)) {
            if let (Some(before), Some(after)) = (before, after)
                && failure_names.contains(&(name(old, before), name(new, after)))
                && bytes(self.interpreters.0, before) == bytes(self.interpreters.1, after)
            {
                continue;
            }
            let (place, impact) = (Place::new(format!("refusal {case}")), Impact::wire_if(before.is_some()));
            let (before, after) = (before.as_ref().map(|it| shown(old, it)), after.as_ref().map(|it| shown(new, it)));
            self.option(&place, impact, "the answer", before, after);
        }
    }
}

/// The constants at fixed places of a message.
fn constants<'a>(spec: &'a Spec, message: &Message) -> Vec<(u32, &'a Value)> {
    let fields = placed(spec, spec.group(message.payload)).into_iter();
    fields
        .filter_map(|found| if let Role::Const(value) = &found.field.role { Some((found.offset, value)) } else { None })
        .collect()
}
