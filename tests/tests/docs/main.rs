//! The pages say what the product does. Their Rust runs as doctests.

mod generated_crates;
mod pages;
mod reference;
