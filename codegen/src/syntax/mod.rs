//! Text as people write it, before it has a meaning: YAML nodes, numbers and hex.

mod node;

pub use node::{Node, NodeKind, Span};
