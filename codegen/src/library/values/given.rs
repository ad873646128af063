//! What a user has given for a message, before defaults are filled in.

use crate::library::field::takes_value;
use crate::library::header;
use crate::library::lookup::unknown;
use crate::library::message::Message;
use crate::model::{Field, Group, Shape, Spec};
use crate::syntax::{Node, excerpt, nearest};

pub(super) type Entries = Vec<(Node, Node)>;

#[derive(Debug, Clone, Default)]
pub(super) struct Given {
    /// Places in `Spec::header`, with their numbers.
    pub header: Vec<(usize, u64)>,
    /// The fields of the payload, as an example would write them.
    pub entries: Entries,
}

/// What a user's name for a value leads to.
pub(super) enum Destination<'a> {
    /// This field of the payload, or something within it.
    Field(&'a Field),
    /// The header field of this name.
    Header(&'a str),
}

impl Given {
    /// Takes a header field's value as a word or a record writes it.
    pub fn set_header(&mut self, spec: &Spec, name: &str, text: &str) -> Result<(), String> {
        let place = header::place_of(spec, name)?;
        self.add_header(spec, (place, spec.header[place].parse(text)?))
    }

    pub fn add_header(&mut self, spec: &Spec, (place, number): (usize, u64)) -> Result<(), String> {
        if self.header.iter().any(|(own, _)| *own == place) {
            return Err(format!("`{}` is given twice", spec.header[place].name));
        }
        self.header.push((place, number));
        Ok(())
    }
}

/// Where the value of `path` goes. A field of the payload hides a header field of the same name.
pub(super) fn destination<'a>(message: &'a Message, path: &'a str) -> Result<Destination<'a>, String> {
    let (spec, group) = (message.spec().model(), message.payload());
    if let Some(field) = group.field(path.split_once('.').map_or(path, |(first, _)| first)) {
        return Ok(Destination::Field(field));
    }
    let places = spec.header_of(message.model());
    let header: Vec<&str> = places.into_iter().map(|place| spec.header[place].name.as_str()).collect();
    match path.strip_prefix("header.") {
        Some(name) if header.contains(&name) => Ok(Destination::Header(name)),
        Some(name) => Err(unknown("header field", name, header.into_iter())),
        None if header.contains(&path) => Ok(Destination::Header(path)),
        None => Err(no_field(spec, group, &header, path)),
    }
}

/// The field `name` of a group, or the value of the choice `name`.
pub(super) fn inner<'a>(spec: &'a Spec, field: &Field, name: &str) -> Option<&'a Field> {
    match field.shape {
        Shape::Group(group) => spec.group(group).field(name),
        Shape::Choice { choice, .. } => {
            spec.variants(choice).iter().find(|variant| *variant.name == *name)?.field.as_ref()
        }
        _ => None,
    }
}

/// Says that the message has no field `written`, and which of its own, nested or header fields was probably meant.
fn no_field(spec: &Spec, group: &Group, header: &[&str], written: &str) -> String {
    fn names_in(group: &Group) -> impl Iterator<Item = &str> {
        group.fields().filter(|field| takes_value(field)).map(|field| &*field.name)
    }
    let names: Vec<&str> = names_in(group).chain(header.iter().copied()).collect();
    let nested = group.fields().filter(|_| nearest(written, names.iter().copied()).is_none()).find_map(|field| {
        let Shape::Group(id) = field.shape else { return None };
        Some(format!("{}.{}", field.name, nearest(written, names_in(spec.group(id)))?))
    });
    match nested {
        Some(path) => format!("there is no field `{}`; did you mean `{path}`?", excerpt(written)),
        None => unknown("field", written, names.into_iter()),
    }
}
