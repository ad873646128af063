//! Reads a written number, name or set, and words the errors of all written values.

use super::path::Path;
use super::suggest;
use crate::interpret::decode::loaded;
use crate::interpret::scalar::store;
use crate::interpret::{FieldError, ValueError};
use crate::model::{EnumValue, Meaning, Scalar, Spec, Value};
use crate::syntax::{Node, NodeKind, excerpt, parse_integer, parse_real};

/// Reads the value at one place of a message.
#[derive(Clone, Copy)]
pub(super) struct Reader<'a> {
    pub spec: &'a Spec,
    pub path: Path<'a>,
}

impl Reader<'_> {
    pub fn scalar(self, scalar: &Scalar, node: &Node) -> Result<Value, ValueError> {
        if let Some(id) = scalar.special
            && let Some(name) = self.special(self.spec.enum_values(id), node)?
        {
            return Ok(name);
        }
        let value = match scalar.meaning {
            Meaning::Bool => {
                self.parse(node, "`true` or `false`", |text| match text.trim().to_ascii_lowercase().as_str() {
                    "true" | "1" => Some(Value::Bool(true)),
                    "false" | "0" => Some(Value::Bool(false)),
                    _ => None,
                })?
            }
            Meaning::Real { .. } | Meaning::Float { .. } => Value::Real(self.real(node)?),
            Meaning::Enum(id) => self.listed(self.spec.enum_values(id), node)?,
            Meaning::Set => Value::Set(self.set(scalar, node)?),
            _ => Value::Integer(self.integer(node)?),
        };
        let refuse = |error: FieldError| ValueError::new(node.span, error.within(&self.path.to_string()).to_string());
        let number = self.spec.number(scalar);
        let bits = store(&number, &value, true).map_err(refuse)?;
        // The value as decoding gives it, so that the two can be compared: an enum's name, or the nearest step.
        Ok(loaded(&number, bits).filter(|decoded| store(&number, decoded, true).is_ok()).unwrap_or(value))
    }

    /// The special value that `node` names, unless it is meant as a number.
    fn special(self, values: &[EnumValue], node: &Node) -> Result<Option<Value>, ValueError> {
        let is_listed = node.text().is_some_and(|text| values.iter().any(|listed| listed.name == text.trim()));
        let is_name = self.real(node).is_err() && node.text().is_some_and(|text| text.starts_with(char::is_alphabetic));
        (is_listed || is_name).then(|| self.listed(values, node)).transpose()
    }

    fn integer(self, node: &Node) -> Result<i128, ValueError> {
        parse_integer(self.text(node, "a number")?).map_err(|why| self.bad(node, &why))
    }

    fn real(self, node: &Node) -> Result<f64, ValueError> {
        let text = self.text(node, "a number")?;
        match text.trim().to_ascii_lowercase().replace('.', "").as_str() {
            "nan" => Ok(f64::NAN),
            "inf" | "+inf" | "infinity" => Ok(f64::INFINITY),
            "-inf" | "-infinity" => Ok(f64::NEG_INFINITY),
            _ => parse_real(text).map_err(|why| self.bad(node, &why)),
        }
    }

    fn listed(self, values: &[EnumValue], node: &Node) -> Result<Value, ValueError> {
        let text = self.text(node, "the name of a value")?.trim();
        if values.iter().any(|listed| listed.name == text) {
            return Ok(Value::Name(text.into()));
        }
        let names = values.iter().map(|listed| listed.name.as_str());
        parse_integer(text).map(Value::Integer).map_err(|_| {
            ValueError::new(node.span, format!("`{}` has no value `{}`", self.path, excerpt(text)))
                .hint(suggest(text, "values", &names))
        })
    }

    fn set(self, scalar: &Scalar, node: &Node) -> Result<u64, ValueError> {
        self.items(node)?.iter().try_fold(0, |bits, item| match self.integer(item)? {
            member @ 0..64 => Ok(bits | 1 << member),
            member => {
                let message =
                    format!("`{}` holds {member}, but its members must be in {}", self.path, scalar.allowed());
                Err(ValueError::new(item.span, message))
            }
        })
    }

    pub fn items(self, node: &Node) -> Result<&[Node], ValueError> {
        match &node.kind {
            NodeKind::List(items) => Ok(items),
            NodeKind::Scalar(text) if text.is_empty() => Ok(&[]),
            _ => Err(self.expected(node, "a list such as [1, 2]")),
        }
    }

    pub fn parse(
        self,
        node: &Node,
        wanted: &str,
        parse: impl FnOnce(&str) -> Option<Value>,
    ) -> Result<Value, ValueError> {
        node.text().and_then(parse).ok_or_else(|| self.expected(node, wanted))
    }

    pub fn text<'n>(self, node: &'n Node, wanted: &str) -> Result<&'n str, ValueError> {
        node.text().ok_or_else(|| self.expected(node, wanted))
    }

    pub fn expected(self, node: &Node, wanted: &str) -> ValueError {
        let found = match &node.kind {
            NodeKind::Scalar(text) => format!("`{}`", excerpt(text)),
            NodeKind::List(_) => "a list".into(),
            NodeKind::Map(_) => "a map".into(),
        };
        ValueError::new(node.span, format!("`{}` is {found}, but must be {wanted}", self.path))
    }

    pub fn bad(self, node: &Node, why: &str) -> ValueError {
        ValueError::new(node.span, format!("in `{}`: {why}", self.path))
    }
}
