//! The diagrams and the table of a group's fields.

use super::diagrams::{Bits, Ruler, bit_range, word_diagram};
use super::{Composer, link};
use crate::describe::{self, byte_order};
use crate::model::{Extent, Field, Group, Item, Meaning, Member, Role, Scalar, Shape, TypeId, Value, Word};
use crate::reference::document::{Block, Cell, Line, Tone, code, text};

impl Composer<'_> {
    /// Writes a group, and then the types that its fields define in place.
    pub(super) fn group(&mut self, group: &Group) {
        if !matches!(group.items[..], [Item::Word(_)]) {
            self.byte_diagram(group);
        }
        let mut ruler = Ruler::new();
        let mut rows = Vec::new();
        for (item, extent) in group.sized_items() {
            let place = text(ruler.next(extent));
            match item {
                Item::Field(field) => rows.push(self.field_row(place, Some(group), field, true)),
                Item::Word(word) => rows.extend(self.word(place, group, word)),
            }
        }
        self.table(&["Byte", "Field", "Type", "Description"], rows);
        for field in group.fields() {
            self.type_in_place(field);
        }
    }

    pub(super) fn byte_diagram(&mut self, group: &Group) {
        let mut ruler = Ruler::new();
        let cell = |(item, extent): (&Item, Extent)| {
            let (label, tone) = match item {
                Item::Field(field) => (&field.name, tone(field)),
                Item::Word(word) => (&word.name, Tone::Value),
            };
            let detail = match item {
                Item::Field(field) => constant(field),
                Item::Word(_) => None,
            }
            .unwrap_or_else(|| describe::size(extent));
            Cell { place: ruler.next(extent), label: label.into(), detail, bits: 0, tone }
        };
        let cells: Vec<Cell> = group.sized_items().map(cell).collect();
        if !cells.is_empty() {
            self.blocks.push(Block::Bytes(cells));
        }
    }

    /// Writes the diagram of a word, and gives its rows.
    fn word(&mut self, place: Line, group: &Group, word: &Word) -> Vec<Vec<Line>> {
        let members: Vec<Bits<'_>> = word.members.iter().map(member_bits).collect();
        self.blocks.push(word_diagram(&word.name, word.bytes * 8, word.endian, &members));
        let order = (word.bytes > 1).then(|| text(format!("Sent {}.", byte_order(word.endian))));
        let about: Line = self.cell(&word.notes, &word.name, order.into_iter().collect());
        let mut rows = vec![vec![place, code(&word.name), code(format!("u{}", word.bytes * 8)), about]];
        for (member, bits) in word.members.iter().zip(&members) {
            let place = text(format!("bit {}", bit_range(bits.shift, bits.width)));
            rows.push(self.field_row(place, Some(group), &member.field, false));
        }
        rows
    }

    fn field_row(&mut self, place: Line, group: Option<&Group>, field: &Field, own_bytes: bool) -> Vec<Line> {
        let facts = self.field_facts(group, field, own_bytes);
        vec![place, code(&field.name), self.type_cell(field), self.cell(&field.notes, &field.name, facts)]
    }

    /// All that there is to say of a field beside its own notes. `own_bytes` is false for the member of a word.
    pub(super) fn field_facts(&mut self, group: Option<&Group>, field: &Field, own_bytes: bool) -> Vec<Line> {
        let mut facts: Vec<Line> = describe::facts(self.spec, group, field).into_iter().map(Line::from).collect();
        let says_itself =
            field.scalar().is_some_and(|scalar| matches!(scalar.meaning, Meaning::CanId { shrinks: true, .. }));
        let order =
            field.with_items().find_map(Field::byte_order).filter(|_| own_bytes && !says_itself).map(byte_order);
        facts.extend(order.map(|order| text(format!("Sent {order}."))));
        let mut outer = field;
        while let Shape::List(list) = &outer.shape {
            let doc = if list.item.notes.doc == outer.notes.doc { String::new() } else { list.item.notes.doc.clone() };
            let opening = if doc.is_empty() { "" } else { "An item:" };
            let about = self.cell(&list.item.notes.clone().with_doc(doc), &field.name, Vec::new());
            facts.extend([text(opening), about]);
            outer = &list.item;
        }
        facts
    }

    /// The type of a field, as a link where it has a section.
    pub(super) fn type_cell(&self, field: &Field) -> Line {
        let named = |id: TypeId| link("type", &self.spec.types[id.0].name);
        let own = match (&field.shape, field.type_id()) {
            (Shape::List(list), _) => Line::sentences([text("list of"), self.type_cell(&list.item)]),
            (Shape::Scalar(Scalar { special: Some(id), .. }), _) => {
                Line::sentences([named(*id).text(":"), code(describe::type_of(self.spec, field))])
            }
            (_, Some(id)) => named(id),
            (_, None) => code(describe::type_of(self.spec, field)),
        };
        match field.alias {
            Some(alias) => Line::sentences([named(alias).text(":"), own]),
            None => own,
        }
    }
}

fn member_bits(Member { shift, field }: &Member) -> Bits<'_> {
    let width = field.scalar().map_or(1, |scalar| scalar.width);
    Bits { name: &field.name, shift: *shift, width, tone: tone(field) }
}

/// The number that a field always holds, in hex.
pub(super) fn constant(field: &Field) -> Option<String> {
    match field.role {
        Role::Const(Value::Integer(number @ 0..)) => Some(describe::hex(number)),
        _ => None,
    }
}

const fn tone(field: &Field) -> Tone {
    match field.role {
        Role::Value => Tone::Value,
        Role::Const(_) | Role::Reserved(_) => Tone::Fixed,
        _ => Tone::Derived,
    }
}
