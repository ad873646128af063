//! The events that Python has a simulator send.

use std::sync::Arc;

use cmdwire_codegen::runtime::serve::{Input, Output, Simulator};
use cmdwire_codegen::runtime::table::Link;
use cmdwire_codegen::{Device, Error, MessageKind, Values};
use parking_lot::Mutex;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::codec::Codec;
use crate::errors::{exception, usage};

/// Holds events until the simulator is next polled. So a device can send one while it answers, and is locked.
#[pyclass(frozen, module = "cmdwire._native")]
pub struct Outbox {
    pub codec: Py<Codec>,
    events: Arc<Mutex<Vec<Values>>>,
}

#[pymethods]
impl Outbox {
    #[new]
    fn new(codec: Py<Codec>) -> Self {
        Self { codec, events: Arc::default() }
    }

    fn send(&self, event: &Bound<'_, PyAny>, fields: &Bound<'_, PyDict>) -> PyResult<()> {
        let values = self.codec.get().values(event, fields, MessageKind::Event)?;
        if values.message().kind() != MessageKind::Event {
            return Err(usage(format!("`{}` is no event", values.message().name())));
        } else if Arc::strong_count(&self.events) == 1 {
            return Err(usage("the simulator is closed, or is a built-in one behind a gateway, which takes no events"));
        }
        values.encode().map_err(exception)?;
        self.events.lock().push(values);
        Ok(())
    }
}

impl Outbox {
    /// Has `device` send the events, so that it fills in their counters.
    pub fn through(&self, device: Device) -> Box<dyn Simulator> {
        Box::new(WithEvents {
            simulator: device,
            events: Arc::clone(&self.events),
            send: |device, event, _| device.send_event(event),
        })
    }

    /// Sends the events beside those of `simulator`.
    pub fn beside(&self, simulator: Box<dyn Simulator>) -> Box<dyn Simulator> {
        let events = Arc::clone(&self.events);
        Box::new(WithEvents {
            simulator,
            events,
            send: |_, event, output| event.encode().map(|frame| output.send_bytes(&frame)),
        })
    }
}

struct WithEvents<S> {
    simulator: S,
    events: Arc<Mutex<Vec<Values>>>,
    send: fn(&mut S, &Values, &mut Output) -> Result<(), Error>,
}

impl<S: Simulator> Simulator for WithEvents<S> {
    fn receive(&mut self, input: Input<'_>, output: &mut Output) {
        self.simulator.receive(input, output);
    }

    fn poll(&mut self, output: &mut Output) {
        for event in self.events.lock().drain(..) {
            // The outbox takes only events that can be encoded.
            drop((self.send)(&mut self.simulator, &event, output));
        }
        self.simulator.poll(output);
    }

    fn link(&self) -> Link {
        self.simulator.link()
    }
}
