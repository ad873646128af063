//! Simulators, and gateways as CAN interfaces.

pub mod bus;
mod clock;

pub use clock::Clock;
