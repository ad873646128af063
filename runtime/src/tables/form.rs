//! Frame forms, with every place worked out.

#![expect(clippy::inline_always, reason = "a constant form must fold into its steps, also when optimising for size")]

use super::{Check, FormExtras, HeaderField, HeaderRole, RoleOrExtras, Side, Size, SizeOrExtras, Slot};

/// The most header fields that a protocol can have.
pub const MAX_HEADER_FIELDS: usize = 8;

/// All frame forms of a protocol.
#[derive(Debug, Clone, Copy)]
pub struct Framing<'t> {
    #[doc(hidden)]
    pub forms: &'t [Form<'t>],
    #[doc(hidden)]
    pub header: &'t [HeaderField<'t>],
}

/// One layout of a frame. Places count the plain bytes, from the first of the start.
#[derive(Debug, Clone, Copy)]
pub struct Form<'t> {
    /// Its place in [`Framing::forms`]. A later twin that sizes the device's messages bears the same.
    pub index: u8,
    /// Who sends it; `None` for both.
    pub from: Option<Side>,
    /// The first bytes. They belong to the payload if `head` is 0.
    pub start: &'t [u8],
    /// The bytes that close it.
    pub end: &'t [u8],
    /// How many bytes follow those.
    pub after_end: usize,
    /// How many bytes precede the payload.
    pub head: usize,
    /// How many follow it.
    pub tail: usize,
    /// The least size of the payload.
    pub min_payload: usize,
    /// Its greatest size.
    pub max_payload: usize,
    /// The greatest size of the frame on the wire, escaping included.
    pub max_wire: usize,
    /// Fills a message up to `min_payload`.
    pub pad: Option<u8>,
    /// The payload holds only printable ASCII.
    pub printable: bool,
    /// Read it with [`size`](Self::size) and [`extras`](Self::extras).
    pub size: SizeOrExtras<'t>,
    /// Fixed bits.
    pub constants: &'t [Constant],
    /// Where the code is.
    pub code: Option<Slot>,
    /// If not empty, any other code belongs to a later form.
    pub only_codes: &'t [u32],
    /// Its header fields, each with its place in [`Framing::header`].
    pub header: &'t [(u8, Slot)],
    /// Its checksums, in wire order.
    pub checks: &'t [Check<'t>],
    /// Transparency.
    pub escape: Option<Escape<'t>>,
}

/// Fixed bits of a frame.
#[derive(Debug, Clone, Copy)]
pub struct Constant {
    /// Where they are.
    pub slot: Slot,
    /// What is written.
    pub value: u64,
    /// A frame with another value is not of this form.
    pub checked: bool,
}

/// How bytes are kept from looking like a start or an end.
#[derive(Debug, Clone, Copy)]
pub struct Escape<'t> {
    /// How.
    pub method: EscapeMethod<'t>,
    /// How many of the first bytes are left alone.
    pub lead: usize,
    /// How many of the last.
    pub trail: usize,
    /// Length and checksums are of the escaped bytes.
    pub before: bool,
}

/// The ways of escaping.
#[derive(Debug, Clone, Copy)]
pub enum EscapeMethod<'t> {
    /// Plain sequences and what is sent for each.
    Replace(&'t [(&'t [u8], &'t [u8])]),
    /// Consistent overhead byte stuffing.
    Cobs,
    /// Two ASCII hex digits for each byte: written in upper case, read in either.
    Hex,
    /// Each byte is sent plus this.
    Add(u8),
    /// Each byte is sent XOR this.
    Xor(u8),
}

/// `Iterator::any` for constant functions.
macro_rules! any {
    ($item:ident in $items:expr => $test:expr) => {{
        let mut rest = $items;
        loop {
            match rest {
                [] => break false,
                [$item, ..] if $test => break true,
                [_, later @ ..] => rest = later,
            }
        }
    }};
}

impl<'t> Framing<'t> {
    /// Whether any form pads its payload.
    pub(crate) const fn pads(&self) -> bool {
        any!(form in self.forms => form.pads())
    }

    /// Whether any message may have to be written in another form than its first.
    pub(crate) const fn has_choices(&self) -> bool {
        any!(form in self.forms => form.extras().has_choice())
    }

    /// Whether each header field has one range and nothing more, and none picks a form.
    pub(crate) const fn has_plain_header(&self) -> bool {
        !self.has_choices() && !any!(field in self.header => matches!(field.role, RoleOrExtras::Extras(_)))
    }

    /// Whether any form that `side` sends is [delimited](Form::is_delimited).
    pub(crate) const fn has_delimited(&self, side: Side) -> bool {
        any!(form in self.forms => form.is_from(side) && form.is_delimited())
    }

    /// Whether any checksum has a seed.
    pub(crate) const fn has_seeds(&self) -> bool {
        any!(form in self.forms => form.extras().seed.is_some())
    }

    /// Whether any header field has a broadcast value.
    #[doc(hidden)]
    #[must_use]
    pub const fn has_broadcast(&self) -> bool {
        any!(field in self.header => !field.extras().broadcast.is_empty())
    }

    /// Whether a device has header values of its own, since a request may not name it or its frames are counted.
    #[doc(hidden)]
    #[must_use]
    pub const fn has_own_header(&self) -> bool {
        self.has_broadcast()
            || self.has_counter()
            || any!(field in self.header => !matches!(field.extras().wildcard, super::Wildcard::None))
    }

    /// Whether any header field is a counter.
    #[doc(hidden)]
    #[must_use]
    pub const fn has_counter(&self) -> bool {
        any!(field in self.header => matches!(field.role(), HeaderRole::Counter))
    }

    #[doc(hidden)]
    pub const BASE: Self = Self { forms: &[], header: &[] };

    /// Whether the frames are CAN frames, which travel as the packets of [`CanFrame`](crate::CanFrame).
    #[must_use]
    #[inline]
    pub const fn is_can(&self) -> bool {
        matches!(self.forms.first(), Some(form) if matches!(form.size(), Size::Packet))
    }

    /// The size on the wire of the longest frame that `side` sends.
    #[must_use]
    #[inline]
    pub const fn max_frame_len(&self, side: Side) -> usize {
        self.sizes(side).0
    }

    /// The size of the buffer that a [`Framer`](crate::frame::Framer) needs for frames from `side`.
    #[must_use]
    #[inline]
    pub const fn buffer_len(&self, side: Side) -> usize {
        let (wire, unescaped) = self.sizes(side);
        wire + unescaped
    }

    /// The shortest head of the forms of `side`, or 0 if any of them has an end to wait for or escaped bytes.
    pub(crate) const fn shortest_head(&self, side: Side) -> usize {
        let (mut forms, mut least) = (self.forms, self.max_frame_len(side));
        while let [form, rest @ ..] = forms {
            let head = if form.is_delimited() || form.escape.is_some() { 0 } else { form.head };
            if form.is_from(side) && head < least {
                least = head;
            }
            forms = rest;
        }
        least
    }

    /// The form of `side`, if it has just one.
    pub(crate) const fn only_form(&self, side: Side) -> Option<&'t Form<'t>> {
        let (mut forms, mut found) = (self.forms, None);
        while let [form, rest @ ..] = forms {
            if form.is_from(side) && found.replace(form).is_some() {
                return None;
            }
            forms = rest;
        }
        found
    }

    #[inline]
    const fn sizes(&self, side: Side) -> (usize, usize) {
        let (mut wire, mut unescaped): (usize, usize) = (0, 0);
        let mut forms = self.forms;
        while let [form, rest @ ..] = forms {
            if form.is_from(side) && form.max_wire > wire {
                wire = form.max_wire;
            }
            if form.is_from(side) && form.needs_scratch() && form.max_plain() > unescaped {
                unescaped = form.max_plain();
            }
            forms = rest;
        }
        (wire, unescaped)
    }
}

impl<'t> Form<'t> {
    /// A form of nothing but an empty payload.
    pub const BASE: Self = Self {
        index: 0,
        from: None,
        start: &[],
        end: &[],
        after_end: 0,
        head: 0,
        tail: 0,
        min_payload: 0,
        max_payload: 0,
        max_wire: 0,
        pad: None,
        printable: false,
        size: SizeOrExtras::Fixed,
        constants: &[],
        code: None,
        only_codes: &[],
        header: &[],
        checks: &[],
        escape: None,
    };

    /// Where the payload's size comes from.
    #[must_use]
    #[inline(always)]
    pub const fn size(&self) -> Size<'t> {
        self.size.size()
    }

    /// Its newer facts.
    #[must_use]
    #[inline(always)]
    pub const fn extras(&self) -> &'t FormExtras<'t> {
        if let SizeOrExtras::Extras(extras) = self.size { extras } else { &FormExtras::BASE }
    }

    /// Whether only its first end says how many wire bytes a frame has.
    #[must_use]
    #[inline(always)]
    pub const fn is_delimited(&self) -> bool {
        matches!(self.size(), Size::UntilEnd) || matches!(self.escape, Some(Escape { method: EscapeMethod::Cobs, .. }))
    }

    /// Whether `side` sends it.
    #[must_use]
    #[inline]
    pub const fn is_from(&self, side: Side) -> bool {
        matches!((self.from, side), (None, _) | (Some(Side::Host), Side::Host) | (Some(Side::Device), Side::Device))
    }

    /// The slot of the header field at this place in [`Framing::header`].
    #[must_use]
    #[inline]
    pub fn header_slot(&self, field: u8) -> Option<Slot> {
        self.header.iter().find(|(index, _)| *index == field).map(|(_, slot)| *slot)
    }

    /// Where the payload starts in a frame as it is written, before any escaping.
    #[inline(always)]
    pub(crate) const fn payload_at(&self) -> usize {
        self.preamble_len() + self.head
    }

    /// The size of the longest preamble, which is the one that is written.
    #[inline(always)]
    pub(crate) const fn preamble_len(&self) -> usize {
        if let Some(preamble) = &self.extras().preamble { preamble.bytes.len().wrapping_mul(preamble.max) } else { 0 }
    }

    /// The greatest size on the wire of what follows the preamble.
    #[inline(always)]
    pub(crate) const fn max_body(&self) -> usize {
        self.max_wire.wrapping_sub(self.preamble_len())
    }

    /// How many of the first plain bytes hold numbers of the frame.
    #[inline(always)]
    pub(crate) const fn front(&self) -> usize {
        self.head + self.extras().shared
    }

    /// Whether a frame's plain bytes can differ from those on the wire.
    #[inline(always)]
    pub(crate) const fn needs_scratch(&self) -> bool {
        self.escape.is_some() || self.extras().trim.is_some()
    }

    /// Whether a message can be followed by bytes that only fill the payload.
    #[inline(always)]
    pub(crate) const fn pads(&self) -> bool {
        self.pad.is_some() || self.extras().trim.is_some()
    }

    #[inline]
    pub(crate) const fn overhead(&self) -> usize {
        self.head + self.tail
    }

    #[inline]
    pub(crate) const fn max_plain(&self) -> usize {
        self.overhead() + self.max_payload
    }
}
