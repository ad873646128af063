//! Lowers one frame form: from a list of parts to places.

use cmdwire_runtime::__private::table::{
    self, Check, Coding, CodingRule, Constant, FormExtras, Position, Size, Slot, Test,
};
use cmdwire_runtime::CanFrame;

use super::arena::{Arena, narrow};
use super::checksum::algorithm;
use crate::layout::Places;
use crate::model::{
    Checksum, Endian, Escape, EscapeMethod, Form, FrameRole, HeaderKind, IdentifierKind, PartKind, Spec, spans,
};

const SLIP: &[(&[u8], &[u8])] = &[(&[0xC0], &[0xDB, 0xDC]), (&[0xDB], &[0xDB, 0xDD])];
const COBS_BLOCK: usize = 254;
/// The slot of a header field that has no bits in a form.
const NO_BITS: Slot = Slot { at: Position::Start(0), bytes: 0, endian: Endian::Big, shift: 0, width: 0 };

/// The form at `index` and its extras, but for what depends on its messages and on the other forms.
pub(super) fn form<'t>(arena: Arena<'t>, spec: &Spec, index: usize) -> (table::Form<'t>, FormExtras<'t>) {
    let form = &spec.forms[index];
    let (places, room, extras) = (Places::of(form), form.payload(), extras(arena, spec, form));
    let (end, after_end) = places.end().map_or((&[][..], 0), |(at, bytes)| (bytes, places.size_after(at)));
    let constants = places.members().filter_map(|(_, member, slot)| match member.role {
        FrameRole::Const(value) => Some(Constant { slot, value, checked: true }),
        FrameRole::Reserved(value) => Some(Constant { slot, value, checked: false }),
        _ => None,
    });
    let slot_of = |role: FrameRole| places.members().find(|(_, member, _)| member.role == role).map(|(.., slot)| slot);
    let checks = form.parts.iter().enumerate().filter_map(|(at, part)| match &part.kind {
        PartKind::Checksum(checksum) => Some(check(arena, places, at, checksum)),
        _ => None,
    });
    let mut lowered = table::Form {
        index: narrow(index),
        from: form.from,
        start: arena.all(places.start().iter().copied()),
        end: arena.all(end.iter().copied()),
        after_end,
        head: places.size_before(places.payload) - room.shared,
        tail: places.size_after(places.payload),
        min_payload: room.min,
        max_payload: room.max,
        pad: room.pad,
        printable: room.printable,
        constants: arena.all(form.identifier().map(|kind| can_flags(kind, form.remote)).into_iter().chain(constants)),
        code: slot_of(FrameRole::Code),
        header: arena
            .all(form.header_fields().map(|it| (narrow(it), slot_of(FrameRole::Header(it)).unwrap_or(NO_BITS)))),
        checks: arena.all(checks),
        escape: form.escape.as_ref().map(|model| escape(arena, places, model)),
        ..table::Form::BASE
    };
    lowered.max_wire = max_wire(&lowered, &extras);
    (lowered, extras)
}

fn extras<'t>(arena: Arena<'t>, spec: &Spec, form: &Form) -> FormExtras<'t> {
    let (places, room) = (Places::of(form), form.payload());
    let preamble = form.parts.iter().find_map(|part| match &part.kind {
        PartKind::Preamble(preamble) => Some(table::Preamble {
            bytes: arena.all(preamble.bytes.iter().copied()),
            min: *preamble.repeat.start(),
            max: *preamble.repeat.end(),
        }),
        _ => None,
    });
    let tests = places.tests(spec).into_iter().map(|(slot, values)| Test { slot, values: arena.all(spans(&values)) });
    let when = form.when.iter().filter_map(|condition| match condition.on {
        FrameRole::Header(field) => Some((narrow(field), arena.all(spans(&condition.values)))),
        _ => None,
    });
    let when_code = form.when.iter().filter(|condition| condition.on == FrameRole::Code);
    FormExtras {
        size: size(form),
        preamble,
        shared: room.shared,
        byte_range: room.range.clone().map(std::ops::RangeInclusive::into_inner),
        counts_characters: form.escape.as_ref().is_some_and(Escape::counts_characters),
        tests: arena.all(tests),
        codings: arena.all(codings(spec, form)),
        when: arena.all(when),
        when_code: arena.all(when_code.flat_map(|condition| spans(&condition.values))),
        ..FormExtras::BASE
    }
}

fn size<'t>(form: &Form) -> Size<'t> {
    let length = Places::of(form).members().find_map(|(_, member, slot)| {
        let FrameRole::Length { over, offset } = &member.role else { return None };
        // The tables count a word that lends bits as payload, whether or not the length does.
        let in_hex = form.escape.as_ref().is_some_and(Escape::counts_characters);
        let shared = narrow(form.payload().shared << u8::from(in_hex));
        Some(Size::Length(slot, offset.saturating_sub(narrow(form.counted_size(over))).saturating_add(shared)))
    });
    match length {
        _ if form.identifier().is_some() => Size::Packet,
        Some(length) => length,
        None if form.is_sized_by_message() => Size::ByMessage(&[]),
        None if form.payload().fixed && !form.escape.as_ref().is_some_and(Escape::stretches_payload) => Size::Fixed,
        None => Size::UntilEnd,
    }
}

fn codings(spec: &Spec, form: &Form) -> Vec<Coding> {
    let stored = Places::of(form).members().filter_map(|(word, member, _)| {
        let FrameRole::Header(field) = member.role else { return None };
        let bcd = (spec.header[field].kind == HeaderKind::Bcd).then_some(CodingRule::Bcd);
        Some(Coding { field: narrow(field), rule: word.base.map(CodingRule::Base).or(bcd)? })
    });
    let implied = form.implied().filter_map(|condition| {
        let FrameRole::Header(field) = condition.on else { return None };
        Some(Coding { field: narrow(field), rule: CodingRule::Implied(narrow(condition.values.min())) })
    });
    stored.chain(implied).collect()
}

fn check<'t>(arena: Arena<'t>, places: Places<'_>, at: usize, checksum: &Checksum) -> Check<'t> {
    let Checksum { bytes, endian, skip, .. } = *checksum;
    let (whole, width) = (algorithm(arena, &checksum.algorithm), checksum.width.unwrap_or(checksum.algorithm.width()));
    let is_cut = checksum.width.is_some() || bytes > checksum.algorithm.bytes();
    Check {
        slot: Slot { at: places.start_of(at), bytes, endian, shift: 0, width: bytes * 8 },
        from: match places.start_of(*checksum.over.start()) {
            Position::Start(offset) => Position::Start(offset + u32::from(skip)),
            Position::End(offset) => Position::End(offset.saturating_sub(skip.into())),
        },
        to: places.start_of(checksum.over.end() + 1),
        algorithm: match (checksum.in_hex, is_cut) {
            (true, _) => table::Algorithm::InHex(arena.one(whole), width),
            (false, true) => table::Algorithm::Cut(arena.one(whole), width),
            (false, false) => whole,
        },
    }
}

/// The bits of a packet that say what kind of CAN frame it is.
fn can_flags(kind: IdentifierKind, remote: bool) -> Constant {
    const SHIFT: u8 = 30;
    let extended: u32 = if kind == IdentifierKind::Extended { CanFrame::EXTENDED } else { 0 };
    let flags = extended | if remote { CanFrame::REMOTE } else { 0 };
    let slot = Slot { at: Position::Start(0), bytes: 4, endian: Endian::Big, shift: SHIFT, width: 2 };
    Constant { slot, value: (flags >> SHIFT).into(), checked: true }
}

/// The size on the wire of the longest frame of a form.
pub(crate) fn max_wire(form: &table::Form, extras: &FormExtras) -> usize {
    max_body(form) + extras.preamble.map_or(0, |preamble| preamble.bytes.len() * preamble.max)
}

fn max_body(form: &table::Form) -> usize {
    let plain = form.head + form.max_payload + form.tail;
    let Some(escape) = form.escape else { return plain };
    let escaped = plain.saturating_sub(escape.lead + escape.trail);
    let growth: usize = match escape.method {
        table::EscapeMethod::Add(_) | table::EscapeMethod::Xor(_) => 0,
        table::EscapeMethod::Hex => escaped,
        table::EscapeMethod::Cobs => escaped / COBS_BLOCK + 1,
        table::EscapeMethod::Replace(table) => {
            let growth = |(plain, sent): &(&[u8], &[u8])| {
                (escaped * sent.len().saturating_sub(plain.len())).div_ceil(plain.len().max(1))
            };
            table.iter().map(growth).fold(0, usize::max)
        }
    };
    plain + growth
}

fn escape<'t>(arena: Arena<'t>, places: Places<'_>, escape: &Escape) -> table::Escape<'t> {
    let bytes = |bytes: &Vec<u8>| arena.all(bytes.iter().copied());
    let method = match &escape.method {
        EscapeMethod::Replace(table) => {
            table::EscapeMethod::Replace(arena.all(table.iter().map(|(plain, sent)| (bytes(plain), bytes(sent)))))
        }
        EscapeMethod::Slip => table::EscapeMethod::Replace(SLIP),
        EscapeMethod::Cobs => table::EscapeMethod::Cobs,
        EscapeMethod::Hex => table::EscapeMethod::Hex,
        &EscapeMethod::Add(step) => table::EscapeMethod::Add(step),
        &EscapeMethod::Xor(bits) => table::EscapeMethod::Xor(bits),
    };
    table::Escape {
        method,
        lead: places.size_before(*escape.over.start()),
        trail: places.size_after(*escape.over.end()),
        before: escape.before && !escape.counts_characters(),
    }
}
