//! A number that an enum has no name for.

use core::fmt;

/// A number that an enum has no name for. Make one with the enum's `from`, so that it never stands for a listed value.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Unlisted<T>(pub(crate) T);

impl<T: Copy> Unlisted<T> {
    /// The number.
    pub const fn get(self) -> T {
        self.0
    }
}

impl<T: fmt::Debug> fmt::Debug for Unlisted<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
