//! Writes the pieces of JSON text into a slice.
//!
//! Appending each piece to a `Vec` would load and store its length each time, and call `memcpy` for every name.

#![expect(clippy::inline_always, reason = "a call would cost as much as the work")]

use std::fmt;
use std::io::Write;

use crate::syntax::is_unsafe;

/// Most names have no more bytes than this.
const SHORT: usize = 16;

/// A space, the two digits of each byte, and a spare byte that lets one move copy them all.
static HEX: [[u8; 4]; 256] = {
    let (digits, mut table, mut byte) = (b"0123456789ABCDEF", [[0; 4]; 256], 0);
    while byte < table.len() {
        table[byte] = [b' ', digits[byte / 16], digits[byte % 16], 0];
        byte += 1;
    }
    table
};

/// The two digits of each number below 100.
static DECIMAL: [[u8; 2]; 100] = {
    let (mut table, mut number) = ([[0; 2]; 100], 0);
    while number < 100 {
        table[number as usize] = [b'0' + number / 10, b'0' + number % 10];
        number += 1;
    }
    table
};

/// The room that is left. Each method gives the room behind what it has written, or `None` if that does not fit.
pub(super) struct Writer<'a>(&'a mut [u8]);

/// Appends what `write` writes to `out`. It is given `size` bytes, and is called again with more if they are too few.
#[inline]
pub(super) fn append(out: &mut Vec<u8>, mut size: usize, write: impl Fn(Writer<'_>) -> Option<Writer<'_>>) {
    let start = out.len();
    loop {
        out.resize(start + size, 0);
        if let Some(left) = write(Writer(&mut out[start..])).map(|Writer(left)| left.len()) {
            return out.truncate(start + size - left);
        }
        size *= 2;
    }
}

impl<'a> Writer<'a> {
    #[inline(always)]
    pub fn raw<const N: usize>(self, bytes: &[u8; N]) -> Option<Self> {
        let (room, left) = self.0.split_first_chunk_mut()?;
        *room = *bytes;
        Some(Self(left))
    }

    /// `word`, which needs no escapes, between `before` and `after`.
    #[inline(always)]
    fn between<const B: usize, const A: usize>(self, before: [u8; B], word: &str, after: [u8; A]) -> Option<Self> {
        let (word, end) = (word.as_bytes(), B + word.len());
        let Some(room) = self.0.first_chunk_mut::<{ 2 * SHORT }>().filter(|_| word.len() <= SHORT) else {
            return self.raw(&before)?.long(word)?.raw(&after);
        };
        room[..B].copy_from_slice(&before);
        copy_short(&mut room[B..end], word);
        room[end..end + A].copy_from_slice(&after);
        Some(Self(&mut self.0[end + A..]))
    }

    #[cold]
    fn long(mut self, bytes: &[u8]) -> Option<Self> {
        self.0.write_all(bytes).ok().map(|()| self)
    }

    /// A string that needs no escapes, as the names of a checked spec do.
    #[inline(always)]
    pub fn name(self, name: &str) -> Option<Self> {
        self.between(*b"\"", name, *b"\"")
    }

    /// A comma, and a key that needs no escapes.
    #[inline(always)]
    pub fn key(self, key: &str) -> Option<Self> {
        self.between(*b",\"", key, *b"\":")
    }

    #[inline(always)]
    pub fn flag(self, flag: bool) -> Option<Self> {
        // With no branch, since a processor cannot foresee the flags of a capture.
        let word = u64::from_le_bytes(if flag { *b"true\0\0\0\0" } else { *b"false\0\0\0" });
        *self.0.first_chunk_mut()? = word.to_le_bytes();
        Some(Self(&mut self.0[5 - usize::from(flag)..]))
    }

    #[inline(always)]
    pub fn unsigned(self, mut number: u64) -> Option<Self> {
        let len = number.checked_ilog10().map_or(1, |zeros| zeros as usize + 1);
        let (digits, left) = self.0.split_at_mut_checked(len)?;
        let (odd, pairs) = digits.as_rchunks_mut();
        for pair in pairs.iter_mut().rev() {
            *pair = DECIMAL[(number % 100) as usize];
            number /= 100;
        }
        if let [first] = odd {
            *first = b'0' + number.to_le_bytes()[0];
        }
        Some(Self(left))
    }

    pub fn display(mut self, shown: fmt::Arguments<'_>) -> Option<Self> {
        self.0.write_fmt(shown).ok().map(|()| self)
    }

    /// An object or a list. `write` puts a comma before each entry, and the first of them becomes `open`.
    #[inline(always)]
    pub fn enclosed(
        self,
        [open, close]: [u8; 2],
        write: impl FnOnce(Writer<'_>) -> Option<Writer<'_>>,
    ) -> Option<Self> {
        let room = self.0.len();
        let written = room - write(Writer(self.0))?.0.len();
        *self.0.first_mut()? = open;
        Self(&mut self.0[written.max(1)..]).raw(&[close])
    }

    /// Upper-case pairs with spaces between them, in quotes.
    pub fn hex(self, bytes: &[u8]) -> Option<Self> {
        self.enclosed(*b"\"\"", |Writer(mut room)| {
            let (fours, rest) = bytes.as_chunks::<4>();
            for four in fours {
                let slots = room.first_chunk_mut::<13>()?;
                for (place, byte) in four.iter().enumerate() {
                    slots[3 * place..][..4].copy_from_slice(&HEX[usize::from(*byte)]);
                }
                room = &mut room[12..];
            }
            for byte in rest {
                *room.first_chunk_mut()? = HEX[usize::from(*byte)];
                room = &mut room[3..];
            }
            Some(Writer(room))
        })
    }

    /// Escapes more than JSON asks for, since the line may be shown on a terminal.
    pub fn text(self, text: &str) -> Option<Self> {
        let letter = |out: Writer<'a>, letter| match letter {
            '"' => out.raw(br#"\""#),
            '\\' => out.raw(br"\\"),
            _ if is_unsafe(letter) => out.display(format_args!("\\u{:04x}", u32::from(letter))),
            _ => out.between([], letter.encode_utf8(&mut [0; 4]), []),
        };
        text.chars().try_fold(self.raw(b"\"")?, letter)?.raw(b"\"")
    }
}

/// Copies up to [`SHORT`] bytes with two moves that overlap, which spares the call of `memcpy`.
#[inline(always)]
fn copy_short(to: &mut [u8], from: &[u8]) {
    #[inline(always)]
    fn both_ends<const N: usize>(to: &mut [u8], from: &[u8]) {
        let last = from.len() - N;
        to[..N].copy_from_slice(&from[..N]);
        to[last..][..N].copy_from_slice(&from[last..]);
    }
    if from.len() >= 8 {
        both_ends::<8>(to, from);
    } else if from.len() >= 4 {
        both_ends::<4>(to, from);
    } else if from.len() >= 2 {
        both_ends::<2>(to, from);
    } else if !from.is_empty() {
        both_ends::<1>(to, from);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// What is appended when the first room has any size, which must make no difference.
    fn written(write: impl Fn(Writer<'_>) -> Option<Writer<'_>>) -> String {
        let with_room = |size| {
            let mut out = b"kept".to_vec();
            append(&mut out, size, &write);
            String::from_utf8(out).unwrap().strip_prefix("kept").unwrap().to_owned()
        };
        (1..100).for_each(|size| assert_eq!(with_room(size), with_room(1000)));
        with_room(1000)
    }

    #[test]
    fn names_and_bytes_of_any_length_are_whole() {
        for len in 0..=36 {
            let name = &"abcdefghijklmnopqrstuvwxyz0123456789"[..len];
            assert_eq!(written(|out| out.key(name)?.name(name)), format!(",\"{name}\":\"{name}\""));
            let bytes: Vec<u8> = (0..=255).step_by(7).take(len).collect();
            let pairs: Vec<String> = bytes.iter().map(|byte| format!("{byte:02X}")).collect();
            assert_eq!(written(|out| out.hex(&bytes)), format!("\"{}\"", pairs.join(" ")));
        }
    }

    #[test]
    fn numbers_of_any_length_are_whole() {
        let edges = (0..20).flat_map(|zeros| [10_u64.pow(zeros) - 1, 10_u64.pow(zeros), u64::MAX / 10_u64.pow(zeros)]);
        for number in edges {
            assert_eq!(written(|out| out.unsigned(number)), number.to_string());
        }
    }

    #[test]
    fn lists_hold_flags_and_escaped_text() {
        assert_eq!(written(|out| out.enclosed(*b"[]", |out| Some(out))), "[]");
        let list = written(|out| {
            out.enclosed(*b"[]", |out| out.raw(b",")?.flag(true)?.raw(b",")?.text("é\"\\\n")?.raw(b",")?.flag(false))
        });
        assert_eq!(list, r#"[true,"é\"\\\u000a",false]"#);
    }
}
