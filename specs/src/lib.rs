//! The specs that ship with cmdwire, for build scripts and the command line.
//!
//! ```
//! assert!(cmdwire_specs::MACH_LIN.text.contains("protocol: mach-lin"));
//! ```

#![no_std]

/// One YAML file.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Spec {
    /// The name of its protocol.
    pub name: &'static str,
    /// The name of its file.
    pub file: &'static str,
    /// Its text.
    pub text: &'static str,
}

macro_rules! spec {
    ($name:literal, $file:literal) => {
        Spec { name: $name, file: $file, text: include_str!(concat!("../", $file)) }
    };
}

/// PEAK's PCAN-LIN gateway.
pub const PCAN_LIN: Spec = spec!("pcan-lin", "pcan-lin.yaml");
/// MACH SYSTEMS' LIN to RS232 gateway.
pub const MACH_LIN: Spec = spec!("mach-lin", "mach-lin.yaml");
/// MACH SYSTEMS' MACH-ETH gateway.
pub const MACH_ETH: Spec = spec!("mach-eth", "mach-eth.yaml");
/// esd's CAN modules.
pub const ESD_CAN: Spec = spec!("esd-can", "esd-can.yaml");

/// Every spec.
pub const ALL: &[Spec] = &[PCAN_LIN, MACH_LIN, MACH_ETH, ESD_CAN];

/// Every overlay, each under the name of the protocol that it translates.
pub const OVERLAYS: &[Spec] = &[spec!("pcan-lin", "pcan-lin.ja.yaml")];
