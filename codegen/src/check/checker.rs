//! What the checks share: the model so far, and what is known of its types.

use std::collections::HashMap;

use cmdwire_plan::Context;
use cmdwire_plan::steps::RequestField;

use super::facts::{Facts, NamedType};
use super::names::Namespace;
use crate::diagnostic::{Checked, Report, Stop, fail};
use crate::model::{Endian, Link, Notes, Refusals, Source, Spec, TypeId};
use crate::raw::{self, Entry, Given, Map};
use crate::syntax::Span;

/// Bounds the time and memory of the checks and back ends, which named types could otherwise multiply without end.
const MAX_WORK: usize = 2_000_000;

/// The payload of the request whose stages and reply are being checked.
#[derive(Clone, Copy)]
pub(super) enum Request {
    /// Something else is being checked.
    Absent,
    Broken,
    Checked(TypeId),
}

pub(super) struct Checker<'a> {
    pub spec: Spec,
    pub report: &'a mut Report,
    pub endian: Endian,
    /// The entries of `types`.
    pub definitions: &'a [Entry<Map<raw::Field>>],
    /// How far the check of each definition has come.
    pub named: HashMap<&'a str, NamedType>,
    /// A key of the top level is unknown or has an error, so a name that seems missing may be there.
    pub incomplete: bool,
    /// What is known of each of the model's types, by its index.
    pub facts: Vec<Facts>,
    pub type_names: Namespace,
    /// How many fields are being checked, one inside the other.
    pub depth: usize,
    pub request: Request,
    /// The fields of that request that its answers have named so far.
    pub requested: Vec<RequestField>,
    work: usize,
}

impl<'a> Checker<'a> {
    pub fn new(raw: &'a Map<raw::Spec>, report: &'a mut Report) -> Self {
        let definitions: &[Entry<Map<raw::Field>>] = raw.types.as_ref().map_or(&[], |types| types);
        let waiting = definitions.iter().enumerate().map(|(index, entry)| (&*entry.name, NamedType::Waiting(index)));
        let spec: Spec = Spec {
            name: String::new(),
            notes: Notes::default(),
            source: Source::default(),
            link: Link::BASE,
            forms: Vec::new(),
            header: Vec::new(),
            types: Vec::new(),
            shared_stages: Vec::new(),
            commands: Vec::new(),
            events: Vec::new(),
            failures: Vec::new(),
            refusals: Refusals::default(),
        };
        Self {
            spec,
            report,
            endian: raw.endian.given().unwrap_or(Endian::Little),
            definitions,
            named: waiting.collect(),
            incomplete: raw.flawed,
            facts: Vec::new(),
            type_names: Namespace::default(),
            depth: 0,
            request: Request::Absent,
            requested: Vec::new(),
            work: 0,
        }
    }

    /// Runs `check` on the stages and the reply of a command, whose fields may name those of its `request`.
    /// That is `None` if it has an error.
    pub fn answering<T>(&mut self, request: Option<TypeId>, check: impl FnOnce(&mut Self) -> T) -> T {
        self.request = request.map_or(Request::Broken, Request::Checked);
        let checked = check(self);
        (self.request, self.requested) = (Request::Absent, Vec::new());
        checked
    }

    /// What surrounds a type that is being lowered.
    pub fn context(&self, is_nested: bool) -> Context<'_> {
        Context { types: &self.spec.types, is_nested, request: &self.requested, declared: None }
    }

    /// Counts work in units of about one field. Past the limit, the first call gives the error.
    pub fn spend(&mut self, work: usize, span: Span) -> Checked<()> {
        if self.work > MAX_WORK {
            return Err(Stop::Reported);
        }
        self.work = self.work.saturating_add(work);
        if self.work <= MAX_WORK {
            return Ok(());
        }
        let message = "the spec is too large: with its types written out, it has over 2,000,000 fields and values";
        fail(span, message, "use a list for what repeats, or split the protocol")
    }
}
