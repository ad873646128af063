//! Waiting on a blocking socket with few system calls.

use core::time::Duration;
use std::io;
use std::net::{TcpStream, UdpSocket};

/// The shortest time-out that every system honours. Zero would mean none.
const SHORTEST: Duration = Duration::from_millis(1);

/// The read or write time-out that a socket has.
#[derive(Debug, Default)]
pub(super) struct Timeout(Option<Duration>);

impl Timeout {
    /// Makes the socket wait no longer than `wanted`.
    ///
    /// A somewhat shorter time-out does as well, since the caller asks again. So one setting serves call after call.
    pub(super) fn limit(
        &mut self,
        wanted: Duration,
        set: impl FnOnce(Option<Duration>) -> io::Result<()>,
    ) -> io::Result<()> {
        let wanted = wanted.max(SHORTEST);
        if !self.0.is_some_and(|current| wanted / 4 <= current && current <= wanted) {
            let chosen = Some((wanted / 2).max(SHORTEST));
            match set(chosen) {
                // macOS refuses the option once the peer has closed. The read or write that follows then returns at
                // once, with the bytes that are left or with the real cause.
                Err(error) if error.kind() == io::ErrorKind::InvalidInput => {}
                result => self.0 = result.map(|()| chosen)?,
            }
        }
        Ok(())
    }
}

/// A blocking socket that can also be read without waiting.
pub(super) trait ReadNow {
    /// Runs `read` unless it would wait.
    fn read_now(&self, read: impl FnOnce() -> io::Result<usize>) -> io::Result<usize>;
}

macro_rules! read_now {
    ($($socket:ty),*) => {$(
        impl ReadNow for $socket {
            /// Every call first looks for old bytes, and on a healthy link finds none. That takes one system call.
            #[cfg(unix)]
            fn read_now(&self, read: impl FnOnce() -> io::Result<usize>) -> io::Result<usize> {
                let first_byte = &mut [core::mem::MaybeUninit::uninit()];
                socket2::SockRef::from(self).recv_with_flags(first_byte, libc::MSG_PEEK | libc::MSG_DONTWAIT)?;
                read()
            }

            #[cfg(not(unix))]
            fn read_now(&self, read: impl FnOnce() -> io::Result<usize>) -> io::Result<usize> {
                self.set_nonblocking(true)?;
                let result = read();
                self.set_nonblocking(false).and(result)
            }
        }
    )*};
}

read_now!(TcpStream, UdpSocket);

/// Has the system probe an idle connection, so that one to a device that has lost power ends within half a minute.
///
/// A system that refuses the options still has a working connection, so that is no error.
#[cfg(any(unix, windows))]
pub(crate) fn keep_alive<'a>(socket: impl Into<socket2::SockRef<'a>>) {
    let probes = socket2::TcpKeepalive::new().with_time(Duration::from_secs(10));
    #[cfg(any(target_os = "linux", target_os = "macos", target_os = "freebsd", windows))]
    let probes = probes.with_interval(Duration::from_secs(2));
    let _ = socket.into().set_tcp_keepalive(&probes);
}

#[cfg(not(any(unix, windows)))]
pub(crate) fn keep_alive<S>(_: S) {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_time_out_that_a_closed_socket_refuses_is_no_error_and_is_set_again() {
        let (mut timeout, wanted) = (Timeout::default(), Duration::from_secs(1));
        timeout.limit(wanted, |_| Err(io::ErrorKind::InvalidInput.into())).unwrap();
        assert!(timeout.limit(wanted, |_| Err(io::ErrorKind::PermissionDenied.into())).is_err());
    }
}
