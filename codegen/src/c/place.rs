//! Words and bit fields at places in an array of bytes.

use std::fmt::{self, Display};

use cmdwire_runtime::__private::table::{Position, Slot, Test};

use super::text::{Code, Integer, Operand, Unit, all_of, any_of, hex, not, plus, put};
use crate::model::Endian;

/// One byte of an array.
#[derive(Debug, Clone)]
pub(super) struct Place {
    array: String,
    /// The part of its index that is not constant.
    index: Option<String>,
    offset: i64,
}

/// An array, and how many bytes it has.
#[derive(Debug, Clone)]
pub(super) struct Bytes {
    array: String,
    length: Operand,
    /// It is known to have at least so many.
    least: usize,
    /// Places count from this index of the array.
    skipped: usize,
}

impl Place {
    pub(super) fn start(array: impl Display) -> Self {
        Self { array: array.to_string(), index: None, offset: 0 }
    }

    pub(super) fn after(&self, bytes: impl TryInto<i64>) -> Self {
        Self { offset: self.offset.saturating_add(bytes.try_into().unwrap_or(i64::MAX)), ..self.clone() }
    }

    /// The place of item `index`, of items of `size` bytes that start here.
    pub(super) fn item(&self, index: &str, size: usize) -> Self {
        let step = if size == 1 { index.to_owned() } else { format!("({index} * {size}u)") };
        let index = self.index.as_ref().map_or(step.clone(), |outer| format!("{outer} + {step}"));
        Self { index: Some(index), ..self.clone() }
    }

    /// A key that sorts the places of a frame as they lie in it.
    pub(super) const fn order(&self) -> (bool, i64) {
        (self.index.is_some(), self.offset)
    }

    pub(super) fn byte(&self) -> String {
        match (&self.index, self.offset) {
            (None, offset) => format!("{}[{offset}]", self.array),
            (Some(index), 0) => format!("{}[{index}]", self.array),
            (Some(index), offset @ ..0) => format!("{}[{index} - {}u]", self.array, -offset),
            (Some(index), offset) => format!("{}[{index} + {offset}u]", self.array),
        }
    }

    /// The number in `size` bytes from here.
    pub(super) fn get(&self, size: u8, endian: Endian) -> Operand {
        let text = if size == 1 { self.byte() } else { format!("{}({self})", accessor("get", size, endian)) };
        Operand::new(text, Integer::unsigned(size * 8)).at_most((1 << (size * 8)) - 1)
    }

    /// The statement that stores a number in `size` bytes from here.
    pub(super) fn put(&self, size: u8, endian: Endian, number: &Operand) -> String {
        let number = number.value().map_or_else(|| number.to(Integer::unsigned(size * 8)).to_string(), hex);
        if size == 1 {
            format!("{} = {number};", self.byte())
        } else {
            format!("{}({self}, {number});", accessor("put", size, endian))
        }
    }

    /// The statement that replaces some bits of the word that starts here.
    pub(super) fn put_bits(&self, (size, endian): (u8, Endian), (shift, width): (u8, u8), bits: &Operand) -> String {
        let others = ((1_i128 << (size * 8)) - 1) & !(((1 << width) - 1) << shift);
        if others == 0 {
            return self.put(size, endian, bits);
        }
        let kind = Integer::working(size * 8);
        let kept = Operand::new(format!("({} & {})", self.get(size, endian).to(kind), hex(others)), kind);
        self.put(size, endian, &combine(size, [(kept, 0), (bits.clone(), shift)]))
    }
}

/// A pointer to the byte.
impl Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.index.is_none() && self.offset == 0 { f.write_str(&self.array) } else { write!(f, "&{}", self.byte()) }
    }
}

impl Bytes {
    pub(super) fn new(array: impl Display, length: impl Display, least: usize) -> Self {
        Self { array: array.to_string(), length: Operand::size(length), least, skipped: 0 }
    }

    /// These bytes, now known to be at least this many.
    pub(super) fn at_least(&self, least: usize) -> Self {
        Self { least: self.least.max(least), ..self.clone() }
    }

    /// These bytes with another expression for their length.
    pub(super) fn renamed(&self, length: impl Display) -> Self {
        Self { length: Operand::size(length), ..self.clone() }
    }

    /// What follows its first bytes.
    pub(super) fn behind(&self, skipped: usize) -> Self {
        Self { skipped, ..self.clone() }
    }

    pub(super) fn length(&self) -> String {
        self.length.to_string()
    }

    pub(super) fn start(&self) -> Place {
        Place::start(&self.array).after(self.skipped)
    }

    pub(super) fn before_end(&self, offset: usize) -> Place {
        Place::start(&self.array).item(&self.length(), 1).after(-(offset as i128))
    }

    pub(super) fn at(&self, position: Position) -> Place {
        match position {
            Position::Start(offset) => self.start().after(offset),
            Position::End(offset) => self.before_end(offset as usize),
        }
    }

    /// The arguments that pass the bytes from one position up to another: none, if the second comes first.
    pub(super) fn span(&self, from: Position, to: Position) -> String {
        match (from, to) {
            (Position::Start(first), Position::End(last)) => self.between(first as usize, last as usize),
            (Position::Start(first), Position::Start(last)) | (Position::End(last), Position::End(first)) => {
                format!("{}, {}u", self.at(from), last.saturating_sub(first))
            }
            (Position::End(_), Position::Start(_)) => format!("{}, 0u", self.start()),
        }
    }

    /// The arguments that pass all but so many bytes at each end.
    pub(super) fn between(&self, lead: usize, trail: usize) -> String {
        let (length, left_out) = (self.length(), lead + trail);
        if left_out <= self.least {
            format!("{}, {}", self.start().after(lead), plus(&length, -(left_out as i128)))
        } else {
            format!("&{}[smaller({length}, {lead}u)], greater({length}, {left_out}u) - {left_out}u", self.array)
        }
    }

    /// The condition that it has at least this many bytes.
    pub(super) fn reaches(&self, count: usize) -> String {
        let needed = self.skipped + count;
        if needed <= self.least { "true".to_owned() } else { self.length.between(needed, u32::MAX) }
    }

    /// The condition that it reaches as far as `slot`.
    pub(super) fn reach(&self, slot: Slot) -> String {
        self.reaches(match slot.at {
            Position::Start(offset) => offset as usize + usize::from(slot.bytes),
            Position::End(offset) => offset as usize,
        })
    }

    /// The condition that it has `expected` from the index `first` on, as far as it reaches.
    pub(super) fn agrees(&self, first: usize, expected: &[u8]) -> String {
        let is_same = |(at, byte): (usize, &u8)| {
            any_of([not(&self.reaches(at + 1)), format!("{} == {}", self.start().after(at).byte(), hex(byte))])
        };
        all_of((first..).zip(expected).map(is_same))
    }

    pub(super) fn get(&self, slot: Slot) -> Operand {
        self.at(slot.at).get(slot.bytes, slot.endian).bits(slot.shift, slot.width)
    }

    pub(super) fn put(&self, slot: Slot, bits: &Operand) -> String {
        self.at(slot.at).put_bits((slot.bytes, slot.endian), (slot.shift, slot.width), bits)
    }

    /// The condition that `holds` for the number in `slot`, or that the array ends before it.
    pub(super) fn allows(&self, slot: Slot, holds: impl FnOnce(Operand) -> String) -> String {
        any_of([not(&self.reach(slot)), holds(self.get(slot))])
    }

    /// The condition that the array passes all tests, as far as it reaches.
    pub(super) fn passes(&self, tests: &[Test<'_>]) -> String {
        all_of(tests.iter().map(|test| self.allows(test.slot, |found| found.among_spans(test.values))))
    }
}

/// The word of `size` bytes that holds each number at its shift. Each must fit its bits.
pub(super) fn combine(size: u8, members: impl IntoIterator<Item = (Operand, u8)>) -> Operand {
    let kind = Integer::working(size * 8);
    let (fixed, varying): (Vec<_>, Vec<_>) = members.into_iter().partition(|(bits, _)| bits.value().is_some());
    let constant = fixed.iter().filter_map(|(bits, shift)| Some(bits.value()? << shift)).fold(0, |all, own| all | own);
    let shifted = |(bits, shift): &(Operand, u8)| match shift {
        0 => bits.to(kind).to_string(),
        _ => format!("({} << {shift}u)", bits.to(kind)),
    };
    match &varying[..] {
        [] => Operand::constant(constant),
        [(only, 0)] if constant == 0 => only.clone(),
        [only] if constant == 0 => Operand::new(shifted(only), kind),
        _ => {
            let terms: Vec<String> =
                varying.iter().map(shifted).chain((constant != 0).then(|| hex(constant))).collect();
            Operand::new(format!("({})", terms.join(" | ")), kind)
        }
    }
}

fn accessor(verb: &str, size: u8, endian: Endian) -> String {
    format!("{verb}_{}{}", if endian == Endian::Little { "le" } else { "be" }, size * 8)
}

/// Defines the functions that get and put words. They go byte by byte, so neither alignment nor the processor's byte
/// order matters. Compilers turn them into one load or store where they can.
pub(super) fn define_accessors(unit: &mut Unit) {
    for (size, endian) in (2..=8).flat_map(|size| [(size, Endian::Little), (size, Endian::Big)]) {
        let kind = Integer::unsigned(size * 8);
        let shift = |index: u8| 8 * if endian == Endian::Little { index } else { size - 1 - index };
        let byte = |index: u8| Place::start("bytes").after(index);
        let (mut get, mut put) = (Code::default(), Code::default());
        put!(get, "return {};", combine(size, (0..size).map(|at| (byte(at).get(1, endian), shift(at)))).to(kind));
        unit.function(&format!("static inline {kind} {}(const uint8_t *bytes)", accessor("get", size, endian)), get);
        for index in 0..size {
            let shifted = if shift(index) == 0 { "word".to_owned() } else { format!("(word >> {}u)", shift(index)) };
            put!(put, "{} = (uint8_t){shifted};", byte(index).byte());
        }
        unit.function(
            &format!("static inline void {}(uint8_t *bytes, {kind} word)", accessor("put", size, endian)),
            put,
        );
    }
}
