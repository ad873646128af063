//! The workload of the benchmarks, and each contender's way through it.

pub mod contenders;
pub mod digest;
pub mod escaped;
pub mod race;
pub mod workload;
