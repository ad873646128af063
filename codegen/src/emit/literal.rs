//! Values as Rust expressions that cannot panic.

use std::collections::HashMap;

use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use super::rust_type::{number_type, shape_type};
use super::tokens::{byte_array, decimal, field_ident, hex, real, variant_ident};
use crate::model::{Field, Fields, Meaning, Role, Run, Scalar, Shape, TypeId, Value};

/// The lints that a spec's numbers can set off.
pub(super) const FLOAT_LINTS: &[&str] = &["approx_constant", "excessive_precision", "unreadable_literal"];

impl Emitter<'_> {
    /// The struct `id` with these values; `name` is how the struct is spelt.
    pub(super) fn struct_literal(self, name: &TokenStream, id: TypeId, values: &Fields) -> TokenStream {
        let group = self.spec.group(id);
        let given: HashMap<&str, &Value> = values.iter().map(|(name, value)| (&**name, value)).collect();
        let member = |field: &Field| {
            let extended = matches!(
                field.scalar().map(|scalar| &scalar.meaning),
                Some(Meaning::CanId { extended_in, .. }) if given.get(extended_in.as_str()) == Some(&&Value::Bool(true))
            );
            let (ident, value) = (
                field_ident(&field.name),
                given.get(field.name.as_str()).map(|value| self.literal(&field.shape, value, extended)),
            );
            match value {
                Some(value) if field.is_option() => quote!(#ident: Some(#value)),
                Some(value) => quote!(#ident: #value),
                None => quote!(#ident: None),
            }
        };
        let members: Vec<TokenStream> = group.fields().filter(|field| field.role == Role::Value).map(member).collect();
        if members.is_empty() { name.clone() } else { quote!(#name { #(#members),* }) }
    }

    pub(super) fn literal(self, shape: &Shape, value: &Value, extended: bool) -> TokenStream {
        match (shape, value) {
            (Shape::Scalar(_), Value::Name(name)) => {
                let (ty, variant) = (shape_type(self.spec, shape), variant_ident(name));
                quote!(#ty::#variant)
            }
            (Shape::Scalar(scalar), _) => {
                let (ty, number) = (shape_type(self.spec, shape), self.scalar_literal(scalar, value, extended));
                if scalar.special.is_some() { quote!(#ty::Value(#number)) } else { number }
            }
            (_, Value::Ipv4(address)) if address.is_unspecified() => quote!(core::net::Ipv4Addr::UNSPECIFIED),
            (_, Value::Ipv4(address)) => {
                let octets = address.octets().map(decimal);
                quote!(core::net::Ipv4Addr::from([#(#octets),*]))
            }
            (_, Value::Mac(octets)) => {
                let octets = byte_array(octets);
                quote!(runtime::MacAddress::new(#octets))
            }
            (Shape::Bytes(run), Value::Bytes(bytes)) => match &bytes[..] {
                [first, rest @ ..] if rest.len() > 3 && rest.iter().all(|byte| byte == first) => {
                    let (byte, len) = (hex(*first), decimal(bytes.len()));
                    sequence(run, bytes.len(), &quote!([#byte; #len]))
                }
                _ => sequence(run, bytes.len(), &byte_array(bytes)),
            },
            (_, Value::Text(text)) if text.is_empty() => quote!(heapless::String::new()),
            (_, Value::Text(text)) => quote!(heapless::String::try_from(#text).unwrap_or_default()),
            (Shape::List(list), Value::List(items)) => {
                let mut literals = items.iter().map(|item| self.literal(&list.item.shape, item, false));
                let array = if items.len() > 4 && items.iter().all(|item| *item == items[0]) {
                    let (item, len) = (literals.next(), decimal(items.len()));
                    quote!([(); #len].map(|()| #item))
                } else {
                    quote!([#(#literals),*])
                };
                sequence(&list.run, items.len(), &array)
            }
            (Shape::Group(id), Value::Group(fields)) => self.struct_literal(&shape_type(self.spec, shape), *id, fields),
            (Shape::Choice { choice, .. }, Value::Choice(name, inner)) => {
                let (ty, variant) = (self.type_ident(*choice), variant_ident(name));
                let field = self
                    .spec
                    .variants(*choice)
                    .iter()
                    .find(|own| *own.name == **name)
                    .and_then(|own| own.field.as_ref());
                let content = field
                    .zip(inner.as_ref())
                    .map(|(field, inner)| self.literal(&field.shape, inner, false))
                    .into_iter();
                quote!(#ty::#variant #((#content))*)
            }
            _ => quote!(Default::default()),
        }
    }

    fn scalar_literal(self, scalar: &Scalar, value: &Value, extended: bool) -> TokenStream {
        let id = |extended: bool, number: i128| {
            let ty = if extended { quote!(embedded_can::ExtendedId) } else { quote!(embedded_can::StandardId) };
            let raw = u64::try_from(number).ok().filter(|raw| *raw != 0).map(hex);
            raw.map_or(quote!(#ty::ZERO), |raw| quote!(#ty::new(#raw).unwrap_or(#ty::ZERO)))
        };
        let ty = number_type(self.spec, scalar);
        match (&scalar.meaning, value) {
            (_, Value::Bool(flag)) => quote!(#flag),
            (_, Value::Set(bits)) => {
                let bits = hex(*bits);
                quote!(#ty::from_bits(#bits))
            }
            (_, Value::Real(number)) if number.is_nan() => quote!(#ty::NAN),
            (_, Value::Real(number)) if number.is_infinite() => {
                if *number > 0.0 {
                    quote!(#ty::INFINITY)
                } else {
                    quote!(#ty::NEG_INFINITY)
                }
            }
            (_, Value::Real(number)) => real(*number),
            (Meaning::StandardId, Value::Integer(number)) => id(false, *number),
            (Meaning::ExtendedId, Value::Integer(number)) => id(true, *number),
            (Meaning::CanId { .. }, Value::Integer(number)) => {
                let inner = id(extended, *number);
                quote!(#inner.into())
            }
            (meaning, Value::Integer(number)) => {
                let number = decimal(*number);
                if matches!(meaning, Meaning::Enum(_)) { quote!(#ty::from(#number)) } else { number }
            }
            _ => quote!(Default::default()),
        }
    }
}

fn sequence(run: &Run, len: usize, array: &TokenStream) -> TokenStream {
    match (run.length.single(), len) {
        (Some(_), _) => array.clone(),
        (None, 0) => quote!(heapless::Vec::new()),
        (None, _) => quote!(heapless::Vec::from_array(#array)),
    }
}
