//! Service requests, the watchdog and the module time.

use esd_can::{
    ClearCanError, ClearStatus, GetStatus, GetTime, GetWatchdogId, GetWatchdogTime, PollWatchdog, ServiceRequest,
    SetTime, SetWatchdogId, SetWatchdogTime, SupervisorWatchdog, SyncTime,
};

use crate::rig::{A, B, NOTHING, Rig, id};

fn enable_watchdog(rig: &mut Rig, module: u8, watchdog_id: u16) {
    rig.call(ClearStatus { module });
    rig.call(SetWatchdogId { module, id: id(watchdog_id) });
    rig.call(SetWatchdogTime { life_time_factor: 3, module, guard_time: 500 });
}

fn time(rig: &mut Rig, module: u8) -> (u32, i16) {
    let reply = rig.call(GetTime { module });
    (reply.time, reply.difference)
}

#[test]
pub fn service_requests_find_modules_that_need_attention() {
    let mut rig = Rig::new();
    let asking = |rig: &mut Rig, first_module, last_module| {
        rig.call(ServiceRequest { first_module, last_module }).into_iter().count()
    };
    assert_eq!(asking(&mut rig, A, B), 2);
    assert_eq!(asking(&mut rig, A + 1, B), 1);
    assert_eq!(rig.exchange("700#7F1212000123"), ["123#"]);

    rig.a.with(|module| module.set_can_error(true));
    rig.call(ClearStatus { module: A });
    rig.call(ClearStatus { module: B });
    let reply = rig.call(GetStatus { module: A });
    assert!(reply.status.can_error && reply.controller.error && !reply.status.new_on_bus);

    rig.a.with(|module| module.set_can_error(false));
    assert_eq!(asking(&mut rig, 0, 255), 1);
    rig.call(ClearCanError { module: 0 });
    assert_eq!(asking(&mut rig, 0, 255), 0);
}

#[test]
pub fn the_watchdog_toggles_and_expires() {
    let mut rig = Rig::new();
    enable_watchdog(&mut rig, A, 0x6E1);
    assert_eq!(rig.call(GetWatchdogId { module: A }).id, id(0x6E1));
    let times = rig.call(GetWatchdogTime { module: A });
    assert_eq!((times.guard_time, times.life_time_factor), (500, 3));
    rig.store(A);

    // It does not run before the first poll.
    rig.wait(10_000);
    rig.header.watchdog_id = 0x6E1;
    for toggle in [false, true, false] {
        assert_eq!(rig.call(PollWatchdog).toggle, toggle);
        rig.wait(1500);
    }
    assert_eq!(rig.exchange("6E1#R1"), ["6E1#FF"]);
    assert_eq!(rig.exchange("6E2#R"), NOTHING);
    assert!(!rig.status(A).new_on_bus);

    rig.wait(1501);
    assert!(rig.status(A).new_on_bus);
    assert!(rig.is_unanswered(PollWatchdog));
    rig.call(SetWatchdogTime { life_time_factor: 0, module: A, guard_time: 500 });
    assert_eq!(rig.exchange("6E1#R"), NOTHING);
    rig.call(SetWatchdogTime { life_time_factor: 1, module: A, guard_time: 500 });
    assert_eq!(rig.exchange("6E1#R"), ["6E1#7F"]);
}

#[test]
pub fn a_supervisor_polls_all_watchdogs_at_once() {
    let mut rig = Rig::new();
    enable_watchdog(&mut rig, A, 0x6E1);
    enable_watchdog(&mut rig, B, 0x6E2);
    assert_eq!(rig.exchange("700#FF0200340000"), ["6E2#7F"]);

    let answers = rig.call(SupervisorWatchdog { module: 0 });
    let seen: Vec<_> =
        answers.headers().iter().zip(answers.iter()).map(|(header, beat)| (header.watchdog_id, beat.toggle)).collect();
    assert_eq!(seen, [(0x6E1, false), (0x6E2, true)]);

    rig.wait(1000);
    rig.exchange("700#FF0200340000");
    rig.wait(1000);
    assert!(rig.status(A).new_on_bus && !rig.status(B).new_on_bus);
}

#[test]
pub fn the_clock_is_set_once_and_then_synchronised() {
    let mut rig = Rig::new();
    rig.wait(90_000_000);
    assert_eq!(time(&mut rig, A), (90_000_000, 0));

    rig.call(SetTime { module: A, time: 86_399_900 });
    rig.call(SetTime { module: 0, time: 500 });
    assert_eq!((time(&mut rig, A).0, time(&mut rig, B).0), (86_399_900, 500));

    // At the first synchronisation the host's clock reads 200, just after midnight.
    rig.call(SyncTime { module: 0, time: 0 });
    rig.wait(10_000);
    assert_eq!(time(&mut rig, A), (9900, 0));
    rig.call(SyncTime { module: 0, time: 200 });
    assert_eq!((time(&mut rig, A), time(&mut rig, B)), ((10_200, 300), (10_200, -300)));

    rig.wait(10_000);
    rig.call(SyncTime { module: 0, time: 10_200 });
    assert_eq!(time(&mut rig, A), (20_200, 0));
}
