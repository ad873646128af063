//! binrw. Its checksum is summed over the slice, which is quicker than the `map_stream` of its documentation.

use std::io::Cursor;

use binrw::{BinRead, BinWrite, binrw};

use super::Contender;
use crate::digest::Digest;
use crate::workload::sum;

pub struct Binrw;

#[binrw]
#[brw(little, magic = b"\x02\x6B")]
#[br(assert(usize::from(length) == payload_len(info, &data)))]
#[derive(Clone)]
pub struct Received {
    #[bw(try_calc = u16::try_from(payload_len(*info, data)))]
    length: u16,
    channel: u8,
    info: u8,
    timestamp: u64,
    #[br(args(info & 1 == 1))]
    id: Id,
    #[bw(try_calc = u8::try_from(data.len()))]
    dlc: u8,
    #[br(count = dlc)]
    data: Vec<u8>,
    checksum: u8,
    #[brw(magic = 0x03_u8)]
    _end: (),
}

#[binrw]
#[br(import(extended: bool), return_unexpected_error)]
#[derive(Clone, Copy)]
enum Id {
    #[br(pre_assert(extended))]
    Extended(u32),
    #[br(pre_assert(!extended))]
    Standard(u16),
}

fn payload_len(info: u8, data: &[u8]) -> usize {
    data.len() + if info & 1 == 1 { 15 } else { 13 }
}

impl Contender for Binrw {
    const NAME: &str = "binrw";
    type Message = Received;

    fn decode(mut stream: &[u8], mut each: impl FnMut(&Received)) {
        while !stream.is_empty() {
            let mut cursor = Cursor::new(stream);
            let message = Received::read(&mut cursor).expect("a valid frame");
            let len: usize = cursor.position().try_into().expect("a place in the slice");
            assert_eq!(sum(&stream[1..len - 2]), message.checksum);
            each(&message);
            stream = &stream[len..];
        }
    }

    #[inline]
    fn read(message: &Received, digest: &mut Digest) {
        let id = match message.id {
            Id::Extended(id) => id,
            Id::Standard(id) => id.into(),
        };
        digest.add(message.channel & 3, message.info & 0x10 != 0, message.timestamp, id, &message.data);
    }

    fn encode(messages: &[Received], out: &mut [u8]) -> usize {
        messages.iter().fold(0, |at, message| {
            let mut cursor = Cursor::new(&mut out[at..]);
            message.write(&mut cursor).expect("room for the frame");
            let end = at + usize::try_from(cursor.position()).expect("a place in the slice");
            out[end - 2] = sum(&out[at + 1..end - 2]);
            end
        })
    }
}
