//! The simulators by the names of their protocols.

use ::mach_eth::Channel;
use cmdwire_runtime::serve::{Simulation, Simulator};

use crate::bus::Bus;
use crate::setup::{Setup, SetupError};
use crate::{esd_can, mach_eth, mach_lin, pcan_lin};

/// The numbers of the esd modules that [`simulator`] puts behind a gateway.
const MODULES: [u8; 2] = [0x01, 0x12];

/// A gateway's simulator, and one of its CAN buses.
type GatewayAndBus = (Box<dyn Simulator>, Bus);

/// The simulator of a built-in protocol, with its defaults.
///
/// `esd-can` needs `via`, one of [`gateway::NAMES`](crate::gateway::NAMES). It gives that gateway with the modules 1 and
/// 0x12 on its first CAN bus. Any other combination gives `None`.
#[must_use]
pub fn simulator(name: &str, via: Option<&str>) -> Option<Box<dyn Simulator>> {
    simulator_with(name, via, &Setup::default()).ok()?
}

/// The simulator of one of [`gateway::NAMES`](crate::gateway::NAMES), and its first CAN bus to attach nodes to.
#[must_use]
pub fn gateway_simulator(name: &str) -> Option<(Box<dyn Simulator>, Bus)> {
    gateway_simulator_with(name, &Setup::default()).ok()?
}

/// As [`simulator`], with what `setup` puts on the device's buses.
///
/// # Errors
/// If `setup` asks for a CAN channel that the device does not have.
pub fn simulator_with(name: &str, via: Option<&str>, setup: &Setup) -> Result<Option<Box<dyn Simulator>>, SetupError> {
    match (name, via) {
        ("mach-lin", None) => {
            setup.check("mach-lin", 0)?;
            let mut gateway = mach_lin::Simulator::default();
            setup.attach_slaves(gateway.lin_bus());
            Ok(Some(Box::new(gateway)))
        }
        ("esd-can", Some(gateway)) => {
            let Some((gateway, bus)) = gateway_simulator_with(gateway, setup)? else { return Ok(None) };
            for number in MODULES {
                bus.attach(&Simulation::new(esd_can::Simulator::new(number)));
            }
            Ok(Some(gateway))
        }
        (_, None) => Ok(gateway_simulator_with(name, setup)?.map(|(gateway, _)| gateway)),
        (_, Some(_)) => Ok(None),
    }
}

/// As [`gateway_simulator`], with what `setup` puts on the gateway's buses. The bus is that of `setup.channel`.
pub(crate) fn gateway_simulator_with(name: &str, setup: &Setup) -> Result<Option<GatewayAndBus>, SetupError> {
    match name {
        "pcan-lin" => {
            setup.check("pcan-lin", 1)?;
            let (mut gateway, slaves) = (pcan_lin::Simulator::default(), setup.lin_slaves.clone());
            gateway.script_lin_slave(move |id| Some(slaves.iter().rfind(|slave| slave.id() == id)?.data().to_vec()));
            let bus = gateway.can_bus();
            Ok(Some((Box::new(gateway), bus)))
        }
        "mach-eth" => {
            setup.check("mach-eth", 2)?;
            let mut gateway = mach_eth::Simulator::default();
            setup.attach_slaves(gateway.lin_bus());
            let bus = gateway.can_bus(if setup.channel == Some(2) { Channel::Can2 } else { Channel::Can1 });
            if setup.join_can {
                gateway = gateway.with_can_bus(Channel::Can1, &bus).with_can_bus(Channel::Can2, &bus);
            }
            if setup.usb {
                gateway = gateway.with_usb();
            }
            Ok(Some((Box::new(gateway), bus)))
        }
        _ => Ok(None),
    }
}
