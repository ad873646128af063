//! What only derived and generated code calls.

mod examples;
mod fields;
mod formats;
mod linked;
mod messages;
#[cfg(feature = "serde")]
pub mod portable;

pub use core::convert::{AsRef, From};
pub use core::default::Default;
pub use core::fmt;
pub use core::iter::Iterator;
pub use core::marker::Sized;
pub use core::ops::FnOnce;
pub use core::option::Option::{self, None, Some};
pub use core::result::Result::{self, Err, Ok};

#[cfg(feature = "derive")]
pub use cmdwire_macros::data;
pub use cmdwire_numbers::{Coding, Digits, Endian, Packing, Scale, Sign, Storage};
#[cfg(feature = "defmt")]
pub use defmt;
pub use examples::Example;
pub use fields::*;
pub use formats::*;
pub use heapless::Vec;
pub use linked::*;
pub use messages::*;
#[cfg(feature = "serde")]
pub use serde;

pub use crate::target::seldom;

macro_rules! feature_gates {
    ($dollar:tt $($name:ident: $feature:literal),*) => {$(
        /// Keeps its items if the runtime has the feature, so that a generated crate need not declare it.
        #[cfg(feature = $feature)]
        #[doc(hidden)]
        #[macro_export]
        macro_rules! $name { ($dollar($dollar item:item)*) => { $dollar($dollar item)* }; }

        /// Drops its items, as the runtime lacks the feature.
        #[cfg(not(feature = $feature))]
        #[doc(hidden)]
        #[macro_export]
        macro_rules! $name { ($dollar($dollar item:item)*) => {}; }
    )*};
}

feature_gates!($ with_std: "std", with_tokio: "tokio");
