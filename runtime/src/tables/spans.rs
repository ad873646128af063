//! Sets of numbers.

/// Sets of numbers, as inclusive ranges.
pub type Spans<'t> = &'t [(u64, u64)];

/// Whether `number` lies in one of `spans`.
#[inline]
pub(crate) fn is_among(spans: Spans<'_>, number: u64) -> bool {
    spans.iter().any(|&(low, high)| low <= number && number <= high)
}
