//! Frames that carry no length or end, whose size the waiting request sets.

use super::outcome::{Bad, Found, Miss};
use super::{Forms, Listed};
use crate::tables::{
    AnswerRules, AnswerSize, CommandInfo, Form, FormExtras, Framing, MAX_ECHOED, MessageInfo, Response, ResponseKind,
    Size, SizeOrExtras, Sizing,
};

/// The stored values of a request that its answers repeat or depend on, in the order of its command's `echoed`.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct RequestValues {
    values: [u64; MAX_ECHOED],
    /// A bit for each value that the request has. An optional field may be left out.
    present: u8,
}

/// The request whose answer comes next, for a framer that cannot tell the size of that answer by itself.
#[derive(Debug, Clone, Copy)]
pub struct Awaited<'t> {
    pub(crate) command: Option<&'t CommandInfo<'t>>,
    pub(crate) request: RequestValues,
    /// How many of its stages have come; `None` if any answer may be next.
    pub(crate) stages: Option<usize>,
    /// If no other request can get the next frame: the events, which are all that can come in between.
    pub(crate) only_else: Option<&'t [&'t MessageInfo<'t>]>,
}

/// The forms of a side, each with the sizes of the awaited answers ahead of its own.
#[derive(Clone, Copy)]
pub(super) struct Awaiting<'a, 't> {
    pub(super) listed: Listed<'t>,
    pub(super) awaited: &'a Awaited<'a>,
}

impl RequestValues {
    pub(crate) const NONE: Self = Self { values: [0; MAX_ECHOED], present: 0 };

    pub(crate) fn read(command: &CommandInfo<'_>, payload: &[u8]) -> Self {
        let mut own = Self::NONE;
        for ((place, value), slot) in (0..u8::BITS).zip(&mut own.values).zip(command.echoed) {
            if let Some(found) = slot.look_up(payload) {
                *value = found;
                own.present |= 1 << place;
            }
        }
        own
    }

    pub(crate) fn get(&self, place: u8) -> Option<u64> {
        self.values.get(usize::from(place)).copied().filter(|_| self.present.wrapping_shr(place.into()) & 1 == 1)
    }

    /// The values before the first that is left out.
    pub(crate) fn leading(&self) -> &[u64] {
        self.values.get(..self.present.trailing_ones() as usize).unwrap_or(&self.values)
    }
}

impl<'t> Awaited<'t> {
    /// No request waits.
    pub const NOTHING: Self = Self { command: None, request: RequestValues::NONE, stages: None, only_else: None };

    /// Any answer to `command`, whose request is not known.
    #[must_use]
    pub const fn answer_to(command: &'t CommandInfo<'t>) -> Self {
        Self { command: Some(command), ..Self::NOTHING }
    }

    /// Any answer to a request of `command` with this payload.
    #[must_use]
    pub fn answer_to_request(command: &'t CommandInfo<'t>, payload: &[u8]) -> Self {
        Self { request: RequestValues::read(command, payload), ..Self::answer_to(command) }
    }

    /// The stored values of the request, for a decoder of its answers.
    #[must_use]
    pub fn asked(&self) -> &[u64] {
        self.request.leading()
    }

    /// Whether a request sets the size of the next answer.
    #[must_use]
    pub const fn is_something(&self) -> bool {
        self.command.is_some()
    }

    /// The rules of the answers that can come next in the form at this place.
    fn due_in(&self, form: u8) -> impl Iterator<Item = &'t AnswerRules<'t>> {
        let answers = self.command.into_iter().flat_map(CommandInfo::answers);
        answers.filter(move |&(it, rules)| has(it.message, form) && self.is_due(it, rules)).map(|it| it.1)
    }

    /// A reply that nothing marks comes only after the stages, and then no failure takes its place.
    fn is_due(&self, response: &Response<'_>, rules: &AnswerRules<'_>) -> bool {
        let (Some(seen), Some(command)) = (self.stages, self.command) else { return true };
        let is_stage_ahead = command.responses.iter().any(|it| it.kind == ResponseKind::Stage(seen));
        match response.kind {
            ResponseKind::Stage(stage) => stage == seen || (stage > seen && !rules.needs_request),
            ResponseKind::Reply => !is_stage_ahead || !rules.needs_request,
            ResponseKind::Failure(_) => is_stage_ahead || seen == 0 || !self.has_unmarked_reply(),
        }
    }

    fn has_unmarked_reply(&self) -> bool {
        let mut answers = self.command.into_iter().flat_map(CommandInfo::answers);
        self.only_else.is_some() && answers.any(|(it, rules)| it.kind == ResponseKind::Reply && rules.needs_request)
    }

    /// Whether a frame in the form at this place can come next.
    fn allows(&self, form: u8) -> bool {
        self.due_in(form).next().is_some()
            || self.only_else.is_none_or(|events| events.iter().any(|event| has(event, form)))
    }

    /// The sizes that an answer in the form at this place can have now.
    fn sizings(&self, form: u8) -> impl Iterator<Item = Sizing<'t>> {
        self.due_in(form).flat_map(|rules| rules.sizes).filter_map(|size| self.sizing(size))
    }

    fn sizing(&self, size: &AnswerSize<'t>) -> Option<Sizing<'t>> {
        if size.when.is_some_and(|(place, value)| self.request.get(place) != Some(value)) {
            return None;
        }
        let added = size.requested.map_or(Some(0), |(place, run)| run.size(self.request.get(place)?))?;
        Some(Sizing { fixed: size.sizing.fixed.checked_add(added)?, ..size.sizing })
    }
}

fn has(message: &MessageInfo<'_>, form: u8) -> bool {
    message.forms.contains(&form)
}

impl<'t> Awaiting<'_, 't> {
    /// The shortest awaited answer in `form` that starts at the first byte, or else any other frame of that form.
    pub(super) fn scan_form(
        self,
        form: &'t Form<'t>,
        bytes: &[u8],
        ending: bool,
        scratch: &mut [u8],
    ) -> Result<Found<'t>, Miss> {
        if !matches!(form.size(), Size::ByMessage(_)) {
            return form.scan_listed(bytes, ending, scratch);
        }
        let mut scan_as = |sizing: Sizing<'_>| {
            let sizings = [sizing];
            let extras = FormExtras { size: Size::ByMessage(&sizings), ..*form.extras() };
            let sized = Form { size: SizeOrExtras::Extras(&extras), ..*form };
            let found = sized.scan_listed(bytes, ending, scratch)?;
            Ok(Found { form, wire_len: found.wire_len, scratch_len: found.scratch_len })
        };
        let mut shortest = None;
        let mut closest = None;
        for sizing in self.awaited.sizings(form.index) {
            match scan_as(sizing) {
                Ok(found) if shortest.is_none_or(|(len, _)| found.wire_len < len) => {
                    shortest = Some((found.wire_len, sizing));
                }
                Ok(_) => {}
                // The next request may change what is awaited, so every byte is looked at.
                Err(Miss::Short(_)) => closest = Some(Miss::short(bytes.len() + 1)),
                Err(miss) => closest = closest.or(Some(miss)),
            }
        }
        match (shortest, closest) {
            // Later attempts have used the scratch buffer.
            (Some((_, sizing)), _) => scan_as(sizing),
            (None, Some(short @ Miss::Short(_))) if !ending => Err(short),
            (None, _) => form.scan_listed(bytes, ending, scratch).map_err(|own| match (own, closest) {
                (Miss::Bad(_), Some(miss)) => miss,
                _ => own,
            }),
        }
    }
}

impl<'t> Forms<'t> for Awaiting<'_, 't> {
    fn framing(self) -> &'t Framing<'t> {
        self.listed.framing()
    }

    fn scan(self, bytes: &[u8], ending: bool, scratch: &mut [u8]) -> Result<Found<'t>, Miss> {
        if self.awaited.command.is_none() {
            return self.listed.scan(bytes, ending, scratch);
        }
        let mut closest = Bad::NO_START;
        let forms = || self.listed.framing.forms.iter().filter(|form| form.is_from(self.listed.side));
        // Any bytes pass for an answer that nothing marks, so its form is tried last.
        let is_unmarked = |form: &&Form<'_>| self.awaited.due_in(form.index).any(|rules| rules.needs_request);
        let awaits_unmarked = forms().any(|form| is_unmarked(&form));
        let marked = forms().filter(|form| !is_unmarked(form) && (!awaits_unmarked || self.awaited.allows(form.index)));
        marked
            .chain(forms().filter(is_unmarked))
            .find_map(|form| closest.weigh(form, self.scan_form(form, bytes, ending, scratch), ending))
            .unwrap_or(Err(Miss::Bad(closest)))
    }

    fn may_start(self, byte: u8) -> bool {
        self.listed.may_start(byte)
    }

    fn window(self) -> usize {
        self.listed.window()
    }

    fn is_can(self) -> bool {
        self.listed.is_can()
    }
}
