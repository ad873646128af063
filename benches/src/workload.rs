//! Received-CAN frames of MACH-ETH, laid out by hand from the manual's table.

use fastrand::Rng;

pub const FRAMES: usize = 200_000;

/// The same frames on every run: half with extended identifiers, a quarter CAN FD.
#[must_use]
pub fn frames() -> Vec<Vec<u8>> {
    let mut rng = Rng::with_seed(1);
    (0..FRAMES as u64).map(|index| frame(&mut rng, index * 250)).collect()
}

/// One frame in twenty has a flipped bit, a dropped byte or a cut-off end.
#[must_use]
pub fn damaged(frames: &[Vec<u8>]) -> Vec<u8> {
    let mut rng = Rng::with_seed(2);
    let damage = |frame: &Vec<u8>| {
        let (mut frame, at) = (frame.clone(), rng.usize(1..frame.len()));
        match rng.u8(..60) {
            0 => frame[at] ^= 1 << rng.u8(..8),
            1 => drop(frame.remove(at)),
            2 => frame.truncate(at),
            _ => {}
        }
        frame
    };
    frames.iter().flat_map(damage).collect()
}

fn frame(rng: &mut Rng, timestamp: u64) -> Vec<u8> {
    let (extended, fd) = (rng.bool(), rng.u8(..4) == 0);
    let dlc = if fd { [12, 16, 32, 64][rng.usize(..4)] } else { 8 };
    let mut payload = vec![rng.u8(..2), u8::from(extended) | if fd { 0x14 } else { 0 }];
    payload.extend(timestamp.to_le_bytes());
    if extended {
        payload.extend(rng.u32(..=0x1FFF_FFFF).to_le_bytes());
    } else {
        payload.extend(rng.u16(..=0x7FF).to_le_bytes());
    }
    payload.push(dlc);
    payload.extend((0..dlc).map(|_| rng.u8(..)));
    let body = [&[0x6B], &payload.len().to_le_bytes()[..2], &payload].concat();
    [&[0x02], &body[..], &[sum(&body), 0x03]].concat()
}

/// The protocol's checksum.
#[inline]
#[must_use]
pub fn sum(bytes: &[u8]) -> u8 {
    bytes.iter().copied().fold(0, u8::wrapping_add)
}
