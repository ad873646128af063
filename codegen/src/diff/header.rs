//! Compares header fields. Their places in a frame are compared with its form.

use super::change::Impact;
use super::comparison::{Comparison, Place};
use super::pairing::{Fate, pair};
use crate::describe::special_addresses;
use crate::model::{HeaderField, HeaderKind, HeaderRole};

impl Comparison<'_> {
    pub(super) fn header_fields(&mut self) {
        let alike = |old: &HeaderField, new: &HeaderField| (old.width, old.role) == (new.width, new.role);
        let place = |field: &HeaderField| Place::new(format!("header field {}", field.name));
        for fate in pair(&self.old.header, &self.new.header, &[&|old, new| old.name == new.name, &alike]) {
            match fate {
                Fate::Kept(old, new) => self.header_field(place(new), old, new),
                Fate::Removed(old) => self.report(&place(old), Impact::Api, "removed"),
                Fate::Added(new) => {
                    // Old devices do not repeat the value in their answers.
                    self.report(&place(new), Impact::Api | Impact::wire_if(new.role.is_repeated()), "added");
                }
            }
        }
    }

    fn header_field(&mut self, mut place: Place, old: &HeaderField, new: &HeaderField) {
        let HeaderField {
            name,
            notes,
            width: _,
            kind,
            range: _,
            allowed,
            default,
            role,
            selects,
            broadcast: _,
            wildcard: _,
        } = old;
        self.name(&mut place, Impact::Api, name, &new.name);
        self.notes(&place, notes, &new.notes);
        if let (HeaderKind::Enum { id: before, .. }, HeaderKind::Enum { id: now, .. }) = (kind, &new.kind) {
            self.types(&place, *before, *now);
        } else {
            self.value(&place, Impact::Api, "the Rust type", &rust_type(old), &rust_type(new));
        }
        let digits = |kind: &HeaderKind| (*kind == HeaderKind::Bcd).then_some("bcd");
        self.option(&place, Impact::Wire, "the digits", digits(kind), digits(&new.kind));
        // If the field `selects` a form, a program of the old spec does not recognise frames with a new value.
        let breaks = *selects || !new.allowed.covers(allowed);
        self.value(&place, Impact::wire_if(breaks), "the range", allowed, &new.allowed);
        self.value(&place, Impact::Wire, "selects", selects, &new.selects);
        if *default != new.default {
            let [before, after] = [old, new].map(|field| field.show(field.default));
            self.report(&place, Impact::Api, format!("the default changes from {before} to {after}"));
        }
        let named = |role: HeaderRole| format!("{role:?}").to_lowercase();
        let counts = [*role, new.role].iter().any(|role| matches!(role, HeaderRole::Sequence | HeaderRole::Counter));
        self.value(&place, Impact::Wire | Impact::api_if(counts), "the role", &named(*role), &named(new.role));
        let (before, after) = (special_addresses(old), special_addresses(new));
        for lost in before.iter().filter(|fact| !after.contains(fact)) {
            self.report(&place, Impact::Wire, format!("no longer holds: {lost}"));
        }
        for gained in after.iter().filter(|fact| !before.contains(fact)) {
            self.report(&place, Impact::Wire, format!("now holds: {gained}"));
        }
    }
}

fn rust_type(field: &HeaderField) -> String {
    match field.kind {
        HeaderKind::Bool => "bool".into(),
        HeaderKind::Enum { .. } => "an enum".into(),
        HeaderKind::Number | HeaderKind::Bcd => format!("u{}", field.width.next_power_of_two().max(8)),
    }
}
