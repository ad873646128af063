//! Puts the bodies of a struct's or a choice's methods into the traits that it needs.

use cmdwire_plan::steps::{LinkKind, Source};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::paths::{is_linked, local};
use super::site::{Site, demanded, slot};

pub(super) struct Bodies {
    /// The tag of a choice.
    pub tag: Option<TokenStream>,
    pub len: TokenStream,
    /// Statements that make the demands on counts, sizes and tags.
    pub demands: TokenStream,
    /// Statements that check and write the value.
    pub encode: TokenStream,
    /// Statements, and the expression of the value.
    pub decode: (TokenStream, TokenStream),
}

pub(super) fn write(site: Site<'_>, name: &Ident, bodies: &Bodies) -> TokenStream {
    let (paths, scope) = (site.paths, site.scope);
    let (runtime, derived, reader, writer) = (&paths.runtime, &paths.derived, &paths.reader, &paths.writer);
    let [tag, field, links, request] = ["tag", "name", "links", "request"].map(local);
    let Bodies { len, demands, encode, decode: (reads, value), .. } = bodies;
    let (cells, slots) = declarations(site);
    let encoded = quote!(#derived::Result<(), #runtime::EncodeError>);
    let decoded = quote!(#derived::Result<Self, #runtime::DecodeError>);
    let (input, output) = (quote!(#reader: &mut #runtime::Reader<'_>), quote!(#writer: &mut #runtime::Writer<'_>));
    let own_tag = bodies.tag.as_ref().map(|body| quote!(#[inline] fn tag(&self) -> u64 { #body }));
    let common = quote!(#own_tag #[inline] fn encoded_len(&self) -> usize { #len });
    if !is_linked(scope) {
        let (own, parameters) = match bodies.tag {
            Some(_) => (quote!(WireChoice), quote!(#tag: u64, #input, #field: &'static str)),
            None => (quote!(Wire), input),
        };
        // Where speed counts, a message must be built in place, however many callers decode it.
        return quote! {
            #[automatically_derived]
            impl #runtime::#own for #name {
                #common
                #[inline]
                fn encode(&self, #output) -> #encoded { #cells #encode #derived::Ok(()) }
                #[cfg_attr(any(debug_assertions, target_os = "none"), inline)]
                #[cfg_attr(not(any(debug_assertions, target_os = "none")), inline(always))]
                fn decode(#parameters) -> #decoded { #slots #reads #derived::Ok(#value) }
            }
        };
    }
    let (linked, count) = (paths.linked(scope), scope.links.len());
    let cells_out = scope.links.iter().map(|link| demanded(link.variable));
    let slots_out = scope.links.iter().map(|link| slot(link.variable));
    // With nothing to share, a struct can be a whole payload.
    let payload = (count == 0 && bodies.tag.is_none()).then(|| {
        quote! {
            #[automatically_derived]
            impl #runtime::Wire for #name {
                const NEEDS_REQUEST: bool = true;
                #[inline]
                fn check_answer(&self, #request: &[u64]) -> #encoded { #linked::demand(self, &mut [], #request) }
                #[inline]
                fn encoded_len(&self) -> usize { #linked::encoded_len(self) }
                #[inline]
                fn encode(&self, #output) -> #encoded { #linked::encode(self, #writer, []) }
                #[inline]
                fn decode(#input) -> #decoded { #runtime::Wire::decode_answer(#reader, &[]) }
                #[inline]
                fn decode_answer(#input, #request: &[u64]) -> #decoded { #linked::decode(0, #reader, "", &mut [], #request) }
            }
        }
    });
    quote! {
        #[automatically_derived]
        impl #linked for #name {
            #common
            #[inline]
            fn demand(&self, #links: &mut [#derived::Option<u64>; #count], #request: &[u64]) -> #encoded {
                #cells #demands *#links = [#(#cells_out),*];
                #derived::Ok(())
            }
            #[inline]
            fn encode(&self, #output, #links: [#derived::Option<u64>; #count]) -> #encoded {
                let #request: &[u64] = &[];
                #cells #encode #derived::Ok(())
            }
            #[inline]
            fn decode(#tag: u64, #input, #field: &'static str, #links: &mut [u64; #count], #request: &[u64]) -> #decoded {
                #slots #reads *#links = [#(#derived::link(#slots_out)),*];
                #derived::Ok(#value)
            }
        }
        #payload
    }
}

/// The local variables of `encode`, and those of `decode` that no field of this type sets.
fn declarations(Site { paths, scope, plans, .. }: Site<'_>) -> (TokenStream, TokenStream) {
    let (derived, links) = (&paths.derived, local("links"));
    let (mut cells, mut slots) = (TokenStream::new(), TokenStream::new());
    for variable in 0..scope.variables.len() {
        let link = scope.links.iter().position(|link| link.variable == variable);
        let (cell, slot) = (demanded(variable), slot(variable));
        if plans.get(variable).is_none_or(|plan| matches!(plan.source, Source::Derived(_))) {
            let first = link.map_or_else(|| quote!(#derived::None), |link| quote!(#links[#link]));
            cells.extend(quote!(let mut #cell: #derived::Option<u64> = #first;));
        }
        if variable >= plans.len() {
            let link = link.filter(|&link| matches!(scope.links[link].kind, LinkKind::Uses { .. }));
            let first = link.map_or_else(|| quote!(0), |link| quote!(#links[#link]));
            slots.extend(quote!(let mut #slot: u64 = #first;));
        }
    }
    (cells, slots)
}
