//! Frame forms.

mod alike;
mod carriers;
mod checksum;
mod choose;
mod crc_catalogue;
mod escape;
mod form;
mod header;
mod header_enum;
mod header_field;
mod literal;
mod mistakes;
mod part;
mod parts;
mod room;
mod same_code;
mod shadowed;
mod variants;
mod word;

pub(super) use alike::classes;
pub(super) use carriers::narrow;
pub(super) use choose::Forms;
use choose::sender;
use form::FormFacts;
use header::Header;

use super::checker::Checker;
use crate::diagnostic::{Checked, error, fail};
use crate::model::{Form, Side};
use crate::raw;

const MAX_FORMS: usize = 32;
const MAX_VARIANTS: usize = 64;

pub(super) fn check(checker: &mut Checker<'_>, raw: &raw::Spec) -> Forms {
    let Some(entries) = &raw.frames else { return Forms::default() };
    if entries.is_empty() || entries.len() > MAX_FORMS {
        let hint = "give each layout of a frame once, and let messages share it";
        checker.report.error(entries.key, format!("a spec has 1 to {MAX_FORMS} forms, not {}", entries.len()), hint);
        return Forms::default();
    }
    let mut header = Header::default();
    let drafts = entries.iter().map(|entry| {
        let draft = form::check(checker, &mut header, entry);
        checker.report.take(draft)
    });
    let drafts: Vec<_> = drafts.flatten().collect();
    let (errors, is_whole) = (checker.report.error_count(), drafts.len() == entries.len());
    // A name in a `when` may be that of a header field in a form that has an error.
    for when in drafts.iter().filter_map(|draft| draft.keys.when.as_deref()).filter(|_| is_whole) {
        checker.report.take(variants::add_flags(&mut header, when));
    }
    let (header, has_all_fields) = header.finish(checker);
    let is_whole = is_whole && has_all_fields;
    let can_read_conditions = is_whole && checker.report.error_count() == errors;
    let mut passed = Vec::new();
    for draft in drafts.iter().filter(|draft| can_read_conditions || !draft.has_conditions()) {
        let variants = draft.finish(&header, checker.report);
        passed.extend(checker.report.take(variants).into_iter().flatten());
    }
    checker.report.take(check_together(&passed));
    if !is_whole || checker.report.error_count() > errors {
        return Forms::default();
    }
    let (forms, facts) = passed.into_iter().unzip();
    (checker.spec.forms, checker.spec.header) = (forms, header);
    Forms { facts, are_valid: true }
}

/// Checks what needs both the forms and their messages.
pub(super) fn check_with_messages(checker: &mut Checker<'_>, forms: &Forms) {
    checker.report.take(same_code::check(&checker.spec, &forms.facts));
    shadowed::warn(&checker.spec, &forms.facts, checker.report);
}

fn check_together(forms: &[(Form, FormFacts)]) -> Checked<()> {
    let with_identifier = |wanted: bool| forms.iter().find(|(form, _)| form.identifier().is_some() == wanted);
    if let (Some((_, can)), Some((form, facts))) = (with_identifier(true), with_identifier(false)) {
        let message = format!("the form `{}` has no `identifier`, but another has", form.name);
        return Err(error(facts.span, message, "a spec is for CAN or for a byte stream").also(can.span, "a CAN form"));
    }
    if let Some((_, facts)) = forms.get(MAX_VARIANTS) {
        let message = format!("with each set of conditional parts counted, a spec has at most {MAX_VARIANTS} forms");
        return fail(facts.span, message, "give fewer parts a `when`");
    }
    for (index, (form, facts)) in forms.iter().enumerate() {
        if let Some((_, other)) = forms[..index].iter().find(|(other, _)| other.name == form.name) {
            let message = format!("two forms are named `{}`, one of them after its conditional part", form.name);
            return Err(error(facts.span, message, "rename one").also(other.span, "the other is here"));
        }
    }
    for side in [Side::Host, Side::Device] {
        let defaults: Vec<_> = forms.iter().filter(|(form, facts)| facts.is_default && form.is_from(side)).collect();
        for (index, (form, facts)) in defaults.iter().enumerate() {
            let takes_all = |earlier: &Form| {
                let (ours, theirs) = (earlier.payload(), form.payload());
                earlier.when.is_empty() && theirs.max <= ours.max && (ours.min <= theirs.min || ours.pad.is_some())
            };
            if let Some((_, first)) = defaults[..index].iter().find(|(earlier, _)| takes_all(earlier)) {
                let message = format!("the {} has two default forms, and the first takes every message", sender(side));
                let hint = "keep one `default: true`, or give the first a `when` or a narrower payload `length`";
                return Err(error(facts.span, message, hint).also(first.span, "the first is here"));
            }
        }
    }
    Ok(())
}
