//! Header fields: the numbers that frames carry beside the message.

use super::spans::is_among;
use super::{Digits, HeaderExtras, HeaderRole, RoleOrExtras, Wildcard};
use crate::Limit;

/// A number that frames carry beside the message.
#[derive(Debug, Clone, Copy)]
pub struct HeaderField<'t> {
    /// Its name in the spec.
    pub name: &'t str,
    /// Read it with [`role`](Self::role) and [`extras`](Self::extras).
    pub role: RoleOrExtras<'t>,
    /// Its value when none is given.
    pub default: u64,
    /// The least value that may be sent, apart from a broadcast or wildcard.
    pub min: u64,
    /// The greatest.
    pub max: u64,
    /// The error of a value out of range. Only compiled tables have the field's own.
    pub limit: Limit,
}

impl<'t> HeaderField<'t> {
    /// What it does in a conversation.
    #[must_use]
    #[inline]
    pub const fn role(&self) -> HeaderRole {
        self.role.role()
    }

    /// Its newer facts.
    #[must_use]
    #[inline]
    pub const fn extras(&self) -> &'t HeaderExtras<'t> {
        if let RoleOrExtras::Extras(extras) = self.role { extras } else { &HeaderExtras::BASE }
    }

    /// Whether `value` may be sent.
    #[must_use]
    #[inline]
    pub fn allows(&self, value: u64) -> bool {
        let ranges = self.extras().ranges;
        (self.min <= value && value <= self.max && (ranges.is_empty() || is_among(ranges, value)))
            || self.is_broadcast(value)
            || self.is_wildcard(value)
    }

    /// Whether a request with this value gets no answer.
    #[must_use]
    #[inline]
    pub fn is_broadcast(&self, value: u64) -> bool {
        is_among(self.extras().broadcast, value)
    }

    /// Whether `value` stands for several addresses.
    #[must_use]
    #[inline]
    pub fn is_wildcard(&self, value: u64) -> bool {
        match self.extras().wildcard {
            Wildcard::None => false,
            Wildcard::Value(any) => value == any,
            Wildcard::HighBytes(byte, width) => self.fixed_bits(value, byte, width).is_some_and(|bits| bits < width),
        }
    }

    /// Whether a request with the value `asked` is meant for the device that has the value `found`.
    #[must_use]
    #[inline]
    pub fn matches(&self, asked: u64, found: u64) -> bool {
        asked == found
            || match self.extras().wildcard {
                Wildcard::None => false,
                Wildcard::Value(any) => asked == any,
                Wildcard::HighBytes(byte, width) => self.fixed_bits(asked, byte, width).is_some_and(|bits| {
                    (self.stored(asked, width) ^ self.stored(found, width)) & !u64::MAX.unbounded_shl(bits.into()) == 0
                }),
            }
    }

    /// `asked` itself, or for a wildcard an address that matches it: the default if that does.
    #[doc(hidden)]
    #[must_use]
    pub fn single_address(&self, asked: u64) -> u64 {
        if !self.is_wildcard(asked) {
            return asked;
        }
        let low_bytes = match self.extras().wildcard {
            Wildcard::HighBytes(byte, width) => self.fixed_bits(asked, byte, width).and_then(|bits| {
                let stored = self.stored(asked, width) & !u64::MAX.unbounded_shl(bits.into());
                if self.extras().bcd { from_bcd(stored, width) } else { Some(stored) }
            }),
            Wildcard::None | Wildcard::Value(_) => None,
        };
        let is_fit = |&own: &u64| !self.is_wildcard(own) && !self.is_broadcast(own) && self.matches(asked, own);
        [self.default, self.min, self.max].into_iter().find(is_fit).or(low_bytes).unwrap_or(asked)
    }

    /// What a counter has after `steps` more frames. After its greatest value it starts again at its least.
    #[doc(hidden)]
    #[must_use]
    pub fn count_up(&self, value: u64, steps: u32) -> u64 {
        let ahead = value.wrapping_sub(self.min).wrapping_add(steps.into());
        let period = self.max.wrapping_sub(self.min).wrapping_add(1);
        self.min.wrapping_add(ahead.checked_rem(period).unwrap_or(ahead))
    }

    /// How many low bits of `value` lie below its wildcard bytes; `None` if it does not fit the field.
    fn fixed_bits(&self, value: u64, byte: u8, width: u8) -> Option<u8> {
        let (stored, mut bits) = (self.stored(value, width), width);
        while bits >= 8 && stored.unbounded_shr((bits - 8).into()).to_le_bytes()[0] == byte {
            bits -= 8;
        }
        let are_digits = !self.extras().bcd || Digits::Bcd.read(stored, bits).is_some();
        (are_digits && stored.unbounded_shr(width.into()) == 0).then_some(bits)
    }

    fn stored(&self, value: u64, width: u8) -> u64 {
        if self.extras().bcd { to_bcd(value, width) } else { value }
    }
}

/// The content of a BCD slot of `width` bits. A value with too many digits, such as a wildcard, stands for itself.
#[must_use]
#[inline]
pub fn to_bcd(value: u64, width: u8) -> u64 {
    if value <= Digits::Bcd.max(width) { Digits::Bcd.write(value, width) } else { value }
}

/// The inverse of [`to_bcd`].
#[inline]
pub(crate) fn from_bcd(stored: u64, width: u8) -> Option<u64> {
    Digits::Bcd.read(stored, width).or((stored > Digits::Bcd.max(width)).then_some(stored))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::EncodeErrorKind;

    const METER: HeaderField<'static> = HeaderField {
        name: "meter",
        role: RoleOrExtras::Extras(&HeaderExtras {
            role: HeaderRole::Address,
            ranges: &[(1, 9), (100, 9999)],
            broadcast: &[(999_999, 999_999)],
            wildcard: Wildcard::HighBytes(0xAA, 24),
            bcd: true,
        }),
        default: 1,
        min: 1,
        max: 9999,
        limit: Limit { kind: EncodeErrorKind::OutOfRange, field: "meter", text: "" },
    };

    #[test]
    fn high_wildcard_bytes_match_any_digits() {
        assert!(METER.matches(0xAA_AAAA, 123_456));
        assert!(METER.matches(0xAA_AA61, 161));
        assert!(METER.matches(0xAA_0161, 990_161));
        assert!(!METER.matches(0xAA_0161, 261));
        assert!(!METER.matches(161, 10_161));
    }

    #[test]
    fn a_wildcard_is_answered_from_an_address_that_matches_it() {
        let asked = [161, 0xAA_AAAA, 0xAA_AA99, 0xAA_0161];
        assert_eq!(asked.map(|asked| METER.single_address(asked)), [161, 1, 9999, 161]);
    }

    #[test]
    fn a_counter_starts_again_at_its_least_value() {
        assert_eq!([0, 1, 2].map(|steps| METER.count_up(9998, steps)), [9998, 9999, 1]);
    }

    #[test]
    fn only_listed_values_broadcasts_and_wildcards_may_be_sent() {
        for value in [1, 9, 100, 999_999, 0xAA_AAAA, 0xAA_0161] {
            assert!(METER.allows(value), "{value:#X}");
        }
        for value in [0, 10, 10_000, 0xAA_01AA, 0xAA_0F61, 0x1AA_AAAA, 0xAB_0000] {
            assert!(!METER.allows(value), "{value:#X}");
        }
    }

    #[test]
    fn a_stored_word_that_could_pass_for_a_number_is_refused() {
        assert_eq!([0x42, 0xAA, 0x1A].map(|stored| from_bcd(stored, 8)), [Some(42), Some(0xAA), None]);
    }
}
