//! Checks a YAML protocol spec, runs its examples and generates its Rust crate.

#[doc(hidden)]
pub mod describe;
#[doc(hidden)]
pub mod interpret;
#[doc(hidden)]
pub mod layout;
#[doc(hidden)]
pub mod model;
#[doc(hidden)]
pub mod syntax;
