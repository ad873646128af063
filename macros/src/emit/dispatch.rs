//! The impls that pick a message by its frame, and call a device's method for it.

use std::collections::BTreeMap;

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::Path;

use super::paths::{Paths, local};
use crate::parse::{Dispatch, Message};

pub(crate) fn dispatch(paths: &Paths, name: &Ident, all: &Dispatch) -> TokenStream {
    let (Paths { runtime, derived, .. }, Dispatch { protocol, unknown, messages, .. }) = (paths, all);
    let [frame, missed, message, header, buffer] = ["frame", "missed", "message", "header", "buffer"].map(local);
    let side = if all.is_host { quote!(#runtime::table::Side::Host) } else { quote!(#runtime::table::Side::Device) };
    let wrap = local("wrap");
    let decode = |Message { ident, ty, .. }: &Message| {
        quote!(return match #derived::decode_message(&#frame) {
            #derived::Ok(#message) => #wrap(#derived::Ok(Self::#ident(#message))),
            #derived::Err(_) => #wrap(#derived::Err(#derived::decode_error::<#ty>(&#frame))),
        })
    };
    let selection = select(paths, name, all, decode);
    let (idents, types): (Vec<&Ident>, Vec<_>) = messages.iter().map(|message| (&message.ident, &message.ty)).unzip();
    let coded = messages.iter().filter_map(|Message { ident, ty, code, .. }| {
        let (code, wrong) = ((*code)?, format!("the `code` of `{ident}` is not that of its message"));
        Some(quote!(::core::assert!(::core::matches!(<#ty as #runtime::Message>::INFO.code(), #derived::Some(#code)), #wrong);))
    });
    let serves = all.device.as_ref().map(|device| serves(paths, name, all, device));
    quote! {
        const _: () = { #(#coded)* };
        #[automatically_derived]
        impl #runtime::Dispatch for #name {
            type Protocol = #protocol;
            type Buffer = [u8; <#protocol as #runtime::Protocol>::FRAMING.buffer_len(#side)];
            const SIDE: #runtime::table::Side = #side;
            #[inline(always)]
            fn from_frame_into<Wrapped_>(
                #frame: &#runtime::frame::Frame<'_>,
                #wrap: impl #derived::FnOnce(#derived::Result<Self, #runtime::DecodeError>) -> Wrapped_,
            ) -> Wrapped_ {
                let mut #missed: #derived::Option<&'static str> = #derived::None;
                #selection
                #wrap(#derived::unknown_message::<Self, _>(#frame, #missed).map(Self::#unknown))
            }
            #[inline]
            fn is_known(&self) -> bool { !::core::matches!(self, Self::#unknown(_)) }
            fn encode_frame_with<'buffer>(
                &self,
                #header: &<#protocol as #runtime::Protocol>::Header,
                #buffer: &'buffer mut [u8],
            ) -> #derived::Result<&'buffer [u8], #runtime::EncodeError> {
                match self {
                    #(Self::#idents(#message) => #derived::encode_message::<Self, _>(#message, #header, #buffer),)*
                    Self::#unknown(#message) => #derived::encode_unknown::<Self, _>(#message, #header, #buffer),
                }
            }
        }
        #(
            #[automatically_derived]
            impl #derived::From<#types> for #name {
                #[inline]
                fn from(#message: #types) -> Self { Self::#idents(#message) }
            }
        )*
        #serves
    }
}

/// Runs `then`, which must leave the block, for the message that the frame is: by a jump on the code, and then by trying those that have none.
fn select(paths: &Paths, name: &Ident, all: &Dispatch, then: impl Fn(&Message) -> TokenStream) -> TokenStream {
    let (Paths { runtime, derived, .. }, [frame, missed]) = (paths, ["frame", "missed"].map(local));
    let mut by_code: BTreeMap<Option<u32>, Vec<&Message>> = BTreeMap::new();
    all.messages.iter().for_each(|message| by_code.entry(message.code).or_default().push(message));
    let attempts = |messages: &[&Message], has_code: bool| {
        let attempt = |message: &&Message| {
            let (ty, then) = (&message.ty, then(message));
            quote!(if #derived::select::<#name, #ty, #has_code>(&mut #frame, &mut #missed) { #then; })
        };
        messages.iter().map(attempt).collect::<TokenStream>()
    };
    let uncoded = by_code.remove(&None).map(|messages| attempts(&messages, false));
    let arms = by_code.iter().map(|(code, messages)| {
        let (code, attempts) = (paths.option(*code), attempts(messages, true));
        quote!(#code => { #attempts })
    });
    quote! {
        let mut #frame: #runtime::frame::Frame<'_> = *#frame;
        match #derived::code_of(&#frame) { #(#arms)* _ => {} }
        #uncoded
    }
}

fn serves(paths: &Paths, name: &Ident, all: &Dispatch, device: &Path) -> TokenStream {
    let (Paths { runtime, derived, .. }, protocol) = (paths, &all.protocol);
    let [frame, missed, target, responder, given, own, request, sent] =
        ["frame", "missed", "device", "responder", "given", "own", "request", "sent"].map(local);
    let call = |Message { ty, method, sends, .. }: &Message| {
        let serve = if *sends { quote!(serve_sending::<#ty, Served_, _>) } else { quote!(serve::<#ty, Served_>) };
        quote! {
            let #derived::Ok(#request) = #derived::decode_message(&#frame) else {
                return #derived::Ok(#derived::Some(#runtime::dispatch::Rejection::BadLength));
            };
            break 'answered #derived::#serve((#request, &#frame), #responder, #target, #device::#method)
        }
    };
    let selection = select(paths, name, all, call);
    let unknown = quote!(#derived::Ok(#derived::Some(#missed)));
    // All answers leave through one place, which keeps each command's code small.
    let body = if all.messages.is_empty() {
        unknown
    } else {
        quote! {
            let #sent: #derived::Result<(), #runtime::EncodeError> = 'answered: { #selection return #unknown; };
            #sent.map(|()| #derived::None)
        }
    };
    let own_header = all.has_own_header.then(|| {
        quote! {
            #[inline]
            fn own_header(#target: &Served_, #given: &mut #runtime::__private::HeaderValues) {
                let mut #own = #runtime::Header::from_values(#given);
                #device::own_header(#target, &mut #own);
                *#given = #runtime::Header::to_values(&#own);
            }
        }
    });
    quote! {
        #[automatically_derived]
        impl<Served_: #device + ?#derived::Sized> #runtime::dispatch::Serves<Served_> for #protocol {
            #[inline]
            fn accepts(#target: &mut Served_, #given: &#runtime::__private::HeaderValues) -> bool {
                #device::accepts(#target, &#runtime::Header::from_values(#given))
            }
            #own_header
            #[cfg_attr(not(debug_assertions), inline(always))]
            #[allow(clippy::result_large_err, reason = "a failure is as large as its message")]
            fn handle(
                #target: &mut Served_,
                #frame: &#runtime::frame::Frame<'_>,
                #responder: &mut #runtime::__private::Responder<'_>,
            ) -> #derived::Result<#derived::Option<#runtime::dispatch::Rejection>, #runtime::EncodeError> {
                let mut #missed: #runtime::dispatch::Rejection = #runtime::dispatch::Rejection::UnknownCommand;
                #body
            }
            #[inline]
            fn rejected(#target: &mut Served_, #given: #runtime::dispatch::Rejection) { #device::rejected(#target, #given); }
        }
    }
}
