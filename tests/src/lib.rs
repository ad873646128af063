//! Tests and examples that span the cmdwire crates.

pub mod corpus;
