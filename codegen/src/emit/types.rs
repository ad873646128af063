//! The structs and enums of a spec's types and payloads.

use std::collections::HashMap;

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

use super::Emitter;
use super::attributes::{field_attribute, type_attributes, value_keys, word_attribute};
use super::docs::Docs;
use super::literal::FLOAT_LINTS;
use super::rust_type::{Traits, field_type, number_type, shape_type, unlisted_type};
use super::tokens::{allow, decimal, field_ident, hex, pattern, variant_ident};
use crate::describe;
use crate::interpret::{zero_fields, zero_value};
use crate::model::{Choice, Enum, Field, Group, Item, Meaning, Ranges, Role, TypeDef, TypeId, TypeKind, TypeOrigin};

/// What clippy takes for too many flags in a struct.
const MANY_BOOLS: usize = 4;

impl Emitter<'_> {
    pub(super) fn types(self) -> TokenStream {
        let (traits, mut message_docs) = (Traits::of_types(self.spec), self.message_docs());
        let definition = |(index, def): (usize, &TypeDef)| {
            let id = TypeId(index);
            let own = || {
                Docs::describing(&def.notes, &format!("The values of a field of type `{}`.", def.name))
                    .remarks(&def.notes)
            };
            let docs = message_docs.remove(&id).unwrap_or_else(|| Some(own()))?;
            let item = match &def.kind {
                TypeKind::Group(group) => self.group(id, group, traits[index]),
                TypeKind::Enum(listed) => self.value_enum(id, listed, traits[index]),
                TypeKind::Choice(choice) => self.choice(id, choice, traits[index]),
                TypeKind::Alias(_) => return None,
            };
            Some(quote!(#docs #[runtime::__private::data] #item))
        };
        let definitions: Vec<TokenStream> = self.spec.types.iter().enumerate().filter_map(definition).collect();
        let (aliases, conversions) = (self.reply_aliases(), self.conversions());
        quote!(#(#definitions)* #aliases #conversions)
    }

    /// `From` both ways between a named group and each message that has the same fields.
    fn conversions(self) -> TokenStream {
        let groups = |origin: TypeOrigin| {
            let ids =
                (0..self.spec.types.len()).filter(move |&index| self.spec.types[index].origin == origin).map(TypeId);
            ids.filter_map(|id| {
                let TypeKind::Group(group) = &self.spec.types[id.0].kind else { return None };
                Some((group.fields().find(|field| field.role == Role::Value)?.name.as_str(), id))
            })
        };
        let mut named: HashMap<&str, Vec<TypeId>> = HashMap::new();
        groups(TypeOrigin::Named).for_each(|(first, id)| named.entry(first).or_default().push(id));
        let pairs = groups(TypeOrigin::Message).flat_map(|(first, copy)| {
            let same = named
                .get(first)
                .into_iter()
                .flatten()
                .filter(move |own| self.spec.group(**own) == self.spec.group(copy));
            same.flat_map(move |&own| [(own, copy), (copy, own)])
        });
        let conversion = |(from, to): (TypeId, TypeId)| {
            let visible = self.spec.group(from).fields().filter(|field| field.role == Role::Value);
            let fields: Vec<Ident> = visible.map(|field| field_ident(&field.name)).collect();
            let (from, to) = (self.type_ident(from), self.type_ident(to));
            quote!(impl From<#from> for #to { fn from(same: #from) -> Self { Self { #(#fields: same.#fields),* } } })
        };
        pairs.map(conversion).collect()
    }

    fn group(self, id: TypeId, group: &Group, traits: Traits) -> TokenStream {
        // An attribute of a word or a hidden field goes with the next member, or else with the last.
        let mut members = Vec::new();
        let mut waiting = TokenStream::new();
        let mut plans = group.plan().fields.iter();
        for item in &group.items {
            let fields: Vec<_> = match item {
                Item::Field(field) => vec![(&**field, None)],
                Item::Word(word) => {
                    waiting.extend(word_attribute(word));
                    word.members.iter().map(|member| (&member.field, Some(member.shift))).collect()
                }
            };
            for ((field, shift), plan) in fields.into_iter().zip(&mut plans) {
                waiting.extend(field_attribute(self.spec, field, plan, shift));
                if field.role == Role::Value {
                    let (docs, attributes) = (self.field_docs(group, item, field), std::mem::take(&mut waiting));
                    let (ident, ty) = (field_ident(&field.name), field_type(self.spec, field));
                    members.push((quote!(#docs #attributes), quote!(pub #ident: #ty)));
                }
            }
        }
        let (name, derives, keys) =
            (self.type_ident(id), traits.derives(), type_attributes(self.spec, &group.plan().scope));
        let Some((last, _)) = members.last_mut() else {
            return quote!(#[derive(#derives Default, runtime::Wire)] #keys #waiting pub struct #name;);
        };
        last.extend(waiting);
        let is_flag = |field: &&Field| {
            field.role == Role::Value && field.scalar().is_some_and(|scalar| scalar.meaning == Meaning::Bool)
        };
        let lints =
            allow(if group.fields().filter(is_flag).count() >= MANY_BOOLS { &["struct_excessive_bools"] } else { &[] });
        let members = members.iter().map(|(attributes, member)| quote!(#attributes #member));
        let default = default(&name, traits, &self.struct_literal(&quote!(Self), id, &zero_fields(self.spec, group)));
        quote!(#[derive(#derives runtime::Wire)] #keys #lints pub struct #name { #(#members),* } #default)
    }

    fn field_docs(self, group: &Group, item: &Item, field: &Field) -> Docs {
        let facts = describe::value_facts(self.spec, Some(group), field);
        let docs =
            Docs::describing(&field.notes, &format!("The field `{}`.", field.name)).facts(&facts).remarks(&field.notes);
        // An alias and a word have no page of their own.
        let word = if let Item::Word(word) = item { Some(&word.notes) } else { None };
        field.alias.map(|alias| &self.spec.types[alias.0].notes).into_iter().chain(word).fold(docs, Docs::remarks)
    }

    fn value_enum(self, id: TypeId, listed: &Enum, traits: Traits) -> TokenStream {
        let variants = listed.values.iter().enumerate().map(|(place, value)| {
            let number =
                u64::try_from(value.number).map_or_else(|_| decimal(value.number), |own| hex(own).into_token_stream());
            let docs = Docs::describing(&value.notes, &format!("`{}`.", value.name))
                .markdown(format!("Number `{}`.", number.to_string().replace(' ', "")))
                .remarks(&value.notes);
            let also = (value.also != Ranges::NONE).then(|| pattern(&value.also)).map(|also| quote!(, also = #also));
            let (ident, name, default) =
                (variant_ident(&value.name), name_key(&value.name), (place == 0).then(|| quote!(#[default])));
            quote!(#docs #default #[wire(number = #number #also #name)] #ident)
        });
        let (docs, other) = if let Some(scalar) = &listed.otherwise {
            let ty = number_type(self.spec, scalar);
            ("A number that is none of the special values.", quote!(#[wire(value)] Value(#ty)))
        } else {
            let ty = unlisted_type(listed);
            ("A number that the spec does not list.", quote!(Unlisted(runtime::Unlisted<#ty>)))
        };
        let (name, derives, docs) = (self.type_ident(id), traits.derives(), Docs::default().markdown(docs));
        quote! {
            #[derive(#derives Default, runtime::WireEnum)]
            #[wire(crate = runtime)]
            #[non_exhaustive]
            pub enum #name { #(#variants,)* #docs #other }
        }
    }

    fn choice(self, id: TypeId, choice: &Choice, traits: Traits) -> TokenStream {
        let (variants, own_keys) = (&choice.variants, type_attributes(self.spec, &choice.plan().scope));
        let arms = variants.iter().map(|variant| {
            let facts = variant
                .field
                .iter()
                .flat_map(|field| describe::value_facts(self.spec, None, field))
                .collect::<Vec<_>>();
            let docs =
                Docs::describing(&variant.notes, &format!("`{}`.", variant.name)).facts(&facts).remarks(&variant.notes);
            let keys = variant.field.iter().flat_map(|field| value_keys(self.spec, field, false));
            let content = variant.field.iter().map(|field| shape_type(self.spec, &field.shape));
            let (ident, tag, name) = (variant_ident(&variant.name), decimal(variant.tag), name_key(&variant.name));
            quote!(#docs #[wire(tag = #tag #(, #keys)* #name)] #ident #((#content))*)
        });
        let (name, derives, lints) = (self.type_ident(id), traits.derives(), allow(&["large_enum_variant"]));
        let first = variants.first().map(|variant| {
            let content =
                variant.field.iter().map(|field| self.literal(&field.shape, &zero_value(self.spec, field), false));
            let ident = variant_ident(&variant.name);
            default(&name, traits, &quote!(Self::#ident #((#content))*))
        });
        quote!(#[derive(#derives runtime::WireChoice)] #own_keys #[non_exhaustive] #lints pub enum #name { #(#arms),* } #first)
    }
}

/// The spec's name of a variant, where the derives cannot tell it from the identifier.
pub(super) fn name_key(name: &str) -> Option<TokenStream> {
    let is_plain = |word: &str| word.starts_with(|letter: char| letter.is_ascii_lowercase());
    (!name.split('_').all(is_plain) || name == "self").then(|| quote!(, name = #name))
}

fn default(name: &Ident, traits: Traits, value: &TokenStream) -> TokenStream {
    let lints = allow(if traits.eq { &[] } else { FLOAT_LINTS });
    quote!(#[automatically_derived] #lints impl Default for #name { fn default() -> Self { #value } })
}
