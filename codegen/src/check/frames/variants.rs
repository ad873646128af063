//! Reads the `when` of a form and of its parts, and makes one plain form for each set of parts that a frame can have.

use std::ops::RangeInclusive;

use super::header::Header;
use super::header_field::values;
use super::parts::Parts;
use crate::check::names::check_snake_case;
use crate::check::numbers::{bits, mask, ranges_within};
use crate::diagnostic::{Checked, Report, Stop, error, fail};
use crate::model::{Digits, Form, FormCondition, FrameRole, HeaderField, HeaderKind, PartKind, Payload, Ranges};
use crate::raw::{At, Entries, Entry, Pieces};
use crate::syntax::{excerpt, nearest};

/// Each condition doubles the number of forms.
const MAX_CONDITIONS: usize = 3;

/// One of the forms that a form with conditional parts stands for.
pub(super) struct Variant<'a> {
    pub form: Form,
    pub parts: Parts<'a>,
}

/// Makes a flag of each name in a form's `when` that no part of any form has.
pub(super) fn add_flags(header: &mut Header, when: &At<Entries<Pieces>>) -> Checked<()> {
    for Entry { name, span, value } in when.iter().filter(|entry| entry.name != "code") {
        check_snake_case(name, *span)?;
        if header.names().all(|known| known != name) {
            let is_bool = |text: &str| ["true", "false"].contains(&text.to_lowercase().as_str());
            if value.iter().flat_map(|pieces| &pieces.0).any(|piece| !is_bool(piece)) {
                let hint = nearest(name, header.names().chain(["code"])).map_or_else(
                    || "a name that no part has is a flag: write `true` or `false`".into(),
                    |near| format!("did you mean `{near}`?"),
                );
                return fail(*span, format!("no form has a header field `{}`", excerpt(name)), hint);
            }
        }
        header.find_or_add_flag(name, *span)?;
    }
    Ok(())
}

/// The forms that `form` stands for. It has all of `parts`, and the first variant has the fewest.
pub(super) fn expand<'a>(
    form: &Form,
    parts: &Parts<'a>,
    when: Option<&At<Entries<Pieces>>>,
    fields: &[HeaderField],
    report: &Report,
) -> Checked<Vec<Variant<'a>>> {
    let reader = Reader { form, parts, fields, report };
    let own = when.into_iter().flat_map(|when| when.iter()).map(|entry| reader.condition(entry, None));
    let own: Vec<_> = own.collect::<Checked<_>>()?;
    // The distinct conditions of all parts, and for each part those that it needs, as bits.
    let (mut distinct, mut needs) = (Vec::new(), vec![0_usize; parts.entries.len()]);
    for (at, needed) in needs.iter_mut().enumerate() {
        for entry in parts.keys(at).and_then(|keys| keys.when.as_ref()).into_iter().flat_map(|when| when.iter()) {
            let condition = reader.condition(entry, Some(at))?;
            let index = distinct.iter().position(|known| *known == condition).unwrap_or(distinct.len());
            if index == MAX_CONDITIONS {
                let message = format!("the parts of a form have at most {MAX_CONDITIONS} different conditions");
                return fail(entry.span, message, "write several forms, each with its own `when`");
            }
            distinct.extend((index == distinct.len()).then_some(condition));
            *needed |= 1 << index;
        }
    }
    let mut variants = Vec::new();
    for holding in 0..1_usize << distinct.len() {
        let outcomes = distinct.iter().enumerate().map(|(index, condition)| {
            if holding >> index & 1 == 1 { condition.clone() } else { reader.negated(condition) }
        });
        let Some(when) = joined(own.iter().cloned().chain(outcomes)) else { continue };
        let mut kept: Vec<_> = needs.iter().map(|needed| needed & !holding == 0).collect();
        // Every form has a payload: one that is not there is empty.
        let has_payload = std::mem::replace(&mut kept[parts.payload], true);
        let mut variant = without_parts(form, parts, &kept)?;
        if let (PartKind::Payload(payload), false) = (&mut variant.form.parts[variant.parts.payload].kind, has_payload)
        {
            *payload = Payload::EMPTY;
        }
        let added = |index: usize| {
            let part = needs.iter().zip(&form.parts).find(|(needed, _)| *needed >> index & 1 == 1);
            part.filter(|_| holding >> index & 1 == 1).map(|(_, part)| part.name.as_str())
        };
        let added: Vec<_> = (0..distinct.len()).filter_map(added).collect();
        if !added.is_empty() {
            variant.form.name = format!("{}_with_{}", form.name, added.join("_and_"));
        }
        variant.form.when = when;
        variants.push(variant);
    }
    Ok(variants)
}

struct Reader<'a> {
    form: &'a Form,
    parts: &'a Parts<'a>,
    fields: &'a [HeaderField],
    report: &'a Report,
}

impl Reader<'_> {
    /// One entry of a `when`: that of the part at `part`, or else the form's own.
    fn condition(&self, entry: &Entry<Pieces>, part: Option<usize>) -> Checked<FormCondition> {
        let Entry { name, span, value } = entry;
        let given = value.as_ref().ok_or(Stop::Reported)?;
        let field = self.fields.iter().position(|field| field.name == *name);
        let on = field.map_or(FrameRole::Code, FrameRole::Header);
        let holder = self.form.words().find(|(_, word)| word.members.iter().any(|member| member.role == on));
        let holder = holder.filter(|_| field.is_some() || name == "code").map(|(at, _)| at);
        match (holder, part) {
            (None, None) if field.is_some() => {}
            (None, _) => {
                let is_number = |role: &FrameRole| matches!(role, FrameRole::Code | FrameRole::Header(_));
                let known = self.form.members().filter(|member| is_number(&member.role)).map(|it| it.name.as_str());
                let hint = match self.report.suggest(name, known) {
                    near if near.ends_with('?') => near,
                    _ => "a part's `when` tests what the frame shows; for a flag, write two forms with a `when` each"
                        .into(),
                };
                return fail(*span, format!("the form has no `code` or header field named `{}`", excerpt(name)), hint);
            }
            (Some(at), _) if self.parts.keys(at).is_some_and(|keys| keys.when.is_some()) => {
                return fail(*span, format!("`{name}` is not always there itself"), "test a part that has no `when`");
            }
            (Some(at), Some(part)) if at >= part.min(self.parts.payload) => {
                let hint = "a receiver needs the number first: test one that comes before both";
                return fail(*span, format!("`{name}` follows this part or the payload"), hint);
            }
            (Some(_), _) => {}
        }
        let (most, values) = match field.map(|field| &self.fields[field]) {
            Some(field) if field.kind == HeaderKind::Bool => (1, values(field, given, 1, "`bool`")?),
            Some(field) => (self.most(&on), values(field, given, self.most(&on), &format!("`{name}`"))?),
            None => (self.most(&on), ranges_within(given, (0, self.most(&on).into()), &bits(self.code_width()))?),
        };
        if holder.is_none() && values.single().is_none() {
            let message = format!("the form does not carry `{name}`, so `when` must give exactly one value");
            return fail(*span, message, "give the value that decoding is to set");
        } else if values == Ranges::between(0, most.into()) {
            return fail(*span, "this condition always holds", "leave it out");
        }
        // Any number but 0 is `true`.
        let is_true = most == 1 && holder.is_some() && values.contains(1);
        Ok(FormCondition { values: if is_true { Ranges::between(1, self.most(&on).into()) } else { values }, on })
    }

    fn code_width(&self) -> u8 {
        self.form.members().find(|member| member.role == FrameRole::Code).map_or(1, |member| member.width)
    }

    /// The greatest value that a frame can show for `role`.
    fn most(&self, role: &FrameRole) -> u64 {
        match role {
            FrameRole::Header(field) if self.fields[*field].kind == HeaderKind::Bcd => {
                Digits::Bcd.max(self.fields[*field].width)
            }
            FrameRole::Header(field) => mask(self.fields[*field].width),
            _ => mask(self.code_width()),
        }
    }

    fn negated(&self, FormCondition { on, values }: &FormCondition) -> FormCondition {
        let starts = [0].into_iter().chain(values.spans().iter().map(|span| span.1 + 1));
        let ends = values.spans().iter().map(|span| span.0 - 1).chain([self.most(on).into()]);
        FormCondition { on: on.clone(), values: starts.zip(ends).collect() }
    }
}

/// The conditions with one entry for each number that they test, unless they contradict each other.
fn joined(conditions: impl Iterator<Item = FormCondition>) -> Option<Vec<FormCondition>> {
    let mut all: Vec<FormCondition> = Vec::new();
    for condition in conditions {
        match all.iter_mut().find(|known| known.on == condition.on) {
            Some(known) => {
                let pairs =
                    known.values.spans().iter().flat_map(|a| condition.values.spans().iter().map(move |b| (a, b)));
                known.values = pairs.map(|(a, b)| (a.0.max(b.0), a.1.min(b.1))).collect();
            }
            None => all.push(condition),
        }
    }
    all.iter().all(|condition| !condition.values.spans().is_empty()).then_some(all)
}

/// `form` with only the parts that are `kept`. A run of parts shrinks to those of it that are left.
fn without_parts<'a>(form: &Form, parts: &Parts<'a>, kept: &[bool]) -> Checked<Variant<'a>> {
    let kept_before = |part: usize| kept[..part].iter().filter(|is_kept| **is_kept).count();
    let shrunk =
        |run: &RangeInclusive<usize>| Some(kept_before(*run.start())..=kept_before(run.end() + 1).checked_sub(1)?);
    let mut variant = Variant {
        form: Form { parts: Vec::new(), ..form.clone() },
        parts: Parts { entries: Vec::new(), payload: kept_before(parts.payload) },
    };
    for ((part, &entry), _) in form.parts.iter().zip(&parts.entries).zip(kept).filter(|(_, is_kept)| **is_kept) {
        let mut part = part.clone();
        let runs: Vec<_> = match &mut part.kind {
            PartKind::Checksum(checksum) => vec![&mut checksum.over],
            PartKind::Word(word) => {
                let roles = word.members.iter_mut().map(|member| &mut member.role);
                roles
                    .filter_map(|role| if let FrameRole::Length { over, .. } = role { Some(over) } else { None })
                    .collect()
            }
            _ => Vec::new(),
        };
        for run in runs {
            *run = shrunk(run).filter(|run| !run.is_empty()).ok_or_else(|| {
                error(
                    entry.span,
                    format!("`{}` can be there without what it covers", entry.name),
                    "give it the same `when`",
                )
            })?;
        }
        variant.form.parts.push(part);
        variant.parts.entries.push(entry);
    }
    if let Some(escape) = &mut variant.form.escape {
        // It covers the payload, which is always kept.
        escape.over = shrunk(&escape.over).ok_or(Stop::Reported)?;
    }
    Ok(variant)
}
