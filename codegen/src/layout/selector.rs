//! What tells a message from others with the same code: its length, and values at fixed places.

use std::collections::HashMap;

use cmdwire_plan::Storage;
use cmdwire_plan::steps::{Codec, Content, Fixed, Source};
use cmdwire_runtime::__private::table::{Endian, Position, Slot};

use super::placed::{Placed, placed};
use super::trimmed::restored_size;
use crate::model::{Extent, Form, Message, Ranges, Spec};

/// The payloads that are taken for a message.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Selector {
    /// The least length, padding included.
    pub min: usize,
    /// The greatest length.
    pub max: usize,
    /// Each holds, unless the payload ends before its place.
    pub tests: Vec<Test>,
}

/// Stored values at a fixed place.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Test {
    /// The place.
    pub slot: Slot,
    /// The values, read as unsigned.
    pub values: Ranges,
}

type ByteSet = [bool; 256];

/// The payloads that are taken for `message`.
#[must_use]
pub fn selector(spec: &Spec, message: &Message) -> Selector {
    let group = spec.group(message.payload);
    let Extent { min, max, .. } = group.extent();
    let room = message.forms.iter().map(|&form| spec.forms[form].payload().max).max();
    let max = room.filter(|_| message.extensible).map_or(max, |room| room.max(max));
    let rooms = message.forms.iter().filter_map(|&form| spec.forms.get(form)).map(Form::payload);
    let padded: Vec<usize> = rooms.map(|room| if room.pad.is_some() { room.min } else { 0 }).collect();
    Selector {
        min: min.max(padded.iter().copied().min().unwrap_or(0)),
        max: padded.iter().copied().chain(restored_size(spec, message)).fold(max, usize::max),
        tests: placed(spec, group).iter().flat_map(tests_of).collect(),
    }
}

fn tests_of(&Placed { field, plan, offset, slot, .. }: &Placed<'_>) -> Vec<Test> {
    let (bits, number) = match (&plan.source, &plan.layout.codec) {
        (Source::Fixed(Fixed { is_checked: false, .. }), _) => return Vec::new(),
        (Source::Fixed(Fixed { content: Content::Bytes(bytes), .. }), Codec::Bytes(run)) => {
            return byte_tests(bytes.iter().map(|&byte| byte.into()), run.each, offset);
        }
        (Source::Fixed(Fixed { content: Content::Bits { written, .. }, .. }), Codec::Number(number))
            if slot.is_none() =>
        {
            return byte_tests([*written], number.storage, offset);
        }
        (Source::Fixed(Fixed { content: Content::Bits { accepted, .. }, .. }), Codec::Number(number)) => {
            (accepted.clone(), number)
        }
        (_, Codec::Number(number)) if field.selects => (number.bit_ranges(&number.scalar.allowed()), number),
        _ => return Vec::new(),
    };
    Vec::from_iter(slot.zip(words(&bits, number.storage)).map(|(slot, values)| Test { slot, values }))
}

/// What a slot reads where a number has these `bits`. `None` if ranges cannot say that.
fn words(bits: &Ranges, storage: Storage) -> Option<Ranges> {
    let word = |bits: i128| storage.to_word(bits.try_into().ok()?).map(i128::from);
    let ends = |&(low, high): &(i128, i128)| word(low).zip(word(high)).filter(|_| low == high || !storage.swaps_words);
    bits.spans().iter().map(ends).collect()
}

/// A test for each byte of `numbers`, which follow each other from `offset` on.
fn byte_tests(numbers: impl IntoIterator<Item = u64>, storage: Storage, offset: u32) -> Vec<Test> {
    let stored = |bits| {
        let mut bytes = vec![0; storage.bytes.into()];
        storage.write(bits, &mut bytes);
        bytes
    };
    let test = |(offset, byte): (u32, u8)| Test {
        slot: Slot { at: Position::Start(offset), bytes: 1, endian: Endian::Big, shift: 0, width: 8 },
        values: Ranges::only(byte.into()),
    };
    (offset..).zip(numbers.into_iter().flat_map(stored)).map(test).collect()
}

impl Selector {
    /// Whether some payload may be taken for both. It is true where that cannot be told.
    #[must_use]
    pub fn overlaps(&self, other: &Self) -> bool {
        // A longer payload only brings more tests into play, so the shortest common one decides.
        let len = self.min.max(other.min);
        if len > self.max.min(other.max) {
            return false;
        }
        let apart = |(ours, theirs): (&Test, &Test)| {
            ours.slot == theirs.slot
                && ours.values.spans().iter().all(|a| theirs.values.spans().iter().all(|b| a.1 < b.0 || b.1 < a.0))
        };
        if self.tests_within(len).flat_map(|ours| other.tests.iter().map(move |theirs| (ours, theirs))).any(apart) {
            return false;
        }
        let theirs = other.byte_sets(len);
        let meet = |ours: &ByteSet, theirs: &ByteSet| ours.iter().zip(theirs).any(|(a, b)| *a && *b);
        self.byte_sets(len).iter().all(|(index, ours)| theirs.get(index).is_none_or(|theirs| meet(ours, theirs)))
    }

    /// Whether every payload that is taken for `other` is taken for this one too. It is false where that cannot be told.
    #[must_use]
    pub fn covers(&self, other: &Self) -> bool {
        let implied = |ours: &Test| {
            ours.values.covers(&Ranges::between(0, ours.slot.mask().into()))
                || other.tests.iter().any(|theirs| theirs.slot == ours.slot && ours.values.covers(&theirs.values))
        };
        self.min <= other.min && other.max <= self.max && self.tests_within(other.max).all(implied)
    }

    fn tests_within(&self, len: usize) -> impl Iterator<Item = &Test> {
        self.tests.iter().filter(move |test| test.slot.at.index(len) + usize::from(test.slot.bytes) <= len)
    }

    /// The values that each tested byte can have, which lets words of different sizes be compared.
    fn byte_sets(&self, len: usize) -> HashMap<usize, ByteSet> {
        let mut sets = HashMap::new();
        for test in self.tests_within(len) {
            for significance in 0..test.slot.bytes {
                let step: u8 = match test.slot.endian {
                    Endian::Little => significance,
                    Endian::Big => test.slot.bytes - 1 - significance,
                };
                let set = sets.entry(test.slot.at.index(len) + usize::from(step)).or_insert([true; 256]);
                set.iter_mut().zip(test.byte_set(significance)).for_each(|(kept, allowed)| *kept &= allowed);
            }
        }
        sets
    }
}

impl Test {
    /// The values that the word's byte of this significance can have.
    fn byte_set(&self, significance: u8) -> ByteSet {
        let Slot { shift, width, .. } = self.slot;
        let (low, high): (u8, u8) = (shift.max(significance * 8), (shift + width).min(significance * 8 + 8));
        if low >= high {
            return [true; 256];
        }
        let count: i128 = 1 << (high - low);
        let possible = |piece: i128| {
            self.values.spans().iter().any(|&(first, last)| {
                let (first, last) = (first >> (low - shift), last >> (low - shift));
                (piece - first).rem_euclid(count) <= last - first
            })
        };
        let mut set = [false; 256];
        for (byte, allowed) in (0_i128..).zip(&mut set) {
            *allowed = possible((byte >> (low % 8)) % count);
        }
        set
    }
}
