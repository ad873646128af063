//! Lowers all forms of a spec, with what each needs to know of its messages.

use std::collections::{BTreeMap, HashMap};

use cmdwire_runtime::__private::table::{
    Fallback, Form, FormExtras, Framing, Seed, Size, SizeOrExtras, Sizing, Test, Trim,
};

use super::arena::{Arena, narrow};
use super::form::form;
use crate::layout::{self, Places, Sent, are_told_apart, needs_request, restored_size, selector, sizing, written_in};
use crate::model::{self, FrameRole, Message, Side, Spec, spans};

pub(super) fn framing<'t>(arena: Arena<'t>, spec: &Spec) -> &'t Framing<'t> {
    let mut sent = layout::sent(spec);
    // An answer that nothing marks is framed by its request, and not by its form.
    sent.retain(|sent| !(sent.is_answer && needs_request(spec, sent.message, sent.is_streamed)));
    let (mut forms, mut twins) = (Vec::new(), Vec::new());
    for (index, model) in spec.forms.iter().enumerate() {
        let own: Vec<&Sent<'_>> = sent.iter().filter(|sent| sent.message.forms.contains(&index)).collect();
        let (mut form, mut extras) = form(arena, spec, index);
        if spec.forms[index + 1..].iter().any(|later| only_codes_differ(spec, model, later)) {
            form.only_codes = arena.all(sorted(own.iter().filter_map(|sent| sent.code).collect()));
        }
        extras.trim =
            model.payload().trim.map(|byte| Trim { byte, sizes: by_code(arena, &own, |it| restored_size(spec, it)) });
        extras.seed = model.checksums().enumerate().find_map(|(check, checksum)| {
            Some(Seed { check, place: checksum.seed?, values: by_code(arena, &own, |message| message.seed) })
        });
        extras.fallbacks = fallbacks(arena, spec, index, &own);
        // A payload is first written where this form has it, and may only then turn out to need another.
        let later = extras.fallbacks.iter().flat_map(|fallback| fallback.forms);
        let longest = later.map(|&later| spec.forms[usize::from(later)].payload().max).fold(0, usize::max);
        let preamble = extras.preamble.map_or(0, |preamble| preamble.bytes.len() * preamble.max);
        form.max_wire = form.max_wire.max(preamble + form.head + longest);
        let sized =
            |from, size| Form { from, size: SizeOrExtras::new(arena.one(FormExtras { size, ..extras })), ..form };
        if let Size::ByMessage(_) = extras.size {
            let for_side = |side| sized(Some(side), Size::ByMessage(sizings(arena, spec, &own, side)));
            twins.extend(form.from.is_none().then(|| for_side(Side::Device)));
            forms.push(for_side(form.from.unwrap_or(Side::Host)));
        } else {
            forms.push(sized(form.from, extras.size));
        }
    }
    let header = spec.header.iter().map(|field| {
        let extras = field.extras(arena.all(spans(&field.allowed)), arena.all(spans(&field.broadcast)));
        field.lowered(arena.text(&field.name), arena.one(extras))
    });
    arena.one(Framing { forms: arena.all(forms.into_iter().chain(twins)), header: arena.all(header) })
}

/// What `value` gives for the messages of each code, sorted by code.
fn by_code<'t, T: Copy>(arena: Arena<'t>, sent: &[&Sent<'_>], value: impl Fn(&Message) -> Option<T>) -> &'t [(u32, T)] {
    let values = sent.iter().filter_map(|sent| Some((sent.code.unwrap_or(0), value(sent.message)?)));
    let by_code: HashMap<u32, T> = values.collect();
    arena.all(sorted(by_code.keys().copied().collect()).into_iter().map(|code| (code, by_code[&code])))
}

fn sorted(mut codes: Vec<u32>) -> Vec<u32> {
    codes.sort_unstable();
    codes.dedup();
    codes
}

/// The later forms of those messages that start from the form at `first` and may not be written in it.
fn fallbacks<'t>(arena: Arena<'t>, spec: &Spec, first: usize, sent: &[&Sent<'_>]) -> &'t [Fallback<'t>] {
    let mut codes_of: BTreeMap<&[usize], Vec<u32>> = BTreeMap::new();
    for sent in sent.iter().filter(|sent| sent.message.forms[0] == first) {
        let later = written_in(spec, sent.message);
        codes_of.entry(&later[1..]).or_default().push(sent.code.unwrap_or(0));
    }
    let is_uniform = codes_of.len() == 1;
    let entries = codes_of.into_iter().filter(|(later, _)| !later.is_empty()).map(|(later, codes)| Fallback {
        codes: if is_uniform { &[] } else { arena.all(sorted(codes)) },
        forms: arena.all(later.iter().copied().map(narrow)),
    });
    arena.all(entries)
}

/// Whether nothing but the code tells a frame of `earlier` from one of `later`.
fn only_codes_differ(spec: &Spec, earlier: &model::Form, later: &model::Form) -> bool {
    let has_code = |form: &model::Form| form.members().any(|member| member.role == FrameRole::Code);
    [Side::Host, Side::Device].into_iter().any(|side| earlier.is_from(side) && later.is_from(side))
        && has_code(earlier)
        && has_code(later)
        && Places::of(earlier).start() == Places::of(later).start()
        && (earlier.identifier(), earlier.remote) == (later.identifier(), later.remote)
        && !are_told_apart(spec, earlier, later)
}

fn sizings<'t>(arena: Arena<'t>, spec: &Spec, sent: &[&Sent<'_>], side: Side) -> &'t [Sizing<'t>] {
    let lower = |sent: &&Sent<'_>| {
        let layout::Sizing { fixed, counted } = sizing(spec, sent.message)?;
        Some(Sizing { code: sent.code, tests: tests(arena, &selector(spec, sent.message).tests), fixed, counted })
    };
    let mut sizings: Vec<Sizing> = sent.iter().filter(|sent| sent.side == side).filter_map(lower).collect();
    sizings.sort_by_key(|sizing| (sizing.counted.is_some(), sizing.fixed, sizing.code));
    sizings.dedup();
    arena.all(sizings)
}

pub(super) fn tests<'t>(arena: Arena<'t>, tests: &[layout::Test]) -> &'t [Test<'t>] {
    let values =
        |test: &layout::Test| arena.all(test.values.spans().iter().map(|&(low, high)| (narrow(low), narrow(high))));
    arena.all(tests.iter().map(|test| Test { slot: test.slot, values: values(test) }))
}
