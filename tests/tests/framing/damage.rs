//! How many intact frames are lost among damaged ones, beside a plain rescanning framer written here.

use std::collections::HashSet;

use cmdwire_runtime::Dispatch;
use cmdwire_runtime::frame::Decoder;
use fastrand::Rng;

const FRAMES: u32 = 100_000;

struct Damaged {
    stream: Vec<u8>,
    intact: Vec<Vec<u8>>,
}

/// Damages one frame in twenty. Each frame holds its index, so no two are equal.
fn damaged(mut frame: impl FnMut(&mut Rng, u32) -> Vec<u8>) -> Damaged {
    let (mut rng, mut stream, mut intact) = (Rng::with_seed(1), Vec::new(), Vec::new());
    for index in 0..FRAMES {
        let mut frame = frame(&mut rng, index);
        let at = rng.usize(..frame.len());
        match rng.u8(..60) {
            0 => frame[at] ^= 1 << rng.u8(..8),
            1 => drop(frame.remove(at)),
            2 => frame.truncate(at),
            _ => intact.push(frame.clone()),
        }
        stream.extend(frame);
    }
    Damaged { stream, intact }
}

impl Damaged {
    fn lost(&self, found: &HashSet<Vec<u8>>) -> usize {
        self.intact.iter().filter(|frame| !found.contains(*frame)).count()
    }

    fn lost_by_rescanning(&self, frame_at: impl Fn(&[u8]) -> Option<usize>) -> usize {
        let (mut found, mut rest) = (HashSet::new(), &self.stream[..]);
        while !rest.is_empty() {
            let len = frame_at(rest);
            found.extend(len.map(|len| rest[..len].to_vec()));
            rest = &rest[len.unwrap_or(1)..];
        }
        self.lost(&found)
    }

    fn lost_by_decoder<M: Dispatch>(&self) -> usize {
        let mut decoder = Decoder::<M>::new();
        let mut events: Vec<M> = decoder.feed(&self.stream).flatten().collect();
        events.extend(decoder.flush().flatten());
        let bytes = |event: &M| Some(event.encode_frame_with(&Default::default(), &mut [0; 200]).ok()?.to_vec());
        self.lost(&events.iter().filter_map(bytes).collect())
    }
}

fn sum(bytes: &[u8]) -> u8 {
    bytes.iter().copied().fold(0, u8::wrapping_add)
}

fn xor(bytes: &[u8]) -> u8 {
    bytes.iter().fold(0, |xor, byte| xor ^ byte)
}

#[test]
fn mach_eth_loses_no_intact_frame() {
    let damaged = damaged(|rng, index| {
        let dlc = rng.u8(..=8);
        let mut body = vec![0x6B, 13 + dlc, 0, rng.u8(..2), 0];
        body.extend(u64::from(index).to_le_bytes().into_iter().chain(rng.u16(..0x800).to_le_bytes()).chain([dlc]));
        body.extend((0..dlc).map(|_| rng.u8(..)));
        [&[0x02], &body[..], &[sum(&body), 0x03]].concat()
    });
    assert_eq!(damaged.lost_by_decoder::<mach_eth::Event>(), 0);
}

#[test]
fn pcan_lin_loses_fewer_than_rescanning_does() {
    let damaged = damaged(|rng, index| {
        let dlc = rng.u8(3..=8);
        let mut body = vec![0x93 + dlc, dlc];
        body.extend(rng.u16(..0x800).to_le_bytes().into_iter().chain(index.to_le_bytes().into_iter().take(3)));
        body.extend((3..dlc).map(|_| rng.u8(..)));
        [&[0x02], &body[..], &[xor(&body)]].concat()
    });
    let rescanning = damaged.lost_by_rescanning(|bytes| {
        let [0x02, sequence_code, ..] = bytes else { return None };
        let len = usize::from(sequence_code & 0x0F) + 3;
        (xor(bytes.get(1..len)?) == 0).then_some(len)
    });
    let ours = damaged.lost_by_decoder::<pcan_lin::Event>();
    println!("of {} intact frames, rescanning loses {rescanning} and the decoder {ours}", damaged.intact.len());
    assert!(ours < rescanning);
}
