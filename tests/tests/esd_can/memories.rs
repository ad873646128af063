//! The memories and the pin names.

use cmdwire_devices::esd_can::Simulator;
use esd_can::{
    GetPinName, Memory, ReadExtendedMemory, ReadExternalMemory, ReadMemory, ReadProgramCode, Reset, SetPinName,
    WriteExtendedMemory, WriteExternalMemory, WriteMemory,
};

use crate::rig::{A, Rig};

#[test]
pub fn each_inner_memory_is_its_own() {
    let mut rig = Rig::new();
    let cells = [
        (Memory::Ram, 0x85),
        (Memory::Xram, 0x85),
        (Memory::Eeprom0, 0x85),
        (Memory::Eeprom7, 0x85),
        (Memory::IoRegisters, 0x85),
        (Memory::Ports, 5),
    ];
    let read = |rig: &mut Rig| cells.map(|(memory, address)| rig.call(ReadMemory { address, memory, module: A }).data);
    let write = |rig: &mut Rig| {
        for (data, (memory, address)) in (1..).zip(cells) {
            rig.call(WriteMemory { address, memory, module: A, data });
        }
    };
    write(&mut rig);
    assert_eq!(read(&mut rig), [1, 2, 3, 4, 5, 6]);
    rig.call(Reset { module: A });
    assert_eq!(read(&mut rig), [0, 0, 3, 4, 0, 0xFF]);

    write(&mut rig);
    rig.store(A);
    rig.call(Reset { module: A });
    assert_eq!(read(&mut rig), [1, 2, 3, 4, 0, 0xFF]);

    for reserved in ["700#05000A120567", "700#05067F120567", "700#057F7E120567"] {
        assert_eq!(rig.exchange(reserved), ["567#FF"], "{reserved}");
    }
}

#[test]
pub fn wide_memories_take_sixteen_bit_addresses() {
    let mut rig = Rig::around(Simulator::new(A).with_program_code(0x7804, &[0x75, 0x81, 0x2F]));
    rig.call(WriteExternalMemory { address: 0x3456, module: A, data: 0x78 });
    let reply = rig.call(ReadExternalMemory { address: 0x3456, module: A });
    assert_eq!((reply.address_low, reply.data), (0x56, 0x78));
    assert_eq!(rig.call(ReadExternalMemory { address: 0x3556, module: A }).data, 0);

    rig.call(WriteExtendedMemory { address: 0x3456, module: A, data: [1, 2, 3, 4].into() });
    rig.call(WriteExtendedMemory { address: 0x3457, module: A, data: [9].into() });
    assert_eq!(rig.call(ReadExtendedMemory { address: 0x3456, module: A }).data, [1, 9, 3, 4]);
    rig.call(WriteExtendedMemory { address: 0xFFFF, module: A, data: [5, 6].into() });
    assert_eq!(rig.call(ReadExtendedMemory { address: 0xFFFE, module: A }).data, [0, 5, 6, 0]);

    assert_eq!(rig.call(ReadProgramCode { address: 0x7803, module: A }).data, [0, 0x75, 0x81, 0x2F]);
}

#[test]
pub fn a_pin_name_is_stored_by_its_last_byte() {
    let mut rig = Rig::new();
    let set = |rig: &mut Rig, pin, position, character| rig.call(SetPinName { pin, position, module: A, character });
    let get = |rig: &mut Rig, pin, position| rig.call(GetPinName { pin, position, module: A }).character;
    set(&mut rig, 3, 0, b'K');
    assert_eq!(get(&mut rig, 3, 0), 0);
    set(&mut rig, 3, 23, b'!');
    rig.call(Reset { module: A });
    assert_eq!([get(&mut rig, 3, 0), get(&mut rig, 3, 23), get(&mut rig, 4, 0)], [b'K', b'!', 0]);

    // Turning to another pin loses the unfinished name.
    set(&mut rig, 3, 0, b'X');
    set(&mut rig, 4, 1, b'Y');
    set(&mut rig, 3, 23, b'?');
    assert_eq!([get(&mut rig, 3, 0), get(&mut rig, 3, 1), get(&mut rig, 3, 23)], [b'K', 0, b'?']);
    assert!(rig.is_unknown(GetPinName { pin: 16, position: 0, module: A }));
}

#[test]
fn a_small_eeprom_has_no_pin_names() {
    let mut rig = Rig::around(Simulator::new(A).with_small_eeprom());
    assert!(!rig.status(A).large_eeprom);
    assert!(rig.is_unknown(GetPinName { pin: 0, position: 0, module: A }));
    assert_eq!(rig.call(ReadMemory { address: 0x7F, memory: Memory::Eeprom0, module: A }).data, 0xFF);
    assert!(rig.is_unknown(ReadMemory { address: 0x80, memory: Memory::Eeprom0, module: A }));
}
