//! Turns a spec into a document, section by section.

mod diagrams;
mod examples;
mod fields;
mod frames;
mod messages;
mod notes;
mod overview;
mod types;

use std::collections::BTreeSet;

use super::document::{Block, Document, Heading, Line};
use crate::interpret::Interpreter;
use crate::model::{Spec, TypeId};

/// Builds a document.
struct Composer<'a> {
    interpreter: &'a Interpreter,
    spec: &'a Spec,
    blocks: Vec<Block>,
    /// A link to the section being written.
    section: Line,
    notices: Vec<notes::Notice>,
    /// The types written in place that already have a section.
    shown: BTreeSet<TypeId>,
}

pub(super) fn compose(interpreter: &Interpreter) -> Document {
    let spec = interpreter.spec();
    let mut page: Composer<'_> = Composer {
        interpreter,
        spec,
        blocks: Vec::new(),
        section: Line::default().link(&spec.name, "top"),
        notices: Vec::new(),
        shown: BTreeSet::new(),
    };
    page.introduction();
    page.index();
    page.link();
    page.frames();
    page.messages();
    page.named_types();
    page.collected_notices();
    Document { title: format!("{} protocol reference", spec.name), blocks: page.blocks }
}

impl Composer<'_> {
    /// Opens a main section.
    fn chapter(&mut self, title: &str) {
        self.open(2, title.to_lowercase().replace(' ', "-"), title, None);
    }

    /// Opens the section of a form, message or type.
    fn entry(&mut self, kind: &str, name: &str, aside: Option<String>) {
        self.open(3, anchor(kind, name), name, aside);
    }

    fn open(&mut self, level: u8, anchor: String, title: &str, aside: Option<String>) {
        self.section = Line::default().link(title, &anchor);
        self.blocks.push(Block::Heading(Heading { level, anchor: Some(anchor), text: title.into(), aside }));
    }

    fn subheading(&mut self, title: impl Into<String>, aside: Option<String>) {
        self.blocks.push(Block::Heading(Heading { level: 4, anchor: None, text: title.into(), aside }));
    }

    fn paragraph(&mut self, line: Line) {
        if !line.0.is_empty() {
            self.blocks.push(Block::Paragraph(line));
        }
    }

    /// Adds a table, unless it has no rows. An empty last column is left out.
    fn table(&mut self, mut head: &'static [&'static str], mut rows: Vec<Vec<Line>>) {
        if rows.is_empty() {
            return;
        }
        if rows.iter().all(|row| row.last().is_some_and(|last| last.0.is_empty())) {
            head = &head[..head.len() - 1];
            for row in &mut rows {
                row.pop();
            }
        }
        self.blocks.push(Block::Table { head, rows });
    }
}

fn anchor(kind: &str, name: &str) -> String {
    format!("{kind}-{name}")
}

/// A link to the section of a form, message or type.
fn link(kind: &str, name: &str) -> Line {
    Line::default().link(name, anchor(kind, name))
}
