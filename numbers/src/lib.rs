//! How numbers lie in bytes. Generated codecs, the interpreter and the generator all use this one implementation.
//!
//! Reading a number takes three steps: a [`Storage`] gets its bits out of the bytes, a [`Coding`] turns the bits into
//! an integer, and a [`Scale`] turns that into the value it means. Nothing here panics or allocates.
//!
//! **This crate is internal to cmdwire, and its API may change in any release.** Programs use `cmdwire-runtime`
//! instead. Only [`Digits`], [`Endian`], [`Packing`] and [`Scale`] are stable, since generated Rust names them.
//!
//! ```
//! use cmdwire_numbers::{Coding, Digits, Endian, Sign, Storage};
//!
//! let bits = Storage::plain(2, Endian::Little).read(&[0x34, 0x92]).unwrap();
//! let coding = Coding { width: 16, sign: Sign::Magnitude, digits: Some(Digits::Bcd), pad: None };
//! assert_eq!(coding.read(bits).map(u64::cast_signed), Some(-1234));
//! ```

#![no_std]

mod coding;
mod digits;
mod packing;
mod scale;
mod storage;

pub use coding::{Coding, Sign};
pub use digits::Digits;
pub use packing::Packing;
pub use scale::Scale;
pub use storage::{Endian, Storage};
