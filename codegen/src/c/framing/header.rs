//! Header fields: their struct, and how they are read, checked, stored and compared.

use cmdwire_runtime::__private::table::{CodingRule, HeaderField, HeaderRole, Slot, Wildcard};

use super::FormCode;
use crate::c::context::Context;
use crate::c::files::Files;
use crate::c::names::distinct_members;
use crate::c::notes::paragraphs;
use crate::c::place::Bytes;
use crate::c::shape::enum_integer;
use crate::c::text::{Code, Integer, Operand, all_of, any_of, comment, hex, not, plus, put};
use crate::model::{Digits, HeaderKind};

impl<'a> Context<'a> {
    /// The member of the header's struct for each field.
    #[must_use]
    pub fn header_members(&self) -> Vec<String> {
        distinct_members(self.table.framing.header.iter().map(|field| field.name))
    }

    pub(in crate::c) fn header_fields(&self) -> impl Iterator<Item = (u8, &'a HeaderField<'a>)> + use<'a> {
        (0..=u8::MAX).zip(self.table.framing.header)
    }

    fn is_flag(&self, field: u8) -> bool {
        self.spec.header[usize::from(field)].kind == HeaderKind::Bool
    }

    fn header_integer(&self, field: u8) -> Integer {
        let own = &self.spec.header[usize::from(field)];
        if let HeaderKind::Enum { id, .. } = own.kind {
            return enum_integer(self.spec, id);
        }
        Integer::unsigned(own.width.max(Integer::holding(0, (*own.range.end()).into()).bits))
    }

    /// A field of a header. `owner` ends in `.` or `->`.
    pub(in crate::c) fn header_member(&self, owner: &str, field: u8) -> String {
        format!("{owner}{}", self.header_members()[usize::from(field)])
    }

    /// A field of a header as a number, which a `bool` is not.
    pub(in crate::c) fn header_value(&self, owner: &str, field: u8) -> Operand {
        let member = self.header_member(owner, field);
        if self.is_flag(field) { Operand::flag(&member) } else { Operand::new(member, self.header_integer(field)) }
    }

    pub(in crate::c) fn header_literal(&self, field: u8, value: u64) -> String {
        if self.is_flag(field) { (value != 0).to_string() } else { self.header_integer(field).literal(value.into()) }
    }

    /// Whether each of these forms has a header field.
    pub(in crate::c) fn all_carry(&self, forms: &[u8], field: u8) -> bool {
        forms.iter().all(|&index| self.table.framing.forms[usize::from(index)].header_slot(field).is_some())
    }

    /// The condition that the form whose index is `form` has a field. Only the forms `among` count.
    pub(in crate::c) fn carries(&self, form: &str, among: &[u8], field: u8) -> String {
        if self.all_carry(among, field) {
            return "true".to_owned();
        }
        let own: Vec<u32> =
            among.iter().filter(|&&index| self.all_carry(&[index], field)).map(|&index| index.into()).collect();
        Operand::new(form, Integer::unsigned(8)).is_among(&own)
    }

    /// The condition that a request with the header `asked` is meant for a device whose field is that of `found`.
    pub(in crate::c) fn header_matches(&self, field: u8, asked: &str, found: &str) -> String {
        let (asked, found) = (self.header_member(asked, field), self.header_member(found, field));
        match self.table.framing.header[usize::from(field)].extras().wildcard {
            Wildcard::None => format!("{asked} == {found}"),
            _ => format!("{}({asked}, {found})", self.matcher_name(field)),
        }
    }

    fn matcher_name(&self, field: u8) -> String {
        self.names.unique(("header", field), format!("${}_matches", self.table.framing.header[usize::from(field)].name))
    }
}

pub(super) fn define(cx: &Context<'_>, files: &mut Files) {
    let mut code = Code::default();
    if cx.has_header() {
        declare(cx, &mut code);
    }
    for (place, field) in cx.header_fields().filter(|(_, field)| field.extras().wildcard != Wildcard::None) {
        let kind = cx.header_integer(place);
        let signature = format!("bool {}({kind} asked, {kind} own)", cx.matcher_name(place));
        put!(
            code,
            "\n/** Whether a request for `asked`, which may be a wildcard, is meant for the device `own`. */\n{signature};"
        );
        files.source.function(&signature, matcher(field, kind));
    }
    files.set("header", code);
    let forms: Vec<u8> = cx.table.framing.forms.iter().map(|form| form.index).collect();
    let is_broadcast = cx.header_fields().map(|(place, field)| {
        all_of([
            cx.carries("form", &forms, place),
            cx.header_value("header->", place).among_spans(field.extras().broadcast),
        ])
    });
    let (mut broadcast, mut copy) = (Code::default(), Code::default());
    put!(broadcast, "return {};", any_of(is_broadcast));
    files.source.function("static bool is_broadcast(const $header_t *header, uint8_t form)", broadcast);
    for (place, _) in cx.header_fields().filter(|(_, field)| field.role() == HeaderRole::Counter) {
        put!(copy, "{} = {};", cx.header_member("header->", place), cx.header_member("own->", place));
    }
    let is_allowed = cx.header_fields().map(|(place, field)| {
        let (value, extras) = (cx.header_value("header->", place), field.extras());
        let is_own = if extras.ranges.is_empty() {
            value.between(field.min, field.max)
        } else {
            value.among_spans(extras.ranges)
        };
        any_of([
            not(&cx.carries("form", &forms, place)),
            is_own,
            value.among_spans(extras.broadcast),
            is_wildcard(field, &value),
        ])
    });
    let mut allowed = Code::default();
    put!(allowed, "return {};", all_of(is_allowed));
    let description = "Whether the spec allows these values. An answer may also repeat others of its request.";
    files.source.described(
        description,
        "static bool is_allowed_header(const $header_t *header, uint8_t form)",
        allowed,
    );
    files.source.function("static void copy_counters($header_t *header, const $header_t *own)", copy);
    files.source.function("static void count_frame($header_t *header)", count_up(cx, &[HeaderRole::Counter]));
    files.source.function("static void replace_wildcards($header_t *header)", replace_wildcards(cx));
    let counted = count_up(cx, &[HeaderRole::Counter, HeaderRole::Sequence]);
    files.source.function("static void count_request($header_t *header)", counted);
}

fn declare(cx: &Context<'_>, code: &mut Code) {
    code.line("/** The numbers that frames carry beside their message. */\ntypedef struct {");
    for ((place, _), field) in cx.header_fields().zip(&cx.spec.header) {
        let kind = match field.kind {
            HeaderKind::Bool => "bool".to_owned(),
            HeaderKind::Enum { id, .. } => cx.names.type_name(id),
            _ => cx.header_integer(place).to_string(),
        };
        let mut notes = paragraphs(&field.notes);
        if !cx.is_flag(place) {
            notes[0] = format!("{} It must be {}.", notes[0].trim_end(), field.demand());
        }
        put!(code, "{}{kind} {};", comment(notes), cx.header_member("", place));
    }
    let defaults: Vec<String> =
        cx.header_fields().map(|(place, field)| cx.header_literal(place, field.default)).collect();
    put!(code, "}} $header_t;\n\n/** Initialises a $header_t with the spec's defaults. */");
    put!(code, "#define @DEFAULT_HEADER {{ {} }}", defaults.join(", "));
}

/// Moves each field with one of these roles on to its next value.
fn count_up(cx: &Context<'_>, roles: &[HeaderRole]) -> Code {
    let mut code = Code::default();
    for (place, field) in cx.header_fields().filter(|(_, field)| roles.contains(&field.role())) {
        let (member, value) = (cx.header_member("header->", place), cx.header_value("header->", place));
        if cx.is_flag(place) {
            put!(code, "{member} = !{member};");
            continue;
        }
        let wraps = (value.between(field.max, u64::MAX), field.min);
        let gaps = field.extras().ranges.windows(2).map(|pair| (value.is(pair[0].1), pair[1].0));
        let next = gaps.chain([wraps]).fold(format!("({value} + 1u)"), |otherwise, (is_last, next)| {
            format!("(({is_last}) ? {next}u : {otherwise})")
        });
        put!(code, "{member} = ({}){next};", value.type_name());
    }
    code
}

/// Replaces each wildcard with an address that it matches, which is the default address where that will do.
fn replace_wildcards(cx: &Context<'_>) -> Code {
    let mut code = Code::default();
    for (place, field) in cx.header_fields() {
        let value = cx.header_value("header->", place);
        let low_bytes = match field.extras().wildcard {
            Wildcard::HighBytes(byte, width) => {
                let word = in_digits(field, &value, width);
                let low = format!("low_bits({word}, fixed_bits({word}, {}, {width}u))", hex(byte));
                if field.extras().bcd { format!("bcd_value({low}, {}u)", width / 4) } else { low }
            }
            _ => value.to_string(),
        };
        let singles = [field.max, field.min, field.default]
            .into_iter()
            .filter(|&own| !field.is_wildcard(own) && !field.is_broadcast(own));
        let address = singles.fold(low_bytes, |otherwise, own| {
            format!("({}({value}, {own}u) ? {own}u : {otherwise})", cx.matcher_name(place))
        });
        code.when(&is_wildcard(field, &value), format!("{value} = ({}){address};", value.type_name()));
    }
    code
}

fn matcher(field: &HeaderField<'_>, kind: Integer) -> Code {
    let mut code = Code::default();
    let (asked, own) = (Operand::new("asked", kind), Operand::new("own", kind));
    if let Wildcard::HighBytes(byte, width) = field.extras().wildcard {
        let (word, other) = (in_digits(field, &asked, width), in_digits(field, &own, width));
        put!(code, "const uint8_t bits = fixed_bits({word}, {}, {width}u);", hex(byte));
        let is_same = format!("low_bits((uint64_t){word} ^ {other}, bits) == 0u");
        put!(code, "return {};", any_of(["asked == own".to_owned(), all_of([is_wildcard(field, &asked), is_same])]));
    } else {
        put!(code, "return {};", any_of(["asked == own".to_owned(), is_wildcard(field, &asked)]));
    }
    code
}

/// The word that stores `value`, if the field is of BCD digits. A value with too many digits stands for itself.
fn in_digits(field: &HeaderField<'_>, value: &Operand, width: u8) -> Operand {
    if !field.extras().bcd {
        return value.clone();
    }
    let (kind, fits) = (Integer::working(width), value.between(0, Digits::Bcd.max(width)));
    Operand::new(
        format!("(({fits}) ? to_bcd{}({wide}, {}u) : {wide})", kind.bits, width / 4, wide = value.to(kind)),
        kind,
    )
}

fn is_wildcard(field: &HeaderField<'_>, value: &Operand) -> String {
    match field.extras().wildcard {
        Wildcard::None => "false".to_owned(),
        Wildcard::Value(any) => value.is(any),
        Wildcard::HighBytes(byte, width) => {
            format!("has_wildcard({}, {}, {width}u, {})", in_digits(field, value, width), hex(byte), field.extras().bcd)
        }
    }
}

impl FormCode<'_> {
    fn coding(self, field: u8) -> Option<CodingRule> {
        self.form.extras().codings.iter().find(|coding| coding.field == field).map(|coding| coding.rule)
    }

    /// Refuses a `header` that does not fit the form's slots, and gives what each of them holds.
    pub(super) fn stored_header(self, code: &mut Code) -> Vec<(Slot, Operand)> {
        let mut numbers = Vec::new();
        for &(place, slot) in self.form.header {
            let (field, value) =
                (&self.cx.table.framing.header[usize::from(place)], self.cx.header_value("header->", place));
            let (wide, coding) = (Integer::working(slot.width), self.coding(place));
            let base = if let Some(CodingRule::Base(base)) = coding { base.into() } else { 0 };
            if !matches!(coding, Some(CodingRule::Implied(_))) {
                code.return_if(&not(&value.between(0, slot.mask() - base)), "@OUT_OF_RANGE");
            }
            match coding {
                Some(CodingRule::Implied(_)) => {}
                Some(CodingRule::Base(base)) => {
                    numbers.push((slot, Operand::new(plus(&value.to(wide).to_string(), base.into()), wide)));
                }
                Some(CodingRule::Bcd) => numbers.push((slot, in_digits(field, &value, slot.width))),
                None => numbers.push((slot, value)),
            }
        }
        numbers
    }

    /// Sets every field of the header `target`: from the plain bytes as far as they reach, and else to its default.
    pub(super) fn read_header(self, code: &mut Code, plain: &Bytes, target: &str) {
        for (place, field) in self.cx.header_fields() {
            let (member, kind) = (self.cx.header_member(&format!("{target}."), place), self.cx.header_integer(place));
            let (slot, coding) = (self.form.header_slot(place), self.coding(place));
            let (Some(slot), None | Some(CodingRule::Base(_) | CodingRule::Bcd)) = (slot, coding) else {
                let value = if let Some(CodingRule::Implied(value)) = coding { value } else { field.default };
                put!(code, "{member} = {};", self.cx.header_literal(place, value));
                continue;
            };
            let (stored, wide) = (plain.get(slot), Integer::working(slot.width));
            let value = match coding {
                _ if self.cx.is_flag(place) => format!("{stored} != 0u"),
                Some(CodingRule::Base(base)) => kind.cast(&plus(&stored.to(wide).to_string(), -i128::from(base))),
                Some(_) => kind.cast(&format!("bcd_value({stored}, {}u)", slot.width / 4)),
                None => stored.to(kind).to_string(),
            };
            if plain.reach(slot) != "true" {
                put!(code, "{member} = {};", self.cx.header_literal(place, field.default));
            }
            code.when(&plain.reach(slot), format!("{member} = {value};"));
        }
    }
}
