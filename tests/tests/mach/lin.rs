//! The LIN to RS232 gateway.

use cmdwire_devices::lin::{Fault, Frame};
use mach_lin::{
    Baud, BootUp, Config, ConfigureSlaveResponse, DefaultConfiguration, Direction, ErrorCode, Event, LinError,
    LoadConfiguration, ReadConfiguration, ReadHardwareInfo, ReadSerialNumber, ReadSoftwareVersion,
    ReadSoftwareVersionReply, Refused, RestartToBootloader, SaveConfiguration, SlaveError, SlaveResponseReceived,
    SlaveResponseSent, StartChannel, StopChannel, TransmitMasterRequest, TransmitMasterRequestReply,
    TransmitMasterResponse, WriteConfiguration,
};

use crate::rig::{Lin, bytes, lin_frame};

const FACTORY: Config = Config { master: true, enhanced_checksum: true, auto_length: true, baud: Baud::Baud19200 };
const SLAVE: Config = Config { master: false, enhanced_checksum: false, auto_length: true, baud: Baud::Baud9600 };

fn running(config: Config) -> Lin {
    let mut rig = Lin::new();
    rig.call(WriteConfiguration { config });
    rig.call(StartChannel);
    rig
}

fn transmit(id: u8, data: &[u8]) -> ConfigureSlaveResponse {
    ConfigureSlaveResponse { direction: Direction::Transmit, id, data: bytes(data) }
}

fn receive(id: u8) -> ConfigureSlaveResponse {
    ConfigureSlaveResponse { direction: Direction::Receive, id, data: bytes(&[]) }
}

#[test]
fn answers_the_manuals_session_byte_for_byte() {
    let rig = Lin::new();
    assert_eq!(rig.raw("02 20 01 E2 03 03"), "02 20 01 01 22 03");
    assert_eq!(rig.raw("02 30 00 30 03"), "02 30 01 01 32 03");
    assert_eq!(rig.raw("02 40 05 21 03 01 02 03 6F 03"), "02 40 01 01 42 03 02 40 02 02 21 65 03");
    assert_eq!(rig.raw("02 31 00 31 03"), "02 31 01 01 33 03");
}

#[test]
pub fn tells_who_it_is() {
    let mut rig = Lin::new();
    assert_eq!(rig.call(ReadSerialNumber).serial_number, 0x0203_0106);
    assert_eq!(rig.call(ReadHardwareInfo).hardware_info, 0x0004_0003_0002);
    assert_eq!(rig.call(ReadSoftwareVersion), ReadSoftwareVersionReply { major: 1, minor: 0 });
}

#[test]
pub fn configuration_is_read_back_saved_loaded_and_reset() {
    let mut rig = Lin::new();
    assert_eq!(rig.call(ReadConfiguration), FACTORY);
    rig.call(WriteConfiguration { config: SLAVE });
    assert_eq!(rig.call(ReadConfiguration), SLAVE);
    rig.call(SaveConfiguration);
    rig.call(DefaultConfiguration);
    assert_eq!(rig.call(ReadConfiguration), FACTORY);
    rig.call(LoadConfiguration);
    assert_eq!(rig.call(ReadConfiguration), SLAVE);
}

#[test]
fn a_power_cycle_keeps_only_what_is_saved() {
    let mut rig = running(Config { baud: Baud::Baud9600, ..FACTORY });
    rig.with(cmdwire_devices::mach_lin::Simulator::power_cycle);
    assert_eq!(rig.events(), [Event::BootUp(BootUp)]);
    assert_eq!(rig.call(ReadConfiguration), FACTORY);
    assert_eq!(rig.failure(TransmitMasterRequest { id: 1 }), Refused.into());
}

#[test]
pub fn master_sends_frames_and_reads_slaves() {
    let mut rig = running(FACTORY);
    assert_eq!(rig.call(TransmitMasterResponse { id: 0x21, data: bytes(&[1, 2, 3]) }).id, 0x21);
    assert_eq!(rig.with(|gateway| gateway.lin_bus().take_frames()), [lin_frame(0x21, &[1, 2, 3])]);

    rig.with(|gateway| gateway.lin_bus().script_slave(lin_frame(0x25, &[9, 8, 7])));
    let reply = rig.call(TransmitMasterRequest { id: 0x25 });
    assert_eq!(reply, TransmitMasterRequestReply { id: 0x25, data: bytes(&[9, 8, 7]) });

    rig.call(StopChannel);
    assert_eq!(rig.failure(TransmitMasterRequest { id: 0x25 }), Refused.into());
    assert_eq!(rig.events(), []);
}

#[test]
fn a_silent_slave_is_a_timeout_after_the_queued_stage() {
    let mut rig = running(FACTORY);
    rig.with(|gateway| gateway.lin_bus().script_slave(lin_frame(0x17, &[1])));
    rig.with(|gateway| gateway.lin_bus().remove_slave(0x17));
    assert_eq!(
        rig.failure(TransmitMasterRequest { id: 0x17 }),
        LinError { reason: ErrorCode::Timeout, id: 0x17 }.into()
    );
    assert_eq!(rig.raw("02 41 01 17 59 03"), "02 41 01 01 43 03 02 41 02 E3 17 3D 03");
}

#[test]
fn a_fault_fails_one_frame() {
    let mut rig = running(FACTORY);
    let request = TransmitMasterResponse { id: 7, data: bytes(&[1]) };
    rig.with(|gateway| gateway.lin_bus().fail_next(Fault::Bus));
    assert_eq!(rig.failure(request.clone()), LinError { reason: ErrorCode::BusError, id: 7 }.into());
    rig.call(request);
    assert_eq!(rig.with(|gateway| gateway.lin_bus().take_frames()), [lin_frame(7, &[1])]);
}

#[test]
fn without_length_detection_the_identifier_sets_the_length() {
    let mut rig = running(Config { auto_length: false, ..FACTORY });
    for (id, length) in [(0x00, 2), (0x1F, 2), (0x20, 4), (0x2F, 4), (0x30, 8), (0x3F, 8)] {
        rig.with(|gateway| gateway.lin_bus().script_slave(lin_frame(id, &vec![5; length])));
        assert_eq!(rig.call(TransmitMasterRequest { id }).data.len(), length);
    }
    for (length, reason) in [(3, ErrorCode::Timeout), (5, ErrorCode::BadChecksum)] {
        rig.with(|gateway| gateway.lin_bus().script_slave(lin_frame(0x20, &vec![5; length])));
        assert_eq!(rig.failure(TransmitMasterRequest { id: 0x20 }), LinError { reason, id: 0x20 }.into());
    }
}

#[test]
pub fn slave_answers_and_receives_through_its_buffers() {
    let mut rig = running(SLAVE);
    rig.call(transmit(1, &[1, 2, 3, 4]));
    rig.call(receive(2));
    rig.with(|gateway| {
        let bus = gateway.lin_bus();
        assert_eq!(bus.send_header(1), Some(lin_frame(1, &[1, 2, 3, 4])));
        bus.send_frame(lin_frame(2, &[0x22]));
        bus.send_frame(lin_frame(3, &[0x33]));
        bus.fail_next(Fault::Checksum);
        bus.send_frame(lin_frame(2, &[0x44]));
    });
    let expected = [
        Event::SlaveResponseSent(SlaveResponseSent { id: 1 }),
        Event::SlaveResponseReceived(SlaveResponseReceived { id: 2, data: bytes(&[0x22]) }),
        Event::SlaveError(SlaveError { reason: ErrorCode::BadChecksum, id: 2 }),
    ];
    assert_eq!(rig.events(), expected);
}

#[test]
fn slave_buffers_are_idle_when_stopped_and_empty_after_a_start() {
    let mut rig = running(SLAVE);
    rig.call(transmit(1, &[1]));
    rig.call(StopChannel);
    assert_eq!(rig.with(|gateway| gateway.lin_bus().send_header(1)), None);
    rig.call(StartChannel);
    assert_eq!(rig.with(|gateway| gateway.lin_bus().send_header(1)), None);
    assert_eq!(rig.events(), []);
}

#[test]
fn slave_misuse_is_refused() {
    let mut rig = running(SLAVE);
    rig.call(receive(2));
    assert_eq!(rig.failure(transmit(2, &[1])), Refused.into(), "a second buffer");
    assert_eq!(rig.raw("02 50 02 41 00 93 03"), "02 50 01 00 51 03", "nothing to transmit");
    assert_eq!(rig.failure(TransmitMasterRequest { id: 1 }), Refused.into(), "not the master");
}

#[test]
fn master_misuse_is_refused() {
    let mut rig = Lin::new();
    let request = TransmitMasterResponse { id: 1, data: bytes(&[1]) };
    assert_eq!(rig.failure(request.clone()), Refused.into(), "stopped");
    rig.call(StartChannel);
    assert_eq!(rig.failure(receive(1)), Refused.into(), "not a slave");
    assert_eq!(rig.raw("02 41 01 40 82 03"), "02 41 01 00 42 03", "identifier 0x40");
    rig.with(|gateway| gateway.lin_bus().set_congested(true));
    assert_eq!(rig.failure(request), Refused.into(), "buffer full");
    assert_eq!(rig.with(|gateway| gateway.lin_bus().take_frames()), []);
}

#[test]
fn a_reserved_speed_is_refused_and_changes_nothing() {
    let mut rig = Lin::new();
    assert_eq!(rig.raw("02 20 01 00 21 03"), "02 20 01 00 21 03");
    assert_eq!(rig.raw("02 20 01 03 24 03"), "02 20 01 00 21 03");
    assert_eq!(rig.call(ReadConfiguration), FACTORY);
}

#[test]
fn unreadable_requests_get_the_general_error_or_nothing() {
    let rig = Lin::new();
    assert_eq!(rig.raw("02 77 00 77 03"), "02 FF 02 E4 77 5C 03", "unknown code");
    assert_eq!(rig.raw("02 30 00 31 03"), "02 FF 02 E1 30 12 03", "bad checksum");
    assert_eq!(rig.raw("02 30 01 00 31 03"), "", "wrong length");
}

#[test]
pub fn bootloader_is_silent_until_power_is_cycled() {
    let mut rig = Lin::new();
    rig.call(RestartToBootloader);
    assert!(rig.with(|gateway| gateway.is_in_bootloader()));
    assert_eq!(rig.raw("02 30 00 30 03 02 30 00 31 03"), "");
    rig.with(cmdwire_devices::mach_lin::Simulator::power_cycle);
    assert_eq!(rig.raw("02 30 00 30 03 02 FE 00 FE 03 02 31 00 31 03"), "02 30 01 01 32 03");
}

#[test]
fn a_frame_needs_a_six_bit_identifier_and_one_to_eight_bytes() {
    assert_eq!([Frame::new(0x40, &[1]), Frame::new(1, &[]), Frame::new(1, &[0; 9])], [None, None, None]);
    assert_eq!(lin_frame(0x3F, &[7; 8]).data(), [7; 8]);
}
