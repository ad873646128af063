//! Links that are slow, noisy, silent, flooded or cut.

use std::io::Write;
use std::net::Shutdown;
use std::thread::sleep;
use std::time::{Duration, Instant};

use cmdwire_runtime::client::Error;
use cmdwire_runtime::frame::Fault;
use mach_eth::{Event, ReadSerialNumber};

use crate::peer::with_both;
use crate::wires::{BRIEF, FALSE_START, NUMBER, PATIENT, READ_SERIAL, SERIAL, hex, lin_error};

#[test]
fn a_reply_may_come_a_byte_at_a_time_with_long_pauses() {
    with_both(|mut rig, peer| {
        let _peer = peer.play(|peer| {
            peer.expect(READ_SERIAL);
            for byte in SERIAL.split(' ') {
                sleep(Duration::from_millis(70));
                peer.say(byte);
            }
        });
        assert_eq!(rig.call(ReadSerialNumber).unwrap().serial_number, NUMBER);
        assert_eq!(rig.statistics().skipped_bytes, 0);
    });
}

#[test]
fn garbage_is_skipped_and_counted() {
    with_both(|mut rig, peer| {
        let _peer = peer.answer(READ_SERIAL, &format!("FF 00 55  02 11 04 00 09 09 09 09 00 03  {SERIAL}"));
        assert_eq!(rig.call(ReadSerialNumber).unwrap().serial_number, NUMBER);
        assert_eq!(rig.statistics().skipped_bytes, 13);
        assert_eq!(rig.statistics().last_fault, Some(Fault::Checksum { found: 0, expected: 0x39 }));
    });
}

#[test]
fn a_false_start_does_not_hold_back_the_reply() {
    with_both(|mut rig, peer| {
        let _peer = peer.answer(READ_SERIAL, &format!("{FALSE_START} {SERIAL}"));
        assert_eq!(rig.call_within(ReadSerialNumber, Duration::MAX).unwrap().serial_number, NUMBER);
        assert_eq!(rig.statistics().skipped_bytes, 4);
    });
}

#[test]
fn giving_up_a_false_start_spares_the_unfinished_frame_at_the_end() {
    with_both::<mach_eth::Protocol>(|mut rig, mut peer| {
        peer.say(&format!("{FALSE_START} {} 02 01 00", lin_error(1)));
        assert!(matches!(rig.next_event(PATIENT), Ok(Some(Event::LinError(_)))));
        assert_eq!(rig.next_event(BRIEF * 3).unwrap(), None);
        peer.say("00 01 03");
        assert!(matches!(rig.next_event(PATIENT), Ok(Some(Event::BootUp(_)))));
    });
}

#[test]
fn silence_is_a_time_out_and_nothing_is_sent_again() {
    with_both(|mut rig, peer| {
        let started = Instant::now();
        assert!(matches!(rig.call_within(ReadSerialNumber, BRIEF * 3), Err(Error::TimedOut)));
        assert!(started.elapsed() >= BRIEF * 3);
        assert_eq!(rig.next_event(BRIEF).unwrap(), None);
        drop(rig);
        assert_eq!(peer.rest(), hex(READ_SERIAL));
    });
}

#[test]
fn the_deadline_holds_in_an_endless_flood() {
    for flood in [lin_error(1), "02".to_owned()] {
        with_both(|mut rig, mut peer| {
            let block = hex(&flood).repeat(512);
            peer.deliver(&lin_error(1).repeat(20), &rig);
            let peer = peer.play(move |peer| while peer.0.write_all(&block).is_ok() {});
            rig.set_event_capacity(8);
            for _ in 0..2 {
                assert!(matches!(rig.call_within(ReadSerialNumber, BRIEF * 2), Err(Error::TimedOut)));
            }
            assert!(rig.statistics().dropped_events >= 12);
            drop(rig);
            peer.join().unwrap();
        });
    }
}

#[test]
fn a_disconnect_in_mid_frame_is_a_closed_link_and_loses_no_event() {
    with_both(|mut rig, peer| {
        let _peer = peer.play(|peer| {
            peer.expect(READ_SERIAL);
            peer.say(&format!("{FALSE_START} {} 02 11 04 00 00", lin_error(5)));
            peer.0.shutdown(Shutdown::Both).unwrap();
        });
        assert!(matches!(rig.call(ReadSerialNumber), Err(Error::Closed)));
        assert!(matches!(rig.next_event(PATIENT), Ok(Some(Event::LinError(_)))));
        assert!(matches!(rig.next_event(PATIENT), Err(Error::Closed)));
        assert!(matches!(rig.call(ReadSerialNumber), Err(Error::Closed)));
    });
}

#[test]
fn a_reply_just_before_a_disconnect_counts() {
    with_both(|mut rig, peer| {
        let _peer = peer.play(|peer| {
            peer.expect(READ_SERIAL);
            peer.say(&format!("{FALSE_START} {SERIAL}"));
            peer.0.shutdown(Shutdown::Both).unwrap();
        });
        assert_eq!(rig.call(ReadSerialNumber).unwrap().serial_number, NUMBER);
    });
}
