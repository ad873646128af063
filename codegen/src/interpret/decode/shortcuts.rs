//! Quick ways through the commonest steps: binary numbers, words of them, and plain bytes.
//!
//! Finding out what a step of a plan asks for takes longer than doing it, so that is found out once for each spec.

use std::sync::Arc;

use cmdwire_plan::steps::{
    ByteKind, ByteRun, Codec, Count, FieldPlan, GroupPlan, Guard, Holder, Room, Source, StepKind,
};
use cmdwire_plan::{Names, Sign};

use super::output::{is_empty_when_absent, is_shown};
use crate::interpret::scalar::is_shrunk;
use crate::model::{Endian, Meaning, Name, Number, Ranges, TypeDef, TypeId, TypeKind};

/// For each type of a spec that is a group, the actions that read it.
#[derive(Debug, Clone)]
pub(in crate::interpret) struct Shortcuts(Vec<Vec<Action>>);

/// A step of a plan, or a part of one. `flag`, `extended` and `count` are indexes of variables.
#[derive(Debug, Clone)]
// A tag of its own is quicker to test than one that is hidden in a field.
#[repr(u8)]
pub(super) enum Action {
    /// Leaves the step of this index to the walk.
    Walk(usize),
    /// Skips the next `actions` unless the `flag` has this value. `else_walk` is a step that has a value even then.
    OnlyIf {
        flag: usize,
        is_set: bool,
        actions: usize,
        else_walk: Option<usize>,
    },
    /// Takes the bytes of a word, or of a number on its own. The actions after it read their bits from these.
    Take {
        len: u8,
        endian: Endian,
    },
    /// The same for a `can_id` that takes only 2 bytes unless its flag is set.
    TakeId {
        len: u8,
        endian: Endian,
        extended: usize,
    },
    Flag(Member),
    Unsigned(Member),
    Signed(Member),
    Enum(Member, Arc<Names>),
    CanId {
        member: Member,
        extended: usize,
    },
    /// Takes as many plain bytes as `count` says, or else all that are left.
    Bytes {
        name: Name,
        count: Option<usize>,
        allowed: Ranges,
    },
}

/// A number within the bytes that were taken last.
#[derive(Debug, Clone)]
pub(super) struct Member {
    /// `None` if users do not see it.
    pub name: Option<Name>,
    pub variable: usize,
    pub shift: u8,
    pub mask: u64,
}

impl Shortcuts {
    pub fn new(types: &[TypeDef]) -> Self {
        let actions =
            |def: &TypeDef| if let TypeKind::Group(group) = &def.kind { of_group(group.plan()) } else { vec![] };
        Self(types.iter().map(actions).collect())
    }

    pub(super) fn of(&self, group: TypeId) -> &[Action] {
        &self.0[group.0]
    }
}

fn of_group(plan: &GroupPlan) -> Vec<Action> {
    let mut all = Vec::new();
    for (step, kind) in plan.steps.iter().map(|step| &step.kind).enumerate() {
        let actions = match *kind {
            StepKind::Field(index) => of_field(plan, index, step),
            StepKind::Word { bytes, endian, ref members, .. } => {
                let wanted = members.iter().filter(|bits| !is_reserved(&plan.fields[bits.field]));
                let reads = wanted.map(|bits| of_member(plan, bits.field, &bits.number, bits.shift));
                [Some(Action::Take { len: bytes, endian })].into_iter().chain(reads).collect()
            }
        };
        all.extend(actions.unwrap_or_else(|| vec![Action::Walk(step)]));
    }
    all
}

fn of_field(plan: &GroupPlan, index: usize, step: usize) -> Option<Vec<Action>> {
    let field = &plan.fields[index];
    let read = match &field.layout.codec {
        _ if field.layout.room != Room::Rest => None,
        Codec::Number(number) => of_number(plan, index, number),
        Codec::Bytes(run) => of_bytes(field, run).map(|action| vec![action]),
        _ => None,
    };
    let mut actions = read.unwrap_or_else(|| vec![Action::Walk(step)]);
    let is_flag =
        |index: usize| plan.fields[index].layout.number().is_some_and(|it| it.scalar.meaning == Meaning::Bool);
    match &field.guard {
        Guard::Always => {}
        Guard::When(test) if is_flag(test.field) && test.holds(0) != test.holds(1) => {
            let (flag, is_set, else_walk) = (test.field, test.holds(1), is_empty_when_absent(field).then_some(step));
            actions.insert(0, Action::OnlyIf { flag, is_set, actions: actions.len(), else_walk });
        }
        _ => return None,
    }
    Some(actions)
}

fn of_number(plan: &GroupPlan, index: usize, number: &Number) -> Option<Vec<Action>> {
    let (len, endian) = (number.storage.bytes, number.storage.endian);
    let fills_its_bytes = number.storage.is_plain() && usize::from(number.coding.width) == 8 * usize::from(len);
    if !fills_its_bytes || number.scalar.varies() {
        return None;
    }
    let take = if is_shrunk(number, false) {
        Action::TakeId { len, endian, extended: number.extended? }
    } else {
        Action::Take { len, endian }
    };
    Some(if is_reserved(&plan.fields[index]) { vec![take] } else { vec![take, of_member(plan, index, number, 0)?] })
}

fn of_member(plan: &GroupPlan, variable: usize, number: &Number, shift: u8) -> Option<Action> {
    let (field, coding) = (&plan.fields[variable], number.coding);
    if matches!(field.source, Source::Fixed(_)) || number.special.is_some() || coding.digits.is_some() {
        return None;
    }
    let member = Member { name: is_shown(field).then(|| field.name.clone()), variable, shift, mask: coding.mask() };
    Some(match (&number.scalar.meaning, coding.sign) {
        (Meaning::Bool, Sign::Unsigned) => Action::Flag(member),
        (&Meaning::PLAIN, Sign::Unsigned) => Action::Unsigned(member),
        (&Meaning::PLAIN, Sign::TwosComplement) => Action::Signed(member),
        (Meaning::Enum(_), Sign::Unsigned) => Action::Enum(member, number.listed.clone()?),
        // A flag that comes later has no variable yet.
        (Meaning::CanId { .. }, Sign::Unsigned) => {
            Action::CanId { member, extended: number.extended.filter(|flag| *flag < variable)? }
        }
        _ => return None,
    })
}

fn of_bytes(field: &FieldPlan, run: &ByteRun) -> Option<Action> {
    let count = match run.series.count {
        Count::Held(Holder::Variable(variable)) => Some(variable),
        Count::Rest => None,
        _ => return None,
    };
    let is_plain = run.content == ByteKind::Bytes && run.pad.is_none() && run.each.is_plain() && run.each.bytes == 1;
    let action = || Action::Bytes { name: field.name.clone(), count, allowed: run.series.allowed.clone() };
    (is_plain && is_shown(field)).then(action)
}

const fn is_reserved(field: &FieldPlan) -> bool {
    matches!(&field.source, Source::Fixed(fixed) if !fixed.is_checked)
}
