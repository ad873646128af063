//! Replies to calls that were given up.

use cmdwire_runtime::client::Error;
use mach_eth::{ReadAnalogInput, ReadSerialNumber};
use pcan_lin::CanGetBitRate;

use crate::peer::with_both;
use crate::wires::{BRIEF, FALSE_START, OTHER_NUMBER, OTHER_SERIAL, READ_SERIAL, SERIAL};

/// PCAN-LIN: the request for the CAN bit rate.
fn ask(sequence: u8) -> String {
    format!("02 {:02X} 4B {:02X}", sequence << 4, sequence << 4 ^ 0x4B)
}

fn bit_rate(sequence: u8, low_byte: u8) -> String {
    format!("02 {:02X} {low_byte:02X} 00 {:02X} ", sequence << 4 | 2, (sequence << 4 | 2) ^ low_byte)
}

#[test]
fn one_that_began_before_the_next_request_is_dropped() {
    let hidden = format!("{FALSE_START} {SERIAL}");
    for (before, after) in [(SERIAL, ""), SERIAL.split_at(12), SERIAL.split_at(3), (&hidden, "")] {
        with_both(|mut rig, mut peer| {
            assert!(matches!(rig.call_within(ReadSerialNumber, BRIEF), Err(Error::TimedOut)));
            peer.expect(READ_SERIAL);
            peer.deliver(before, &rig);
            let _peer = peer.answer(READ_SERIAL, &format!("{after} {OTHER_SERIAL}"));
            assert_eq!(rig.call(ReadSerialNumber).unwrap().serial_number, OTHER_NUMBER, "after {before}");
            assert_eq!(rig.statistics().late_replies, 1);
        });
    }
}

#[test]
fn one_that_an_earlier_program_left_behind_is_dropped() {
    with_both(|mut rig, mut peer| {
        peer.deliver(&bit_rate(0, 0x14), &rig);
        let _peer = peer.answer(&ask(0), &bit_rate(0, 0x1C));
        assert_eq!(rig.call(CanGetBitRate).unwrap().btr0_btr1, 0x1C);
        assert_eq!((rig.statistics().late_replies, rig.next_event(BRIEF).unwrap()), (1, None));
    });
}

#[test]
fn one_to_another_command_is_dropped_as_is_its_failure() {
    with_both(|mut rig, mut peer| {
        for _ in 0..2 {
            assert!(matches!(rig.call_within(ReadSerialNumber, BRIEF), Err(Error::TimedOut)));
            peer.expect(READ_SERIAL);
        }
        let _peer =
            peer.answer("02 E1 00 00 E1 03", &format!("{SERIAL} 02 FF 02 00 A1 11 B3 03  02 E1 02 00 E4 0C D3 03"));
        assert_eq!(rig.call(ReadAnalogInput).unwrap().voltage, 3300);
        assert_eq!(rig.statistics().late_replies, 2);
    });
}

#[test]
fn sequence_numbers_wrap_and_leave_out_an_unanswered_one() {
    with_both(|mut rig, mut peer| {
        assert!(matches!(rig.call_within(CanGetBitRate, BRIEF), Err(Error::TimedOut)));
        peer.expect(&ask(0));
        // Once the late reply has come, during the second call with number 2, its number is free again.
        for (call, sequence) in (1..=7).chain(1..=7).chain(0..=1).enumerate() {
            let late = if call == 8 { bit_rate(0, 0xEE) } else { String::new() };
            let script = peer.answer(&ask(sequence), &(late + &bit_rate(sequence, 0x1C)));
            assert_eq!(rig.call(CanGetBitRate).unwrap().btr0_btr1, 0x1C);
            peer = script.join().unwrap();
        }
        assert_eq!(rig.statistics().late_replies, 1);
    });
}

#[test]
fn calls_go_on_when_every_sequence_number_is_unanswered() {
    with_both(|mut rig, mut peer| {
        for sequence in (0..8).chain(0..3) {
            assert!(matches!(rig.call_within(CanGetBitRate, BRIEF / 8), Err(Error::TimedOut)));
            peer.expect(&ask(sequence));
        }
        let _peer = peer.answer(&ask(3), &bit_rate(3, 0x1C));
        assert_eq!(rig.call(CanGetBitRate).unwrap().btr0_btr1, 0x1C);
    });
}
