//! Simulators, and gateways as CAN interfaces.

pub mod bus;
mod clock;
pub mod esd_can;
pub mod gateway;
pub mod lin;
pub mod mach_eth;
pub mod mach_lin;
pub mod pcan_lin;

pub use clock::Clock;
