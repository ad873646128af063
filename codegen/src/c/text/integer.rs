//! C's integer types, and literals that are right where `int` has 16 bits.

use std::fmt::{self, Display};

use super::tokens::depths;

/// One of the types of `stdint.h`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::c) struct Integer {
    pub(in crate::c) signed: bool,
    pub(in crate::c) bits: u8,
}

impl Integer {
    /// The narrowest unsigned type with this many bits.
    pub(in crate::c) fn unsigned(width: u8) -> Self {
        Self { signed: false, bits: width.clamp(8, 64).next_power_of_two() }
    }

    /// The type for arithmetic on this many bits. It is never promoted to a signed one.
    pub(in crate::c) fn working(width: u8) -> Self {
        Self::unsigned(width.max(32))
    }

    /// The narrowest type that holds both numbers, or else the widest.
    pub(in crate::c) fn holding(low: i128, high: i128) -> Self {
        let signed = low < 0;
        let mut candidates = [8, 16, 32].into_iter().map(|bits| Self { signed, bits });
        candidates.find(|it| it.min() <= low && high <= it.max()).unwrap_or(Self { signed, bits: 64 })
    }

    /// The narrowest type that counts to `greatest`.
    pub(in crate::c) fn counting(greatest: usize) -> Self {
        Self::holding(0, greatest as i128)
    }

    pub(in crate::c) const fn min(self) -> i128 {
        if self.signed { -(1 << (self.bits - 1)) } else { 0 }
    }

    pub(in crate::c) const fn max(self) -> i128 {
        (1 << (self.bits - self.signed as u8)) - 1
    }

    /// A constant to compare with, or assign to, a value of this type.
    pub(in crate::c) fn literal(self, number: i128) -> String {
        match number {
            _ if !self.signed && number >= 1000 && (number + 1).count_ones() == 1 => hex(number),
            _ if !self.signed => format!("{number}u"),
            _ if number == i128::from(i64::MIN) => "INT64_MIN".to_owned(),
            _ => number.to_string(),
        }
    }

    /// `value` as this type.
    pub(in crate::c) fn cast(self, value: &str) -> String {
        let is_simple = depths(value).all(|(at, depth)| depth > 0 || !value[at..].starts_with(' '));
        match value {
            _ if is_simple && value.starts_with(&format!("({self})")) => value.to_owned(),
            _ if is_simple => format!("({self}){value}"),
            _ => format!("({self})({value})"),
        }
    }
}

impl Display for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}int{}_t", if self.signed { "" } else { "u" }, self.bits)
    }
}

/// An unsigned constant in hex.
pub(in crate::c) fn hex(number: impl fmt::UpperHex) -> String {
    format!("0x{number:02X}u")
}

/// The items of an initialiser of these bytes.
pub(in crate::c) fn byte_list(bytes: &[u8]) -> String {
    bytes.iter().map(hex).collect::<Vec<_>>().join(", ")
}

/// The sum of an unsigned `value` and a constant, in brackets if it needs them.
pub(in crate::c) fn plus(value: &str, constant: i128) -> String {
    match constant {
        0 => value.to_owned(),
        ..0 => format!("({value} - {}u)", -constant),
        _ => format!("({value} + {constant}u)"),
    }
}
