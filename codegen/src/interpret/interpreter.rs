//! A spec together with its tables.

use std::sync::Arc;

use cmdwire_runtime::__private::HeaderValues;
use cmdwire_runtime::__private::table::{CommandInfo, MessageInfo, Refusals, ResponseKind, Table};
use cmdwire_runtime::__private::{Fit, Tables};
use cmdwire_runtime::CanFrame;
use cmdwire_runtime::frame::Frame;

use super::FieldError;
use super::decode::{Payload, Shortcuts};
use super::encode::encode_group;
use super::tables::OwnedTables;
use crate::model::{Code, Fields, MessageId, Side, Spec, TypeId};
use crate::syntax::format_hex;

/// Encodes and decodes the messages of one spec.
#[derive(Debug, Clone)]
pub struct Interpreter {
    spec: Spec,
    tables: Arc<OwnedTables>,
    shortcuts: Shortcuts,
}

impl Interpreter {
    /// Builds the tables of a checked spec.
    #[must_use]
    pub fn new(spec: Spec) -> Self {
        Self { tables: Arc::new(OwnedTables::lower(&spec)), shortcuts: Shortcuts::new(&spec.types), spec }
    }

    /// The spec.
    #[must_use]
    pub const fn spec(&self) -> &Spec {
        &self.spec
    }

    /// The table that framers, conversations and clients run on.
    #[must_use]
    pub fn table(&self) -> &Table<'_> {
        self.tables.table()
    }

    /// The tables, for a client or a server that must keep them alive.
    #[must_use]
    pub fn shared_tables(&self) -> Arc<dyn Tables> {
        self.tables.clone()
    }

    /// What a dispatcher answers to requests that it cannot read.
    #[must_use]
    pub fn refusals(&self) -> &Refusals<'_> {
        self.tables.refusals()
    }

    /// A message's entry in the table; an empty one if the spec has no such message.
    #[must_use]
    pub fn info(&self, id: MessageId) -> &MessageInfo<'_> {
        let response = |command: usize, kind: ResponseKind| {
            self.table()
                .commands
                .get(command)?
                .responses
                .iter()
                .find(|found| found.kind == kind)
                .map(|found| found.message)
        };
        let info = match id {
            MessageId::Request(command) => self.table().commands.get(command).map(CommandInfo::request),
            MessageId::Stage(command, stage) => response(command, ResponseKind::Stage(stage)),
            MessageId::Reply(command) => response(command, ResponseKind::Reply),
            MessageId::Failure { failure, .. } => self.table().failures.get(failure).copied(),
            MessageId::Event(event) => self.table().events.get(event).copied(),
        };
        info.unwrap_or(&MessageInfo::BASE)
    }

    /// The payload of a message.
    ///
    /// # Errors
    /// If a value is out of range, or disagrees with another.
    pub fn encode_payload(&self, id: MessageId, fields: &Fields) -> Result<Vec<u8>, FieldError> {
        let mut payload = Vec::new();
        encode_group(self.spec.group(self.payload_type(id)?), fields, &mut payload).map(|()| payload)
    }

    /// The whole frame of a message; for CAN, its packet.
    ///
    /// # Errors
    /// If a value is out of range or disagrees with another, or the frame cannot carry the payload.
    pub fn encode(&self, id: MessageId, header: &HeaderValues, fields: &Fields) -> Result<Vec<u8>, FieldError> {
        self.frame_payload(id, header, &self.encode_payload(id, fields)?)
    }

    /// The same for a payload that is already encoded.
    ///
    /// # Errors
    /// If a header field is out of range, or the frame cannot carry the payload.
    pub fn frame_payload(&self, id: MessageId, header: &HeaderValues, payload: &[u8]) -> Result<Vec<u8>, FieldError> {
        let info = self.info(id);
        let request = id.command().and_then(|command| self.table().commands.get(command)?.code());
        if request.is_none() && matches!(info.code_rule(), Some(Code::Add(_) | Code::Or(_))) {
            return Err(FieldError::new("follows from the request's, so the command must be named").within("code"));
        }
        let framing = self.table().framing;
        let mut frame: Vec<u8> = vec![0; payload.len() + framing.max_frame_len(id.side())];
        // Where no command is known, the code does not follow from one.
        let (form, code) = info.route(request.unwrap_or(0));
        let wrong = header.out_of_range(framing, &framing.forms[usize::from(form)], code);
        if let Some(field) = wrong.and_then(|wrong| self.spec.header.iter().find(|field| field.name == wrong.name)) {
            return Err(FieldError::new(format!("must be {}", field.demand())).within(&field.name));
        }
        let sealed = framing.encode_routed((form, code), header, &mut frame, |writer| writer.put(payload));
        let len = sealed.map_err(|error| self.explain_refusal(id, payload, error))?;
        frame.truncate(len);
        Ok(frame)
    }

    /// The values in a frame's payload.
    ///
    /// # Errors
    /// If the payload is wrong for the message.
    pub fn decode(&self, id: MessageId, frame: &Frame<'_>) -> Result<Fields, FieldError> {
        let mut fields = Fields::new();
        self.decode_into(id, frame, &[], &mut fields).map(|()| fields)
    }

    /// The same, written over `fields`, whose memory it reuses. After an error, they mean nothing.
    ///
    /// `request` holds the stored values of the request that the frame answers, and is empty if that is not known.
    ///
    /// # Errors
    /// If the payload is wrong for the message.
    pub fn decode_into(
        &self,
        id: MessageId,
        frame: &Frame<'_>,
        request: &[u64],
        fields: &mut Fields,
    ) -> Result<(), FieldError> {
        let payload = self.payload_of(id, frame, request)?;
        payload.decode_into(fields).map_err(|error| error.given_request(payload.group, request))
    }

    /// The values that all of `payload` are. `request` is as for [`decode_into`](Self::decode_into).
    ///
    /// # Errors
    /// If it is wrong for the message.
    pub fn decode_payload(&self, id: MessageId, payload: &[u8], request: &[u64]) -> Result<Fields, FieldError> {
        let mut fields = Fields::new();
        self.payload(id, payload, request)?.decode_into(&mut fields).map(|()| fields)
    }

    /// Whether `frame` is a request or event that decodes, or could be an answer.
    #[must_use]
    pub fn knows(&self, side: Side, frame: &Frame<'_>) -> bool {
        let fits = |message: &MessageInfo| message.fit(frame) == Fit::Yes;
        let id = match side {
            Side::Host => {
                self.table().commands.iter().position(|command| fits(command.request)).map(MessageId::Request)
            }
            Side::Device => self.table().events.iter().position(|event| fits(event)).map(MessageId::Event),
        };
        id.is_some_and(|id| self.decode(id, frame).is_ok())
            || (side == Side::Device && self.table().could_answer(frame))
    }

    /// A frame as specs and traces write it.
    #[must_use]
    pub fn format_frame(&self, bytes: &[u8]) -> String {
        let can = CanFrame::from_packet(bytes).filter(|_| self.table().framing.is_can());
        can.map_or_else(|| format_hex(bytes), |frame| frame.to_string())
    }

    /// The payload of a frame. Bytes after its last field may be padding, or may have been added by newer firmware.
    #[inline]
    pub(super) fn payload_of<'a>(
        &'a self,
        id: MessageId,
        frame: &Frame<'a>,
        request: &'a [u64],
    ) -> Result<Payload<'a>, FieldError> {
        let may_leave_bytes = frame.is_padded() || self.info(id).is_extensible();
        Ok(Payload { may_leave_bytes, ..self.payload(id, frame.payload(), request)? })
    }

    /// `bytes` as the payload of a message, which must use them all.
    #[inline]
    pub(super) fn payload<'a>(
        &'a self,
        message: MessageId,
        bytes: &'a [u8],
        request: &'a [u64],
    ) -> Result<Payload<'a>, FieldError> {
        let (id, shortcuts) = (self.payload_type(message)?, &self.shortcuts);
        Ok(Payload { id, group: self.spec.group(id), shortcuts, bytes, request, may_leave_bytes: false })
    }

    #[inline]
    fn payload_type(&self, id: MessageId) -> Result<TypeId, FieldError> {
        Ok(self.spec.message(id).ok_or_else(|| FieldError::new("belongs to no message of the spec"))?.payload)
    }

    /// Room for a frame from `side` to be unescaped in.
    pub(super) fn scratch(&self, side: Side) -> Vec<u8> {
        vec![0; self.table().framing.buffer_len(side) - self.table().framing.max_frame_len(side)]
    }
}
