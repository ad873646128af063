//! Finds the places in a spec that the lowering speaks of.

use cmdwire_plan::steps::{LinkKind, Scope};
use cmdwire_plan::{Part, Problem, Spot, lower_alone};

use super::advice::found_elsewhere;
use super::site::Site;
use crate::check::checker::Checker;
use crate::check::facts::Facts;
use crate::diagnostic::{Checked, Stop, error};
use crate::model::Field;
use crate::raw::{self, At, Entries, Keys, Pieces};
use crate::syntax::{Span, excerpt};

/// Where a field or a variant is written, its keys, and its description.
pub(super) struct Written<'a> {
    pub span: Span,
    pub keys: &'a raw::Field,
    pub field: Option<&'a Field>,
}

/// The fields of a group or the variants of a choice, in the lowering's order.
pub(super) struct Places<'a>(pub Vec<Written<'a>>);

/// Validates a field apart from its neighbours.
pub(super) fn check_alone(checker: &Checker<'_>, site: &Site<'_>, keys: &raw::Field, field: &Field) -> Checked<()> {
    let places = Places(vec![Written { span: site.span, keys, field: Some(field) }]);
    lower_alone(field, site.position(), &checker.spec.types).map(drop).map_err(|problem| places.stop(checker, *problem))
}

/// The variables of the group or choice that a field holds directly, and the facts of that type.
pub(super) fn inner_scope<'a>(checker: &'a Checker<'_>, field: &Field) -> Option<(&'a Scope, &'a Facts)> {
    let id = field.type_id()?;
    Some((checker.spec.types[id.0].scope()?, &checker.facts[id.0]))
}

impl Places<'_> {
    /// Reports all of `problems`.
    pub fn report(&self, checker: &mut Checker<'_>, problems: impl IntoIterator<Item = Problem>) -> Stop {
        for problem in problems {
            if !checker.report.is_full() {
                let stop = self.stop(checker, problem);
                checker.report.add(stop);
            }
        }
        Stop::Reported
    }

    fn stop(&self, checker: &Checker<'_>, Problem { message, hint, at, also, unknown }: Problem) -> Stop {
        let stop = match unknown {
            Some(name) => {
                let earlier: Vec<_> = self.0[..at.field].iter().filter_map(|written| written.field).collect();
                let hint = found_elsewhere(checker, &name, at.part, &earlier)
                    .unwrap_or_else(|| self.suggest(checker, &name, at));
                let around = if matches!(at.part, Part::Link(_)) { " or around it" } else { "" };
                error(
                    self.span(checker, at),
                    format!("there is no field `{}` in this group{around}", excerpt(&name)),
                    hint,
                )
            }
            None => error(self.span(checker, at), message, hint),
        };
        also.into_iter().fold(stop, |stop, (spot, label)| stop.also(self.span(checker, spot), label))
    }

    /// The hint for the unknown `name` at `at`. A field cannot name itself, so it is no candidate.
    fn suggest(&self, checker: &Checker<'_>, name: &str, at: Spot) -> String {
        let mut names = self.names(checker);
        names.retain(|other| self.0[at.field].field.is_none_or(|own| own.name != *other));
        let hint = checker.report.suggest(name, names.iter().map(String::as_str));
        match at.part {
            Part::Condition | Part::RuleCondition(_) if !hint.ends_with('?') => {
                format!("a condition cannot test a field outside its own group; {hint}")
            }
            _ => hint,
        }
    }

    /// The facts by which the group around a type can point into it.
    pub fn facts(&self, checker: &Checker<'_>, scope: &Scope) -> Facts {
        let links = scope.links.iter().filter_map(|link| match link.kind {
            LinkKind::Uses { named_at, .. } => Some((link.name.clone(), self.span(checker, named_at))),
            LinkKind::Holds(_) => None,
        });
        let links: Vec<_> = links.collect();
        Facts { names: if links.is_empty() { Vec::new() } else { self.names(checker) }, links, ..Facts::default() }
    }

    fn names(&self, checker: &Checker<'_>) -> Vec<String> {
        let mut names = Vec::new();
        for field in self.0.iter().filter_map(|written| written.field) {
            let inner = field.with_items().filter_map(|own| inner_scope(checker, own));
            names.extend(inner.flat_map(|(_, facts)| &facts.names).chain([&field.name]).cloned());
        }
        names
    }

    pub fn span(&self, checker: &Checker<'_>, Spot { field, depth, part }: Spot) -> Span {
        let Written { mut span, mut keys, field } = self.0[field];
        for _ in 0..depth {
            let Some(item) = &keys.item else { return span };
            (span, keys) = (item.key, item);
        }
        let key = |name| keys.find(|own| own == name).map(|(_, span)| span);
        let rule = |index: usize| keys.value.rules.as_ref()?.get(index);
        let found = match part {
            Part::Name => None,
            Part::Key(name) => key(name),
            Part::Value(name) => value_span(keys, name).or_else(|| key(name)),
            Part::Condition => tested(keys.when.as_deref().or(keys.unless.as_deref())),
            Part::RuleCondition(index) => {
                rule(index).and_then(|rule| tested(rule.when.as_deref().or(rule.unless.as_deref())))
            }
            Part::RuleLimit(index) => {
                rule(index).and_then(|rule| Some(rule.range.as_ref().or(rule.length.as_ref())?.span))
            }
            Part::Link(index) => field.and_then(|field| {
                let (scope, facts) = inner_scope(checker, field.with_items().nth(depth)?)?;
                facts.links.iter().find(|(name, _)| *name == scope.links[index].name).map(|(_, span)| *span)
            }),
        };
        found.unwrap_or(span)
    }
}

fn tested(condition: Option<&At<Entries<Pieces>>>) -> Option<Span> {
    Some(condition?.first()?.span)
}

/// The place of a key's value. For the keys that are not listed, the place of the key will do.
fn value_span(keys: &raw::Field, name: &str) -> Option<Span> {
    fn of<T>(key: Option<&At<T>>) -> Option<Span> {
        key.map(|at| at.span)
    }
    match name {
        "count_in" => of(keys.count_in.as_deref()),
        "size_in" => of(keys.size_in.as_deref()),
        "mask_in" => of(keys.mask_in.as_deref()),
        "tag_in" => of(keys.tag_in.as_deref()),
        "extended_in" => of(keys.value.extended_in.as_deref()),
        "digits" => of(keys.value.digits.as_deref()),
        "pad" => of(keys.pad.as_deref()),
        "terminator" => of(keys.terminator.as_deref()),
        "scale" => of(keys.value.scale.as_deref().or(keys.value.offset.as_deref())),
        "width" => of(keys.width.as_deref()).or(of(keys.value.type_name.as_deref())),
        _ => None,
    }
}
