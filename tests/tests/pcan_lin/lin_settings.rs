//! The LIN settings: their defaults, and reading back what was written.

use cmdwire_runtime::BitSet;
use pcan_lin::*;

use crate::rig::{Rig, extended, standard};

#[test]
pub fn plain_settings_read_back() {
    let mut rig = Rig::new();
    assert!(rig.call(LinGetActivation).active);
    rig.call(LinSetActivation { active: false });
    assert!(!rig.call(LinGetActivation).active);

    assert_eq!(rig.call(LinGetBitRate).bit_rate, 19200);
    rig.call(LinSetBitRate { bit_rate: 10417 });
    assert_eq!(rig.call(LinGetBitRate).bit_rate, 10417);
    assert_eq!(rig.simulation.with(|module| module.rates_in_use().lin_bit_rate), 19200);
    rig.call(LinInitialize);
    assert_eq!(rig.simulation.with(|module| module.rates_in_use().lin_bit_rate), 10417);

    assert_eq!(rig.call(LinGetForwardMask).mask, LinForwardMask::default());
    let mask = LinForwardMask { errors_to_can: true, frames_to_can: true, ..Default::default() };
    rig.call(LinSetForwardMask { mask });
    assert_eq!(rig.call(LinGetForwardMask).mask, mask);

    assert_eq!((rig.call(LinGetFilterMask).filter_mask, rig.call(LinGetFilterCode).filter_code), (0xFF, 0));
    rig.call(LinSetFilterMask { filter_mask: 0x0F });
    rig.call(LinSetFilterCode { filter_code: 0x21 });
    assert_eq!((rig.call(LinGetFilterMask).filter_mask, rig.call(LinGetFilterCode).filter_code), (0x0F, 0x21));

    assert!(!rig.call(LinGetTermination).master);
    rig.call(LinSetTermination { master: true });
    assert!(rig.call(LinGetTermination).master);

    assert_eq!(rig.call(LinGetRetries).retries, 0);
    rig.call(LinSetRetries { retries: 255 });
    assert_eq!(rig.call(LinGetRetries).retries, 255);

    assert_eq!(rig.call(LinGetBitRateRecognition).recognition, BitRateRecognition::Active);
    rig.call(LinSetBitRateRecognition { recognition: BitRateRecognition::Inactive });
    assert_eq!(rig.call(LinGetBitRateRecognition).recognition, BitRateRecognition::Inactive);

    assert_eq!(rig.call(LinGetSlaveActivation), SlaveActivation { enabled: false, id: standard(0x7F0) });
    rig.call(LinSetSlaveActivation { enabled: true, id: extended(0x1AAB_BCCD) });
    assert_eq!(rig.call(LinGetSlaveActivation), SlaveActivation { enabled: true, id: extended(0x1AAB_BCCD) });
}

#[test]
fn only_one_switches_bit_rate_recognition_on() {
    let mut rig = Rig::new();
    assert_eq!(rig.exchange(&[0x02, 0x01, 0xAA, 0x02, 0xA9]), [0x02, 0x01, 0x00, 0x01]);
    assert_eq!(rig.call(LinGetBitRateRecognition).recognition, BitRateRecognition::Inactive);
}

#[test]
pub fn timeouts_read_back_and_reset() {
    let mut rig = Rig::new();
    let timeouts = |rig: &mut Rig| {
        let all = rig.call(LinGetTimeouts);
        [all.bus_idle, all.frame_length_8, all.frame_length_4, all.frame_length_2]
    };
    assert_eq!(timeouts(&mut rig), [1302, 10, 7, 5]);
    rig.call(LinSetTimeouts { bus_idle: 4000, frame_length_8: 300, frame_length_4: 20, frame_length_2: 1 });
    assert_eq!(timeouts(&mut rig), [4000, 300, 20, 1]);
    rig.call(LinResetTimeouts);
    assert_eq!(timeouts(&mut rig), [1302, 10, 7, 5]);
}

#[test]
pub fn sets_of_ids_agree_with_single_ids() {
    let mut rig = Rig::new();
    assert!(rig.call(LinGetSlaveMask).publishers.is_empty());
    rig.call(LinSetSlaveMask { publishers: BitSet::from_members([17, 23]).unwrap() });
    rig.call(LinSetSlaveRole { id: 63, slave_role: SlaveRole::Publisher });
    rig.call(LinSetSlaveRole { id: 17, slave_role: SlaveRole::Subscriber });
    assert_eq!(rig.call(LinGetSlaveMask).publishers.iter().collect::<Vec<_>>(), [23, 63]);
    assert_eq!(rig.call(LinGetSlaveRole { id: 23 }).slave_role, SlaveRole::Publisher);
    assert_eq!(rig.call(LinGetSlaveRole { id: 17 }).slave_role, SlaveRole::Subscriber);

    assert!(rig.call(LinGetChecksumTypes).enhanced.is_empty());
    rig.call(LinSetChecksumTypes { enhanced: BitSet::from_members([0, 40]).unwrap() });
    rig.call(LinSetChecksumType { id: 9, checksum_type: ChecksumType::Enhanced });
    rig.call(LinSetChecksumType { id: 40, checksum_type: ChecksumType::Classic });
    assert_eq!(rig.call(LinGetChecksumTypes).enhanced.iter().collect::<Vec<_>>(), [0, 9]);
    assert_eq!(rig.call(LinGetChecksumType { id: 0 }).checksum_type, ChecksumType::Enhanced);
    assert_eq!(rig.call(LinGetChecksumType { id: 40 }).checksum_type, ChecksumType::Classic);
}

#[test]
pub fn frame_lengths_read_back_and_reshape_the_slave_data() {
    let mut rig = Rig::new();
    let blocks = [IdBlock::Ids0To15, IdBlock::Ids16To31, IdBlock::Ids32To47, IdBlock::Ids48To63];
    assert_eq!(blocks.map(|block| rig.call(LinGetFrameLengths { block }).lengths), [2, 2, 4, 8].map(|n| [n; 16]));
    assert_eq!(rig.call(LinGetSlaveData), SlaveData { enabled: false, id: 0x3F, data: [0xFF; 8].into() });

    rig.call(LinSetSlaveData { enabled: true, id: 0x12, data: [0x1A, 0xBB].into() });
    rig.call(LinSetFrameLength { id: 0x12, frame_length: 4 });
    assert_eq!(rig.call(LinGetFrameLength { id: 0x12 }).frame_length, 4);
    assert_eq!(rig.call(LinGetSlaveData), SlaveData { enabled: true, id: 0x12, data: [0x1A, 0xBB, 0xFF, 0xFF].into() });

    let lengths = [3, 0, 1, 2, 3, 4, 5, 6, 7, 8, 7, 6, 5, 4, 3, 8];
    rig.call(LinSetFrameLengths { block: IdBlock::Ids16To31, lengths });
    assert_eq!(
        blocks.map(|block| rig.call(LinGetFrameLengths { block }).lengths),
        [[2; 16], lengths, [4; 16], [8; 16]]
    );
    assert_eq!(rig.call(LinGetFrameLength { id: 0x11 }).frame_length, 0);
    assert_eq!(rig.call(LinGetSlaveData).data, [0x1A]);
}
