//! The MACH-ETH's CAN channels.

use std::time::Duration;

use cmdwire_devices::Clock;
use cmdwire_devices::bus::{Bus, Frame};
use cmdwire_devices::mach_eth::Simulator;
use embedded_can::{ExtendedId, StandardId};
use mach_eth::{
    BitRate, CanConfigureEcho, CanDefaultConfiguration, CanError, CanErrorKind, CanLoadConfiguration, CanProtocol,
    CanReadConfiguration, CanReadTimestamp, CanReceived, CanSaveConfiguration, CanSent, CanStartChannel,
    CanStopChannel, CanTransmit, CanWriteConfiguration, CanWriteTiming, Channel, ChannelSelection, ChannelTime,
    DataBitRate, ErrorCode, Event, Restart, SamplePoint,
};

use crate::rig::{Eth, bytes};

const START_ALL: CanStartChannel = CanStartChannel { channel: ChannelSelection::All };

/// A gateway whose clock stands still, with the bus of its first channel.
fn gateway() -> (Eth, Bus, Clock) {
    let clock = Clock::manual();
    let gateway = Simulator::default().with_clock(clock.clone());
    let bus = gateway.can_bus(Channel::Can1);
    (Eth::on(gateway), bus, clock)
}

fn frame(text: &str) -> Frame {
    text.parse().unwrap()
}

fn data_frame() -> CanTransmit {
    CanTransmit { id: StandardId::new(0x123).unwrap().into(), data: bytes(&[1, 2]), ..Default::default() }
}

fn sent() -> CanSent {
    CanSent { id: data_frame().id, data: data_frame().data, ..Default::default() }
}

fn received() -> CanReceived {
    CanReceived { id: data_frame().id, data: data_frame().data, ..Default::default() }
}

#[test]
fn starts_with_the_manuals_defaults() {
    let mut rig = Eth::new();
    for channel in [Channel::Can1, Channel::Can2] {
        let read = rig.call(CanReadConfiguration { channel });
        assert_eq!(
            (read.channel, read.protocol, read.auto_start, read.silent),
            (channel, CanProtocol::CanFd, false, false)
        );
        assert_eq!((read.bit_rate, read.sample_point, read.jump_width), (BitRate::Kbit500, SamplePoint::Percent80, 8));
        let data_phase = (read.data_bit_rate, read.data_sample_point, read.data_jump_width);
        assert_eq!(data_phase, (DataBitRate::Mbit2, SamplePoint::Percent80, 4));
        assert!(read.tx_echo && read.rx_echo);
        rig.call(CanWriteConfiguration { channel, ..Default::default() });
        assert_eq!(rig.call(CanReadConfiguration { channel }), read);
    }
}

#[test]
pub fn configuration_is_read_back_saved_loaded_and_reset() {
    let (mut rig, channel) = (Eth::new(), Channel::Can2);
    let read = CanReadConfiguration { channel };
    let factory = rig.call(read);
    let write = CanWriteConfiguration {
        channel,
        silent: true,
        bit_rate: BitRate::Kbit125,
        jump_width: 3,
        ..Default::default()
    };
    assert_eq!(rig.call(write).channel, channel);
    let written = rig.call(read);
    assert_eq!((written.silent, written.bit_rate, written.jump_width), (true, BitRate::Kbit125, 3));
    assert_eq!(rig.call(CanReadConfiguration { channel: Channel::Can1 }).bit_rate, BitRate::Kbit500);

    assert_eq!(rig.call(CanSaveConfiguration { channel }).channel, channel);
    assert_eq!(rig.call(CanDefaultConfiguration { channel }).channel, channel);
    assert_eq!(rig.call(read), factory);
    assert_eq!(rig.call(CanLoadConfiguration { channel }).channel, channel);
    assert_eq!(rig.call(read), written);
}

#[test]
fn time_quanta_give_every_rate_and_sample_point() {
    let mut rig = Eth::new();
    // The code of both rates, both rates in kbit/s, and the step of the data sample point in per mille.
    for (rate, kbit, data_kbit, step) in
        [(0, 125, 1000, 25), (1, 250, 2000, 25), (2, 500, 4000, 50), (3, 1000, 8000, 100)]
    {
        for point in 0..=12 {
            rig.call(CanWriteConfiguration {
                bit_rate: rate.into(),
                data_bit_rate: rate.into(),
                sample_point: point.into(),
                data_sample_point: point.into(),
                jump_width: 1,
                data_jump_width: 1,
                ..Default::default()
            });
            let read = rig.call(CanReadConfiguration::default());
            let per_mille = 600 + 25 * u32::from(point);
            let data = [read.data_prescaler, read.data_segment_1, read.data_segment_2].map(u32::from);
            for ([prescaler, segment_1, segment_2], kbit, per_mille) in [
                ([read.prescaler.into(), read.segment_1.into(), read.segment_2.into()], kbit, per_mille),
                (data, data_kbit, per_mille - per_mille % step),
            ] {
                let quanta = 1 + segment_1 + segment_2;
                assert_eq!(prescaler * quanta * kbit, 80_000, "{read:?}");
                assert_eq!((1 + segment_1) * 1000, per_mille * quanta, "{read:?}");
            }
        }
    }
}

#[test]
pub fn time_quanta_hide_the_rates() {
    let mut rig = Eth::new();
    rig.call(CanWriteTiming {
        segment_1: 256,
        segment_2: 63,
        prescaler: 2,
        jump_width: 20,
        data_segment_1: 30,
        data_segment_2: 9,
        data_prescaler: 4,
        data_jump_width: 7,
        ..Default::default()
    });
    let read = rig.call(CanReadConfiguration::default());
    assert_eq!((read.segment_1, read.segment_2, read.prescaler, read.jump_width), (256, 63, 2, 20));
    assert_eq!((read.data_segment_1, read.data_segment_2, read.data_prescaler, read.data_jump_width), (30, 9, 4, 7));
    assert_eq!((read.bit_rate, read.data_bit_rate), (BitRate::ByTimeQuanta, DataBitRate::ByTimeQuanta));
    assert_eq!([read.sample_point, read.data_sample_point], [SamplePoint::ByTimeQuanta; 2]);
}

#[test]
fn a_restart_starts_the_channel_whose_auto_start_is_saved() {
    let mut rig = Eth::new();
    rig.call(CanWriteConfiguration { channel: Channel::Can1, auto_start: true, save: true, ..Default::default() });
    rig.call(CanWriteConfiguration { channel: Channel::Can2, auto_start: true, ..Default::default() });
    rig.call(START_ALL);
    rig.call(Restart);
    assert_eq!(rig.call(data_frame()).channel, Channel::Can1);
    assert_eq!(
        rig.refusal(CanTransmit { channel: Channel::Can2, ..data_frame() }),
        (ErrorCode::ChannelStopped, Some(1))
    );
}

#[test]
fn every_kind_of_frame_crosses_from_one_channel_to_the_other() {
    let (bus, clock) = (Bus::new(), Clock::manual());
    let gateway = Simulator::default().with_clock(clock.clone());
    let mut rig = Eth::on(gateway.with_can_bus(Channel::Can1, &bus).with_can_bus(Channel::Can2, &bus));
    rig.call(START_ALL);
    clock.advance(Duration::from_micros(77));
    let extended = ExtendedId::new(0x123).unwrap().into();
    for (request, on_bus) in [
        (data_frame(), "123#0102".to_owned()),
        (CanTransmit { id: extended, ..data_frame() }, "00000123#0102".to_owned()),
        (CanTransmit { data: bytes(&[]), remote_length: Some(3), ..data_frame() }, "123#R3".to_owned()),
        (CanTransmit { fd: true, error_passive: true, ..data_frame() }, "123##20102".to_owned()),
        (
            CanTransmit { fd: true, bit_rate_switch: true, id: extended, data: bytes(&[0xAB; 64]), ..data_frame() },
            format!("00000123##1{}", "AB".repeat(64)),
        ),
    ] {
        rig.call(request.clone());
        assert_eq!(bus.take_frames().iter().map(Frame::to_string).collect::<Vec<_>>(), [on_bus]);
        let CanTransmit { channel, fd, error_passive, bit_rate_switch, id, data, remote_length } = request;
        let timestamp = 77;
        let sent =
            CanSent { channel, fd, error_passive, bit_rate_switch, timestamp, id, data: data.clone(), remote_length };
        let channel = Channel::Can2;
        let received = CanReceived { channel, fd, error_passive, bit_rate_switch, timestamp, id, data, remote_length };
        assert_eq!(rig.events(), [Event::CanSent(sent), Event::CanReceived(received)]);
    }
}

#[test]
fn a_channel_hears_only_while_it_runs() {
    let (mut rig, bus, _) = gateway();
    bus.inject(frame("001#"));
    rig.call(CanStartChannel { channel: ChannelSelection::Can1 });
    bus.inject(frame("123#0102"));
    rig.call(CanStopChannel { channel: ChannelSelection::Can1 });
    bus.inject(frame("002#"));
    assert_eq!(rig.events(), [Event::CanReceived(received())]);
}

#[test]
pub fn echoes_can_be_switched_off() {
    for (tx_echo, event) in [(true, Event::CanSent(sent())), (false, Event::CanReceived(received()))] {
        let (mut rig, bus, _) = gateway();
        rig.call(CanConfigureEcho { channel: Channel::Can1, tx_echo, rx_echo: !tx_echo });
        let read = rig.call(CanReadConfiguration::default());
        assert_eq!((read.tx_echo, read.rx_echo), (tx_echo, !tx_echo));
        rig.call(START_ALL);
        rig.call(data_frame());
        bus.inject(frame("123#0102"));
        assert_eq!(rig.events(), [event]);
        assert_eq!(bus.take_frames(), [frame("123#0102")]);
    }
}

#[test]
pub fn each_channel_counts_time_from_its_start() {
    let (mut rig, _, clock) = gateway();
    let time = |channel, timestamp| ChannelTime { channel, timestamp };
    let read_all = CanReadTimestamp { channel: ChannelSelection::All };
    clock.advance(Duration::from_secs(9));
    assert_eq!(rig.call(CanStartChannel { channel: ChannelSelection::Can2 }).channel, ChannelSelection::Can2);
    clock.advance(Duration::from_millis(5));
    assert_eq!(rig.call(START_ALL).channel, ChannelSelection::All);
    clock.advance(Duration::from_micros(30));
    assert_eq!(rig.call(CanReadTimestamp { channel: ChannelSelection::Can2 }).times, [time(Channel::Can2, 5030)]);
    assert_eq!(rig.call(read_all).times, [time(Channel::Can1, 30), time(Channel::Can2, 5030)]);
    rig.call(CanStopChannel { channel: ChannelSelection::All });
    assert_eq!(rig.call(read_all).times, [time(Channel::Can1, 0), time(Channel::Can2, 0)]);
}

#[test]
fn errors_are_reported_while_running_and_always_name_the_first_channel() {
    let (mut rig, _, clock) = gateway();
    rig.with(|gateway| gateway.inject_can_error(Channel::Can2, CanErrorKind::Bit));
    rig.call(START_ALL);
    clock.advance(Duration::from_micros(12));
    rig.with(|gateway| gateway.inject_can_error(Channel::Can2, CanErrorKind::Crc));
    assert_eq!(
        rig.events(),
        [Event::CanError(CanError { channel: Channel::Can1, reason: CanErrorKind::Crc, timestamp: 12 })]
    );
}

#[test]
fn a_classic_channel_neither_sends_nor_reads_fd_frames() {
    let (mut rig, bus, _) = gateway();
    rig.call(CanWriteConfiguration { protocol: CanProtocol::Classic, ..Default::default() });
    rig.call(START_ALL);
    assert_eq!(rig.refusal(CanTransmit { fd: true, ..data_frame() }), (ErrorCode::BadConfiguration, Some(0)));
    bus.inject(Frame::new_fd(StandardId::ZERO, &[1]).unwrap());
    assert_eq!(
        rig.events(),
        [Event::CanError(CanError { channel: Channel::Can1, reason: CanErrorKind::Form, timestamp: 0 })]
    );
}

#[test]
fn a_silent_channel_only_listens() {
    let (mut rig, bus, _) = gateway();
    rig.call(CanWriteConfiguration { silent: true, ..Default::default() });
    rig.call(START_ALL);
    assert_eq!(rig.refusal(data_frame()), (ErrorCode::BadConfiguration, Some(0)));
    bus.inject(frame("123#0102"));
    assert_eq!(rig.events(), [Event::CanReceived(received())]);
    assert_eq!(bus.take_frames(), []);
}
