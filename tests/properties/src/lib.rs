//! The compiled code of every spec in the repository and of some random ones, behind one untyped face.

mod compiled;
mod json;
mod values;

pub use compiled::{Codec, Compiled, Outcome};
pub use json::to_json;
pub use values::Values;

/// A module for each spec that has no crate of its own.
#[deny(warnings)]
pub mod protocols {
    include!(concat!(env!("OUT_DIR"), "/protocols.rs"));

    /// The compiled code of every spec.
    #[must_use]
    pub const fn all() -> &'static [crate::Compiled] {
        ALL
    }
}
