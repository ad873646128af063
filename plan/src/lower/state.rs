//! What the passes over one type share.

use std::collections::HashMap;

use super::context::Context;
use crate::field::{Field, Item, Role};
use crate::problem::{Problem, Spot, Valid};
use crate::scalar::Scalar;
use crate::steps::{Link, LinkKind, Measure, RequestField, Scope, Variable};

pub(super) struct Lowering<'a> {
    pub context: Context<'a>,
    /// A field is lowered with no group around it, so the names in it stay unresolved.
    pub is_alone: bool,
    /// The fields of a group, each with the index of its item.
    pub fields: Vec<(&'a Field, usize)>,
    /// The role of each field so far.
    pub roles: Vec<Role>,
    pub variables: Vec<Usage>,
    pub by_name: HashMap<String, usize>,
    pub ties: Vec<Tie>,
    pub requested: Vec<RequestField>,
    pub needs_request: bool,
    pub problems: Vec<Problem>,
}

/// What is known of a variable.
pub(super) struct Usage {
    pub name: String,
    /// The field that has it on the wire, itself or in a nested group. `None` if it lies outside.
    pub field: Option<usize>,
    pub scalar: Option<Scalar>,
    /// The indexes of the ties that make demands on it.
    pub ties: Vec<usize>,
}

/// One field's need of another.
pub(super) struct Tie {
    /// Where the holder is named.
    pub at: Spot,
    /// The name of the field or variant that needs it.
    pub user: String,
    pub variable: usize,
    pub kind: TieKind,
    /// The values that the holder must be able to store. For a mask, the greatest number of items.
    pub needs: Vec<i128>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum TieKind {
    Measure(Measure),
    /// A count, size or tag within a type whose plan is not known.
    Unknown,
    Mask,
    Extended,
}

impl<'a> Lowering<'a> {
    pub fn new(items: &'a [Item], context: Context<'a>) -> Self {
        let fields: Vec<_> =
            items.iter().enumerate().flat_map(|(index, item)| item.fields().map(move |field| (field, index))).collect();
        // Roles from an earlier lowering are worked out anew.
        let unassigned = |field: &Field| if field.role.source().is_some() { Role::Value } else { field.role.clone() };
        let mut lowering = Self {
            context,
            is_alone: false,
            roles: fields.iter().map(|(field, _)| unassigned(field)).collect(),
            fields: fields.clone(),
            variables: Vec::new(),
            by_name: HashMap::new(),
            ties: Vec::new(),
            requested: Vec::new(),
            needs_request: false,
            problems: Vec::new(),
        };
        for (index, (field, _)) in fields.into_iter().enumerate() {
            lowering.add_variable(field.name.clone(), Some(index), field.scalar().cloned());
        }
        lowering
    }

    pub fn field(&self, index: usize) -> &'a Field {
        self.fields[index].0
    }

    pub fn add_variable(&mut self, name: String, field: Option<usize>, scalar: Option<Scalar>) -> usize {
        self.by_name.insert(name.clone(), self.variables.len());
        self.variables.push(Usage { name, field, scalar, ties: Vec::new() });
        self.variables.len() - 1
    }

    /// The index of the field of this group that `name` names.
    pub fn local(&self, name: &str, at: Spot) -> Valid<usize> {
        self.by_name.get(name).copied().filter(|index| *index < self.fields.len()).ok_or_else(|| unknown(name, at))
    }

    /// Whether the user gives the field at `index`, and no other field can change that.
    pub fn is_declared_given(&self, index: usize) -> bool {
        self.context.declared.and_then(|declared| declared.get(index)).is_some_and(|own| own.is_given)
    }

    /// Runs `pass` on each of `count` indexes, so that all their problems are reported.
    pub fn each<T>(&mut self, count: usize, pass: impl Fn(&mut Self, usize) -> Valid<T>) -> Vec<T> {
        let passed = |index| pass(self, index).map_err(|problem| self.problems.push(*problem)).ok();
        (0..count).filter_map(passed).collect()
    }

    /// Ends the lowering if there are problems, since later passes would only report what follows from them.
    pub fn stop_at_problems(&mut self) -> Result<(), Vec<Problem>> {
        if self.problems.is_empty() { Ok(()) } else { Err(std::mem::take(&mut self.problems)) }
    }

    pub fn scope(&self) -> Scope {
        let link = |(variable, usage): (usize, &Usage)| {
            let mut ties = usage.ties.iter().map(|&tie| &self.ties[tie]).peekable();
            let is_hidden = self
                .roles
                .get(variable)
                .is_none_or(|role| matches!(role, Role::CountOf(_) | Role::SizeOf(_) | Role::TagOf(_)));
            let kind = match (usage.field, ties.peek()) {
                (None, Some(first)) => LinkKind::Uses {
                    measure: if let TieKind::Measure(measure) = first.kind { Some(measure) } else { None },
                    named_at: first.at,
                    needs: distinct(ties.flat_map(|tie| &tie.needs)),
                },
                (Some(_), None) if is_hidden => LinkKind::Holds(usage.scalar.clone().map(Box::new)),
                _ => return None,
            };
            Some(Link { name: usage.name.as_str().into(), variable, kind })
        };
        let mut links: Vec<Link> = self.variables.iter().enumerate().filter_map(link).collect();
        links.sort_by(|first, second| first.name.cmp(&second.name));
        let variable = |usage: &Usage| Variable { name: usage.name.as_str().into() };
        let variables = self.variables.iter().map(variable).collect();
        Scope { variables, links, requested: self.requested.clone(), needs_request: self.needs_request }
    }
}

fn distinct<'a>(numbers: impl Iterator<Item = &'a i128>) -> Vec<i128> {
    Vec::from_iter(numbers.copied().collect::<std::collections::BTreeSet<_>>())
}

pub(super) fn unknown(name: &str, at: Spot) -> Box<Problem> {
    let mut problem = at.problem(format!("there is no field `{name}` in this group"), "name an earlier field");
    problem.unknown = Some(name.into());
    problem
}
