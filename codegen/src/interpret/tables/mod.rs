//! Lowers a spec to the runtime's tables: the interpreter runs on them, and the emitter prints them.
//!
//! The runtime takes tables that last as long as the program, so these are leaked.

mod checksum;
mod form;
mod framing;
mod messages;

pub(super) use messages::{refusals, table};

fn leak<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}

fn leak_all<T>(items: impl IntoIterator<Item = T>) -> &'static [T] {
    Box::leak(items.into_iter().collect())
}

fn leak_str(text: &str) -> &'static str {
    Box::leak(text.into())
}

/// The checker's limits keep every index and size within the tables' types.
fn narrow<T: TryFrom<U> + Default, U>(number: U) -> T {
    T::try_from(number).unwrap_or_default()
}
