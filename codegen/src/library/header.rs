//! Header fields as users see them: their description, and their values read and shown.

use super::lookup::unknown;
use crate::describe::form_condition;
use crate::model::{self, Form, FrameRole, Message, Notes, Spec, Value};

/// A value that a frame carries beside its message, such as an address or a sequence number.
#[derive(Debug, Clone, Copy)]
pub struct HeaderField<'a>(pub(super) &'a model::HeaderField);

impl<'a> HeaderField<'a> {
    /// Its name in the spec.
    #[must_use]
    pub fn name(self) -> &'a str {
        &self.0.name
    }

    /// What the spec says of it.
    #[must_use]
    pub const fn notes(self) -> &'a Notes {
        &self.0.notes
    }

    /// Its value when none is given.
    #[must_use]
    pub fn default_value(self) -> Value {
        self.0.value(self.0.default)
    }
}

/// The place in `Spec::header` of the field `name`.
pub(super) fn place_of(spec: &Spec, name: &str) -> Result<usize, String> {
    let names = spec.header.iter().map(|field| field.name.as_str());
    names.clone().position(|own| own == name).ok_or_else(|| unknown("header field", name, names))
}

fn forms_of<'a>(spec: &'a Spec, message: &'a Message) -> impl Iterator<Item = &'a Form> {
    message.forms.iter().map(|&form| &spec.forms[form])
}

fn has_bits_for(form: &Form, place: usize) -> bool {
    form.members().any(|member| member.role == FrameRole::Header(place))
}

/// Whether the field at `place` is sent in some of the message's forms and not in others, and chooses none of them.
pub(super) fn is_in_only_some_forms(spec: &Spec, message: &Message, place: usize) -> bool {
    forms_of(spec, message).any(|form| has_bits_for(form, place))
        && !forms_of(spec, message).all(|form| has_bits_for(form, place))
        && forms_of(spec, message).flat_map(|form| &form.when).all(|condition| condition.on != FrameRole::Header(place))
}

/// Says that the field at `place` was given but would not be sent, and when it is.
pub(super) fn why_not_sent(spec: &Spec, message: &Message, place: usize) -> String {
    let forms = forms_of(spec, message).filter(|form| has_bits_for(form, place));
    let when = forms.map(|form| match form.when.iter().map(|own| form_condition(spec, own)).collect::<Vec<_>>() {
        conditions if conditions.is_empty() => format!("in the form `{}`", form.name),
        conditions => format!("when {}", conditions.join(" and ")),
    });
    let name = &spec.header[place].name;
    format!(
        "`{name}` is given, but this frame has no place for it; it is sent only {}",
        when.collect::<Vec<_>>().join(", or ")
    )
}
