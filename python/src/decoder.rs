//! `cmdwire.Decoder`, and the iterator that `decode` returns.

use std::collections::VecDeque;

use cmdwire_codegen::Sender;
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::arguments::{bytes_of, sender};
use crate::can::{frame_of, is_message};
use crate::codec::Codec;
use crate::errors::{exception, usage, wrong_type};
use crate::record::Record;

/// How much of the input is decoded ahead. The records of that many bytes still fit into the processor's first cache.
const CHUNK_BYTES: usize = 512;

/// Decodes a stream that comes in pieces of any size, and pairs answers with their requests.
#[pyclass(module = "cmdwire")]
pub struct Decoder {
    codec: Py<Codec>,
    inner: cmdwire_codegen::Decoder,
    /// Who sent the pieces that do not say so themselves.
    side: Option<Sender>,
}

#[pymethods]
impl Decoder {
    #[new]
    fn new(codec: Py<Codec>, side: Option<&str>, reply_to: Option<&str>) -> PyResult<Self> {
        let spec = &codec.get().spec;
        let mut inner = cmdwire_codegen::Decoder::new(spec);
        if let Some(name) = reply_to {
            spec.command(name).and_then(|command| inner.assume_replies_to(&command)).map_err(exception)?;
        }
        let implied = if spec.is_can() { Some(Sender::Both) } else { reply_to.map(|_| Sender::Device) };
        Ok(Self { inner, side: side.map(sender).transpose()?.or(implied), codec })
    }

    /// Reads the next piece, and returns the records that it completes.
    ///
    /// For a CAN protocol, a piece is one packet or one message of python-can. `time` goes into the records.
    #[pyo3(signature = (data, side=None, *, time=None))]
    fn feed(&mut self, data: &Bound<'_, PyAny>, side: Option<&str>, time: Option<f64>) -> PyResult<Vec<Record>> {
        let (py, from, mut records) = (data.py(), self.sender(side)?, Vec::new());
        let keep = |record: &cmdwire_codegen::Record| records.push(Record::new(py, &self.codec, record));
        if let Some(bytes) = bytes_of(data) {
            self.inner.feed(from, bytes.as_bytes(), time, keep);
        } else if !self.codec.get().spec.is_can() || !is_message(data)? {
            return Err(wrong_type("data", data, "bytes"));
        } else if let Some(frame) = frame_of(data)?.and_then(|frame| frame.to_classic()) {
            self.inner.feed(from, frame.as_packet(), time.or(data.getattr("timestamp")?.extract()?), keep);
        }
        Ok(records)
    }

    /// Stops waiting for the rest of any frame, and returns all that is held. Call it when the stream ends.
    fn flush(&mut self, py: Python<'_>) -> Vec<Record> {
        let mut records = Vec::new();
        self.inner.flush(|record| records.push(Record::new(py, &self.codec, record)));
        records
    }
}

impl Decoder {
    fn sender(&self, side: Option<&str>) -> PyResult<Sender> {
        let unknown = || usage("bytes do not say who sent them: give `side=\"host\"`, \"device\" or \"both\"");
        side.map(sender).transpose()?.or(self.side).ok_or_else(unknown)
    }
}

/// The records of one whole input, decoded as they are asked for.
#[pyclass(module = "cmdwire._native")]
pub struct Records {
    decoder: Decoder,
    from: Sender,
    data: Py<PyBytes>,
    /// How much of `data` is read, or `None` after its end.
    position: Option<usize>,
    ready: VecDeque<Record>,
}

#[pymethods]
impl Records {
    #[new]
    fn new(codec: Py<Codec>, data: &Bound<'_, PyAny>, side: Option<&str>, reply_to: Option<&str>) -> PyResult<Self> {
        let data = bytes_of(data).ok_or_else(|| wrong_type("data", data, "bytes"))?.unbind();
        let decoder = Decoder::new(codec, side, reply_to)?;
        Ok(Self { from: decoder.sender(None)?, decoder, data, position: Some(0), ready: VecDeque::new() })
    }

    const fn __iter__(this: PyRef<'_, Self>) -> PyRef<'_, Self> {
        this
    }

    fn __next__(&mut self, py: Python<'_>) -> PyResult<Option<Record>> {
        while let Some(start) = self.position.filter(|_| self.ready.is_empty()) {
            py.check_signals()?;
            let rest = &self.data.as_bytes(py)[start..];
            let keep =
                |record: &cmdwire_codegen::Record| self.ready.push_back(Record::new(py, &self.decoder.codec, record));
            if rest.is_empty() {
                self.decoder.inner.flush(keep);
                self.position = None;
            } else {
                // A packet must not be split.
                let len = if self.decoder.codec.get().spec.is_can() { rest.len() } else { rest.len().min(CHUNK_BYTES) };
                self.decoder.inner.feed(self.from, &rest[..len], None, keep);
                self.position = Some(start + len);
            }
        }
        Ok(self.ready.pop_front())
    }
}
