//! The code of the frozen specs.

/// The serial protocol.
pub mod kiln {
    include!(concat!(env!("OUT_DIR"), "/kiln.rs"));
}

/// The CAN protocol.
pub mod vane {
    include!(concat!(env!("OUT_DIR"), "/vane.rs"));
}

/// The serial protocol as a user committed it, which runs its examples against today's runtime.
pub mod committed {
    include!("../format-1/kiln.rs");
}
