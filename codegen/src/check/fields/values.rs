//! Constants, reserved values and defaults fit their field, and keys that contradict each other are refused.

use super::site::{Place, Site, check_at_most_one};
use crate::check::checker::Checker;
use crate::check::facts::weight;
use crate::diagnostic::{Checked, error, fail};
use crate::interpret::{ValueError, read_value};
use crate::model::{Field, Meaning, Presence, Ranges, Role, Scalar, Shape, Spec, Value};
use crate::raw::{self, At, Keys};
use crate::syntax::{Node, Span};

const CHECK_VALUE: &str = "check the value against the field's type, `range` and `length`";

/// `own` are the field's keys, and `keys` those with its type's.
pub(super) fn check(
    checker: &mut Checker<'_>,
    site: &Site<'_>,
    field: &mut Field,
    own: &raw::Field,
    keys: &raw::Field,
) -> Checked<()> {
    check_at_most_one(keys, &["const", "reserved"])?;
    check_at_most_one(keys, &["when", "unless"])?;
    let is_conditional = keys.when.is_some() || keys.unless.is_some();
    if field.presence == Presence::Optional {
        check_at_most_one(keys, &["optional", "when", "unless"])?;
    }
    if let Some(given) = keys.value.constant.as_ref().or(keys.value.reserved.as_ref()) {
        if matches!(site.place, Place::Item | Place::Variant) {
            return fail(site.span, "a constant cannot stand alone here", "make it one of the `fields` of a group");
        }
        if field.scalar().is_some_and(|scalar| scalar.special.is_some()) {
            return fail(given.key, "a number with special values cannot be fixed", "give the field a plain type");
        } else if let Some((name, span)) =
            own.find(|name| ["default", "selects", "echo", "rules", "count_in", "size_in"].contains(&name))
        {
            let message = format!("`{name}` does not apply to a field whose value is fixed");
            return Err(error(span, message, format!("leave `{name}` out")).also(given.key, "fixed here"));
        }
        if given.text() == Some("true") && field.scalar().is_some_and(|scalar| scalar.meaning == Meaning::PLAIN) {
            let hint = "write the number that is sent, as in `reserved: 0` or `const: 0x55`";
            return fail(given.span, "this key takes the field's value, not `true`", hint);
        }
        let value = read(checker, field, given)?;
        if keys.value.constant.is_some() || keys.length.is_none() {
            fix_length(field, &value, given.span)?;
        }
        field.role = if keys.value.constant.is_some() { Role::Const(value) } else { Role::Reserved(value) };
    } else if field.presence == Presence::Optional || is_conditional {
        if let Some(default) = &own.value.default {
            return fail(
                default.key,
                "a field that may be absent has no `default`",
                "when no value is given, it is absent",
            );
        }
    } else if let Some(default) = &keys.value.default {
        field.default = Some(read(checker, field, default)?);
    }
    check_pin(&checker.spec, field, keys)
}

fn read(checker: &mut Checker<'_>, field: &Field, given: &At<Node>) -> Checked<Value> {
    let value = read_value(&checker.spec, field, given).map_err(value_error)?;
    checker.spend(weight(&value), given.span)?;
    if matches!(value, Value::Real(real) if !real.is_finite()) {
        return fail(given.span, "this value is not finite", "write a number, or describe the field as an integer");
    }
    Ok(value)
}

/// The interpreter's refusal of a value, as a diagnostic.
pub(in crate::check) fn value_error(refusal: ValueError) -> crate::diagnostic::Stop {
    error(refusal.span, refusal.message, refusal.hint.unwrap_or_else(|| CHECK_VALUE.into()))
}

fn fix_length(field: &mut Field, value: &Value, span: Span) -> Checked<()> {
    let (run, length) = match (&mut field.shape, value) {
        (Shape::Bytes(run), Value::Bytes(bytes)) => (run, bytes.len()),
        (Shape::Text(run), Value::Text(text)) if run.format.pad.is_none() => {
            let length = if run.format.is_latin1() { text.chars().count() } else { text.len() };
            (run, length)
        }
        _ => return Ok(()),
    };
    if length == 0 {
        return fail(span, "this value is empty", "give at least one byte, or remove the field");
    }
    run.length = Ranges::only(length as i128);
    Ok(())
}

fn check_pin(spec: &Spec, field: &mut Field, keys: &raw::Field) -> Checked<()> {
    // An unlisted number would make this another message, so it must not be sent.
    if let Shape::Scalar(Scalar { meaning: Meaning::Enum(id), range: range @ None, .. }) = &mut field.shape
        && field.selects
    {
        *range = Some(spec.enum_values(*id).iter().map(|listed| (listed.number, listed.number)).collect());
    }
    let Some(scalar) = field.scalar() else { return Ok(()) };
    if matches!(scalar.meaning, Meaning::Real { .. })
        && let Some((name, span)) = keys.find(|name| ["selects", "echo", "rules"].contains(&name))
    {
        return fail(span, format!("`{name}` needs a whole number"), "keep the integer, and give the step as `unit`");
    }
    match &keys.value.selects {
        Some(selects) if field.selects && scalar.range.is_none() => {
            fail(selects.key, "`selects` needs a `range`", "give the values that mark this message")
        }
        _ => Ok(()),
    }
}
