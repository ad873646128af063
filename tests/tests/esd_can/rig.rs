//! Two modules, a client and a clock that the test advances.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::time::Duration;

use cmdwire_devices::Clock;
use cmdwire_devices::bus::{Bus, Frame, Port};
use cmdwire_devices::esd_can::Simulator;
use cmdwire_runtime::client::{Call, Options};
use cmdwire_runtime::serve::Simulation;
use embedded_can::StandardId;
use esd_can::{CallError, Client, Failure, GetStatus, GetSwitch, Header, ModuleStatus, Protocol, StoreParameters};

pub const A: u8 = 0x12;
pub const B: u8 = 0x34;
pub const NOTHING: [&str; 0] = [];

thread_local! {
    /// The commands that this thread has called with success.
    pub static CALLED: RefCell<BTreeSet<&'static str>> = RefCell::default();
}

pub struct Rig {
    pub a: Simulation<Simulator>,
    pub header: Header,
    bus: Bus,
    clock: Clock,
    client: Client<Port>,
}

impl Rig {
    pub fn new() -> Self {
        Self::around(Simulator::new(A))
    }

    pub fn around(a: Simulator) -> Self {
        let (bus, clock) = (Bus::new(), Clock::manual());
        let a = Simulation::new(a.with_clock(clock.clone()));
        bus.attach(&a);
        bus.attach(&Simulation::new(Simulator::new(B).with_clock(clock.clone())));
        Self { a, header: Header::default(), client: Client::new(bus.port()), bus, clock }
    }

    pub fn try_call<C: Call<Protocol = Protocol>>(&mut self, request: C) -> Result<C::Output, CallError> {
        // Modules answer while the request is sent, so the time-out only bounds the wait for silence.
        let result = self.client.call_with(request, Options::new().header(self.header).timeout(milliseconds(250)));
        assert_eq!(self.a.take_error(), None);
        result
    }

    #[track_caller]
    pub fn call<C: Call<Protocol = Protocol>>(&mut self, request: C) -> C::Output {
        let output = self.try_call(request).unwrap();
        CALLED.with_borrow_mut(|called| called.insert(C::INFO.name));
        output
    }

    pub fn is_unknown(&mut self, request: impl Call<Protocol = Protocol>) -> bool {
        matches!(self.try_call(request), Err(CallError::Failure(Failure::UnknownCommand(_))))
    }

    pub fn is_unanswered(&mut self, request: impl Call<Protocol = Protocol>) -> bool {
        matches!(self.try_call(request), Err(CallError::TimedOut))
    }

    pub fn has_module(&mut self, module: u8) -> bool {
        !self.is_unanswered(GetSwitch { module })
    }

    pub fn status(&mut self, module: u8) -> ModuleStatus {
        self.call(GetStatus { module }).status
    }

    pub fn store(&mut self, module: u8) {
        self.call(StoreParameters { module, confirmation: module });
    }

    /// What the modules send in answer to a frame.
    pub fn exchange(&self, frame: &str) -> Vec<String> {
        let answers = self.frames_from(|| self.bus.inject(frame.parse::<Frame>().unwrap()));
        assert_eq!(self.a.take_error(), None);
        answers
    }

    /// What the modules send while time passes.
    pub fn wait(&self, ms: u64) -> Vec<String> {
        self.frames_from(|| self.clock.advance(milliseconds(ms)))
    }

    fn frames_from(&self, action: impl FnOnce()) -> Vec<String> {
        drop(self.bus.take_frames());
        action();
        self.bus.take_frames().iter().map(Frame::to_string).collect()
    }
}

pub fn id(raw: u16) -> StandardId {
    StandardId::new(raw).unwrap()
}

fn milliseconds(ms: u64) -> Duration {
    Duration::from_millis(ms)
}
