//! The RS-232 port, the versions, and flash, reset and default values.

use cmdwire_devices::pcan_lin::Simulator;
use pcan_lin::*;

use crate::rig::Rig;

const BANNER: &str = "PCAN-LIN Ver. 02.02.01 HS-CAN/01.01.01 (c) PEAK-System Technik GmbH";

#[test]
pub fn the_baud_rate_waits_for_initialize() {
    let mut rig = Rig::new();
    assert_eq!(rig.call(Rs232GetBaudRate).baud_rate, 38400);
    rig.call(Rs232SetBaudRate { baud_rate: 9600 });
    assert_eq!(rig.call(Rs232GetBaudRate).baud_rate, 9600);
    rig.call(CanInitialize);
    assert_eq!(rig.simulation.with(|module| module.rates_in_use().baud_rate), 38400);
    rig.call(Rs232Initialize);
    assert_eq!(rig.simulation.with(|module| module.rates_in_use().baud_rate), 9600);
}

#[test]
pub fn rs232_errors_are_counted_and_cleared_one_by_one() {
    let mut rig = Rig::new();
    let counters = |rig: &mut Rig| {
        let all = rig.call(Rs232GetErrorCounters);
        [all.receive, all.transmit, all.checksum]
    };
    rig.simulation.with(|module| module.inject_rs232_errors(300, 7));
    assert_eq!(rig.exchange(&[0x02, 0x30, 0x0B, 0xFF]), [0x02, 0x31, 0x01, 0x30]);
    assert_eq!(rig.call(Rs232GetReceiveErrors).count, 300);
    assert_eq!(rig.call(Rs232GetTransmitErrors).count, 7);
    assert_eq!(counters(&mut rig), [300, 7, 1]);
    rig.call(Rs232ResetReceiveErrors);
    assert_eq!(counters(&mut rig), [0, 7, 1]);
    rig.call(Rs232ResetTransmitErrors);
    assert_eq!(counters(&mut rig), [0, 0, 1]);
    rig.call(Rs232ResetChecksumErrors);
    assert_eq!(counters(&mut rig), [0, 0, 0]);
}

#[test]
pub fn versions_are_those_of_the_manual() {
    let mut rig = Rig::new();
    let hardware = rig.call(ModuleGetHardwareVersion);
    assert_eq!((hardware.major.as_str(), hardware.minor, hardware.release), ("02", 2, 1));
    assert_eq!(hardware.transceiver, CanTransceiver::HighSpeed);
    let firmware = rig.call(ModuleGetFirmwareVersion);
    assert_eq!((firmware.major, firmware.minor, firmware.release), (1, 1, 1));
}

#[test]
pub fn reset_loads_what_was_saved() {
    let mut rig = Rig::new();
    rig.call(LinSetBitRate { bit_rate: 9600 });
    rig.call(LinInsertSchedulerEntry { timestamp: 20, id: 3 });
    rig.call(ModuleSaveConfiguration);
    rig.call(LinSetBitRate { bit_rate: 2400 });
    rig.call(LinEraseScheduler);
    rig.simulation.with(|module| module.inject_rs232_errors(1, 1));

    assert_eq!(rig.call(ModuleReset).text, BANNER);
    assert_eq!(rig.call(LinGetBitRate).bit_rate, 9600);
    assert_eq!(rig.simulation.with(|module| module.rates_in_use().lin_bit_rate), 9600);
    assert_eq!(rig.call(LinGetSchedulerCount).count, 1);
    assert_eq!(rig.call(Rs232GetReceiveErrors).count, 0);
    assert_eq!(rig.events(), []);
}

#[test]
pub fn defaults_leave_the_flash_alone() {
    let mut rig = Rig::new();
    rig.call(CanSetBitRate { btr0_btr1: 0x031C });
    rig.call(CanInitialize);
    rig.call(ModuleSaveConfiguration);
    rig.call(ModuleLoadDefaults);
    assert_eq!(rig.call(CanGetBitRate).btr0_btr1, 0x001C);
    assert_eq!(rig.simulation.with(|module| module.rates_in_use().can_btr0_btr1), 0x001C);
    rig.call(ModuleReset);
    assert_eq!(rig.call(CanGetBitRate).btr0_btr1, 0x031C);
}

#[test]
fn loading_defaults_gets_no_reply() {
    let defaults_then_baud_rate = [0x02, 0x00, 0xC2, 0xC2, 0x02, 0x00, 0x0B, 0x0B];
    assert_eq!(Rig::new().exchange(&defaults_then_baud_rate), [0x02, 0x02, 0x00, 0x96, 0x94]);
}

#[test]
fn a_power_cycle_prints_the_name_and_loses_unsaved_settings() {
    let mut rig = Rig::new();
    rig.call(LinSetRetries { retries: 4 });
    rig.simulation.with(Simulator::power_cycle);
    assert_eq!(rig.call(LinGetRetries).retries, 0);
    assert_eq!(rig.events(), [Event::PoweredUp(PoweredUp { text: BANNER.try_into().unwrap() })]);
}
