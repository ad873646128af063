//! Checks a YAML protocol spec, runs its examples and generates its Rust crate.

#[doc(hidden)]
pub mod check;
#[doc(hidden)]
pub mod describe;
#[cfg(feature = "tools")]
#[doc(hidden)]
pub mod diff;
#[doc(hidden)]
pub mod diagnostic;
#[doc(hidden)]
pub mod interpret;
#[doc(hidden)]
pub mod layout;
#[doc(hidden)]
pub mod model;
#[cfg(feature = "tools")]
#[doc(hidden)]
pub mod reference;
#[doc(hidden)]
pub mod overlay;
mod raw;
#[cfg(feature = "tools")]
#[doc(hidden)]
pub mod schema;
#[doc(hidden)]
pub mod syntax;
