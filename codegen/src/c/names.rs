//! From a spec's names to C's. Where two would be the same, the later one gets a number.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Debug;

use cmdwire_plan::steps::{FieldPlan, GroupPlan, Source};
use heck::ToSnakeCase;

use super::text::identifiers;
use super::{reserved, templates};
use crate::model::{Message, MessageId, Spec, TypeId, TypeOrigin};

/// The names at file scope.
#[derive(Debug)]
pub(super) struct Names {
    type_stems: Vec<String>,
    taken: RefCell<BTreeSet<String>>,
    given: RefCell<BTreeMap<(String, String), String>>,
}

/// How a field appears in its group's struct.
#[derive(Debug, Clone)]
pub(super) struct Member {
    /// The member that holds its value.
    pub(super) name: String,
    /// The member that says whether it is there, if it may be missing.
    pub(super) presence: Option<String>,
}

impl Names {
    pub(super) fn new(spec: &Spec) -> Self {
        let mut stems = BTreeSet::new();
        let mut wanted: Vec<String> = spec.types.iter().map(|def| def.name.to_snake_case()).collect();
        // A payload that has several roles is named after the first.
        for (id, message) in messages(spec).collect::<Vec<_>>().into_iter().rev() {
            if spec.types[message.payload.0].origin == TypeOrigin::Message {
                wanted[message.payload.0] = message_stem(spec, id, message);
            }
        }
        let type_stems = wanted.iter().map(|stem| claim(&mut stems, stem)).collect();
        let mut taken = BTreeSet::new();
        for side in ["request", "response"] {
            let text = templates::ALL.concat().replace("{{side}}", side).replace("{{SIDE}}", &side.to_uppercase());
            taken.extend(identifiers(&text).map(str::to_owned));
        }
        Self { type_stems, taken: RefCell::new(taken), given: RefCell::default() }
    }

    /// The name that `owner` gets when it asks for `wanted`. It is the same each time.
    pub(super) fn unique(&self, owner: impl Debug, wanted: String) -> String {
        let mut given = self.given.borrow_mut();
        let entry = given.entry((format!("{owner:?}"), wanted));
        entry.or_insert_with_key(|(_, wanted)| claim(&mut self.taken.borrow_mut(), wanted)).clone()
    }

    pub(super) fn stem(&self, id: TypeId) -> &str {
        &self.type_stems[id.0]
    }

    pub(super) fn type_name(&self, id: TypeId) -> String {
        self.unique(id, format!("${}_t", self.stem(id)))
    }

    /// The private function that does `verb` for a type.
    pub(super) fn codec(&self, verb: &str, id: TypeId) -> String {
        self.unique(id, format!("{verb}_{}", self.stem(id)))
    }

    /// The constant for an enum's value or a choice's variant.
    pub(super) fn constant(&self, id: TypeId, name: &str) -> String {
        self.unique((id, name), format!("@{}_{name}", self.stem(id)).to_uppercase())
    }

    /// The constant that says that a number has none of its special values.
    pub(super) fn plain_kind(&self, id: TypeId) -> String {
        self.unique(id, format!("@{}_VALUE", self.stem(id).to_uppercase()))
    }
}

/// The start of every public name of a protocol, without the underscore.
pub(super) fn prefix(spec: &Spec) -> String {
    led_by_letter(&spec.name.replace('-', "_"))
}

/// Every message of a spec, with its id.
pub(super) fn messages(spec: &Spec) -> impl Iterator<Item = (MessageId, &Message)> {
    spec.message_ids().filter_map(|id| Some((id, spec.message(id)?)))
}

/// The part that the names of a message have in common: its own name and its role.
pub(super) fn message_stem(spec: &Spec, id: MessageId, message: &Message) -> String {
    let name = &message.name;
    match id {
        MessageId::Request(_) => format!("{name}_request"),
        MessageId::Reply(_) => format!("{name}_reply"),
        MessageId::Event(_) => format!("{name}_event"),
        MessageId::Failure { .. } => format!("{name}_failure"),
        MessageId::Stage(command, _) => {
            let request = &spec.commands[command].request;
            let has_own_code = message.code.is_none() || message.code != request.code;
            if has_own_code && spec.shared_stages.contains(&message.payload) {
                format!("{name}_stage")
            } else {
                format!("{}_{name}_stage", request.name)
            }
        }
    }
}

/// For each field of a group, its members; `None` for those that are worked out or fixed.
pub(super) fn members(plan: &GroupPlan) -> Vec<Option<Member>> {
    let mut taken = BTreeSet::new();
    let is_shown = |field: &FieldPlan| matches!(field.source, Source::Given | Source::Extended(_));
    let names: Vec<Option<String>> =
        plan.fields.iter().map(|field| is_shown(field).then(|| claim(&mut taken, &member(&field.name)))).collect();
    let with_presence = |(name, field): (Option<String>, &FieldPlan)| {
        let is_option = field.is_option && field.source == Source::Given;
        Some(Member {
            name: name?,
            presence: is_option.then(|| claim(&mut taken, &member(&format!("has_{}", field.name)))),
        })
    };
    names.into_iter().zip(&plan.fields).map(with_presence).collect()
}

/// The members of one struct or union, for these names.
pub(super) fn distinct_members<'a>(names: impl IntoIterator<Item = &'a str>) -> Vec<String> {
    let mut taken = BTreeSet::new();
    names.into_iter().map(|name| claim(&mut taken, &member(name))).collect()
}

fn member(name: &str) -> String {
    // In C++, a member must not bear the name of a type that its struct uses.
    if reserved::is_reserved(name) || name.ends_with("_t") { format!("{name}_") } else { led_by_letter(name) }
}

fn led_by_letter(name: &str) -> String {
    if name.starts_with(|first: char| first.is_ascii_digit()) { format!("n{name}") } else { name.to_owned() }
}

fn claim(taken: &mut BTreeSet<String>, wanted: &str) -> String {
    let (stem, ending) = wanted.strip_suffix("_t").map_or((wanted, ""), |stem| (stem, "_t"));
    let (mut name, mut number) = (wanted.to_owned(), 1);
    while !taken.insert(name.clone()) {
        number += 1;
        name = format!("{}_{number}{ending}", stem.trim_end_matches('_'));
    }
    name
}
