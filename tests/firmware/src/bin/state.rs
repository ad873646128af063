//! The state that decoders and dispatchers keep, as symbols whose sizes `nm` can show.

#![no_std]
#![no_main]

use core::hint::black_box;

use cmdwire_firmware as _;

static PCAN_LIN_EVENT_DECODER: pcan_lin::EventDecoder = pcan_lin::EventDecoder::new();
static PCAN_LIN_DISPATCHER: pcan_lin::Dispatcher = pcan_lin::Dispatcher::new();
static MACH_ETH_EVENT_DECODER: mach_eth::EventDecoder = mach_eth::EventDecoder::new();
static MACH_ETH_DISPATCHER: mach_eth::Dispatcher = mach_eth::Dispatcher::new();

#[unsafe(no_mangle)]
extern "C" fn _start() -> i32 {
    black_box((&PCAN_LIN_EVENT_DECODER, &PCAN_LIN_DISPATCHER, &MACH_ETH_EVENT_DECODER, &MACH_ETH_DISPATCHER));
    0
}
