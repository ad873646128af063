//! How a message is recognised.

#![expect(clippy::inline_always, reason = "a constant message must fold into its steps, so that no table is linked")]

use super::{Code, CodeOrExtras, MessageExtras, Slot, Test};

/// A message in a protocol's table.
#[derive(Debug, Clone, Copy)]
pub struct MessageInfo<'t> {
    #[doc(hidden)]
    pub name: &'t str,
    /// Places in `Framing::forms`: decoded from any, encoded in the first.
    #[doc(hidden)]
    pub forms: &'t [u8],
    /// Read it with `code_rule` and `extras`.
    #[doc(hidden)]
    pub code: Option<CodeOrExtras<'t>>,
    #[doc(hidden)]
    pub min_len: usize,
    #[doc(hidden)]
    pub max_len: usize,
    #[doc(hidden)]
    pub tests: &'t [Test<'t>],
    /// Where its payload repeats the request's code.
    #[doc(hidden)]
    pub code_echo: Option<Slot>,
}

impl<'t> MessageInfo<'t> {
    #[doc(hidden)]
    pub const BASE: Self =
        Self { name: "", forms: &[0], code: None, min_len: 0, max_len: 0, tests: &[], code_echo: None };

    /// A message that the spec lacks, in the same form of frame as this one.
    #[must_use]
    pub const fn sibling(&self, name: &'t str, code: u32) -> Self {
        Self { name, forms: self.forms, code: Some(CodeOrExtras::Fixed(code)), max_len: usize::MAX, ..Self::BASE }
    }

    /// Its name in the spec. A request and a reply bear their command's.
    #[must_use]
    pub const fn name(&self) -> &'t str {
        self.name
    }

    /// Its code, unless its frame has none or it follows from the request's.
    #[must_use]
    #[inline]
    pub const fn code(&self) -> Option<u32> {
        match self.code_rule() {
            Some(Code::Fixed(code)) => Some(code),
            _ => None,
        }
    }

    /// Its code, or how that follows from the request's.
    #[doc(hidden)]
    #[must_use]
    #[inline(always)]
    pub const fn code_rule(&self) -> Option<Code> {
        if let Some(code) = self.code { code.code() } else { None }
    }

    /// Its newer facts.
    #[doc(hidden)]
    #[must_use]
    #[inline]
    pub const fn extras(&self) -> &'t MessageExtras<'t> {
        if let Some(CodeOrExtras::Extras(extras)) = self.code { extras } else { &MessageExtras::BASE }
    }

    /// Whether bytes after its last field are ignored.
    #[doc(hidden)]
    #[must_use]
    #[inline]
    pub const fn is_extensible(&self) -> bool {
        self.extras().extensible
    }

    /// The least and greatest size of its payload in bytes.
    #[must_use]
    pub const fn payload_len(&self) -> core::ops::RangeInclusive<usize> {
        self.min_len..=self.max_len
    }

    /// The form and the code in which it is sent, in answer to a request with the code `request`.
    #[doc(hidden)]
    #[must_use]
    #[inline(always)]
    pub const fn route(&self, request: u32) -> (u8, u32) {
        let form: u8 = if let [first, ..] = self.forms { *first } else { 0 };
        (form, if let Some(code) = self.code_rule() { code.answering(request) } else { 0 })
    }
}
