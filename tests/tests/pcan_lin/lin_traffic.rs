//! Single LIN frames, the module as a slave, and LIN errors.

use pcan_lin::*;

use crate::rig::{Rig, lin_error, lin_request, lin_response, slave_answer};

#[test]
pub fn a_slave_answers_its_header() {
    let mut rig = Rig::new();
    rig.watch_lin();
    rig.simulation.with(|module| module.script_lin_slave(|id| (id == 0x21).then(|| vec![0x11, 0x22, 0x33, 0x44])));
    rig.call(lin_request(0x20, &[0x0A, 0x0B, 0x0C, 0x0D]));
    rig.call(lin_response(0x21, &[]));
    assert_eq!(rig.lin_frames(), [lin_request(0x20, &[0x0A, 0x0B, 0x0C, 0x0D]), lin_response(0x21, &[])]);
    assert_eq!(rig.events(), [slave_answer(0x21, &[0x11, 0x22, 0x33, 0x44])]);
}

#[test]
fn a_silent_slave_is_asked_again() {
    let mut rig = Rig::new();
    rig.watch_lin();
    let mut answers = [None, None, None, None, Some(vec![1, 2])].into_iter();
    rig.simulation.with(|module| module.script_lin_slave(move |_| answers.next().flatten()));
    rig.call(LinSetRetries { retries: 2 });
    rig.call(lin_response(1, &[]));
    assert_eq!(rig.lin_frames().len(), 3);
    rig.call(lin_response(1, &[]));
    assert_eq!(rig.lin_frames().len(), 2);
    assert_eq!(rig.events(), [lin_error(LinErrorCause::SlaveNotResponding), slave_answer(1, &[1, 2])]);
}

#[test]
fn frames_are_forwarded_only_as_mask_filter_length_and_activation_allow() {
    let mut rig = Rig::new();
    let inject = |rig: &Rig, id, data: &[u8]| {
        rig.simulation.with(|module| module.inject_lin_frame(LinFrameKind::Response, id, data));
    };
    inject(&rig, 0x10, &[1, 1]);
    rig.watch_lin();
    rig.call(LinSetFilterMask { filter_mask: 0x03 });
    rig.call(LinSetFilterCode { filter_code: 0x10 });
    inject(&rig, 0x13, &[2, 2]);
    inject(&rig, 0x14, &[3, 3]);
    inject(&rig, 0x10, &[4]);
    inject(&rig, 0x10, &[5; 9]);
    rig.call(LinSetActivation { active: false });
    inject(&rig, 0x10, &[6, 6]);
    assert_eq!(
        rig.events(),
        [
            slave_answer(0x13, &[2, 2]),
            lin_error(LinErrorCause::FrameTimeout),
            lin_error(LinErrorCause::InvalidChecksum)
        ]
    );
}

#[test]
fn the_module_answers_another_master() {
    let mut rig = Rig::new();
    let ask = |rig: &Rig, id| rig.simulation.with(|module| module.inject_lin_header(id));
    rig.call(LinSetSlaveData { enabled: false, id: 0x10, data: [0x1A, 0xBB].into() });
    assert_eq!(ask(&rig, 0x10), None);
    rig.call(LinSetSlaveData { enabled: true, id: 0x10, data: [0x1A, 0xBB].into() });
    assert_eq!(ask(&rig, 0x10), Some(vec![0x1A, 0xBB]));

    assert_eq!(ask(&rig, 4), None);
    rig.call(LinSetSlaveRole { id: 4, slave_role: SlaveRole::Publisher });
    assert_eq!(ask(&rig, 4), Some(vec![0xFF, 0xFF]));
    rig.call(lin_response(4, &[7, 8]));
    assert_eq!(ask(&rig, 4), Some(vec![7, 8]));
}

#[test]
pub fn errors_are_counted_and_cleared_one_by_one() {
    use LinErrorCause as Cause;
    let mut rig = Rig::new();
    let counters = |rig: &mut Rig| {
        let all = rig.call(LinGetErrorCounters);
        [all.receive, all.transmit, all.bit_error, all.checksum, all.id_checksum, all.slave_not_responding, all.sync]
    };
    let inject = |rig: &Rig| {
        let causes = [
            Cause::InvalidStopBit,
            Cause::ShortedToGround,
            Cause::BitError,
            Cause::InvalidChecksum,
            Cause::IdParityBit1,
            Cause::SlaveNotResponding,
            Cause::InvalidSyncByte,
            Cause::WakeUp,
        ];
        for (times, cause) in (1..).zip(causes) {
            rig.simulation.with(|module| (0..times).for_each(|_| module.inject_lin_error(cause)));
        }
    };
    rig.call(LinSetForwardMask { mask: LinForwardMask { errors_to_rs232: true, ..Default::default() } });
    inject(&rig);
    assert_eq!(rig.events(), [], "errors are forwarded only beside frames");
    assert_eq!((rig.call(LinGetReceiveErrors).count, rig.call(LinGetTransmitErrors).count), (1, 2));
    assert_eq!(counters(&mut rig), [1, 2, 3, 4, 5, 6, 7]);
    rig.call(LinResetReceiveErrors);
    assert_eq!(counters(&mut rig), [0, 2, 3, 4, 5, 6, 7]);
    rig.call(LinResetTransmitErrors);
    assert_eq!(counters(&mut rig), [0, 0, 3, 4, 5, 6, 7]);
    rig.call(LinResetBitErrors);
    assert_eq!(counters(&mut rig), [0, 0, 0, 4, 5, 6, 7]);
    rig.call(LinResetChecksumErrors);
    assert_eq!(counters(&mut rig), [0, 0, 0, 0, 5, 6, 7]);
    rig.call(LinResetIdChecksumErrors);
    assert_eq!(counters(&mut rig), [0, 0, 0, 0, 0, 6, 7]);
    rig.call(LinResetSlaveNotRespondingErrors);
    assert_eq!(counters(&mut rig), [0, 0, 0, 0, 0, 0, 7]);
    rig.call(LinResetSyncErrors);
    assert_eq!(counters(&mut rig), [0; 7]);
    inject(&rig);
    rig.call(LinResetErrorCounters);
    assert_eq!(counters(&mut rig), [0; 7]);
}
