//! Applying and undoing each way of escaping, and finding the end of a delimited frame.

use cmdwire_runtime::__private::table::{Escape, EscapeMethod};

use super::FormCode;
use crate::c::context::Context;
use crate::c::templates;
use crate::c::text::{Code, Integer, Operand, Settings, Unit, all_of, byte_list, hex, not};
use crate::model::Ranges;

type Rows<'t> = &'t [(&'t [u8], &'t [u8])];

pub(super) fn define(cx: &Context<'_>, unit: &mut Unit) {
    let rows = || FormCode::all(cx).flat_map(FormCode::rows);
    let settings = Settings::default()
        .value("longest_plain", rows().map(|row| row.0.len()).fold(1, usize::max))
        .value("longest_sent", rows().map(|row| row.1.len()).fold(1, usize::max));
    unit.template(&settings.fill(templates::ESCAPES));
    for form in FormCode::all(cx).filter(|form| !form.rows().is_empty()) {
        let row = |(plain, sent): &(&[u8], &[u8])| {
            format!("{{ {}u, {}u, {{ {} }}, {{ {} }} }}", plain.len(), sent.len(), byte_list(plain), byte_list(sent))
        };
        let first_bytes = form.rows().iter().flat_map(|(plain, sent)| plain.first().into_iter().chain(sent.first()));
        let settings = Settings::default()
            .value("rows", form.rows_name())
            .value("count", form.rows().len())
            .value("table", form.rows().iter().map(row).collect::<Vec<_>>().join(",\n"))
            .value("is_ordinary", not(&is_one_of("from[i]", first_bytes)));
        unit.template(&settings.fill(templates::REPLACE));
    }
}

/// The condition that `byte` is one of `bytes`.
pub(super) fn is_one_of<'a>(byte: &str, bytes: impl IntoIterator<Item = &'a u8>) -> String {
    let bytes: Ranges = bytes.into_iter().map(|&own| (own.into(), own.into())).collect();
    Operand::new(byte, Integer::unsigned(8)).within_in_hex(bytes.spans().iter().copied())
}

impl<'a> FormCode<'a> {
    fn rows(self) -> Rows<'a> {
        if let Some(Escape { method: EscapeMethod::Replace(rows), .. }) = self.form.escape { rows } else { &[] }
    }

    /// Forms with the same table share the name of the first.
    fn rows_name(self) -> String {
        let first = Self::all(self.cx).position(|form| form.rows() == self.rows()).unwrap_or(self.place);
        format!("replacements{}", first + 1)
    }

    /// The call that unescapes the local `undo` until it is full.
    pub(super) fn undo(self, escape: &Escape<'_>) -> String {
        match escape.method {
            EscapeMethod::Replace(_) => format!("undo_{}(&undo)", self.rows_name()),
            EscapeMethod::Cobs => "undo_cobs(&undo)".to_owned(),
            EscapeMethod::Hex => "undo_hex(&undo)".to_owned(),
            EscapeMethod::Add(step) => format!("undo_transform(&undo, {}, 0u)", hex(step)),
            EscapeMethod::Xor(bits) => format!("undo_transform(&undo, 0u, {})", hex(bits)),
        }
    }

    /// The call that escapes what the writer holds, but for so many bytes at each end.
    pub(super) fn apply(self, escape: &Escape<'_>, lead: usize, trail: usize) -> String {
        let (name, rest) = match escape.method {
            EscapeMethod::Replace(rows) => ("replacements", format!(", {}, {}u", self.rows_name(), rows.len())),
            EscapeMethod::Cobs => ("cobs", String::new()),
            EscapeMethod::Hex => ("hex", String::new()),
            EscapeMethod::Add(step) => ("transform", format!(", {}, 0u", hex(step))),
            EscapeMethod::Xor(bits) => ("transform", format!(", 0u, {}", hex(bits))),
        };
        format!("apply_{name}(writer, {lead}u, {trail}u{rest})")
    }

    pub(super) fn define_find_end(self, unit: &mut Unit) {
        let (form, extras) = (self.form, self.form.extras());
        let closing = form.end.len() + form.after_end;
        // Unescaped parts of fixed size may hold the end's bytes.
        let first = form.escape.map_or(self.overhead() + extras.shared - closing, |escape| escape.lead);
        let mut checks = Code::default();
        for (low, high) in self.byte_limits().filter(|_| form.tail == closing && form.escape.is_none()) {
            let is_outside = not(&Operand::new("bytes[at]", Integer::unsigned(8)).between(low, high));
            checks.return_if(&all_of(["!is_cut".to_owned(), is_outside]), "reject(scan, @BAD_BYTE, 0u)");
        }
        let special = self.rows().iter().filter_map(|(_, sent)| sent.first()).chain(form.end.first());
        let settings = Settings::default()
            .flag("has_rows", !self.rows().is_empty())
            .flag("checks_bytes", self.byte_limits().next().is_some())
            .value("name", self.name("find_end_of"))
            .value("end", byte_list(form.end))
            .value("max", self.max_body())
            .value("first", first.max(form.start.len()))
            .value("closing", closing)
            .value("rows", self.rows_name())
            .value("count", self.rows().len())
            .value("is_special", is_one_of("bytes[at]", special))
            .value("checks", checks);
        unit.template(&settings.fill(templates::FIND_END));
    }

    /// The limits on each byte of a payload.
    pub(super) fn byte_limits(self) -> impl Iterator<Item = (u8, u8)> {
        self.form.printable.then_some((0x20, 0x7E)).into_iter().chain(self.form.extras().byte_range)
    }
}
