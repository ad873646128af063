//! Table-driven CRCs. Those of the `crc` crate need parameters that live for ever, which a loaded spec does not have.

use crate::target::FAVOURS_SIZE;

/// With seven more tables, eight bytes are taken in one step.
const MORE_TABLES: usize = if FAVOURS_SIZE { 0 } else { 7 };

/// The parameters of a CRC, as the CRC catalogue gives them.
#[derive(Debug, Clone, Copy)]
pub struct Algorithm<W> {
    /// Its bits: at least 1, and at most those of `W`.
    pub width: u8,
    /// The polynomial, without its highest term.
    pub poly: W,
    /// The register's first value.
    pub init: W,
    /// Each byte is taken lowest bit first.
    pub refin: bool,
    /// The result's bits are reversed.
    pub refout: bool,
    /// The last step is an XOR with this.
    pub xorout: W,
    /// Not used.
    pub check: W,
    /// Not used.
    pub residue: W,
}

/// A CRC with its table. If `refin`, the register is reversed; otherwise it lies in the highest bits of `W`.
#[derive(Debug, Clone, Copy)]
pub struct Crc<W> {
    /// Its parameters.
    pub algorithm: Algorithm<W>,
    /// What each value of the byte that leaves the register adds to it.
    pub table: [W; 256],
    /// The same for a byte that is followed by one more, by two more, and so on.
    followed: [[W; 256]; MORE_TABLES],
}

macro_rules! crcs {
    ($($word:ty),*) => {$(
        impl Crc<$word> {
            /// Works out the table.
            #[must_use]
            pub const fn new(algorithm: &Algorithm<$word>) -> Self {
                let mut crc = Self { algorithm: *algorithm, table: [0; 256], followed: [[0; 256]; MORE_TABLES] };
                let (poly, mut byte) = (crc.start(algorithm.poly), 0_u8);
                loop {
                    let mut entry = if algorithm.refin { byte as $word } else { (byte as $word) << (<$word>::BITS - 8) };
                    let mut bit = 0;
                    while bit < 8 {
                        let (rest, out) =
                            if algorithm.refin { (entry >> 1, entry & 1) } else { (entry << 1, entry >> (<$word>::BITS - 1)) };
                        (entry, bit) = (rest ^ (poly * out), bit + 1);
                    }
                    crc.table[byte as usize] = entry;
                    if byte == u8::MAX {
                        return crc.with_more_tables();
                    }
                    byte += 1;
                }
            }

            const fn with_more_tables(mut self) -> Self {
                let mut byte = 0;
                while byte < 256 {
                    let (mut entry, mut later) = (self.table[byte], self.followed.len());
                    while later > 0 {
                        entry = self.step(entry, 0);
                        self.followed[MORE_TABLES - later][byte] = entry;
                        later -= 1;
                    }
                    byte += 1;
                }
                self
            }

            /// The CRC of `bytes`.
            #[must_use]
            #[inline]
            pub fn checksum(&self, bytes: &[u8]) -> $word {
                self.finish(self.update(self.start(self.algorithm.init), bytes))
            }

            /// The register that holds `value`.
            #[must_use]
            #[inline]
            pub const fn start(&self, value: $word) -> $word {
                let aligned = value.wrapping_shl(self.spare_bits());
                if self.algorithm.refin { aligned.reverse_bits() } else { aligned }
            }

            /// The register after `bytes`.
            #[must_use]
            #[inline]
            pub fn update(&self, register: $word, bytes: &[u8]) -> $word {
                let (words, rest) = if FAVOURS_SIZE { (&[][..], bytes) } else { bytes.as_chunks() };
                let register = words.iter().fold(register, |register, word| self.step_word(register, *word));
                rest.iter().fold(register, |register, byte| self.step(register, *byte))
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            const fn step(&self, register: $word, byte: u8) -> $word {
                if self.algorithm.refin {
                    self.table[(register.to_le_bytes()[0] ^ byte) as usize] ^ register.unbounded_shr(8)
                } else {
                    self.table[(register.to_be_bytes()[0] ^ byte) as usize] ^ register.unbounded_shl(8)
                }
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn step_word(&self, register: $word, word: [u8; 8]) -> $word {
                let leaving = if self.algorithm.refin { register } else { register.swap_bytes() };
                let [earlier @ .., last] = (u64::from_le_bytes(word) ^ u64::from(leaving)).to_le_bytes();
                let mut register = self.table[usize::from(last)];
                for (table, byte) in self.followed.iter().rev().zip(earlier) {
                    register ^= table[usize::from(byte)];
                }
                register
            }

            /// The CRC that the register stands for.
            #[must_use]
            #[inline]
            pub const fn finish(&self, register: $word) -> $word {
                let Algorithm { refin, refout, xorout, .. } = self.algorithm;
                let value = if refin == refout { register } else { register.reverse_bits() };
                (if refout { value } else { value.wrapping_shr(self.spare_bits()) }) ^ xorout
            }

            #[inline]
            const fn spare_bits(&self) -> u32 {
                <$word>::BITS.wrapping_sub(self.algorithm.width as u32)
            }
        }
    )*};
}

crcs!(u8, u16, u32, u64);

#[cfg(test)]
mod tests {
    use super::{Algorithm, Crc};

    macro_rules! assert_check_values {
        ($word:ty: $($name:ident),*) => {$(
            let ::crc::Algorithm { width, poly, init, refin, refout, xorout, check, residue } = ::crc::$name;
            let crc = Crc::<$word>::new(&Algorithm { width, poly, init, refin, refout, xorout, check, residue });
            assert_eq!(crc.checksum(b"123456789"), check, stringify!($name));
            let long: [u8; 100] = core::array::from_fn(|at| (at * 73 + 5).to_le_bytes()[0]);
            for bytes in (0..long.len()).map(|len| &long[..len]) {
                assert_eq!(crc.checksum(bytes), ::crc::Crc::<$word>::new(&::crc::$name).checksum(bytes), stringify!($name));
            }
        )*};
    }

    #[test]
    fn gives_the_check_values_of_the_catalogue() {
        assert_check_values!(u8: CRC_3_GSM, CRC_5_USB, CRC_7_MMC, CRC_7_ROHC, CRC_8_SMBUS, CRC_8_MAXIM_DOW);
        assert_check_values!(u16: CRC_12_UMTS, CRC_15_CAN, CRC_16_MODBUS, CRC_16_RIELLO, CRC_16_GENIBUS);
        assert_check_values!(u32: CRC_24_BLE, CRC_24_OPENPGP, CRC_32_ISO_HDLC, CRC_32_BZIP2);
        assert_check_values!(u64: CRC_40_GSM, CRC_64_XZ, CRC_64_WE, CRC_64_NVME);
    }
}
