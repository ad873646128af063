#![doc = include_str!(concat!(env!("OUT_DIR"), "/mach-lin.md"))]
#![no_std]

include!(concat!(env!("OUT_DIR"), "/mach-lin.rs"));
