//! The values of fields, without compiled types.

use std::fmt;
use std::net::Ipv4Addr;
use std::sync::Arc;

/// The name of a field, an enum value or a choice. Values share it with their spec.
pub type Name = Arc<str>;

/// The values of a group in wire order. Fields that are fixed, worked out or absent are left out.
pub type Fields = Vec<(Name, Value)>;

/// The value of one field.
///
/// A later version may add variants for new kinds of field. `Display` can show every variant.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// A `bool`.
    Bool(bool),
    /// An integer with its `scale` and `offset` applied, a CAN identifier, or a number that its enum does not list.
    Integer(i128),
    /// A float, or a number whose `scale` or `offset` is not whole.
    Real(f64),
    /// A listed value of an enum, or a special value of a number.
    Name(Name),
    /// A set. Bit n is 1 if n is a member.
    Set(u64),
    /// An IP address.
    Ipv4(Ipv4Addr),
    /// A MAC address.
    Mac([u8; 6]),
    /// Bytes.
    Bytes(Vec<u8>),
    /// Text.
    Text(String),
    /// A list.
    List(Vec<Value>),
    /// A group.
    Group(Fields),
    /// A choice's variant, with its value if it has one.
    Choice(Name, Option<Box<Value>>),
}

/// Shows the value as an example in a spec would write it. Text is quoted, with control characters escaped.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bool(flag) => flag.fmt(f),
            Self::Integer(number) => number.fmt(f),
            Self::Real(real) if real.is_normal() && !(1e-9..1e16).contains(&real.abs()) => write!(f, "{real:e}"),
            Self::Real(real) if real.is_subnormal() => write!(f, "{real:e}"),
            Self::Real(real) => real.fmt(f),
            Self::Name(name) | Self::Choice(name, None) => f.write_str(name),
            Self::Set(bits) => join(f, ("[", "]"), (0..64).filter(|member| bits >> member & 1 == 1)),
            Self::Ipv4(address) => address.fmt(f),
            Self::Mac(octets) => hex(f, ":", octets),
            Self::Bytes(bytes) if bytes.is_empty() => f.write_str("\"\""),
            Self::Bytes(bytes) => hex(f, " ", bytes),
            Self::Text(text) => write!(f, "{text:?}"),
            Self::List(items) => join(f, ("[", "]"), items),
            Self::Group(fields) if fields.is_empty() => f.write_str("{}"),
            Self::Group(fields) => join(f, ("{ ", " }"), fields.iter().map(|(name, value)| format!("{name}: {value}"))),
            Self::Choice(name, Some(value)) => write!(f, "{{ {name}: {value} }}"),
        }
    }
}

fn hex(f: &mut fmt::Formatter<'_>, separator: &str, bytes: &[u8]) -> fmt::Result {
    let mut bytes = bytes.iter().enumerate();
    bytes.try_for_each(|(index, byte)| write!(f, "{}{byte:02X}", if index == 0 { "" } else { separator }))
}

fn join(
    f: &mut fmt::Formatter<'_>,
    (open, close): (&str, &str),
    items: impl IntoIterator<Item: fmt::Display>,
) -> fmt::Result {
    f.write_str(open)?;
    for (index, item) in items.into_iter().enumerate() {
        write!(f, "{}{item}", if index == 0 { "" } else { ", " })?;
    }
    f.write_str(close)
}
