//! Records as lines for people, with names, values and units, and as lines of a trace.

use std::fmt::{self, Display, Formatter, Write};

use anstyle::{AnsiColor, Style};

use super::contents::Record;
use super::kind::RecordKind;
use crate::model::{Field, Fields, Group, HeaderKind, Meaning, MessageId, Shape, Side, Spec, Value};
use crate::syntax::printable;

/// How [`Record::styled`] writes a line. Every option is off by default.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct TextStyle {
    /// Uses a terminal's colour codes.
    pub colour: bool,
    /// Writes unsigned numbers that have no unit or scale in hex, as `0x1FF`.
    pub hex: bool,
    /// Starts the line with the record's time, if it has one.
    pub time: bool,
}

impl Record {
    /// The line that `Display` gives, in another style.
    #[must_use]
    pub fn styled(&self, style: TextStyle) -> impl Display {
        Styled(self, style)
    }

    /// Its bytes as a line of a trace, such as `> 02 11 00`. A time comes first, in parentheses.
    #[must_use]
    pub fn to_trace(&self) -> String {
        let time = self.time().map_or(String::new(), |time| format!("({time:.6}) "));
        format!("{time}{} {}", mark(self.side()), self.spec().format_frame(self.bytes()))
    }
}

impl Display for Record {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Styled(self, TextStyle::default()).fmt(f)
    }
}

const fn mark(side: Side) -> char {
    match side {
        Side::Host => '>',
        Side::Device => '<',
    }
}

struct Styled<'a>(&'a Record, TextStyle);

impl Display for Styled<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let &Self(record, style) = self;
        let colour = match record.kind() {
            RecordKind::Request => AnsiColor::Cyan,
            RecordKind::Reply => AnsiColor::Green,
            RecordKind::Event => AnsiColor::Magenta,
            RecordKind::Unknown => AnsiColor::Yellow,
            RecordKind::Failure | RecordKind::Error => AnsiColor::Red,
        };
        let styles = [colour.on_default(), Style::new().bold(), Style::new().dimmed()];
        let [kind, strong, faint] = if style.colour { styles } else { [Style::new(); 3] };
        if let Some(time) = record.time().filter(|_| style.time) {
            write!(out, "{faint}({time:.6}){faint:#} ")?;
        }
        write!(out, "{kind}{} {:<7}{kind:#} ", mark(record.side()), record.kind().name())?;
        let frame = || record.spec().format_frame(record.bytes());
        match (record.id().zip(record.name()), record.error()) {
            (Some((id, name)), _) => {
                write!(out, "{strong}{name}{strong:#}")?;
                Line { out, spec: record.spec().model(), faint, hex: style.hex }.message(record, id)
            }
            (None, Some(error)) => write!(out, "{}: {faint}{}{faint:#}", printable(error), frame()),
            (None, None) => out.write_str(&frame()),
        }
    }
}

struct Line<'a, 'f> {
    out: &'a mut Formatter<'f>,
    spec: &'a Spec,
    faint: Style,
    hex: bool,
}

impl Line<'_, '_> {
    fn message(&mut self, record: &Record, id: MessageId) -> fmt::Result {
        let (spec, faint) = (self.spec, self.faint);
        if let Some(name) = record.stage().or(record.failure()).filter(|_| id.command().is_some()) {
            write!(self.out, " ({name})")?;
        }
        let header = record.header_numbers().map(|(field, number)| {
            let shown = spec.show_header(&field.name, number);
            match field.value(number) {
                Value::Integer(number) if self.hex && field.kind != HeaderKind::Bcd && !shown.starts_with("0x") => {
                    format!("{}={number:#04X}", field.name)
                }
                _ => format!("{}={shown}", field.name),
            }
        });
        let header: Vec<String> = header.collect();
        if !header.is_empty() {
            write!(self.out, " {faint}[{}]{faint:#}", header.join(", "))?;
        }
        let Some(message) = spec.message(id).filter(|_| !record.fields().is_empty()) else { return Ok(()) };
        self.out.write_str(": ")?;
        self.fields(spec.group(message.payload), record.fields())
    }

    fn fields(&mut self, group: &Group, values: &Fields) -> fmt::Result {
        let faint = self.faint;
        // Values are in the order of their fields.
        let mut fields = group.fields();
        for (index, (name, value)) in values.iter().enumerate() {
            write!(self.out, "{}{faint}{name}={faint:#}", if index == 0 { "" } else { ", " })?;
            self.value(fields.find(|field| *field.name == **name), value, self.hex)?;
        }
        Ok(())
    }

    /// `hex` is off within a list that has a unit, which is written only once, after the list.
    fn value(&mut self, field: Option<&Field>, value: &Value, hex: bool) -> fmt::Result {
        let spec = self.spec;
        let meaning = field.and_then(Field::scalar).map(|scalar| &scalar.meaning);
        let unit = field.and_then(|field| field.unit.as_deref());
        let hex = hex && unit.is_none();
        let is_unsigned = field.and_then(Field::scalar).is_some_and(|scalar| !scalar.signed);
        match (value, field.map(|field| &field.shape), meaning) {
            (Value::Group(values), Some(Shape::Group(group)), _) => {
                self.out.write_char('{')?;
                self.fields(spec.group(*group), values)?;
                self.out.write_char('}')?;
            }
            (Value::List(items), Some(Shape::List(list)), _) => {
                self.out.write_char('[')?;
                for (index, item) in items.iter().enumerate() {
                    self.out.write_str(if index == 0 { "" } else { ", " })?;
                    self.value(Some(&list.item), item, hex)?;
                }
                self.out.write_char(']')?;
            }
            (Value::Choice(name, Some(inner)), Some(Shape::Choice { choice, .. }), _) => {
                write!(self.out, "{{{name}=")?;
                let variant = spec.variants(*choice).iter().find(|variant| *variant.name == **name);
                self.value(variant.and_then(|variant| variant.field.as_ref()), inner, hex)?;
                self.out.write_char('}')?;
            }
            (Value::Integer(id), _, Some(Meaning::StandardId | Meaning::ExtendedId | Meaning::CanId { .. })) => {
                write!(self.out, "{id:#05X}")?;
            }
            (Value::Integer(number @ 0..), _, Some(Meaning::Enum(_))) if hex => {
                return write!(self.out, "unlisted:{number:#04X}");
            }
            (Value::Integer(number), _, Some(Meaning::Enum(_))) => return write!(self.out, "unlisted:{number}"),
            (Value::Integer(number), _, Some(&Meaning::PLAIN)) if hex && is_unsigned => {
                write!(self.out, "{number:#04X}")?;
            }
            (Value::Name(name), ..) => return self.out.write_str(name),
            _ => write!(self.out, "{value}")?,
        }
        unit.map_or(Ok(()), |unit| write!(self.out, " {}", printable(unit)))
    }
}
