//! Checks a YAML protocol spec, runs its examples and generates its Rust crate.

#[doc(hidden)]
pub mod check;
#[doc(hidden)]
pub mod describe;
#[doc(hidden)]
pub mod diagnostic;
#[doc(hidden)]
pub mod interpret;
#[doc(hidden)]
pub mod layout;
#[doc(hidden)]
pub mod model;
#[doc(hidden)]
pub mod overlay;
mod raw;
#[cfg(feature = "tools")]
#[doc(hidden)]
pub mod schema;
#[doc(hidden)]
pub mod syntax;
