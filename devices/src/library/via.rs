//! Finds the gateway through which a CAN protocol goes.

use std::path::Path;

use cmdwire_codegen::{Error, ErrorKind, Spec};
use cmdwire_runtime::transport::LinkError;

use super::specs::load;
use crate::gateway;

/// The spec of the gateway `via`, which a CAN protocol needs on a link of bytes and no other protocol may have.
pub(super) fn gateway_for(spec: &Spec, via: Option<&Path>) -> Result<Option<Spec>, Error> {
    let name = spec.name();
    match (spec.is_can(), via) {
        (false, None) => Ok(None),
        (false, Some(_)) => Err(usage(format!("{name} is no CAN protocol, and needs no `--via`"))),
        (true, None) => Err(usage(format!("{name} is a CAN protocol, and on this link needs `--via` {}", names()))),
        (true, Some(via)) => load_gateway(via).map(Some),
    }
}

pub(super) fn load_gateway(via: &Path) -> Result<Spec, Error> {
    match load(via)? {
        spec if gateway::NAMES.contains(&spec.name()) => Ok(spec),
        spec => Err(usage(format!("{} is no CAN gateway; `--via` takes {}", spec.name(), names()))),
    }
}

fn names() -> String {
    gateway::NAMES.join(" or ")
}

impl From<gateway::Error> for Error {
    fn from(error: gateway::Error) -> Self {
        use gateway::Error::{
            MachEth, NoCanFd, NoSuchBitRate, NoSuchChannel, NoSuchGateway, PcanLin, QueueFull, RemoteLength,
        };
        let message = error.to_string();
        let kind = match error {
            NoSuchGateway(_) | NoSuchChannel { .. } | NoSuchBitRate(_) | NoCanFd | RemoteLength => ErrorKind::Usage,
            QueueFull => ErrorKind::TimedOut,
            MachEth(_) | PcanLin(_) => Self::from(LinkError::from(error)).kind(),
        };
        Self::new(kind, message)
    }
}

pub(super) fn usage(why: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::Usage, why)
}
