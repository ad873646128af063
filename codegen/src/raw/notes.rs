//! The keys of prose.

use super::keys::keys;
use super::{At, Given, Map};
use crate::model;

keys! {
    struct Prose "prose" {
        /// A description. Its first sentence is the summary.
        "doc" doc: String,
        /// Where the manual covers it.
        "section" section: String,
        /// What a user must know before using it.
        "warning" warning: String,
        /// What the spec assumes where neither the manual nor a device gives the answer.
        "assumptions" assumptions: Vec<At<String>>,
    }

    struct Notes "notes" {
        ..prose: Prose;
        /// Places where the manual is wrong.
        "errata" errata: Vec<At<Map<Erratum>>>,
    }

    struct Erratum "an erratum" {
        /// What the manual says.
        "printed" printed: String where required,
        /// Why the spec says otherwise.
        "reason" reason: String where required,
    }

    struct ExampleErratum "an erratum of an example" {
        /// What the manual says, if the misprint is not in a frame.
        "printed" printed: String,
        /// The request's frame as the manual misprints it.
        "sent" sent: String,
        /// The device's frame as the manual misprints it.
        "received" received: String,
        /// Why the spec says otherwise.
        "reason" reason: String where required,
    }
}

impl Prose {
    pub fn to_model(&self) -> model::Notes {
        let mut notes = model::Notes::default().with_doc(self.doc.given().unwrap_or_default());
        notes.section = self.section.given();
        notes.warning = self.warning.given();
        notes.assumptions = self.assumptions.iter().flat_map(|list| list.iter()).map(|at| at.value.clone()).collect();
        notes
    }
}

impl Notes {
    pub fn to_model(&self) -> model::Notes {
        let mut notes = self.prose.to_model();
        notes.errata = Erratum::to_model(self.errata.as_deref());
        notes
    }
}

impl Erratum {
    pub fn to_model(errata: Option<&At<Vec<At<Map<Self>>>>>) -> Vec<model::Erratum> {
        let convert = |raw: &At<Map<Self>>| Some(model::Erratum::new(raw.printed.given()?, raw.reason.given()?));
        errata.iter().flat_map(|list| list.iter()).filter_map(convert).collect()
    }
}
