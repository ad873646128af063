//! Records as JSON.

use super::contents::Record;
use super::json_writer::{Writer, append};
use crate::model::{Fields, Side, Value};

impl Record {
    /// The line that `cmdwire decode --json` prints, without its line end.
    #[must_use]
    pub fn to_json(&self) -> String {
        let mut line = Vec::new();
        self.write_json(&mut line);
        String::from_utf8_lossy(&line).into_owned()
    }

    /// Appends what [`to_json`](Self::to_json) gives to `out`, which can be used again for the next record.
    pub fn write_json(&self, out: &mut Vec<u8>) {
        let likely_enough = 192 + 6 * self.bytes().len() + 24 * self.fields().len();
        append(out, likely_enough, |out| self.json(out));
    }

    // Inlined into the loop of `append`, half of its work would be done ahead and kept on the stack.
    #[inline(never)]
    fn json<'a>(&self, out: Writer<'a>) -> Option<Writer<'a>> {
        let mut out = out.raw(b"{")?;
        if let Some(time) = self.time() {
            out = out.display(format_args!("\"time\":{time},"))?;
        }
        out = match self.side() {
            Side::Host => out.raw(br#""from":"host","kind":"#),
            Side::Device => out.raw(br#""from":"device","kind":"#),
        }?;
        out = out.name(self.kind().name())?;
        if let Some(message) = self.name() {
            out = out.raw(br#","message":"#)?.name(message)?;
            out = out.raw(br#","header":"#)?.enclosed(*b"{}", |out| self.header_members(out))?;
            out = out.raw(br#","fields":"#)?.enclosed(*b"{}", |out| self.field_members(out))?;
        } else if let Some(error) = self.error() {
            out = out.key("error")?.text(error)?;
        }
        out = out.raw(br#","bytes":"#)?;
        out = if self.spec().is_can() {
            out.name(&self.spec().format_frame(self.bytes()))
        } else {
            out.hex(self.bytes())
        }?;
        out.raw(b"}")
    }

    fn header_members<'a>(&self, mut out: Writer<'a>) -> Option<Writer<'a>> {
        for (name, given) in self.header() {
            out = value(out.key(name)?, &given)?;
        }
        Some(out)
    }

    fn field_members<'a>(&self, mut out: Writer<'a>) -> Option<Writer<'a>> {
        if let Some(stage) = self.stage() {
            out = out.key("stage")?.name(stage)?;
        }
        if let Some(failure) = self.failure() {
            out = out.key("failure")?.name(failure)?;
        }
        members(out, self.fields())
    }
}

fn members<'a>(mut out: Writer<'a>, fields: &Fields) -> Option<Writer<'a>> {
    for (name, given) in fields {
        out = value(out.key(name)?, given)?;
    }
    Some(out)
}

/// The commonest kinds of value are written without a call.
#[expect(clippy::inline_always, reason = "a call would cost as much as their work")]
#[inline(always)]
fn value<'a>(out: Writer<'a>, given: &Value) -> Option<Writer<'a>> {
    match given {
        Value::Bool(flag) => out.flag(*flag),
        Value::Integer(number) => match u64::try_from(*number) {
            Ok(unsigned) => out.unsigned(unsigned),
            Err(_) => other_value(out, given),
        },
        Value::Name(listed) => out.name(listed),
        Value::Bytes(bytes) => out.hex(bytes),
        _ => other_value(out, given),
    }
}

fn other_value<'a>(out: Writer<'a>, given: &Value) -> Option<Writer<'a>> {
    match given {
        Value::Integer(number) => out.display(format_args!("{number}")),
        Value::Real(real) if real.is_nan() => out.name("nan"),
        Value::Real(real) if real.is_infinite() => out.display(format_args!("\"{real}\"")),
        Value::Real(real) => out.display(format_args!("{real:?}")),
        Value::Text(content) => out.text(content),
        Value::Set(bits) => out.enclosed(*b"[]", |out| {
            let mut members = (0..u64::BITS).filter(|member| bits >> member & 1 == 1);
            members.try_fold(out, |out, member| out.raw(b",")?.unsigned(member.into()))
        }),
        Value::List(items) => {
            out.enclosed(*b"[]", |out| items.iter().try_fold(out, |out, item| value(out.raw(b",")?, item)))
        }
        Value::Group(fields) => out.enclosed(*b"{}", |out| members(out, fields)),
        Value::Choice(variant, Some(inner)) => out.enclosed(*b"{}", |out| value(out.key(variant)?, inner)),
        // An address, or a variant with no value.
        _ => out.text(&given.to_string()),
    }
}
