//! Steps of reading and writing a field.

use core::hint::select_unpredictable;

use embedded_can::{ExtendedId, Id, StandardId};

use crate::framing::bytes::copy;
use crate::tables::Endian;
use crate::target::FAVOURS_SIZE;
use crate::{DecodeError, DecodeErrorKind, EncodeError, Reader, Unlisted, Writer};

/// Up to this size, copying all of a run's room is quicker than copying just its bytes.
const WIDEST_COPY: usize = 64;

/// Reads a number of `N` bytes.
#[inline]
pub fn read_word<const N: usize>(
    reader: &mut Reader<'_>,
    endian: Endian,
    field: &'static str,
) -> Result<u64, DecodeError> {
    let (bytes, mut word) = (reader.array::<N>(field)?, [0; 8]);
    let is_big = matches!(endian, Endian::Big);
    if let Some(low) = if is_big { word.last_chunk_mut() } else { word.first_chunk_mut() } {
        *low = bytes;
    }
    Ok(if is_big { u64::from_be_bytes(word) } else { u64::from_le_bytes(word) })
}

/// Reads an identifier of 4 bytes if it is `extended`, and else of 2. Traffic mixes both, so it does not branch on that.
#[inline]
pub fn read_id(
    reader: &mut Reader<'_>,
    endian: Endian,
    extended: bool,
    field: &'static str,
) -> Result<u64, DecodeError> {
    let wide = reader.rest().first_chunk();
    let taken = reader.take(2 << u8::from(extended), field)?;
    let spare: u32 = 16 * u32::from(!extended);
    Ok(match (wide, endian) {
        (Some(&wide), Endian::Little) => (u32::from_le_bytes(wide) << spare >> spare).into(),
        (Some(&wide), Endian::Big) => (u32::from_be_bytes(wide) >> spare).into(),
        (None, _) => endian.read(taken),
    })
}

/// The inverse of [`read_id`]. It writes two halves, which lie on each other if the identifier has only 2 bytes.
#[inline]
pub fn write_id(writer: &mut Writer<'_>, endian: Endian, extended: bool, bits: u64) -> Result<(), EncodeError> {
    let room = writer.reserve(2 << u8::from(extended))?;
    let ([lowest, low, ..], [high, highest, ..]) =
        (bits.to_le_bytes(), (bits >> (16 * u8::from(extended))).to_le_bytes());
    let (first, last) = match endian {
        Endian::Little => ([lowest, low], [high, highest]),
        Endian::Big => ([highest, high], [low, lowest]),
    };
    *room.first_chunk_mut().ok_or(EncodeError::BUFFER_FULL)? = first;
    *room.last_chunk_mut().ok_or(EncodeError::BUFFER_FULL)? = last;
    Ok(())
}

/// Writes a number of `N` bytes.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn write_word<const N: usize>(writer: &mut Writer<'_>, endian: Endian, word: u64) -> Result<(), EncodeError> {
    let bytes = match endian {
        Endian::Little => word.to_le_bytes().first_chunk().copied(),
        Endian::Big => word.to_be_bytes().last_chunk().copied(),
    };
    writer.put_array(bytes.unwrap_or([0; N]))
}

/// `number` as a `T`, if it fits.
#[inline]
pub fn fitting<N, T: TryFrom<N>>(number: N) -> Option<T> {
    T::try_from(number).ok()
}

/// Wraps a number that is known not to be listed.
#[inline]
pub const fn unlisted<T>(number: T) -> Unlisted<T> {
    Unlisted(number)
}

/// The identifier, if it fits 11 bits.
#[inline]
#[must_use]
pub fn standard_id(bits: u64) -> Option<StandardId> {
    StandardId::new(fitting(bits)?)
}

/// The identifier, if it fits 29 bits.
#[inline]
#[must_use]
pub fn extended_id(bits: u64) -> Option<ExtendedId> {
    ExtendedId::new(fitting(bits)?)
}

/// The identifier, if it fits its kind.
#[inline]
#[must_use]
pub fn can_id(bits: u64, extended: bool) -> Option<Id> {
    if bits > select_unpredictable(extended, 0x1FFF_FFFF, 0x7FF) {
        return None;
    }
    Some(select_unpredictable(extended, extended_id(bits & 0x1FFF_FFFF)?.into(), standard_id(bits & 0x7FF)?.into()))
}

/// The number of an identifier.
#[inline]
pub fn raw_id(id: impl Into<Id>) -> u64 {
    match id.into() {
        Id::Standard(id) => id.as_raw().into(),
        Id::Extended(id) => id.as_raw().into(),
    }
}

/// Whether it has 29 bits.
#[inline]
#[must_use]
pub const fn is_extended(id: Id) -> bool {
    matches!(id, Id::Extended(_))
}

/// A copy of exactly `N` bytes.
#[inline]
#[must_use]
pub fn array<const N: usize>(bytes: &[u8]) -> Option<[u8; N]> {
    bytes.try_into().ok()
}

/// A copy of up to `N` bytes.
#[inline]
#[must_use]
pub fn vec<const N: usize>(bytes: &[u8]) -> Option<heapless::Vec<u8, N>> {
    heapless::Vec::from_slice(bytes).ok()
}

/// A copy of up to `N` bytes that `reader` has just given.
#[cfg_attr(not(debug_assertions), inline(always))]
#[must_use]
pub fn run<const N: usize>(bytes: &[u8], reader: &Reader<'_>) -> Option<heapless::Vec<u8, N>> {
    if FAVOURS_SIZE || N > WIDEST_COPY || bytes.len() > N {
        return vec(bytes);
    }
    // Copying a fixed size needs no loop and no call. Most runs are short, and most lie well within the buffer.
    let mut wide = [0; N];
    if bytes.len() <= 8
        && let (Some(to), Some(from)) = (wide.first_chunk_mut::<8>(), reader.widened(bytes))
    {
        *to = *from;
    } else if let Some(from) = reader.widened(bytes) {
        wide = *from;
    } else {
        // With an array of its own for this case, the other cases can stay in registers.
        let mut padded = [0; N];
        copy(&mut padded, bytes);
        wide = padded;
    }
    let mut run = heapless::Vec::from_array(wide);
    run.truncate(bytes.len());
    Some(run)
}

/// A copy of up to `N` bytes of UTF-8.
#[inline]
pub fn text<const N: usize>(bytes: &[u8], field: &'static str) -> Result<heapless::String<N>, DecodeError> {
    let bytes = vec(bytes).ok_or(DecodeError::new(DecodeErrorKind::BadLength, field))?;
    heapless::String::from_utf8(bytes).map_err(|_| DecodeError::new(DecodeErrorKind::BadValue, field))
}

/// Whether the two are equal.
#[inline]
#[must_use]
pub fn is_same(found: &[u8], constant: &[u8]) -> bool {
    found == constant
}

/// `bytes` without the padding at their end.
#[inline]
#[must_use]
pub fn unpadded(mut bytes: &[u8], pad: u8) -> &[u8] {
    while let [front @ .., last] = bytes
        && *last == pad
    {
        bytes = front;
    }
    bytes
}

/// The number of bytes before the next `terminator`.
#[inline]
pub fn len_before(reader: &Reader<'_>, terminator: u8, field: &'static str) -> Result<usize, DecodeError> {
    reader.rest().iter().position(|byte| *byte == terminator).ok_or(DecodeError::new(DecodeErrorKind::TooShort, field))
}

/// Writes `text`, and fills `room` up.
#[inline]
pub fn write_padded(writer: &mut Writer<'_>, text: &[u8], room: usize, pad: u8) -> Result<(), EncodeError> {
    writer.put(text)?;
    writer.reserve(room.saturating_sub(text.len())).map(|padding| padding.fill(pad))
}

/// Whether `text` holds `byte`.
#[inline]
#[must_use]
pub fn holds(text: &[u8], byte: u8) -> bool {
    text.iter().copied().any(|own| own == byte)
}
