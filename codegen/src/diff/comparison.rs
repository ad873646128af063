//! The state of a comparison, and the ways of reporting a change.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Display;

use super::change::{Change, Impact};
use super::usage::sent_by_device;
use crate::emit::rust_type::Traits;
use crate::interpret::Interpreter;
use crate::model::{Notes, Spec, TypeId};

/// Two specs, and what has been found so far.
pub(super) struct Comparison<'a> {
    pub interpreters: (&'a Interpreter, &'a Interpreter),
    pub old: &'a Spec,
    pub new: &'a Spec,
    pub changes: Vec<Change>,
    /// The Rust traits of the old and the new types.
    pub traits: (Vec<Traits>, Vec<Traits>),
    /// The pairs of types that have been compared, and what their changes break.
    pub compared: BTreeMap<(TypeId, TypeId), Impact>,
    /// The new spec's types that a device sends.
    pub from_device: BTreeSet<TypeId>,
    /// Old and new names of renamed fields, by which an answer's `echo` is followed.
    pub renamed_fields: BTreeSet<(&'a str, &'a str)>,
    /// Old and new names of the forms that are kept.
    pub form_names: BTreeMap<&'a str, &'a str>,
}

/// Where a change is.
#[derive(Clone)]
pub(super) struct Place {
    path: String,
    /// Something around this place was renamed and reported, so the new names of inline types need no report.
    pub is_renamed: bool,
    /// A device sends this, so an old host cannot avoid a new layout.
    pub from_device: bool,
}

impl Place {
    pub fn new(path: impl Into<String>) -> Self {
        Self { path: path.into(), is_renamed: false, from_device: false }
    }

    pub fn within(&self, name: &str) -> Self {
        Self { path: format!("{}, {name}", self.path), ..*self }
    }

    /// The impact of allowing a layout that an old decoder refuses.
    pub const fn growth(&self) -> Impact {
        Impact::wire_if(self.from_device)
    }
}

impl<'a> Comparison<'a> {
    pub fn new(old: &'a Interpreter, new: &'a Interpreter) -> Self {
        Self {
            interpreters: (old, new),
            old: old.spec(),
            new: new.spec(),
            changes: Vec::new(),
            traits: (Traits::of_types(old.spec()), Traits::of_types(new.spec())),
            compared: BTreeMap::new(),
            from_device: sent_by_device(new.spec()),
            renamed_fields: BTreeSet::new(),
            form_names: BTreeMap::new(),
        }
    }

    pub fn report(&mut self, place: &Place, impact: Impact, what: impl Into<String>) {
        self.changes.push(Change { impact, place: place.path.clone(), what: what.into() });
    }

    /// Reports a value if it differs.
    pub fn value<T: PartialEq + Display + ?Sized>(
        &mut self,
        place: &Place,
        impact: Impact,
        what: &str,
        old: &T,
        new: &T,
    ) {
        if old != new {
            self.report(place, impact, format!("{what} changes from {old} to {new}"));
        }
    }

    /// Reports a value that may be missing if it differs.
    pub fn option<T: Display>(&mut self, place: &Place, impact: Impact, what: &str, old: Option<T>, new: Option<T>) {
        let shown = |value: Option<T>| value.map(|value| value.to_string());
        match (shown(old), shown(new)) {
            (Some(old), Some(new)) => self.value(place, impact, what, &old, &new),
            (None, Some(new)) => self.report(place, impact, format!("{what} is set to {new}")),
            (Some(old), None) => self.report(place, impact, format!("{what} is no longer set (it was {old})")),
            (None, None) => {}
        }
    }

    /// Reports a name if it differs.
    pub fn name(&mut self, place: &mut Place, impact: Impact, old: &str, new: &str) {
        if old != new {
            self.report(place, impact, format!("renamed from {old}"));
            place.is_renamed |= impact != Impact::Compatible;
        }
    }

    pub fn notes(&mut self, place: &Place, old: &Notes, new: &Notes) {
        let Notes { doc, section, warning, assumptions, errata, .. } = old;
        let parts = [
            (*doc != new.doc, "the description changes"),
            (*section != new.section, "the section changes"),
            (*warning != new.warning, "the warning changes"),
            (*assumptions != new.assumptions, "the assumptions change"),
            (*errata != new.errata, "the errata change"),
        ];
        for (_, what) in parts.into_iter().filter(|(differs, _)| *differs) {
            self.report(place, Impact::Compatible, what);
        }
    }

    /// What the changes from index `first` on break, taken together.
    pub fn impact_since(&self, first: usize) -> Impact {
        self.changes[first..].iter().fold(Impact::Compatible, |all, change| all | change.impact)
    }
}
