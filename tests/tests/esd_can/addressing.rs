//! Which module answers, on which identifier, and what it says of itself.

use cmdwire_devices::esd_can::Simulator;
use cmdwire_runtime::{CanFrame, Wire};
use esd_can::{
    BusProtocol, GetAsciiId, GetModuleNumber, GetModuleType, GetSerialNumber, GetSoftwareRevision, GetSwitch, GetTxId,
    ModuleType, SetModuleNumber,
};

use crate::rig::{A, B, NOTHING, Rig};

#[test]
fn a_reply_identifier_of_more_than_11_bits_gets_no_answer_on_another() {
    struct Module;
    impl esd_can::Device for Module {
        fn get_tx_id(&mut self, _: GetTxId) -> esd_can::Answer<esd_can::GetTxIdReply> {
            Ok(esd_can::GetTxIdReply::from_bytes(&[0x00, 0x00, 0x92]).unwrap())
        }
    }
    let answer = |request: &str| {
        let (request, mut sent) = (request.parse::<CanFrame>().unwrap(), 0);
        let result = esd_can::Dispatcher::new().feed(&mut Module, request.as_packet(), |_| sent += 1);
        (result.map_err(|error| error.field()), sent)
    };
    assert_eq!(answer("700#020000120567"), (Ok(()), 1));
    assert_eq!(answer("700#020000124567"), (Err("header"), 0));
}

#[test]
fn the_manuals_exchanges_come_out_byte_for_byte() {
    let rig = Rig::new();
    assert_eq!(rig.exchange("700#020000120567"), ["567#02000092"]);
    assert_eq!(rig.exchange("700#8200001201AA"), NOTHING);
    assert_eq!(rig.exchange("700#020000120567"), ["567#020001AA"]);
    assert_eq!(rig.exchange("700#FF030012AAAA"), NOTHING);
    assert_eq!(rig.exchange("700#020000120567"), ["567#02000092"]);

    let rig = Rig::around(Simulator::new(0x99));
    assert_eq!(rig.exchange("700#000000990567"), ["567#00000F0F"]);
    assert_eq!(rig.exchange("700#000200990567"), ["567#004D494F34323939"]);
    assert_eq!(rig.exchange("700#000300990567"), ["567#0056312E37656537"]);
}

#[test]
pub fn a_module_says_what_it_is() {
    let mut rig = Rig::around(Simulator::new(A).with_serial_number(*b"AB1234"));
    let kind = rig.call(GetModuleType { module: A });
    assert_eq!((kind.module_type, kind.io_mode.analog, kind.io_mode.serial), (ModuleType::Cmio, true, false));
    assert_eq!(rig.call(GetSwitch { module: B }).switch, B);
    let ascii = rig.call(GetAsciiId { module: B });
    assert_eq!((ascii.name.as_str(), ascii.module), ("MIO42", B));
    let revision = rig.call(GetSoftwareRevision { module: A });
    assert_eq!((revision.kernel_minor.as_str(), revision.protocol), ("7", BusProtocol::Esd));
    assert_eq!(rig.call(GetSerialNumber { module: A }).serial_number, "AB1234");
    assert!(rig.is_unknown(GetSerialNumber { module: B }));
}

#[test]
pub fn a_new_number_applies_at_once() {
    let mut rig = Rig::new();
    rig.call(SetModuleNumber { module: A, number: 0x56 });
    assert_eq!(rig.call(GetModuleNumber { module: 0x56 }).number, 0x56);
    assert_eq!(rig.call(GetSwitch { module: 0x56 }).switch, A);
    assert!(!rig.has_module(A));
    assert!(rig.has_module(B));
}

#[test]
fn the_reply_comes_on_the_identifier_that_was_named() {
    let mut rig = Rig::new();
    assert_eq!(rig.exchange("700#000100340123"), ["123#000134"]);
    rig.header.reply_id = 0x6AB;
    assert_eq!(rig.call(GetSwitch { module: A }).switch, A);
}

#[test]
fn only_the_addressed_module_refuses_an_unknown_query() {
    let mut rig = Rig::new();
    assert_eq!(rig.exchange("700#0C0000120567"), ["567#FF"]);
    assert_eq!(rig.exchange("700#000600340123"), ["123#FF"]);
    assert_eq!(rig.exchange("700#0C0000560567"), NOTHING);
    assert!(rig.is_unknown(GetTxId { index: 4, module: A }));
}

#[test]
fn other_frames_get_no_answer_and_change_nothing() {
    let rig = Rig::new();
    for (frame, what) in [
        ("700#8C0000120567", "an unknown setting"),
        ("700#810600120567", "an unknown sub-command of a setting"),
        ("700#820400120567", "a setting for an identifier that does not exist"),
        ("700#0200001205", "a short query"),
        ("700#02000012056700", "a long query"),
        ("700#8200001201", "a short setting"),
        ("700#8200001201AA00", "a long setting"),
        ("700#020000000567", "a query to all"),
        ("700#8200000001AA", "a setting to all"),
        ("701#020000120567", "another identifier"),
        ("00000700#020000120567", "an extended identifier"),
        ("700#", "no data"),
    ] {
        assert_eq!(rig.exchange(frame), NOTHING, "{what}");
        assert_eq!(rig.exchange("700#020000120567"), ["567#02000092"], "after {what}");
    }
}
