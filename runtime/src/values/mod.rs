//! Types that fields of generated messages have.

mod bit_set;
mod mac_address;
mod unknown_message;
mod unlisted;

pub use bit_set::BitSet;
pub use mac_address::{MacAddress, ParseMacAddressError};
pub use unknown_message::UnknownMessage;
pub use unlisted::Unlisted;
