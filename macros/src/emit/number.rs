//! The code between a number's value, its bits in a `u64`, and its bytes.

use cmdwire_plan::steps::{RequestField, Test};
use cmdwire_plan::{Meaning, Number, Ranges, Scalar, Sign};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::paths::{is_among, literal, local};
use super::site::{Site, slot};
use crate::lowered::Integer;

/// Arithmetic wraps in 64 bits, which is exact because the result is known to fit its type.
#[expect(clippy::cast_possible_truncation, clippy::cast_sign_loss, reason = "it is meant to wrap")]
fn wrapped(value: i128) -> Literal {
    Literal::u64_suffixed(value as u64)
}

impl Site<'_> {
    /// Reads the bits of a number outside a word.
    pub(super) fn read_bits(self, Number { scalar, storage, extended, .. }: &Number) -> TokenStream {
        let (derived, reader, name) = (&self.paths.derived, &self.paths.reader, self.label());
        if let (Meaning::CanId { shrinks: true, .. }, Some(flag)) = (&scalar.meaning, extended.map(slot)) {
            let endian = self.paths.variant("Endian", storage.endian);
            return quote!(#derived::read_id(#reader, #endian, #flag, #name)?);
        } else if storage.is_plain() {
            return self.paths.read_word(storage.bytes, storage.endian, name);
        }
        let (least, greatest) = scalar.length.unwrap_or((storage.bytes, storage.bytes));
        let (least, greatest, storage, mask) =
            (usize::from(least), usize::from(greatest), self.paths.storage(*storage), scalar.mask());
        let (size, refusal) = (local("size"), self.refuse_bytes("BadLength"));
        let size = if scalar.varies() {
            quote!(match #reader.rest().len() { #size @ #least..=#greatest => #size, _ => #refusal })
        } else {
            quote!(#least)
        };
        quote!(#derived::gather(#reader.take(#size, #name)?, #storage, #mask, #name)?)
    }

    /// Writes the bits of a number of one size outside a word.
    pub(super) fn write_bits(self, Number { storage, .. }: &Number, bits: &TokenStream) -> TokenStream {
        if storage.is_plain() {
            return self.paths.write_word(storage.bytes, storage.endian, bits);
        }
        let (writer, size, storage) = (&self.paths.writer, usize::from(storage.bytes), self.paths.storage(*storage));
        quote!(#storage.write(#bits, #writer.reserve(#size)?);)
    }

    /// Checks and writes a number outside a word.
    pub(super) fn write_number(self, number: &Number, value: &TokenStream) -> TokenStream {
        let (derived, writer, bits) = (&self.paths.derived, &self.paths.writer, local("bits"));
        let write = if let Meaning::CanId { shrinks: true, .. } = number.scalar.meaning {
            let endian = self.paths.variant("Endian", number.storage.endian);
            quote!(#derived::write_id(#writer, #endian, #derived::is_extended(#value), #bits)?;)
        } else if number.scalar.varies() {
            let storage = self.paths.storage(number.storage);
            quote!(#storage.write(#bits, #writer.reserve(#storage.size_of(#bits))?);)
        } else {
            self.write_bits(number, &quote!(#bits))
        };
        let stored = self.store(number, value);
        quote!({ let #bits: u64 = #stored; #write })
    }

    /// The bytes that a number outside a word takes.
    pub(super) fn number_len(self, number: &Number, value: &TokenStream) -> TokenStream {
        let (derived, size) = (&self.paths.derived, usize::from(number.storage.bytes));
        if let Meaning::CanId { shrinks: true, .. } = number.scalar.meaning {
            quote!((if #derived::is_extended(#value) { 4_usize } else { 2_usize }))
        } else if number.scalar.varies() {
            // A value that cannot be stored has no length, and encoding says why.
            let (runtime, storage, bits) = (&self.paths.runtime, self.paths.storage(number.storage), local("bits"));
            let stored = self.store(number, value);
            let attempt = quote!(|| -> #derived::Result<u64, #runtime::EncodeError> { #derived::Ok(#stored) });
            quote!((#attempt)().map_or(0, |#bits| #storage.size_of(#bits)))
        } else {
            quote!(#size)
        }
    }

    /// The value that `bits` store.
    pub(super) fn load(self, number: &Number, bits: &TokenStream) -> TokenStream {
        let (derived, found) = (&self.paths.derived, local("special"));
        let value = self.load_as(number, self.rust().integer, bits);
        if number.scalar.special.is_none() {
            return value;
        }
        quote!(match #derived::Special::named(#bits) {
            #derived::Some(#found) => #found,
            #derived::None => #derived::Special::from_number(#value),
        })
    }

    /// The `Option<u64>` of a number of the request.
    pub(super) fn load_requested(self, RequestField { index, number, .. }: &RequestField) -> TokenStream {
        let (derived, name, [request, bits]) = (&self.paths.derived, self.label(), ["request", "bits"].map(local));
        let (storage, mask) = (self.paths.storage(number.storage), number.scalar.mask());
        let value = self.load_as(number, Integer::widest(number.scalar.bounds().0 < 0), &quote!(#bits));
        quote!(match #derived::requested(#request, #index, #storage, #mask, #name)? {
            #derived::Some(#bits) => #derived::Some(#derived::link(#value)),
            #derived::None => #derived::None,
        })
    }

    fn load_as(self, number: &Number, integer: Integer, bits: &TokenStream) -> TokenStream {
        let (runtime, derived, coding) = (&self.paths.runtime, &self.paths.derived, number.coding);
        let or_refuse = |option| self.paths.unwrap_or(&option, &self.refuse_bytes("BadValue"));
        let spare = 64 - u32::from(coding.width);
        let stored = match (coding.sign, coding.digits) {
            (Sign::Unsigned, None) => bits.clone(),
            (Sign::TwosComplement, None) => quote!((((#bits << #spare) as i64 >> #spare) as u64)),
            _ => {
                let coding = self.paths.coding(coding);
                let read = or_refuse(quote!(#coding.read(#bits)));
                quote!((#read))
            }
        };
        match number.scalar.meaning {
            Meaning::PLAIN => quote!(#stored as #integer),
            Meaning::Integer { scale, offset } => {
                let [scale, offset] = [scale, offset].map(wrapped);
                quote!(u64::wrapping_mul(#stored, #scale).wrapping_add(#offset) as #integer)
            }
            Meaning::Real { scale, .. } => {
                let scale = self.paths.scale(scale);
                quote!(#scale.meant(#stored as i64))
            }
            Meaning::Float { .. } if coding.width == 32 => quote!(f32::from_bits(#bits as u32)),
            Meaning::Float { .. } => quote!(f64::from_bits(#bits)),
            Meaning::Bool => quote!((#bits != 0)),
            Meaning::Enum(_) => or_refuse(quote!(#runtime::WireEnum::from_number(#stored))),
            Meaning::Set => quote!(#runtime::BitSet::from_bits(#bits)),
            Meaning::StandardId => or_refuse(quote!(#derived::standard_id(#bits))),
            Meaning::ExtendedId => or_refuse(quote!(#derived::extended_id(#bits))),
            Meaning::CanId { .. } => {
                let flag = number.extended.map(slot);
                or_refuse(quote!(#derived::can_id(#bits, #flag)))
            }
        }
    }

    /// The number by which ranges, conditions and masks know `value`.
    pub(super) fn number_of(self, scalar: &Scalar, value: &TokenStream) -> TokenStream {
        let (runtime, derived, integer) = (&self.paths.runtime, &self.paths.derived, self.rust().integer);
        match scalar.meaning {
            Meaning::Bool => quote!((#value as u64)),
            Meaning::Enum(_) => quote!((#runtime::WireEnum::number(&#value) as #integer)),
            Meaning::Set => quote!(#value.bits()),
            _ if scalar.is_identifier() => quote!(#derived::raw_id(#value)),
            _ => value.clone(),
        }
    }

    /// The number of a field that a condition, a rule or a mask names.
    pub(super) fn own_number(self, value: &TokenStream) -> TokenStream {
        let number = self.plan().layout.number().expect("the lowering lets only numbers be tested");
        self.number_of(&number.scalar, value)
    }

    /// Whether `test` holds, where `value` is that of the tested field.
    pub(super) fn holds(self, test: &Test, value: &TokenStream) -> TokenStream {
        let tested = self.at(test.field);
        let is_listed = is_among(&tested.own_number(value), &test.values, tested.rust().integer);
        if test.negated { quote!(!#is_listed) } else { is_listed }
    }

    /// The bits of `value`, after its limits are checked.
    pub(super) fn store(self, number: &Number, value: &TokenStream) -> TokenStream {
        let (derived, [own, bits]) = (&self.paths.derived, ["plain", "bits"].map(local));
        let Some(_) = number.scalar.special else {
            return self.store_as(number, self.rust().integer, &self.number_of(&number.scalar, value));
        };
        let (stored, mask) = (self.store_as(number, self.rust().integer, &quote!(#own)), number.scalar.mask());
        let is_free = quote!(!#derived::Special::is_named(&#value, #bits));
        let is_free = self.require(&is_free, "OutOfRange", "a number that is not stored as one of its special values");
        let fits = self.require(&quote!(#bits & !#mask == 0), "OutOfRange", "a special value that fits its bits");
        quote!(match #derived::Special::number(&#value) {
            #derived::Ok(#own) => { let #bits: u64 = #stored; #is_free #bits }
            #derived::Err(#bits) => { #fits #bits }
        })
    }

    /// The bits of `value`, which is a float, or else a whole number of the type `integer`.
    pub(super) fn store_as(self, number: &Number, integer: Integer, value: &TokenStream) -> TokenStream {
        let (scalar, given) = (&number.scalar, local("number"));
        let require = |test, limit: String| self.require(&test, "OutOfRange", &limit);
        let (low, high) = scalar.stored_bounds();
        // The type of an identifier keeps it within its 11 or 29 bits.
        let allowed = if scalar.is_identifier() && scalar.range.is_none() {
            Ranges::between(low, high)
        } else {
            scalar.allowed()
        };
        let is_allowed = || {
            let is_needed = !allowed.covers(&Ranges::between(integer.bounds().0, integer.bounds().1));
            is_needed.then(|| require(is_among(&quote!(#given), &allowed, integer), allowed.demand()))
        };
        let in_range = scalar.real_range().map(|(low, high)| {
            let [first, last] = [low, high].map(Literal::f64_suffixed);
            let ty = if matches!(scalar.meaning, Meaning::Float { .. }) && scalar.width == 32 {
                quote!(f32)
            } else {
                quote!(f64)
            };
            require(quote!((#first as #ty..=#last as #ty).contains(&#given)), format!("in {low}..{high}"))
        });
        let (check, bits) = match scalar.meaning {
            Meaning::PLAIN | Meaning::Enum(_) => (is_allowed(), self.code(number, &quote!(#given as u64))),
            Meaning::Integer { scale, .. } => {
                let (least, step, is_allowed) = (wrapped(scalar.bounds().0), wrapped(scale.abs()), is_allowed());
                let (distance, [low, high]) = (quote!((#given as u64).wrapping_sub(#least)), [low, high].map(wrapped));
                let on_step = scalar.steps().map(|limit| require(quote!(#distance % #step == 0), limit));
                let stored = if scale > 0 {
                    quote!(#low.wrapping_add(#distance / #step))
                } else {
                    quote!(#high.wrapping_sub(#distance / #step))
                };
                (Some(quote!(#is_allowed #on_step)), self.code(number, &stored))
            }
            Meaning::Real { scale, .. } => {
                let (derived, scale, stored) = (&self.paths.derived, self.paths.scale(scale), local("stored"));
                let (least, greatest) = scalar.real_bounds();
                let refusal = self.refuse_value("OutOfRange", &format!("in {least}..{greatest}"));
                let ([low, high], bits) = ([low, high].map(literal), self.code(number, &quote!(#stored as u64)));
                (
                    in_range,
                    quote!(match #scale.stored(#given) { #derived::Some(#stored @ #low..=#high) => #bits, _ => #refusal }),
                )
            }
            Meaning::Float { .. } => (in_range, quote!(#given.to_bits() as u64)),
            Meaning::Set => {
                let members =
                    (0..64).filter(|member| allowed.contains(*member)).fold(0_u64, |bits, member| bits | 1 << member);
                let limit = format!("a set of members {}", allowed.demand());
                (Some(require(quote!(#given & !#members == 0), limit)), quote!(#given))
            }
            Meaning::Bool if scalar.range.is_none() => (None, quote!(#given)),
            _ => (is_allowed(), quote!(#given)),
        };
        quote!({ let #given = #value; #check #bits })
    }

    /// The bits of a `stored` integer that is known to fit.
    fn code(self, Number { coding, .. }: &Number, stored: &TokenStream) -> TokenStream {
        let mask = coding.mask();
        if let (Sign::Unsigned | Sign::TwosComplement, None) = (coding.sign, coding.digits) {
            return quote!(#stored & #mask);
        }
        let coding = self.paths.coding(*coding);
        quote!(#coding.write(#stored))
    }
}
