//! Records as JSON, written straight into a buffer. The names of a checked spec need no escapes.

use std::fmt::Display;
use std::io::Write;

use super::contents::Record;
use crate::model::{Fields, Side, Value};
use crate::syntax::is_unsafe;

/// The two digits of each byte.
static HEX_DIGITS: [[u8; 2]; 256] = {
    let (digits, mut pairs, mut byte) = (b"0123456789ABCDEF", [[0; 2]; 256], 0);
    while byte < pairs.len() {
        pairs[byte] = [digits[byte / 16], digits[byte % 16]];
        byte += 1;
    }
    pairs
};

impl Record {
    /// The line that `cmdwire decode --json` prints, without its line end.
    #[must_use]
    pub fn to_json(&self) -> String {
        let mut line = Vec::new();
        self.write_json(&mut line);
        String::from_utf8_lossy(&line).into_owned()
    }

    /// Appends what [`to_json`](Self::to_json) gives to `out`, and allocates nothing else.
    pub fn write_json(&self, out: &mut Vec<u8>) {
        out.push(b'{');
        if let Some(time) = self.time() {
            display(out, format_args!("\"time\":{time},"));
        }
        out.extend_from_slice(match self.side() {
            Side::Host => br#""from":"host","kind":"#,
            Side::Device => br#""from":"device","kind":"#,
        });
        name(out, self.kind().name());
        if let Some(message) = self.name() {
            out.extend_from_slice(br#","message":"#);
            name(out, message);
            out.extend_from_slice(br#","header":"#);
            enclosed(out, *b"{}", |out| self.header().for_each(|(field, given)| member(out, field, &given)));
            out.extend_from_slice(br#","fields":"#);
            enclosed(out, *b"{}", |out| {
                for (marker, which) in [("stage", self.stage()), ("failure", self.failure())] {
                    if let Some(which) = which {
                        key(out, marker);
                        name(out, which);
                    }
                }
                members(out, self.fields());
            });
        } else if let Some(error) = self.error() {
            key(out, "error");
            text(out, error);
        }
        out.extend_from_slice(br#","bytes":"#);
        if self.spec().is_can() {
            name(out, &self.spec().format_frame(self.bytes()));
        } else {
            hex(out, self.bytes());
        }
        out.push(b'}');
    }
}

fn display(out: &mut Vec<u8>, shown: impl Display) {
    // Writing to memory cannot fail.
    _ = write!(out, "{shown}");
}

/// An object, a list or hex text. `write` puts a separator before each entry, and the first of them becomes `open`.
#[inline]
fn enclosed(out: &mut Vec<u8>, [open, close]: [u8; 2], write: impl FnOnce(&mut Vec<u8>)) {
    let start = out.len();
    write(out);
    match out.get_mut(start) {
        Some(separator) => *separator = open,
        None => out.push(open),
    }
    out.push(close);
}

#[inline]
fn name(out: &mut Vec<u8>, name: &str) {
    out.push(b'"');
    out.extend_from_slice(name.as_bytes());
    out.push(b'"');
}

#[inline]
fn key(out: &mut Vec<u8>, key: &str) {
    out.extend_from_slice(b",\"");
    out.extend_from_slice(key.as_bytes());
    out.extend_from_slice(b"\":");
}

fn integer(out: &mut Vec<u8>, number: impl itoa::Integer) {
    out.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
}

/// Upper-case pairs with spaces between them, in quotes.
fn hex(out: &mut Vec<u8>, bytes: &[u8]) {
    enclosed(out, *b"\"\"", |out| {
        let start = out.len();
        out.resize(start + 3 * bytes.len(), b' ');
        for ([_, digits @ ..], byte) in out[start..].as_chunks_mut::<3>().0.iter_mut().zip(bytes) {
            *digits = HEX_DIGITS[usize::from(*byte)];
        }
    });
}

fn members(out: &mut Vec<u8>, fields: &Fields) {
    for (name, inner) in fields {
        member(out, name, inner);
    }
}

#[inline]
fn member(out: &mut Vec<u8>, name: &str, given: &Value) {
    key(out, name);
    value(out, given);
}

fn value(out: &mut Vec<u8>, given: &Value) {
    match given {
        Value::Bool(true) => out.extend_from_slice(b"true"),
        Value::Bool(false) => out.extend_from_slice(b"false"),
        // Printing 128 bits is several times slower.
        Value::Integer(number) => match i64::try_from(*number) {
            Ok(small) => integer(out, small),
            Err(_) => integer(out, *number),
        },
        Value::Real(real) if real.is_nan() => name(out, "nan"),
        Value::Real(real) if real.is_infinite() => display(out, format_args!("\"{real}\"")),
        Value::Real(real) => display(out, format_args!("{real:?}")),
        Value::Name(listed) | Value::Choice(listed, None) => name(out, listed),
        Value::Bytes(bytes) => hex(out, bytes),
        Value::Text(content) => text(out, content),
        Value::Set(bits) => enclosed(out, *b"[]", |out| {
            for member in (0..u64::BITS).filter(|member| bits >> member & 1 == 1) {
                out.push(b',');
                integer(out, member);
            }
        }),
        Value::List(items) => enclosed(out, *b"[]", |out| {
            for item in items {
                out.push(b',');
                value(out, item);
            }
        }),
        Value::Group(fields) => enclosed(out, *b"{}", |out| members(out, fields)),
        Value::Choice(variant, Some(inner)) => enclosed(out, *b"{}", |out| member(out, variant, inner)),
        // An IP address or a MAC address.
        _ => text(out, &given.to_string()),
    }
}

/// Escapes more than JSON asks for, since the line may be shown on a terminal.
fn text(out: &mut Vec<u8>, content: &str) {
    out.push(b'"');
    for c in content.chars() {
        match c {
            '"' => out.extend_from_slice(br#"\""#),
            '\\' => out.extend_from_slice(br"\\"),
            _ if is_unsafe(c) => display(out, format_args!("\\u{:04x}", u32::from(c))),
            _ => out.extend_from_slice(c.encode_utf8(&mut [0; 4]).as_bytes()),
        }
    }
    out.push(b'"');
}
