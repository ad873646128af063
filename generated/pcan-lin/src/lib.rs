#![doc = include_str!(concat!(env!("OUT_DIR"), "/pcan-lin.md"))]
#![no_std]

include!(concat!(env!("OUT_DIR"), "/pcan-lin.rs"));
