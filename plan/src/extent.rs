//! The sizes that a field or group can have.

/// The least and greatest size in bytes. Both saturate.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Extent {
    /// The least size.
    pub min: usize,
    /// The greatest size.
    pub max: usize,
    /// It takes whatever bytes remain, so only the size of the payload tells its size.
    pub open: bool,
}

impl Extent {
    pub(crate) const fn exactly(size: usize) -> Self {
        Self { min: size, max: size, open: false }
    }

    /// Its size, if it has only one.
    #[must_use]
    pub fn fixed(self) -> Option<usize> {
        (self.min == self.max).then_some(self.min)
    }

    /// The sizes of this and then `next`.
    pub(crate) fn then(self, next: Self) -> Self {
        let (min, max) = (self.min.saturating_add(next.min), self.max.saturating_add(next.max));
        Self { min, max, open: self.open || next.open }
    }

    /// The sizes of either this or `other`.
    pub(crate) fn or(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max), open: self.open || other.open }
    }

    /// The sizes of this many of `each`.
    pub(crate) fn times(self, each: Self) -> Self {
        Self { min: self.min.saturating_mul(each.min), max: self.max.saturating_mul(each.max), open: self.open }
    }
}
