//! What follows from a payload's layout: its sizes, the places of its numbers, and how it is told from others.

mod extent;
mod placed;
mod selector;
mod sizing;
mod stored;

pub use extent::{Extent, extent, field_extent, item_extent};
pub use placed::{Placed, placed};
pub use selector::{Selector, Test, selector};
pub use sizing::{Sizing, sizing};
pub use stored::{number_of, stored, stored_ranges};
