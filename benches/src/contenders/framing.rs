//! Hand-written framing, for the contenders that describe only a payload. It is quicker than what they could describe.

use crate::workload::sum;

/// The bytes before the payload.
pub const HEAD: usize = 4;
/// All the bytes around the payload.
pub const OVERHEAD: usize = 6;
pub const LONGEST: usize = 85;

/// Hands over the payload of each whole frame, and says how many bytes are left.
#[inline]
pub fn each_payload(mut stream: &[u8], mut each: impl FnMut(&[u8])) -> usize {
    while let Some((frame, rest)) = frame_len(stream).and_then(|len| stream.split_at_checked(len)) {
        let [_, covered @ .., checksum, 0x03] = frame else { panic!("no end") };
        assert!(sum(covered) == *checksum, "a wrong checksum");
        each(&covered[HEAD - 1..]);
        stream = rest;
    }
    stream.len()
}

/// The length of the frame that `bytes` start with, once its head has come.
#[inline]
pub fn frame_len(bytes: &[u8]) -> Option<usize> {
    let &[start, code, low, high] = bytes.first_chunk()?;
    let len = usize::from(u16::from_le_bytes([low, high])) + OVERHEAD;
    assert!(start == 0x02 && code == 0x6B && len <= LONGEST, "a wrong head");
    Some(len)
}

/// Writes a frame for each message, one after another, and gives their total length. `write` gives a payload's length.
#[inline]
pub fn write_frames<M>(messages: &[M], out: &mut [u8], mut write: impl FnMut(&M, &mut [u8]) -> usize) -> usize {
    messages.iter().fold(0, |at, message| {
        let len = write(message, &mut out[at + HEAD..]);
        let frame = &mut out[at..at + len + OVERHEAD];
        frame[..HEAD].copy_from_slice(&[0x02, 0x6B, len.to_le_bytes()[0], 0]);
        frame[len + HEAD] = sum(&frame[1..len + HEAD]);
        frame[len + HEAD + 1] = 0x03;
        at + len + OVERHEAD
    })
}
