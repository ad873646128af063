//! A device that follows a script of raw bytes, and one face for the blocking and the async client.

use std::io::{Read, Write};
use std::net::{TcpListener, TcpStream};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use cmdwire_runtime::Protocol;
use cmdwire_runtime::client::{AsyncClient, Call, Client, Error, Options, Statistics};
use cmdwire_runtime::transport::Tcp;
use tokio::runtime::{Builder, Runtime};

use crate::wires::{PATIENT, hex};

pub struct Peer(pub TcpStream);

impl Peer {
    pub fn expect(&mut self, bytes: &str) {
        let mut found = vec![0; hex(bytes).len()];
        self.0.read_exact(&mut found).unwrap();
        assert_eq!(found, hex(bytes));
    }

    pub fn say(&mut self, bytes: &str) {
        self.0.write_all(&hex(bytes)).unwrap();
    }

    /// Says `bytes`, and waits until they lie in the client's socket.
    pub fn deliver(&mut self, bytes: &str, rig: &Rig<impl Protocol>) {
        self.say(bytes);
        rig.wait_for_bytes();
    }

    /// Follows a script while the test makes its call.
    pub fn play(mut self, script: impl FnOnce(&mut Self) + Send + 'static) -> JoinHandle<Self> {
        thread::spawn(move || {
            script(&mut self);
            self
        })
    }

    pub fn answer(self, request: &str, reply: &str) -> JoinHandle<Self> {
        let (request, reply) = (request.to_owned(), reply.to_owned());
        self.play(move |peer| {
            peer.expect(&request);
            peer.say(&reply);
        })
    }

    /// All that the client has sent and the script has not read, once the client is dropped.
    pub fn rest(mut self) -> Vec<u8> {
        let mut rest = Vec::new();
        self.0.read_to_end(&mut rest).unwrap();
        rest
    }
}

pub enum Rig<P: Protocol> {
    Blocking(Client<P, Tcp>),
    Async(AsyncClient<P, tokio::net::TcpStream>, Runtime, TcpStream),
}

/// Runs a test with a blocking client and again with an async one.
pub fn with_both<P: Protocol>(test: impl Fn(Rig<P>, Peer)) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap();
    let accept = || {
        let stream = listener.accept().unwrap().0;
        stream.set_nodelay(true).unwrap();
        stream.set_read_timeout(Some(PATIENT)).unwrap();
        Peer(stream)
    };
    test(Rig::Blocking(Client::tcp(address).unwrap()), accept());

    let runtime = Builder::new_current_thread().enable_all().build().unwrap();
    let stream = TcpStream::connect(address).unwrap();
    stream.set_nonblocking(true).unwrap();
    let client = runtime.block_on(async { AsyncClient::new(stream.try_clone().unwrap().try_into().unwrap()) });
    test(Rig::Async(client, runtime, stream), accept());
}

impl<P: Protocol> Rig<P> {
    pub fn call<C: Call<Protocol = P>>(&mut self, request: C) -> Result<C::Output, Error<P::Failure>> {
        self.call_within(request, PATIENT)
    }

    pub fn call_within<C: Call<Protocol = P>>(
        &mut self,
        request: C,
        timeout: Duration,
    ) -> Result<C::Output, Error<P::Failure>> {
        let options = Options::new().timeout(timeout);
        match self {
            Self::Blocking(client) => client.call_with(request, options),
            Self::Async(client, runtime, _) => runtime.block_on(client.call_with(request, options)),
        }
    }

    pub fn next_event(&mut self, timeout: Duration) -> Result<Option<P::Event>, Error<P::Failure>> {
        match self {
            Self::Blocking(client) => client.next_event(timeout),
            Self::Async(client, runtime, _) => runtime.block_on(client.next_event(timeout)),
        }
    }

    pub fn set_event_capacity(&mut self, capacity: usize) {
        match self {
            Self::Blocking(client) => client.set_event_capacity(capacity),
            Self::Async(client, ..) => client.set_event_capacity(capacity),
        }
    }

    pub fn statistics(&self) -> Statistics {
        match self {
            Self::Blocking(client) => client.statistics(),
            Self::Async(client, ..) => client.statistics(),
        }
    }

    fn wait_for_bytes(&self) {
        let socket = match self {
            Self::Blocking(client) => client.transport().get_ref(),
            Self::Async(_, _, socket) => socket,
        };
        while socket.peek(&mut [0]).is_err() {
            thread::yield_now();
        }
    }
}
