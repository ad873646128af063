//! binrw, for the payload.

use std::io::Cursor;

use binrw::{BinRead, BinWrite, binrw};

use super::Contender;
use super::framing::{each_payload, write_frames};
use crate::digest::Digest;

pub struct Binrw;

#[binrw]
#[brw(little)]
#[derive(Clone)]
pub struct Received {
    channel: u8,
    info: u8,
    timestamp: u64,
    #[br(args(info & 1 == 1))]
    id: Id,
    #[bw(try_calc = u8::try_from(data.len()))]
    dlc: u8,
    #[br(count = dlc)]
    data: Vec<u8>,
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

impl Contender for Binrw {
    const NAME: &str = "binrw";
    type Message = Received;

    fn decode(stream: &[u8], mut each: impl FnMut(&Received)) {
        each_payload(stream, |payload| {
            let mut cursor = Cursor::new(payload);
            let message = Received::read(&mut cursor).expect("a valid payload");
            assert!(cursor.position() == payload.len() as u64, "bytes left over");
            each(&message);
        });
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
        write_frames(messages, out, |message, room| {
            let mut cursor = Cursor::new(room);
            message.write(&mut cursor).expect("room for the payload");
            cursor.position().try_into().expect("a place in the slice")
        })
    }
}
