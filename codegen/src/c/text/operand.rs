//! Integer expressions that know their type and their bounds.

use std::fmt::{self, Display};

use super::condition::{all_of, any_of};
use super::integer::{Integer, hex};

/// An expression that needs no further brackets.
#[derive(Debug, Clone)]
pub(in crate::c) struct Operand {
    text: String,
    /// `None` for `size_t`.
    kind: Option<Integer>,
    low: i128,
    high: i128,
}

impl Operand {
    /// An expression that may have any value of its type.
    pub(in crate::c) fn new(text: impl Display, kind: Integer) -> Self {
        Self { text: text.to_string(), kind: Some(kind), low: kind.min(), high: kind.max() }
    }

    /// A `size_t`.
    pub(in crate::c) fn size(text: impl Display) -> Self {
        Self { text: text.to_string(), kind: None, low: 0, high: u32::MAX.into() }
    }

    /// A `bool`, as 0 or 1.
    pub(in crate::c) fn flag(condition: &str) -> Self {
        Self::new(format!("({condition} ? 1u : 0u)"), Integer::unsigned(16)).at_most(1)
    }

    pub(in crate::c) fn constant(number: i128) -> Self {
        let kind = Integer::holding(number, number);
        Self { text: kind.literal(number), kind: Some(kind), low: number, high: number }
    }

    /// This expression, now known to be no greater than `high`.
    pub(in crate::c) fn at_most(self, high: i128) -> Self {
        Self { high: self.high.min(high), ..self }
    }

    /// Another expression of the same type and bounds.
    pub(in crate::c) fn renamed(&self, text: impl Display) -> Self {
        Self { text: text.to_string(), ..self.clone() }
    }

    pub(in crate::c) fn value(&self) -> Option<i128> {
        (self.low == self.high).then_some(self.low)
    }

    pub(in crate::c) const fn greatest(&self) -> i128 {
        self.high
    }

    pub(in crate::c) fn type_name(&self) -> String {
        self.kind.map_or("size_t".to_owned(), |kind| kind.to_string())
    }

    /// This expression cast to another type, which wraps around if it does not fit.
    pub(in crate::c) fn to(&self, kind: Integer) -> Self {
        let fits = kind.min() <= self.low && self.high <= kind.max();
        let text = match self.value() {
            _ if self.kind == Some(kind) => self.text.clone(),
            Some(number) if fits && kind.bits <= 16 => kind.literal(number),
            _ => kind.cast(&self.text),
        };
        if fits { Self { text, kind: Some(kind), ..*self } } else { Self::new(text, kind) }
    }

    /// This expression cast to a `size_t`, which it must be known to fit.
    pub(in crate::c) fn to_size(&self) -> String {
        if self.kind.is_none() || self.value().is_some() { self.text.clone() } else { format!("(size_t){self}") }
    }

    /// `width` of its bits, from bit `shift` up.
    pub(in crate::c) fn bits(&self, shift: u8, width: u8) -> Self {
        let (mask, high) = ((1_i128 << width) - 1, self.high >> shift);
        if shift == 0 && high <= mask {
            return self.clone();
        }
        let kind = Integer::working(self.kind.map_or(32, |kind| kind.bits));
        let shifted = if shift == 0 { self.to(kind).text } else { format!("({} >> {shift}u)", self.to(kind)) };
        let text = if high <= mask { shifted } else { format!("({shifted} & {})", hex(mask)) };
        Self::new(text, kind).at_most(mask.min(high))
    }

    /// The condition that it lies in one of the inclusive `spans`. Tests that its bounds make needless are left out,
    /// since compilers warn of them.
    pub(in crate::c) fn within(&self, spans: impl IntoIterator<Item = (i128, i128)>) -> String {
        let literal = |number| self.kind.unwrap_or(Integer::unsigned(32)).literal(number);
        let spans = spans.into_iter().map(|(low, high)| (low.max(self.low), high.min(self.high)));
        any_of(spans.filter(|(low, high)| low <= high).map(|(low, high)| {
            let compare = |operator: &str, number: i128| match self.kind {
                None if number >= u16::MAX.into() => format!("widened({self}) {operator} {}", literal(number)),
                _ => format!("{self} {operator} {}", literal(number)),
            };
            if low == high && self.value().is_none() {
                return compare("==", low);
            }
            let (above, below) =
                ((low > self.low).then(|| compare(">=", low)), (high < self.high).then(|| compare("<=", high)));
            all_of(above.into_iter().chain(below))
        }))
    }

    /// As [`within`](Self::within), but a span of one number is written in hex.
    pub(in crate::c) fn within_in_hex(&self, spans: impl IntoIterator<Item = (i128, i128)>) -> String {
        any_of(spans.into_iter().map(|(low, high)| if low == high { self.is(low) } else { self.between(low, high) }))
    }

    /// As [`within`](Self::within), for the spans of the runtime's tables.
    pub(in crate::c) fn among_spans(&self, spans: &[(u64, u64)]) -> String {
        self.within(spans.iter().map(|&(low, high)| (low.into(), high.into())))
    }

    /// The condition that it lies from `low` to `high`.
    pub(in crate::c) fn between(&self, low: impl TryInto<i128>, high: impl TryInto<i128>) -> String {
        self.within([(low.try_into().unwrap_or(i128::MAX), high.try_into().unwrap_or(i128::MAX))])
    }

    /// The condition that it is one of these codes.
    pub(in crate::c) fn is_among(&self, codes: &[u32]) -> String {
        let mut codes = codes.to_vec();
        codes.sort_unstable();
        codes.dedup();
        let rows = codes.chunk_by(|left, right| left + 1 == *right);
        self.within_in_hex(rows.map(|row| (row[0].into(), row[row.len() - 1].into())))
    }

    /// The condition that it equals a constant, which is written in hex.
    pub(in crate::c) fn is(&self, number: impl Into<i128>) -> String {
        let number = number.into();
        match self.within([(number, number)]) {
            decided if decided == "true" || decided == "false" || number < 0 || self.low < 0 => decided,
            _ => format!("{self} == {}", hex(number)),
        }
    }
}

impl Display for Operand {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}
