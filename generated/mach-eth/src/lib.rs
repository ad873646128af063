//! The MACH-ETH protocol.
