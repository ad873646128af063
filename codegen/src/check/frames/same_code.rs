//! A framer knows a message by its form and code alone, so messages that share both agree on all that it looks up.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use super::form::FormFacts;
use crate::diagnostic::{Checked, fail};
use crate::layout::{always_suits, sent, written_in};
use crate::model::{Message, Spec};

pub(super) fn check(spec: &Spec, facts: &[FormFacts]) -> Checked<()> {
    let (mut seeded, mut longest_choice) = (HashMap::new(), HashMap::new());
    let pair = |one: &Message, other: &Message, form: usize| {
        let (one, other, form) = (&one.name, &other.name, &spec.forms[form].name);
        let both = if one == other { format!("two messages of `{one}`") } else { format!("`{one}` and `{other}`") };
        format!("{both} have the same code in the form `{form}`")
    };
    for sent in sent(spec) {
        let (message, code) = (sent.message, sent.code);
        for &form in message.forms.iter().filter(|&&form| spec.forms[form].is_seeded()) {
            let other = seeded.entry((form, code)).or_insert(message);
            if other.seed != message.seed {
                let hint = "a seed is found by the code: give both the same, or each its own form";
                return fail(facts[form].span, format!("{}, but different seeds", pair(other, message, form)), hint);
            }
        }
        let first = message.forms[0];
        match longest_choice.entry((first, code)) {
            Entry::Vacant(free) => drop(free.insert(message)),
            Entry::Occupied(mut known) if ends_earlier(spec, known.get(), message) => drop(known.insert(message)),
            Entry::Occupied(known) if ends_earlier(spec, message, known.get()) => {}
            Entry::Occupied(known) => {
                let problem = format!("{}, but list different forms after it", pair(known.get(), message, first));
                return fail(facts[first].span, problem, "list the same forms for both, in the same order");
            }
        }
    }
    Ok(())
}

/// Whether trying the forms of `other` in turn picks the right one for `message` too.
fn ends_earlier(spec: &Spec, message: &Message, other: &Message) -> bool {
    let (ours, theirs) = (written_in(spec, message), written_in(spec, other));
    ours == theirs || (theirs.starts_with(ours) && ours.iter().any(|&form| always_suits(spec, message, form)))
}
