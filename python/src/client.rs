//! The calls and waits behind `cmdwire.Client` and `cmdwire.AsyncClient`.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use cmdwire_codegen::{Answer, CallError, MessageKind};
use parking_lot::Mutex;
use pyo3::exceptions::{PyRuntimeWarning, PyTimeoutError};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::arguments::{self, seconds};
use crate::codec::Codec;
use crate::errors::exception;
use crate::from_python::header_value;
use crate::link::Link;
use crate::record::Record;
use crate::shared::Shared;
use crate::waiting::{Watch, in_background, put_aside};

#[pyclass(frozen, module = "cmdwire._native")]
pub struct Client {
    codec: Py<Codec>,
    shared: Shared<cmdwire_codegen::Client>,
    timeout: Mutex<Option<Duration>>,
    /// How many calls were made. A stream ends when this moves on.
    calls: AtomicU64,
    /// How many lost events the user has been warned of.
    dropped: AtomicU64,
}

#[pymethods]
impl Client {
    #[new]
    fn new(py: Python<'_>, codec: Py<Codec>, link: &Bound<'_, PyDict>, hook: Option<Py<PyAny>>) -> PyResult<Self> {
        let (link, spec, watch) = (Link::new(link)?, codec.get().spec.clone(), Watch::new(hook));
        let (timeout, own_watch) = (Mutex::new(link.timeout), Arc::clone(&watch));
        let client = in_background(py, &watch, move || {
            let mut client = link.connect(&spec, &own_watch)?;
            client.set_interrupt(move || own_watch.look().map_err(put_aside).is_err());
            Ok(client)
        })?;
        Ok(Self { codec, shared: Shared::new(client, watch), timeout, calls: 0.into(), dropped: 0.into() })
    }

    /// The replies, as instances of their class.
    fn call<'py>(
        &self,
        request: &Bound<'py, PyAny>,
        fields: &Bound<'py, PyDict>,
    ) -> PyResult<Vec<Option<Bound<'py, PyAny>>>> {
        let (_, answer) = self.answer(request, fields)?;
        answer.replies.iter().map(|reply| self.codec.get().instance(request.py(), reply)).collect()
    }

    /// The one reply. Only a broadcast gets none.
    fn reply<'py>(
        &self,
        request: &Bound<'py, PyAny>,
        fields: &Bound<'py, PyDict>,
    ) -> PyResult<Option<Bound<'py, PyAny>>> {
        let (_, answer) = self.answer(request, fields)?;
        answer.reply().map_or(Ok(None), |reply| self.codec.get().instance(request.py(), reply))
    }

    /// The stages, the replies, and the failures beside them.
    fn exchange(&self, request: &Bound<'_, PyAny>, fields: &Bound<'_, PyDict>) -> PyResult<Vec<Record>> {
        let (_, Answer { stages, replies, failures, .. }) = self.answer(request, fields)?;
        Ok([stages, replies, failures]
            .into_iter()
            .flatten()
            .map(|record| Record::new(request.py(), &self.codec, &record))
            .collect())
    }

    /// Starts a stream, and returns the number of the call.
    fn start_stream(&self, request: &Bound<'_, PyAny>, fields: &Bound<'_, PyDict>) -> PyResult<u64> {
        Ok(self.answer(request, fields)?.0)
    }

    /// The next reply of the stream that `call` has started, or `None` if a later call has ended it.
    fn next_reply<'py>(&self, py: Python<'py>, command: &str, call: u64) -> PyResult<Option<Bound<'py, PyAny>>> {
        let usual = self.codec.get().spec.command(command).map_err(exception)?.timeout();
        let timeout = self.timeout.lock().unwrap_or(usual);
        let found = self.shared.poll(py, timeout, |client, slice| {
            if self.calls.load(Ordering::Relaxed) != call {
                return Ok(Some(Ok(None)));
            }
            Ok(client
                .next_reply(slice)
                .transpose()
                .map(|reply| reply.map(|reply| Some((reply, client.statistics().dropped_events)))))
        })?;
        let millis = timeout.as_millis();
        let found = found.ok_or_else(|| {
            PyTimeoutError::new_err(format!("timed out: `{command}` got no further reply within {millis} ms"))
        })?;
        let Some((reply, dropped)) = found.map_err(|error| self.refusal(py, error))? else { return Ok(None) };
        self.warn_of_losses(py, dropped)?;
        self.codec.get().instance(py, &reply)
    }

    fn next_event(&self, py: Python<'_>, timeout: Option<f64>) -> PyResult<Option<Record>> {
        let found = self.shared.poll(py, arguments::timeout(timeout)?, |client, slice| {
            Ok(client.next_event(slice).map_err(exception)?.map(|event| (event, client.statistics().dropped_events)))
        })?;
        let Some((event, dropped)) = found else { return Ok(None) };
        self.warn_of_losses(py, dropped)?;
        Ok(Some(Record::new(py, &self.codec, &event)))
    }

    #[getter]
    fn timeout(&self) -> Option<f64> {
        self.timeout.lock().map(|timeout| timeout.as_secs_f64())
    }

    #[setter]
    fn set_timeout(&self, timeout: Option<f64>) -> PyResult<()> {
        *self.timeout.lock() = timeout.map(|timeout| seconds("timeout", timeout)).transpose()?;
        Ok(())
    }

    fn set_header(&self, name: &str, value: &Bound<'_, PyAny>) -> PyResult<()> {
        let number = header_value(name, value)?;
        self.shared.with(value.py(), |client| client.set_header(name, &number).map_err(exception))
    }

    fn close(&self, py: Python<'_>) {
        self.shared.close(py);
    }
}

impl Client {
    /// Makes a call, and gives its number with its answer.
    fn answer(&self, request: &Bound<'_, PyAny>, fields: &Bound<'_, PyDict>) -> PyResult<(u64, Answer)> {
        let (py, values, timeout) =
            (request.py(), self.codec.get().values(request, fields, MessageKind::Request)?, *self.timeout.lock());
        let (call, answer) = self.shared.with(py, |client| {
            client.set_timeout(timeout);
            Ok((self.calls.fetch_add(1, Ordering::Relaxed) + 1, client.call(&values)))
        })?;
        Ok((call, answer.map_err(|error| self.refusal(py, error))?))
    }

    fn refusal(&self, py: Python<'_>, error: CallError) -> PyErr {
        let record = match error {
            CallError::Failure(record) => Record::new(py, &self.codec, &record),
            CallError::Other(error) => return exception(error),
        };
        let failure = py.import("cmdwire._errors").and_then(|module| module.call_method1("failure_of", (record,)));
        failure.map_or_else(|error| error, PyErr::from_value)
    }

    fn warn_of_losses(&self, py: Python<'_>, dropped: u64) -> PyResult<()> {
        if self.dropped.fetch_max(dropped, Ordering::Relaxed) >= dropped {
            return Ok(());
        }
        let message = c"the oldest events or replies were dropped, because over 65,536 waited to be fetched";
        PyErr::warn(py, &py.get_type::<PyRuntimeWarning>(), message, 2)
    }
}
