//! Simulators of the devices that ship with cmdwire, and gateways as CAN interfaces.
//!
//! A [`Simulation`] runs a simulator in process, on a pseudo-terminal, on TCP or on
//! UDP. Gateways, esd modules and tests meet on a simulated CAN [`bus`].
//!
//! ```
//! use cmdwire_devices::Simulation;
//!
//! let device = Simulation::new(cmdwire_devices::pcan_lin::Simulator::default());
//! let mut client = pcan_lin::Client::new(device.connect());
//! client.call(pcan_lin::CanSetBitRate { btr0_btr1: 0x011C })?;
//! assert_eq!(client.call(pcan_lin::CanGetBitRate)?.btr0_btr1, 0x011C);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub mod bus;
mod catalogue;
mod clock;
pub mod esd_can;
pub mod gateway;
#[cfg(feature = "library")]
pub mod library;
pub mod lin;
pub mod mach_eth;
pub mod mach_lin;
pub mod pcan_lin;
mod setup;

pub use catalogue::{gateway_simulator, simulator, simulator_with};
pub use clock::Clock;
pub use cmdwire_runtime::serve::Simulation;
pub use setup::{Setup, SetupError};
