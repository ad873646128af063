//! Which forms a framer cannot tell apart.

use crate::model::{Form, FrameMember, FrameRole, FrameWord, PartKind};

/// For each form, the index of the first form that accepts the same bytes.
pub(in crate::check) fn classes(forms: &[Form]) -> Vec<usize> {
    let first_like = |(index, form): (usize, &Form)| {
        let shares_sender = |other: &Form| form.from.is_none_or(|side| other.is_from(side));
        forms.iter().position(|other| shares_sender(other) && are_alike(form, other)).unwrap_or(index)
    };
    forms.iter().enumerate().map(first_like).collect()
}

fn are_alike(a: &Form, b: &Form) -> bool {
    let same_part = |pair: (&PartKind, &PartKind)| match pair {
        (PartKind::Word(a), PartKind::Word(b)) => are_words_alike(a, b),
        (PartKind::Payload(a), PartKind::Payload(b)) => a.prefix == b.prefix && a.printable == b.printable,
        (a, b) => a == b,
    };
    let tested =
        |form: &Form| form.when.iter().filter(|it| form.implied().all(|flag| flag != *it)).cloned().collect::<Vec<_>>();
    (a.remote, &a.escape, a.parts.len(), tested(a)) == (b.remote, &b.escape, b.parts.len(), tested(b))
        && a.parts.iter().zip(&b.parts).map(|(a, b)| (&a.kind, &b.kind)).all(same_part)
}

/// Header fields and reserved bits take any value, so they tell nothing apart.
fn are_words_alike(a: &FrameWord, b: &FrameWord) -> bool {
    fn distinguishing(word: &FrameWord) -> Vec<(u8, u8, &FrameRole)> {
        let tells = |member: &&FrameMember| !matches!(member.role, FrameRole::Header(_) | FrameRole::Reserved(_));
        let mut members: Vec<_> = word.members.iter().filter(tells).map(|m| (m.shift, m.width, &m.role)).collect();
        members.sort_by_key(|&(shift, ..)| shift);
        members
    }
    (a.bytes, a.identifier, a.base) == (b.bytes, b.identifier, b.base)
        && (a.bytes == 1 || a.endian == b.endian)
        && distinguishing(a) == distinguishing(b)
}
