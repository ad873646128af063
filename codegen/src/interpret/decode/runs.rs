//! Reads bytes, text and packed numbers.

use std::borrow::Cow;

use cmdwire_plan::steps::{ByteRun, Content, Count, Fixed, Series};

use super::cursor::Cursor;
use super::errors::{BoxedError, Decoded};
use super::number::load;
use super::output::{BLANK, set_run};
use super::variables::Variables;
use crate::interpret::scalar::check_length;
use crate::model::{Number, Packing, Value};

/// Takes the bytes of a value, and gives them without padding or terminator.
pub(super) fn take_run<'a>(
    cursor: &mut Cursor<'a>,
    run: &ByteRun,
    variables: &Variables<'_>,
) -> Decoded<Cow<'a, [u8]>> {
    let (series, stated) = (&run.series, variables.stated_len(&run.series)?);
    let each = usize::from(run.each.bytes);
    let slots = match (run.pad, series.count) {
        (Some(_), _) => series.max,
        (None, Count::Terminator(terminator)) => return take_terminated(cursor, series, terminator).map(Cow::Borrowed),
        _ => stated.unwrap_or_else(|| cursor.rest().len() / each),
    };
    check_length(&series.allowed, stated.unwrap_or(slots))?;
    let stored = &cursor.take(slots * each)?[..stated.unwrap_or(slots) * each];
    if run.each.is_plain() {
        return Ok(Cow::Borrowed(&stored[..unpadded_len(run, stored)]));
    }
    gather(run, stored).map(Cow::Owned)
}

fn take_terminated<'a>(cursor: &mut Cursor<'a>, series: &Series, terminator: u8) -> Decoded<&'a [u8]> {
    let len = cursor.rest().iter().position(|byte| *byte == terminator);
    let len = len.ok_or_else(|| BoxedError::lacks_terminator(terminator))?;
    check_length(&series.allowed, len)?;
    Ok(&cursor.take(len + 1)?[..len])
}

/// The bytes of a value that spreads each of them over several `stored` ones.
fn gather(run: &ByteRun, stored: &[u8]) -> Decoded<Vec<u8>> {
    let (mut cursor, mut bytes) = (Cursor::new(stored), Vec::new());
    while !cursor.rest().is_empty() {
        bytes.push(cursor.take_bits(run.each.bytes.into(), run.each, 0xFF)?.to_le_bytes()[0]);
    }
    bytes.truncate(unpadded_len(run, &bytes));
    Ok(bytes)
}

fn unpadded_len(run: &ByteRun, bytes: &[u8]) -> usize {
    match run.series.count {
        Count::Terminator(terminator) => bytes.iter().take_while(|byte| **byte != terminator).count(),
        Count::Unpadded => bytes.iter().rposition(|byte| Some(*byte) != run.pad).map_or(0, |last| last + 1),
        _ => bytes.len(),
    }
}

/// Loads constant bytes or text, and checks them. Reserved bytes are shown as they are.
pub(super) fn load_fixed_run(run: &ByteRun, fixed: &Fixed, bytes: &[u8], value: &mut Value) -> Decoded {
    if !fixed.is_checked || set_run(value, run.content, bytes).is_err() {
        *value = Value::Bytes(bytes.to_vec());
    }
    if fixed.is_checked && !matches!(&fixed.content, Content::Bytes(constant) if constant == bytes) {
        return Err(BoxedError::wrong_constant(value, fixed));
    }
    Ok(())
}

pub(super) fn read_packed(
    cursor: &mut Cursor<'_>,
    (series, packing, item): (&Series, Packing, &Number),
    variables: &Variables<'_>,
    items: &mut Vec<Value>,
) -> Decoded {
    let (width, most) = (item.scalar.width, if series.count == Count::Rest { usize::MAX } else { series.max });
    let count = variables.stated_len(series)?.unwrap_or(Packing::count(cursor.rest().len(), width).min(most));
    check_length(&series.allowed, count)?;
    let bytes = cursor.take(Packing::size(count, width))?;
    items.resize(count, BLANK);
    for (index, value) in items.iter_mut().enumerate() {
        load(item, packing.read(bytes, index, width), false, value)?;
    }
    Ok(())
}
