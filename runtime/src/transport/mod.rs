//! The links over which a blocking [`Client`](crate::client::Client) reaches a device.
//!
//! | Link | Type | Feature |
//! |---|---|---|
//! | Serial port or pseudo-terminal | `Serial` | `serial` |
//! | TCP, UDP | `Tcp`, `Udp` | `std` |
//! | Any `Read + Write` | `Stream` | `std` |
//! | A reader and a writer, such as a child process's pipes | `Pipes` | `std` |
//! | `embedded-io` | `EmbeddedIo` | `embedded-io` |
//! | `embedded-can` | [`EmbeddedCan`] | |
//! | SocketCAN, on Linux | `SocketCan` | `socketcan` |

#[cfg(feature = "std")]
pub(crate) mod address;
#[cfg(feature = "tokio")]
mod async_udp;
mod clock;
mod embedded_can;
#[cfg(feature = "embedded-io")]
mod embedded_io;
mod error;
#[cfg(feature = "std")]
mod open;
mod options;
#[cfg(feature = "std")]
mod pipes;
#[cfg(feature = "serial")]
mod serial;
#[cfg(feature = "std")]
pub(crate) mod socket;
#[cfg(all(feature = "socketcan", target_os = "linux"))]
mod socketcan;
#[cfg(feature = "std")]
mod stream;
#[cfg(feature = "std")]
mod tcp;
#[cfg(feature = "std")]
mod udp;
#[cfg(feature = "std")]
pub(crate) mod unread;

use core::time::Duration;

#[cfg(feature = "tokio")]
pub use self::async_udp::AsyncUdp;
pub use self::clock::Clock;
pub use self::embedded_can::EmbeddedCan;
#[doc(hidden)]
pub use self::embedded_can::put_packet;
#[cfg(feature = "embedded-io")]
pub use self::embedded_io::EmbeddedIo;
pub use self::error::{IoError, LinkError};
pub use self::options::LinkOptions;
pub(crate) use self::options::MESSAGE_GAP;
#[cfg(feature = "serial")]
pub use self::serial::Serial;
#[cfg(all(feature = "socketcan", target_os = "linux"))]
pub use self::socketcan::SocketCan;
#[cfg(feature = "std")]
pub use self::{clock::SystemClock, pipes::Pipes, stream::Stream, tcp::Tcp, udp::Udp};

/// The items of this module that `__private` exports.
pub(crate) mod private {
    pub use super::options::message_gap;
}

/// A link to a device, with the clock by which its time-outs run.
///
/// `send` and `receive` may return 0 before their time-out is over, and are then called again. For a CAN protocol,
/// each moves one whole [packet](crate::CanFrame::as_packet).
pub trait Transport {
    /// The time since any fixed moment. It never goes back.
    fn now(&self) -> Duration;

    /// Sends the first of `bytes`, waiting at most `timeout` for room, and says how many it took.
    ///
    /// # Errors
    /// If the link is closed or fails.
    fn send(&mut self, bytes: &[u8], timeout: Duration) -> Result<usize, LinkError>;

    /// Fills the start of `buffer` with what has arrived, waiting at most `timeout` for the first byte, and says how
    /// many bytes it got.
    ///
    /// # Errors
    /// If the link is closed or fails.
    fn receive(&mut self, buffer: &mut [u8], timeout: Duration) -> Result<usize, LinkError>;

    /// Whether `receive` can wait longer than it is told to. A client then reads only when it expects something.
    fn may_overrun(&self) -> bool {
        false
    }

    /// Sleeps for `duration`, where `receive` cannot wait for so exact a time. By default it does nothing.
    ///
    /// A client keeps a quiet time with it, and waits for what is left of that time in `receive`.
    fn pause(&mut self, _duration: Duration) {}
}

macro_rules! forward {
    ($pointer:ty) => {
        impl<T: Transport + ?Sized> Transport for $pointer {
            fn now(&self) -> Duration {
                (**self).now()
            }

            fn send(&mut self, bytes: &[u8], timeout: Duration) -> Result<usize, LinkError> {
                (**self).send(bytes, timeout)
            }

            fn receive(&mut self, buffer: &mut [u8], timeout: Duration) -> Result<usize, LinkError> {
                (**self).receive(buffer, timeout)
            }

            fn may_overrun(&self) -> bool {
                (**self).may_overrun()
            }

            fn pause(&mut self, duration: Duration) {
                (**self).pause(duration);
            }
        }
    };
}

forward!(&mut T);
#[cfg(feature = "std")]
forward!(std::boxed::Box<T>);
