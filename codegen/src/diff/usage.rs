//! Finds where a spec uses its types.

use std::collections::BTreeSet;

use crate::model::{Field, Shape, Spec, TypeDef, TypeId};

/// The fields of a type, with the items of its lists.
pub(super) fn fields_and_items(def: &TypeDef) -> impl Iterator<Item = &Field> {
    def.fields().into_iter().flat_map(Field::with_items)
}

/// The groups, choices and aliases in the messages of a device.
pub(super) fn sent_by_device(spec: &Spec) -> BTreeSet<TypeId> {
    let answers = spec.commands.iter().flat_map(|command| command.stages.iter().chain(&command.reply));
    let others =
        spec.events.iter().map(|event| &event.message).chain(spec.failures.iter().map(|failure| &failure.message));
    let mut open: Vec<TypeId> = answers.chain(others).map(|message| message.payload).collect();
    let mut found = BTreeSet::new();
    while let Some(id) = open.pop() {
        for field in fields_and_items(&spec.types[id.0]).filter(|_| !found.contains(&id)) {
            open.extend(field.alias);
            if let Shape::Group(inner) | Shape::Choice { choice: inner, .. } = field.shape {
                open.push(inner);
            }
        }
        found.insert(id);
    }
    found
}
