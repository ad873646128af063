//! The names of a header field's numbers become an enum among the spec's types.

use crate::check::checker::Checker;
use crate::check::fields::{add_type, check_enum};
use crate::diagnostic::{Checked, fail};
use crate::model::{HeaderKind, HeaderRole, Notes, TypeDef, TypeKind, TypeOrigin};
use crate::raw::{self, At, Entries, Map};
use crate::syntax::names::nested_type_name;

/// The kind of the header field `field`, which has `width` bits and these `names` among its `keys`.
pub(super) fn check(
    checker: &mut Checker<'_>,
    field: &str,
    keys: &raw::FrameNumber,
    names: &At<Entries<Map<raw::EnumValue>>>,
    width: u8,
) -> Checked<HeaderKind> {
    if let Some(digits) = &keys.digits {
        return fail(
            digits.key,
            "a header field has either `digits` or `enum`",
            "name the stored numbers: `0x12: left`",
        );
    } else if keys.role.as_ref().is_some_and(|role| matches!(role.value, HeaderRole::Sequence | HeaderRole::Counter)) {
        return fail(names.key, "a `sequence` or a `counter` cannot have names", "leave `enum` out");
    } else if let Some(also) = names.iter().find_map(|entry| entry.value.as_ref()?.also.as_ref()) {
        return fail(also.key, "in a header, a name has one number", "an answer may repeat it: give each its own name");
    }
    let (listed, facts) = check_enum(checker, names, Some(width), false)?;
    let numbered = listed.values.iter().filter_map(|value| Some((value.number.try_into().ok()?, value.name.clone())));
    let numbered = numbered.collect();
    let (name, kind) = (nested_type_name("Header", field), TypeKind::Enum(listed));
    let def = TypeDef { name, notes: Notes::default(), origin: TypeOrigin::Inline, kind };
    Ok(HeaderKind::Enum { id: add_type(checker, def, facts, names.key)?, names: numbered })
}
