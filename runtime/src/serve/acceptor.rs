//! Accepting TCP connections on any thread, so that one gets events from the moment it is made.

use std::net::{TcpListener, TcpStream};
use std::sync::{Arc, Mutex};
use std::vec::Vec;

use super::lock;
use super::mailbox::Mailbox;

/// A connection beyond this many is closed at once.
pub(super) const MOST_CONNECTIONS: usize = 256;

/// A listening socket, and the connections from it that have a mailbox but no thread yet.
pub(super) struct Acceptor {
    listener: TcpListener,
    admitted: Mutex<Vec<(TcpStream, Arc<Mailbox>)>>,
}

impl Acceptor {
    /// `listener` must not block.
    pub(super) fn new(listener: TcpListener) -> Self {
        Self { listener, admitted: Mutex::default() }
    }

    pub(super) fn take_admitted(&self) -> Vec<(TcpStream, Arc<Mailbox>)> {
        core::mem::take(&mut lock(&self.admitted))
    }

    /// Accepts the connections that wait. An error is temporary or concerns one connection, so it is ignored.
    pub(super) fn admit(&self, mut mailbox: impl FnMut() -> Arc<Mailbox>) {
        for stream in self.listener.incoming().map_while(Result::ok).take(MOST_CONNECTIONS) {
            lock(&self.admitted).push((stream, mailbox()));
        }
    }
}
