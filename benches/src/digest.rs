//! A summary of what a decoder has read, by which contenders are held to the same work.

use std::hint::black_box;

/// It costs a few additions a frame, so that it hides no difference between contenders.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Digest {
    pub frames: usize,
    sum: u64,
}

impl Digest {
    #[inline]
    pub fn add(&mut self, channel: u8, is_fd: bool, timestamp: u64, id: u32, data: &[u8]) {
        self.add_sample(timestamp.wrapping_add(u64::from(channel) + u64::from(is_fd) + u64::from(id)), data);
    }

    /// The optimiser must take it that all of `data` is read.
    #[inline]
    pub fn add_sample(&mut self, timestamp: u64, data: &[u8]) {
        black_box(data);
        let first = data.first().map_or(0, |&byte| byte.into());
        self.sum = self.sum.wrapping_add(timestamp).wrapping_add(data.len() as u64 + first);
        self.frames += 1;
    }
}
