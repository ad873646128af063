//! Prints the RAM that each protocol's decoder and dispatcher keep.

use mach_eth::runtime::Protocol;
use mach_eth::runtime::dispatch::Dispatcher;
use mach_eth::runtime::frame::Decoder;
use mach_eth::runtime::table::Side;

fn report<P: Protocol>() {
    let [host, device] = [Side::Host, Side::Device].map(|side| P::FRAMING.max_frame_len(side));
    let (decoder, dispatcher) = (size_of::<Decoder<P::Event>>(), size_of::<Dispatcher<P>>());
    println!(
        "{}: event decoder {decoder} bytes for frames of {device}, dispatcher {dispatcher} for {host}",
        P::TABLE.name()
    );
}

fn main() {
    report::<pcan_lin::Protocol>();
    report::<mach_eth::Protocol>();
}
