//! Simulators, and gateways as CAN interfaces.

pub mod bus;
mod clock;
pub mod gateway;
pub mod pcan_lin;

pub use clock::Clock;
