//! The values of header fields, without a protocol's own type for them.

use super::bytes::unrolled;
use crate::EncodeError;
use crate::tables::{CodingRule, Form, Framing, HeaderField, HeaderRole, MAX_HEADER_FIELDS, Slot, from_bcd, to_bcd};

/// A value for each header field of a protocol, in the table's order.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct HeaderValues(pub [u64; MAX_HEADER_FIELDS]);

impl HeaderValues {
    /// The spec's defaults.
    #[must_use]
    #[inline]
    pub fn defaults(framing: &Framing<'_>) -> Self {
        let mut values = Self::default();
        values.set_defaults(framing);
        values
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn set_defaults(&mut self, framing: &Framing<'_>) {
        // Asking first lets the compiler drop the loop, also when optimising for size.
        if !framing.header.is_empty() {
            self.0.iter_mut().zip(framing.header).for_each(|(value, field)| *value = field.default);
        }
    }

    /// The value of one field.
    #[must_use]
    #[inline]
    pub fn get(&self, field: u8) -> u64 {
        self.0.get(usize::from(field)).copied().unwrap_or_default()
    }

    /// The value of one field in its own type, which holds all its bits.
    #[must_use]
    #[inline]
    pub fn narrowed<T: TryFrom<u64> + Default>(&self, field: u8) -> T {
        T::try_from(self.get(field)).unwrap_or_default()
    }

    /// These values, with one replaced.
    #[must_use]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn with(mut self, field: u8, value: impl Into<u64>) -> Self {
        if let Some(own) = self.0.get_mut(usize::from(field)) {
            *own = value.into();
        }
        self
    }

    /// Takes the fields that the plain `frame` of `form` holds, and the defaults of the others. It gives a bit for each
    /// field of the form.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn read(&mut self, framing: &Framing<'_>, form: &Form<'_>, frame: &[u8]) -> u8 {
        self.set_defaults(framing);
        let mut fields = 0;
        unrolled!(for &(field, slot) in form.header => {
            if let (Some(value), Some(found)) = (self.0.get_mut(usize::from(field)), slot.read(frame)) {
                *value = form.meant(field, slot, found);
            }
            fields |= 1_u8.wrapping_shl(field.into());
        });
        fields
    }

    /// Whether a request in `form` with these values goes to every device.
    #[must_use]
    pub fn is_broadcast(&self, framing: &Framing<'_>, form: &Form<'_>) -> bool {
        form.header.iter().any(|&(place, _)| {
            framing.header.get(usize::from(place)).is_some_and(|field| field.is_broadcast(self.get(place)))
        })
    }

    /// Moves each counter on by one frame.
    pub fn count_up(&mut self, framing: &Framing<'_>) {
        for (value, field) in self.0.iter_mut().zip(framing.header) {
            if field.role() == HeaderRole::Counter {
                *value = field.count_up(*value, 1);
            }
        }
    }

    /// The first field with a value that may not be sent, in a message with this first form and code.
    #[must_use]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn out_of_range<'t>(
        &self,
        framing: &Framing<'t>,
        form: &'t Form<'t>,
        code: u32,
    ) -> Option<&'t HeaderField<'t>> {
        if form.extras().has_choice() {
            let mut wanted = framing.candidates(form, code).filter(|form| form.is_wanted(code, self));
            wanted.find_map(|form| self.out_of_range_in(framing, form))
        } else {
            self.out_of_range_in(framing, form)
        }
    }

    /// [`check_compiled`](Self::check_compiled) where [`Framing::has_plain_header`] holds, in far less code.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn check_plain(&self, framing: &Framing<'static>, form: &Form<'_>) -> Result<(), EncodeError> {
        unrolled!(for &(index, _) in form.header => {
            if let Some(field) = framing.header.get(usize::from(index))
                && (self.get(index) < field.min || self.get(index) > field.max)
            {
                return Err(EncodeError::new(&field.limit));
            }
        });
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn check_compiled(
        &self,
        framing: &Framing<'static>,
        form: &'static Form<'static>,
        code: u32,
    ) -> Result<(), EncodeError> {
        self.out_of_range(framing, form, code).map_or(Ok(()), |field| Err(EncodeError::new(&field.limit)))
    }

    #[inline]
    fn out_of_range_in<'t>(&self, framing: &Framing<'t>, form: &Form<'_>) -> Option<&'t HeaderField<'t>> {
        for (index, _) in form.header {
            let field = framing.header.get(usize::from(*index));
            if let Some(field) = field.filter(|field| !field.allows(self.get(*index))) {
                return Some(field);
            }
        }
        None
    }
}

impl Form<'_> {
    /// What the slot of a header field holds for `value`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn stored(&self, field: u8, slot: Slot, value: u64) -> u64 {
        match self.coding(field) {
            Some(CodingRule::Base(base)) => value.wrapping_add(base.into()),
            Some(CodingRule::Bcd) => to_bcd(value, slot.width),
            Some(CodingRule::Implied(_)) | None => value,
        }
    }

    /// The value of a header field whose slot holds `stored`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn meant(&self, field: u8, slot: Slot, stored: u64) -> u64 {
        match self.coding(field) {
            Some(CodingRule::Base(base)) => stored.wrapping_sub(base.into()),
            Some(CodingRule::Bcd) => from_bcd(stored, slot.width).unwrap_or(stored),
            Some(CodingRule::Implied(value)) => value,
            None => stored,
        }
    }

    /// Whether each BCD field whose slot `is_wanted` holds a value, as far as the plain `frame` has come.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn has_valid_digits(&self, frame: &[u8], is_wanted: impl Fn(&Slot) -> bool) -> bool {
        self.extras().codings.iter().filter(|coding| coding.rule == CodingRule::Bcd).all(|coding| {
            let slot = self.header_slot(coding.field).filter(&is_wanted);
            slot.is_none_or(|slot| slot.look_up(frame).is_none_or(|stored| from_bcd(stored, slot.width).is_some()))
        })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn coding(&self, field: u8) -> Option<CodingRule> {
        let codings = self.extras().codings;
        if codings.is_empty() { None } else { codings.iter().find(|it| it.field == field).map(|it| it.rule) }
    }
}
