//! The sizes of payload that a form can carry.

use super::parts::Parts;
use crate::check::numbers::{bytes, mask};
use crate::diagnostic::{Checked, error, fail};
use crate::model::{Escape, Form, FrameRole, PartKind, Payload};
use crate::raw::Keys;
use crate::syntax::Span;

const CAN_DATA_BYTES: usize = 8;
/// Room for unknown messages, even where every known one is shorter.
const LEAST_DEFAULT: usize = 16;

/// What limits the size of a form's payload.
pub(in crate::check) struct Room {
    /// Where the limiting part or key is written.
    pub span: Span,
    /// Its name, for error messages.
    pub cause: &'static str,
    /// The greatest size, unless a message needs more.
    pub usual_max: usize,
}

/// Narrows the payload to what the length or the CAN frame allows.
pub(super) fn check(form: &mut Form, parts: &Parts<'_>) -> Checked<Room> {
    let payload = parts.entries[parts.payload];
    check_size_is_sent(form, parts)?;
    let shared = form.lending_word().map_or(0, |(_, word)| word.bytes.into());
    // A payload that its `when` has left out has the one size 0.
    let left_out = parts.keys(parts.payload).and_then(|keys| keys.when.as_ref()).filter(|_| form.payload().max == 0);
    let length = parts.keys(parts.payload).and_then(|keys| keys.length.as_ref());
    let given = left_out.map(|when| when.key).or(length.map(|length| length.span));
    let is_can = form.identifier().is_some();
    let limit = limit(form, parts);
    let Some(PartKind::Payload(sizes)) = form.parts.get_mut(parts.payload).map(|part| &mut part.kind) else {
        return fail(payload.span, "the form has no `payload`", "write `payload: bytes`");
    };
    let cause = if left_out.is_some() { "the payload's `when`" } else { "the payload's `length`" };
    let mut room = Room { span: given.unwrap_or(payload.span), cause, usual_max: sizes.max };
    if let Some((least, most, span, cause)) = limit {
        let least: usize = least.try_into().unwrap_or(0);
        let Some(most) = usize::try_from(most).ok().filter(|_| least <= sizes.max || given.is_some()) else {
            return fail(span, format!("{cause} leaves no room for any payload"), "check the sizes of the other parts");
        };
        if given.is_none() {
            (sizes.min, sizes.max, room.span, room.cause) = (least, most.min(sizes.max), span, cause);
        } else if sizes.min < least || sizes.max > most {
            let message = format!("{cause} allows payloads of {least} to {} only", bytes(most));
            return Err(error(room.span, message, "narrow this `length`").also(span, "the limit comes from here"));
        }
    } else if given.is_none() {
        room.cause = "cmdwire";
    }
    if given.is_none() {
        room.usual_max = default_max(sizes, is_can);
    }
    (sizes.shared, sizes.min, sizes.max) = (shared, sizes.min + shared, sizes.max + shared);
    Ok(Room { usual_max: room.usual_max + shared, ..room })
}

/// Trimmed and added bytes change a payload's size, so the frame must show it.
fn check_size_is_sent(form: &Form, parts: &Parts<'_>) -> Checked<()> {
    let (room, keys) = (form.payload(), parts.keys(parts.payload));
    let is_changed = |key: &str| (key == "trim" && room.trim.is_some()) || (key == "extensible" && room.extensible);
    match keys.and_then(|keys| keys.find(is_changed)) {
        Some(("trim", span)) if room.fixed => {
            fail(span, "a payload of one `length` cannot be trimmed", "give a range, such as `length: 1..255`")
        }
        Some((key, span)) if form.is_sized_by_message() => {
            let message = format!("with `{key}`, the message does not say where the frame ends");
            fail(span, message, "give the form a `length` part or an `end`")
        }
        _ => Ok(()),
    }
}

fn default_max(sizes: &Payload, is_can: bool) -> usize {
    if is_can { sizes.max } else { LEAST_DEFAULT.max(sizes.min).max(sizes.prefix.len()).min(sizes.max) }
}

/// The least and greatest payload that the rest of the frame allows, where that is written, and what it is.
fn limit(form: &Form, parts: &Parts<'_>) -> Option<(i64, i64, Span, &'static str)> {
    let size = |run| i64::try_from(form.counted_size(&run)).ok();
    if form.identifier().is_some() {
        let data = if form.remote { 0 } else { CAN_DATA_BYTES.try_into().ok()? };
        return Some((0, data - size(1..=form.parts.len() - 1)?, parts.entries[0].span, "the CAN frame"));
    }
    let per_byte = if form.escape.as_ref().is_some_and(Escape::counts_characters) { 2 } else { 1 };
    form.words().find_map(|(index, word)| {
        word.members.iter().find_map(|member| {
            let FrameRole::Length { over, offset } = &member.role else { return None };
            let least = i64::from(*offset) - size(over.clone())?;
            let most = least + i64::try_from(mask(member.width)).ok()?;
            let (least, most) = ((least + per_byte - 1).div_euclid(per_byte), most.div_euclid(per_byte));
            Some((least, most, parts.entries[index].span, "the length field"))
        })
    })
}
