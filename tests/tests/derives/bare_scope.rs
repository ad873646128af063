//! Derived code needs nothing from its surroundings, and nothing there can get in its way.

use cmdwire_runtime::Wire;

#[no_implicit_prelude]
mod bare {
    #[derive(::mach_lin::runtime::WireEnum)]
    #[wire(crate = ::mach_lin::runtime)]
    pub enum Option {
        Some = 1,
        None = 2,
    }

    #[derive(::cmdwire_runtime::WireChoice)]
    pub enum Result {
        #[wire(tag = 1, enum)]
        Ok(Option),
        #[wire(tag = 2)]
        Err,
    }

    #[derive(::cmdwire_runtime::Wire)]
    #[wire(endian = little)]
    pub struct Everything {
        #[wire(let word, u8)]
        #[wire(choice, tag_in = word)]
        pub reader: Result,
        #[wire(i8, scale = 1 / 2, range = -10.0..=10.0)]
        pub writer: f64,
        #[wire(list(u4))]
        pub bits: [u8; 2],
        pub items: [u16; 1],
        #[wire(pad = 0)]
        pub len: ::cmdwire_runtime::heapless::String<2>,
        #[wire(let flag, bool)]
        #[wire(when(flag = true))]
        pub value: ::core::option::Option<::core::net::Ipv4Addr>,
        #[wire(leave = 1)]
        #[wire(let end, text, length = 1, const = b"!")]
        pub bytes: ::cmdwire_runtime::heapless::Vec<u8, 3>,
    }
}

#[test]
fn the_derives_work_without_the_prelude() {
    let bytes = [1, 2, 0xFD, 0x21, 0x34, 0x12, b'a', 0, 1, 10, 0, 0, 7, 0xEE, b'!'];
    let value = bare::Everything::from_bytes(&bytes).unwrap();
    assert!(matches!(value.reader, bare::Result::Ok(bare::Option::None)));
    assert_eq!((value.writer, value.bits, value.items, value.len.as_str()), (-1.5, [1, 2], [0x1234], "a"));
    assert_eq!((value.value, &value.bytes[..]), (Some([10, 0, 0, 7].into()), &[0xEE][..]));
    assert_eq!(value.to_bytes(&mut [0; 32]), Ok(&bytes[..]));
}
