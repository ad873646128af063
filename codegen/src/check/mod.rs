//! From a spec's text to its checked model.
//!
//! Each part of a spec is checked on its own. One that has an error is left out of the model, and what depends on it is
//! skipped without a further error. So one run shows every independent error, wrong examples included.

mod checker;
mod code_rule;
mod facts;
mod fields;
mod frames;
mod kind;
mod link;
mod messages;
mod names;
mod numbers;
mod reserved;

use checker::Checker;
#[cfg(feature = "tools")]
pub(crate) use numbers::mask;

use crate::diagnostic::{Diagnostics, Report, error};
use crate::interpret::Interpreter;
use crate::model::Spec;
pub use crate::raw::MAX_SPEC_BYTES;
use crate::raw::{self, Document, Given, Map, Read};

/// A spec that has passed every check, its examples included.
#[derive(Debug)]
#[non_exhaustive]
pub struct Loaded {
    /// Encodes and decodes its messages, and holds its model.
    pub interpreter: Interpreter,
    /// What is allowed but probably not meant.
    pub warnings: Diagnostics,
}

/// Checks the spec in `bytes` and runs its examples. `path` only names the file in diagnostics.
///
/// # Errors
/// Every independent error of the spec.
pub fn load(path: &str, bytes: &[u8]) -> Result<Loaded, Diagnostics> {
    let document = raw::open(path, bytes)?;
    let translates = document.value("translates").map(|node| node.span);
    let Document { text, root, mut report } = document;
    if let Some(span) = translates {
        report.error(span, "this file is an overlay, not a spec", "give the spec that it translates");
        return Err(report.finish(path, text));
    }
    let raw = Read::read(&root, &mut report);
    drop(root);
    let interpreter = raw.and_then(|raw| check(&raw, &mut report)).map(Interpreter::new);
    for fault in interpreter.iter().flat_map(Interpreter::run_examples) {
        report.add(error(fault.span, fault.message, "correct the example or the layout").with_notes(fault.notes));
    }
    match interpreter.filter(|_| report.error_count() == 0) {
        Some(interpreter) => Ok(Loaded { interpreter, warnings: report.finish(path, text) }),
        None => Err(report.finish(path, text)),
    }
}

/// The model of the messages that have no error, if the frames have none.
fn check(raw: &Map<raw::Spec>, report: &mut Report) -> Option<Spec> {
    let mut checker = Checker::new(raw, report);
    if let Some(protocol) = &raw.protocol {
        names::check_protocol_name(protocol, checker.report);
    }
    checker.spec.name = raw.protocol.given().unwrap_or_default();
    checker.spec.notes = raw.notes.to_model();
    checker.spec.source = raw.source.as_ref().map(|source| source.to_model()).unwrap_or_default();
    if let Some(given) = &raw.link {
        checker.spec.link = link::check(given, checker.report);
    }
    let forms = frames::check(&mut checker, raw);
    if let Some(given) = raw.link.as_ref().filter(|_| checker.spec.is_can()) {
        link::check_for_can(given, checker.report);
    }
    fields::check_named_types(&mut checker);
    let is_valid = messages::check(&mut checker, &forms, raw);
    if is_valid {
        frames::check_with_messages(&mut checker, &forms);
    }
    (is_valid && raw.endian.is_some()).then_some(checker.spec)
}
