//! What generated protocol crates run on.

#![no_std]

#[cfg(feature = "std")]
extern crate std;

pub mod table;
