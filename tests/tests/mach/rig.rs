//! A client joined to a simulator, which notes the commands that succeed.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::fmt::Debug;
use std::time::Duration;

use cmdwire_devices::lin;
use cmdwire_runtime::Protocol;
use cmdwire_runtime::client::{Call, Client, Error};
use cmdwire_runtime::serve::{InProcess, Simulation, Simulator};
use cmdwire_runtime::table::CommandInfo;
use cmdwire_runtime::transport::Transport;
use mach_eth::{ErrorCode, Failure};

pub type Lin = Rig<mach_lin::Protocol, cmdwire_devices::mach_lin::Simulator>;
pub type Eth = Rig<mach_eth::Protocol, cmdwire_devices::mach_eth::Simulator>;

thread_local! {
    static CALLED: RefCell<BTreeSet<usize>> = RefCell::default();
}

pub struct Rig<P: Protocol, S> {
    simulation: Simulation<S>,
    client: Client<P, InProcess>,
}

impl<P: Protocol, S: Simulator + Default> Rig<P, S> {
    pub fn new() -> Self {
        Self::on(S::default())
    }

    pub fn on(simulator: S) -> Self {
        let simulation = Simulation::new(simulator);
        Self { client: Client::new(simulation.connect()), simulation }
    }

    pub fn with<R>(&self, action: impl FnOnce(&mut S) -> R) -> R {
        self.simulation.with(action)
    }

    #[track_caller]
    pub fn call<C: Call<Protocol = P>>(&mut self, request: C) -> C::Output {
        let output = self.client.call(request).unwrap();
        CALLED.with_borrow_mut(|called| called.insert(C::INDEX));
        output
    }

    #[track_caller]
    pub fn failure<C: Call<Protocol = P, Output: Debug>>(&mut self, request: C) -> P::Failure {
        match self.client.call(request) {
            Err(Error::Failure(failure)) => failure,
            other => panic!("expected a failure, got {other:?}"),
        }
    }

    /// Every event since the last look.
    #[track_caller]
    pub fn events(&mut self) -> Vec<P::Event> {
        let events = std::iter::from_fn(|| self.client.next_event(Duration::ZERO).unwrap()).collect();
        assert_eq!(self.simulation.take_error(), None);
        events
    }

    /// All that comes back for these bytes on a connection of their own, in hex.
    pub fn raw(&self, hex: &str) -> String {
        let bytes: Vec<u8> = hex.split(' ').map(|pair| u8::from_str_radix(pair, 16).unwrap()).collect();
        self.exchange(&bytes).iter().map(|byte| format!("{byte:02X}")).collect::<Vec<_>>().join(" ")
    }

    pub fn exchange(&self, bytes: &[u8]) -> Vec<u8> {
        let mut link = self.simulation.connect();
        assert_eq!(link.send(bytes, Duration::ZERO).unwrap(), bytes.len());
        let (mut answer, mut buffer) = (Vec::new(), [0; 256]);
        while let len @ 1.. = link.receive(&mut buffer, Duration::ZERO).unwrap() {
            answer.extend(&buffer[..len]);
        }
        assert_eq!(self.simulation.take_error(), None, "for {bytes:02X?}");
        answer
    }
}

impl Eth {
    /// The reason and the channel with which a request is refused.
    #[track_caller]
    pub fn refusal<C: Call<Protocol = mach_eth::Protocol, Output: Debug>>(
        &mut self,
        request: C,
    ) -> (ErrorCode, Option<u8>) {
        let Failure::GeneralError(error) = self.failure(request) else { panic!("no general error") };
        assert_eq!(Some(error.command.into()), mach_eth::COMMANDS[C::INDEX].code());
        (error.reason, error.channel)
    }
}

/// The commands that have not succeeded on this thread.
pub fn never_called(commands: &[CommandInfo]) -> Vec<&'static str> {
    let missed = commands.iter().enumerate().filter(|(index, _)| !CALLED.with_borrow(|called| called.contains(index)));
    missed.map(|(_, command)| command.name()).collect()
}

pub fn bytes<const N: usize>(data: &[u8]) -> mach_eth::heapless::Vec<u8, N> {
    data.try_into().unwrap()
}

pub fn lin_frame(id: u8, data: &[u8]) -> lin::Frame {
    lin::Frame::new(id, data).unwrap()
}
