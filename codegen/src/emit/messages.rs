//! What makes a payload a message: its documentation, its reply, and its place in the enums of all messages.

use std::collections::HashMap;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::Emitter;
use super::device::takes_sender;
use super::docs::{Docs, inert, summary};
use super::tokens::{allow, decimal, field_ident, hex, may_be_unused, variant_ident};
use super::types::name_key;
use crate::describe;
use crate::model::{Code, Command, Echo, Example, Meaning, Message, Replies, Role, Side, TypeId, TypeOrigin};
use crate::syntax::names;

impl Emitter<'_> {
    /// The documentation of each type that is one message's payload; `None` for an empty reply, which is `()`.
    pub(super) fn message_docs(self) -> HashMap<TypeId, Option<Docs>> {
        let mut docs = HashMap::new();
        for command in &self.spec.commands {
            let request = self.message_ident(&command.request);
            let answer: String = match (command.replies, self.reply_ident(command)) {
                (Replies::One, Some(reply)) => format!("Its reply is [`{reply}`]."),
                (Replies::Many, Some(reply)) => format!("It gets any number of [`{reply}`]."),
                (Replies::Stream, Some(reply)) => format!("It starts a stream of [`{reply}`]."),
                (_, Some(reply)) => format!("It may get a [`{reply}`], for which a call does not wait."),
                (_, None) => "It gets no reply.".into(),
            };
            let danger =
                command.dangerous.as_deref().map_or_else(String::new, |why| format!("**Dangerous:** {}", inert(why)));
            docs.insert(
                command.request.payload,
                Some(page(&command.request, "command", &answer, &command.examples).markdown(danger)),
            );
            docs.extend(command.stages.iter().map(|stage| {
                let is_shared = self.spec.shared_stages.contains(&stage.payload);
                let relation =
                    if is_shared { "Commands share it.".into() } else { format!("It answers [`{request}`].") };
                (stage.payload, Some(page(stage, "stage", &relation, &[])))
            }));
            if let Some(reply) =
                command.reply.as_ref().filter(|reply| self.spec.types[reply.payload.0].origin == TypeOrigin::Message)
            {
                let own: Docs = Docs::default().markdown(format!("The reply to [`{request}`]."));
                docs.insert(reply.payload, (!self.is_empty(reply)).then_some(own));
            }
        }
        // An event's page takes the place of that of a request or a reply which is the same message.
        docs.extend(self.spec.events.iter().enumerate().map(|(place, own)| {
            let relation = if self.spec.event_as_command(place).is_some() { "The host may send it too." } else { "" };
            (own.message.payload, Some(page(&own.message, "event", relation, &own.examples)))
        }));
        docs.extend(
            self.spec
                .failures
                .iter()
                .map(|own| (own.message.payload, Some(page(&own.message, "failure", "", &own.examples)))),
        );
        docs
    }

    /// Whether a reply of its own has no bytes at all.
    pub(super) fn is_empty(self, reply: &Message) -> bool {
        self.spec.types[reply.payload.0].origin == TypeOrigin::Message
            && self.spec.group(reply.payload).items.is_empty()
            && self.spec.events.iter().all(|event| event.message.payload != reply.payload)
    }

    pub(super) fn reply_ident(self, command: &Command) -> Option<Ident> {
        let name =
            |_| names::ident(&names::nested_type_name(&self.spec.types[command.request.payload.0].name, "reply"));
        command.reply.as_ref().map(name)
    }

    /// `XReply` for each reply that is empty or of a named type.
    pub(super) fn reply_aliases(self) -> TokenStream {
        let unused = may_be_unused();
        let alias = |command: &Command| {
            let (reply, alias) = command.reply.as_ref().zip(self.reply_ident(command))?;
            let (own, request) = (self.message_ident(reply), self.message_ident(&command.request));
            let docs: Docs = Docs::default().markdown(format!("The reply to [`{request}`]."));
            if self.is_empty(reply) {
                Some(quote!(#docs #unused pub type #alias = ();))
            } else {
                (own != alias).then(|| quote!(#docs #unused pub type #alias = #own;))
            }
        };
        self.spec.commands.iter().filter_map(alias).collect()
    }

    pub(super) fn message_enums(self) -> TokenStream {
        let requests = self.spec.commands.iter().map(|command: &Command| {
            let (name, method): (&str, String) = (&command.request.name, names::method_name(&command.request.name));
            let method =
                (method != name).then(|| names::ident(&method)).map(|method: Ident| quote!(, method = #method));
            let sends = takes_sender(command).then(|| quote!(, sends));
            self.dispatch_variant(&command.request, &quote!(#method #sends))
        });
        let events = self.spec.events.iter().map(|event| self.dispatch_variant(&event.message, &TokenStream::new()));
        let requests: TokenStream = self.dispatch_enum(Side::Host, &requests.collect());
        let events: TokenStream = self.dispatch_enum(Side::Device, &events.collect());
        let failures = self.failure_enum();
        quote!(#requests #events #failures)
    }

    fn dispatch_variant(self, message: &Message, more_keys: &TokenStream) -> TokenStream {
        // A CAN frame may be of several forms, each with its code elsewhere, so its messages are tried in turn.
        let code = if let (Some(Code::Fixed(code)), false) = (message.code, self.spec.is_can()) {
            Some(hex(code))
        } else {
            None
        };
        let (code, name) = (code.map(|code| quote!(, code = #code)), name_key(&message.name));
        let keys: TokenStream = quote!(#code #name #more_keys).into_iter().skip(1).collect();
        let keys = (!keys.is_empty()).then(|| quote!(#[wire(#keys)]));
        let (docs, variant, ty) = (summary(message), variant_ident(&message.name), self.message_ident(message));
        quote!(#docs #keys #variant(#ty),)
    }

    fn dispatch_enum(self, side: Side, variants: &TokenStream) -> TokenStream {
        let own_header = self.interpreter.table().framing().has_own_header().then(|| quote!(, own_header));
        let (name, docs, keys) = match side {
            Side::Host => ("Request", "Any request.", quote!(from = host, device = Device #own_header)),
            Side::Device => ("Event", "Any event.", quote!(from = device)),
        };
        let room = decimal(
            self.spec
                .forms
                .iter()
                .filter(|form| form.is_from(side))
                .map(|form| form.payload().max)
                .max()
                // A side that has no form sends nothing.
                .unwrap_or(0),
        );
        let (docs, unknown) =
            (Docs::default().markdown(docs), Docs::default().markdown("A valid frame that is none of the above."));
        let (name, alias) = (format_ident!("{name}"), format_ident!("Unknown{name}"));
        let alias_docs: Docs =
            Docs::default().markdown(format!("A valid frame that is no [`{name}`]. Its room grows with the spec."));
        let lints = allow(&["large_enum_variant"]);
        quote! {
            #docs
            #[runtime::__private::data]
            #[derive(Debug, Clone, PartialEq, runtime::Dispatch)]
            #[wire(crate = runtime, protocol = Protocol, #keys)]
            #[non_exhaustive]
            #lints
            pub enum #name { #variants #unknown #[wire(unknown)] Unknown(#alias) }
            #alias_docs
            pub type #alias = runtime::UnknownMessage<#room>;
        }
    }

    fn failure_enum(self) -> TokenStream {
        let failures = || self.spec.failures.iter().map(|failure| &failure.message);
        let (variants, types): (Vec<Ident>, Vec<Ident>) =
            failures().map(|own| (variant_ident(&own.name), self.message_ident(own))).unzip();
        let (summaries, texts) = (failures().map(summary), failures().map(|own| self.failure_text(own)));
        let (docs, lints) = (Docs::default().markdown("Any failure."), allow(&["large_enum_variant"]));
        let formatter = if variants.is_empty() { quote!(_) } else { quote!(f) };
        quote! {
            #docs
            #[runtime::__private::data]
            #[derive(Debug, Clone, PartialEq)]
            #[non_exhaustive]
            #lints
            pub enum Failure { #(#summaries #variants(#types)),* }

            impl core::fmt::Display for Failure {
                fn fmt(&self, #formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                    match *self { #(Self::#variants(ref failure) => core::fmt::Display::fmt(failure, f),)* }
                }
            }
            impl core::error::Error for Failure {}
            #(
                impl core::fmt::Display for #types {
                    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result { #texts }
                }
                impl From<#types> for Failure {
                    fn from(failure: #types) -> Self { Self::#variants(failure) }
                }
                impl From<#types> for Decline {
                    fn from(failure: #types) -> Self { Self::Failure(failure.into()) }
                }
            )*
        }
    }

    /// The statements that write a failure as `name: field value, field value`.
    fn failure_text(self, failure: &Message) -> TokenStream {
        let fields = self.spec.group(failure.payload).fields().filter(|field| field.role == Role::Value);
        let statements = fields.enumerate().map(|(place, field)| {
            let how = match field.scalar().map(|scalar| &scalar.meaning) {
                Some(Meaning::Integer { .. }) if field.echo == Some(Echo::Code) => ":#04X",
                Some(Meaning::Integer { .. } | Meaning::Enum(_)) => "",
                _ => ":?",
            };
            let (ident, lead) = (field_ident(&field.name), if place == 0 { ":" } else { "," });
            if field.is_option() {
                let text = format!("{lead} {} {{value{how}}}", field.name);
                quote!(if let Some(value) = &self.#ident { write!(f, #text)?; })
            } else {
                let text = format!("{lead} {} {{{how}}}", field.name);
                quote!(write!(f, #text, self.#ident)?;)
            }
        });
        let name = &failure.name;
        quote!(f.write_str(#name)?; #(#statements)* Ok(()))
    }
}

fn page(message: &Message, kind: &str, relation: &str, examples: &[Example]) -> Docs {
    let code = message.code.map_or_else(String::new, |code| format!(", with code {}", describe::code(code)));
    let identity = format!("The {kind} `{}`{code}. {relation}", message.name);
    let docs = Docs::describing(&message.notes, "").markdown(identity).remarks(&message.notes);
    examples.iter().fold(docs, |docs, example| docs.errata(&example.notes))
}
