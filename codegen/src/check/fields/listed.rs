//! Numbers with names: an enum's values, a number's special values, and the tags of a choice.

use std::collections::BTreeMap;

use super::special::special_bits;
use crate::check::checker::Checker;
use crate::check::facts::Facts;
use crate::check::names::{Namespace, check_not_reserved, check_snake_case};
use crate::check::numbers::{bits, check_within, lone_integer, show};
use crate::check::reserved;
use crate::diagnostic::{Checked, Stop, error, fail};
use crate::model::{Endian, Enum, EnumValue, Ranges, Scalar};
use crate::raw::{self, At, Entries, Entry, Map};
use crate::syntax::names::variant_name;
use crate::syntax::{Span, parse_integer};

const MAX_LISTED: usize = 4096;

/// The numbers and names of one listing, each taken once.
pub(super) struct Listing {
    /// The number that they must fit.
    scalar: Scalar,
    /// They are the bits of its special values.
    is_special: bool,
    /// For the first of each range of numbers, its last and its place.
    taken: BTreeMap<i128, (i128, Span)>,
    names: Namespace,
}

impl Listing {
    pub fn new(width: u8, signed: bool) -> Self {
        let scalar = Scalar { signed, ..Scalar::unsigned(width, Endian::Big) };
        Self { scalar, is_special: false, taken: BTreeMap::new(), names: Namespace::default() }
    }

    /// Takes the numbers that `text` gives, and also says which of them is encoded.
    fn numbers(&mut self, checker: &mut Checker<'_>, text: &str, span: Span) -> Checked<(i128, Ranges)> {
        let (main, all) = if self.is_special {
            special_bits(&self.scalar, text, span)?
        } else if text.contains("..") {
            let hint = "list each number; only the `special` values of a number can be ranges";
            return fail(span, "an enum or a choice lists single numbers", hint);
        } else {
            let number = lone_integer(text, span)?;
            check_within((number, number), self.scalar.stored_bounds(), &bits(self.scalar.width), span)?;
            (number, Ranges::only(number))
        };
        checker.spend(all.spans().len() - 1, span)?;
        for &(low, high) in all.spans() {
            if let Some((start, (_, first))) = self.taken.range(..=high).next_back().filter(|(_, (end, _))| *end >= low)
            {
                let message = format!("the number {} is listed twice", show(low.max(*start)));
                return Err(error(span, message, "a number has one name").also(*first, "first listed here"));
            }
            self.taken.insert(low, (high, span));
        }
        Ok((main, all))
    }

    /// The number of an entry, and all that mean the same.
    pub fn key<T>(&mut self, checker: &mut Checker<'_>, entry: &Entry<T>) -> Checked<(i128, Ranges)> {
        if entry.name.starts_with(char::is_alphabetic) && parse_integer(&entry.name).is_err() {
            return fail(entry.span, "expected a number, found a name", "the number comes first: `1: running`");
        }
        self.numbers(checker, &entry.name, entry.span)
    }

    pub fn name(&mut self, name: Option<&At<String>>) -> Checked<String> {
        let name = name.ok_or(Stop::Reported)?;
        if parse_integer(name).is_ok() || name.bytes().all(|byte| byte.is_ascii_digit()) {
            let hint = format!("start it with a word, as in `value_{}`", name.value);
            return fail(name.span, format!("the name `{}` reads as a number", name.value), hint);
        }
        check_snake_case(name, name.span)?;
        self.names.claim("Rust variant", &variant_name(name), name.span)?;
        Ok(name.value.clone())
    }

    fn values(
        &mut self,
        checker: &mut Checker<'_>,
        entries: &At<Entries<Map<raw::EnumValue>>>,
    ) -> Checked<Vec<EnumValue>> {
        let taken = if self.is_special { reserved::SPECIAL_VARIANTS } else { reserved::ENUM_VARIANTS };
        check_all(checker, entries, |checker, entry, keys| {
            let ((number, own), name) = (self.key(checker, entry)?, self.name(keys.name.as_deref())?);
            let span = keys.name.as_ref().map_or(entry.span, |name| name.span);
            check_not_reserved("Rust variant", &variant_name(&name), taken, span)?;
            let mut also = vec![own.within((i128::MIN, number - 1)), own.within((number + 1, i128::MAX))];
            for other in keys.also.iter().flat_map(|others| &others.0) {
                also.push(self.numbers(checker, other, other.span)?.1);
            }
            let also = also.iter().flat_map(Ranges::spans).copied().collect();
            Ok(EnumValue { name, notes: keys.notes.to_model(), number, also })
        })
    }
}

/// Checks every entry, so that each error is reported.
pub(super) fn check_all<'e, R, T>(
    checker: &mut Checker<'_>,
    entries: &'e At<Entries<Map<R>>>,
    mut check_one: impl FnMut(&mut Checker<'_>, &'e Entry<Map<R>>, &'e R) -> Checked<T>,
) -> Checked<Vec<T>> {
    if entries.is_empty() {
        return fail(entries.key, "nothing is listed", "list at least one number with its name");
    } else if entries.len() > MAX_LISTED {
        return fail(entries.key, "an enum or a choice has at most 4,096 entries", "use a plain integer");
    }
    let mut passed = Vec::with_capacity(entries.len());
    for entry in entries.iter() {
        let keys = entry.value.as_ref().ok_or(Stop::Reported).and_then(Map::valid);
        let one = keys.and_then(|keys| check_one(checker, entry, keys));
        passed.extend(checker.report.take(one));
    }
    if passed.len() == entries.len() { Ok(passed) } else { Err(Stop::Reported) }
}

/// An enum of `width` bits, or of as many as its numbers need.
pub(in crate::check) fn check_enum(
    checker: &mut Checker<'_>,
    entries: &At<Entries<Map<raw::EnumValue>>>,
    width: Option<u8>,
    signed: bool,
) -> Checked<(Enum, Facts)> {
    let mut listing = Listing::new(width.unwrap_or(64), signed);
    let values = listing.values(checker, entries)?;
    let numbers = listing.taken.iter().map(|(number, (_, span))| (*number, *span));
    let extremes = numbers.clone().min().zip(numbers.max()).ok_or(Stop::Reported)?.into();
    let facts = Facts { extremes, ..Facts::default() };
    let needed = (1..64).find(|width| facts.extremes[1].0 >> width == 0).unwrap_or(64);
    let mut listed = Enum::new(width.unwrap_or(needed), values);
    listed.signed = signed;
    Ok((listed, facts))
}

/// The special values of `scalar`.
pub(super) fn check_special(
    checker: &mut Checker<'_>,
    entries: &At<Entries<Map<raw::EnumValue>>>,
    scalar: &Scalar,
) -> Checked<Enum> {
    let mut listing = Listing { scalar: scalar.clone(), is_special: true, ..Listing::new(scalar.width, false) };
    let mut listed = Enum::new(scalar.width, listing.values(checker, entries)?);
    listed.otherwise = Some(Box::new(scalar.clone()));
    Ok(listed)
}
