//! The fields that lie at the same place in every payload of a message.

use cmdwire_plan::steps::{Codec, FieldPlan, Guard, Layout, RequestField, Step, StepKind};
use cmdwire_runtime::__private::table::{Position, Slot};

use crate::model::{Command, Field, Group, Spec};

/// A field at a fixed place.
#[derive(Debug, Clone)]
pub struct Placed<'a> {
    /// The field.
    pub field: &'a Field,
    /// Its plan.
    pub plan: &'a FieldPlan,
    /// Its name, after those of the groups around it: `config.baud`.
    pub path: String,
    /// Where it, or its word, starts.
    pub offset: u32,
    /// Its bits, if it is a number of one size and at most eight bytes. Outside a word, that is all of its bytes.
    pub slot: Option<Slot>,
}

/// The fields that start at a fixed place, with nested groups opened. The last may be optional.
#[must_use]
pub fn placed<'a>(spec: &'a Spec, group: &'a Group) -> Vec<Placed<'a>> {
    let mut found = Vec::new();
    collect(spec, group, "", 0, &mut found);
    found
}

fn collect<'a>(spec: &'a Spec, group: &'a Group, prefix: &str, start: u32, found: &mut Vec<Placed<'a>>) {
    let (fields, plans): (Vec<&Field>, _) = (group.fields().collect(), &group.plan().fields);
    for step in &group.plan().steps {
        let Some(offset) = step.offset.and_then(|offset| start.checked_add(offset.try_into().ok()?)) else { return };
        for (index, slot) in slots(step, plans, offset) {
            let (field, plan) = (fields[index], &plans[index]);
            let path = format!("{prefix}{}", field.name);
            match (&plan.guard, &plan.layout.codec) {
                (Guard::Always, Codec::Group(inner)) => {
                    collect(spec, spec.group(inner.id), &(path + "."), offset, found);
                }
                (Guard::When(_), _) | (_, Codec::Group(_)) => {}
                _ => found.push(Placed { field, plan, path, offset, slot }),
            }
        }
    }
}

/// The index of each field of a step that starts at `offset`, with its slot if it has one.
pub(super) fn slots(step: &Step, fields: &[FieldPlan], offset: u32) -> Vec<(usize, Option<Slot>)> {
    let at = Position::Start(offset);
    match step.kind {
        StepKind::Word { bytes, endian, ref members, .. } => {
            let slot = |shift, width| Some(Slot { at, bytes, endian, shift, width });
            members.iter().map(|bits| (bits.field, slot(bits.shift, bits.number.scalar.width))).collect()
        }
        StepKind::Field(index) => {
            let layout = &fields[index].layout;
            let storage = layout.number().map(|number| number.storage);
            let storage = storage.filter(|own| own.bytes <= 8 && layout.extent.fixed().is_some());
            vec![(
                index,
                storage.map(|own| Slot { at, bytes: own.bytes, endian: own.endian, shift: 0, width: own.bytes * 8 }),
            )]
        }
    }
}

/// The places in a command's request of the numbers that decoders of its stages and reply are given, in their order.
#[must_use]
pub fn requested(spec: &Spec, command: &Command) -> Vec<Slot> {
    let mut named = Vec::new();
    for answer in command.stages.iter().chain(&command.reply) {
        let plan = spec.group(answer.payload).plan();
        named.extend(&plan.scope.requested);
        plan.fields.iter().for_each(|field| add_requested(&field.layout, &mut named));
    }
    let count = named.iter().map(|field| field.index + 1).fold(0, usize::max);
    let paths = (0..count).filter_map(|index| Some(&*named.iter().rfind(|field| field.index == index)?.name));
    let places = if named.is_empty() { Vec::new() } else { placed(spec, spec.group(command.request.payload)) };
    paths.filter_map(|path| places.iter().find(|found| found.path == path)?.slot).collect()
}

fn add_requested<'a>(layout: &'a Layout, named: &mut Vec<&'a RequestField>) {
    match &layout.codec {
        Codec::List(_, item) => add_requested(item, named),
        Codec::Group(group) => {
            named.extend(&group.plan.scope.requested);
            group.plan.fields.iter().for_each(|field| add_requested(&field.layout, named));
        }
        Codec::Choice(choice, _) => {
            named.extend(&choice.plan.scope.requested);
            choice.plan.variants.iter().flat_map(|variant| &variant.layout).for_each(|own| add_requested(own, named));
        }
        _ => {}
    }
}
