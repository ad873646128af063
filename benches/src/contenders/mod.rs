//! The same frame, decoded and encoded in five ways.

mod by_hand;
mod framing;
mod with_binrw;
mod with_cmdwire;
mod with_deku;
mod with_pdl;

pub use by_hand::{ByHand, digest_borrowing, digest_by_hand_bytewise, digest_by_hand_in_pieces};
pub use with_binrw::Binrw;
pub use with_cmdwire::{Cmdwire, digest_in_pieces};
pub use with_deku::Deku;
pub use with_pdl::Pdl;

use crate::digest::Digest;

/// A codec that gives owned messages. The workload has no bad frame, so it may panic on one.
pub trait Contender {
    const NAME: &str;
    type Message: Clone;

    /// Checks start, length, checksum and end of each frame, and hands over its message.
    fn decode(stream: &[u8], each: impl FnMut(&Self::Message));

    /// Adds its fields to the digest.
    fn read(message: &Self::Message, digest: &mut Digest);

    /// Writes the frames one after another, and gives their total length.
    fn encode(messages: &[Self::Message], out: &mut [u8]) -> usize;

    #[must_use]
    fn digest(stream: &[u8]) -> Digest {
        let mut digest = Digest::default();
        Self::decode(stream, |message| Self::read(message, &mut digest));
        digest
    }

    #[must_use]
    fn messages(stream: &[u8]) -> Vec<Self::Message> {
        let mut messages = Vec::new();
        Self::decode(stream, |message| messages.push(message.clone()));
        messages
    }
}
