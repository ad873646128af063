//! One field, from its own keys and those of its type.

use super::group::Draft;
use super::problems::check_alone;
use super::site::{Made, Place, Site};
use super::{in_place, named, runs, scalar, values};
use crate::check::checker::Checker;
use crate::check::facts::{Facts, MAX_DEPTH, Named, NamedType, Size, too_deep};
use crate::check::kind::Kind;
use crate::diagnostic::{Checked, Stop, error, fail};
use crate::model::{Echo, Field, Group, Presence, Shape, TypeId};
use crate::raw::{self, At, Entry, Given, Keys, Map};
use crate::syntax::{Span, excerpt};

/// Checks the fields of the payload whose type is called `owner`.
pub(in crate::check) fn check_group(
    checker: &mut Checker<'_>,
    owner: &str,
    entries: &[Entry<Map<raw::Field>>],
) -> Checked<(Group, Facts)> {
    Draft::new(owner, false, check_field).group(checker, entries)
}

pub(in crate::check) fn check_named_types(checker: &mut Checker<'_>) {
    for entry in checker.definitions {
        if let Some(NamedType::Waiting(index)) = checker.named.get(entry.name.as_str()) {
            named::define(checker, *index, check_field);
        }
    }
}

/// The group or word that a payload names.
pub(in crate::check) fn named_group(checker: &mut Checker<'_>, name: &str, span: Span) -> Checked<TypeId> {
    let kind = match Kind::built_in(name) {
        Some(kind) => kind,
        None => named::resolve(checker, &At { value: name.to_owned(), key: span, span }, check_field)?.kind.clone(),
    };
    if let Kind::Group(group) = kind {
        let facts = &checker.facts[group.0];
        let Some((missing, at)) = facts.links.first() else { return Ok(group) };
        let hint = checker.report.suggest(missing, facts.names.iter().map(String::as_str));
        let stop = error(*at, format!("there is no field `{}` in this group", excerpt(missing)), hint);
        return Err(stop.also(span, "as a whole payload, it has no group around it"));
    }
    let message = format!("a payload is a map of fields, but `{name}` is {}", kind.describe().0);
    fail(span, message, format!("give the field a name: `{{ value: {name} }}`"))
}

fn check_field(checker: &mut Checker<'_>, site: &Site<'_>, own: &raw::Field) -> Checked<Made> {
    // Aliases count here but not in the model, so this bound only keeps the stack small.
    if checker.depth > 2 * MAX_DEPTH {
        return too_deep(site.span);
    }
    checker.spend(1, site.span)?;
    checker.depth += 1;
    let made = make(checker, site, own);
    checker.depth -= 1;
    let made = made?;
    let cost = Size::of(&checker.facts, &made.field);
    cost.check(site.span)?;
    checker.spend(cost.work() - 1, site.span)?;
    Ok(made)
}

fn make(checker: &mut Checker<'_>, site: &Site<'_>, own: &raw::Field) -> Checked<Made> {
    site.check_ties(own)?;
    let mut keys = own.clone();
    let mut notes = own.value.notes.to_model();
    let mut named = None;
    let mut kind = if let Some(kind) = in_place::check(checker, site, &mut keys, check_field)? {
        kind
    } else if let Some(name) = &own.value.type_name {
        match Kind::built_in(name) {
            Some(kind) => kind,
            None => named.insert(named::resolve(checker, name, check_field)?).kind.clone(),
        }
    } else {
        match site.place {
            Place::Member { is_bit: true, .. } => Kind::Bool,
            Place::Member { width, .. } => Kind::Integer { signed: false, width },
            _ => return fail(site.span, format!("`{}` has no type", site.name), "add `type`, `fields` or `choice`"),
        }
    };
    kind.check_keys(&keys)?;
    if let Some(named) = &named {
        keys.inherit(&named.keys);
        if let Some(doc) = keys.value.notes.prose.doc.given().filter(|_| notes.doc.is_empty()) {
            notes.doc = doc;
        }
    }
    // An error in an inherited key points into the named type, where the key is valid. So point at this field too.
    let in_context = |stop: Stop| match stop.span() {
        Some(span) if named.as_ref().is_some_and(|named| is_limit_of(named, span)) => {
            stop.also(site.span, "as this field uses it")
        }
        _ => stop,
    };
    let shape = shape(checker, site, &mut kind, &mut keys, named.as_deref()).map_err(in_context)?;
    let mut field = Field {
        notes,
        alias: named.as_ref().and_then(|named| named.alias),
        unit: keys.value.unit.given(),
        presence: if keys.optional.given() == Some(true) { Presence::Optional } else { Presence::Always },
        size_in: keys.size_in.given(),
        selects: keys.value.selects.given() == Some(true),
        echo: keys.value.echo.given().map(|name| if name == "code" { Echo::Code } else { Echo::Field(name) }),
        ..Field::new(site.name, shape)
    };
    check_alone(checker, site, &raw::Field { item: own.item.clone(), ..keys.clone() }, &field).map_err(in_context)?;
    values::check(checker, site, &mut field, own, &keys).map_err(in_context)?;
    Ok(Made { field, kind, keys })
}

/// Whether `span` lies in the value of one of the keys by which `named` limits a field.
fn is_limit_of(named: &Named, span: Span) -> bool {
    let raw::Value { range, default, constant, reserved, .. } = &named.keys.value;
    let pieces = [range, &named.keys.length].into_iter().flatten().map(|at| at.span);
    let mut places = pieces.chain([default, constant, reserved].into_iter().flatten().map(|at| at.span));
    places.any(|place| place.start <= span.start && span.end <= place.end)
}

fn shape(
    checker: &mut Checker<'_>,
    site: &Site<'_>,
    kind: &mut Kind,
    keys: &mut raw::Field,
    named: Option<&Named>,
) -> Checked<Shape> {
    let is_member = matches!(site.place, Place::Member { .. });
    Ok(match kind {
        Kind::Float(_)
        | Kind::Ipv4
        | Kind::Mac
        | Kind::Bytes
        | Kind::Text
        | Kind::List(_)
        | Kind::Group(_)
        | Kind::Choice(_)
            if is_member =>
        {
            let hint = "a member is an integer, an enum, a `bool`, a `set` or a CAN identifier";
            return fail(site.span, format!("{} cannot be a member of a word", kind.describe().0), hint);
        }
        Kind::Ipv4 => Shape::Ipv4,
        Kind::Mac => Shape::Mac,
        Kind::Bytes => Shape::Bytes(runs::run(checker, site, keys)?),
        Kind::Text => Shape::Text(runs::run(checker, site, keys)?),
        Kind::List(item) => Shape::List(runs::list(checker, site, item, keys, check_field)?),
        Kind::Group(group) => Shape::Group(*group),
        Kind::Choice(choice) => {
            Shape::Choice { choice: *choice, tag_in: site.required_name(keys.tag_in.as_deref(), "tag_in")? }
        }
        _ => Shape::Scalar(scalar::check(checker, site, kind, keys, named)?),
    })
}
