//! Defaults of the link to a device.

/// How a device is reached unless the user says otherwise.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Link {
    /// The settings of its serial line.
    pub serial: Option<Serial>,
    /// Its TCP port.
    pub tcp_port: Option<u16>,
    /// Its UDP port.
    pub udp_port: Option<u16>,
    /// Milliseconds that a call waits.
    pub timeout_ms: u32,
}

impl Link {
    /// The link of a spec that says nothing of it.
    pub const BASE: Self = Self { serial: None, tcp_port: None, udp_port: None, timeout_ms: 1000 };
}

/// The settings of a serial line.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Serial {
    /// Bits a second.
    pub baud: u32,
    /// 5 to 8.
    pub data_bits: u8,
    /// The parity bit.
    pub parity: Parity,
    /// 1 or 2.
    pub stop_bits: u8,
}

/// The parity bit of a serial line.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Parity {
    /// There is none.
    None,
    /// It makes the number of ones even.
    Even,
    /// It makes the number of ones odd.
    Odd,
}
