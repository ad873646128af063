//! The messages of a spec, and what the spec says of each.

use std::fmt;
use std::time::Duration;

use cmdwire_runtime::table::Link;

use super::field::Field;
use super::header::HeaderField;
use super::lookup::{find_answer, find_command, find_message};
use crate::error::{Error, ErrorKind};
use crate::model::{self, Code, Fields, Group, MessageId, Notes, Replies, Side};
use crate::spec::Spec;

/// One message of a spec. A command is represented by its request, which leads to its answers.
///
/// It keeps its spec alive, and is cheap to clone.
#[derive(Clone, PartialEq, Eq)]
pub struct Message {
    spec: Spec,
    id: MessageId,
}

/// The kinds of [`Message`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MessageKind {
    /// The request of a command.
    Request,
    /// An answer that comes before the final reply.
    Stage,
    /// The final reply of a command.
    Reply,
    /// The device refuses a command, or reports that it failed.
    Failure,
    /// The device sends it unasked.
    Event,
}

/// One frame of a message that the spec shows as an example.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Example<'a> {
    /// Its values.
    pub fields: &'a Fields,
    /// The frame; for CAN, its packet.
    pub bytes: &'a [u8],
    /// What the spec says of it.
    pub notes: &'a Notes,
}

impl Spec {
    /// What the spec says of the whole protocol.
    #[must_use]
    pub fn notes(&self) -> &Notes {
        &self.model().notes
    }

    /// The defaults of the link, such as the baud rate and the time-out.
    #[must_use]
    pub fn link(&self) -> &Link {
        &self.model().link
    }

    /// Whether its frames are CAN frames, and not a stream of bytes.
    #[must_use]
    pub fn is_can(&self) -> bool {
        self.interpreter().table().framing().is_can()
    }

    /// A frame as specs and traces write it: `02 11 00`, or for CAN `700#0200`.
    #[must_use]
    pub fn format_frame(&self, frame: &[u8]) -> String {
        self.interpreter().format_frame(frame)
    }

    /// The header fields of all its frames.
    pub fn header(&self) -> impl Iterator<Item = HeaderField<'_>> {
        self.model().header.iter().map(HeaderField)
    }

    /// The request of each command.
    pub fn commands(&self) -> impl Iterator<Item = Message> {
        (0..self.model().commands.len()).map(|command| Message::new(self, MessageId::Request(command)))
    }

    /// Its events.
    pub fn events(&self) -> impl Iterator<Item = Message> {
        (0..self.model().events.len()).map(|event| Message::new(self, MessageId::Event(event)))
    }

    /// Its failures, tied to no command.
    pub fn failures(&self) -> impl Iterator<Item = Message> {
        (0..self.model().failures.len())
            .map(|failure| Message::new(self, MessageId::Failure { failure, command: None }))
    }

    /// The request, event or failure of this name.
    ///
    /// # Errors
    /// If there is none. The error suggests the nearest name.
    pub fn message(&self, name: &str) -> Result<Message, Error> {
        Message::found(self, find_message(self.model(), name))
    }

    /// The request of the command of this name.
    ///
    /// # Errors
    /// If there is none. The error suggests the nearest name.
    pub fn command(&self, name: &str) -> Result<Message, Error> {
        Message::found(self, find_command(self.model(), name).map(MessageId::Request))
    }
}

impl Message {
    pub(super) fn new(spec: &Spec, id: MessageId) -> Self {
        Self { spec: spec.clone(), id }
    }

    fn found(spec: &Spec, id: Result<MessageId, String>) -> Result<Self, Error> {
        id.map(|id| Self::new(spec, id)).map_err(|why| Error::new(ErrorKind::NotFound, why))
    }

    pub(crate) const fn id(&self) -> MessageId {
        self.id
    }

    pub(super) fn model(&self) -> &model::Message {
        self.spec.model().message(self.id).expect("ids come only from the spec itself")
    }

    pub(super) fn payload(&self) -> &Group {
        self.spec.model().group(self.model().payload)
    }

    /// The command that it asks or answers.
    pub(super) fn command_model(&self) -> Option<&model::Command> {
        self.id.command().map(|command| &self.spec.model().commands[command])
    }

    /// The spec that it belongs to.
    #[must_use]
    pub const fn spec(&self) -> &Spec {
        &self.spec
    }

    /// Its name in the spec. A request and a reply bear their command's.
    #[must_use]
    pub fn name(&self) -> &str {
        &self.model().name
    }

    /// What kind of message it is.
    #[must_use]
    pub const fn kind(&self) -> MessageKind {
        match self.id {
            MessageId::Request(_) => MessageKind::Request,
            MessageId::Stage(..) => MessageKind::Stage,
            MessageId::Reply(_) => MessageKind::Reply,
            MessageId::Failure { .. } => MessageKind::Failure,
            MessageId::Event(_) => MessageKind::Event,
        }
    }

    /// Who sends it.
    #[must_use]
    pub fn side(&self) -> Side {
        self.id.side()
    }

    /// What the spec says of it. The notes of a command are those of its request.
    #[must_use]
    pub fn notes(&self) -> &Notes {
        &self.model().notes
    }

    /// Its code, if it has a fixed one.
    #[must_use]
    pub fn code(&self) -> Option<u32> {
        if let Some(Code::Fixed(code)) = self.model().code { Some(code) } else { None }
    }

    /// The name that generated code gives the type of its payload.
    #[must_use]
    pub fn type_name(&self) -> &str {
        &self.spec.model().types[self.model().payload.0].name
    }

    /// The fields that take a value, in wire order.
    #[must_use]
    pub fn fields(&self) -> Vec<Field<'_>> {
        Field::all_of(self.spec.model(), self.payload())
    }

    /// The header fields that its frame carries.
    #[must_use]
    pub fn header(&self) -> Vec<HeaderField<'_>> {
        let spec = self.spec.model();
        spec.header_of(self.model()).into_iter().map(|place| HeaderField(&spec.header[place])).collect()
    }

    /// The frames of this message among the spec's examples.
    pub fn examples(&self) -> impl Iterator<Item = Example<'_>> {
        let is_own = |id: MessageId| match (self.id, id) {
            (MessageId::Failure { failure, command: None }, MessageId::Failure { failure: other, .. }) => {
                failure == other
            }
            _ => self.id == id,
        };
        self.spec.model().examples().flat_map(move |example| {
            let frames = example.frames.iter().filter(move |frame| is_own(frame.message));
            frames.map(|frame| Example { fields: &frame.fields, bytes: &frame.bytes, notes: &example.notes })
        })
    }

    /// The request of the command that it asks or answers. An event has none, nor has a failure on its own.
    #[must_use]
    pub fn request(&self) -> Option<Self> {
        self.id.command().map(|command| Self::new(&self.spec, MessageId::Request(command)))
    }

    /// How many replies its command gets.
    #[must_use]
    pub fn replies(&self) -> Replies {
        self.command_model().map_or(Replies::None, |command| command.replies)
    }

    /// Why its command can do harm, if the spec marks it as `dangerous`.
    #[must_use]
    pub fn dangerous(&self) -> Option<&str> {
        self.command_model()?.dangerous.as_deref()
    }

    /// Whether the spec says that its command changes nothing in the device.
    #[must_use]
    pub fn is_read_only(&self) -> bool {
        self.command_model().is_some_and(|command| command.read_only)
    }

    /// How long a call of its command may take, as the spec has it.
    #[must_use]
    pub fn timeout(&self) -> Duration {
        let own = self.command_model().and_then(|command| command.timeout_ms);
        Duration::from_millis(own.unwrap_or(self.spec.link().timeout_ms).into())
    }

    /// The stages of its command, in order.
    #[must_use]
    pub fn stages(&self) -> Vec<Self> {
        let Some((index, command)) = self.id.command().zip(self.command_model()) else { return Vec::new() };
        (0..command.stages.len()).map(|stage| Self::new(&self.spec, MessageId::Stage(index, stage))).collect()
    }

    /// The failures that its command can get.
    #[must_use]
    pub fn failures(&self) -> Vec<Self> {
        let failures = self.command_model().into_iter().flat_map(|command| &command.failures);
        failures
            .map(|&failure| Self::new(&self.spec, MessageId::Failure { failure, command: self.id.command() }))
            .collect()
    }

    /// The final reply of its command.
    ///
    /// # Errors
    /// If it gets none.
    pub fn reply(&self) -> Result<Self, Error> {
        self.answer(None, None)
    }

    /// The stage `name` of its command.
    ///
    /// # Errors
    /// If there is none.
    pub fn stage(&self, name: &str) -> Result<Self, Error> {
        self.answer(Some(name), None)
    }

    /// The failure `name` as an answer to its command.
    ///
    /// # Errors
    /// If the command cannot fail in that way.
    pub fn failure(&self, name: &str) -> Result<Self, Error> {
        self.answer(None, Some(name))
    }

    fn answer(&self, stage: Option<&str>, failure: Option<&str>) -> Result<Self, Error> {
        let command = self.id.command().ok_or_else(|| format!("`{}` is no command, and has no answers", self.name()));
        Self::found(&self.spec, command.and_then(|command| find_answer(self.spec.model(), command, stage, failure)))
    }
}

impl fmt::Debug for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}({})", self.kind(), self.name())
    }
}
