//! All that only generated code, the derives and the interpreter use. It is no part of the supported API.

pub use crate::client::private::*;
pub use crate::conversation::private::*;
pub use crate::derived::*;
pub use crate::dispatch::private::*;
pub use crate::framing::{Awaited, Candidate, Fit, HeaderValues, RawFramer, Watcher};
#[cfg(feature = "std")]
pub use crate::shared::SharedTables;
pub use crate::shared::Tables;
pub use crate::transport::private::*;

/// The tables of a protocol, for any lifetime.
pub mod table {
    pub use crate::tables::*;
}
