//! The numbers that one field holds and another needs: counts, sizes, tags and the subjects of conditions.

use cmdwire_plan::steps::{Count, Holder, RequestField, Scope, Series};

use super::errors::{BoxedError, Decoded};
use super::number::loaded;
use crate::model::Number;

/// A type with more variables than this keeps them on the heap.
const ON_STACK: usize = 16;

/// The variables of the type that is being read.
pub(super) struct Variables<'v> {
    pub scope: &'v Scope,
    pub numbers: &'v mut [i128],
    /// The stored values of the request that the payload answers; empty if that is not known.
    pub request: &'v [u64],
}

/// Runs `read` with a 0 for each variable of `scope`.
#[inline]
pub(super) fn with_numbers(scope: &Scope, read: impl FnOnce(&mut [i128]) -> Decoded) -> Decoded {
    let (mut few, mut many) = ([0; ON_STACK], Vec::new());
    read(few.get_mut(..scope.variables.len()).unwrap_or_else(|| {
        many.resize(scope.variables.len(), 0);
        &mut many
    }))
}

impl Variables<'_> {
    /// Runs `read` with the variables of `scope`, of which `links` names those that it shares with these.
    pub fn nested(
        &mut self,
        scope: &Scope,
        links: &[usize],
        read: impl FnOnce(&mut Variables<'_>) -> Decoded,
    ) -> Decoded {
        with_numbers(scope, |numbers| {
            for (link, &outer) in scope.links.iter().zip(links) {
                numbers[link.variable] = self.numbers[outer];
            }
            read(&mut Variables { scope, numbers, request: self.request })?;
            for (link, &outer) in scope.links.iter().zip(links) {
                self.numbers[outer] = numbers[link.variable];
            }
            Ok(())
        })
    }

    /// Whether `number` is a `can_id` whose flag is set.
    pub fn is_extended(&self, number: &Number) -> bool {
        number.extended.is_some_and(|flag| self.numbers[flag] != 0)
    }

    /// The number of bytes or items, if that is known before they are read.
    pub fn stated_len(&self, series: &Series) -> Decoded<Option<usize>> {
        match series.count {
            Count::Fixed(count) => Ok(Some(count)),
            Count::Held(holder) => self.held_len(holder),
            Count::Mask(mask) => Ok(Some(self.numbers[mask].count_ones() as usize)),
            Count::Terminator(_) | Count::Unpadded | Count::Rest => Ok(None),
        }
    }

    /// The count or size that `holder` has, unless that is a request which is not known.
    pub fn held_len(&self, holder: Holder) -> Decoded<Option<usize>> {
        let Some(len) = self.held(holder)? else { return Ok(None) };
        len.try_into().map(Some).map_err(|_| self.impossible_len(holder, len))
    }

    /// The tag that `holder` has.
    pub fn held_tag(&self, holder: Holder) -> Decoded<i128> {
        let unknown = || BoxedError::new(format_args!("cannot be read without the request's `{}`", self.name(holder)));
        self.held(holder)?.ok_or_else(unknown)
    }

    fn held(&self, holder: Holder) -> Decoded<Option<i128>> {
        match holder {
            Holder::Variable(variable) => Ok(Some(self.numbers[variable])),
            Holder::Request(index) => self.requested(&self.scope.requested[index]),
        }
    }

    fn requested(&self, RequestField { name, index, number }: &RequestField) -> Decoded<Option<i128>> {
        let Some(&word) = self.request.get(*index) else { return Ok(None) };
        let bits = number.storage.bits_in_word(word).filter(|bits| *bits <= number.coding.mask());
        let no_number = || BoxedError::new(format_args!("depends on the request's `{name}`, which is no number"));
        bits.and_then(|bits| number.number_of(&loaded(number, bits)?)).map(Some).ok_or_else(no_number)
    }

    #[cold]
    fn impossible_len(&self, holder: Holder, len: i128) -> BoxedError {
        BoxedError::new(format_args!("cannot have the length {len} that `{}` gives", self.name(holder)))
    }

    fn name(&self, holder: Holder) -> &str {
        match holder {
            Holder::Variable(variable) => &self.scope.variables[variable].name,
            Holder::Request(index) => &self.scope.requested[index].name,
        }
    }
}
