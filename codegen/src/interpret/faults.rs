//! Says why bytes are no frame, or why values give none, in the terms of the spec.

use cmdwire_runtime::__private::table::{Form, Framing, Size};
use cmdwire_runtime::EncodeError;
use cmdwire_runtime::frame::Fault;

use super::decode::{Payload, loaded};
use super::{FieldError, Interpreter};
use crate::describe;
use crate::layout::Places;
use crate::model::{self, FrameRole, Group, MessageId, Side};

impl FieldError {
    /// Adds to an error in the size of `answer` the values by which its request sets that size.
    #[cold]
    pub(super) fn given_request(mut self, answer: &Group, request: &[u64]) -> Self {
        let asked = answer.plan().scope.requested.iter().filter_map(|field| {
            let bits = field.number.storage.bits_in_word(*request.get(field.index)?)?;
            Some(format!("`{}` is {}", field.name, loaded(&field.number, bits)?))
        });
        let asked: Vec<_> = asked.collect();
        if self.is_about_size && !asked.is_empty() {
            self.problem = format!("{} for a request whose {}", self.problem, asked.join(" and whose "));
        }
        self
    }
}

impl Interpreter {
    /// `fault` in words. If `bytes` start with a frame that is wrong only in its payload's size, they name the limit.
    #[must_use]
    pub fn explain_fault(&self, side: Side, bytes: &[u8], fault: Fault) -> String {
        let may_be_size = matches!(fault, Fault::Length | Fault::End | Fault::Escape);
        let mut forms = self.table().framing.forms.iter().filter(|form| may_be_size && form.is_from(side));
        forms.find_map(|form| self.broken_limit(form, side, bytes)).unwrap_or_else(|| fault.to_string())
    }

    /// The runtime's refusal to frame the `payload` of a message. If no form suits it, this says what each one takes.
    pub(super) fn explain_refusal(&self, id: MessageId, payload: &[u8], error: EncodeError) -> FieldError {
        let (spec, whole, len) = (self.spec(), error.to_string(), payload.len());
        let forms = spec.message(id).into_iter().flat_map(|message| &message.forms).map(|&form| &spec.forms[form]);
        let takes = |form: &model::Form| {
            let when = describe::form_conditions(spec, form).map_or_else(String::new, |all| format!(" when {all}"));
            let model::Payload { min, max, shared, .. } = form.payload();
            format!("`{}` takes a payload `length` of {}..{}{when}", form.name, min - shared, max - shared)
        };
        let all = forms.clone().map(takes).collect::<Vec<_>>().join("; ");
        let problem = match whole.split_once("` ").map_or("is refused", |(_, rest)| rest) {
            _ if error.field() == "header" => format!("suits no form of the message: {all}"),
            rest if rest.ends_with("length that the frame allows") => {
                let own = len - forms.map(|form| form.payload().shared.min(len)).fold(0, usize::max);
                format!("{rest}, not {own}: {all}")
            }
            rest => match self.unfit_field(id, payload).filter(|_| error.field() == "payload") {
                Some(error) => return error,
                None => rest.to_owned(),
            },
        };
        FieldError::new(problem).within(error.field())
    }

    /// The error of the field that gives a byte which no form of the message can carry.
    fn unfit_field(&self, id: MessageId, payload: &[u8]) -> Option<FieldError> {
        let (spec, message) = (self.spec(), self.spec().message(id)?);
        let unfit: Option<Vec<_>> = message.forms.iter().map(|&form| unfit_byte(&spec.forms[form], payload)).collect();
        let (at, why) = unfit?.into_iter().next()?;
        let (located, is_valid) = Payload { may_leave_bytes: true, ..self.payload(id, payload, &[]).ok()? }.locate();
        let path = located.into_iter().find(|part| is_valid && part.bytes.contains(&at))?.path;
        Some(FieldError::new(format!("is sent with the byte {:#04X}, but {why}", payload[at])).within(&path))
    }

    /// Reads `bytes` in `form` as if its payload could have any size.
    fn broken_limit(&self, form: &Form<'_>, side: Side, bytes: &[u8]) -> Option<String> {
        if matches!(form.size(), Size::Fixed | Size::ByMessage(_)) {
            return None;
        }
        let most = bytes.len() + form.max_wire;
        let forms = [Form { min_payload: form.extras().shared, max_payload: most, max_wire: most, ..*form }];
        let unlimited = Framing { forms: &forms, ..*self.table().framing };
        let mut scratch = vec![0; unlimited.buffer_len(side) - most];
        let found = unlimited.read_first(side, bytes, &mut scratch).ok()?.payload().len();
        let (limit, bound, change) = if found > form.max_payload {
            (form.max_payload, "at most", "raise")
        } else if found < form.min_payload {
            (form.min_payload, "at least", "lower")
        } else {
            return None;
        };
        let name = &self.spec().forms[usize::from(form.index)].name;
        let (found, limit) = (found - form.extras().shared, limit - form.extras().shared);
        Some(format!(
            "{}: the payload's size is {found}, but in the form `{name}` it is {bound} {limit}; \
             if the frame is right, {change} the `length` of that form's `payload`",
            Fault::Length
        ))
    }
}

/// The offset of the first byte of `payload` that `form` cannot carry, and the reason.
fn unfit_byte(form: &model::Form, payload: &[u8]) -> Option<(usize, String)> {
    let (room, name) = (form.payload(), &form.name);
    let has_length = form.members().any(|member| matches!(member.role, FrameRole::Length { .. }));
    let end = Places::of(form).end().filter(|_| !has_length && !room.fixed && form.escape.is_none());
    payload.iter().enumerate().skip(room.shared).find_map(|(at, byte)| {
        let why = if let Some(range) = room.range.as_ref().filter(|range| !range.contains(byte)) {
            format!("the payload of the form `{name}` has the `range` {:#04X}..{:#04X}", range.start(), range.end())
        } else if room.printable && !(b' '..=b'~').contains(byte) {
            format!("the payload of the form `{name}` is printable ASCII")
        } else if end.is_some_and(|(_, end)| payload[at..].starts_with(end)) {
            format!("that would end a frame of the form `{name}`")
        } else {
            return None;
        };
        Some((at, why))
    })
}
