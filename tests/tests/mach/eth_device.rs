//! The MACH-ETH's identity, network settings, pins and restarts.

use std::net::Ipv4Addr;

use cmdwire_devices::mach_eth::Simulator;
use mach_eth::{
    BootUp, Bootloader, EthDefaultConfiguration, EthReadAddress, EthReadAddressReply, EthReadConfiguration,
    EthReadConfigurationReply, EthReadDefaultGateway, EthReadMacAddress, EthReadPort, EthWriteAddress,
    EthWriteConfiguration, EthWriteDefaultGateway, EthWritePort, Event, ReadAnalogInput, ReadHardwareInfo,
    ReadSerialNumber, ReadSoftwareVersion, ReadSoftwareVersionReply, Restart, RestartToBootloader, WriteDigitalOutput,
};

use crate::rig::Eth;

#[test]
fn answers_the_manuals_sessions_byte_for_byte() {
    let rig = Eth::new();
    for (request, answer) in [
        ("02 11 00 00 11 03", "02 11 04 00 00 01 02 03 1B 03"),
        ("02 1B 00 00 1B 03", "02 1B 06 00 A7 19 6E C2 A5 FC B2 03"),
        ("02 16 07 00 C0 A8 01 65 18 41 1F 63 03", "02 16 00 00 16 03"),
        ("02 1D 04 00 C0 A8 01 64 EE 03", "02 1D 00 00 1D 03"),
        ("02 20 01 00 66 87 03", "02 20 00 00 20 03"),
        // The manual's next frames assume TX echo, which 0x66 has switched off.
        ("02 32 01 00 03 36 03", "02 32 00 00 32 03"),
        ("02 30 00 00 30 03", "02 30 00 00 30 03"),
        ("02 40 05 00 21 03 01 02 03 6F 03", "02 40 00 00 40 03 02 40 05 00 21 03 01 02 03 6F 03"),
        ("02 31 00 00 31 03", "02 31 00 00 31 03"),
        // Its CAN sessions assume none.
        ("02 66 02 00 00 01 69 03", "02 66 01 00 00 67 03"),
        ("02 60 06 00 00 28 02 01 10 08 A9 03", "02 60 01 00 00 61 03"),
        ("02 61 09 00 00 00 0E 03 03 01 04 00 00 83 03", "02 61 01 00 00 62 03"),
        ("02 67 01 00 00 68 03", "02 67 01 00 00 68 03"),
        ("02 6A 0C 00 00 00 FF 01 07 05 04 50 06 06 08 14 FE 03", "02 6A 01 00 00 6B 03"),
        ("02 68 01 00 00 69 03", "02 68 01 00 00 69 03"),
        ("02 60 06 00 00 68 02 07 13 08 F2 03", "02 60 01 00 00 61 03"),
        ("02 61 09 00 00 60 0E 03 03 01 0E 13 00 00 03", "02 61 01 00 00 62 03"),
        ("02 67 01 00 00 68 03", "02 67 01 00 00 68 03"),
        ("02 6A 0C 00 00 14 FF 01 07 05 04 50 06 06 08 14 12 03", "02 6A 01 00 00 6B 03"),
        ("02 68 01 00 00 69 03", "02 68 01 00 00 69 03"),
    ] {
        assert_eq!(rig.raw(request), answer, "for {request}");
    }
}

#[test]
pub fn tells_who_it_is() {
    let mut rig = Eth::new();
    assert_eq!(rig.call(ReadSerialNumber).serial_number, 0x0302_0100);
    assert_eq!(rig.call(ReadHardwareInfo).hardware_info, 0x0004_0003_0002);
    assert_eq!(rig.call(ReadSoftwareVersion), ReadSoftwareVersionReply { major: 1, minor: 6 });
    assert_eq!(rig.call(EthReadMacAddress).mac_address.to_string(), "A7:19:6E:C2:A5:FC");
}

#[test]
pub fn network_settings_are_read_back_and_wait_for_a_restart() {
    let mut rig = Eth::new();
    let factory = rig.call(EthReadConfiguration);
    assert_eq!((factory.address, factory.prefix_length, factory.port), (Ipv4Addr::new(192, 168, 1, 100), 24, 8000));
    assert_eq!(rig.call(EthReadDefaultGateway).address, Ipv4Addr::UNSPECIFIED);

    let [first, second, router] = [1, 2, 3].map(|host| Ipv4Addr::new(192, 0, 2, host));
    rig.call(EthWriteConfiguration { address: first, prefix_length: 25, port: 9001 });
    assert_eq!(rig.call(EthReadAddress), EthReadAddressReply { address: first, prefix_length: 25 });
    assert_eq!(rig.call(EthReadPort).port, 9001);
    rig.call(EthWriteAddress { address: second, prefix_length: 26 });
    rig.call(EthWritePort { port: 9002 });
    rig.call(EthWriteDefaultGateway { address: router });
    let written = EthReadConfigurationReply { address: second, prefix_length: 26, port: 9002, ..factory };
    assert_eq!(rig.call(EthReadConfiguration), written);

    assert_eq!(rig.with(|gateway| gateway.network().port), 8000);
    rig.call(Restart);
    let now = rig.with(|gateway| gateway.network());
    assert_eq!((now.address, now.prefix_length, now.port, now.default_gateway), (second, 26, 9002, router));

    rig.call(EthDefaultConfiguration);
    assert_eq!(rig.call(EthReadConfiguration), factory);
    assert_eq!(rig.call(EthReadDefaultGateway).address, router);
}

#[test]
pub fn output_and_input_follow_the_pins() {
    let mut rig = Eth::new();
    for high in [true, true, false] {
        rig.call(WriteDigitalOutput { high });
        assert_eq!(rig.with(|gateway| gateway.digital_output()), high);
    }
    for (applied, read) in [(3300, 3300), (12_000, 5000)] {
        rig.with(|gateway| gateway.set_analog_input(applied));
        assert_eq!(rig.call(ReadAnalogInput).voltage, read);
    }
}

#[test]
fn only_usb_hears_of_a_restart() {
    for (gateway, events) in
        [(Simulator::default(), vec![]), (Simulator::default().with_usb(), vec![Event::BootUp(BootUp)])]
    {
        let mut rig = Eth::on(gateway);
        rig.call(WriteDigitalOutput { high: true });
        rig.call(Restart);
        assert_eq!(rig.events(), events);
        assert!(!rig.with(|gateway| gateway.digital_output()));
    }
}

#[test]
pub fn bootloader_is_silent_until_power_is_cycled() {
    let mut rig = Eth::new();
    rig.call(RestartToBootloader { bootloader: Bootloader::Web });
    assert!(rig.with(|gateway| gateway.is_in_bootloader()));
    assert_eq!(rig.raw("02 11 00 00 11 03"), "");
    rig.with(Simulator::power_cycle);
    assert_eq!(rig.call(EthReadPort).port, 8000);
}
