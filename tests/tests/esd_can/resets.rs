//! Storing, and what a module starts with after each kind of reset.

use cmdwire_devices::esd_can::Simulator;
use esd_can::{
    BitRate, ClearStatus, GetStoredBitRate, GetStoredModuleNumber, GetUserParameter, Reset, ResetToDefaults,
    SetBitRate, SetModuleNumber, SetUserParameter, StoreParameters,
};

use crate::rig::{A, B, Rig};

const RENUMBERED: u8 = 0x56;

fn set_parameter(rig: &mut Rig, module: u8, value: u16) {
    rig.call(SetUserParameter { parameter: 0x7F, module, value });
}

fn parameter(rig: &mut Rig, module: u8) -> u16 {
    rig.call(GetUserParameter { parameter: 0x7F, module }).value
}

/// A rig whose first module has stored another number and a parameter.
fn configured() -> Rig {
    let mut rig = Rig::new();
    set_parameter(&mut rig, A, 0xABCD);
    rig.call(SetModuleNumber { module: A, number: RENUMBERED });
    rig.store(RENUMBERED);
    rig
}

#[test]
fn the_status_tells_how_a_module_started() {
    let mut rig = Rig::new();
    assert_eq!(rig.exchange("700#010200120567"), ["567#0102D10C"]);
    rig.store(A);
    assert!(rig.status(A).i2c_busy);
    rig.wait(50);
    assert!(!rig.status(A).i2c_busy);
    rig.call(Reset { module: A });
    assert_eq!(rig.exchange("700#010200120567"), ["567#0102900C"]);
    rig.a.with(Simulator::power_cycle);
    assert_eq!(rig.exchange("700#010200120567"), ["567#0102910C"]);
}

#[test]
pub fn only_stored_settings_outlast_a_reset() {
    let mut rig = configured();
    assert_eq!(rig.call(GetStoredModuleNumber { module: RENUMBERED }).number, RENUMBERED);
    assert_eq!(rig.call(GetStoredModuleNumber { module: B }).number, 0);
    set_parameter(&mut rig, RENUMBERED, 1);
    set_parameter(&mut rig, B, 2);
    rig.call(StoreParameters { module: RENUMBERED, confirmation: A });

    rig.call(Reset { module: RENUMBERED });
    assert_eq!((parameter(&mut rig, RENUMBERED), parameter(&mut rig, B)), (0xABCD, 2));
    rig.call(Reset { module: 0 });
    assert_eq!((parameter(&mut rig, RENUMBERED), parameter(&mut rig, B)), (0xABCD, 0));
}

#[test]
pub fn a_default_reset_erases_what_was_stored() {
    let mut rig = configured();
    rig.call(ResetToDefaults { module: 0 });
    assert!(rig.status(A).default_wake_up);
    rig.a.with(Simulator::power_cycle);
    assert_eq!(parameter(&mut rig, A), 0);
}

#[test]
fn a_supervisor_command_needs_its_key() {
    let mut rig = Rig::new();
    rig.call(ClearStatus { module: A });
    for frame in ["700#FF000012AAAB", "700#FF0300120000", "700#FF040012AAAA", "700#FF010012AAAA"] {
        rig.exchange(frame);
        let status = rig.status(A);
        assert!(!status.new_on_bus && !status.suspended, "{frame}");
    }
}

#[test]
pub fn a_bit_rate_needs_a_store_and_a_reset() {
    let mut rig = Rig::new();
    let rates = |rig: &mut Rig| (rig.call(GetStoredBitRate { module: A }).bit_rate, rig.a.with(|a| a.bit_rate()));
    rig.call(SetBitRate { module: A, bit_rate: BitRate::Kbit500 });
    assert_eq!(rates(&mut rig), (BitRate::Kbit125, BitRate::Kbit125));
    rig.store(A);
    assert_eq!(rates(&mut rig), (BitRate::Kbit500, BitRate::Kbit125));
    rig.call(Reset { module: A });
    assert_eq!(rates(&mut rig), (BitRate::Kbit500, BitRate::Kbit500));
    rig.a.with(|module| module.set_can_error(true));
    assert_eq!(rates(&mut rig), (BitRate::Kbit500, BitRate::Kbit125));

    rig.call(SetBitRate { module: A, bit_rate: BitRate::from(0x0714) });
    rig.store(A);
    assert_eq!(rig.exchange("700#010300120567"), ["567#01030714"]);
}

#[test]
fn switches_that_leave_zero_erase_the_parameters() {
    let mut rig = configured();
    rig.a.with(|module| module.set_switch(0));
    rig.call(Reset { module: 0 });
    assert_eq!(rig.exchange("700#000100000567"), ["567#000100"]);

    rig.a.with(|module| module.set_switch(0x21));
    rig.wait(4999);
    assert!(!rig.has_module(0x21));
    rig.wait(1);
    assert_eq!(parameter(&mut rig, 0x21), 0);
    assert_eq!(rig.call(GetStoredModuleNumber { module: 0x21 }).number, 0);
}

#[test]
fn a_faulty_eeprom_gives_the_defaults() {
    let mut rig = configured();
    rig.a.with(|module| module.set_eeprom_fault(true));
    rig.call(Reset { module: 0 });
    let status = rig.status(A);
    assert!(status.i2c_error && status.default_wake_up);
    assert_eq!(parameter(&mut rig, A), 0);
}

#[test]
fn a_stored_number_of_zero_gives_the_defaults() {
    let mut rig = configured();
    rig.call(SetModuleNumber { module: RENUMBERED, number: 0 });
    rig.exchange("700#810000000000");
    rig.call(Reset { module: 0 });
    assert_eq!(parameter(&mut rig, A), 0);
}
