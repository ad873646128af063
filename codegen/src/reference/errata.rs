//! Counts the errata of a spec, without the cost of composing its page.

use std::collections::HashSet;

use crate::model::{Field, Item, Notes, Spec, TypeDef, TypeKind};

/// How many errata the reference lists. One that stands in several places counts once.
#[must_use]
pub fn count_errata(spec: &Spec) -> usize {
    let errata = all_notes(spec).into_iter().flat_map(|notes| &notes.errata);
    errata.map(|erratum| (&erratum.printed, &erratum.reason)).collect::<HashSet<_>>().len()
}

fn all_notes(spec: &Spec) -> Vec<&Notes> {
    let mut all = vec![&spec.notes];
    for form in &spec.forms {
        all.push(&form.notes);
        all.extend(form.parts.iter().map(|part| &part.notes));
        all.extend(form.members().map(|member| &member.notes));
    }
    all.extend(spec.header.iter().map(|field| &field.notes));
    // An event that is also a command or a reply is listed among the events alone.
    for command in spec.commands.iter().filter(|command| command.event.is_none()) {
        let reply = command.reply.iter().filter(|_| command.reply_event.is_none());
        all.extend([&command.request].into_iter().chain(&command.stages).chain(reply).map(|message| &message.notes));
    }
    all.extend(spec.events.iter().map(|event| &event.message.notes));
    all.extend(spec.failures.iter().map(|failure| &failure.message.notes));
    all.extend(spec.examples().map(|example| &example.notes));
    all.extend(spec.types.iter().flat_map(notes_of_type));
    all
}

fn notes_of_type(def: &TypeDef) -> Vec<&Notes> {
    let mut all = vec![&def.notes];
    all.extend(def.fields().into_iter().flat_map(Field::with_items).map(|field| &field.notes));
    match &def.kind {
        TypeKind::Enum(listed) => all.extend(listed.values.iter().map(|value| &value.notes)),
        TypeKind::Group(group) => all.extend(group.items.iter().filter_map(|item| match item {
            Item::Word(word) => Some(&word.notes),
            Item::Field(_) => None,
        })),
        TypeKind::Choice(choice) => all.extend(choice.variants.iter().map(|variant| &variant.notes)),
        TypeKind::Alias(_) => {}
    }
    all
}
