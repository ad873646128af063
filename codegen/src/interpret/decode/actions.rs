//! Carries out the actions that stand for the commonest steps of a plan.

use cmdwire_plan::{MAX_EXTENDED_ID, MAX_STANDARD_ID};

use super::cursor::Cursor;
use super::output::{Output, reuse, set_bytes, set_integer, set_name};
use super::shortcuts::{Action, Member};
use crate::model::Value;

/// Why [`perform`] has stopped.
pub(super) enum Stop {
    Done,
    /// The walk must take the step of this index, and then the actions go on.
    Walk(usize),
    /// The bytes are wrong. Only the walk can say how.
    Invalid,
}

/// Takes actions from the front of `actions` and carries them out.
pub(super) fn perform(
    actions: &mut &[Action],
    cursor: &mut Cursor<'_>,
    variables: &mut [i128],
    output: &mut Output<'_>,
) -> Stop {
    let (mut rest, mut word) = (actions.iter(), 0);
    let step = loop {
        let Some(action) = rest.next() else { return Stop::Done };
        match action {
            &Action::Walk(step) => break step,
            &Action::OnlyIf { flag, is_set, actions, else_walk } => {
                if (variables[flag] != 0) != is_set {
                    rest = rest.as_slice()[actions..].iter();
                    if let Some(step) = else_walk {
                        break step;
                    }
                }
            }
            &Action::Take { len, endian } => {
                let Some(taken) = cursor.take_word(len, endian) else { return Stop::Invalid };
                word = taken;
            }
            &Action::TakeId { len, endian, extended } => {
                let len = if variables[extended] == 0 { 2 } else { len };
                let Some(taken) = cursor.take_word(len, endian) else { return Stop::Invalid };
                word = taken;
            }
            Action::Flag(member) => {
                let is_set = member.bits(word) != 0;
                variables[member.variable] = is_set.into();
                if let Some(name) = &member.name {
                    let value = output.next(name);
                    *reuse!(value, Value::Bool) = is_set;
                }
            }
            Action::Unsigned(member) => member.put(member.bits(word).into(), variables, output),
            Action::Signed(member) => {
                let spare = member.mask.leading_zeros();
                member.put(((member.bits(word) << spare).cast_signed() >> spare).into(), variables, output);
            }
            Action::Enum(member, names) => match names.find(member.bits(word).into()) {
                Some((listed, main)) => {
                    variables[member.variable] = main;
                    if let Some(name) = &member.name {
                        set_name(output.next(name), listed);
                    }
                }
                None => member.put(member.bits(word).into(), variables, output),
            },
            Action::CanId { member, extended } => {
                let id = member.bits(word).into();
                if id > if variables[*extended] == 0 { MAX_STANDARD_ID } else { MAX_EXTENDED_ID } {
                    return Stop::Invalid;
                }
                member.put(id, variables, output);
            }
            Action::Bytes { name, count, allowed } => {
                let len = count.map_or(cursor.rest().len() as i128, |count| variables[count]);
                let len = usize::try_from(len).ok().filter(|_| allowed.contains(len));
                let Some(bytes) = len.and_then(|len| cursor.take(len).ok()) else { return Stop::Invalid };
                set_bytes(output.next(name), bytes);
            }
        }
    };
    *actions = rest.as_slice();
    Stop::Walk(step)
}

impl Member {
    const fn bits(&self, word: u64) -> u64 {
        word >> self.shift & self.mask
    }

    #[expect(clippy::inline_always, reason = "a call would cost as much as its work")]
    #[inline(always)]
    fn put(&self, integer: i128, variables: &mut [i128], output: &mut Output<'_>) {
        variables[self.variable] = integer;
        if let Some(name) = &self.name {
            set_integer(output.next(name), integer);
        }
    }
}
