//! Steps for the rarer ways to store a field: spread over bytes, in Latin-1, terminated, or with special values.

use cmdwire_numbers::Storage;
use heapless::{String, Vec};

use super::fields::write_padded;
use crate::{DecodeError, DecodeErrorKind, EncodeError, Reader, Writer};

/// A number some of whose stored values have a name in place of a value.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is no enum of special values",
    note = "derive `WireEnum`, and mark the variant that holds the number with `#[wire(value)]`"
)]
pub trait Special: Sized {
    /// The type of its other values.
    type Number;

    /// The special value that has these bits.
    fn named(bits: u64) -> Option<Self>;

    /// The value that is this number.
    fn from_number(number: Self::Number) -> Self;

    /// Its number, or else the bits of its special value.
    fn number(&self) -> Result<Self::Number, u64>;

    /// Whether a special value of its type has these bits.
    #[inline]
    fn is_named(&self, bits: u64) -> bool {
        Self::named(bits).is_some()
    }
}

/// The bits that all of `bytes` hold, none of which may lie outside `mask`.
#[inline]
pub fn gather(bytes: &[u8], storage: Storage, mask: u64, field: &'static str) -> Result<u64, DecodeError> {
    storage.read(bytes).filter(|bits| *bits <= mask).ok_or(DecodeError::new(DecodeErrorKind::BadValue, field))
}

/// Up to `N` bytes, each of which is spread over several of `stored`.
#[inline]
pub fn gather_run<const N: usize>(
    mut stored: &[u8],
    each: Storage,
    field: &'static str,
) -> Result<Vec<u8, N>, DecodeError> {
    let mut bytes = Vec::new();
    while let Some((spread, rest)) = stored.split_at_checked(each.bytes.into()) {
        let [byte, ..] = gather(spread, each, 0xFF, field)?.to_le_bytes();
        bytes.push(byte).map_err(|_| DecodeError::new(DecodeErrorKind::BadLength, field))?;
        stored = rest;
    }
    Ok(bytes)
}

/// Writes `bytes`, each spread over several.
#[inline]
pub fn write_spread(writer: &mut Writer<'_>, bytes: &[u8], each: Storage) -> Result<(), EncodeError> {
    bytes.iter().try_for_each(|&byte| writer.reserve(each.bytes.into()).map(|room| each.write(byte.into(), room)))
}

/// The up to `N` characters of `text`, unless Latin-1 lacks one.
#[inline]
#[must_use]
pub fn to_latin1<const N: usize>(text: &str) -> Option<Vec<u8, N>> {
    let mut bytes = Vec::new();
    text.chars().try_for_each(|character| bytes.push(character.try_into().ok()?).ok()).map(|()| bytes)
}

/// The text that `bytes` are in Latin-1, if it takes up to `N` bytes in UTF-8.
#[inline]
pub fn from_latin1<const N: usize>(bytes: &[u8], field: &'static str) -> Result<String<N>, DecodeError> {
    let mut utf8 = Vec::new();
    // `String::push` would link a panic.
    let copied = bytes.iter().try_for_each(|&byte| match byte {
        ..0x80 => utf8.push(byte),
        _ => utf8.push(0xC0 | byte >> 6).and_then(|()| utf8.push(byte & 0xBF)),
    });
    copied.ok().and_then(|()| String::from_utf8(utf8).ok()).ok_or(DecodeError::new(DecodeErrorKind::BadLength, field))
}

/// The bytes before the first `terminator`, or all of them.
#[inline]
#[must_use]
pub fn before(bytes: &[u8], terminator: u8) -> &[u8] {
    bytes.iter().position(|byte| *byte == terminator).and_then(|len| bytes.get(..len)).unwrap_or(bytes)
}

/// Writes `text` and, if there is `room` left, its terminator and padding.
#[inline]
pub fn write_terminated(
    writer: &mut Writer<'_>,
    text: &[u8],
    room: usize,
    terminator: u8,
    pad: u8,
) -> Result<(), EncodeError> {
    writer.put(text)?;
    match room.saturating_sub(text.len()) {
        0 => Ok(()),
        left => write_padded(writer, &[terminator], left, pad),
    }
}

/// Takes the next byte if it is the `terminator` of a list, and says whether it was.
#[inline]
pub fn take_terminator(reader: &mut Reader<'_>, terminator: u8, field: &'static str) -> Result<bool, DecodeError> {
    let is_at_end = reader.clone().array(field)? == [terminator];
    reader.take(is_at_end.into(), field).map(|_| is_at_end)
}

/// Whether `byte` has been written at `index`.
#[inline]
pub fn has_written(writer: &mut Writer<'_>, index: usize, byte: u8) -> bool {
    writer.written().get(index) == Some(&byte)
}
