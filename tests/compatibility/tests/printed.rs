//! The Rust that the releases printed compiles, and passes its own tests.

// Frozen code cannot follow later lints.
#![allow(missing_docs, deprecated, clippy::all, clippy::pedantic)]
// A derive that allowed one of these would not compile in a crate that forbids it.
#![forbid(unreachable_code, unused_labels)]

pub mod awkward_names {
    include!("../release-0.1.0/printed/awkward-names.rs");
}

pub mod cobs_layouts {
    include!("../release-0.1.0/printed/cobs-layouts.rs");
}

pub mod doubled_bytes {
    include!("../release-0.1.0/printed/doubled-bytes.rs");
}

pub mod escaped_sequence {
    include!("../release-0.1.0/printed/escaped-sequence.rs");
}

pub mod esd_can {
    include!("../release-0.1.0/printed/esd-can.rs");
}

pub mod extended_can {
    include!("../release-0.1.0/printed/extended-can.rs");
}

pub mod fixed_frames {
    include!("../release-0.1.0/printed/fixed-frames.rs");
}

pub mod mach_eth {
    include!("../release-0.1.0/printed/mach-eth.rs");
}

pub mod mach_lin {
    include!("../release-0.1.0/printed/mach-lin.rs");
}

pub mod modbus_rtu {
    include!("../release-0.1.0/printed/modbus-rtu.rs");
}

pub mod packed_items {
    include!("../release-0.1.0/printed/packed-items.rs");
}

pub mod pcan_lin {
    include!("../release-0.1.0/printed/pcan-lin.rs");
}

pub mod slip_numbers {
    include!("../release-0.1.0/printed/slip-numbers.rs");
}

pub mod text_lines {
    include!("../release-0.1.0/printed/text-lines.rs");
}

pub mod two_checksums {
    include!("../release-0.1.0/printed/two-checksums.rs");
}

pub mod ubx {
    include!("../release-0.1.0/printed/ubx.rs");
}

pub mod xbee_escaped {
    include!("../release-0.1.0/printed/xbee-escaped.rs");
}

pub mod xbee {
    include!("../release-0.1.0/printed/xbee.rs");
}

pub mod added_identifiers {
    include!("../second-release/printed/added-identifiers.rs");
}

pub mod bare_replies {
    include!("../second-release/printed/bare-replies.rs");
}

pub mod board {
    include!("../second-release/printed/board.rs");
}

pub mod conditional_parts {
    include!("../second-release/printed/conditional-parts.rs");
}

pub mod distant_counts {
    include!("../second-release/printed/distant-counts.rs");
}

pub mod dlt645 {
    include!("../second-release/printed/dlt645.rs");
}

pub mod hex_records {
    include!("../second-release/printed/hex-records.rs");
}

pub mod maestro {
    include!("../second-release/printed/maestro.rs");
}

pub mod seeded_masks {
    include!("../second-release/printed/seeded-masks.rs");
}

pub mod shared_messages {
    include!("../second-release/printed/shared-messages.rs");
}

pub mod stored_formats {
    include!("../second-release/printed/stored-formats.rs");
}
