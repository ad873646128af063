//! The return code for each misuse. Most are sent as bytes, since the client would not encode them.

use pcan_lin::*;

use crate::rig::{Rig, lin_request, lin_response, standard};

/// Sends a code and its parameters with sequence number 5, and asserts the return code.
#[track_caller]
fn assert_returns(rig: &Rig, request: &[u8], return_code: u8) {
    let mut frame = vec![0x02, 0x50 + u8::try_from(request.len() - 1).unwrap()];
    frame.extend(request);
    frame.push(frame[1..].iter().fold(0, |sum, byte| sum ^ byte));
    assert_eq!(rig.exchange(&frame), [0x02, 0x51, return_code, 0x51 ^ return_code], "{request:02X?}");
}

#[test]
fn the_misprinted_requests_have_an_invalid_checksum() {
    let timeouts = [0x02, 0x08, 0xA6, 0x16, 0x05, 0x0A, 0x00, 0x07, 0x00, 0x05, 0x00, 0x5B];
    let mut rig = Rig::new();
    assert_eq!(rig.exchange(&[0x02, 0x02, 0x1F, 0x00, 0x96, 0x0B]), [0x02, 0x01, 0x01, 0x00]);
    assert_eq!(rig.exchange(&timeouts), [0x02, 0x01, 0x01, 0x00]);
    assert_eq!(rig.call(Rs232GetErrorCounters).checksum, 2);
}

#[test]
fn unknown_codes_are_not_supported_or_not_possible() {
    let rig = Rig::new();
    assert_returns(&rig, &[0x3F], 0x09);
    assert_returns(&rig, &[0xC5], 0x09);
    assert_returns(&rig, &[0x74], 0x04);
    assert_returns(&rig, &[0xA3, 0, 0, 0, 0], 0x04);
}

#[test]
fn wrong_lengths_are_invalid_arguments() {
    let mut rig = Rig::new();
    assert_returns(&rig, &[0x0B, 0x00], 0x07);
    assert_returns(&rig, &[0x5F, 0x1C], 0x07);
    assert_returns(&rig, &[0x9B, 0x01], 0x07);
    assert_returns(&rig, &[0xAB, 0x04, 0x01], 0x07);
    assert_returns(&rig, &[0x41, 0x03, 0x23, 0x01, 0x0A], 0x07);
    assert_returns(&rig, &[0x41, 0x09, 0x23, 0x01, 1, 2, 3, 4, 5, 6, 7, 8, 9], 0x07);
    assert_eq!(rig.refusal(lin_request(0x20, &[1, 2])), ReturnCode::InvalidArgument);
    assert_eq!(rig.refusal(lin_request(0x20, &[])), ReturnCode::InvalidArgument);
    assert_eq!(rig.refusal(lin_response(0x01, &[1, 2, 3])), ReturnCode::InvalidArgument);
    assert_eq!(rig.refusal(LinSetSlaveData { enabled: true, id: 0x30, data: [1].into() }), ReturnCode::InvalidArgument);
    assert_eq!((rig.can_frames().len(), rig.lin_frames().len()), (0, 0));
    assert_eq!(rig.call(Rs232GetErrorCounters).checksum, 0);
}

#[test]
fn a_remote_frame_with_a_length_or_an_impossible_identifier_is_not_sent() {
    let rig = Rig::new();
    assert_returns(&rig, &[0x41, 0x41, 0x23, 0x01], 0x07);
    assert_returns(&rig, &[0x41, 0x41, 0x23, 0x01, 0x0A], 0x07);
    assert_returns(&rig, &[0x41, 0x00, 0x00, 0x08], 0x07);
    assert_eq!(rig.can_frames(), [""; 0]);
}

#[test]
fn a_mask_with_a_foreign_bit_is_invalid() {
    let mut rig = Rig::new();
    assert_returns(&rig, &[0x60, 0x05], 0x03);
    assert_returns(&rig, &[0xA0, 0x06], 0x03);
    assert_eq!(rig.call(CanGetForwardMask).mask, CanForwardMask::default());
    assert_eq!(rig.call(LinGetForwardMask).mask, LinForwardMask::default());
    assert_returns(&rig, &[0x60, 0xC6], 0x00);
    assert_returns(&rig, &[0xA0, 0xC5], 0x00);
}

#[test]
fn numbers_out_of_range_change_nothing() {
    let mut rig = Rig::new();
    rig.call(LinInsertSchedulerEntry { timestamp: 10, id: 1 });
    let requests: &[&[u8]] = &[
        &[0x1F, 0x60, 0x09], // 2400 baud
        &[0x9F, 0xE7, 0x03], // 999 bit/s
        &[0x9F, 0x21, 0x4E], // 20001 bit/s
        &[0x95, 0],
        &[0x95, 51],
        &[0xA8, 10, 0, 0x40],
        &[0xA9, 1, 0x40, 1, 2],
        &[0x8F, 1, 0x40],
        &[0x8F, 2, 0],
        &[0x9B, 4, 0x40],
        &[0x9B, 5, 0],
        &[0x9C, 1, 0x40],
        &[0x9C, 2, 0],
        &[0xAB, 4, 0, 0],
        &[0xAB, 4, 0, 9],
        &[0xAB, 4, 0x40, 1],
        &[0xAB, 5, 0, 1],
        &[0xAB, 0, 0x11, 0x11, 0x11, 0x11, 0x11, 0x11, 0x11, 0x91],
        &[0xAC, 1, 0, 2],
        &[0xAC, 1, 0x40, 1],
        &[0xAC, 2, 0, 1],
        &[0xAE, 1, 0, 2],
        &[0xAE, 1, 0x40, 1],
        &[0xAE, 2, 0, 1],
    ];
    for request in requests {
        assert_returns(&rig, request, 0x05);
    }
    assert_eq!(rig.call(Rs232GetBaudRate).baud_rate, 38400);
    assert_eq!(rig.call(LinGetBitRate).bit_rate, 19200);
    assert_eq!(rig.call(LinGetSchedulerCount).count, 1);
    assert_eq!(rig.call(LinGetFrameLengths { block: IdBlock::Ids0To15 }).lengths, [2; 16]);
    assert!(rig.call(LinGetChecksumTypes).enhanced.is_empty());
    assert!(rig.call(LinGetSlaveMask).publishers.is_empty());
}

#[test]
fn a_scheduler_entry_needs_a_time() {
    assert_eq!(Rig::new().refusal(LinInsertSchedulerEntry { timestamp: 0, id: 1 }), ReturnCode::InvalidTimestamp);
}

#[test]
fn an_inactive_interface_sends_nothing() {
    let mut rig = Rig::new();
    rig.call(CanSetActivation { active: false });
    rig.call(LinSetActivation { active: false });
    assert_eq!(rig.refusal(CanTransmit { remote: false, id: standard(1), data: [1].into() }), ReturnCode::Failed);
    assert_eq!(rig.refusal(lin_request(1, &[1, 2])), ReturnCode::Failed);
    assert_eq!((rig.can_frames().len(), rig.lin_frames().len()), (0, 0));
}
