//! What an answer repeats of its request, or of a stage before it.

use cmdwire_runtime::__private::table::{Endian, Position, Slot};

use super::placed::{Placed, placed};
use crate::model::{Command, Echo, Message, Shape, Spec};

/// The most bytes of a run that an answer can repeat.
const LONGEST_RUN: usize = 8 * cmdwire_runtime::__private::table::MAX_ECHOED;

/// Where a value lies that can be repeated.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Place {
    /// A number.
    Number(Slot),
    /// Bytes or text of one size, in pieces of up to 8 bytes.
    Run(Vec<Slot>),
}

/// The value that an `echo` names.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Source {
    /// A field of the request.
    Request(Place),
    /// A handle: a number in the stage at this place.
    Stage(usize, Slot),
}

/// A field of an answer that repeats another.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Repeat {
    /// The field's path.
    pub field: String,
    /// Its place in the answer.
    pub place: Place,
    /// The path that its `echo` gives.
    pub source: String,
    /// The byte that ends it, if it is a text that may be shorter than its place.
    pub terminator: Option<u8>,
}

impl Place {
    /// The place of a field, if it is a number, or bytes or text of one size.
    #[must_use]
    pub fn of(found: &Placed<'_>) -> Option<Self> {
        if let Some(slot) = found.slot {
            return Some(Self::Number(slot));
        }
        let is_run = matches!(found.field.shape, Shape::Bytes(_) | Shape::Text(_));
        let size = found.plan.layout.extent.fixed().filter(|&size| is_run && size <= LONGEST_RUN)?;
        let size = u8::try_from(size).ok()?;
        let piece = |start: u8| {
            let bytes = (size - start).min(8);
            let at = Position::Start(found.offset.saturating_add(start.into()));
            Slot { at, bytes, endian: Endian::Big, shift: 0, width: 8 * bytes }
        };
        Some(Self::Run((0..size).step_by(8).map(piece).collect()))
    }

    /// The place of the field with this path in a message.
    #[must_use]
    pub fn find(spec: &Spec, message: &Message, path: &str) -> Option<Self> {
        Self::of(placed(spec, spec.group(message.payload)).iter().find(|found| found.path == path)?)
    }

    /// Its slots, in wire order.
    #[must_use]
    pub fn slots(&self) -> &[Slot] {
        match self {
            Self::Number(slot) => std::slice::from_ref(slot),
            Self::Run(slots) => slots,
        }
    }

    /// The size of a run in bytes; `None` for a number.
    #[must_use]
    pub fn run_size(&self) -> Option<usize> {
        matches!(self, Self::Run(_)).then(|| self.slots().iter().map(|slot| usize::from(slot.bytes)).sum())
    }
}

impl Source {
    /// What `path` names in an answer to `command`: a field of its request, or else `STAGE.FIELD`.
    #[must_use]
    pub fn find(spec: &Spec, command: &Command, path: &str) -> Option<Self> {
        Place::find(spec, &command.request, path).map(Self::Request).or_else(|| Self::handle(spec, command, path))
    }

    /// The number that `path` names as `STAGE.FIELD`.
    #[must_use]
    pub fn handle(spec: &Spec, command: &Command, path: &str) -> Option<Self> {
        let (name, field) = path.split_once('.')?;
        let stage = command.stages.iter().position(|stage| stage.name == name)?;
        let Place::Number(slot) = Place::find(spec, &command.stages[stage], field)? else { return None };
        Some(Self::Stage(stage, slot))
    }
}

/// The fields of `answer` that repeat another: those with an `echo`, and those `listed` by the command.
#[must_use]
pub fn repeats(spec: &Spec, answer: &Message, listed: &[(String, String)]) -> Vec<Repeat> {
    let repeat = |found: Placed<'_>| {
        let source = match &found.field.echo {
            Some(Echo::Field(source)) => source,
            _ => &listed.iter().find(|(field, _)| *field == found.path)?.1,
        };
        let plain = found.field.run().filter(|run| run.format.bits_per_byte.is_none());
        let terminator = plain.and_then(|run| run.format.terminator);
        Some(Repeat { terminator, place: Place::of(&found)?, source: source.clone(), field: found.path })
    };
    placed(spec, spec.group(answer.payload)).into_iter().filter_map(repeat).collect()
}
