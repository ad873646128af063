//! Integers that are stored digit by digit.

/// An unsigned integer stored digit by digit, the most significant in the word's highest bits.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Digits {
    /// Four bits a decimal digit.
    Bcd,
    /// An ASCII character a decimal digit.
    Decimal,
    /// An ASCII character a hex digit: written in upper case, read in either.
    Hex,
}

impl Digits {
    /// The bits that one digit takes.
    #[must_use]
    pub const fn width(self) -> u8 {
        if matches!(self, Self::Bcd) { 4 } else { 8 }
    }

    const fn radix(self) -> u64 {
        if matches!(self, Self::Hex) { 16 } else { 10 }
    }

    /// The greatest number in `width` bits.
    #[must_use]
    pub const fn max(self, width: u8) -> u64 {
        self.radix().saturating_pow((width / self.width()) as u32) - 1
    }

    /// The number in the low `width` bits of `word`, if they are all digits.
    #[must_use]
    #[inline]
    pub fn read(self, word: u64, width: u8) -> Option<u64> {
        (0..width / self.width()).rev().try_fold(0, |number: u64, place| {
            let [bits, ..] = word.wrapping_shr(u32::from(place) * u32::from(self.width())).to_le_bytes();
            let digit = match (self, bits) {
                (Self::Bcd, _) => bits & 0x0F,
                (_, b'0'..=b'9') => bits - b'0',
                (_, b'A'..=b'F' | b'a'..=b'f') => (bits | 0x20) - b'a' + 10,
                _ => return None,
            };
            (u64::from(digit) < self.radix()).then(|| number.wrapping_mul(self.radix()).wrapping_add(digit.into()))
        })
    }

    /// The word of `width` bits that holds `number`, which is at most [`max`](Self::max).
    #[must_use]
    #[inline]
    pub fn write(self, mut number: u64, width: u8) -> u64 {
        (0..width / self.width()).fold(0, |word, place| {
            let digit;
            (number, digit) =
                if matches!(self, Self::Hex) { (number >> 4, number & 0xF) } else { divide_by_ten(number) };
            let bits = match (self, digit) {
                (Self::Bcd, _) => digit,
                (_, 0..=9) => u64::from(b'0') + digit,
                _ => u64::from(b'A') + digit - 10,
            };
            word | bits.wrapping_shl(u32::from(place) * u32::from(self.width()))
        })
    }
}

/// The quotient and the remainder. A division would link 1.3 KB of library code on a processor with no divider.
#[inline]
fn divide_by_ten(number: u64) -> (u64, u64) {
    // This multiplies by 0.8, which is 0.110011... in binary. The quotient comes out right, or one too small.
    let mut estimate = (number >> 1) + (number >> 2);
    estimate += estimate >> 4;
    estimate += estimate >> 8;
    estimate += estimate >> 16;
    estimate += estimate >> 32;
    let quotient = estimate >> 3;
    let rest = number - quotient * 10;
    if rest < 10 { (quotient, rest) } else { (quotient + 1, rest - 10) }
}

#[cfg(test)]
mod tests {
    use super::divide_by_ten;

    #[test]
    fn dividing_by_shifts_agrees_with_division() {
        let powers = (0..64).map(|bit| 1_u64 << bit).chain((0..20).map(|place| 10_u64.pow(place)));
        let scattered = (0..100_000_u64).map(|step| step.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (step % 64));
        for number in powers.flat_map(|power| (0..2000).map(move |step| power.wrapping_sub(step))).chain(scattered) {
            assert_eq!(divide_by_ten(number), (number / 10, number % 10), "{number}");
        }
    }
}
