//! The values of fields, without compiled types.

use std::net::Ipv4Addr;

/// The values of a group in wire order: each field whose role is `Value` or `ExtendedOf`, less absent options.
pub type Fields = Vec<(String, Value)>;

/// The value of one field.
#[derive(Debug, Clone, PartialEq)]
pub enum Value {
    /// A `bool`.
    Bool(bool),
    /// An integer in its meant value, a CAN identifier, or an enum's number that is not listed.
    Integer(i128),
    /// A float, or a scaled number.
    Real(f64),
    /// A listed value of an enum.
    Name(String),
    /// A set, as its bits.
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
    Choice(String, Option<Box<Value>>),
}
