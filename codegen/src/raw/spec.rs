//! The keys of the top level of a spec and of an overlay.

use super::keys::keys;
use super::{
    At, Command, Entries, Erratum, Event, Failure, Field, Form, Given, Link, Map, Notes, Refusals, SharedStage,
};
use crate::model::{self, Endian};

keys! {
    struct Spec "a spec" {
        ..notes: Notes;
        /// The version of the spec language: 1.
        "format" format: u8 where required,
        /// The protocol's name: lower case, digits and hyphens.
        "protocol" protocol: String where required,
        /// The manual.
        "source" source: Map<Source>,
        /// The byte order of every number that names none.
        "endian" endian: Endian where required,
        /// Defaults of the link.
        "link" link: Map<Link>,
        /// The frame forms by name, in the order they are tried.
        "frames" frames: Entries<Map<Form>> where required,
        /// Named types, in UpperCamelCase.
        "types" types: Entries<Map<Field>>,
        /// Replies that come before the final one, and that several commands share.
        "stages" stages: Entries<Map<SharedStage>>,
        /// Requests from the host, with the replies that the device gives.
        "commands" commands: Entries<Map<Command>>,
        /// Messages that the device sends unasked.
        "events" events: Entries<Map<Event>>,
        /// Messages by which the device refuses a command or reports that it failed.
        "failures" failures: Entries<Map<Failure>>,
        /// What a device answers to a request that it cannot read.
        "refusals" refusals: Map<Refusals>,
    }

    struct Source "a source" {
        /// Who publishes the manual.
        "vendor" vendor: String,
        /// Its title.
        "title" title: String,
        /// Its version.
        "version" version: String,
        /// Its date.
        "date" date: String,
    }

    struct Overlay "an overlay" {
        /// The version of the spec language: 1.
        "format" format: u8 where required,
        /// The protocol whose spec this overlay translates.
        "translates" translates: String where required,
        /// The language's tag, such as `ja`.
        "language" language: String where required,
        /// The protocol's description in that language.
        "doc" doc: String,
        /// The translated manual.
        "source" source: Map<Source>,
        /// Places where only the translated manual is wrong.
        "errata" errata: Vec<At<Map<Erratum>>>,
        /// The spec's errata that the translated manual has corrected, each named by its `printed` text.
        "fixed_errata" fixed_errata: Vec<At<String>>,
        /// Commands, events and failures by name.
        "messages" messages: Entries<Map<Translated>>,
    }

    struct Translated "a translated message" {
        /// Its description in that language.
        "doc" doc: String,
        /// Places where only the translated manual is wrong.
        "errata" errata: Vec<At<Map<Erratum>>>,
        /// The spec's errata that the translated manual has corrected, each named by its `printed` text.
        "fixed_errata" fixed_errata: Vec<At<String>>,
    }
}

impl Source {
    pub fn to_model(&self) -> model::Source {
        let Self { vendor, title, version, date } = self;
        model::Source { vendor: vendor.given(), title: title.given(), version: version.given(), date: date.given() }
    }
}
