//! The hidden names that `cmdwire generate` printed in release 0.1.0, under the paths that they had.
//!
//! Users commit that output, so it must go on compiling. Nothing else uses these paths: see `__private`.
//! Each name is hidden by itself, since rustdoc shows the names of a hidden glob.

pub mod table {
    #[doc(hidden)]
    pub use crate::tables::{
        Algorithm, Check, CodeOrExtras as Code, Complement, Constant, Counted, Echo, Endian, Escape, EscapeMethod,
        Form, HeaderField, Position, Refusal, Response, RoleOrExtras as HeaderRole, SizeOrExtras as Size, Sizing, Slot,
        Test, crc,
    };
    #[doc(hidden)]
    pub use crate::tables::{Digits, Packing, Scale};

    /// What a compiled device answers to a request that it cannot read.
    #[doc(hidden)]
    pub type Refusals = crate::tables::Refusals<'static>;
}

pub mod frame {
    #[doc(hidden)]
    pub use crate::framing::HeaderValues;
}

pub mod dispatch {
    #[doc(hidden)]
    pub use crate::responder::Responder;
}
