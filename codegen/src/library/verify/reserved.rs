//! Finds reserved bits that an answer has changed: those of `reserved` fields, and those of a word that no field names.

use super::differences::{Difference, DifferenceKind};
use super::walk::{Visit, visit};
use crate::check::mask;
use crate::interpret::Piece;
use crate::library::record::Record;
use crate::library::values::Values;
use crate::model::{Endian, Field, Form, FrameRole, Group, Item, Role, Shape, Spec, Value};

/// The changed reserved bits of one answer to `request`.
pub(super) fn changed(answer: &Record, request: &Values) -> Vec<Difference> {
    let (Some(message), Some(form)) = (answer.message(), answer.form()) else { return Vec::new() };
    let (spec, interpreter) = (answer.spec().model(), answer.spec().interpreter());
    let asked = interpreter.encode_payload(request.message().id(), request.fields()).ok();
    let mut search =
        Search { pieces: interpreter.explain(message.id(), asked.as_deref(), answer.bytes()), found: Vec::new() };
    search.in_frame(form);
    // The word that a frame lends to its message holds the frame's own bits too.
    let lending = form.lending_word().into_iter().flat_map(|(_, word)| &word.members);
    let of_frame =
        lending.filter(|own| own.role != FrameRole::Payload).fold(0, |bits, own| bits | mask(own.width) << own.shift);
    search.in_words(message.payload(), "", of_frame);
    visit(
        spec,
        message.payload(),
        answer.fields(),
        &mut |Visit { path, field, .. }| match (&field.role, &field.shape) {
            (Role::Reserved(written), _) => search.in_field(spec, field, written, path),
            // The message's first field may be a group that starts with that word.
            (_, Shape::Group(id)) => search.in_words(spec.group(*id), &format!("{path}."), of_frame),
            _ => {}
        },
    );
    search.found
}

struct Search {
    /// What each byte of the answer is.
    pieces: Vec<Piece>,
    found: Vec<Difference>,
}

impl Search {
    fn piece(&self, in_payload: bool, path: &str) -> Option<Piece> {
        self.pieces.iter().find(|piece| piece.in_payload == in_payload && piece.name == path).cloned()
    }

    fn in_frame(&mut self, form: &Form) {
        for (at, word) in form.words() {
            let Some(piece) = word.members.iter().find_map(|member| self.piece(false, &member.name)) else { continue };
            let bits = word.endian.read(&piece.data);
            for member in &word.members {
                if let FrameRole::Reserved(written) = member.role {
                    let found = bits >> member.shift & mask(member.width);
                    self.compare(&member.name, &found.to_string(), &written.to_string());
                }
            }
            // The packet of a CAN frame keeps flags beside its identifier.
            if word.identifier.is_none() {
                let named = word.members.iter().fold(0, |all, member| all | mask(member.width) << member.shift);
                self.unnamed(&form.parts[at].name, word.endian, &piece, named);
            }
        }
    }

    /// `of_frame` are the bits of the payload's first word that are not the message's.
    fn in_words(&mut self, group: &Group, prefix: &str, of_frame: u64) {
        let start = self.pieces.iter().find(|piece| piece.in_payload).map(|piece| piece.bytes.start);
        for item in &group.items {
            let Item::Word(word) = item else { continue };
            let piece =
                word.members.iter().find_map(|member| self.piece(true, &format!("{prefix}{}", member.field.name)));
            let Some(piece) = piece else { continue };
            let masks =
                word.members.iter().filter_map(|member| Some(mask(member.field.scalar()?.width) << member.shift));
            let named = masks.fold(if Some(piece.bytes.start) == start { of_frame } else { 0 }, |all, own| all | own);
            // A field whose type is one word goes by its own name.
            let path = prefix.strip_suffix('.').filter(|_| group.items.len() == 1);
            self.unnamed(
                &path.map_or_else(|| format!("{prefix}{}", word.name), str::to_owned),
                word.endian,
                &piece,
                named,
            );
        }
    }

    fn in_field(&mut self, spec: &Spec, field: &Field, written: &Value, path: &str) {
        // A piece shows a reserved field as it is stored.
        let stored = match (field.scalar(), written) {
            (Some(scalar), _) => spec.number(scalar).bits_of(written).map(|bits| bits.to_string()),
            (None, Value::Text(text)) => Some(Value::Bytes(text.clone().into_bytes()).to_string()),
            (None, _) => Some(written.to_string()),
        };
        if let Some((piece, stored)) = self.piece(true, path).zip(stored) {
            self.compare(path, &piece.value, &stored);
        }
    }

    fn compare(&mut self, path: &str, found: &str, written: &str) {
        if found != written {
            let problem = format!("is {found}, but the spec has it reserved as {written}");
            self.found.push(Difference::in_field(DifferenceKind::Reserved, path, &problem));
        }
    }

    fn unnamed(&mut self, path: &str, endian: Endian, piece: &Piece, named: u64) {
        let set = endian.read(&piece.data) & !named;
        if set != 0 {
            let problem = format!("has the bits {set:#04X} set, which the spec does not name");
            self.found.push(Difference::in_field(DifferenceKind::Reserved, path, &problem));
        }
    }
}
