//! Python's objects as values to encode. Whether a value suits its field is left to the library.
//!
//! It follows an object only as deep as the field's type goes, so a list that holds itself is no danger.

use std::fmt;
use std::net::Ipv4Addr;

use cmdwire_codegen::Value;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{
    PyBool, PyByteArray, PyBytes, PyDict, PyFloat, PyFrozenSet, PyInt, PyMapping, PyMemoryView, PySet, PyString,
};

use crate::arguments::{bytes_of, whole};
use crate::errors::{usage, wrong_type};
use crate::layout::{Group, Kind, Layout, Member};
use crate::to_python::choice_class;

/// No field holds more items. An endless iterator is given up here.
const MOST_ITEMS: usize = 65_536;

/// Names of the spec, with their values.
pub type Entries = Vec<(String, Value)>;

/// Where a value stands, for error messages.
#[derive(Clone, Copy)]
enum Path<'a> {
    Top,
    Field(&'a Self, &'a str),
    Item(&'a Self, usize),
}

/// The values in a mapping, or in an instance of the class of `group`.
pub fn entries(layout: &Layout, group: &Group, given: &Bound<'_, PyAny>) -> PyResult<Entries> {
    group_entries(layout, group, given, &Path::Top)
}

/// Moves the values out of `entries`, in the form that the library takes.
pub fn take_all(entries: &mut Entries) -> impl Iterator<Item = (&str, Value)> {
    entries.iter_mut().map(|(name, value)| (name.as_str(), std::mem::replace(value, Value::Bool(false))))
}

/// The value of a header field.
pub fn header_value(name: &str, given: &Bound<'_, PyAny>) -> PyResult<Value> {
    plain(given, &Path::Field(&Path::Top, name))
}

fn group_entries(layout: &Layout, group: &Group, given: &Bound<'_, PyAny>, path: &Path<'_>) -> PyResult<Entries> {
    let mut entries = Entries::new();
    let class = group.class.bind(given.py());
    if let Some(items) = items_of(given)? {
        for (key, given) in items.iter().filter(|(_, given)| !given.is_none()) {
            entries.push(entry(layout, &group.members, key, given, path)?);
        }
    } else if given.is_instance(class)? {
        for member in &group.members {
            let given = given.getattr(&member.attribute)?;
            if !given.is_none() {
                entries.push((
                    member.name.clone(),
                    value(layout, &member.kind, &given, &Path::Field(path, &member.name))?,
                ));
            }
        }
    } else {
        return Err(wrong_type(path, given, &format!("{} or a dict", class.getattr("__name__")?)));
    }
    Ok(entries)
}

type Items<'py> = Vec<(Bound<'py, PyAny>, Bound<'py, PyAny>)>;

/// A copy of a mapping's items, since converting one may run code that changes the mapping.
fn items_of<'py>(given: &Bound<'py, PyAny>) -> PyResult<Option<Items<'py>>> {
    match given.cast::<PyDict>() {
        Ok(dict) => Ok(Some(dict.iter().collect())),
        Err(_) => given.cast::<PyMapping>().ok().map(|mapping| mapping.items()?.extract()).transpose(),
    }
}

/// A key may be a name of the spec or its Python name. Any other is passed on: it may be that of a header field.
fn entry(
    layout: &Layout,
    members: &[Member],
    key: &Bound<'_, PyAny>,
    given: &Bound<'_, PyAny>,
    path: &Path<'_>,
) -> PyResult<(String, Value)> {
    let key = key.cast::<PyString>().map_err(|_| wrong_type(path, key, "keyed by strings"))?.to_str()?;
    let is_named = |member: &&Member| member.name == key || member.attribute.bind(given.py()) == key;
    let (name, kind) = members.iter().find(is_named).map_or((key, &Kind::Plain), |member| (&member.name, &member.kind));
    Ok((name.into(), value(layout, kind, given, &Path::Field(path, name))?))
}

fn value(layout: &Layout, kind: &Kind, given: &Bound<'_, PyAny>, path: &Path<'_>) -> PyResult<Value> {
    match kind {
        Kind::Group(place) => group_entries(layout, &layout.groups[*place], given, path).map(group_value),
        Kind::Choice(place) => choice(layout, &layout.choices[*place], given, path),
        // The library knows whether the items are bytes. Two bytes must not pass for two registers.
        Kind::List(_) if is_byte_string(given) => plain(given, path),
        Kind::List(item) => collect(given, path, "a list", |own, path| value(layout, item, own, path)).map(Value::List),
        Kind::Bytes => match bytes_of(given) {
            Some(bytes) => Ok(Value::Bytes(bytes.as_bytes().into())),
            None => collect(given, path, "bytes", |own, path| whole(path, own)).map(Value::Bytes),
        },
        Kind::Plain | Kind::Enum(_) => plain(given, path),
    }
}

fn is_byte_string(given: &Bound<'_, PyAny>) -> bool {
    given.is_instance_of::<PyBytes>() || given.is_instance_of::<PyByteArray>() || given.is_instance_of::<PyMemoryView>()
}

fn group_value(entries: Entries) -> Value {
    Value::Group(entries.into_iter().map(|(name, value)| (name.as_str().into(), value)).collect())
}

fn choice(layout: &Layout, variants: &[Member], given: &Bound<'_, PyAny>, path: &Path<'_>) -> PyResult<Value> {
    let items = if given.is_instance(choice_class(given.py())?)? {
        Some(vec![(given.getattr("name")?, given.getattr("value")?)])
    } else {
        items_of(given)?
    };
    match items.as_deref() {
        None => plain(given, path),
        Some([(name, inner)]) if inner.is_none() => plain(name, path),
        Some(items) => {
            let entries = items.iter().map(|(name, inner)| entry(layout, variants, name, inner, path));
            entries.collect::<PyResult<_>>().map(group_value)
        }
    }
}

/// Converts the items of a sequence. Text, sets and mappings can be iterated too, but are never meant as one.
fn collect<T>(
    given: &Bound<'_, PyAny>,
    path: &Path<'_>,
    wanted: &str,
    convert: impl Fn(&Bound<'_, PyAny>, &Path<'_>) -> PyResult<T>,
) -> PyResult<Vec<T>> {
    let is_other = given.is_instance_of::<PyString>()
        || given.is_instance_of::<PySet>()
        || given.is_instance_of::<PyFrozenSet>()
        || given.cast::<PyMapping>().is_ok();
    let items = given.try_iter().ok().filter(|_| !is_other).ok_or_else(|| wrong_type(path, given, wanted))?;
    each(items, path, convert)
}

fn each<'py, T>(
    items: impl Iterator<Item = PyResult<Bound<'py, PyAny>>>,
    path: &Path<'_>,
    convert: impl Fn(&Bound<'_, PyAny>, &Path<'_>) -> PyResult<T>,
) -> PyResult<Vec<T>> {
    let mut converted = Vec::new();
    for item in items {
        if converted.len() == MOST_ITEMS {
            return Err(usage(format!("`{path}` has over {MOST_ITEMS} items, which is more than any field holds")));
        }
        converted.push(convert(&item?, &Path::Item(path, converted.len()))?);
    }
    Ok(converted)
}

/// A value that needs no class of the spec's module. The last cases let in the numbers of `numpy` and the like.
fn plain(given: &Bound<'_, PyAny>, path: &Path<'_>) -> PyResult<Value> {
    static IPV4_ADDRESS: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    if let Ok(flag) = given.cast::<PyBool>() {
        Ok(Value::Bool(flag.is_true()))
    } else if given.is_instance_of::<PyInt>() {
        given.extract::<i64>().map(i128::from).or_else(|_| whole(path, given)).map(Value::Integer)
    } else if let Ok(real) = given.cast::<PyFloat>() {
        Ok(Value::Real(real.value()))
    } else if let Ok(text) = given.cast::<PyString>() {
        text.to_str()
            .map(|text| Value::Text(text.into()))
            .map_err(|_| usage(format!("`{path}` is no valid Unicode text")))
    } else if given.is_instance(IPV4_ADDRESS.import(given.py(), "ipaddress", "IPv4Address")?)? {
        Ok(Value::Ipv4(Ipv4Addr::from_bits(given.call_method0("__int__")?.extract()?)))
    } else if let Ok(items) = given.try_iter() {
        match bytes_of(given) {
            Some(bytes) => Ok(Value::Bytes(bytes.as_bytes().into())),
            None if given.cast::<PyMapping>().is_ok() => Ok(group_value(Entries::new())),
            None => each(items, path, |member, path| whole(path, member).map(Value::Integer)).map(Value::List),
        }
    } else if let Ok(flag) = given.extract() {
        Ok(Value::Bool(flag))
    } else if given.hasattr("__index__")? {
        whole(path, given).map(Value::Integer)
    } else {
        given.extract().map(Value::Real).map_err(|_| wrong_type(path, given, "a value of its field"))
    }
}

impl fmt::Display for Path<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Top => f.write_str("the message"),
            Self::Field(Self::Top, name) => write!(f, "{}", name.escape_debug()),
            Self::Field(outer, name) => write!(f, "{outer}.{}", name.escape_debug()),
            Self::Item(outer, index) => write!(f, "{outer}[{index}]"),
        }
    }
}
