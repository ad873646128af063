//! Reads arguments. Each error names its argument, and no number is cut to fit.

use std::fmt::Display;
use std::time::Duration;

use cmdwire_codegen::Sender;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyBytes, PyMemoryView};

use crate::errors::{usage, wrong_type};

/// The longest time that is waited for at once: about a century. Longer ones would overflow a clock.
const FOREVER: Duration = Duration::from_secs(3_000_000_000);

/// A whole number that must fit into `T`.
pub fn whole<T: TryFrom<i128>>(name: impl Display, given: &Bound<'_, PyAny>) -> PyResult<T> {
    match given.extract::<i128>() {
        Ok(_) if given.is_instance_of::<PyBool>() => Err(wrong_type(name, given, "an integer")),
        Ok(number) => T::try_from(number).map_err(|_| usage(format!("`{name}` is {number}, which is out of range"))),
        Err(_) if given.hasattr("__index__")? => Err(usage(format!("`{name}` is out of range"))),
        Err(_) => Err(wrong_type(name, given, "an integer")),
    }
}

/// A time in seconds.
pub fn seconds(name: &str, given: f64) -> PyResult<Duration> {
    if given >= 0.0 {
        Ok(Duration::from_secs_f64(given.min(FOREVER.as_secs_f64())))
    } else {
        Err(usage(format!("`{name}` is {given}, but must be 0 or more seconds")))
    }
}

/// A time-out in seconds, where `None` waits for ever.
pub fn timeout(given: Option<f64>) -> PyResult<Duration> {
    given.map_or(Ok(FOREVER), |given| seconds("timeout", given))
}

/// The bytes of `bytes`, `bytearray`, `memoryview` or another buffer whose items are single bytes.
pub fn bytes_of<'py>(given: &Bound<'py, PyAny>) -> Option<Bound<'py, PyBytes>> {
    if let Ok(bytes) = given.cast::<PyBytes>() {
        return Some(bytes.clone());
    }
    let view = PyMemoryView::from(given).ok()?;
    let is_of_bytes = view.getattr("itemsize").ok()?.eq(1).ok()?;
    is_of_bytes.then(|| view.call_method0("tobytes").ok()?.cast_into().ok())?
}

/// Who sent some bytes.
pub fn sender(side: &str) -> PyResult<Sender> {
    match side {
        "host" => Ok(Sender::Host),
        "device" => Ok(Sender::Device),
        "both" => Ok(Sender::Both),
        _ => Err(usage(format!("`side` is {side:?}, but must be \"host\", \"device\" or \"both\""))),
    }
}
