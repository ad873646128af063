//! Compares two fields, apart from their names and places.

use cmdwire_plan::{Position, lower_alone};
use proc_macro2::TokenStream;

use super::change::Impact;
use super::comparison::{Comparison, Place};
use super::pairing::{Fate, pair};
use super::scope::Scope;
use crate::describe::{self, byte_order};
use crate::emit::rust_type::container;
use crate::interpret::zero_value;
use crate::model::{Echo, Field, Group, Notes, Presence, Role, Rule, Run, Shape, Spec, TypeId, Value};

impl<'a> Comparison<'a> {
    pub(super) fn field(&mut self, place: &Place, scope: &Scope<'a>, old: &'a Field, new: &'a Field) {
        let Field {
            name: _,
            notes: _,
            alias,
            unit,
            shape: _,
            role: _,
            presence: _,
            size_in,
            default: _,
            selects,
            echo,
            rules,
        } = old;
        self.notes(place, &own_notes(self.old, old), &own_notes(self.new, new));
        let named = |spec: &'a Spec, alias: Option<TypeId>| alias.map(|id| &spec.types[id.0].name);
        self.option(
            place,
            Impact::Compatible,
            "the name of the type",
            named(self.old, *alias),
            named(self.new, new.alias),
        );
        // Under another unit, the same bytes stand for another quantity.
        self.option(
            place,
            Impact::wire_if(unit.is_some() && new.unit.is_some()),
            "the unit",
            unit.as_ref(),
            new.unit.as_ref(),
        );
        self.shape(place, scope, old, new);
        self.role(place, scope, old, new);
        self.presence(place, scope, old, new);
        self.reference(place, scope, "size_in", size_in.as_ref(), new.size_in.as_ref());
        self.default(place, old, new);
        self.value(place, Impact::wire_if(new.selects), "selects", selects, &new.selects);
        let follows_rename = matches!((echo, &new.echo), (Some(Echo::Field(old)), Some(Echo::Field(new)))
            if self.renamed_fields.contains(&(old.as_str(), new.as_str())));
        if !follows_rename {
            let echoed = |echo: &'a Echo| if let Echo::Field(name) = echo { name.as_str() } else { "code" };
            self.option(
                place,
                Impact::wire_if(new.echo.is_some()),
                "echo",
                echo.as_ref().map(echoed),
                new.echo.as_ref().map(echoed),
            );
        }
        self.rules(place, scope, rules, &new.rules);
    }

    /// Compares a key that names another field.
    pub(super) fn reference(
        &mut self,
        place: &Place,
        scope: &Scope<'_>,
        key: &str,
        old: Option<&String>,
        new: Option<&String>,
    ) {
        if !old.zip(new).is_some_and(|(old, new)| scope.is_same(old, new)) {
            self.option(place, Impact::Wire, key, old, new);
        }
    }

    fn shape(&mut self, place: &Place, scope: &Scope<'a>, old: &'a Field, new: &'a Field) {
        match (&old.shape, &new.shape) {
            (Shape::Scalar(before), Shape::Scalar(after)) => self.scalars(place, scope, (old, before), (new, after)),
            (Shape::Ipv4, Shape::Ipv4) | (Shape::Mac, Shape::Mac) => {}
            (Shape::Bytes(before), Shape::Bytes(after)) | (Shape::Text(before), Shape::Text(after)) => {
                self.runs(place, scope, (old, before), (new, after));
            }
            (Shape::List(before), Shape::List(after)) => {
                self.runs(place, scope, (old, &before.run), (new, &after.run));
                self.inner_field(&place.within("item"), scope, &before.item, &after.item);
            }
            (Shape::Group(before), Shape::Group(after)) => self.types(place, *before, *after),
            (Shape::Choice { choice, tag_in }, Shape::Choice { choice: after, tag_in: new_tag }) => {
                self.reference(place, scope, "tag_in", Some(tag_in), Some(new_tag));
                self.types(place, *choice, *after);
            }
            (before, after) => {
                // Giving plain bytes a type, or taking it away, does not change the wire.
                let is_plain = |shape: &Shape| matches!(shape, Shape::Bytes(_) | Shape::Ipv4 | Shape::Mac);
                let is_ignored = matches!(old.role, Role::Reserved(_));
                let size = fixed_size(self.old, old);
                let keeps_wire = size.is_some()
                    && size == fixed_size(self.new, new)
                    && (is_ignored || (is_plain(before) && is_plain(after)));
                let (from, to) = (describe::type_of(self.old, old), describe::type_of(self.new, new));
                let impact = Impact::wire_if(!keeps_wire) | Impact::api_if(old.role == Role::Value);
                self.report(place, impact, format!("the type changes from {from} to {to}"));
            }
        }
    }

    /// Compares a list's item or a choice's value. It has no slot, so its byte order is compared here.
    pub(super) fn inner_field(&mut self, place: &Place, scope: &Scope<'a>, old: &'a Field, new: &'a Field) {
        if let Some((old, new)) = old.byte_order().zip(new.byte_order()) {
            self.value(place, Impact::Wire, "the byte order", byte_order(old), byte_order(new));
        }
        self.field(place, scope, old, new);
    }

    fn runs(&mut self, place: &Place, scope: &Scope<'_>, old: (&Field, &Run), new: (&Field, &Run)) {
        let (Run { length, count_in, mask_in, format: _, endian: _ }, after) = (old.1, new.1);
        let in_rust = |field: &Field| container(&field.shape, &TokenStream::new()).to_string();
        let wire =
            if after.length.covers(length) && old.1.format.pad.is_none() { place.growth() } else { Impact::Wire };
        let api = Impact::api_if(old.0.role == Role::Value && in_rust(old.0) != in_rust(new.0));
        self.value(place, wire | api, "the length", length, &after.length);
        self.reference(place, scope, "count_in", count_in.as_ref(), after.count_in.as_ref());
        self.reference(place, scope, "mask_in", mask_in.as_ref(), after.mask_in.as_ref());
        self.formats(
            place,
            Impact::Wire | if *length == after.length { api } else { Impact::Compatible },
            old.0,
            new.0,
        );
    }

    pub(super) fn formats(&mut self, place: &Place, impact: Impact, old: &Field, new: &Field) {
        for (before, after) in old.shape.format().0.settings(0).into_iter().zip(new.shape.format().0.settings(0)) {
            self.option(place, impact, before.noun, before.value, after.value);
        }
    }

    fn role(&mut self, place: &Place, scope: &Scope<'_>, old: &Field, new: &Field) {
        let is_same = |before: &Value, after: &Value| match (old.scalar(), new.scalar()) {
            (Some(from), Some(to)) => self.old.number(from).bits_of(before) == self.new.number(to).bits_of(after),
            _ => before == after,
        };
        let wire = match (&old.role, &new.role) {
            (Role::Value, Role::Value) => return,
            (Role::Const(before), Role::Const(after)) | (Role::Reserved(before), Role::Reserved(after))
                if is_same(before, after) =>
            {
                return;
            }
            (Role::CountOf(before), Role::CountOf(after))
            | (Role::SizeOf(before), Role::SizeOf(after))
            | (Role::TagOf(before), Role::TagOf(after))
            | (Role::ExtendedOf(before), Role::ExtendedOf(after))
            | (Role::PresenceOf(before), Role::PresenceOf(after))
                if scope.is_same(before, after) =>
            {
                return;
            }
            (Role::Reserved(_), Role::Reserved(_) | Role::Value) => Impact::Compatible,
            (Role::Const(before) | Role::Reserved(before), Role::Const(after) | Role::Reserved(after)) => {
                Impact::wire_if(!is_same(before, after))
            }
            (Role::Const(_), Role::Value) => place.growth(),
            _ => Impact::Wire,
        };
        let api = Impact::api_if(old.role == Role::Value || new.role == Role::Value);
        self.report(place, wire | api, format!("was {} and is now {}", role(&old.role), role(&new.role)));
    }

    fn presence(&mut self, place: &Place, scope: &Scope<'_>, old: &Field, new: &Field) {
        let wire = match (&old.presence, &new.presence) {
            (Presence::Always, Presence::Always) | (Presence::Optional, Presence::Optional) => return,
            (Presence::When(before), Presence::When(after)) if scope.is_same_test(before, after) => return,
            // An optional constant is still written.
            (Presence::Always, Presence::Optional) if new.role != Role::Value => Impact::Compatible,
            (Presence::Always, Presence::Optional) => place.growth(),
            _ => Impact::Wire,
        };
        let shown = |spec: &Spec, group: Option<&Group>, presence: &Presence| match presence {
            Presence::Always => "always there".into(),
            Presence::Optional => "optional".into(),
            Presence::When(test) => format!("there when {}", describe::condition(spec, group, test)),
        };
        let (from, to) =
            (shown(self.old, scope.groups.0, &old.presence), shown(self.new, scope.groups.1, &new.presence));
        let api = Impact::api_if(old.role == Role::Value && old.is_option() != new.is_option());
        self.report(place, wire | api, format!("was {from} and is now {to}"));
    }

    /// Code that leaves a field to its default sends other values once that changes. A field that has none starts as
    /// its simplest value, which for an enum or a choice is the one listed first.
    fn default(&mut self, place: &Place, old: &Field, new: &Field) {
        let (before, after) = (zero_value(self.old, old), zero_value(self.new, new));
        let (from, to) = (number(self.old, old, &before), number(self.new, new, &after));
        let differs = old.role == Role::Value && before != after && (from.is_none() || from != to);
        if old.default != new.default {
            self.option(place, Impact::api_if(differs), "the default", old.default.as_ref(), new.default.as_ref());
        } else if differs && new.role == Role::Value && from.is_some() && number(self.new, new, &before) == from {
            self.value(place, Impact::Api, "the value of `Default::default()`", &before, &after);
        }
    }

    fn rules(&mut self, place: &Place, scope: &Scope<'_>, old: &[Rule], new: &[Rule]) {
        let is_same = |old: &Rule, new: &Rule| scope.is_same_test(&old.condition, &new.condition);
        let shown = |spec: &Spec, group: Option<&Group>, rule: &Rule| {
            format!("the rule for when {}", describe::condition(spec, group, &rule.condition))
        };
        for fate in pair(old, new, &[&|old, new| is_same(old, new) && old.allowed == new.allowed, &is_same]) {
            match fate {
                Fate::Kept(Rule { condition: _, allowed }, new) => {
                    let impact = Impact::wire_if(!new.allowed.covers(allowed));
                    self.value(place, impact, &shown(self.new, scope.groups.1, new), allowed, &new.allowed);
                }
                Fate::Removed(old) => {
                    self.report(place, Impact::Compatible, shown(self.old, scope.groups.0, old) + " is removed");
                }
                Fate::Added(new) => {
                    self.report(place, Impact::Wire, shown(self.new, scope.groups.1, new) + " is added");
                }
            }
        }
    }
}

fn fixed_size(spec: &Spec, field: &Field) -> Option<usize> {
    let layout = lower_alone(field, Position::Definition, &spec.types).ok()?;
    layout.extent.fixed().filter(|_| field.presence == Presence::Always)
}

/// A field's notes, less a description that it takes from its type.
fn own_notes(spec: &Spec, field: &Field) -> Notes {
    let is_borrowed =
        field.alias.into_iter().chain(field.type_id()).any(|id| spec.types[id.0].notes.doc == field.notes.doc);
    if is_borrowed { field.notes.clone().with_doc("") } else { field.notes.clone() }
}

fn role(role: &Role) -> String {
    match role {
        Role::Value => "a value".into(),
        Role::Const(value) => format!("the constant {value}"),
        Role::Reserved(value) => format!("reserved as {value}"),
        Role::CountOf(name) => format!("the length of {name}"),
        Role::SizeOf(name) => format!("the size of {name}"),
        Role::TagOf(name) => format!("the tag of {name}"),
        Role::ExtendedOf(name) => format!("the extended flag of {name}"),
        Role::PresenceOf(name) => format!("the presence flag of {name}"),
    }
}

/// The number or the tag of a value that `field` allows.
fn number(spec: &Spec, field: &Field, value: &Value) -> Option<i128> {
    match (&field.shape, value) {
        (Shape::Scalar(scalar), _) => {
            spec.number(scalar).number_of(value).filter(|&number| scalar.allowed().contains(number))
        }
        (Shape::Choice { choice, .. }, Value::Choice(name, _)) => {
            spec.variants(*choice).iter().find(|variant| *variant.name == **name).map(|variant| variant.tag.into())
        }
        _ => None,
    }
}
