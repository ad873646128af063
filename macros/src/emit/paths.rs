//! Every path and local name in derived code, so that nothing in the user's scope can stand in for one.

use std::fmt::Debug;

use cmdwire_plan::steps::{Link, LinkKind, Scope};
use cmdwire_plan::{Coding, Endian, Ranges, Scale, Storage};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote};
use syn::Path;

use crate::lowered::Integer;

pub(crate) struct Paths {
    pub(super) runtime: Path,
    /// The runtime's module for derived code, which also has the names of `core` that it uses.
    pub(super) derived: TokenStream,
    pub(super) reader: Ident,
    pub(super) writer: Ident,
}

impl Paths {
    pub(crate) fn new(runtime: &Path) -> Self {
        Self {
            runtime: runtime.clone(),
            derived: quote!(#runtime::__private),
            reader: local("reader"),
            writer: local("writer"),
        }
    }

    /// Leaves `decode` with an error.
    pub(super) fn refuse_bytes(&self, kind: &str, field: &str) -> TokenStream {
        let (Self { runtime, derived, .. }, kind) = (self, format_ident!("{kind}"));
        quote!({ #derived::seldom(); return #derived::Err(#runtime::DecodeError::new(#runtime::DecodeErrorKind::#kind, #field)) })
    }

    /// Leaves `encode` with an error.
    pub(super) fn refuse_value(&self, kind: &str, field: &str, limit: &str) -> TokenStream {
        let (Self { runtime, derived, .. }, kind) = (self, format_ident!("{kind}"));
        let limit = quote!(#runtime::Limit { kind: #runtime::EncodeErrorKind::#kind, field: #field, text: #limit });
        quote!({ #derived::seldom(); return #derived::Err(#runtime::EncodeError::new(&#limit)) })
    }

    /// The content of `option`, or else `refusal`.
    pub(super) fn unwrap_or(&self, option: &TokenStream, refusal: &TokenStream) -> TokenStream {
        let (derived, found) = (&self.derived, local("found"));
        quote!(match #option { #derived::Some(#found) => #found, #derived::None => #refusal })
    }

    /// The variant `value` of the enum of this name in `cmdwire_numbers`.
    pub(super) fn variant(&self, name: &str, value: impl Debug) -> TokenStream {
        let (derived, name, variant) =
            (&self.derived, format_ident!("{name}"), format_ident!("{}", format!("{value:?}")));
        quote!(#derived::#name::#variant)
    }

    pub(super) fn storage(&self, Storage { bytes, endian, bits_per_byte, swaps_words }: Storage) -> TokenStream {
        let (derived, endian) = (&self.derived, self.variant("Endian", endian));
        quote!((#derived::Storage { bytes: #bytes, endian: #endian, bits_per_byte: #bits_per_byte, swaps_words: #swaps_words }))
    }

    pub(super) fn coding(&self, Coding { width, sign, digits, pad }: Coding) -> TokenStream {
        let (derived, sign, pad) = (&self.derived, self.variant("Sign", sign), self.option(pad));
        let digits = self.option(digits.map(|digits| self.variant("Digits", digits)));
        quote!((#derived::Coding { width: #width, sign: #sign, digits: #digits, pad: #pad }))
    }

    pub(super) fn scale(&self, Scale { multiply, add, divide }: Scale) -> TokenStream {
        let derived = &self.derived;
        quote!((#derived::Scale { multiply: #multiply, add: #add, divide: #divide }))
    }

    pub(super) fn read_word(&self, bytes: u8, endian: Endian, field: &str) -> TokenStream {
        let (Self { derived, reader, .. }, bytes, endian) = (self, usize::from(bytes), self.variant("Endian", endian));
        quote!(#derived::read_word::<#bytes>(#reader, #endian, #field)?)
    }

    pub(super) fn write_word(&self, bytes: u8, endian: Endian, bits: &TokenStream) -> TokenStream {
        let (Self { derived, writer, .. }, bytes, endian) = (self, usize::from(bytes), self.variant("Endian", endian));
        quote!(#derived::write_word::<#bytes>(#writer, #endian, #bits)?;)
    }

    /// The `Linked` trait of a type that has `scope`.
    pub(super) fn linked(&self, scope: &Scope) -> TokenStream {
        let mark = |link: &Link| if matches!(link.kind, LinkKind::Holds(_)) { b'+' } else { b'-' };
        let bytes = scope.links.iter().flat_map(|link| link.name.bytes().chain([mark(link)]));
        let names =
            bytes.fold(u32::from(scope.needs_request), |hash, byte| hash.wrapping_mul(257).wrapping_add(byte.into()));
        let (derived, count) = (&self.derived, scope.links.len());
        quote!(#derived::Linked::<#count, #names>)
    }

    /// The trait of a type that has `scope`. `usual` is that of a type which stands by itself.
    pub(super) fn trait_of(&self, scope: &Scope, usual: &str) -> TokenStream {
        let (runtime, usual) = (&self.runtime, format_ident!("{usual}"));
        if is_linked(scope) { self.linked(scope) } else { quote!(#runtime::#usual) }
    }

    pub(super) fn option(&self, value: Option<impl quote::ToTokens>) -> TokenStream {
        let derived = &self.derived;
        value.map_or_else(|| quote!(#derived::None), |value| quote!(#derived::Some(#value)))
    }
}

/// A variable that the user's names cannot meet.
pub(super) fn local(name: &str) -> Ident {
    Ident::new(&format!("_{name}"), Span::mixed_site())
}

/// Whether a type with these variables needs numbers from the outside, or holds some for it.
pub(super) fn is_linked(scope: &Scope) -> bool {
    scope.needs_request || !scope.links.is_empty()
}

/// The request's values, as they are passed to a type that has `scope`.
pub(super) fn request_for(scope: &Scope) -> TokenStream {
    let request = local("request");
    if scope.needs_request { quote!(#request) } else { quote!(&[]) }
}

pub(super) fn literal(value: i128) -> Literal {
    Literal::i128_unsuffixed(value)
}

pub(super) fn pattern(numbers: &Ranges) -> TokenStream {
    let pieces = numbers.spans().iter().map(|&(low, high)| {
        let (first, last) = (literal(low), literal(high));
        if low == high { quote!(#first) } else { quote!(#first..=#last) }
    });
    quote!(#(#pieces)|*)
}

/// Whether `value`, of the type `integer`, is one of `numbers`.
pub(super) fn is_among(value: &TokenStream, numbers: &Ranges, integer: Integer) -> TokenStream {
    let numbers = numbers.within(integer.bounds());
    let pattern = pattern(&numbers);
    match *numbers.spans() {
        [] => quote!(false),
        [all] if all == integer.bounds() => quote!(true),
        _ => quote!(::core::matches!(#value, #pattern)),
    }
}

/// Whether the `usize` `len` is one of `lengths`.
pub(super) fn is_length(len: &TokenStream, lengths: &Ranges) -> TokenStream {
    is_among(&quote!(#len as u64), lengths, Integer::U64)
}
