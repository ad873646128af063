//! The entries of `types`: each is known, checked once, and does not hold itself.

use std::rc::Rc;

use super::define::add_type;
use super::in_place;
use super::site::{CheckField, Made, Place, Site};
use crate::check::checker::Checker;
use crate::check::facts::{Facts, Named, NamedType};
use crate::check::kind::BUILT_IN;
use crate::check::names::check_camel_case;
use crate::diagnostic::{Checked, Stop, error, fail};
use crate::model::{TypeDef, TypeKind, TypeOrigin};
use crate::raw::{self, At, Entry, Keys, Map, unsupported};
use crate::syntax::excerpt;

/// The named type that a field's `type` gives.
pub(super) fn resolve(checker: &mut Checker<'_>, name: &At<String>, check_field: CheckField) -> Checked<Rc<Named>> {
    match checker.named.get(name.as_str()) {
        Some(NamedType::Checked(named)) => Ok(Rc::clone(named)),
        Some(NamedType::Waiting(index)) => define(checker, *index, check_field).ok_or(Stop::Reported),
        Some(NamedType::Open(first)) => {
            let message = format!("the type `{}` holds itself", name.value);
            let hint = "a message has a greatest size, so types cannot be recursive: use `bytes` for the inner one";
            Err(error(name.span, message, hint).also(*first, "it starts here"))
        }
        Some(NamedType::Broken) => Err(Stop::Reported),
        None if checker.incomplete && checker.definitions.is_empty() && name.starts_with(char::is_uppercase) => {
            Err(Stop::Reported)
        }
        None => {
            let known = checker.definitions.iter().map(|entry| entry.name.as_str()).chain(BUILT_IN);
            let hint = unsupported::field_type(name).unwrap_or_else(|| checker.report.suggest(name, known));
            fail(name.span, format!("unknown type `{}`", excerpt(name)), hint)
        }
    }
}

/// Checks the entry of this index.
pub(super) fn define(checker: &mut Checker<'_>, index: usize, check_field: CheckField) -> Option<Rc<Named>> {
    let entry = &checker.definitions[index];
    checker.named.insert(&entry.name, NamedType::Open(entry.span));
    let named = check_definition(checker, entry, check_field);
    let named = checker.report.take(named).map(Rc::new);
    checker.named.insert(&entry.name, named.clone().map_or(NamedType::Broken, NamedType::Checked));
    named
}

fn check_definition(
    checker: &mut Checker<'_>,
    entry: &Entry<Map<raw::Field>>,
    check_field: CheckField,
) -> Checked<Named> {
    check_camel_case(&entry.name, entry.span)?;
    let own = entry.value.as_ref().ok_or(Stop::Reported)?.valid()?;
    let (name, span) = (&entry.name, entry.span);
    let site = Site { name, span, type_name: name.clone(), place: Place::Definition };
    let Made { field, kind, keys } = check_field(checker, &site, own)?;
    let special = field.scalar().and_then(|scalar| scalar.special);
    if own.find(|key| in_place::KEYS.contains(&key) || key == "special").is_some() {
        return Ok(Named { kind, keys, alias: None, special });
    }
    let (name, notes) = (name.clone(), field.notes.clone());
    let def = TypeDef { name, notes, origin: TypeOrigin::Named, kind: TypeKind::Alias(Box::new(field)) };
    Ok(Named { kind, keys, alias: Some(add_type(checker, def, Facts::default(), span)?), special })
}
