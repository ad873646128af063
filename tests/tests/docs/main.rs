//! The pages say what the product does. Their Rust runs as doctests.

mod pages;
mod reference;
