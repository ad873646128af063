//! Chooses the simulator of a spec, and puts that of a CAN protocol behind a gateway.

use std::path::Path;

use cmdwire_codegen::{Error, Spec};
use cmdwire_runtime::serve::{Simulation, Simulator};

use super::specs::is_built_in;
use super::via::{gateway_for, load_gateway, usage};
use crate::catalogue::{gateway_simulator_with, simulator_with};
use crate::setup::Setup;

/// The simulator of `spec`. A built-in spec has one that keeps its settings; any other gets the one that `otherwise`
/// makes, which is usually [`Device::from_examples`](cmdwire_codegen::Device::from_examples).
///
/// The device of a CAN protocol sits on the bus of the gateway `via`, and the simulator is then that gateway's.
///
/// # Errors
/// If `via` is missing, needless or no gateway, or if `setup` asks for a bus that the device does not have.
pub fn simulator<S: Simulator>(
    spec: &Spec,
    via: Option<&Path>,
    setup: &Setup,
    otherwise: impl FnOnce(&Spec) -> S,
) -> Result<Box<dyn Simulator>, Error> {
    let gateway = gateway_for(spec, via)?;
    if is_built_in(spec)
        && let Some(simulator) = simulator_with(spec.name(), gateway.as_ref().map(Spec::name), setup).map_err(usage)?
    {
        return Ok(simulator);
    }
    match gateway {
        Some(gateway) => attach(&gateway, setup, &Simulation::new(otherwise(spec))),
        None if setup.lin_slaves.is_empty() && !setup.join_can && setup.channel.is_none() => {
            Ok(Box::new(otherwise(spec)))
        }
        None => Err(usage("only the simulator of a built-in spec has buses to set up")),
    }
}

/// The simulator of the gateway `via`, with `node` on its CAN bus.
///
/// # Errors
/// If `via` is no gateway, or `setup` asks for a bus that it does not have.
pub fn simulator_behind<S: Simulator>(
    via: &Path,
    setup: &Setup,
    node: &Simulation<S>,
) -> Result<Box<dyn Simulator>, Error> {
    attach(&load_gateway(via)?, setup, node)
}

fn attach<S: Simulator>(gateway: &Spec, setup: &Setup, node: &Simulation<S>) -> Result<Box<dyn Simulator>, Error> {
    let found = gateway_simulator_with(gateway.name(), setup).map_err(usage)?;
    let (simulator, bus) = found.ok_or_else(|| usage(format!("{} has no simulator", gateway.name())))?;
    bus.attach(node);
    Ok(simulator)
}
