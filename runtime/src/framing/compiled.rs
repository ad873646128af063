//! Protocols whose forms the compiler knows, so that each form can get code of its own.

use crate::tables::{Form, Framing, Refusals, Side};

/// Runs `$body` with `$index` as each of the places that get code of their own. Later forms share one copy.
macro_rules! for_each_place {
    ($index:ident => $body:block) => { for_each_place!($index => $body; 0 1 2 3 4 5 6 7) };
    ($index:ident => $body:block; $($place:literal)*) => { $({ const $index: usize = $place; $body })* };
}
pub(super) use for_each_place;

/// How many forms get code of their own.
pub(super) const OWN_CODE: usize = 8;

/// A protocol whose forms the compiler knows.
pub(crate) trait Compiled {
    const FORMS: &'static Framing<'static>;
    const REFUSALS: &'static Refusals<'static>;
}

/// The messages that one side of such a protocol sends.
pub(crate) trait Sent {
    type Of: Compiled;
    const SENDER: Side;
}

pub(super) const fn nth(framing: &'static Framing<'static>, index: usize) -> Option<&'static Form<'static>> {
    if index < framing.forms.len() { Some(&framing.forms[index]) } else { None }
}

/// Whether the sender of `M` sends the form at this place, or that form's twin.
pub(super) const fn sends<M: Sent>(index: usize) -> bool {
    let mut forms = <M::Of as Compiled>::FORMS.forms;
    while let [form, rest @ ..] = forms {
        if form.index as usize == index && form.is_from(M::SENDER) {
            return true;
        }
        forms = rest;
    }
    false
}
