//! What changed between two versions of a spec, and what each change breaks.
//!
//! A change breaks the wire if a frame that the old spec allows is refused or read otherwise under the new one, or if
//! a new device may send what an old host cannot decode. It breaks the API if code written for the old crate stops
//! compiling, or sends other values.
//!
//! The comparisons take the model's structs apart field by field, so that a field added to one cannot be overlooked.

mod change;
mod comparison;
mod fields;
mod frames;
mod groups;
mod header;
mod messages;
mod pairing;
mod scalars;
mod scope;
mod slots;
mod types;
mod usage;

pub use change::{Change, Impact};
use comparison::{Comparison, Place};

use crate::describe;
use crate::interpret::Interpreter;
use crate::model::{Link, Spec};

/// Every change from `old` to `new`. A new order of messages or types is no change.
#[must_use]
pub fn diff(old: &Interpreter, new: &Interpreter) -> Vec<Change> {
    let mut comparison = Comparison::new(old, new);
    let (old, new) = (old.spec(), new.spec());
    let Spec {
        name,
        notes,
        source,
        link,
        forms: _,
        header: _,
        types: _,
        shared_stages: _,
        commands: _,
        events: _,
        failures: _,
        refusals: _,
    } = old;
    let top = Place::new("spec");
    comparison.value(&top, Impact::Compatible, "the protocol's name", name, &new.name);
    comparison.notes(&top, notes, &new.notes);
    if *source != new.source {
        comparison.report(&top, Impact::Compatible, "the source changes");
    }
    comparison.link(*link, new.link);
    comparison.frames();
    comparison.header_fields();
    comparison.messages();
    comparison.named_types();
    comparison.changes
}

impl Comparison<'_> {
    fn link(&mut self, old: Link, new: Link) {
        let place = Place::new("link");
        let settings = |Link { serial, tcp_port, udp_port, .. }: Link| {
            [serial.map(describe::serial), tcp_port.map(|port| port.to_string()), udp_port.map(|port| port.to_string())]
        };
        let names = ["the serial line", "the TCP port", "the UDP port"];
        for ((what, old), new) in names.into_iter().zip(settings(old)).zip(settings(new)) {
            self.option(&place, Impact::wire_if(old.is_some()), what, old, new);
        }
        self.value(&place, Impact::Compatible, "the time-out in ms", &old.timeout_ms, &new.timeout_ms);
        for ((what, old), (_, new)) in describe::link_settings(&old).into_iter().zip(describe::link_settings(&new)) {
            let what = if what.ends_with(char::is_uppercase) { what.into() } else { what.to_lowercase() };
            self.option(&place, Impact::Compatible, &format!("the {what}"), old, new);
        }
    }
}
