//! Fields and types.

mod conditions;
mod facts;
mod field;
mod group;
mod helpers;
mod in_place;
mod kind;
mod named;
mod order;
mod runs;
mod scalar;
mod scale;
mod values;

pub(super) use facts::{Facts, MAX_PAYLOAD, Pin, add_type};
pub(super) use group::check_group;
pub(super) use named::{NamedType, check_named_types, named_group};
pub(super) use values::{value_error, weight};
