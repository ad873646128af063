//! Descriptions, warnings, assumptions and errata: in place, and collected at the end.

use super::Composer;
use crate::model::{Erratum, Notes};
use crate::reference::document::{Block, Inline, Line, NoticeKind, text};

/// A notice and the places where it stands.
pub(super) struct Notice {
    kind: NoticeKind,
    /// What the manual prints, for an erratum.
    printed: Option<String>,
    words: String,
    places: Vec<Line>,
}

impl Composer<'_> {
    /// Writes the notes of a section, or of its `part`. `facts` follow the description.
    pub(super) fn notes(&mut self, notes: &Notes, part: Option<&str>, facts: Vec<Line>) {
        for paragraph in notes.doc.split("\n\n") {
            self.paragraph(text(paragraph));
        }
        self.paragraph(Line::sentences(facts.into_iter().chain(manual_section(notes))));
        for (kind, line) in self.record_all(notes, part) {
            self.blocks.push(Block::Notice(kind, line));
        }
    }

    /// The notes of the table row `name`. `facts` follow the description.
    pub(super) fn cell(&mut self, notes: &Notes, name: &str, facts: Vec<Line>) -> Line {
        let prose = Line::sentences([text(&notes.doc)].into_iter().chain(facts).chain(manual_section(notes)));
        let notices = self.record_all(notes, Some(name)).into_iter();
        let labelled = notices.map(|(kind, line)| Line::sentences([Line::default().with(Inline::Label(kind)), line]));
        Line::join([prose].into_iter().chain(labelled), &Inline::Break)
    }

    pub(super) fn warn(&mut self, words: &str) {
        let (kind, line) = self.record(NoticeKind::Warning, None, words, None);
        self.blocks.push(Block::Notice(kind, line));
    }

    fn record_all(&mut self, notes: &Notes, part: Option<&str>) -> Vec<(NoticeKind, Line)> {
        let warnings = notes.warning.iter().map(|words| (NoticeKind::Warning, None, words));
        let assumptions = notes.assumptions.iter().map(|words| (NoticeKind::Assumption, None, words));
        let errata =
            notes.errata.iter().map(|Erratum { printed, reason, .. }| (NoticeKind::Erratum, Some(printed), reason));
        let all = warnings.chain(assumptions).chain(errata);
        all.map(|(kind, printed, words)| self.record(kind, printed, words, part)).collect()
    }

    fn record(
        &mut self,
        kind: NoticeKind,
        printed: Option<&String>,
        words: &str,
        part: Option<&str>,
    ) -> (NoticeKind, Line) {
        let place = part.into_iter().fold(self.section.clone(), |line, part| line.text(": ").text(part));
        let same =
            |known: &&mut Notice| known.kind == kind && known.words == words && known.printed.as_ref() == printed;
        match self.notices.iter_mut().find(same) {
            Some(known) => known.places.push(place),
            None => {
                self.notices.push(Notice { kind, printed: printed.cloned(), words: words.into(), places: vec![place] });
            }
        }
        (kind, wording(printed, words))
    }

    pub(super) fn collected_notices(&mut self) {
        let chapters = [
            (NoticeKind::Warning, "Warnings", "What to know before using these messages."),
            (NoticeKind::Assumption, "Assumptions", "Rulings that neither the manual nor a device confirms."),
            (NoticeKind::Erratum, "Errata", "Where the manual is wrong, and why this reference says otherwise."),
        ];
        for (kind, title, lead) in chapters {
            let row = |notice: &Notice| {
                vec![Line::join(notice.places.clone(), &Inline::Break), wording(notice.printed.as_ref(), &notice.words)]
            };
            let rows: Vec<Vec<Line>> = self.notices.iter().filter(|notice| notice.kind == kind).map(row).collect();
            if !rows.is_empty() {
                self.chapter(title);
                self.paragraph(text(lead));
                self.table(&["Where", "Note"], rows);
            }
        }
    }
}

fn wording(printed: Option<&String>, words: &str) -> Line {
    let Some(printed) = printed else { return text(words) };
    Line::join([text(format!("Printed: {printed}")), text(format!("Correction: {words}"))], &Inline::Break)
}

fn manual_section(notes: &Notes) -> Option<Line> {
    notes.section.as_ref().map(|section| text(format!("Manual section {section}.")))
}
