//! Groups and words: each field has a name of its own and, in a word, bits of its own.

use std::collections::{HashMap, HashSet};

use cmdwire_plan::{Problem, check_names};

use super::problems::{Places, Written};
use super::site::{CheckField, Made, Place, Site};
use super::{conditions, paths};
use crate::check::checker::Checker;
use crate::check::facts::{Facts, MAX_FIELDS, Pin, condition_work};
use crate::check::names::{Namespace, keys_of};
use crate::check::numbers::{WordBits, integer_type};
use crate::diagnostic::{Checked, Stop, error, fail};
use crate::model::{Field, Group, Item, Member, Role, Shape, Word};
use crate::raw::{self, Entry, Given, Keys, Map};
use crate::syntax::Span;
use crate::syntax::names::{field_name, nested_type_name};

/// A group whose fields are being checked one by one.
pub(super) struct Draft<'a> {
    /// The name of its type.
    owner: &'a str,
    /// It is no payload, so names that it lacks are looked up in the group around it.
    is_nested: bool,
    check_field: CheckField,
    /// The fields that have no error.
    items: Vec<Item>,
    /// For each of them, where it is written and its own keys, without its type's.
    written: Vec<(Span, raw::Field)>,
    rust_names: Namespace,
    /// The names of the fields that have an error.
    left_out: HashSet<String>,
    has_errors: bool,
    /// A word has an error, so its members are not known.
    lost_names: bool,
}

impl<'a> Draft<'a> {
    pub fn new(owner: &'a str, is_nested: bool, check_field: CheckField) -> Self {
        let (items, written, rust_names, left_out) = Default::default();
        Self {
            owner,
            is_nested,
            check_field,
            items,
            written,
            rust_names,
            left_out,
            has_errors: false,
            lost_names: false,
        }
    }

    /// Checks a group of `entries`.
    pub fn group(mut self, checker: &mut Checker<'_>, entries: &[Entry<Map<raw::Field>>]) -> Checked<(Group, Facts)> {
        if let Some(entry) = entries.get(MAX_FIELDS) {
            return fail(entry.span, "a group has at most 20,000 fields", "use a list for what repeats");
        }
        for entry in entries {
            let site = self.site(entry, Place::Group);
            if entry.value.as_ref().is_some_and(|keys| keys.bits.is_some()) {
                let word = keys_of(entry).and_then(|keys| {
                    check_word_keys(keys)?;
                    self.add_word(checker, &site, keys)
                });
                self.lost_names |= self.note(checker, word).is_none();
            } else {
                self.lost_names |= entry.value.as_ref().is_none_or(|keys| keys.flawed);
                let made = keys_of(entry).and_then(|own| Ok(((self.check_field)(checker, &site, own)?, own.clone())));
                let field = self.accept(checker, entry, made);
                self.items.extend(field.map(|field| Item::Field(Box::new(field))));
            }
        }
        self.finish(checker)
    }

    /// Checks a word that is a type of its own, and takes its keys.
    pub fn lone_word(
        mut self,
        checker: &mut Checker<'_>,
        site: &Site<'_>,
        keys: &mut raw::Field,
    ) -> Checked<(Group, Facts)> {
        self.add_word(checker, site, keys)?;
        (keys.bits, keys.endian) = (None, None);
        self.finish(checker)
    }

    fn site<'e, T>(&self, entry: &'e Entry<T>, place: Place) -> Site<'e> {
        let type_name = nested_type_name(self.owner, &entry.name);
        Site { name: &entry.name, span: entry.span, type_name, place }
    }

    fn note<T>(&mut self, checker: &mut Checker<'_>, result: Checked<T>) -> Option<T> {
        self.has_errors |= result.is_err();
        checker.report.take(result)
    }

    fn accept<T>(
        &mut self,
        checker: &mut Checker<'_>,
        entry: &Entry<T>,
        made: Checked<(Made, raw::Field)>,
    ) -> Option<Field> {
        let field = made.and_then(|(made, own)| {
            self.rust_names.claim("Rust field", &field_name(&entry.name), entry.span)?;
            self.written.push((entry.span, own));
            Ok(made.field)
        });
        self.left_out.extend(field.is_err().then(|| entry.name.clone()));
        self.note(checker, field)
    }

    fn add_word(&mut self, checker: &mut Checker<'_>, site: &Site<'_>, keys: &raw::Field) -> Checked<()> {
        let entries = keys.bits.as_ref().ok_or(Stop::Reported)?;
        let width = match keys.value.type_name.as_ref().and_then(|name| integer_type(name)) {
            Some((false, width)) if width.is_multiple_of(8) => width,
            _ => {
                let span = keys.value.type_name.as_ref().map_or(site.span, |name| name.span);
                return fail(
                    span,
                    "a word needs an unsigned `type` of whole bytes",
                    "write `type: u8`, `u16` or the like",
                );
            }
        };
        if entries.is_empty() {
            return fail(entries.key, "this word has no members", "list them, or write `reserved: 0` instead");
        }
        let endian = keys.endian.given().unwrap_or(checker.endian);
        let (mut taken, mut members) = (WordBits::new(width), Vec::new());
        for entry in entries.iter() {
            let mut shift = 0;
            let made = keys_of(entry).and_then(|member| {
                let width;
                let (bit, bits) = (member.bit.as_deref(), member.bits.as_deref());
                (shift, width) = taken.take(&entry.name, entry.span, bit, bits, checker.report)?;
                let own = raw::Field { value: member.value.clone(), ..raw::Field::default() };
                let site = self.site(entry, Place::Member { width, is_bit: member.bit.is_some() });
                let mut made = (self.check_field)(checker, &site, &own)?;
                if let Shape::Scalar(scalar) = &mut made.field.shape {
                    scalar.endian = endian;
                }
                Ok((made, own))
            });
            members.extend(self.accept(checker, entry, made).map(|field| Member { shift, field }));
        }
        let (name, notes) = (site.name.to_owned(), keys.value.notes.to_model());
        self.items.push(Item::Word(Box::new(Word { name, notes, bytes: width / 8, endian, members })));
        Ok(())
    }

    fn fields(&self) -> impl Iterator<Item = &Field> {
        self.items.iter().flat_map(Item::fields)
    }

    fn places(&self) -> Places<'_> {
        let written = self.fields().zip(&self.written);
        Places(written.map(|(field, (span, keys))| Written { span: *span, keys, field: Some(field) }).collect())
    }

    fn read_conditions(&mut self, checker: &mut Checker<'_>) {
        let by_name: HashMap<&str, &Field> = self.fields().map(|field| (field.name.as_str(), field)).collect();
        let neighbours = |name: &str| by_name.get(name).copied();
        let read = self
            .fields()
            .zip(&self.written)
            .map(|(field, (_, own))| conditions::read(checker, field, own, &neighbours));
        let read: Vec<_> = read.collect();
        for (field, read) in self.items.iter_mut().flat_map(Item::fields_mut).zip(read) {
            match checker.report.take(read) {
                Some(read) => (field.presence, field.rules) = read,
                None => self.has_errors = true,
            }
        }
    }

    fn follow_paths(&mut self, checker: &mut Checker<'_>) {
        let names: Vec<String> = self.fields().map(|field| field.name.clone()).collect();
        for path in paths::paths(checker, &self.places()) {
            let head =
                self.items.iter_mut().flat_map(Item::fields_mut).take(path.user).find(|own| own.name == path.head);
            let result = match head {
                Some(head) => paths::hide_nested(checker, self.owner, head, &path, &names[path.user]),
                None if path.head == "request" => paths::find_in_request(checker, &path),
                None => Ok(()),
            };
            let result = result.and(checker.spend(names.len() / 16, path.span));
            self.left_out.extend(result.is_err().then(|| path.head.clone()));
            self.note(checker, result);
        }
    }

    fn finish(mut self, checker: &mut Checker<'_>) -> Checked<(Group, Facts)> {
        self.read_conditions(checker);
        self.follow_paths(checker);
        // A field that turns out to be worked out may have a `default` from its type, but not of its own.
        let mut items = self.items.clone();
        for (field, (_, own)) in items.iter_mut().flat_map(Item::fields_mut).zip(&self.written) {
            field.default.take_if(|_| own.value.default.is_none());
        }
        if let Some((span, _)) = self.written.first() {
            checker.spend(condition_work(&items), *span)?;
        }
        let (context, places) = (checker.context(self.is_nested), self.places());
        let lowered = if self.has_errors { Err(check_names(&items, context)) } else { Group::lower(items, context) };
        let is_independent = |problem: &Problem| {
            let head = problem.unknown.as_ref().and_then(|name| name.split('.').next());
            head.is_none_or(|head| !self.lost_names && !self.left_out.contains(head))
        };
        let mut group =
            lowered.map_err(|problems| places.report(checker, problems.into_iter().filter(is_independent)))?;
        let mut facts = places.facts(checker, &group.plan().scope);
        for (field, written) in group.items.iter_mut().flat_map(Item::fields_mut).zip(&places.0) {
            field.default = written.field.filter(|_| field.role == Role::Value).and_then(|own| own.default.clone());
            facts.spans.push(written.span);
            if field.selects || field.echo.is_some() {
                facts.pins.push(Pin { path: field.name.clone(), span: written.span });
            } else if let Shape::Group(inner) = field.shape {
                let inside = |pin: &Pin| Pin { path: format!("{}.{}", field.name, pin.path), span: pin.span };
                facts.pins.extend(checker.facts[inner.0].pins.iter().map(inside));
            }
        }
        Ok((group, facts))
    }
}

fn check_word_keys(keys: &raw::Field) -> Checked<()> {
    if let Some((name, span)) = keys.find(|name| ["optional", "when", "unless"].contains(&name)) {
        let hint = format!("give the word a name under `types`, and `{name}` to a field of that type");
        return Err(error(span, "a word that is written in place is always there", hint));
    }
    keys.only(&["type", "bits", "endian"], "a word that is written in place")
}
