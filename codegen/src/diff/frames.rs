//! Compares frame forms.

use std::ops::RangeInclusive;

use super::change::Impact;
use super::comparison::{Comparison, Place};
use super::pairing::{Fate, is_reordered, pair};
use crate::describe::{self, byte_order, hex, part_run};
use crate::model::{
    Algorithm, Checksum, Escape, EscapeMethod, Extent, Form, FrameMember, FrameRole, FrameWord, Message, Part,
    PartKind, Payload, Preamble, Side, Spec,
};
use crate::syntax::format_hex;

/// The old and the new version of one form.
type Forms<'a> = (&'a Form, &'a Form);

impl<'a> Comparison<'a> {
    pub(super) fn frames(&mut self) {
        let (old, new) = (self.old, self.new);
        let alike = |old: &Form, new: &Form| old.from == new.from && old.parts == new.parts;
        let only = |_: &Form, _: &Form| old.forms.len() == 1 && new.forms.len() == 1;
        let fates = pair(&old.forms, &new.forms, &[&|old, new| old.name == new.name, &alike, &only]);
        let place = |form: &Form| Place::new(format!("frame {}", form.name));
        for fate in &fates {
            // If a new or a removed form changes a message, that is reported at the message.
            match *fate {
                Fate::Kept(old, new) => self.form(place(new), (old, new)),
                Fate::Removed(old) => self.report(&place(old), Impact::Compatible, "removed"),
                Fate::Added(new) => self.report(&place(new), Impact::Compatible, "added"),
            }
        }
        let is_shuffled = |side: Side| {
            let kept = fates.iter().filter_map(|fate| match *fate {
                Fate::Kept(old, new) if new.is_from(side) => Some(Fate::Kept(old, new)),
                _ => None,
            });
            is_reordered(&kept.collect::<Vec<Fate<'a, Form>>>())
        };
        if is_shuffled(Side::Host) || is_shuffled(Side::Device) {
            self.report(&Place::new("frames"), Impact::Wire, "one sender's forms are tried in another order");
        }
    }

    fn form(&mut self, mut place: Place, forms: Forms<'a>) {
        let (Form { name, notes, from, remote, parts, escape, when: _ }, new) = forms;
        self.form_names.insert(name, &new.name);
        self.name(&mut place, Impact::Compatible, name, &new.name);
        self.notes(&place, notes, &new.notes);
        let sender =
            |from: Option<Side>| from.map_or("both", |side| if side == Side::Host { "host" } else { "device" });
        // If a side no longer sends this form, its messages are reported in its place.
        self.value(&place, Impact::Compatible, "the sender", sender(*from), sender(new.from));
        self.value(&place, Impact::Wire, "remote", remote, &new.remote);
        let conditions = (describe::form_conditions(self.old, forms.0), describe::form_conditions(self.new, new));
        self.option(&place, Impact::Wire, "the condition", conditions.0, conditions.1);
        let same_kind = |old: &Part, new: &Part| match (&old.kind, &new.kind) {
            (PartKind::Word(old), PartKind::Word(new)) => old.bytes == new.bytes,
            (old, new) => std::mem::discriminant(old) == std::mem::discriminant(new),
        };
        let fates = pair(parts, &new.parts, &[&|old, new| old.name == new.name, &same_kind]);
        if is_reordered(&fates) {
            self.report(&place, Impact::Wire, "the parts come in another order");
        }
        for fate in fates {
            match fate {
                Fate::Kept(old, new) => self.part(place.within(&new.name), forms, old, new),
                Fate::Removed(old) => self.report(&place.within(&old.name), Impact::Wire, "removed"),
                Fate::Added(new) => self.report(&place.within(&new.name), Impact::Wire, "added"),
            }
        }
        self.option(
            &place,
            Impact::Wire,
            "the escaping",
            escape.as_ref().map(escaping),
            new.escape.as_ref().map(escaping),
        );
        if let (Some(old), Some(new)) = (escape, &new.escape) {
            self.run_of_parts(&place, forms, "the escaped run", &old.over, &new.over);
        }
    }

    fn part(&mut self, mut place: Place, forms: Forms<'a>, Part { name, notes, kind }: &Part, new: &Part) {
        self.name(&mut place, Impact::Compatible, name, &new.name);
        self.notes(&place, notes, &new.notes);
        match (kind, &new.kind) {
            (PartKind::Start(old), PartKind::Start(new)) | (PartKind::End(old), PartKind::End(new)) => {
                self.value(&place, Impact::Wire, "the value", &format_hex(old), &format_hex(new));
            }
            (PartKind::Payload(old), PartKind::Payload(new)) => self.payload_room(&place, forms.0, old, new),
            (PartKind::Word(old), PartKind::Word(word)) => self.frame_word(&place, forms, &new.name, old, word),
            (PartKind::Preamble(Preamble { bytes, repeat }), PartKind::Preamble(new)) => {
                self.value(&place, Impact::Wire, "the value", &format_hex(bytes), &format_hex(&new.bytes));
                // A sender writes the greatest number, which an old receiver must read. A lower least number is harmless.
                let impact = Impact::wire_if(new.repeat.start() > repeat.start() || new.repeat.end() != repeat.end());
                self.value(&place, impact, "the number of repeats", &span(repeat), &span(&new.repeat));
            }
            (
                PartKind::Checksum(Checksum { algorithm, over, endian, bytes, in_hex, width, skip, seed }),
                PartKind::Checksum(new),
            ) => {
                if (*bytes, new.bytes) != (algorithm.bytes(), new.algorithm.bytes()) {
                    self.value(&place, Impact::Wire, "the size in bytes", bytes, &new.bytes);
                }
                self.option(&place, Impact::Wire, "the digits", in_hex.then_some("hex"), new.in_hex.then_some("hex"));
                self.option(&place, Impact::Wire, "the width in bits", *width, new.width);
                self.value(&place, Impact::Wire, "the number of bytes left out", skip, &new.skip);
                let [before, after] = [*seed, new.seed].map(|it| it.map(|place| format!("{place:?}").to_lowercase()));
                self.option(&place, Impact::Wire, "the seed", before, after);
                let impact = Impact::wire_if(nameless(algorithm) != nameless(&new.algorithm));
                self.value(
                    &place,
                    impact,
                    "the algorithm",
                    &describe::algorithm(algorithm),
                    &describe::algorithm(&new.algorithm),
                );
                self.run_of_parts(&place, forms, "the covered run", over, &new.over);
                if *bytes.min(&new.bytes) > 1 {
                    self.value(&place, Impact::Wire, "the byte order", byte_order(*endian), byte_order(new.endian));
                }
            }
            _ => self.report(&place, Impact::Wire, "becomes another kind of part"),
        }
    }

    fn payload_room(&mut self, place: &Place, form: &Form, old: &Payload, new: &Payload) {
        let Payload { min, max, fixed, pad, prefix, printable, shared: _, range, trim, extensible } = old;
        self.option(place, Impact::Wire, "the trimmed byte", trim.map(hex), new.trim.map(hex));
        self.option(place, Impact::Wire, "the range of a byte", range.as_ref().map(span), new.range.as_ref().map(span));
        self.value(place, Impact::wire_if(*extensible), "extensible", extensible, &new.extensible);
        // Every message fits its forms, so the bounds matter only where they give a frame its size or choose its form.
        let sizes_frames = *fixed || new.fixed || (*min != new.min && pad.or(*trim).is_some());
        let matters = sizes_frames || changes_form_of_a_message(self.old, form, new);
        let size = |min: usize, max: usize, fixed: bool| if fixed { min.to_string() } else { format!("{min}..{max}") };
        let (before, after) = (size(*min, *max, *fixed), size(new.min, new.max, new.fixed));
        self.value(place, Impact::wire_if(matters), "the room in bytes", &before, &after);
        self.option(place, Impact::Wire, "the padding", pad.map(hex), new.pad.map(hex));
        let shown = |prefix: &[u8]| (!prefix.is_empty()).then(|| format_hex(prefix));
        self.option(place, Impact::Wire, "the prefix", shown(prefix), shown(&new.prefix));
        let kind = |printable: bool| if printable { "text" } else { "bytes" };
        self.value(place, Impact::Wire, "the type", kind(*printable), kind(new.printable));
    }

    fn frame_word(&mut self, place: &Place, forms: Forms<'a>, part: &str, old: &FrameWord, new: &FrameWord) {
        let FrameWord { bytes, endian, identifier, base, members } = old;
        self.option(place, Impact::Wire, "the base", base.map(hex), new.base.map(hex));
        self.value(place, Impact::Wire, "the size in bytes", bytes, &new.bytes);
        if *bytes.min(&new.bytes) > 1 {
            self.value(place, Impact::Wire, "the byte order", byte_order(*endian), byte_order(new.endian));
        }
        if *identifier != new.identifier {
            self.report(place, Impact::Wire, "the kind of CAN identifier changes");
        }
        let same_bits = |old: &FrameMember, new: &FrameMember| (old.shift, old.width) == (new.shift, new.width);
        let within =
            |member: &FrameMember| if member.name == part { place.clone() } else { place.within(&member.name) };
        for fate in pair(members, &new.members, &[&|old, new| old.name == new.name, &same_bits]) {
            match fate {
                Fate::Kept(old, member) => {
                    let is_whole = member.name == part && member.width == new.bytes * 8 && old.width == bytes * 8;
                    self.frame_member(within(member), forms, is_whole, old, member);
                }
                Fate::Removed(old) => self.report(&within(old), Impact::wire_if(!is_reserved(old)), "removed"),
                Fate::Added(new) => {
                    self.report(&within(new), Impact::wire_if(written(self.new, new) != Some(0)), "added");
                }
            }
        }
    }

    /// With `is_whole`, the member fills its part, whose name and size have already been compared.
    fn frame_member(
        &mut self,
        mut place: Place,
        forms: Forms<'a>,
        is_whole: bool,
        old: &FrameMember,
        new: &FrameMember,
    ) {
        let FrameMember { name, notes, shift, width, role } = old;
        if !is_whole {
            self.name(&mut place, Impact::Compatible, name, &new.name);
            self.value(&place, Impact::Wire, "the lowest bit", shift, &new.shift);
            self.value(&place, Impact::Wire, "the width in bits", width, &new.width);
        }
        self.notes(&place, notes, &new.notes);
        match (role, &new.role) {
            (FrameRole::Length { over, offset }, FrameRole::Length { over: new_over, offset: new_offset }) => {
                self.run_of_parts(&place, forms, "the counted run", over, new_over);
                self.value(&place, Impact::Wire, "the offset", offset, new_offset);
            }
            (before, after) => {
                let is_harmless = match after {
                    FrameRole::Reserved(_) => is_reserved(old),
                    _ => written(self.old, old).is_some_and(|value| Some(value) == written(self.new, new)),
                };
                self.value(&place, Impact::wire_if(!is_harmless), "the content", &content(before), &content(after));
            }
        }
    }

    /// Two ranges of parts are the same if their first and last parts keep their names or their places.
    fn run_of_parts(
        &mut self,
        place: &Place,
        forms: Forms<'_>,
        what: &str,
        old: &RangeInclusive<usize>,
        new: &RangeInclusive<usize>,
    ) {
        if old != new {
            self.value(place, Impact::Wire, what, &part_run(forms.0, old), &part_run(forms.1, new));
        }
    }
}

/// Whether a message with several forms has sizes that `form` takes with its old room and not with `new`, or the reverse.
fn changes_form_of_a_message(spec: &Spec, form: &Form, new: &Payload) -> bool {
    let has_choice = |message: &&Message| {
        message.forms.len() > 1 && message.forms.iter().any(|&own| spec.forms[own].name == form.name)
    };
    spec.message_ids().filter_map(|id| spec.message(id)).filter(has_choice).any(|message| {
        let Extent { min, max, .. } = spec.group(message.payload).plan().extent;
        let taken = |room: &Payload| Some(min.max(room.min)..=max.min(room.max)).filter(|sizes| !sizes.is_empty());
        taken(form.payload()) != taken(new)
    })
}

fn span<T: std::fmt::Display>(range: &RangeInclusive<T>) -> String {
    format!("{}..{}", range.start(), range.end())
}

const fn is_reserved(member: &FrameMember) -> bool {
    matches!(member.role, FrameRole::Reserved(_))
}

/// What a member holds unless the user says otherwise, if that is one number.
fn written(spec: &Spec, member: &FrameMember) -> Option<u64> {
    match member.role {
        FrameRole::Const(value) | FrameRole::Reserved(value) => Some(value),
        FrameRole::Header(index) => Some(spec.header.get(index)?.default),
        FrameRole::Code | FrameRole::Length { .. } | FrameRole::Payload => None,
    }
}

fn content(role: &FrameRole) -> String {
    match role {
        FrameRole::Code => "the code".into(),
        FrameRole::Length { .. } => "the length".into(),
        FrameRole::Payload => "bits of the message".into(),
        FrameRole::Header(_) => "a header field".into(),
        FrameRole::Const(value) => format!("the constant {}", hex(*value)),
        FrameRole::Reserved(value) => format!("the reserved value {}", hex(*value)),
    }
}

fn escaping(Escape { method, over: _, before }: &Escape) -> String {
    let method = match method {
        EscapeMethod::Slip => "SLIP".into(),
        EscapeMethod::Cobs => "COBS".into(),
        EscapeMethod::Hex => "hex".into(),
        EscapeMethod::Add(step) => format!("adding {}", hex(*step)),
        EscapeMethod::Xor(bits) => format!("XOR with {}", hex(*bits)),
        EscapeMethod::Replace(table) => {
            let mut rows: Vec<String> =
                table.iter().map(|(plain, sent)| format!("{}: {}", format_hex(plain), format_hex(sent))).collect();
            rows.sort();
            format!("{{ {} }}", rows.join(", "))
        }
    };
    format!("{method} applied {}", if *before { "before" } else { "after" })
}

/// A CRC is the same under any name.
fn nameless(algorithm: &Algorithm) -> Algorithm {
    let mut algorithm = algorithm.clone();
    if let Algorithm::Crc { name, .. } = &mut algorithm {
        *name = None;
    }
    algorithm
}
