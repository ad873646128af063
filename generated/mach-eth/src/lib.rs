#![doc = include_str!(concat!(env!("OUT_DIR"), "/mach-eth.md"))]
#![no_std]

include!(concat!(env!("OUT_DIR"), "/mach-eth.rs"));
