//! What all parts of the back end know of a spec.

use std::collections::HashMap;

use cmdwire_runtime::__private::table::{CommandInfo, Form, Handle, MessageInfo, Size, Slot, Table, Wildcard};

use super::flat::flat_groups;
use super::names::{Names, message_stem, messages, prefix};
use super::shape::has_values;
use super::text::{Integer, Settings};
use crate::interpret::{Interpreter, max_wire};
use crate::layout::requested;
use crate::model::{Code, Message, MessageId, Side, Spec};

/// A spec, its tables and its names in C.
#[derive(Debug)]
pub struct Context<'a> {
    pub(super) interpreter: &'a Interpreter,
    pub(super) spec: &'a Spec,
    pub(super) table: &'a Table<'a>,
    pub(super) names: Names,
    pub(super) settings: Settings,
    /// The type of a frame's code.
    pub(super) code: Integer,
    /// The type in which a host keeps the values of a request that its answers repeat or depend on.
    pub(super) asked: Integer,
    pub(super) entries: Vec<Entry<'a>>,
    places: HashMap<MessageId, usize>,
    side: Option<Side>,
}

/// A message as C has it. A stage that commands share is one entry.
#[derive(Debug)]
pub struct Entry<'a> {
    /// Which message it is. For a shared stage, this is the stage of the first command.
    pub id: MessageId,
    /// The part that all its names have in common, such as `reset_request`.
    pub stem: String,
    /// Whether it has a struct.
    pub has_values: bool,
    /// The size of its payload, if all its parts lie at fixed places.
    pub(super) flat_size: Option<usize>,
    pub(super) message: &'a Message,
    pub(super) info: &'a MessageInfo<'a>,
    /// The constant that names it.
    pub(super) constant: String,
    /// The name of its struct.
    pub type_name: String,
}

impl<'a> Context<'a> {
    /// The context for the code of one side, or of both.
    #[must_use]
    pub fn new(interpreter: &'a Interpreter, side: Option<Side>) -> Self {
        let (spec, table) = (interpreter.spec(), interpreter.table());
        let codes = table.framing.forms.iter().filter_map(|form| form.code);
        let handles = table.commands.iter().flat_map(CommandInfo::answers).filter_map(|(_, it)| handle_slot(it.handle));
        let asked = table.commands.iter().flat_map(|command| command.echoed.iter().copied()).chain(handles);
        let mut cx = Self {
            interpreter,
            spec,
            table,
            names: Names::new(spec),
            settings: Settings::default(),
            code: widest(codes),
            asked: widest(asked),
            entries: Vec::new(),
            places: HashMap::new(),
            side,
        };
        let flat = flat_groups(spec);
        messages(spec).for_each(|(id, message)| cx.add_entry(id, message, &flat));
        cx.settings = cx.common_settings();
        cx
    }

    /// The start of every public name, without the underscore.
    #[must_use]
    pub fn prefix(&self) -> String {
        prefix(self.spec)
    }

    /// Every message. The constant of the first has the value 2.
    #[must_use]
    pub fn entries(&self) -> &[Entry<'a>] {
        &self.entries
    }

    /// The place of a message among the [`entries`](Self::entries).
    #[must_use]
    pub fn place(&self, id: MessageId) -> usize {
        self.places[&without_command(id)]
    }

    pub(super) fn entry(&self, id: MessageId) -> &Entry<'a> {
        &self.entries[self.place(id)]
    }

    /// Whether the code is for this side, and so writes its frames.
    pub(super) fn serves(&self, side: Side) -> bool {
        self.side.is_none_or(|own| own == side)
    }

    /// Whether the code reads the frames that `sender` sends.
    pub(super) fn reads(&self, sender: Side) -> bool {
        self.side != Some(sender)
    }

    pub(super) fn is_can(&self) -> bool {
        self.table.framing.is_can()
    }

    pub(super) const fn has_header(&self) -> bool {
        !self.table.framing.header.is_empty()
    }

    pub(super) fn header_parameter(&self) -> &'static str {
        if self.has_header() { ", const $header_t *header" } else { "" }
    }

    pub(super) fn header_argument(&self, header: &str) -> String {
        if self.has_header() { format!(", {header}") } else { String::new() }
    }

    /// A name of a message, made by putting its stem in place of the `*` in `pattern`.
    #[must_use]
    pub fn name(&self, entry: &Entry<'_>, pattern: &str) -> String {
        self.names.unique(entry.id, fill_pattern(pattern, &entry.stem))
    }

    /// A name of a command, made by putting its name in place of the `*` in `pattern`.
    #[must_use]
    pub fn command_name(&self, command: usize, pattern: &str) -> String {
        self.names.unique(("command", command), fill_pattern(pattern, self.table.commands[command].name()))
    }

    /// The forms that a message can come in.
    pub(super) fn forms_of(&self, info: &MessageInfo<'_>) -> Vec<&'a Form<'a>> {
        info.forms.iter().map(|&place| &self.table.framing.forms[usize::from(place)]).collect()
    }

    /// The index of each form that the host sends.
    pub(super) fn request_forms(&self) -> Vec<u8> {
        self.table.framing.forms.iter().filter(|form| form.is_from(Side::Host)).map(|form| form.index).collect()
    }

    /// The room that encoding a message can need.
    pub(super) fn max_size(&self, entry: &Entry<'_>) -> usize {
        let payload = self.spec.group(entry.message.payload).extent().max;
        let in_form = |form: &Form<'_>| {
            max_wire(&Form { max_payload: payload.clamp(form.min_payload, form.max_payload), ..*form }, form.extras())
        };
        self.forms_of(entry.info).into_iter().map(in_form).fold(1, usize::max)
    }

    fn add_entry(&mut self, id: MessageId, message: &'a Message, flat: &[bool]) {
        let wanted = message_stem(self.spec, id, message);
        let is_same =
            |entry: &Entry<'_>| entry.stem == wanted && matches!(id, MessageId::Stage(..)) && entry.message == message;
        let place = self.entries.iter().position(is_same).unwrap_or(self.entries.len());
        self.places.insert(without_command(id), place);
        if place == self.entries.len() {
            let stem = self.names.unique(id, wanted);
            self.entries.push(Entry {
                id,
                has_values: has_values(self.spec.group(message.payload)),
                flat_size: flat[message.payload.0].then(|| self.spec.group(message.payload).extent().min),
                message,
                info: self.interpreter.info(id),
                constant: self.names.unique(id, format!("@{}", stem.to_uppercase())),
                type_name: self.names.unique(message.payload, format!("${stem}_t")),
                stem,
            });
        }
    }

    fn common_settings(&self) -> Settings {
        let (framing, commands) = (self.table.framing, self.table.commands);
        let any_form = |holds: fn(&Form<'a>) -> bool| framing.forms.iter().any(holds);
        let rules = || commands.iter().flat_map(CommandInfo::answers).map(|(_, rules)| rules);
        let (has_host, kept) = (self.serves(Side::Host), commands.iter().map(|it| it.echoed.len()).fold(0, usize::max));
        let requested_count = self.spec.commands.iter().map(|it| requested(self.spec, it).len()).fold(0, usize::max);
        let room = if self.is_can() { ("", "") } else { (", uint8_t *buffer, size_t size", ", buffer, size") };
        Settings::default()
            .flag("has_host", has_host)
            .flag("has_device", self.serves(Side::Device))
            .flag("is_can", self.is_can())
            .flag("has_header", self.has_header())
            .flag("has_broadcast", framing.has_broadcast())
            .flag("has_wildcards", framing.header.iter().any(|field| field.extras().wildcard != Wildcard::None))
            .flag("has_counter", framing.has_counter())
            .flag("has_scratch", any_form(|form| form.escape.is_some() || form.extras().trim.is_some()))
            .flag("has_seeds", any_form(|form| form.extras().seed.is_some()))
            .flag("has_searches", any_form(|form| matches!(form.size(), Size::ByMessage(_))))
            .flag("has_weak_forms", any_form(is_weak))
            .flag("has_delimiters", any_form(Form::is_delimited))
            .flag("has_awaited", has_host && rules().any(|rules| !rules.sizes.is_empty()))
            .flag("has_unmarked", has_host && rules().any(|rules| rules.needs_request && !rules.sizes.is_empty()))
            .flag("has_handles", rules().any(|rules| rules.handle != Handle::None))
            .flag("has_requested", requested_count > 0)
            .flag("has_until", self.spec.commands.iter().any(|command| !command.until.is_empty()))
            .flag("keeps_values", kept > 0)
            .flag("echoes_code", self.entries.iter().any(|entry| entry.info.code_echo.is_some()))
            .value("file", self.prefix())
            .value("protocol", &self.spec.name)
            .value("code", self.code)
            .value("asked", self.asked)
            .value("kept", kept)
            .value("requested_count", requested_count)
            .value("header_parameter", self.header_parameter())
            .value("room_parameters", room.0)
            .value("room_arguments", room.1)
            .value(
                "output",
                if self.is_can() { "const $can_frame_t *can" } else { "const uint8_t *bytes, size_t length" },
            )
    }
}

impl Entry<'_> {
    /// Whether its code follows from that of the request that it answers.
    #[must_use]
    pub fn needs_request_code(&self) -> bool {
        matches!(self.info.code_rule(), Some(Code::Add(_) | Code::Or(_)))
    }

    /// The parameter for its struct, with a comma before it, if it has one.
    pub(super) fn parameter(&self, qualifier: &str, name: &str) -> String {
        if self.has_values { format!(", {qualifier}{} *{name}", self.type_name) } else { String::new() }
    }

    /// `pointer`, or `NULL` if it has no struct.
    pub(super) const fn or_null<'p>(&self, pointer: &'p str) -> &'p str {
        if self.has_values { pointer } else { "NULL" }
    }

    /// `pointer` as a further argument, if it has a struct.
    pub(super) fn argument(&self, pointer: &str) -> String {
        if self.has_values { format!(", {pointer}") } else { String::new() }
    }
}

/// A name that starts with `@` is a macro's or a constant's, and so is in upper case.
fn fill_pattern(pattern: &str, stem: &str) -> String {
    let name = pattern.replace('*', stem);
    if name.starts_with('@') { name.to_uppercase() } else { name }
}

/// What the frames of a side are called in C's names.
pub(super) const fn side_name(side: Side) -> &'static str {
    if matches!(side, Side::Host) { "request" } else { "response" }
}

/// Whether noise can pass for a frame of this form. That cannot happen on CAN, which delivers whole frames.
pub(super) fn is_weak(form: &Form<'_>) -> bool {
    form.is_weakly_checked() && form.size() != Size::Packet
}

pub(super) const fn handle_slot(handle: Handle) -> Option<Slot> {
    if let Handle::Assigned(slot) | Handle::Repeated(slot) = handle { Some(slot) } else { None }
}

const fn without_command(id: MessageId) -> MessageId {
    if let MessageId::Failure { failure, .. } = id { MessageId::Failure { failure, command: None } } else { id }
}

fn widest(slots: impl Iterator<Item = Slot>) -> Integer {
    Integer::unsigned(slots.map(|slot| slot.width).fold(0, u8::max))
}
