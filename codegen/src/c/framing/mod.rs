//! Finding and sealing the frames of each form, printed from the runtime's tables.
//!
//! It follows the runtime's framer step for step, so that both give the same verdict on any bytes.

mod awaited;
mod checks;
mod escapes;
mod header;
mod scan;
mod seal;
mod side;
mod sizes;
mod verify;

use cmdwire_runtime::__private::table::Form;

use super::context::Context;
use super::files::Files;
use super::templates;

pub(super) use awaited::{define_awaited_sizes, form_order};
pub(super) use side::{define_candidate_reader, side_settings};

const NO_START: &str = "reject(scan, @NO_START, 0u)";
const BYTES_AND_LENGTH: &str = "const uint8_t *bytes = scan->bytes;\nconst size_t length = scan->length;";

/// One form of the table.
#[derive(Clone, Copy)]
pub(super) struct FormCode<'a> {
    cx: &'a Context<'a>,
    /// Its place in the table. This differs from `form.index` where a form has a second entry for the device.
    place: usize,
    form: &'a Form<'a>,
}

/// Defines the scanning and sealing of every form, and the framers.
pub(super) fn define(cx: &Context<'_>, files: &mut Files) {
    let unit = &mut files.source;
    for template in [templates::SCAN, templates::CHECKSUMS, templates::CAN] {
        unit.template(&cx.settings.fill(template));
    }
    escapes::define(cx, unit);
    for form in FormCode::all(cx) {
        form.define_checks(unit);
        form.define_scan(unit);
        form.define_seal(unit);
    }
    header::define(cx, files);
    side::define(cx, files);
}

impl<'a> FormCode<'a> {
    pub(super) fn all(cx: &'a Context<'a>) -> impl Iterator<Item = Self> + Clone {
        cx.table.framing.forms.iter().enumerate().map(move |(place, form)| Self { cx, place, form })
    }

    pub(super) fn at(cx: &'a Context<'a>, place: u8) -> Self {
        Self { cx, place: place.into(), form: &cx.table.framing.forms[usize::from(place)] }
    }

    /// The name of its private function that does `verb`.
    pub(super) fn name(self, verb: &str) -> String {
        let own = &self.cx.spec.forms[usize::from(self.form.index)].name;
        let own: String = own.chars().map(|letter| if letter.is_ascii_alphanumeric() { letter } else { '_' }).collect();
        self.cx.names.unique(("form", self.place), format!("{verb}_{own}_frame"))
    }

    const fn overhead(self) -> usize {
        self.form.head + self.form.tail
    }

    const fn max_plain(self) -> usize {
        self.overhead() + self.form.max_payload
    }

    fn preamble_len(self) -> usize {
        self.form.extras().preamble.map_or(0, |preamble| preamble.bytes.len() * preamble.max)
    }

    /// The greatest size on the wire of what follows the preamble.
    fn max_body(self) -> usize {
        self.form.max_wire - self.preamble_len()
    }
}
