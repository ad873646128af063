//! Writing one value, with no regard to the fields around it.

use cmdwire_plan::steps::{ByteKind, ByteRun, Codec, Content, Count, Fixed, Holder, Layout, Room, Series};
use cmdwire_plan::{Number, Packing};

use super::function::{Function, INCONSISTENT, OUT_OF_RANGE, times, wire_size};
use crate::c::place::Place;
use crate::c::shape::{Run, tag_integer};
use crate::c::text::{Integer, Operand, all_of, hex, not, put};

impl Function<'_> {
    /// Claims the writer's next `size` bytes.
    pub(super) fn reserve(&mut self, size: &Operand) -> Place {
        let name = self.local("bytes");
        put!(self.code, "uint8_t *{name} = reserve(writer, {size});");
        self.code.return_if(&format!("{name} == NULL"), "@NO_ROOM");
        Place::start(name)
    }

    pub(super) fn write_value(&mut self, layout: &Layout, path: &str) {
        let start = self.start_of_sized(layout);
        if let Some(size) = self.codecs.size_if_flat(layout) {
            let at = self.reserve(&Operand::constant(size as i128));
            self.store_value(layout, &at, path);
        } else {
            self.write_unbounded(layout, path);
        }
        self.settle_size(start);
    }

    /// If another field holds the value's size: that field, and a local that marks where the value starts.
    pub(super) fn start_of_sized(&mut self, layout: &Layout) -> Option<(Holder, String)> {
        let Room::Held(holder) = layout.room else { return None };
        let start = self.local("start");
        put!(self.code, "const size_t {start} = writer->length;");
        Some((holder, start))
    }

    pub(super) fn settle_size(&mut self, start: Option<(Holder, String)>) {
        if let Some((holder, start)) = start {
            self.settle(holder, &Operand::size(format!("(writer->length - {start})")));
        }
    }

    /// Writes a count, size or tag into the field that holds it. If that is a field of the request, the two must agree.
    fn settle(&mut self, holder: Holder, value: &Operand) {
        match holder {
            Holder::Variable(variable) if self.settled.contains(&variable) => {}
            Holder::Variable(variable) => {
                self.code.try_call(format!("settle({}, {})", self.holder(variable), value.to(self.codecs.variable)));
            }
            Holder::Request(_) => self.with_held(holder, |this, asked| {
                let kind =
                    Integer::working(if asked.greatest().max(value.greatest()) > u32::MAX.into() { 64 } else { 32 });
                this.code.return_if(&format!("{} != {}", value.to(kind), asked.to(kind)), INCONSISTENT);
            }),
        }
    }

    /// Stores a flat value.
    pub(super) fn store_value(&mut self, layout: &Layout, at: &Place, path: &str) {
        match (&layout.codec, Run::of(layout, path)) {
            (Codec::Number(number), _) => {
                let bits = self.bits_of_member(number, path);
                self.store_fixed_size(number, at, &bits);
            }
            (Codec::Bytes(bytes), Some(run)) => {
                self.check_bytes(bytes, &run);
                self.store_bytes(bytes, at, &run);
            }
            (Codec::List(_, item), Some(run)) => self.store_items(item, at, &run),
            (Codec::Packed(_, packing, number), Some(run)) => {
                self.store_packed((*packing, number), at, &Operand::constant(layout.extent.min as i128), &run);
            }
            (Codec::Group(nested), _) => {
                let links = self.holder_arguments(&nested.links);
                self.code.try_call(format!("{}({at}, &{path}{links})", self.codecs.names.codec("store", nested.id)));
            }
            _ => put!(self.code, "(void)memcpy({at}, {path}, {}u);", layout.extent.min),
        }
    }

    pub(super) fn store_fixed_size(&mut self, number: &Number, at: &Place, bits: &Operand) {
        self.store_bits(number.storage, number.scalar.width, at, &Operand::constant(number.storage.bytes.into()), bits);
    }

    /// Writes a value that is not flat.
    pub(super) fn write_unbounded(&mut self, layout: &Layout, path: &str) {
        match (&layout.codec, Run::of(layout, path)) {
            (Codec::Number(number), _) => self.write_varying_number(number, layout, path),
            (Codec::Bytes(bytes), Some(run)) => {
                self.check_bytes(bytes, &run);
                self.write_bytes(bytes, &run);
            }
            (Codec::List(series, item), Some(run)) => {
                self.demand(&run.length, &series.allowed, OUT_OF_RANGE);
                self.demand_capacity(series, false, &run.length, OUT_OF_RANGE);
                self.settle_count(series, &run);
                self.write_items(series, item, &run);
            }
            (Codec::Packed(series, packing, number), Some(run)) => {
                self.demand(&run.length, &series.allowed, OUT_OF_RANGE);
                self.demand_capacity(series, false, &run.length, OUT_OF_RANGE);
                self.settle_count(series, &run);
                let size =
                    self.keep("size", Operand::size(format!("packed_size({}, {}u)", run.length, number.scalar.width)));
                let at = self.reserve(&size);
                self.store_packed((*packing, number), &at, &size, &run);
            }
            (Codec::Group(nested), _) => {
                let links = self.holder_arguments(&nested.links);
                self.code.try_call(format!("{}(writer, &{path}{links})", self.codecs.names.codec("write", nested.id)));
            }
            (Codec::Choice(nested, holder), _) => {
                self.settle(*holder, &Operand::new(format!("{path}.tag"), tag_integer(&nested.plan)));
                let links = self.holder_arguments(&nested.links);
                self.code.try_call(format!("{}(writer, &{path}{links})", self.codecs.names.codec("write", nested.id)));
            }
            _ => {}
        }
    }

    fn write_varying_number(&mut self, number: &Number, layout: &Layout, path: &str) {
        let (storage, width) = (number.storage, number.scalar.width);
        let (bits, kind) = (self.bits_of_member(number, path), Integer::working(width));
        let store = |this: &mut Self, size: Operand| {
            let at = this.reserve(&size);
            this.store_bits(storage, width, &at, &size, &bits);
        };
        if let Some(flag) = number.extended {
            self.code.open_if(&self.flag(flag));
            store(self, Operand::constant(layout.extent.max as i128));
            self.code.otherwise();
            store(self, Operand::constant(layout.extent.min as i128));
            return self.code.close();
        }
        let size =
            format!("spread_size{}({}, {}u, {}u)", kind.bits, bits.to(kind), storage.bits_per_byte, storage.bytes);
        let size = self.keep("size", Operand::size(size));
        self.code.return_if(&not(&size.between(0, layout.extent.max)), OUT_OF_RANGE);
        store(self, size);
    }

    fn holder_arguments(&self, variables: &[usize]) -> String {
        variables.iter().map(|&variable| [", ", &self.holder(variable)].concat()).collect()
    }

    fn settle_count(&mut self, series: &Series, run: &Run) {
        match series.count {
            Count::Held(holder) => self.settle(holder, &run.length),
            Count::Mask(field) => self.code.return_if(&format!("{} != {}", run.length, self.ones(field)), INCONSISTENT),
            _ => {}
        }
    }

    /// The run that a constant or reserved field holds.
    pub(super) fn fixed_run(&mut self, fixed: &Fixed) -> Run {
        let content: &[u8] = if let Content::Bytes(content) = &fixed.content { content } else { &[] };
        Run { items: self.constant_bytes(content), length: Operand::constant(content.len() as i128), is_text: false }
    }

    /// Refuses bytes or text that would not decode to themselves.
    fn check_bytes(&mut self, bytes: &ByteRun, run: &Run) {
        let (array, length) = (run.bytes(), &run.length);
        self.demand(length, &bytes.series.allowed, OUT_OF_RANGE);
        self.demand_capacity(&bytes.series, bytes.pad.is_some(), length, OUT_OF_RANGE);
        if run.is_text && bytes.series.allowed.contains(0) {
            // Whoever copies a string in and forgets its length must not send an empty text.
            self.code.return_if(&all_of([length.is(0), format!("{}[0] != '\\0'", run.items)]), INCONSISTENT);
        }
        if bytes.content == ByteKind::Utf8 {
            self.code.return_if(&format!("!is_utf8({array}, {length})"), OUT_OF_RANGE);
        }
        match (bytes.series.count, bytes.pad) {
            (Count::Terminator(byte), _) => {
                self.code.return_if(&format!("find_byte({array}, {length}, {}) != {length}", hex(byte)), OUT_OF_RANGE);
            }
            (Count::Unpadded, Some(pad)) => {
                self.code.return_if(&format!("unpadded({array}, {length}, {}) != {length}", hex(pad)), OUT_OF_RANGE);
            }
            _ => {}
        }
    }

    pub(super) fn write_bytes(&mut self, bytes: &ByteRun, run: &Run) {
        self.settle_count(&bytes.series, run);
        let at = self.reserve(&wire_size(bytes, &run.length));
        self.store_bytes(bytes, &at, run);
    }

    pub(super) fn store_bytes(&mut self, bytes: &ByteRun, at: &Place, run: &Run) {
        let (length, max) = (&run.length, bytes.series.max);
        if !bytes.each.is_plain() {
            let count = if bytes.pad.is_some() { format!("{max}u") } else { length.to_string() };
            return self.for_each(count, |this, index| {
                let own = format!("(uint8_t){}[{index}]", run.items);
                let byte =
                    bytes.pad.map_or(own.clone(), |pad| format!("(({index} < {length}) ? {own} : {})", hex(pad)));
                let (byte, size) = (Operand::new(byte, Integer::unsigned(8)), bytes.each.bytes);
                this.store_bits(bytes.each, 8, &at.item(index, size.into()), &Operand::constant(size.into()), &byte);
            });
        }
        if let Some(pad) = bytes.pad {
            put!(self.code, "(void)memset({at}, {pad}, {max}u);");
        }
        put!(self.code, "(void)memcpy({at}, {}, {length});", run.items);
        if let Count::Terminator(byte) = bytes.series.count
            && bytes.pad != Some(byte)
        {
            let has_room = all_of(bytes.pad.map(|_| length.between(0, max - 1)));
            self.code.when(&has_room, format!("{} = {};", at.item(&length.to_size(), 1).byte(), hex(byte)));
        }
    }

    fn store_items(&mut self, item: &Layout, at: &Place, run: &Run) {
        self.for_each(&run.length, |this, index| {
            this.store_value(item, &at.item(index, item.extent.min), &format!("{}[{index}]", run.items));
        });
    }

    fn write_items(&mut self, series: &Series, item: &Layout, run: &Run) {
        let terminator = if let Count::Terminator(byte) = series.count { Some(hex(byte)) } else { None };
        if let Some(size) = self.codecs.size_if_flat(item).filter(|_| item.room == Room::Rest && terminator.is_none()) {
            let at = self.reserve(&times(&run.length, size));
            return self.store_items(item, &at, run);
        }
        self.for_each(&run.length, |this, index| {
            let first = this.local("first");
            this.code.append(
                terminator.as_ref().map_or_else(String::new, |_| format!("const size_t {first} = writer->length;\n")),
            );
            this.write_value(item, &format!("{}[{index}]", run.items));
            if let Some(terminator) = &terminator {
                this.code.return_if(&format!("writer->bytes[{first}] == {terminator}"), OUT_OF_RANGE);
            }
        });
        if let Some(terminator) = terminator {
            let at = self.reserve(&Operand::constant(1));
            put!(self.code, "{} = {terminator};", at.byte());
        }
    }

    fn store_packed(&mut self, (packing, number): (Packing, &Number), at: &Place, size: &Operand, run: &Run) {
        let (width, is_high_first) = (number.scalar.width, packing == Packing::HighFirst);
        let kind = Integer::working(width);
        put!(self.code, "(void)memset({at}, 0, {size});");
        self.for_each(&run.length, |this, index| {
            let bits = this.bits_of_member(number, &format!("{}[{index}]", run.items)).to(kind);
            put!(this.code, "put_packed{}({at}, {index}, {width}u, {is_high_first}, {bits});", kind.bits);
        });
    }
}
