//! Gathers what a handler answers to one request.

use super::examples;
use crate::error::{Error, ErrorKind};
use crate::interpret::zero_value;
use crate::library::message::{Message, MessageKind};
use crate::library::record::Record;
use crate::library::values::{Values, header_number};
use crate::model::{Fields, MessageId, Value};

/// Takes a handler's answers to one request. They are sent in order when the handler returns.
///
/// Values are given as for [`Message::values`]. The answers repeat the header of the request, unless a header field is
/// among the values or is [set](Self::set_header). Fields that repeat the request or a stage's handle are filled in.
#[derive(Debug)]
pub struct Responder<'a> {
    request: &'a Record,
    payload: &'a [u8],
    command: Message,
    index: usize,
    pub(super) response: Response,
}

/// All that a request has caused.
#[derive(Debug, Default)]
pub(super) struct Response {
    /// Each answer with its payload.
    pub answers: Vec<(MessageId, Vec<u8>)>,
    /// The replies that are then sent in turn, until a request ends the stream.
    pub streamed: Vec<(MessageId, Vec<u8>)>,
    /// The header fields in which the answers differ from the request, by their places.
    pub header: Vec<(usize, u64)>,
    pub events: Vec<Values>,
    pub is_refused: bool,
    pub notices: Vec<String>,
}

impl<'a> Responder<'a> {
    /// A responder to `request`, which is one of the command at `index`.
    pub(super) fn new(request: &'a Record, index: usize, payload: &'a [u8]) -> Self {
        let command = Message::new(request.spec(), MessageId::Request(index));
        Self { request, payload, command, index, response: Response::default() }
    }

    /// Sends the final reply. A command with many replies may get this several times.
    ///
    /// # Errors
    /// If the command has no reply, or the values are wrong for it.
    pub fn reply<'v>(&mut self, values: impl IntoIterator<Item = (&'v str, Value)>) -> Result<(), Error> {
        self.answer(&self.command.reply()?, values)
    }

    /// Sends the stage `name`.
    ///
    /// # Errors
    /// If the command has no such stage, or the values are wrong for it.
    pub fn stage<'v>(&mut self, name: &str, values: impl IntoIterator<Item = (&'v str, Value)>) -> Result<(), Error> {
        self.answer(&self.command.stage(name)?, values)
    }

    /// Sends the failure `name`.
    ///
    /// # Errors
    /// If the command cannot fail in that way, or the values are wrong for it.
    pub fn fail<'v>(&mut self, name: &str, values: impl IntoIterator<Item = (&'v str, Value)>) -> Result<(), Error> {
        self.answer(&self.command.failure(name)?, values)
    }

    /// Sends an event to every connection, after the answers.
    ///
    /// # Errors
    /// If the values are those of no event, or cannot be encoded.
    pub fn event(&mut self, event: &Values) -> Result<(), Error> {
        check_event(event).and_then(|()| event.encode())?;
        self.response.events.push(event.clone());
        Ok(())
    }

    /// Gives the answers another value in a header field than the request has, such as the device's own address.
    ///
    /// # Errors
    /// If there is no such header field, or it cannot have this value.
    pub fn set_header(&mut self, name: &str, value: &Value) -> Result<(), Error> {
        self.response.header.push(header_number(self.request.spec().model(), name, value)?);
        Ok(())
    }

    /// Treats the command as one that the device does not know: it gets the spec's refusal, if there is one.
    pub const fn refuse(&mut self) {
        self.response.is_refused = true;
    }

    /// Answers as [`Device::from_examples`](crate::Device::from_examples) does.
    ///
    /// # Errors
    /// If the values of the example only decode, or no reply can have the size or the layout that the request sets.
    pub fn answer_from_examples(&mut self) -> Result<(), Error> {
        let script = examples::answer(self.request, self.index, self.payload).ok_or_else(|| {
            Error::new(ErrorKind::Value, "the request asks for a layout that the reply does not have")
        })?;
        self.response.notices.extend(script.notice);
        self.response.header.extend(script.header);
        for (id, fields) in &script.answers {
            self.response.answers.push(self.encode(*id, fields)?);
        }
        for (id, fields) in &script.streamed {
            self.response.streamed.push(self.encode(*id, fields)?);
        }
        Ok(())
    }

    fn answer<'v>(
        &mut self,
        message: &Message,
        values: impl IntoIterator<Item = (&'v str, Value)>,
    ) -> Result<(), Error> {
        let given: Vec<_> = values.into_iter().collect();
        let spec = message.spec().model();
        let is_reply = message.id() == MessageId::Reply(self.index);
        let is_listed = |name: &str| is_reply && spec.commands[self.index].echoes.iter().any(|(own, _)| own == name);
        // Any value will do for a field that repeats another, since that is written over it.
        let echoes = message.payload().fields().filter(|field| {
            (field.echo.is_some() || is_listed(&field.name)) && crate::library::field::takes_value(field)
        });
        let missing = echoes.filter(|field| given.iter().all(|(name, _)| **name != *field.name));
        let filled: Vec<_> = missing.map(|field| (&*field.name, zero_value(spec, field))).collect();
        let values =
            message.values(filled.into_iter().chain(given.into_iter().map(|(name, value)| (name as &str, value))))?;
        self.response.answers.push(self.encode(message.id(), values.fields())?);
        self.response.header.extend(values.given_header());
        Ok(())
    }

    fn encode(&self, id: MessageId, fields: &Fields) -> Result<(MessageId, Vec<u8>), Error> {
        let payload = self.request.spec().interpreter().encode_payload(id, fields);
        Ok((id, payload.map_err(|error| Error::new(ErrorKind::Value, error))?))
    }
}

pub(super) fn check_event(event: &Values) -> Result<(), Error> {
    match event.message().kind() {
        MessageKind::Event => Ok(()),
        _ => Err(Error::new(ErrorKind::Usage, format!("`{}` is no event", event.message().name()))),
    }
}
