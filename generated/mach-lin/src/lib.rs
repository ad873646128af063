//! The MACH LIN-RS232 protocol.
