//! The simulated CAN bus and its clock.

use std::time::Duration;

use cmdwire_devices::Clock;
use cmdwire_devices::bus::{Bus, Frame};
use cmdwire_runtime::serve::{Input, Output, Simulation, Simulator};
use embedded_can::StandardId;

/// Repeats every packet.
struct Parrot;

impl Simulator for Parrot {
    fn receive(&mut self, input: Input<'_>, output: &mut Output) {
        output.send_bytes(input.bytes().unwrap_or_default());
    }
}

fn frame(text: &str) -> Frame {
    text.parse().unwrap()
}

#[test]
fn a_frame_reaches_everyone_but_its_sender_and_fd_frames_no_node() {
    let bus = Bus::new();
    let (sender, listener) = (bus.port(), bus.port());
    bus.attach(&Simulation::new(Parrot));
    sender.send(Frame::new_fd(StandardId::ZERO, &[0xAB; 12]).unwrap().with_bit_rate_switch(true));
    sender.send(frame("123#01"));
    let seen = bus.take_frames();
    assert_eq!(
        seen.iter().map(Frame::to_string).collect::<Vec<_>>(),
        ["000##1ABABABABABABABABABABABAB", "123#01", "123#01"]
    );
    assert_eq!(std::iter::from_fn(|| listener.try_receive()).collect::<Vec<_>>(), seen);
    assert_eq!((sender.try_receive(), sender.try_receive()), (Some(frame("123#01")), None));
    assert_eq!(Frame::new_fd(StandardId::ZERO, &[0; 9]), None);
}

#[test]
fn nodes_that_answer_each_other_for_ever_do_not_hang_the_bus() {
    let bus = Bus::new();
    bus.attach(&Simulation::new(Parrot));
    bus.attach(&Simulation::new(Parrot));
    bus.inject(frame("123#01"));
    assert!(bus.take_frames().len() > 1000);
}

#[test]
fn a_manual_clock_moves_only_when_any_clone_is_advanced() {
    let (clock, hour) = (Clock::manual(), Duration::from_secs(4000));
    clock.clone().advance(hour);
    assert_eq!(clock.now(), hour);
    let real = Clock::real();
    real.advance(hour);
    assert!(real.now() >= hour);
}
