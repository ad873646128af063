//! The root of the model.

use super::{
    Command, Event, Example, Failure, Form, HeaderField, Link, Message, MessageId, Notes, Refusals, TypeDef, TypeId,
};

/// One protocol.
#[derive(Debug, Clone, PartialEq)]
pub struct Spec {
    /// The protocol's name, such as `lamp-v2`.
    pub name: String,
    /// What the spec says of the whole protocol.
    pub notes: Notes,
    /// The manual.
    pub source: Source,
    /// Defaults of the link.
    pub link: Link,
    /// The frame forms, in the order they are tried.
    pub forms: Vec<Form>,
    /// The header fields of all forms.
    pub header: Vec<HeaderField>,
    /// Every type, each after those it uses. Indexed by [`TypeId`](super::TypeId).
    pub types: Vec<TypeDef>,
    /// The payloads of the stages that commands share.
    pub shared_stages: Vec<TypeId>,
    /// The commands.
    pub commands: Vec<Command>,
    /// The events.
    pub events: Vec<Event>,
    /// The failures.
    pub failures: Vec<Failure>,
    /// What a device answers to a request that it cannot read.
    pub refusals: Refusals,
}

/// The manual that a spec describes.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Source {
    /// Who publishes it.
    pub vendor: Option<String>,
    /// Its title.
    pub title: Option<String>,
    /// Its version.
    pub version: Option<String>,
    /// Its date.
    pub date: Option<String>,
}

impl Spec {
    /// The message with this id, if there is one.
    #[must_use]
    pub fn message(&self, id: MessageId) -> Option<&Message> {
        match id {
            MessageId::Request(command) => Some(&self.commands.get(command)?.request),
            MessageId::Stage(command, stage) => self.commands.get(command)?.stages.get(stage),
            MessageId::Reply(command) => self.commands.get(command)?.reply.as_ref(),
            MessageId::Failure { failure, .. } => Some(&self.failures.get(failure)?.message),
            MessageId::Event(event) => Some(&self.events.get(event)?.message),
        }
    }

    /// The id of every message. A failure comes once, with its first command.
    pub fn message_ids(&self) -> impl Iterator<Item = MessageId> {
        let commands = self.commands.iter().enumerate().flat_map(|(index, command)| {
            let stages = (0..command.stages.len()).map(move |stage| MessageId::Stage(index, stage));
            let reply = command.reply.as_ref().map(|_| MessageId::Reply(index));
            std::iter::once(MessageId::Request(index)).chain(stages).chain(reply)
        });
        let failures = (0..self.failures.len()).map(|failure| MessageId::Failure {
            failure,
            command: self.commands.iter().position(|command| command.failures.contains(&failure)),
        });
        commands.chain((0..self.events.len()).map(MessageId::Event)).chain(failures)
    }

    /// The index of the command that the event at this index also is, if the host sends it too.
    #[must_use]
    pub fn event_as_command(&self, event: usize) -> Option<usize> {
        // Such commands come last.
        let mut last = self.commands.iter().enumerate().rev().take_while(|(_, command)| command.event.is_some());
        last.find(|(_, command)| command.event == Some(event)).map(|(place, _)| place)
    }

    /// The examples of all commands, events and failures.
    pub fn examples(&self) -> impl Iterator<Item = &Example> {
        let commands = self.commands.iter().flat_map(|command| &command.examples);
        let events = self.events.iter().flat_map(|event| &event.examples);
        commands.chain(events).chain(self.failures.iter().flat_map(|failure| &failure.examples))
    }

    /// Whether the frames are CAN frames, and not a stream of bytes.
    #[must_use]
    pub fn is_can(&self) -> bool {
        self.forms.iter().any(|form| form.identifier().is_some())
    }

    /// The indexes into `header` of the fields that `message` can carry, in any of its forms.
    #[must_use]
    pub fn header_of(&self, message: &Message) -> Vec<usize> {
        let mut places = Vec::new();
        for place in message.forms.iter().flat_map(|&form| self.forms[form].header_fields()) {
            if !places.contains(&place) {
                places.push(place);
            }
        }
        places
    }

    /// A value of the header field `name` for people: in hex, as traces show it, if a CAN identifier carries it.
    #[must_use]
    pub fn show_header(&self, name: &str, value: u64) -> String {
        if let Some(word) = self.header.iter().find(|field| field.name == name).and_then(|field| field.word_for(value))
        {
            return word;
        }
        let all = self.forms.iter().flat_map(Form::words);
        let mut words = all.filter(|(_, word)| word.identifier.is_some() && word.base.is_none());
        let is_identifier = words.any(|(_, word)| word.members.iter().any(|member| member.name == name));
        if is_identifier { format!("{value:#05X}") } else { value.to_string() }
    }
}
