//! A spec joined with the classes of its module. All conversions of whole messages go through it.

use cmdwire_codegen::{Message, MessageKind, Values};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyString};
use pyo3::{PyTraverseError, PyVisit};
use rustc_hash::FxHashMap;

use crate::errors::{exception, usage, wrong_type};
use crate::from_python::{self, Entries};
use crate::layout::Layout;
use crate::spec::Spec;
use crate::to_python::{Style, ToPython};

#[pyclass(frozen, module = "cmdwire._native")]
pub struct Codec {
    pub spec: cmdwire_codegen::Spec,
    pub layout: Layout,
    /// The requests, events and failures by their names. A request and an event may share a name and a class.
    messages: FxHashMap<String, Vec<Message>>,
}

#[pymethods]
impl Codec {
    #[new]
    fn new(spec: &Spec, module: &Bound<'_, PyDict>) -> PyResult<Self> {
        let (spec, mut layout, mut messages) = (spec.0.clone(), Layout::default(), FxHashMap::default());
        for message in spec.commands().chain(spec.events()).chain(spec.failures()) {
            let answers = if message.kind() == MessageKind::Request { final_and_stages(&message) } else { Vec::new() };
            for own in answers.iter().chain([&message]) {
                layout.add_message(own, module)?;
            }
            messages.entry(message.name().into()).or_insert_with(Vec::new).push(message);
        }
        Ok(Self { spec, layout, messages })
    }

    fn encode<'py>(&self, message: &Bound<'py, PyAny>, fields: &Bound<'py, PyDict>) -> PyResult<Bound<'py, PyBytes>> {
        Ok(PyBytes::new(
            message.py(),
            &self.values(message, fields, MessageKind::Request)?.encode().map_err(exception)?,
        ))
    }

    fn encode_reply<'py>(&self, command: &str, fields: &Bound<'py, PyDict>) -> PyResult<Bound<'py, PyBytes>> {
        let reply = self.spec.command(command).and_then(|command| command.reply()).map_err(exception)?;
        let values = checked(&reply, self.entries(&reply, fields)?)?;
        Ok(PyBytes::new(fields.py(), &values.encode().map_err(exception)?))
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        self.layout.traverse(&visit)
    }
}

impl Codec {
    /// A request, event or failure from its name and `fields`, or from an instance of its class and header `fields`.
    ///
    /// Of a message that both sides send, it takes the `preferred` kind.
    pub fn values(
        &self,
        message: &Bound<'_, PyAny>,
        fields: &Bound<'_, PyDict>,
        preferred: MessageKind,
    ) -> PyResult<Values> {
        let (namesakes, is_name) = (self.namesakes(message)?, message.is_instance_of::<PyString>());
        let found = namesakes.iter().find(|own| own.kind() == preferred).unwrap_or(&namesakes[0]);
        let mut entries = self.entries(found, fields)?;
        if !is_name {
            entries.extend(self.entries(found, message)?);
        }
        checked(found, entries)
    }

    fn namesakes(&self, message: &Bound<'_, PyAny>) -> PyResult<&[Message]> {
        let found = if let Ok(name) = message.cast::<PyString>() {
            let name = name.to_str()?;
            // The library's error suggests the nearest name.
            self.messages.get(name).ok_or_else(|| self.spec.message(name).map_or_else(exception, |_| usage(name)))
        } else {
            let found = self.messages.values().find(|namesakes| self.is_instance(message, &namesakes[0]));
            found.ok_or_else(|| {
                wrong_type(
                    "message",
                    message,
                    &format!("a name, or a request, event or failure of {}", self.spec.name()),
                )
            })
        };
        Ok(found?)
    }

    /// The values for `message` in a mapping, or in an instance of its class.
    pub fn entries(&self, message: &Message, given: &Bound<'_, PyAny>) -> PyResult<Entries> {
        from_python::entries(&self.layout, self.layout.payload(message), given)
    }

    pub fn is_instance(&self, given: &Bound<'_, PyAny>, message: &Message) -> bool {
        given.is_exact_instance(self.layout.payload(message).class.bind(given.py()))
    }

    /// The values of a record as an instance of its message's class, unless it has no message.
    pub fn instance<'py>(
        &self,
        py: Python<'py>,
        record: &cmdwire_codegen::Record,
    ) -> PyResult<Option<Bound<'py, PyAny>>> {
        let convert = ToPython { py, layout: &self.layout, style: Style::Classes };
        record.message().map(|message| convert.instance(self.layout.payload(&message), record.fields())).transpose()
    }
}

/// The answers that belong to `command` alone.
fn final_and_stages(command: &Message) -> Vec<Message> {
    command.reply().into_iter().chain(command.stages()).collect()
}

fn checked(message: &Message, mut entries: Entries) -> PyResult<Values> {
    message.values(from_python::take_all(&mut entries)).map_err(exception)
}
