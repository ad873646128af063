//! Makes a simulator send a spec's example events.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use cmdwire_codegen::__private::interpreter;
use cmdwire_codegen::{Side, Spec};
use cmdwire_runtime::serve::{Input, Output, Simulator};
use cmdwire_runtime::table::Link;

use crate::error::Error;

/// Wraps a simulator, and also sends the example events of its spec in turn.
pub struct Announcer<S> {
    device: S,
    frames: VecDeque<Vec<u8>>,
    period: Duration,
    last: Instant,
}

impl<S: Simulator> Announcer<S> {
    /// Sends one event every `period`.
    pub fn new(device: S, spec: &Spec, period: Duration) -> Result<Self, Error> {
        let examples = interpreter(spec).spec().events.iter().flat_map(|event| &event.examples);
        let frames = examples.flat_map(|example| &example.frames).filter(|frame| frame.message.side() == Side::Device);
        let frames: VecDeque<_> = frames.map(|frame| frame.bytes.clone()).collect();
        if frames.is_empty() {
            return Err(Error::failed("`--events` needs an event with an example in the spec"));
        }
        Ok(Self { device, frames, period, last: Instant::now() })
    }
}

impl<S: Simulator> Simulator for Announcer<S> {
    fn receive(&mut self, input: Input<'_>, output: &mut Output) {
        self.device.receive(input, output);
    }

    fn poll(&mut self, output: &mut Output) {
        self.device.poll(output);
        if self.last.elapsed() >= self.period {
            self.last = Instant::now();
            output.send_bytes(&self.frames[0]);
            self.frames.rotate_left(1);
        }
    }

    fn link(&self) -> Link {
        self.device.link()
    }
}
