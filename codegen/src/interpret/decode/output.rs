//! Writes values over old ones, and keeps their names and buffers where it can.
//!
//! So a caller that decodes into the same values again and again allocates nothing.

use std::sync::Arc;

use cmdwire_plan::steps::{ByteKind, ByteRun, Codec, FieldPlan, Layout, Source};

use super::errors::{BoxedError, Decoded};
use crate::model::{Fields, Name, Value};

/// Stands in a place until its value is decoded.
pub(super) const BLANK: Value = Value::Integer(0);

/// The content of the value in `$place`, which is first replaced with an empty one if it is of another kind.
macro_rules! reuse {
    ($place:expr, $kind:path) => {
        loop {
            match $place {
                $kind(content) => break content,
                _ => $crate::interpret::decode::output::replace($place, $kind(Default::default())),
            }
        }
    };
}

pub(super) use reuse;

/// The values of the group that is being read.
pub(super) struct Output<'v> {
    fields: &'v mut Fields,
    /// How many of them are new.
    count: usize,
}

impl<'v> Output<'v> {
    pub const fn new(fields: &'v mut Fields) -> Self {
        Self { fields, count: 0 }
    }

    /// The place for the next value, which is that of the field `name`.
    #[inline]
    pub fn next(&mut self, name: &Name) -> &mut Value {
        let index = self.count;
        self.count += 1;
        if self.fields.get(index).is_some_and(|(old, _)| Arc::ptr_eq(old, name)) {
            return &mut self.fields[index].1;
        }
        rename(self.fields, index, name)
    }

    /// The place for the value of `field`, which is `hidden` if users do not see it.
    pub fn next_or<'p>(&'p mut self, field: &FieldPlan, hidden: &'p mut Value) -> &'p mut Value {
        if is_shown(field) { self.next(&field.name) } else { hidden }
    }

    /// Drops the old values that are left over.
    #[inline]
    pub fn finish(self) {
        if self.fields.len() > self.count {
            self.fields.truncate(self.count);
        }
    }
}

/// Whether users see the value of `field`.
pub(super) const fn is_shown(field: &FieldPlan) -> bool {
    matches!(field.source, Source::Given | Source::Extended(_))
}

/// Whether `field` is shown as no bytes, text or items when it is not on the wire.
pub(super) const fn is_empty_when_absent(field: &FieldPlan) -> bool {
    matches!(field.source, Source::Given) && !field.is_option
}

#[cold]
#[inline(never)]
fn rename<'v>(fields: &'v mut Fields, index: usize, name: &Name) -> &'v mut Value {
    match fields.get_mut(index) {
        Some((old, _)) => old.clone_from(name),
        None => fields.push((name.clone(), BLANK)),
    }
    &mut fields[index].1
}

/// Keeps the code that drops a value out of the callers.
#[cold]
#[inline(never)]
pub(super) fn replace(value: &mut Value, new: Value) {
    *value = new;
}

#[inline]
pub(super) fn set_integer(value: &mut Value, integer: i128) {
    *reuse!(value, Value::Integer) = integer;
}

/// Spares the atomic count where the value has the name already.
#[inline]
pub(super) fn set_name(value: &mut Value, name: &Name) {
    match value {
        Value::Name(old) if Arc::ptr_eq(old, name) => {}
        _ => replace(value, Value::Name(name.clone())),
    }
}

#[inline(never)]
pub(super) fn set_bytes(value: &mut Value, bytes: &[u8]) {
    let old = reuse!(value, Value::Bytes);
    old.clear();
    old.extend_from_slice(bytes);
}

/// Sets bytes or text.
pub(super) fn set_run(value: &mut Value, kind: ByteKind, bytes: &[u8]) -> Decoded {
    match kind {
        ByteKind::Bytes => set_bytes(value, bytes),
        ByteKind::Utf8 => {
            let text = str::from_utf8(bytes).map_err(|_| BoxedError::new(format_args!("is not UTF-8 text")))?;
            text.clone_into(reuse!(value, Value::Text));
        }
        ByteKind::Latin1 => *value = Value::Text(bytes.iter().copied().map(char::from).collect()),
    }
    Ok(())
}

/// Sets no bytes, text or items.
pub(super) fn set_empty_run(value: &mut Value, layout: &Layout) {
    match layout.codec {
        Codec::Bytes(ByteRun { content: ByteKind::Bytes, .. }) => reuse!(value, Value::Bytes).clear(),
        Codec::Bytes(_) => reuse!(value, Value::Text).clear(),
        _ => reuse!(value, Value::List).clear(),
    }
}
