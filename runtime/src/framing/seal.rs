//! Picks the code that completes a frame around its payload: that of a compiled form, or the one copy for any table.

use super::compiled::{Compiled, OWN_CODE, Sent, for_each_place, nth, sends};
use super::header::HeaderValues;
use super::pinned::{AnyForm, Nth};
use crate::codec::write_at;
use crate::tables::{Form, Framing};
use crate::{EncodeError, Writer};

/// Completes the frame of this first form and code around the payload of `len` bytes that lies in `out`.
pub(crate) fn seal_listed(
    framing: &Framing<'_>,
    (form, code): (u8, u32),
    header: &HeaderValues,
    out: &mut [u8],
    len: usize,
) -> Result<usize, EncodeError> {
    seal_later(framing, (framing.choose(form, code, header, out, len)?, code), header, out, len)
}

/// Seals a frame in a form that is already chosen and has no code of its own.
fn seal_later(
    framing: &Framing<'_>,
    (form, code): (u8, u32),
    header: &HeaderValues,
    out: &mut [u8],
    len: usize,
) -> Result<usize, EncodeError> {
    framing.form(form)?.seal::<AnyForm>(code, header, out, len)
}

/// Writes a frame of protocol `P`, with this form and code, to the start of `out`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn encode_known<'a, P: Compiled>(
    route: (u8, u32),
    header: &HeaderValues,
    out: &'a mut [u8],
    seal: impl FnOnce((u8, u32), &HeaderValues, &mut [u8], usize) -> Result<usize, EncodeError>,
    write: impl FnOnce(&mut Writer<'_>) -> Result<(), EncodeError>,
) -> Result<&'a [u8], EncodeError> {
    check_header::<P>(route, header)?;
    let len = write_at(out, payload_at::<P>(route.0)?, write)?.len();
    let len = seal(route, header, out, len)?;
    out.get(..len).ok_or(EncodeError::BUFFER_FULL)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn check_header<P: Compiled>((index, code): (u8, u32), header: &HeaderValues) -> Result<(), EncodeError> {
    if const { !P::FORMS.has_plain_header() } {
        return header.check_compiled(P::FORMS, P::FORMS.form(index)?, code);
    }
    for_each_place!(INDEX => {
        if let Some(form) = const { nth(P::FORMS, INDEX) }
            && usize::from(index) == INDEX
        {
            return header.check_plain(P::FORMS, form);
        }
    });
    header.check_plain(P::FORMS, later_form::<P>(index)?)
}

/// Where the payload starts in a frame of the form at this place of protocol `P`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn payload_at<P: Compiled>(index: u8) -> Result<usize, EncodeError> {
    for_each_place!(INDEX => {
        if let Some(form) = const { nth(P::FORMS, INDEX) }
            && usize::from(index) == INDEX
        {
            return Ok(form.payload_at());
        }
    });
    Ok(later_form::<P>(index)?.payload_at())
}

/// A form that has no code of its own.
#[cfg_attr(not(debug_assertions), inline(always))]
fn later_form<P: Compiled>(index: u8) -> Result<&'static Form<'static>, EncodeError> {
    if const { P::FORMS.forms.len() > OWN_CODE } { P::FORMS.form(index) } else { Err(EncodeError::NO_FORM) }
}

/// [`seal_listed`] for the forms of protocol `P`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn seal_known<P: Compiled>(
    (form, code): (u8, u32),
    header: &HeaderValues,
    out: &mut [u8],
    len: usize,
) -> Result<usize, EncodeError> {
    let form = if const { P::FORMS.has_choices() } { P::FORMS.choose(form, code, header, out, len)? } else { form };
    for_each_place!(INDEX => {
        if const { INDEX < P::FORMS.forms.len() } && usize::from(form) == INDEX {
            return seal_nth::<P, INDEX>(code, header, out, len);
        }
    });
    if const { P::FORMS.forms.len() > OWN_CODE } {
        seal_later(P::FORMS, (form, code), header, out, len)
    } else {
        Err(EncodeError::NO_FORM)
    }
}

/// [`seal_known`] in one copy for all that the sender of `M` sends. The other side's forms are not linked.
#[inline(never)]
pub(crate) fn seal_shared<M: Sent>(
    route: (u8, u32),
    header: &HeaderValues,
    out: &mut [u8],
    len: usize,
) -> Result<usize, EncodeError> {
    // LLVM would pass the header by value, which puts an argument on the stack. It reads such arguments from the wrong
    // place on an AVR with over 128 KB of flash.
    #[cfg(target_arch = "avr")]
    let header = core::hint::black_box(header);
    for_each_place!(INDEX => {
        if const { !sends::<M>(INDEX) } && usize::from(route.0) == INDEX {
            return Err(EncodeError::NO_FORM);
        }
    });
    seal_known::<M::Of>(route, header, out, len)
}

/// All messages of one form share this when optimising for size.
#[inline]
fn seal_nth<P: Compiled, const INDEX: usize>(
    code: u32,
    header: &HeaderValues,
    out: &mut [u8],
    len: usize,
) -> Result<usize, EncodeError> {
    let Some(form) = (const { nth(P::FORMS, INDEX) }) else { return Err(EncodeError::NO_FORM) };
    form.seal::<Nth<P, INDEX>>(code, header, out, len)
}
