//! The top of the page: the manual, the index and the link.

use super::{Composer, link};
use crate::describe;
use crate::model::{Code, Link, Message, Source};
use crate::reference::document::{Line, code, text};

impl Composer<'_> {
    pub(super) fn introduction(&mut self) {
        let Source { vendor, title, version, date } = &self.spec.source;
        let version: Option<String> = version.as_ref().map(|version: &String| format!("version {version}"));
        let manual: Vec<&str> = [vendor, title, &version, date].into_iter().flatten().map(String::as_str).collect();
        let source: Option<Line> = (!manual.is_empty()).then(|| text(format!("Source: {}.", manual.join(", "))));
        self.notes(&self.spec.notes, None, source.into_iter().collect());
    }

    pub(super) fn index(&mut self) {
        self.chapter("Index");
        let spec = self.spec;
        let commands = spec.commands.iter().map(|command| index_row("command", &command.request));
        self.table(&["Code", "Command", "Summary"], commands.collect());
        let events = spec.events.iter().map(|event| index_row("event", &event.message));
        self.table(&["Code", "Event", "Summary"], events.collect());
        let failures = spec.failures.iter().map(|failure| index_row("failure", &failure.message));
        self.table(&["Code", "Failure", "Summary"], failures.collect());
    }

    pub(super) fn link(&mut self) {
        let Link { serial, tcp_port, udp_port, timeout_ms } = self.spec.link;
        let settings: [(&str, Option<String>); 5] = [
            ("Bus", self.spec.is_can().then(|| "CAN".into())),
            ("Serial line", serial.map(describe::serial)),
            ("TCP port", tcp_port.map(|port: u16| port.to_string())),
            ("UDP port", udp_port.map(|port: u16| port.to_string())),
            ("Time-out", Some(format!("{timeout_ms} ms"))),
        ];
        self.chapter("Link");
        let rows = settings.into_iter().filter_map(|(name, value)| Some(vec![text(name), text(value?)]));
        self.table(&["Setting", "Default"], rows.collect());
    }
}

fn index_row(kind: &str, message: &Message) -> Vec<Line> {
    let number: Line = match message.code {
        Some(Code::Fixed(number)) => code(describe::hex(number)),
        Some(derived) => text(describe::code(derived)),
        None => text("none"),
    };
    vec![number, link(kind, &message.name), text(message.notes.summary())]
}
