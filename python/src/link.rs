//! Where a device is and how it is reached.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use cmdwire_codegen::Spec;
use cmdwire_codegen::runtime::transport::{LinkOptions, Transport};
use cmdwire_devices::gateway::{self, Interface, Settings};
use cmdwire_devices::library::{self, Endpoint};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::arguments::{seconds, whole};
use crate::errors::{exception, usage, wrong_type};
use crate::object_transport::ObjectTransport;
use crate::simulation::Simulation;
use crate::waiting::{Watch, Watched};

type AnyTransport = Box<dyn Transport + Send>;

enum Place {
    Named(Endpoint),
    /// A Python object or a simulator in this process, and whether that carries CAN frames.
    Open(AnyTransport, bool),
}

/// A link that is not open yet.
pub struct Link {
    place: Place,
    options: LinkOptions,
    via: Option<String>,
    settings: Settings,
    pub timeout: Option<Duration>,
}

impl Link {
    /// Reads the options that `_link.py` has gathered. Those that were not given are absent.
    pub fn new(given: &Bound<'_, PyDict>) -> PyResult<Self> {
        let (mut places, mut options, mut settings) = (Vec::new(), LinkOptions::new(), Settings::default());
        let (mut via, mut timeout) = (None, None);
        for (name, value) in given.copy()? {
            let name: String = name.extract()?;
            let text = || value.extract::<String>().map_err(|_| wrong_type(&name, &value, "a string"));
            let flag = || value.extract::<bool>().map_err(|_| wrong_type(&name, &value, "a bool"));
            let time = || seconds(&name, value.extract().map_err(|_| wrong_type(&name, &value, "seconds"))?);
            match name.as_str() {
                "port" => {
                    let wanted = "the path of a serial port; an open port goes in `stream=`";
                    let path: PathBuf = value.extract().map_err(|_| wrong_type(&name, &value, wanted))?;
                    places.push(Place::Named(Endpoint::Port(path)));
                }
                "tcp" => places.push(Place::Named(Endpoint::Tcp(text()?))),
                "udp" => places.push(Place::Named(Endpoint::Udp(text()?))),
                "can" => places.push(Place::Named(Endpoint::Can(text()?))),
                "stream" | "bus" => places.push(Place::Open(Box::new(ObjectTransport::new(value)?), name == "bus")),
                "simulation" => {
                    let simulation = value.cast::<Simulation>()?.get();
                    places.push(Place::Open(Box::new(simulation.connect(value.py())?), simulation.is_can));
                }
                "baudrate" => options.baud = Some(whole(&name, &value)?),
                "echo" => options.echo = Some(flag()?),
                "dtr" => options.dtr = Some(flag()?),
                "rts" => options.rts = Some(flag()?),
                "settle" => options.settle = Some(time()?),
                "quiet" => options.quiet = Some(time()?),
                "gap" => options.gap = Some(time()?),
                "timeout" => timeout = Some(time()?),
                "via" => via = Some(text()?),
                "channel" => settings.channel = Some(whole(&name, &value)?),
                "bitrate" => settings.bit_rate = Some(whole(&name, &value)?),
                "data_bitrate" => settings.data_bit_rate = Some(whole(&name, &value)?),
                "fd" => settings.fd = flag()?,
                _ => return Err(usage(format!("a link has no option {name:?}"))),
            }
        }
        let Some(place) = places.pop().filter(|_| places.is_empty()) else {
            return Err(usage("give exactly one of `port=`, `tcp=`, `udp=`, `can=`, `stream=` and `bus=`"));
        };
        if via.is_none() && settings != Settings::default() {
            return Err(usage("a channel and a bit rate are settings of a gateway, and need `via=`"));
        }
        Ok(Self { place, options, via, settings, timeout })
    }

    /// Opens the link, and gives a client of `spec` on it.
    pub fn connect(self, spec: &Spec, watch: &Arc<Watch>) -> PyResult<cmdwire_codegen::Client> {
        if self.via.is_none() {
            Ok(cmdwire_codegen::Client::new_with(spec, open(self.place, self.options, spec)?, self.options))
        } else if spec.is_can() {
            Ok(cmdwire_codegen::Client::new(spec, self.open_gateway(watch)?))
        } else {
            Err(usage(format!("{} is no CAN protocol, and needs no `via=`", spec.name())))
        }
    }

    /// Opens the link, and sets up the gateway at its other end.
    pub fn open_gateway(mut self, watch: &Arc<Watch>) -> PyResult<Box<dyn Interface>> {
        let via = self.via.ok_or_else(|| usage("the link names no gateway"))?;
        self.settings.link = self.options;
        self.settings.check(&via).map_err(gateway_exception)?;
        let spec = library::load(&via).map_err(exception)?;
        let timeout = Duration::from_millis(spec.link().timeout_ms.into()).max(self.timeout.unwrap_or(Duration::ZERO));
        let link = Watched(open(self.place, self.options, &spec)?, Arc::clone(watch));
        gateway::open_with(&via, Box::new(link), timeout, &self.settings).map_err(gateway_exception)
    }
}

fn open(place: Place, options: LinkOptions, spec: &Spec) -> PyResult<AnyTransport> {
    let name = spec.name();
    match place {
        Place::Named(endpoint) => {
            let mut link = library::Link::new(endpoint);
            link.options = options;
            link.open(spec).map_err(exception)
        }
        Place::Open(_, true) if !spec.is_can() => {
            Err(usage(format!("{name} is no CAN protocol, so it cannot use a bus")))
        }
        Place::Open(_, false) if spec.is_can() => {
            Err(usage(format!("{name} is a CAN protocol, and on this link needs `via=`")))
        }
        Place::Open(..) if options.dtr.or(options.rts).is_some() => Err(usage("`dtr=` and `rts=` need `port=`")),
        Place::Open(mut transport, _) => {
            options.settle_link(spec.link(), &mut transport).map_err(|error| exception(error.into()))?;
            Ok(transport)
        }
    }
}

pub fn gateway_exception(error: gateway::Error) -> PyErr {
    exception(error.into())
}
