//! Waits without the GIL that Ctrl-C can still end.
//!
//! The library's callbacks cannot return an exception. They put it aside on their thread and report a plain error, and
//! [`with_raised`] swaps the two when the library has returned.

use std::cell::Cell;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};
use std::thread;
use std::time::{Duration, Instant};

use cmdwire_codegen::runtime::transport::{IoError, LinkError, Transport};
use parking_lot::Mutex;
use pyo3::exceptions::{PyConnectionError, PyKeyboardInterrupt, PyRuntimeError};
use pyo3::prelude::*;

/// The longest wait between two checks of Python's signals.
pub const SLICE: Duration = Duration::from_millis(20);
/// The library checks for signals more often than this, unless a gateway keeps it waiting.
const OVERDUE: Duration = Duration::from_millis(100);

thread_local! {
    static RAISED: Cell<Option<PyErr>> = const { Cell::new(None) };
}

/// Puts an exception aside, and gives the error that stands in for it.
pub fn put_aside(error: PyErr) -> LinkError {
    RAISED.set(Some(error));
    LinkError::Io(IoError::Other("Python has raised an exception"))
}

/// `result`, unless an exception was put aside while it came about.
pub fn with_raised<T>(result: PyResult<T>) -> PyResult<T> {
    RAISED.take().map_or(result, Err)
}

/// Runs a simulator's Python code. With a client in this process, that is on the thread that Ctrl-C is meant for.
pub fn in_simulator<T>(action: impl FnOnce(Python<'_>) -> PyResult<T>) -> Option<T> {
    Python::try_attach(|py| match action(py) {
        Ok(result) => Some(result),
        Err(error) if error.is_instance_of::<PyKeyboardInterrupt>(py) => {
            put_aside(error);
            None
        }
        Err(error) => {
            error.write_unraisable(py, None);
            None
        }
    })?
}

/// Runs a transport's `action`. After an exception it refuses, since a client may pass over one error and then send.
pub fn in_transport<T>(action: impl FnOnce() -> PyResult<T>) -> Result<T, LinkError> {
    with_raised(Ok(())).and_then(|()| action()).map_err(put_aside)
}

pub fn closed() -> PyErr {
    PyConnectionError::new_err("the link has been closed")
}

/// Runs `action` with the GIL, unless the interpreter is shutting down.
pub fn in_python<T>(action: impl FnOnce(Python<'_>) -> PyResult<T>) -> PyResult<T> {
    Python::try_attach(action).unwrap_or_else(|| Err(closed()))
}

/// Knows the reasons to give up a wait on one link.
pub struct Watch {
    pub is_closed: AtomicBool,
    /// Raises an exception if the call is to end, as when its asyncio task is cancelled.
    hook: Option<Py<PyAny>>,
    last_look: Mutex<Instant>,
}

impl Watch {
    pub fn new(hook: Option<Py<PyAny>>) -> Arc<Self> {
        Arc::new(Self { is_closed: AtomicBool::new(false), hook, last_look: Mutex::new(Instant::now()) })
    }

    /// Runs Python's signal handlers and the hook, and passes on what they raise.
    pub fn look(&self) -> PyResult<()> {
        *self.last_look.lock() = Instant::now();
        with_raised(Ok(()))?;
        in_python(|py| {
            py.check_signals()?;
            self.hook.as_ref().map(|hook| hook.call0(py)).transpose()
        })?;
        if self.is_closed.load(Ordering::Relaxed) { Err(closed()) } else { Ok(()) }
    }
}

/// The link to a gateway. A gateway waits for its own acknowledgements, where the client above it cannot interrupt.
pub struct Watched<T>(pub T, pub Arc<Watch>);

impl<T> Watched<T> {
    fn look_if_overdue(&self) -> Result<(), LinkError> {
        let is_overdue = self.1.last_look.lock().elapsed() >= OVERDUE;
        in_transport(|| if is_overdue { self.1.look() } else { Ok(()) })
    }
}

impl<T: Transport> Transport for Watched<T> {
    fn now(&self) -> Duration {
        self.0.now()
    }

    fn send(&mut self, bytes: &[u8], timeout: Duration) -> Result<usize, LinkError> {
        self.look_if_overdue()?;
        self.0.send(bytes, timeout.min(OVERDUE))
    }

    fn receive(&mut self, buffer: &mut [u8], timeout: Duration) -> Result<usize, LinkError> {
        self.look_if_overdue()?;
        self.0.receive(buffer, timeout.min(SLICE))
    }

    fn may_overrun(&self) -> bool {
        self.0.may_overrun()
    }

    fn pause(&mut self, duration: Duration) {
        self.0.pause(duration.min(SLICE));
    }
}

/// Runs `action`, which cannot be interrupted, on a thread of its own. After Ctrl-C its result is dropped there.
pub fn in_background<T: Send + 'static>(
    py: Python<'_>,
    watch: &Watch,
    action: impl FnOnce() -> PyResult<T> + Send + 'static,
) -> PyResult<T> {
    let (sender, receiver) = mpsc::channel();
    thread::Builder::new().name("cmdwire connect".into()).spawn(move || drop(sender.send(with_raised(action()))))?;
    py.detach(move || {
        loop {
            match receiver.recv_timeout(SLICE) {
                Ok(result) => return result,
                Err(mpsc::RecvTimeoutError::Timeout) => {
                    watch.look().inspect_err(|_| watch.is_closed.store(true, Ordering::Relaxed))?;
                }
                Err(mpsc::RecvTimeoutError::Disconnected) => {
                    return Err(PyRuntimeError::new_err("opening the link failed"));
                }
            }
        }
    })
}
