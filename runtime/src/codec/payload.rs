//! Encoding without knowing the type.

use super::{EncodeError, Wire, Writer};

/// [`Wire::encode`] alone, so that many messages can share one copy of the framing code.
pub(crate) trait Payload {
    fn write(&self, writer: &mut Writer<'_>) -> Result<(), EncodeError>;
}

impl<T: Wire> Payload for T {
    fn write(&self, writer: &mut Writer<'_>) -> Result<(), EncodeError> {
        self.encode(writer)
    }
}

/// A payload that is bytes already.
pub(crate) struct Encoded<'a>(pub(crate) &'a [u8]);

impl Payload for Encoded<'_> {
    fn write(&self, writer: &mut Writer<'_>) -> Result<(), EncodeError> {
        writer.put(self.0)
    }
}
