//! Compares groups: which fields come, go and move.

use super::change::Impact;
use super::comparison::{Comparison, Place};
use super::pairing::{Fate, pair};
use super::scope::Scope;
use super::slots::{Position, Slot, Slots};
use crate::describe::byte_order;
use crate::model::{Field, Group, Presence, Role, Word};

impl<'a> Comparison<'a> {
    pub(super) fn groups(&mut self, place: &Place, old: &'a Group, new: &'a Group) {
        // Fields that move into or out of a nested group may well stay where they are on the wire.
        let is_dissolved = |own: &Group, other: &Group, field: &Field, inner: &Group| {
            let moved = |member: &Field| other.field(&member.name).is_some() && own.field(&member.name).is_none();
            other.field(&field.name).is_none() && inner.fields().any(moved)
        };
        let before = Slots::new(self.old, old, &|field, inner| is_dissolved(old, new, field, inner));
        let after = Slots::new(self.new, new, &|field, inner| is_dissolved(new, old, field, inner));
        let mut place = place.clone();
        for (names, what) in
            [(&before.opened, "its fields now stand by themselves"), (&after.opened, "now groups other fields")]
        {
            for name in names {
                self.report(&place.within(name), Impact::Api, what);
                place.is_renamed = true;
            }
        }
        let same_place =
            |old: &Slot<'_>, new: &Slot<'_>| old.position == new.position && is_reserved(old) == is_reserved(new);
        // Reserved bits are matched by their place, not by their name.
        let same_name = |old: &Slot<'_>, new: &Slot<'_>| {
            old.field.name == new.field.name
                && (old.position == new.position || !(is_reserved(old) || is_reserved(new)))
        };
        let fates = pair(&before.fields, &after.fields, &[&same_name, &same_place]);
        let kept = fates.iter().filter_map(|fate| match fate {
            Fate::Kept(old, new) => Some((old.field.name.as_str(), new.field.name.as_str())),
            _ => None,
        });
        let loosened = fates.iter().filter_map(|fate| match fate {
            Fate::Kept(old, new) if after.loosens(old, new) => Some(old.field.name.as_str()),
            _ => None,
        });
        let scope = Scope { groups: (Some(old), Some(new)), names: kept.collect(), loosened: loosened.collect() };
        self.renamed_fields.extend(scope.names.iter().filter(|(old, new)| old != new));
        for fate in fates {
            match fate {
                Fate::Kept(old, new) => self.slot(place.within(&new.field.name), &scope, old, new),
                Fate::Removed(old) => {
                    let is_harmless = is_reserved(old) && after.holds(&old.position);
                    let impact = Impact::wire_if(!is_harmless) | Impact::api_if(old.field.role == Role::Value);
                    self.report(&place.within(&old.field.name), impact, "removed");
                }
                Fate::Added(new) => self.added(&place.within(&new.field.name), &before, new),
            }
        }
        self.words(&place, &before, &after);
    }

    fn slot(&mut self, mut place: Place, scope: &Scope<'a>, old: &Slot<'a>, new: &Slot<'a>) {
        self.name(&mut place, Impact::api_if(old.field.role == Role::Value), &old.field.name, &new.field.name);
        if !old.position.stays_at(&new.position) && !scope.loosened.contains(&old.field.name.as_str()) {
            let (from, to) = (old.position.to_string(), new.position.to_string());
            self.report(
                &place,
                Impact::Wire,
                if from == to { "takes other bits".into() } else { format!("moves from {from} to {to}") },
            );
        }
        if let (Some(old), Some(new)) = (old.endian, new.endian) {
            self.value(&place, Impact::Wire, "the byte order", byte_order(old), byte_order(new));
        }
        self.field(&place, scope, old.field, new.field);
    }

    fn added(&mut self, place: &Place, before: &Slots<'_>, new: &Slot<'_>) {
        let api = Impact::api_if(new.field.role == Role::Value);
        match (&new.field.role, &new.field.presence) {
            (Role::Reserved(_), _) if before.holds(&new.position) => self.report(place, Impact::Compatible, "added"),
            (Role::Value, _) if before.spares(&new.position) => {
                self.report(place, api, "added in bits that were reserved");
            }
            (Role::Value, Presence::Optional) => self.report(place, api | place.growth(), "added as optional"),
            _ => self.report(place, api | Impact::Wire, "added"),
        }
    }

    /// A word is only a label and some bytes: its members have been compared as fields.
    fn words(&mut self, place: &Place, before: &Slots<'a>, after: &Slots<'a>) {
        type Placed<'w> = (&'w Word, Position);
        let same_name = |old: &Placed<'_>, new: &Placed<'_>| old.0.name == new.0.name;
        for fate in pair(&before.words, &after.words, &[&same_name, &|old, new| old.1.starts_with(&new.1)]) {
            match fate {
                Fate::Kept((Word { name, notes, bytes, endian: _, members: _ }, _), (new, _)) => {
                    let mut place = place.within(&new.name);
                    self.name(&mut place, Impact::Compatible, name, &new.name);
                    self.notes(&place, notes, &new.notes);
                    self.value(&place, Impact::Wire, "the size in bytes", bytes, &new.bytes);
                }
                Fate::Removed((word, at)) => {
                    self.report(
                        &place.within(&word.name),
                        Impact::wire_if(!after.holds(at)),
                        "is no longer a word of bits",
                    );
                }
                Fate::Added((word, at)) => {
                    self.report(&place.within(&word.name), Impact::wire_if(!before.holds(at)), "is a new word of bits");
                }
            }
        }
    }
}

const fn is_reserved(slot: &Slot<'_>) -> bool {
    matches!(slot.field.role, Role::Reserved(_))
}
