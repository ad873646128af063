//! Checks a YAML protocol spec, runs its examples and generates its Rust crate.
//!
//! A protocol's crate depends on `cmdwire-runtime` with the feature `derive`, and has this as its `build.rs`:
//!
//! ```no_run
//! cmdwire_codegen::build("lamp.yaml");
//! ```
//!
//! Its `lib.rs` then includes what that wrote:
//!
//! ```text
//! #![doc = include_str!(concat!(env!("OUT_DIR"), "/lamp.md"))]
//! #![no_std]
//!
//! include!(concat!(env!("OUT_DIR"), "/lamp.rs"));
//! ```
//!
//! `cmdwire new` writes such a crate.

mod build;
#[doc(hidden)]
pub mod check;
#[doc(hidden)]
pub mod describe;
#[doc(hidden)]
pub mod diagnostic;
#[cfg(feature = "tools")]
#[doc(hidden)]
pub mod diff;
#[doc(hidden)]
pub mod emit;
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
pub mod reference;
#[cfg(feature = "tools")]
#[doc(hidden)]
pub mod schema;
#[doc(hidden)]
pub mod syntax;

pub use build::{build, build_text};
