//! Docstrings from a spec's notes.

use super::text::within_triple_quotes;
use crate::library::{Field, Notes};
use crate::syntax::printable;

/// The width of a docstring's text, less its indentation.
const TEXT_WIDTH: usize = 100;

/// The lines of a docstring.
pub(super) struct Docs(Vec<String>);

impl Docs {
    /// The description, or `fallback` if there is none, and then the section, warning, assumptions and errata.
    pub fn new(notes: &Notes, fallback: &str) -> Self {
        let description = if notes.doc.trim().is_empty() { fallback } else { &notes.doc };
        let paragraphs = description.lines().map(String::from).chain(remarks(notes));
        paragraphs.fold(Self(Vec::new()), |docs, paragraph| docs.paragraph(&paragraph))
    }

    pub fn paragraph(mut self, text: &str) -> Self {
        if !text.trim().is_empty() {
            self.0.extend((!self.0.is_empty()).then(String::new));
            self.wrap("", "", text);
        }
        self
    }

    /// Adds a list of names with their descriptions, unless it is empty.
    pub fn section(mut self, title: &str, entries: &[(String, String)]) -> Self {
        if !entries.is_empty() {
            self.0.extend([String::new(), format!("{title}:")]);
        }
        for (name, description) in entries {
            self.wrap("    ", "        ", &format!("{name}: {description}"));
        }
        self
    }

    /// The docstring, with a line end.
    pub fn literal(&self, indent: usize) -> String {
        let margin = " ".repeat(indent);
        let indented = |line: &String| if line.is_empty() { "\n".into() } else { format!("{margin}{line}\n") };
        let text = match &self.0[..] {
            [line] => line.clone(),
            lines => lines.iter().map(indented).collect::<String>().trim_start().to_owned() + &margin,
        };
        format!("{margin}\"\"\"{}\"\"\"\n", within_triple_quotes(&text))
    }

    fn wrap(&mut self, first: &str, later: &str, text: &str) {
        // `help()` prints a docstring to a terminal, so control characters are spelt out.
        let mut words = text.split_whitespace().map(printable);
        let mut line = format!("{first}{}", words.next().unwrap_or("".into()));
        for word in words {
            if line.len() + word.len() < TEXT_WIDTH {
                line.push(' ');
            } else {
                self.0.push(std::mem::replace(&mut line, later.into()));
            }
            line.push_str(&word);
        }
        self.0.push(line);
    }
}

/// All that the spec says of a field, as one paragraph.
pub(super) fn of_field(field: Field<'_>) -> String {
    let default = field.default_value().map(|value| format!("default {value}"));
    let limits = field.limits_text();
    let is_new = |unit: &&str| limits.as_ref().is_none_or(|limits| !limits.contains(unit));
    let unit = field.unit().filter(is_new).map(|unit| format!("in {unit}"));
    let facts = [Some(field.type_text()), limits, unit, default];
    format!("[{}] {}", facts.into_iter().flatten().collect::<Vec<_>>().join(", "), of_notes(field.notes()))
}

/// Notes as one paragraph.
pub(super) fn of_notes(notes: &Notes) -> String {
    [notes.doc.clone()].into_iter().chain(remarks(notes)).collect::<Vec<_>>().join(" ")
}

fn remarks(notes: &Notes) -> impl Iterator<Item = String> {
    let section = notes.section.iter().map(|section| format!("Manual: section {section}."));
    let warning = notes.warning.iter().map(|warning| format!("Warning: {warning}"));
    let assumptions = notes.assumptions.iter().map(|assumption| format!("Assumption: {assumption}"));
    let errata =
        notes.errata.iter().map(|own| format!("Erratum. The manual has: {} Ruling: {}", own.printed, own.reason));
    section.chain(warning).chain(assumptions).chain(errata)
}
