//! What a call returns for each kind of answer.

use std::time::Duration;

use cmdwire_runtime::client::Error;
use mach_eth::{ErrorCode, Event, Failure, ReadSerialNumber};

use crate::peer::with_both;
use crate::wires::{BRIEF, NUMBER, PATIENT, READ_SERIAL, SERIAL, lin_error};

fn lin_id(event: Option<&Event>) -> u8 {
    let Some(Event::LinError(error)) = event else { panic!("{event:?}") };
    error.id
}

#[test]
fn events_before_and_after_the_reply_are_kept_in_order() {
    with_both(|mut rig, peer| {
        let _peer = peer.answer(READ_SERIAL, &format!("{}{}{SERIAL} {}", lin_error(1), lin_error(2), lin_error(3)));
        assert_eq!(rig.call(ReadSerialNumber).unwrap().serial_number, NUMBER);
        assert_eq!([(); 3].map(|()| lin_id(rig.next_event(PATIENT).unwrap().as_ref())), [1, 2, 3]);
        assert_eq!(rig.next_event(BRIEF).unwrap(), None);
    });
}

#[test]
fn a_full_queue_drops_the_oldest_events_and_counts_them() {
    with_both(|mut rig, peer| {
        rig.set_event_capacity(2);
        let _peer = peer.answer(READ_SERIAL, &((1..=7).map(lin_error).collect::<String>() + SERIAL));
        rig.call(ReadSerialNumber).unwrap();
        assert_eq!([(); 2].map(|()| lin_id(rig.next_event(Duration::ZERO).unwrap().as_ref())), [6, 7]);
        assert_eq!(rig.statistics().dropped_events, 5);
    });
}

#[test]
fn an_event_that_has_arrived_needs_no_time() {
    with_both::<mach_eth::Protocol>(|mut rig, mut peer| {
        peer.deliver(&lin_error(9), &rig);
        assert_eq!(lin_id(rig.next_event(Duration::ZERO).unwrap().as_ref()), 9);
    });
}

#[test]
fn an_unknown_frame_is_an_event_and_a_malformed_one_is_counted() {
    with_both::<mach_eth::Protocol>(|mut rig, mut peer| {
        peer.say("02 33 01 00 02 36 03  02 77 01 00 AA 22 03");
        let event = rig.next_event(PATIENT).unwrap().unwrap();
        assert!(!cmdwire_runtime::Dispatch::is_known(&event), "{event:?}");
        assert_eq!(rig.statistics().malformed_frames, 1);
    });
}

#[test]
fn a_refusal_comes_with_its_typed_code() {
    with_both(|mut rig, peer| {
        let _peer = peer.answer(READ_SERIAL, "02 FF 02 00 A1 11 B3 03");
        let error = rig.call(ReadSerialNumber).unwrap_err();
        assert!(matches!(error.failure(), Some(Failure::GeneralError(it)) if it.reason == ErrorCode::BadChecksum));
        let boxed: Box<dyn std::error::Error + Send + Sync> = error.into();
        assert!(boxed.to_string().starts_with("the device reports a failure: "), "{boxed}");
    });
}

#[test]
fn a_reply_of_the_wrong_length_is_malformed() {
    with_both(|mut rig, peer| {
        let _peer = peer.answer(READ_SERIAL, "02 11 02 00 05 06 1E 03");
        let error = rig.call(ReadSerialNumber).unwrap_err();
        assert_eq!(error.to_string(), "the reply is malformed: read_serial_number: the payload has a wrong length");
    });
}

#[test]
fn a_request_out_of_range_is_not_sent() {
    with_both(|mut rig, peer| {
        let error = rig.call(mach_lin::TransmitMasterRequest { id: 64 }).unwrap_err();
        assert!(matches!(error, Error::Encode(error) if error.field() == "id"));
        drop(rig);
        assert!(peer.rest().is_empty());
    });
}

#[test]
fn a_staged_reply_resolves_to_its_final_stage() {
    with_both(|mut rig, peer| {
        let peer = peer.answer("02 41 01 25 67 03", "02 41 01 01 43 03  02 41 07 02 25 04 A1 B2 C3 D4 5D 03");
        assert_eq!(rig.call(mach_lin::TransmitMasterRequest { id: 0x25 }).unwrap().data, [0xA1, 0xB2, 0xC3, 0xD4]);

        let peer = peer.join().unwrap().answer("02 41 01 17 59 03", "02 41 01 01 43 03  02 41 02 E3 17 3D 03");
        let error = rig.call(mach_lin::TransmitMasterRequest { id: 0x17 }).unwrap_err();
        assert!(matches!(error.failure(), Some(mach_lin::Failure::LinError(it)) if it.id == 0x17), "{error}");

        let _peer = peer.join().unwrap().answer("02 41 01 17 59 03", "02 41 01 01 43 03");
        assert!(matches!(rig.call_within(mach_lin::TransmitMasterRequest { id: 0x17 }, BRIEF), Err(Error::TimedOut)));
    });
}

#[test]
fn a_command_with_no_reply_returns_at_once() {
    with_both(|mut rig, mut peer| {
        rig.call_within(mach_lin::RestartToBootloader, Duration::MAX).unwrap();
        peer.expect("02 FE 00 FE 03");
    });
}

#[test]
fn an_unawaited_reply_is_accepted_when_it_comes() {
    with_both(|mut rig, mut peer| {
        rig.call_within(mach_eth::Restart, Duration::MAX).unwrap();
        peer.expect("02 FD 00 00 FD 03");
        peer.say("02 FD 00 00 FD 03  02 01 00 00 01 03");
        assert!(matches!(rig.next_event(PATIENT), Ok(Some(Event::BootUp(_)))));
        assert_eq!(rig.statistics().late_replies, 0);
    });
}

#[test]
fn a_reset_returns_its_text() {
    with_both(|mut rig, peer| {
        let _peer = peer.answer("02 00 C4 C4", "50 43 41 4E 2D 4C 49 4E 20 56 65 72 2E 20 31 0D 0A");
        assert_eq!(rig.call(pcan_lin::ModuleReset).unwrap().text, "PCAN-LIN Ver. 1");
    });
}
