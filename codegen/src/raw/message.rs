//! The keys of commands, events, failures and their examples.

#[cfg(feature = "tools")]
use super::json_schema::{Definitions, Json, json};
use super::keys::keys;
use super::notes::Prose;
use super::unsupported::{CODE_RULE, EXAMPLE};
use super::words::EventSender;
use super::{At, Entries, Entry, ExampleErratum, Field, Map, Notes, OneOrList, Read, ScalarOr};
use crate::diagnostic::Report;
use crate::model::{Origin, Replies};
use crate::syntax::{Node, NodeKind};

/// A payload: the name of a type, or fields.
pub(crate) type Layout = ScalarOr<String, Entries<Map<Field>>>;

/// An answer's code: a number, or a rule on the request's.
pub(crate) type Code = ScalarOr<FixedCode, Map<CodeRule>>;

/// An answer's code that is written as a number.
#[derive(Debug)]
pub(crate) struct FixedCode(pub u32);

impl Read for FixedCode {
    fn read(node: &Node, report: &mut Report) -> Option<Self> {
        let code = u32::read(node, report)?;
        if node.text().is_some_and(|text| text.starts_with('+')) {
            let hint =
                format!("to add it to the request's code, write `{{ add: {code} }}`; otherwise leave the `+` out");
            report.warn(node.span, format!("this is the fixed code {code}"), hint);
        }
        Some(Self(code))
    }

    #[cfg(feature = "tools")]
    fn schema(definitions: &mut Definitions) -> Json {
        u32::schema(definitions)
    }
}

/// A failure's name under `failure`, beside its values.
pub(crate) type Refusal = Entries<Node>;

/// Fields of a reply, each with the name of the request's field that it repeats.
#[derive(Debug)]
pub(crate) struct Echoes(pub Vec<Entry<String>>);

impl Read for Echoes {
    fn read(node: &Node, report: &mut Report) -> Option<Self> {
        let same_name = |name: At<String>| Entry { name: name.value.clone(), span: name.span, value: Some(name.value) };
        Some(Self(match node.kind {
            NodeKind::Map(_) => Entries::read(node, report)?.0,
            NodeKind::List(_) => Vec::read(node, report)?.into_iter().map(same_name).collect(),
            NodeKind::Scalar(_) => vec![same_name(At::read(node.span, node, report)?)],
        }))
    }

    #[cfg(feature = "tools")]
    fn schema(definitions: &mut Definitions) -> Json {
        json!({ "anyOf": [OneOrList::<String>::schema(definitions), Entries::<String>::schema(definitions)] })
    }
}

keys! {
    struct Command "a command" {
        ..notes: Notes;
        /// The value of the frame's `code` part.
        "code" code: u32,
        /// The request's fields, or the name of a group or word type.
        "request" request: Layout,
        /// The reply's fields, or the name of a group or word type. `{}` is an empty reply. Left out: no answer.
        "reply" reply: Layout,
        /// The event that is the reply, in place of `reply`. Unasked, the same frame is that event.
        "reply_event" reply_event: String,
        /// Fields of the reply that repeat the request's: a list of names, or `{ reply_field: request_field }`.
        "echo" echo: Echoes,
        /// How many replies come. `many` are collected until the deadline; nobody waits for an `unawaited` one; a
        /// `stream` goes on until a later request ends it.
        "replies" replies: Replies,
        /// The commands that end a `stream`. Default: any.
        "until" until: OneOrList<String>,
        /// Bytes after the last field of the reply or a stage are ignored.
        "extensible" extensible: bool,
        /// Replies that come before the final one, by name.
        "stages" stages: Entries<Map<Stage>>,
        /// The reply's code: a number, or a rule on the request's code.
        "reply_code" reply_code: Code,
        /// The form of the request. With a list, it is decoded from any and encoded in the first.
        "frame" frame: OneOrList<String>,
        /// The form of the reply and its stages.
        "reply_frame" reply_frame: OneOrList<String>,
        /// Milliseconds to wait, if not the link's.
        "timeout" timeout: u32,
        /// Why this command can do harm. Sending it from the command line then takes `--force`.
        "dangerous" dangerous: String,
        /// The command changes nothing in the device, so `cmdwire verify` may send it.
        "read_only" read_only: bool,
        /// The byte that a checksum with a `seed` takes for the request.
        "seed" seed: u8,
        /// The seed of the reply and its stages. Default: the request's seed, if they have the request's code.
        "reply_seed" reply_seed: u8,
        /// Field values beside the frames they give.
        "examples" examples: Vec<At<Map<Example>>>,
    }

    struct Stage "a stage" {
        ..notes: Notes;
        /// Its fields, or the name of a group or word type.
        "fields" fields: Layout,
        /// Its code, if not the reply's: a number, or a rule on the request's code.
        "code" code: Code,
        /// Its form, if not the reply's.
        "frame" frame: OneOrList<String>,
        /// The byte that a checksum with a `seed` takes for it, if not the reply's.
        "seed" seed: u8,
    }

    struct SharedStage "a shared stage" {
        ..stage: Stage;
        /// The commands that can get it. Left out: each that has a reply.
        "commands" commands: OneOrList<String>,
        /// Bytes after its last field are ignored.
        "extensible" extensible: bool,
    }

    /// What an event and a failure have in common.
    struct Unasked "a message" {
        ..notes: Notes;
        /// Its fields, or the name of a group or word type.
        "fields" fields: Layout,
        /// Its form. With a list, it is decoded from any and encoded in the first.
        "frame" frame: OneOrList<String>,
        /// The byte that a checksum with a `seed` takes for it.
        "seed" seed: u8,
        /// Bytes after its last field are ignored.
        "extensible" extensible: bool,
        /// Field values beside the frames they give.
        "examples" examples: Vec<At<Map<Example>>>,
    }

    struct Event "an event" {
        ..message: Unasked;
        /// With `both`, the host may send it too, as a command that gets no reply. Default: `device`.
        "from" from: EventSender,
        /// The value of the frame's `code` part.
        "code" code: u32,
    }

    struct Failure "a failure" {
        ..message: Unasked;
        /// A number, or a rule on the request's code. Left out: the request's code.
        "code" code: Code,
        /// The commands that can get it. Left out: each that has a reply and that it can be paired with.
        "commands" commands: OneOrList<String>,
    }

    struct CodeRule CODE_RULE {
        /// The request's code plus this, which may be negative.
        "add" add: i32,
        /// The request's code with these bits set.
        "or" or: u32,
    }

    struct Refusals "the refusals" {
        /// The `failure` and its values for a command that is unknown or not implemented.
        "unknown_command" unknown_command: Refusal,
        /// The `failure` and its values for a wrong checksum.
        "bad_checksum" bad_checksum: Refusal,
        /// The `failure` and its values for a wrong length.
        "bad_length" bad_length: Refusal,
        /// The `failure` and its values for a wrong end.
        "bad_end" bad_end: Refusal,
    }

    struct Example EXAMPLE {
        ..prose: Prose;
        /// `document` if the manual prints the frames, `derived` if they are worked out from its tables.
        "origin" origin: Origin where required,
        /// Values of header fields, where they are not the defaults.
        "header" header: Entries<String>,
        /// Values of the answer's header fields, where they differ from the request's.
        "reply_header" reply_header: Entries<String>,
        /// The values of a command's request.
        "request" request: Entries<Node>,
        /// The request's whole frame.
        "sent" sent: String,
        /// The values of a command's answer. `stage: NAME` or `failure: NAME` makes it that stage or failure.
        "reply" reply: Entries<Node>,
        /// The values of an event or a failure.
        "fields" fields: Entries<Node>,
        /// The device's whole frame.
        "received" received: String,
        /// Only decoding is checked, since the values encode to other bytes than these frames.
        "decode_only" decode_only: bool,
        /// Places where the manual is wrong.
        "errata" errata: Vec<At<Map<ExampleErratum>>>,
    }
}
