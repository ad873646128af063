//! The parts of one form as they are written, and the names by which keys refer to them.

use std::ops::RangeInclusive;

use crate::check::numbers::ends;
use crate::diagnostic::{Checked, Report, error, fail};
use crate::raw::{self, At, Entry, Map};
use crate::syntax::excerpt;

/// The parts of one form, as they are written.
pub(super) struct Parts<'a> {
    pub entries: Vec<&'a Entry<Map<raw::Part>>>,
    pub payload: usize,
}

impl<'a> Parts<'a> {
    /// The keys of the part at this place, unless it has none that can be read.
    pub fn keys(&self, index: usize) -> Option<&'a raw::Part> {
        self.entries[index].value.as_deref()
    }

    pub fn has_preamble(&self) -> bool {
        self.keys(0).is_some_and(|keys| keys.repeat.is_some())
    }

    pub fn position(&self, name: &str) -> Option<usize> {
        self.entries.iter().position(|entry| entry.name == name)
    }

    /// Whether a part, or a member of one, has this name.
    pub fn has(&self, name: &str) -> bool {
        self.position(name).is_some() || self.word_with(name).is_some()
    }

    /// The name of the part that has a member of this name.
    fn word_with(&self, name: &str) -> Option<&'a str> {
        let has_member = |keys: &raw::Part| keys.bits.iter().flat_map(|all| all.iter()).any(|own| own.name == name);
        self.entries.iter().find(|entry| entry.value.as_deref().is_some_and(has_member)).map(|entry| &*entry.name)
    }

    /// The parts `first..last`.
    pub fn run(&self, given: &At<String>, report: &Report) -> Checked<RangeInclusive<usize>> {
        let find = |name: &str| {
            self.position(name).ok_or_else(|| {
                let names = || self.entries.iter().map(|entry| entry.name.as_str());
                let hint = match self.word_with(name) {
                    Some(word) => format!("`over` names whole parts: write `{word}`, which holds `{name}`"),
                    None if name.contains(['-', ' ', ',', '+']) || ["all", "frame"].contains(&name) => {
                        "name the first and the last part, as in `over: code..payload`".into()
                    }
                    None => report.suggest(name, names()),
                };
                error(given.span, format!("the form has no part `{}`", excerpt(name)), hint)
            })
        };
        let (first, last) = ends(given);
        let run = find(first)?..=find(last)?;
        if run.is_empty() {
            return fail(given.span, format!("`{last}` comes before `{first}`"), format!("write `{last}..{first}`"));
        }
        if self.has_preamble() && *run.start() == 0 {
            return fail(
                given.span,
                format!("`{first}` is a preamble, so `over` cannot include it"),
                "start at the next part",
            );
        }
        Ok(run)
    }
}
