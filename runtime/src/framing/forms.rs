//! The forms of one side, either looked up in a table at run time or known to the compiler.
//!
//! Known forms get a copy each of the scanning and sealing code, from which the compiler drops all that the form does
//! not use. That is why those steps are `inline(always)`: it must happen when optimising for size, too.

use core::marker::PhantomData;

use super::compiled::{Compiled, OWN_CODE, Sent, for_each_place, nth};
use super::outcome::{Bad, Found, Miss};
use super::pinned::Nth;
use crate::tables::{Form, Framing, Side};

pub(crate) trait Forms<'t>: Copy {
    fn framing(self) -> &'t Framing<'t>;

    /// Tries the forms in order. With `ending`, no more bytes will come, and the answer is never `Short`.
    fn scan(self, bytes: &[u8], ending: bool, scratch: &mut [u8]) -> Result<Found<'t>, Miss>;

    /// Whether a frame can start with `byte`.
    fn may_start(self, byte: u8) -> bool;

    /// The longest frame on the wire.
    fn window(self) -> usize;

    fn is_can(self) -> bool;

    /// Whether a form may have a seeded checksum.
    fn has_seeds(self) -> bool {
        true
    }

    /// Whether the frames of some form may have no length, and stop at their end byte.
    fn has_delimited(self) -> bool {
        true
    }

    /// The shortest head of any form, or 0. Scanning fewer bytes than that cannot find a frame.
    fn shortest_head(self) -> usize {
        0
    }

    /// The one form, if it is known that there is no other.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn only(self) -> Option<&'static Form<'static>> {
        None
    }

    /// `form`, as a constant where there is only one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pin<'a>(self, form: &'a Form<'a>) -> &'a Form<'a> {
        if let Some(only) = self.only() { only } else { form }
    }
}

/// The forms that a side has in a table.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Listed<'t> {
    pub(super) framing: &'t Framing<'t>,
    pub(super) side: Side,
    pub(super) window: usize,
}

/// The forms of the messages `M`.
pub(crate) struct Known<M>(PhantomData<M>);

impl<'t> Listed<'t> {
    pub(crate) const fn new(framing: &'t Framing<'t>, side: Side) -> Self {
        Self { framing, side, window: framing.max_frame_len(side) }
    }
}

impl<'t> Forms<'t> for Listed<'t> {
    fn framing(self) -> &'t Framing<'t> {
        self.framing
    }

    fn scan(self, bytes: &[u8], ending: bool, scratch: &mut [u8]) -> Result<Found<'t>, Miss> {
        scan_each(self.framing.forms, self.side, bytes, ending, scratch, Bad::NO_START)
    }

    fn may_start(self, byte: u8) -> bool {
        self.framing.forms.iter().any(|form| form.is_from(self.side) && form.may_start(byte))
    }

    fn window(self) -> usize {
        self.window
    }

    fn is_can(self) -> bool {
        self.framing.is_can()
    }
}

impl<M: Sent> Known<M> {
    pub(crate) const NEW: Self = Self(PhantomData);
    const FRAMING: &'static Framing<'static> = <M::Of as Compiled>::FORMS;

    const fn form(index: usize) -> Option<&'static Form<'static>> {
        match nth(Self::FRAMING, index) {
            Some(form) if form.is_from(M::SENDER) => Some(form),
            _ => None,
        }
    }
}

impl<M: Sent> Forms<'static> for Known<M> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn framing(self) -> &'static Framing<'static> {
        Self::FRAMING
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn scan(self, bytes: &[u8], ending: bool, scratch: &mut [u8]) -> Result<Found<'static>, Miss> {
        let mut closest = Bad::NO_START;
        for_each_place!(INDEX => {
            if let Some(form) = const { Self::form(INDEX) }
                && let Some(decided) = closest.weigh(form, form.scan::<Nth<M::Of, INDEX>>(bytes, ending, scratch), ending)
            {
                return decided;
            }
        });
        match const { Self::FRAMING.forms.split_at_checked(OWN_CODE) } {
            Some((_, later)) => scan_each(later, M::SENDER, bytes, ending, scratch, closest),
            None => Err(Miss::Bad(closest)),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn may_start(self, byte: u8) -> bool {
        for_each_place!(INDEX => {
            if let Some(form) = const { Self::form(INDEX) }
                && form.may_start(byte)
            {
                return true;
            }
        });
        (const { Self::FRAMING.forms.len() > OWN_CODE }) && Listed::new(Self::FRAMING, M::SENDER).may_start(byte)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn window(self) -> usize {
        const { Self::FRAMING.max_frame_len(M::SENDER) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_can(self) -> bool {
        const { Self::FRAMING.is_can() }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn has_seeds(self) -> bool {
        const { Self::FRAMING.has_seeds() }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn has_delimited(self) -> bool {
        const { Self::FRAMING.has_delimited(M::SENDER) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn shortest_head(self) -> usize {
        const { Self::FRAMING.shortest_head(M::SENDER) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn only(self) -> Option<&'static Form<'static>> {
        const { Self::FRAMING.only_form(M::SENDER) }
    }
}

impl<M> Clone for Known<M> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<M> Copy for Known<M> {}

fn scan_each<'t>(
    forms: &'t [Form<'t>],
    side: Side,
    bytes: &[u8],
    ending: bool,
    scratch: &mut [u8],
    mut closest: Bad,
) -> Result<Found<'t>, Miss> {
    let mut own = forms.iter().filter(|form| form.is_from(side));
    own.find_map(|form| closest.weigh(form, form.scan_listed(bytes, ending, scratch), ending))
        .unwrap_or(Err(Miss::Bad(closest)))
}
