//! A spec's notes as the paragraphs of comments.

use super::text::comment;
use crate::model::{Condition, Field, Meaning, Notes, Presence, Shape};

pub(super) fn paragraphs(notes: &Notes) -> Vec<String> {
    let mut all = vec![notes.doc.clone()];
    all.extend(notes.warning.iter().map(|warning| format!("Warning: {warning}")));
    all.extend(notes.assumptions.iter().map(|assumption| format!("Assumed: {assumption}")));
    all.extend(
        notes
            .errata
            .iter()
            .map(|erratum| format!("Erratum. The manual prints: {} {}", erratum.printed, erratum.reason)),
    );
    all.extend(notes.section.iter().map(|section| format!("See section {section} of the manual.")));
    all
}

/// The comment of a member. `conversion` is the function that turns it into its real value.
pub(super) fn field_comment(field: &Field, conversion: Option<&str>) -> String {
    let mut all = paragraphs(&field.notes);
    let mut facts = Vec::new();
    let item = field.with_items().last().unwrap_or(field);
    facts.extend(conversion.map(|name| format!("This is the stored integer, which {name}() converts.")));
    facts.extend(item.unit.iter().map(|unit| format!("Unit: {unit}.")));
    if let Some(scalar) = item.scalar() {
        facts.extend((scalar.meaning == Meaning::Set).then(|| "Bit n says whether n is a member.".to_owned()));
        facts.extend(scalar.range.iter().map(|range| format!("Range: {range}.")));
        facts.extend(scalar.real_range().map(|(low, high)| format!("Range: {low}..{high}.")));
        facts.extend(scalar.steps().map(|steps| format!("It is {steps}.")));
    }
    if let Some(run) = field.run() {
        facts.extend(run.length.single().is_none().then(|| format!("Length: {}.", run.length)));
        let is_latin1 = matches!(field.shape, Shape::Text(_)) && run.format.is_latin1();
        facts.extend(is_latin1.then(|| "In Latin-1.".to_owned()));
    }
    if let Presence::When(condition) = &field.presence {
        facts.push(format!("There only {}.", clause(condition)));
    }
    facts.extend(field.rules.iter().map(|rule| format!("Limited to {} {}.", rule.allowed, clause(&rule.condition))));
    facts.extend(field.default.iter().map(|default| format!("The spec's default is {default}.")));
    all[0] = format!("{} {}", all[0].trim_end(), facts.join(" "));
    comment(all)
}

fn clause(condition: &Condition) -> String {
    format!("when {} is {}{}", condition.field, if condition.negated { "not " } else { "" }, condition.values)
}
