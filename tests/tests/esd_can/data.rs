//! Identifiers, and the I/O data that travels on them.

use esd_can::{
    BlockLength, GetRxBlockMode, GetRxId, GetTxId, GetTxPeriod, Resume, RxMode, SetRxBlockMode, SetRxId, SetTxId,
    SetTxPeriod, Suspend,
};

use crate::rig::{A, B, NOTHING, Rig, id};

fn rx_ids(rig: &mut Rig, index: u8) -> (u16, u16) {
    let reply = rig.call(GetRxId { index, module: A });
    (reply.first.as_raw(), reply.last.as_raw())
}

fn outputs(rig: &Rig, index: usize) -> [u8; 8] {
    rig.a.with(|module| module.outputs()[index])
}

#[test]
pub fn identifiers_read_back_as_written() {
    let mut rig = Rig::new();
    rig.call(SetTxId { index: 2, module: A, id: id(0x1AA) });
    rig.call(SetRxId { index: 1, module: A, id: id(0x419) });
    assert_eq!(rig.call(GetTxId { index: 2, module: A }).id, id(0x1AA));
    assert_eq!(rig.call(GetTxId { index: 1, module: A }).id, id(0x192));
    assert_eq!(rig.call(GetTxId { index: 2, module: B }).id, id(0x2B4));
    assert_eq!((rx_ids(&mut rig, 0), rx_ids(&mut rig, 1)), ((0x112, 0x112), (0x419, 0x419)));

    rig.exchange("419#010203");
    rig.exchange("419#09");
    rig.exchange("212#FFFFFFFF");
    assert_eq!(outputs(&rig, 1), [9, 2, 3, 0, 0, 0, 0, 0]);
}

#[test]
pub fn inputs_are_sent_cyclically() {
    const INPUTS: &str = "192#0102030405060708";
    let mut rig = Rig::new();
    rig.a.with(|module| module.inputs_mut()[1] = [1, 2, 3, 4, 5, 6, 7, 8]);
    assert_eq!(rig.wait(1000), NOTHING);
    rig.call(SetTxPeriod { index: 1, module: A, period: 300 });
    assert_eq!(rig.call(GetTxPeriod { index: 1, module: A }).period, 300);
    assert_eq!(rig.wait(299), NOTHING);
    assert_eq!(rig.wait(301), [INPUTS; 2]);

    // Any transmission starts the period again.
    rig.wait(200);
    assert_eq!(rig.exchange("192#R"), [INPUTS]);
    assert_eq!(rig.wait(299), NOTHING);
    assert_eq!(rig.wait(1), [INPUTS]);

    rig.call(SetTxPeriod { index: 1, module: A, period: 0 });
    assert_eq!(rig.wait(1000), NOTHING);
}

#[test]
pub fn block_mode_gives_each_byte_an_identifier() {
    let mut rig = Rig::new();
    for (index, single, block) in [(0, 0x403, (0x400, 0x407)), (1, 0x419, (0x418, 0x41F))] {
        rig.call(SetRxId { index, module: A, id: id(single) });
        assert_eq!(rig.call(GetRxBlockMode { index, module: A }).block, BlockLength::None);
        rig.call(SetRxBlockMode { index, module: A, mode: RxMode::Block });
        assert_eq!(rig.call(GetRxBlockMode { index, module: A }).block, BlockLength::Ids8);
        assert_eq!(rx_ids(&mut rig, index), block);
    }
    rig.exchange("41D#AABB");
    assert_eq!(outputs(&rig, 1), [0, 0, 0, 0, 0, 0xAA, 0, 0]);

    rig.exchange("700#870100120200");
    assert_eq!(rx_ids(&mut rig, 1), (0x418, 0x41F), "mode 2 has no function");
    rig.call(SetRxBlockMode { index: 1, module: A, mode: RxMode::Normal });
    assert_eq!(rx_ids(&mut rig, 1), (0x419, 0x419));
}

#[test]
pub fn a_suspended_module_is_frozen_and_silent() {
    let mut rig = Rig::new();
    rig.call(SetTxPeriod { index: 0, module: A, period: 100 });
    rig.exchange("112#11");
    rig.call(Suspend { module: 0 });
    assert!(rig.status(A).suspended && rig.status(B).suspended);

    rig.call(SetRxId { index: 0, module: A, id: id(0x321) });
    rig.exchange("112#22");
    rig.exchange("321#33");
    assert_eq!(outputs(&rig, 0)[0], 0x11);
    assert_eq!(rig.wait(500), NOTHING);
    assert_eq!(rig.exchange("092#R"), NOTHING);
    assert_eq!(rig.exchange("700#7F00FF000567"), NOTHING);

    rig.call(Resume { module: A });
    assert!(!rig.status(A).suspended && rig.status(B).suspended);
    assert_eq!(outputs(&rig, 0)[0], 0x22);
    rig.exchange("321#33");
    assert_eq!(outputs(&rig, 0)[0], 0x33);
    assert_eq!(rig.wait(100), ["092#0000000000000000"]);
}
