//! The MACH-ETH's LIN channel.

use cmdwire_devices::lin::Fault;
use mach_eth::{
    Direction, ErrorCode, Event, LinBaud, LinConfig, LinConfigureEcho, LinConfigureSlaveResponse,
    LinDefaultConfiguration, LinError, LinErrorKind, LinEvent, LinEventKind, LinLoadConfiguration,
    LinMasterRequestSent, LinMasterResponseSent, LinMode, LinReadConfiguration, LinSaveConfiguration, LinSlaveAnswered,
    LinSlaveResponseReceived, LinSlaveResponseSent, LinStartChannel, LinStopChannel, LinTransmitMasterRequest,
    LinTransmitMasterResponse, LinWriteConfiguration, Restart,
};

use crate::rig::{Eth, bytes, lin_frame};

const FACTORY: LinConfig = LinConfig {
    tx_echo: true,
    enhanced_checksum: true,
    auto_length: true,
    auto_start: false,
    mode: LinMode::Master,
    baud: LinBaud::Baud19200,
};

fn running(mode: LinMode) -> Eth {
    let mut rig = Eth::new();
    rig.call(LinWriteConfiguration { config: LinConfig { mode, ..FACTORY } });
    rig.call(LinStartChannel);
    rig
}

fn buffer(direction: Direction, id: u8, data: &[u8]) -> LinConfigureSlaveResponse {
    LinConfigureSlaveResponse { direction, id, data: bytes(data) }
}

fn received(id: u8, data: &[u8]) -> Event {
    Event::LinSlaveResponseReceived(LinSlaveResponseReceived { id, data: bytes(data) })
}

#[test]
pub fn configuration_is_read_back_saved_loaded_and_reset() {
    let mut rig = Eth::new();
    let config = LinConfig { tx_echo: false, mode: LinMode::Sniffer, baud: LinBaud::Baud9600, ..FACTORY };
    assert_eq!(rig.call(LinReadConfiguration), FACTORY);
    rig.call(LinWriteConfiguration { config });
    assert_eq!(rig.call(LinReadConfiguration), config);
    rig.call(LinSaveConfiguration);
    rig.call(LinDefaultConfiguration);
    assert_eq!(rig.call(LinReadConfiguration), FACTORY);
    rig.call(LinLoadConfiguration);
    assert_eq!(rig.call(LinReadConfiguration), config);
}

#[test]
fn a_saved_auto_start_runs_the_channel_after_a_restart() {
    let mut rig = Eth::new();
    let write = LinWriteConfiguration { config: LinConfig { auto_start: true, ..FACTORY } };
    rig.call(write);
    rig.call(Restart);
    assert_eq!(rig.refusal(LinTransmitMasterRequest { id: 1 }), (ErrorCode::ChannelStopped, None));
    rig.call(write);
    rig.call(LinSaveConfiguration);
    rig.call(Restart);
    assert_eq!(rig.refusal(LinStartChannel), (ErrorCode::ChannelRunning, None));
}

#[test]
pub fn master_echoes_what_it_sends_and_reads() {
    let mut rig = running(LinMode::Master);
    rig.with(|gateway| gateway.lin_bus().script_slave(lin_frame(0x25, &[9])));
    let all = [
        Event::LinMasterResponseSent(LinMasterResponseSent { id: 0x21, data: bytes(&[1, 2]) }),
        Event::LinMasterRequestSent(LinMasterRequestSent { id: 0x25 }),
        Event::LinSlaveAnswered(LinSlaveAnswered { id: 0x25, data: bytes(&[9]) }),
    ];
    for (tx_echo, rx_echo, shown) in
        [(true, true, 0..3), (true, false, 0..2), (false, true, 2..3), (false, false, 0..0)]
    {
        rig.call(LinConfigureEcho { tx_echo, rx_echo });
        rig.call(LinTransmitMasterResponse { id: 0x21, data: bytes(&[1, 2]) });
        rig.call(LinTransmitMasterRequest { id: 0x25 });
        assert_eq!(rig.events(), all[shown]);
        assert_eq!(rig.with(|gateway| gateway.lin_bus().take_frames()), [lin_frame(0x21, &[1, 2])]);
    }
    rig.call(LinStopChannel);
    assert_eq!(rig.refusal(LinTransmitMasterRequest { id: 0x25 }), (ErrorCode::ChannelStopped, None));
}

#[test]
fn faults_are_events_whatever_the_echo_settings() {
    let mut rig = running(LinMode::Master);
    rig.call(LinConfigureEcho { tx_echo: false, rx_echo: false });
    rig.call(LinTransmitMasterRequest { id: 5 });
    assert_eq!(rig.events(), [Event::LinError(LinError { reason: LinErrorKind::Timeout, id: 5 })]);
    for (fault, reason) in [
        (Fault::Checksum, LinErrorKind::BadChecksum),
        (Fault::Bus, LinErrorKind::BusError),
        (Fault::TooLong, LinErrorKind::DataTooLong),
    ] {
        rig.with(|gateway| gateway.lin_bus().fail_next(fault));
        rig.call(LinTransmitMasterResponse { id: 6, data: bytes(&[1]) });
        assert_eq!(rig.events(), [Event::LinError(LinError { reason, id: 6 })]);
    }
}

#[test]
fn only_the_master_reports_a_wake_up() {
    let wake_up = Event::LinEvent(LinEvent { kind: LinEventKind::WakeUp });
    for (mode, events) in [(LinMode::Master, vec![wake_up]), (LinMode::Slave, vec![])] {
        let mut rig = running(mode);
        rig.with(|gateway| gateway.lin_bus().send_wake_up());
        assert_eq!(rig.events(), events);
    }
}

#[test]
pub fn slave_answers_and_receives_through_its_buffers() {
    let mut rig = running(LinMode::Slave);
    rig.call(buffer(Direction::Transmit, 5, &[1]));
    rig.call(buffer(Direction::Transmit, 5, &[0x22, 0x23]));
    rig.call(buffer(Direction::Receive, 2, &[]));
    let sent = Event::LinSlaveResponseSent(LinSlaveResponseSent { id: 5, data: bytes(&[0x22, 0x23]) });
    for (echo, events) in [(true, vec![sent, received(2, &[7])]), (false, vec![])] {
        rig.call(LinConfigureEcho { tx_echo: echo, rx_echo: echo });
        rig.with(|gateway| {
            assert_eq!(gateway.lin_bus().send_header(5), Some(lin_frame(5, &[0x22, 0x23])));
            gateway.lin_bus().send_frame(lin_frame(2, &[7]));
            gateway.lin_bus().send_frame(lin_frame(3, &[8]));
        });
        assert_eq!(rig.events(), events);
    }
}

#[test]
fn sniffer_reports_every_frame_and_sends_none() {
    let mut rig = running(LinMode::Sniffer);
    rig.with(|gateway| {
        gateway.lin_bus().script_slave(lin_frame(4, &[0x44]));
        gateway.lin_bus().send_frame(lin_frame(3, &[0x33]));
        gateway.lin_bus().send_header(4);
    });
    assert_eq!(rig.events(), [received(3, &[0x33]), received(4, &[0x44])]);
    assert_eq!(rig.refusal(LinTransmitMasterRequest { id: 4 }), (ErrorCode::BadConfiguration, None));
    assert_eq!(rig.refusal(buffer(Direction::Transmit, 4, &[1])), (ErrorCode::BadConfiguration, None));
}

#[test]
fn a_running_channel_cannot_be_configured() {
    let mut rig = running(LinMode::Master);
    let refusal = (ErrorCode::ChannelRunning, None);
    assert_eq!(rig.refusal(LinWriteConfiguration { config: FACTORY }), refusal);
    assert_eq!(rig.refusal(LinLoadConfiguration), refusal);
    assert_eq!(rig.refusal(LinDefaultConfiguration), refusal);
}

#[test]
fn a_full_buffer_refuses_the_master() {
    let mut rig = running(LinMode::Master);
    rig.with(|gateway| gateway.lin_bus().set_congested(true));
    assert_eq!(rig.refusal(LinTransmitMasterResponse { id: 1, data: bytes(&[1]) }), (ErrorCode::LinBufferFull, None));
    assert_eq!(rig.refusal(LinTransmitMasterRequest { id: 1 }), (ErrorCode::LinBufferFull, None));
}

#[test]
fn a_transmitting_buffer_needs_data() {
    assert_eq!(running(LinMode::Slave).raw("02 50 02 00 41 00 93 03"), "02 FF 02 00 F0 50 41 03");
}
