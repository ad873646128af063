//! Simulators, and gateways as CAN interfaces.
