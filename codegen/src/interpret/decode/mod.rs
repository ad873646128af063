//! Decodes a payload by following its plan.
//!
//! `walk` can follow any plan, and words every error. For speed, `shortcuts` turns the commonest steps into simple
//! actions once for each spec, and `actions` carries those out.

mod actions;
mod cursor;
mod errors;
mod number;
mod output;
mod runs;
mod shortcuts;
mod variables;
mod walk;

use cursor::Cursor;
use errors::Decoded;
pub use number::loaded;
pub(super) use shortcuts::Shortcuts;
use variables::{Variables, with_numbers};
use walk::{Decoder, Located};

use super::error::FieldError;
use crate::model::{Fields, Group, TypeId};

/// A payload, with all that is needed to decode it.
#[derive(Clone, Copy)]
pub(super) struct Payload<'a> {
    /// The type that `group` is.
    pub id: TypeId,
    pub group: &'a Group,
    pub shortcuts: &'a Shortcuts,
    pub bytes: &'a [u8],
    /// The stored values of the request that it answers; empty if that is not known.
    pub request: &'a [u64],
    /// Bytes after the last field are ignored.
    pub may_leave_bytes: bool,
}

impl Payload<'_> {
    /// Writes its values over `fields`, whose memory is reused. After an error, they mean nothing.
    #[inline]
    pub fn decode_into(&self, fields: &mut Fields) -> Result<(), FieldError> {
        self.read(fields, None).map_err(|error| *error.0)
    }

    /// The place of each value before the first error, hidden fields included, and whether there is no error.
    pub fn locate(&self) -> (Vec<Located>, bool) {
        let mut located = Vec::new();
        let is_valid = self.read(&mut Fields::new(), Some(&mut located)).is_ok();
        (located, is_valid)
    }

    fn read(&self, fields: &mut Fields, located: Option<&mut Vec<Located>>) -> Decoded {
        let (plan, mut decoder) =
            (self.group.plan(), Decoder { cursor: Cursor::new(self.bytes), shortcuts: self.shortcuts, located });
        with_numbers(&plan.scope, |numbers| {
            decoder.group(self.id, plan, &mut Variables { scope: &plan.scope, numbers, request: self.request }, fields)
        })?;
        if self.may_leave_bytes { Ok(()) } else { decoder.cursor.finish() }
    }
}
