//! Gateways as CAN interfaces, so that the client of a CAN protocol runs through one unchanged.

mod error;
mod interface;
mod mach_eth;
mod pcan_lin;

use std::time::Duration;

use cmdwire_runtime::client::Client;
use cmdwire_runtime::transport::Transport;

pub use error::Error;
pub use interface::Gateway;

/// The protocols whose devices can be CAN interfaces.
pub const NAMES: &[&str] = &["mach-eth", "pcan-lin"];

/// Sets up the gateway with the protocol `name` on `link`, and gives its first CAN channel as a transport.
///
/// `timeout` limits each command of the set-up.
///
/// # Errors
/// If `name` is not among [`NAMES`], or a command of the set-up fails.
pub fn open(
    name: &str,
    link: Box<dyn Transport + Send>,
    timeout: Duration,
) -> Result<Box<dyn Transport + Send>, Error> {
    fn client<P: cmdwire_runtime::Protocol, T: Transport>(link: T, timeout: Duration) -> Client<P, T> {
        let mut client: Client<P, T> = Client::new(link);
        client.set_timeout(timeout);
        client
    }
    match name {
        "mach-eth" => Ok(Box::new(Gateway::mach_eth(client(link, timeout), ::mach_eth::Channel::Can1)?)),
        "pcan-lin" => Ok(Box::new(Gateway::pcan_lin(client(link, timeout))?)),
        _ => Err(Error::NoSuchGateway(name.to_owned())),
    }
}
