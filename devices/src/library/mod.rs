//! Specs, links and simulators by name, as the `cmdwire` program finds them. Needs the feature `library`.
//!
//! The rest of the API is that of [`cmdwire_codegen`], which knows no device.
//!
//! ```
//! use cmdwire_devices::library::{self, Endpoint, Link};
//! use cmdwire_devices::{Setup, Simulation};
//!
//! let spec = library::load("mach-eth")?;
//! let simulator = library::simulator(&spec, None, &Setup::default(), cmdwire_codegen::Device::from_examples)?;
//! let server = Simulation::new(simulator).serve_tcp("127.0.0.1:0")?;
//!
//! let mut client = Link::new(Endpoint::Tcp(server.address().into())).connect(&spec)?;
//! let answer = client.call(&spec.command("eth_read_port")?.values([])?)?;
//! assert_eq!(answer.reply().and_then(|reply| reply.get("port")), Some(&cmdwire_codegen::Value::Integer(8000)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod link;
mod simulators;
mod specs;
mod via;

pub use link::{Endpoint, Link};
pub use simulators::{simulator, simulator_behind};
pub use specs::{is_built_in, load};

/// What only the `cmdwire` program uses. It is no part of the supported API.
#[doc(hidden)]
pub mod __private {
    pub use super::specs::SpecFile;
}
