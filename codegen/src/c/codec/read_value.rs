//! Reading one value, with no regard to the fields around it.

use cmdwire_plan::steps::{Codec, Count, Holder, Layout, LinkKind, Room, Scope};
use cmdwire_plan::{Number, Packing};

use super::function::{Function, WRONG_LENGTH};
use crate::c::place::Place;
use crate::c::shape::{Run, integer_of};
use crate::c::text::{Integer, Operand, any_of, not, put};

impl Function<'_> {
    /// Takes `size` bytes from the reader, and lets `load` look at them.
    pub(super) fn with_taken(&mut self, size: &Operand, load: impl FnOnce(&mut Self, &Place)) {
        let name = self.local("taken");
        let body = self.capture(|this| load(this, &Place::start(&name)));
        if size.value() != Some(0) && !self.code.declares_as(&size.to_string(), "reader->left") {
            self.code.return_if(&format!("reader->left < {size}"), WRONG_LENGTH);
        }
        let target = if body.mentions(&name) { format!("const uint8_t *{name} = ") } else { "(void)".to_owned() };
        put!(self.code, "{target}take(reader, {size});");
        self.code.append(body);
    }

    pub(super) fn read_value(&mut self, layout: &Layout, path: &str) {
        self.within_room(layout, |this| match this.codecs.size_if_flat(layout) {
            Some(size) => {
                this.with_taken(&Operand::constant(size as i128), |this, at| this.load_value(layout, at, path));
            }
            None => this.read_unbounded(layout, path),
        });
    }

    /// Narrows the reader to the value's room while `read` runs.
    pub(super) fn within_room(&mut self, layout: &Layout, read: impl FnOnce(&mut Self)) {
        if layout.room == Room::Rest {
            return read(self);
        }
        let (after, mut must_fill) = (self.local("after"), "reader->left != 0u".to_owned());
        if let Room::Leave(size) = layout.room {
            put!(self.code, "const size_t {after} = {size}u;");
            self.code.return_if(&format!("reader->left < {after}"), WRONG_LENGTH);
        } else if let Room::Held(holder) = layout.room {
            put!(self.code, "size_t {after} = 0u;");
            self.with_held(holder, |this, size| {
                let is_too_great = format!("{} > reader->left", size.to_size());
                this.code.return_if(&any_of([not(&size.between(0, layout.extent.max)), is_too_great]), WRONG_LENGTH);
                let held = this.local("held");
                put!(this.code, "const size_t {held} = {};\n{after} = reader->left - {held};", size.to_size());
            });
            if let Holder::Request(_) = holder {
                must_fill = format!("({}) && ({must_fill})", self.knows_request());
            }
        }
        put!(self.code, "reader->left -= {after};");
        read(self);
        self.code.return_if(&must_fill, WRONG_LENGTH);
        put!(self.code, "reader->left += {after};");
    }

    /// Runs `then` with the number that `holder` has, unless it lies in a request that is not known.
    pub(super) fn with_held(&mut self, holder: Holder, then: impl FnOnce(&mut Self, &Operand)) {
        let field = match holder {
            Holder::Variable(variable) => return then(self, &self.variable(variable)),
            Holder::Request(index) => &self.scope.requested[index],
        };
        let (number, storage) = (&field.number, field.number.storage);
        self.code.open_if(&self.knows_request());
        let word = Operand::new(format!("{}[{}]", self.requested(), field.index), self.codecs.asked);
        let bits = if storage.is_plain() {
            word.to(Integer::unsigned(number.scalar.width))
        } else {
            let bytes = self.local("stored");
            put!(self.code, "uint8_t {bytes}[{}];", storage.bytes);
            self.code.line(Place::start(&bytes).put(storage.bytes, storage.endian, &word));
            self.load_bits(storage, number.scalar.width, &Place::start(bytes), &Operand::constant(storage.bytes.into()))
        };
        let (asked, kind) = (self.local("asked"), integer_of(self.codecs.spec, &number.scalar));
        put!(self.code, "{kind} {asked};");
        self.load_number(number, bits, &asked);
        then(self, &Operand::new(asked, kind));
        self.code.close();
    }

    /// Loads a flat value.
    pub(super) fn load_value(&mut self, layout: &Layout, at: &Place, path: &str) {
        match (&layout.codec, Run::of(layout, path)) {
            (Codec::Number(number), _) => {
                self.load_sized(number, at, &Operand::constant(number.storage.bytes.into()), path);
            }
            (Codec::Bytes(bytes), Some(run)) => {
                let count = self.load_bytes(bytes, at, Operand::constant(bytes.series.max as i128), &run.items);
                self.end_bytes(bytes, &run, &count);
            }
            (Codec::List(series, item), Some(run)) => self.load_items(item, at, &format!("{}u", series.max), &run),
            (Codec::Packed(series, packing, number), Some(run)) => {
                self.load_packed((*packing, number), at, &format!("{}u", series.max), &run);
            }
            (Codec::Group(nested), _) => {
                let links = self.link_arguments(&nested.plan.scope, &nested.links);
                self.code.try_call(format!("{}({at}, &{path}{links})", self.codecs.names.codec("load", nested.id)));
            }
            _ => put!(self.code, "(void)memcpy({path}, {at}, {}u);", layout.extent.min),
        }
    }

    /// Reads a value that is not flat from all that the reader has.
    pub(super) fn read_unbounded(&mut self, layout: &Layout, path: &str) {
        match (&layout.codec, Run::of(layout, path)) {
            (Codec::Number(number), _) => {
                if let Some(flag) = number.extended {
                    let (full, short) = (layout.extent.max, layout.extent.min);
                    self.code.open_if(&self.flag(flag));
                    for size in [full, short].map(|size| Operand::constant(size as i128)) {
                        self.with_taken(&size, |this, at| this.load_sized(number, at, &size, path));
                        self.code.line(if size.value() == Some(full as i128) { "} else {" } else { "}" });
                    }
                } else {
                    let size = self.local("size");
                    put!(self.code, "const size_t {size} = reader->left;");
                    let size = Operand::size(size);
                    self.code.return_if(&not(&size.between(layout.extent.min, layout.extent.max)), WRONG_LENGTH);
                    self.with_taken(&size, |this, at| this.load_sized(number, at, &size, path));
                }
            }
            (Codec::Bytes(bytes), Some(run)) => self.take_bytes(bytes, |this, at, count| {
                this.demand_capacity(&bytes.series, bytes.pad.is_some(), &count, "@NO_ROOM");
                let count = this.load_bytes(bytes, at, count, &run.items);
                this.end_bytes(bytes, &run, &count);
            }),
            (Codec::List(series, item), Some(run)) => self.read_list(series, item, &run),
            (Codec::Packed(series, packing, number), Some(run)) => {
                let (width, most) = (number.scalar.width, Packing::size(series.max, number.scalar.width));
                let all = format!("(size_t)(((uint32_t)reader->left * 8u) / {width}u)");
                let stops_at_max = format!("(reader->left >= {most}u) ? {}u : {all}", series.max);
                let count = self.count(series, if series.count == Count::Rest { &all } else { &stops_at_max });
                self.demand_capacity(series, false, &count, "@NO_ROOM");
                let size = self.keep("size", Operand::size(format!("packed_size({count}, {width}u)")));
                self.with_taken(&size, |this, at| this.load_packed((*packing, number), at, &count.to_string(), &run));
                self.set_length(&run, &count);
            }
            (Codec::Group(nested), _) => {
                let links = self.link_arguments(&nested.plan.scope, &nested.links);
                self.code.try_call(format!("{}(reader, &{path}{links})", self.codecs.names.codec("read", nested.id)));
            }
            (Codec::Choice(nested, holder), _) => {
                if let Holder::Request(_) = holder {
                    self.code.return_if(&not(&self.knows_request()), "@BAD_VALUE");
                }
                let (read, links) = (
                    self.codecs.names.codec("read", nested.id),
                    self.link_arguments(&nested.plan.scope, &nested.links),
                );
                self.with_held(*holder, |this, tag| {
                    this.code.return_if(&not(&tag.between(0, this.codecs.variable.max())), "@BAD_VALUE");
                    this.code.try_call(format!("{read}(reader, &{path}, {}{links})", tag.to(this.codecs.variable)));
                });
            }
            _ => {}
        }
    }

    fn load_sized(&mut self, number: &Number, at: &Place, size: &Operand, path: &str) {
        let bits = self.load_bits(number.storage, number.scalar.width, at, size);
        self.load_number(number, bits, path);
    }

    fn link_arguments(&self, inner: &Scope, variables: &[usize]) -> String {
        let arguments = inner.links.iter().zip(variables).map(|(link, &variable)| match link.kind {
            LinkKind::Uses { .. } => format!(", {}", self.variable(variable).to(self.codecs.variable)),
            LinkKind::Holds(_) => format!(", &{}", self.variable_name(variable)),
        });
        arguments.collect()
    }
}
