//! The code of the frozen specs.

/// The serial protocol.
pub mod kiln {
    include!(concat!(env!("OUT_DIR"), "/kiln.rs"));
}

/// The CAN protocol.
pub mod vane {
    include!(concat!(env!("OUT_DIR"), "/vane.rs"));
}
