//! Header fields of one name are one field, whose keys are given once and fit every form.

use cmdwire_runtime::__private::table::MAX_HEADER_FIELDS;

use super::header_field::{Gathered, Room};
use super::mistakes::warn_if_checksum;
use crate::check::checker::Checker;
use crate::check::names::Namespace;
use crate::diagnostic::{Checked, error, fail};
use crate::model::{HeaderField, HeaderRole};
use crate::raw::{self, Keys};
use crate::syntax::Span;
use crate::syntax::names::field_name;

/// The header fields of the forms so far.
#[derive(Default)]
pub(super) struct Header {
    fields: Vec<Gathered>,
    in_form: Namespace,
    in_rust: Namespace,
}

impl Header {
    pub fn next_form(&mut self) {
        self.in_form = Namespace::default();
    }

    /// Takes a name for a number of the current form.
    pub fn claim(&mut self, name: &str, span: Span) -> Checked<()> {
        self.in_form.claim("form's number", name, span)
    }

    /// Adds the field, or adds these keys to the field of the same name. Returns its index.
    pub fn add(&mut self, name: &str, span: Span, keys: &raw::FrameNumber, room: Room) -> Checked<usize> {
        let Some(index) = self.fields.iter().position(|field| field.name == name) else {
            if self.fields.len() == MAX_HEADER_FIELDS {
                let message = format!("a spec has at most {MAX_HEADER_FIELDS} header fields");
                return fail(span, message, "join some, make them constants, or move them into the payload");
            }
            self.in_rust.claim("Rust field", &field_name(name), span)?;
            self.fields.push(Gathered { name: name.to_owned(), span, keys: keys.clone(), rooms: vec![room] });
            return Ok(self.fields.len() - 1);
        };
        let field = &mut self.fields[index];
        let earlier = |key: &str| field.keys.find(|other| other == key).map(|(_, span)| span);
        // A YAML alias repeats a key at the same place, which gives it only once.
        let here = |key: &str| keys.find(|other| other == key).map(|(_, span)| span);
        if let Some((key, again)) = keys.find(|key| earlier(key).is_some() && earlier(key) != here(key)) {
            let message = format!("the header field `{name}` is given `{key}` twice");
            let stop = error(again, message, "fields of one name are the same in every form: keep one");
            return Err(stop.also(earlier(key).unwrap_or(span), "first given here"));
        }
        field.keys.inherit(keys);
        field.rooms.push(room);
        Ok(index)
    }

    /// The index of the field of this name. If no part has it, it becomes a flag.
    pub fn find_or_add_flag(&mut self, name: &str, span: Span) -> Checked<usize> {
        match self.fields.iter().position(|field| field.name == name) {
            Some(index) => Ok(index),
            None => self.add(name, span, &raw::FrameNumber::default(), Room::Bool(1)),
        }
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.fields.iter().map(|field| field.name.as_str())
    }

    /// Returns the valid header fields, and whether all of them are valid.
    pub fn finish(self, checker: &mut Checker<'_>) -> (Vec<HeaderField>, bool) {
        let mut sequences = self.fields.iter().filter_map(|field| field.keys.role.as_ref());
        let mut next_sequence = || sequences.find(|role| role.value == HeaderRole::Sequence);
        if let (Some(first), Some(second)) = (next_sequence(), next_sequence()) {
            let stop = error(second.span, "two header fields are a `sequence`", "give both the same name");
            checker.report.add(stop.also(first.span, "the other is here"));
        }
        let finish = |field: Gathered| {
            warn_if_checksum(&field, checker.report);
            let finished = field.finish(checker);
            checker.report.take(finished)
        };
        let gathered = self.fields.len();
        let fields: Vec<_> = self.fields.into_iter().filter_map(finish).collect();
        let has_all = fields.len() == gathered;
        (fields, has_all)
    }
}
