//! A message's fields become a type, and those that select or echo have a fixed place.

use std::collections::HashMap;

use crate::check::checker::Checker;
use crate::check::fields::{Facts, Pin, add_type, check_group, named_group};
use crate::check::names::check_snake_case;
use crate::check::reserved;
use crate::diagnostic::{Checked, error, fail};
use crate::layout::{Place, Placed, placed};
use crate::model::{Echo, Group, Notes, TypeDef, TypeId, TypeKind, TypeOrigin};
use crate::raw::{At, Entry, Layout, ScalarOr};
use crate::syntax::Span;
use crate::syntax::names::type_name;

/// What a payload is to the conversation.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Sender {
    /// A request or an event.
    Unasked,
    /// A stage or a failure.
    Answer,
    /// A final reply, which may share a named type.
    Reply,
}

/// The payload of a request, an event or a failure, which bears the name of its `entry`.
pub(super) fn of_entry<T>(
    checker: &mut Checker<'_>,
    entry: &Entry<T>,
    given: Option<&At<Layout>>,
    sender: Sender,
) -> Checked<TypeId> {
    check_snake_case(&entry.name, entry.span)?;
    check(checker, type_name(&entry.name), entry.span, given, sender)
}

/// The payload whose type is called `name`.
pub(super) fn check(
    checker: &mut Checker<'_>,
    name: String,
    span: Span,
    given: Option<&At<Layout>>,
    sender: Sender,
) -> Checked<TypeId> {
    let (group, facts): (Group, Facts) = match given.map(|given| (&given.value, given.span)) {
        None => Default::default(),
        Some((ScalarOr::Other(fields), _)) => check_group(checker, &name, fields)?,
        Some((ScalarOr::Scalar(named), at)) => {
            let id = named_group(checker, named, at)?;
            checker.spend(checker.facts[id.0].size.work(), at)?;
            check_fields(checker, id, sender).map_err(|stop| stop.also(at, "used here"))?;
            if sender == Sender::Reply {
                return Ok(id);
            }
            (checker.spec.group(id).clone(), checker.facts[id.0].clone())
        }
    };
    let def: TypeDef =
        TypeDef { name, notes: Notes::default(), origin: TypeOrigin::Message, kind: TypeKind::Group(group) };
    let id = add_type(checker, def, facts, span)?;
    checker.spend(checker.facts[id.0].size.nested_work(), span)?;
    check_fields(checker, id, sender).map(|()| id)
}

pub(super) fn check_fields(checker: &Checker<'_>, id: TypeId, sender: Sender) -> Checked<()> {
    let (group, facts) = (checker.spec.group(id), &checker.facts[id.0]);
    let mut fields = group.fields().zip(&facts.spans).filter(|_| sender != Sender::Unasked);
    if let Some((field, span)) = fields.find(|(field, _)| reserved::ANSWER_FIELDS.contains(&field.name.as_str())) {
        let hint = "among an answer's values, `stage` and `failure` say which answer it is: choose another name";
        return fail(*span, format!("an answer cannot have a field `{}`", field.name), hint);
    }
    let mut code_echo = None;
    for (pin, found) in pins(checker, id) {
        let Some(found) = found else {
            let message = format!("`{}` has `selects` or `echo`, but no fixed place in the payload", pin.path);
            return Err(error(pin.span, message, "move it before every field that varies in size or may be absent"));
        };
        if found.field.echo.is_some() && sender == Sender::Unasked {
            return fail(pin.span, format!("`{}` has `echo`, but answers no request", pin.path), "leave `echo` out");
        } else if found.field.echo == Some(Echo::Code)
            && let Some(first) = code_echo.replace(pin.span)
        {
            let stop = error(pin.span, "two fields echo the code", "keep one, wide enough for the whole code");
            return Err(stop.also(first, "the other is here"));
        }
    }
    Ok(())
}

/// The fields of a payload that select or echo, each with its place if it has one.
pub(super) fn pins<'a>(checker: &'a Checker<'_>, id: TypeId) -> Vec<(&'a Pin, Option<Placed<'a>>)> {
    let pins = &checker.facts[id.0].pins;
    if pins.is_empty() {
        return Vec::new();
    }
    let numbers = placed(&checker.spec, checker.spec.group(id)).into_iter().filter(|found| Place::of(found).is_some());
    let mut by_path: HashMap<String, Placed<'a>> = numbers.map(|found| (found.path.clone(), found)).collect();
    pins.iter().map(|pin| (pin, by_path.remove(&pin.path))).collect()
}
