//! The LIN master's scheduler.

use pcan_lin::*;

use crate::rig::{Rig, lin_error, lin_request, lin_response, slave_answer};

#[test]
pub fn it_holds_fifty_entries() {
    let mut rig = Rig::new();
    for id in 1..=50 {
        assert_eq!(
            rig.refusal(LinGetSchedulerEntry { index: id }),
            match id {
                1 => ReturnCode::NoScheduleEntries,
                _ => ReturnCode::OutOfRange,
            }
        );
        rig.call(LinInsertSchedulerEntry { timestamp: 300 + u16::from(id), id });
    }
    assert_eq!(rig.refusal(LinInsertSchedulerEntry { timestamp: 10, id: 0 }), ReturnCode::OutOfRange);
    assert_eq!(rig.call(LinGetSchedulerCount).count, 50);
    assert_eq!(rig.call(LinGetSchedulerEntry { index: 1 }), SchedulerEntry { timestamp: 301, id: 1 });
    assert_eq!(rig.call(LinGetSchedulerEntry { index: 50 }), SchedulerEntry { timestamp: 350, id: 50 });

    rig.call(LinSetMasterStatus { active: true });
    rig.call(LinEraseScheduler);
    assert_eq!(rig.call(LinGetSchedulerCount).count, 0);
    assert!(!rig.call(LinGetMasterStatus).active);
    assert_eq!(rig.refusal(LinSetMasterStatus { active: true }), ReturnCode::NoScheduleEntries);
}

#[test]
pub fn the_master_runs_its_entries_in_time() {
    let mut rig = Rig::new();
    rig.watch_lin();
    rig.simulation.with(|module| module.script_lin_slave(|id| (id == 1).then(|| vec![0xA1, 0xA2])));
    rig.call(LinSetRetries { retries: 3 });
    rig.call(LinSetSlaveData { enabled: true, id: 3, data: [0xC1, 0xC2].into() });
    for (timestamp, id) in [(10, 1), (20, 2), (30, 3)] {
        rig.call(LinInsertSchedulerEntry { timestamp, id });
    }
    rig.wait(1000);
    assert!(!rig.call(LinGetMasterStatus).active);
    rig.call(LinSetMasterStatus { active: true });
    assert!(rig.call(LinGetMasterStatus).active);
    assert_eq!(rig.refusal(lin_request(1, &[1, 2])), ReturnCode::ActiveMaster);

    rig.wait(9);
    assert_eq!(rig.lin_frames(), [lin_response(1, &[])]);
    rig.wait(50);
    assert_eq!(rig.lin_frames(), [lin_response(2, &[]), lin_response(3, &[0xC1, 0xC2])]);
    rig.wait(1);
    assert_eq!(rig.lin_frames(), [lin_response(1, &[])]);
    let answer = || slave_answer(1, &[0xA1, 0xA2]);
    assert_eq!(rig.events(), [answer(), lin_error(LinErrorCause::SlaveNotResponding), answer()]);

    rig.call(LinSetMasterStatus { active: false });
    rig.wait(1000);
    assert_eq!(rig.lin_frames(), []);
}

#[test]
fn a_leap_of_the_clock_costs_bounded_work() {
    let mut rig = Rig::new();
    rig.call(LinInsertSchedulerEntry { timestamp: 1, id: 1 });
    rig.call(LinSetMasterStatus { active: true });
    rig.wait(365 * 86_400_000);
    assert_eq!(rig.lin_frames().len(), 4096);
    rig.wait(3);
    assert_eq!(rig.lin_frames().len(), 3);
}
