//! Every message fits its forms, and a framer can tell where it ends.

use cmdwire_plan::steps::{Codec, GroupPlan};

use crate::check::frames::{Forms, narrow};
use crate::check::numbers::bytes;
use crate::diagnostic::{Checked, error};
use crate::layout::answer_sizings;
use crate::model::{Extent, Message, Part, PartKind, Spec};
use crate::syntax::Span;

/// How many appended bytes an extensible message has room for, unless its form says how long a payload can be.
const APPENDED: usize = 64;

/// Gives the message back if it fits. `kind` is what it is to its command or spec.
pub(super) fn check(spec: &Spec, forms: &Forms, message: Message, kind: &str, span: Span) -> Checked<Message> {
    let Extent { min, max, open } = spec.group(message.payload).extent();
    let subject = format!("the {kind} `{}`", message.name);
    let message = narrow(spec, forms, message, &subject, span)?;
    // Where size picks the form, it is enough that one takes the longest payload and one the shortest.
    let rooms = || message.forms.iter().map(|&form| spec.forms[form].payload());
    let is_too_long = rooms().all(|room| max > room.max);
    let is_too_short = rooms().all(|room| min < room.min && room.pad.is_none());
    for &index in &message.forms {
        let (form, facts) = (&spec.forms[index], &forms.facts[index]);
        let (room, cause) = (form.payload(), facts.room.cause);
        let (problem, hint, place) = if is_too_long && rooms().all(|other| other.max <= room.max) {
            let problem = format!("{subject} can have {}, but {cause} allows {}", bytes(max), room.max);
            (problem, "lower a `length` in the message, or give the form more room", facts.room.span)
        } else if is_too_short && rooms().all(|other| other.min >= room.min) {
            let problem = format!("{subject} can have {}, but {cause} needs {}", bytes(min), room.min);
            (problem, "add fields, or give the form's `payload` a `length` and a `pad`", facts.room.span)
        } else if min < room.min && room.pad.is_some() && open {
            let problem = format!("{subject} reaches to the end of the payload, so padding would be read as data");
            (problem, "give its last field one `length`, or a `count_in` of the same message", facts.room.span)
        } else if message.extensible && takes_the_rest(spec.group(message.payload).plan()) {
            let problem = format!("{subject} reaches to the end of the payload, so no bytes can follow it");
            (
                problem,
                "leave `extensible` out, or give the last field one `length` or a `count_in` of the same message",
                facts.span,
            )
        } else if message.extensible && form.is_sized_by_message() {
            let problem = format!("{subject} is `extensible`, but nothing would say where added bytes end");
            (problem, "only a form with a `length` or an `end` can carry bytes that the spec does not know", facts.span)
        } else if form.is_sized_by_message() && answer_sizings(spec, &message).is_none() {
            let problem = format!("nothing says where {subject} ends: its form has no `length` or `end`");
            (
                problem,
                "give it one size, or one run whose `count_in` or `size_in` field is a plain integer, not digits, at a \
                 fixed place; or make the byte that closes the frame its `end`, which a checksum may follow",
                facts.span,
            )
        } else if min.max(room.min) == 0 && form.parts.len() == 1 {
            (format!("{subject} would be a frame of no bytes"), "give it a field, or its form another part", facts.span)
        } else if max < room.prefix.len() {
            (
                format!("{subject} is shorter than its form's `prefix`"),
                "the prefix is a part of the message",
                facts.span,
            )
        } else {
            continue;
        };
        return Err(error(span, problem, hint).also(place, format!("in the form `{}`", form.name)));
    }
    Ok(message)
}

/// Whether a field takes all the bytes that are left. An optional one of a known size does not.
fn takes_the_rest(plan: &GroupPlan) -> bool {
    plan.fields.iter().filter(|field| field.layout.extent.open).any(|field| match &field.layout.codec {
        Codec::Group(inner) => takes_the_rest(&inner.plan),
        _ => true,
    })
}

/// Lowers each form's greatest payload to what its messages need.
pub(super) fn settle_room(spec: &mut Spec, forms: &Forms) {
    let mut needed: Vec<usize> = forms.facts.iter().map(|facts| facts.room.usual_max).collect();
    let of_commands = spec.commands.iter().flat_map(|c| [&c.request].into_iter().chain(&c.stages).chain(&c.reply));
    let others =
        spec.events.iter().map(|event| &event.message).chain(spec.failures.iter().map(|failure| &failure.message));
    for message in of_commands.chain(others) {
        let max = spec.group(message.payload).extent().max;
        let appended = if message.extensible { APPENDED } else { 0 };
        for &form in &message.forms {
            needed[form] = needed[form].max(max.saturating_add(appended).min(spec.forms[form].payload().max));
        }
    }
    for (form, max) in spec.forms.iter_mut().zip(needed) {
        for Part { kind, .. } in &mut form.parts {
            if let PartKind::Payload(payload) = kind {
                payload.max = max;
            }
        }
    }
}
