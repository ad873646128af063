//! Compares types, each pair once.

use super::change::Impact;
use super::comparison::{Comparison, Place};
use super::pairing::{Fate, pair};
use super::scope::Scope;
use super::usage::fields_and_items;
use crate::describe::hex;
use crate::emit::rust_type::{Traits, unlisted_type};
use crate::model::{Enum, EnumValue, Ranges, Spec, TypeDef, TypeId, TypeKind, TypeOrigin, Variant};

impl<'a> Comparison<'a> {
    /// Compares the types that stand at one place. A named type's own changes are reported under its name.
    pub(super) fn types(&mut self, place: &Place, old: TypeId, new: TypeId) {
        let (before, after) = (&self.old.types[old.0], &self.new.types[new.0]);
        let are_named = before.origin == TypeOrigin::Named && after.origin == TypeOrigin::Named;
        let is_rename = find(self.new, &before.name).is_none() && find(self.old, &after.name).is_none();
        if are_named && (before.name == after.name || is_rename) {
            self.contents(Place::new(format!("type {}", after.name)), old, new, true);
            return;
        }
        let is_known = self.compared.contains_key(&(old, new));
        let mut inner = place.clone();
        inner.is_renamed |= before.name != after.name;
        let position = self.changes.len();
        let impact = self.contents(inner, old, new, false);
        let follows_owner = place.is_renamed && before.origin == after.origin && !are_named;
        if before.name == after.name && before.origin != after.origin {
            self.report(place, Impact::Compatible, format!("the type {} is written elsewhere", after.name));
        } else if !follows_owner {
            let first = self.changes.len();
            // A pair that was compared before is not reported again, so this change must carry its effect on the wire.
            let impact = Impact::Api | Impact::wire_if(is_known && impact.breaks_wire());
            self.value(place, impact, "the type", &before.name, &after.name);
            self.changes[position..].rotate_left(first - position);
        }
    }

    fn contents(&mut self, mut place: Place, old: TypeId, new: TypeId, is_named: bool) -> Impact {
        if let Some(&impact) = self.compared.get(&(old, new)) {
            return impact;
        }
        let (TypeDef { name, notes, origin: _, kind }, after) = (&self.old.types[old.0], &self.new.types[new.0]);
        let first = self.changes.len();
        place.from_device = self.from_device.contains(&new);
        if is_named {
            let is_in_rust = !matches!(kind, TypeKind::Alias(_));
            self.name(&mut place, Impact::api_if(is_in_rust), name, &after.name);
            self.notes(&place, notes, &after.notes);
        }
        match (kind, &after.kind) {
            (TypeKind::Enum(old), TypeKind::Enum(new)) => self.enums(&place, old, new),
            (TypeKind::Group(old), TypeKind::Group(new)) => self.groups(&place, old, new),
            (TypeKind::Choice(old), TypeKind::Choice(new)) => self.choices(&place, &old.variants, &new.variants),
            (TypeKind::Alias(before), TypeKind::Alias(after)) => {
                self.inner_field(&place, &Scope::default(), before, after);
                if !self.old.types.iter().flat_map(fields_and_items).any(|field| field.alias == Some(old)) {
                    self.changes[first..].iter_mut().for_each(|change| change.impact = Impact::Compatible);
                }
            }
            (old, _) => {
                self.report(&place, Impact::api_if(!matches!(old, TypeKind::Alias(_))), "becomes another kind of type");
            }
        }
        let impact = self.impact_since(first);
        self.compared.insert((old, new), impact);
        impact
    }

    fn enums(&mut self, place: &Place, old: &Enum, new: &Enum) {
        let values = &old.values;
        if old.otherwise.is_none() {
            self.value(place, Impact::Api, "the Rust type of its numbers", &unlisted_type(old), &unlisted_type(new));
        }
        for fate in pair(values, &new.values, &[&|old, new| old.name == new.name, &|old, new| old.number == new.number])
        {
            match fate {
                Fate::Kept(EnumValue { name, notes, number, also }, new) => {
                    let mut place = place.within(&new.name);
                    self.name(&mut place, Impact::Api, name, &new.name);
                    self.notes(&place, notes, &new.notes);
                    self.value(&place, Impact::Wire, "the number", &hex(*number), &hex(new.number));
                    for lost in missing(also, &new.also) {
                        self.report(&place, Impact::Wire, format!("is no longer also read from {lost}"));
                    }
                    for gained in missing(&new.also, also) {
                        self.report(
                            &place,
                            Impact::wire_if(old.otherwise.is_some()),
                            format!("is now also read from {gained}"),
                        );
                    }
                }
                Fate::Removed(old) => self.report(&place.within(&old.name), Impact::Both, "removed"),
                // A number that was unlisted now decodes to a name.
                Fate::Added(new) => {
                    self.report(&place.within(&new.name), Impact::wire_if(old.otherwise.is_some()), "added");
                }
            }
        }
    }

    fn choices(&mut self, place: &Place, old: &'a [Variant], new: &'a [Variant]) {
        for fate in pair(old, new, &[&|old, new| old.name == new.name, &|old, new| old.tag == new.tag]) {
            match fate {
                Fate::Kept(Variant { name, notes, tag, field }, new) => {
                    let mut place = place.within(&new.name);
                    self.name(&mut place, Impact::Api, name, &new.name);
                    self.notes(&place, notes, &new.notes);
                    self.value(&place, Impact::Wire, "the tag", &hex(*tag), &hex(new.tag));
                    match (field, &new.field) {
                        (Some(old), Some(new)) => self.inner_field(&place, &Scope::default(), old, new),
                        (Some(_), None) => self.report(&place, Impact::Both, "no longer has a value"),
                        (None, Some(_)) => self.report(&place, Impact::Both, "now has a value"),
                        (None, None) => {}
                    }
                }
                Fate::Removed(old) => self.report(&place.within(&old.name), Impact::Both, "removed"),
                Fate::Added(new) => {
                    let had = Traits::of_fields(&self.traits.0, old.iter().flat_map(|variant| &variant.field));
                    let has = Traits::of_fields(&self.traits.1, &new.field);
                    let costs_trait = had.copy && !has.copy || had.eq && !has.eq;
                    let what = if costs_trait { "added, which costs the choice `Copy` or `Eq`" } else { "added" };
                    self.report(&place.within(&new.name), place.growth() | Impact::api_if(costs_trait), what);
                }
            }
        }
    }

    /// Compares the named types that no message uses.
    pub(super) fn named_types(&mut self) {
        let is_renamed = |this: &Self, id: TypeId, is_old: bool| {
            this.compared.keys().any(|&(old, new)| {
                let (before, after) = (&this.old.types[old.0], &this.new.types[new.0]);
                id == if is_old { old } else { new }
                    && before.origin == after.origin
                    && find(this.new, &before.name).is_none()
                    && find(this.old, &after.name).is_none()
            })
        };
        let place = |def: &TypeDef| Place::new(format!("type {}", def.name));
        let named = |spec: &'a Spec| spec.types.iter().enumerate().filter(|(_, def)| def.origin == TypeOrigin::Named);
        for (index, def) in named(self.old) {
            if let Some(new) = find(self.new, &def.name) {
                self.contents(place(def), TypeId(index), new, true);
            }
        }
        for (index, def) in named(self.old) {
            if find(self.new, &def.name).is_none() && !is_renamed(self, TypeId(index), true) {
                self.report(&place(def), Impact::api_if(!matches!(def.kind, TypeKind::Alias(_))), "removed");
            }
        }
        for (index, def) in named(self.new) {
            if find(self.old, &def.name).is_none() && !is_renamed(self, TypeId(index), false) {
                self.report(&place(def), Impact::Compatible, "added");
            }
        }
    }
}

fn find(spec: &Spec, name: &str) -> Option<TypeId> {
    spec.types.iter().position(|def| def.name == name).map(TypeId)
}

/// The ranges among `numbers` that `others` do not cover, in hex.
fn missing(numbers: &Ranges, others: &Ranges) -> Vec<String> {
    let spans = numbers.spans().iter().copied();
    spans.filter(|&(low, high)| !others.covers(&Ranges::between(low, high))).map(crate::describe::hex_range).collect()
}
