//! What the fields of a payload mean: their rules, and their lowering to the steps that every codec follows.
//!
//! A front end describes fields with [`Field`], and hands the fields of one type to [`Group::lower`] or
//! [`Choice::lower`]. That validates them and attaches a plan, whose types are in [`steps`]. A back end walks the
//! plan and decides nothing about layout. This crate knows neither YAML, syn nor any output language.
//!
//! | Word | Meaning |
//! |---|---|
//! | bits, stored, meant | A number's three stages: its bits on the wire, the integer they store, and that integer with its scale and offset applied |
//! | run | Bytes, text or a list |
//! | word | An integer that is split into bit fields, which are its members |
//! | holder | A field that holds the count, size or tag of another, which is its user |
//! | demand | The value that a user needs its holder to have when it is encoded |
//! | open | A value whose size is whatever is left of the payload |
//!
//! **This crate is internal to cmdwire, and its API may change in any release.** Programs use `cmdwire-codegen`
//! instead. Only the types that `cmdwire-codegen` exports are stable: [`Value`], [`Fields`], [`Notes`] and [`Erratum`].
//!
//! ```
//! use cmdwire_plan::steps::Source;
//! use cmdwire_plan::{Context, Endian, Field, Group, Item, Ranges, Run, Scalar, Shape};
//!
//! let count = Field::new("count", Shape::Scalar(Scalar::unsigned(8, Endian::Big)));
//! let run = Run { count_in: Some("count".into()), ..Run::new(Ranges::between(0, 4)) };
//! let items = [count, Field::new("data", Shape::Bytes(run))].map(|field| Item::Field(Box::new(field)));
//! let group = Group::lower(items.into(), Context::default()).unwrap();
//!
//! let plan = group.plan();
//! assert_eq!((plan.extent.min, plan.extent.max, plan.steps[1].offset), (1, 5, Some(1)));
//! assert!(matches!(plan.fields[0].source, Source::Derived(_)));
//! ```

mod extent;
mod field;
mod format;
mod lower;
mod names;
mod notes;
mod number;
mod problem;
mod ranges;
mod scalar;
pub mod steps;
mod types;
mod value;

pub use cmdwire_numbers::{Coding, Digits, Endian, Packing, Scale, Sign, Storage};
pub use extent::Extent;
pub use field::{Condition, Echo, Field, Item, List, Member, Presence, Role, Rule, Run, Shape, Variant, Word};
pub use format::{Encoding, Format, Setting, Subject};
pub use lower::{Context, Declared, Opaque, Position, check_names, lower_alone};
pub use names::Names;
pub use notes::{Erratum, Notes};
pub use number::Number;
pub use problem::{Part, Problem, Spot, Valid};
pub use ranges::Ranges;
pub use scalar::{MAX_EXTENDED_ID, MAX_STANDARD_ID, Meaning, Scalar, TypeId};
pub use types::{Choice, Enum, EnumValue, Group, TypeDef, TypeKind, TypeOrigin};
pub use value::{Fields, Name, Value};
