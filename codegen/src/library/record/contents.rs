//! One frame, or one run of bytes that are no frame.

use std::fmt;
use std::sync::Arc;

use cmdwire_runtime::__private::HeaderValues;
use cmdwire_runtime::conversation::Reading;
use cmdwire_runtime::frame::{Fault, Frame};

use super::kind::RecordKind;
use crate::library::message::Message;
use crate::model::{Fields, HeaderField, MessageId, Side, Value};
use crate::spec::Spec;

/// One frame with its values, or one run of bytes that are no frame.
///
/// `Display` gives the line that `cmdwire decode` prints. A decoder lends out one record and refills it, so clone it to
/// keep it.
pub struct Record {
    spec: Spec,
    side: Side,
    time: Option<f64>,
    bytes: Vec<u8>,
    body: Body,
    fields: Fields,
    header: HeaderValues,
    /// It is an answer that does not fit the waiting request of its command.
    contradicts_request: bool,
}

#[derive(Clone)]
enum Body {
    /// A message, in the form at this place of the table.
    Message(MessageId, u8),
    Unknown,
    Error(String),
    /// The error that the payload is too short or too long for its message.
    WrongSize(String),
}

/// Filling a record keeps its buffers, so that a stream is decoded with few allocations.
impl Record {
    pub(in crate::library) fn blank(spec: &Spec) -> Self {
        let (bytes, fields, header) = (Vec::new(), Fields::new(), HeaderValues::default());
        Self {
            spec: spec.clone(),
            side: Side::Device,
            time: None,
            bytes,
            body: Body::Unknown,
            fields,
            header,
            contradicts_request: false,
        }
    }

    /// Decodes a frame as a conversation has read it. `asked` holds the stored values of the request that it answers.
    pub(in crate::library) fn set_frame(
        &mut self,
        side: Side,
        reading: &Reading<&str>,
        frame: &Frame<'_>,
        asked: &[u64],
    ) {
        let interpreter = self.spec.interpreter();
        let Some(id) = MessageId::of(*reading) else {
            let body = if let Reading::WrongLength { message, .. } = reading {
                Body::WrongSize(format!("the payload's length of {} does not fit `{message}`", frame.payload().len()))
            } else {
                Body::Unknown
            };
            return self.set_no_message(side, frame.as_bytes(), body);
        };
        if let Err(error) = interpreter.decode_into(id, frame, asked, &mut self.fields) {
            let why = format!("in `{}`, {error}", interpreter.info(id).name());
            let body = if error.is_about_size { Body::WrongSize(why) } else { Body::Error(why) };
            return self.set_no_message(side, frame.as_bytes(), body);
        }
        let framing = interpreter.table().framing();
        if !framing.header.is_empty() {
            self.header = frame.header_values(framing);
        }
        match &mut self.body {
            // Writing the parts in place is faster than moving a new body there.
            Body::Message(own_id, own_form) => (*own_id, *own_form) = (id, frame.form().index),
            body => *body = Body::Message(id, frame.form().index),
        }
        self.set_bytes(side, frame.as_bytes());
    }

    /// Takes bytes that a framer has skipped.
    pub(in crate::library) fn set_noise(&mut self, side: Side, bytes: &[u8], fault: Fault) {
        self.set_no_message(side, bytes, Body::Error(self.spec.interpreter().explain_fault(side, bytes, fault)));
    }

    /// Takes a frame that the spec does not describe.
    pub(in crate::library) fn set_unknown(&mut self, side: Side, bytes: &[u8]) {
        self.set_no_message(side, bytes, Body::Unknown);
    }

    pub(in crate::library) fn set_time(&mut self, time: Option<f64>) {
        self.time = time.filter(|time| time.is_finite());
    }

    pub(in crate::library) const fn mark_as_contradicting(&mut self) {
        self.contradicts_request = true;
    }

    pub(in crate::library) const fn contradicts_request(&self) -> bool {
        self.contradicts_request
    }

    fn set_no_message(&mut self, side: Side, bytes: &[u8], body: Body) {
        self.fields.clear();
        self.body = body;
        self.set_bytes(side, bytes);
    }

    #[inline]
    fn set_bytes(&mut self, side: Side, bytes: &[u8]) {
        (self.side, self.contradicts_request) = (side, false);
        self.bytes.clear();
        self.bytes.extend_from_slice(bytes);
    }

    pub(in crate::library) const fn id(&self) -> Option<MessageId> {
        if let Body::Message(id, _) = self.body { Some(id) } else { None }
    }

    pub(in crate::library) const fn header_values(&self) -> &HeaderValues {
        &self.header
    }

    #[cfg(feature = "tools")]
    pub(in crate::library) const fn has_wrong_size(&self) -> bool {
        matches!(self.body, Body::WrongSize(_))
    }

    /// The form of its frame, if it is a message.
    #[cfg(feature = "tools")]
    pub(in crate::library) fn form(&self) -> Option<&crate::model::Form> {
        if let Body::Message(_, form) = self.body { Some(&self.spec.model().forms[usize::from(form)]) } else { None }
    }

    /// The name and the values of a failure, for an error message.
    pub(in crate::library) fn failure_text(&self) -> String {
        let name = self.failure().unwrap_or("unknown");
        if self.fields.is_empty() { name.into() } else { format!("{name} {}", Value::Group(self.fields.clone())) }
    }

    /// The header fields that its frame carries, with their numbers.
    pub(super) fn header_numbers(&self) -> impl Iterator<Item = (&HeaderField, u64)> {
        let forms = self.spec.interpreter().table().framing().forms;
        let slots = if let Body::Message(_, form) = self.body { forms[usize::from(form)].header } else { &[] };
        slots.iter().map(|&(place, _)| (&self.spec.model().header[usize::from(place)], self.header.get(place)))
    }

    fn name_of(&self, id: MessageId) -> Option<&str> {
        Some(&self.spec.model().message(id)?.name)
    }
}

impl Record {
    /// The spec that it was decoded with.
    #[must_use]
    pub const fn spec(&self) -> &Spec {
        &self.spec
    }

    /// Which kind of record this is.
    #[must_use]
    pub const fn kind(&self) -> RecordKind {
        match self.body {
            Body::Message(MessageId::Request(_), _) => RecordKind::Request,
            Body::Message(MessageId::Stage(..) | MessageId::Reply(_), _) => RecordKind::Reply,
            Body::Message(MessageId::Failure { .. }, _) => RecordKind::Failure,
            Body::Message(MessageId::Event(_), _) => RecordKind::Event,
            Body::Unknown => RecordKind::Unknown,
            Body::Error(_) | Body::WrongSize(_) => RecordKind::Error,
        }
    }

    /// The side that sent its bytes.
    #[must_use]
    pub const fn side(&self) -> Side {
        self.side
    }

    /// The time of its first byte in seconds, if the input has times.
    #[must_use]
    pub const fn time(&self) -> Option<f64> {
        self.time
    }

    /// Its bytes on the wire; for CAN, its packet.
    #[must_use]
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Its message, unless it is unknown or an error.
    #[must_use]
    pub fn message(&self) -> Option<Message> {
        self.id().map(|id| Message::new(&self.spec, id))
    }

    /// The name of its message. An answer has the name of its command, where that is known.
    #[must_use]
    pub fn name(&self) -> Option<&str> {
        self.id().and_then(|id| self.name_of(id.command().map_or(id, MessageId::Request)))
    }

    /// The name of the stage, if the record is a stage.
    #[must_use]
    pub fn stage(&self) -> Option<&str> {
        self.name_of(self.id().filter(|id| matches!(id, MessageId::Stage(..)))?)
    }

    /// The name of the failure, if the record is a failure.
    #[must_use]
    pub fn failure(&self) -> Option<&str> {
        self.name_of(self.id().filter(|id| matches!(id, MessageId::Failure { .. }))?)
    }

    /// Why its bytes are no valid message, if it is an error.
    #[must_use]
    pub fn error(&self) -> Option<&str> {
        if let Body::Error(why) | Body::WrongSize(why) = &self.body { Some(why) } else { None }
    }

    /// The header fields that its frame carries.
    pub fn header(&self) -> impl Iterator<Item = (&str, Value)> {
        self.header_numbers().map(|(field, number)| (field.name.as_str(), field.value(number)))
    }

    /// The values of its payload, in wire order.
    #[must_use]
    pub const fn fields(&self) -> &Fields {
        &self.fields
    }

    /// The value of the field `name`. A path such as `config.master` leads into groups.
    #[must_use]
    pub fn get(&self, name: &str) -> Option<&Value> {
        fn find<'a>(fields: &'a Fields, name: &str) -> Option<&'a Value> {
            fields.iter().find(|(own, _)| **own == *name).map(|(_, value)| value)
        }
        let mut steps = name.split('.');
        let first = find(&self.fields, steps.next()?)?;
        steps.try_fold(first, |value, step| match value {
            Value::Group(fields) => find(fields, step),
            Value::Choice(variant, Some(value)) if **variant == *step => Some(&**value),
            _ => None,
        })
    }
}

impl Clone for Record {
    fn clone(&self) -> Self {
        let Self { side, time, header, contradicts_request, .. } = *self;
        let (bytes, body, fields) = (self.bytes.clone(), self.body.clone(), self.fields.clone());
        Self { spec: self.spec.clone(), side, time, bytes, body, fields, header, contradicts_request }
    }

    /// Keeps the buffers and the names that are the same, which makes it several times faster than `clone`.
    fn clone_from(&mut self, source: &Self) {
        if self.spec != source.spec {
            self.spec = source.spec.clone();
        }
        (self.side, self.time, self.header) = (source.side, source.time, source.header);
        self.contradicts_request = source.contradicts_request;
        self.body.clone_from(&source.body);
        self.bytes.clone_from(&source.bytes);
        self.fields.truncate(source.fields.len());
        for ((name, value), (new_name, new_value)) in self.fields.iter_mut().zip(&source.fields) {
            if !Arc::ptr_eq(name, new_name) {
                *name = Arc::clone(new_name);
            }
            match (value, new_value) {
                (Value::Bool(flag), Value::Bool(new)) => *flag = *new,
                (Value::Integer(number), Value::Integer(new)) => *number = *new,
                (Value::Bytes(bytes), Value::Bytes(new)) => bytes.clone_from(new),
                (value, new) => *value = new.clone(),
            }
        }
        self.fields.extend_from_slice(&source.fields[self.fields.len()..]);
    }
}

impl fmt::Debug for Record {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut record = f.debug_struct("Record");
        record.field("kind", &self.kind()).field("name", &self.name()).field("fields", &self.fields);
        record.field("error", &self.error()).field("bytes", &self.bytes).finish_non_exhaustive()
    }
}
