//! The values of one message, from a program, from `FIELD=VALUE` words or from a JSON record.

mod assignments;
#[cfg(feature = "tools")]
mod changes;
mod given;
mod json;
mod typed;

#[cfg(feature = "tools")]
pub(super) use changes::takes_word;
use cmdwire_runtime::__private::HeaderValues;
use given::Given;
pub(super) use typed::header_number;

use super::header;
use super::message::Message;
use crate::error::{Error, ErrorKind};
use crate::interpret::read_fields;
use crate::model::{Fields, Group, Presence, Role, Shape, Side, Spec as Model, Value};
use crate::spec::Spec;
use crate::syntax::{Node, NodeKind, Span};

/// A message with a value for each of its fields, ready to be encoded or sent.
#[derive(Debug, Clone)]
pub struct Values {
    message: Message,
    given: Given,
    fields: Fields,
}

impl Message {
    /// The message with these values, and with defaults for the fields that are left out.
    ///
    /// A name is that of a field or else of a header field; `header.NAME` is always a header field. A value is the one
    /// that decoding gives, or one that means the same: text for a name or an address, an integer for a real or an
    /// enum, a list of integers for a set, bytes for a list of `u8`, and a group with one entry for a choice.
    ///
    /// # Errors
    /// If a name is unknown, or a value is missing, of the wrong type or out of range.
    pub fn values<'a>(&self, values: impl IntoIterator<Item = (&'a str, Value)>) -> Result<Values, Error> {
        Values::new(self, typed::read(self, values)?)
    }

    /// The message with the values of `FIELD=VALUE` words, as the command line takes them.
    ///
    /// # Errors
    /// If a word has another form, or as for [`values`](Self::values).
    pub fn parse_values(&self, words: impl IntoIterator<Item: AsRef<str>>) -> Result<Values, Error> {
        Values::new(self, assignments::read(self, words)?)
    }
}

impl Spec {
    /// The message and the values of a record as [`Record::to_json`](crate::Record::to_json) writes it.
    ///
    /// Its `bytes` and its `time` are not looked at.
    ///
    /// # Errors
    /// If `json` is no such record, or as for [`Message::values`].
    pub fn values_from_json(&self, json: &str) -> Result<Values, Error> {
        let (id, given) = json::read(self.model(), json).map_err(|why| Error::new(ErrorKind::Value, why))?;
        Values::new(&Message::new(self, id), given)
    }
}

impl Values {
    fn new(message: &Message, given: Given) -> Result<Self, Error> {
        let fields = read_fields(message.spec().model(), message.payload(), &given.entries, Span::default());
        Ok(Self {
            message: message.clone(),
            fields: fields.map_err(|error| Error::new(ErrorKind::Value, error))?,
            given,
        })
    }

    /// The message.
    #[must_use]
    pub const fn message(&self) -> &Message {
        &self.message
    }

    /// The values of its payload, in wire order and with defaults filled in.
    #[must_use]
    pub const fn fields(&self) -> &Fields {
        &self.fields
    }

    /// The fields that were left out and got a default, each with its path, such as `config.master`.
    #[must_use]
    pub fn defaults(&self) -> Vec<(String, &Value)> {
        let mut found = Vec::new();
        add_defaults(
            self.message.spec().model(),
            self.message.payload(),
            &self.given.entries,
            &self.fields,
            "",
            &mut found,
        );
        found
    }

    /// Whether it is a request that is given a broadcast address, so that no device will answer it.
    #[must_use]
    pub fn is_broadcast(&self) -> bool {
        self.is_broadcast_with(HeaderValues::defaults(self.message.spec().interpreter().table().framing()))
    }

    /// The same, with `header` for the header fields that were not given.
    pub(super) fn is_broadcast_with(&self, header: HeaderValues) -> bool {
        let (spec, framing) = (self.message.spec().model(), self.message.spec().interpreter().table().framing());
        let header = self.header_over(header);
        let mut places = spec.header_of(self.message.model()).into_iter();
        self.message.side() == Side::Host && places.any(|place| framing.header[place].is_broadcast(header.0[place]))
    }

    /// The whole frame; for CAN, its packet. Header fields that were not given have their defaults.
    ///
    /// # Errors
    /// If the values disagree with each other, or the frame cannot carry them or has no place for one.
    pub fn encode(&self) -> Result<Vec<u8>, Error> {
        self.encode_with(HeaderValues::defaults(self.message.spec().interpreter().table().framing()))
    }

    /// The frame, with `header` for the header fields that were not given.
    pub(super) fn encode_with(&self, header: HeaderValues) -> Result<Vec<u8>, Error> {
        let (interpreter, id, header) =
            (self.message.spec().interpreter(), self.message.id(), self.header_over(header));
        let frame =
            interpreter.encode(id, &header, &self.fields).map_err(|error| Error::new(ErrorKind::Value, error))?;
        let (spec, message) = (interpreter.spec(), self.message.model());
        let is_dropped = |&&(place, number): &&(usize, u64)| {
            let mut without = header;
            without.0[place] = spec.header[place].default;
            number != without.0[place]
                && header::is_in_only_some_forms(spec, message, place)
                && interpreter.encode(id, &without, &self.fields).is_ok_and(|other| other == frame)
        };
        match self.given.header.iter().find(is_dropped) {
            Some(&(place, _)) => Err(Error::new(ErrorKind::Value, header::why_not_sent(spec, message, place))),
            None => Ok(frame),
        }
    }

    /// The header fields that were given, as places in `Spec::header` with their numbers.
    pub(super) fn given_header(&self) -> &[(usize, u64)] {
        &self.given.header
    }

    /// `header`, with the values that were given in place of its own.
    fn header_over(&self, mut header: HeaderValues) -> HeaderValues {
        for &(place, number) in &self.given.header {
            header.0[place] = number;
        }
        header
    }
}

fn add_defaults<'a>(
    spec: &Model,
    group: &Group,
    entries: &[(Node, Node)],
    fields: &'a Fields,
    prefix: &str,
    found: &mut Vec<(String, &'a Value)>,
) {
    for (name, value) in fields {
        let Some(field) = group.field(name) else { continue };
        let written = entries.iter().find(|(key, _)| key.text() == Some(name)).map(|(_, node)| &node.kind);
        match (written, value, &field.shape) {
            (_, Value::Group(inner), Shape::Group(id)) => {
                let entries = if let Some(NodeKind::Map(entries)) = written { &entries[..] } else { &[] };
                add_defaults(spec, spec.group(*id), entries, inner, &format!("{prefix}{name}."), found);
            }
            // The others follow from what was given: the flag of an identifier, or a run that its condition rules out.
            (None, ..) if field.role == Role::Value && field.presence == Presence::Always => {
                found.push((format!("{prefix}{name}"), value));
            }
            _ => {}
        }
    }
}
