//! Which of a message's forms can carry it, and what those forms ask of the message.

use super::choose::Forms;
use super::form::FormFacts;
use crate::check::numbers::mask;
use crate::diagnostic::{Checked, error, fail};
use crate::model::{Code, FrameRole, FrameWord, Item, Member, Message, Role, Shape, Spec, Value};
use crate::syntax::Span;

/// `message` with only those of its forms that take its code and one of its sizes. `subject` names it in errors.
///
/// If no form has room for it, all that take its code are kept, so that the caller can say which size is wrong.
pub(in crate::check) fn narrow(
    spec: &Spec,
    forms: &Forms,
    mut message: Message,
    subject: &str,
    span: Span,
) -> Checked<Message> {
    let size = spec.group(message.payload).extent();
    if let Some(Code::Fixed(code)) = message.code {
        message.forms.retain(|&form| spec.forms[form].takes_code(code));
    }
    let room = |form: &usize| spec.forms[*form].payload();
    message.extensible |= !size.open && message.forms.iter().any(|form| room(form).extensible);
    let is_extensible = message.extensible;
    let has_room = |form: &usize| {
        let room = room(form);
        size.min <= room.max && (room.min <= size.max || room.pad.is_some() || is_extensible)
    };
    if message.forms.iter().any(has_room) {
        message.forms.retain(has_room);
    }
    check(spec, &forms.facts, &message, subject, span).map(|()| message)
}

fn check(spec: &Spec, facts: &[FormFacts], message: &Message, subject: &str, span: Span) -> Checked<()> {
    let forms = || message.forms.iter().map(|&form| (&spec.forms[form], &facts[form]));
    if message.forms.is_empty() {
        return fail(span, format!("no form of {subject} takes its code"), "widen a `when`, or name another form");
    } else if message.seed.is_some() && !forms().any(|(form, _)| form.is_seeded()) {
        let hint = "give the checksum `seed: last`, `first` or `init`, or leave the message's seed out";
        return fail(span, format!("{subject} has a seed, but no checksum of its form takes one"), hint);
    }
    for (form, facts) in forms() {
        let in_form = || format!("in the form `{}`", form.name);
        let (problem, hint) = if form.is_seeded() && message.seed.is_none() {
            let hint = "add `seed` to it; that of a reply is its command's `reply_seed`";
            (format!("{subject} needs a seed for its form's checksum"), hint.into())
        } else if form.payload().trim.is_some() && spec.group(message.payload).extent().open {
            let hint = "a trimmed payload is filled up on reading: give each field one `length`, or a `count_in` of the same message";
            (format!("{subject} reaches to the end of the payload, but its form has `trim`"), hint.into())
        } else if let Some((name, word)) = form.lending_word()
            && let Err(problem) = check_lent_bits(spec, message, word)
        {
            (format!("{subject} {problem} `{name}`"), lent_bits_hint(name, word))
        } else {
            continue;
        };
        return Err(error(span, problem, hint).also(facts.span, in_form()));
    }
    Ok(())
}

/// The bits of `word` that belong to the message.
fn lent_bits(word: &FrameWord) -> impl Iterator<Item = (u8, u8)> {
    word.members.iter().filter(|member| member.role == FrameRole::Payload).map(|member| (member.shift, member.width))
}

/// The message's first field must be the shared word, and use only the bits that the form leaves to the payload.
/// The caller completes an error with the word's name.
fn check_lent_bits(spec: &Spec, message: &Message, lending: &FrameWord) -> Result<(), String> {
    let lent = lent_bits(lending).fold(0, |all, (shift, width)| all | mask(width) << shift);
    let not_first = || "does not start with its share of the word".to_owned();
    let mut group = spec.group(message.payload);
    loop {
        match group.items.first().ok_or_else(not_first)? {
            Item::Word(word) if word.bytes != lending.bytes => return Err(not_first()),
            Item::Word(word) if word.bytes > 1 && word.endian != lending.endian => {
                return Err("has another byte order than".into());
            }
            Item::Word(word) => {
                let bits = |member: &Member| Some(mask(member.field.scalar()?.width) << member.shift);
                let outside = word.members.iter().find(|member| bits(member).is_none_or(|own| own & !lent != 0));
                return outside.map_or(Ok(()), |it| Err(format!("has `{}` in the frame's own bits of", it.field.name)));
            }
            Item::Field(field) => match (&field.role, &field.shape) {
                (_, Shape::Group(inner)) if !field.is_option() => group = spec.group(*inner),
                (Role::Reserved(Value::Integer(0)), _)
                    if field.scalar().is_some_and(|scalar| scalar.width == lending.bytes * 8) =>
                {
                    return Ok(());
                }
                _ => return Err(not_first()),
            },
        }
    }
}

fn lent_bits_hint(name: &str, word: &FrameWord) -> String {
    let (shift, width) = lent_bits(word).next().unwrap_or((0, 1));
    let (high, size) = (shift + width - 1, word.bytes * 8);
    format!(
        "make its first field `{name}: {{ type: u{size}, bits: {{ NAME: {{ bits: {high}..{shift} }} }} }}`, \
         or with no use for those bits `{name}: {{ type: u{size}, reserved: 0 }}`"
    )
}
