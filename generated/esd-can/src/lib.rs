#![doc = include_str!(concat!(env!("OUT_DIR"), "/esd-can.md"))]
#![no_std]

include!(concat!(env!("OUT_DIR"), "/esd-can.rs"));
