//! Reading bytes, text and lists.

use cmdwire_plan::steps::{ByteKind, ByteRun, Content, Count, Fixed, Holder, Layout, Room, Series};
use cmdwire_plan::{Number, Packing};

use super::function::{Function, WRONG_LENGTH, times, wire_size};
use crate::c::place::Place;
use crate::c::shape::Run;
use crate::c::text::{Integer, Operand, any_of, byte_list, hex, not, put};

impl Function<'_> {
    /// The number of bytes or items, which is one that the series allows. `rest` is how many the reader holds.
    pub(super) fn count(&mut self, series: &Series, rest: &str) -> Operand {
        let name = match series.count {
            Count::Fixed(count) => return Operand::constant(count as i128),
            _ => self.local("count"),
        };
        let count = Operand::size(&name);
        match series.count {
            Count::Held(Holder::Variable(variable)) => {
                let held = self.variable(variable);
                self.demand(&held, &series.allowed, WRONG_LENGTH);
                put!(self.code, "const size_t {name} = {};", held.to_size());
                return count;
            }
            Count::Held(holder) => {
                put!(self.code, "size_t {name} = {rest};");
                self.with_held(holder, |this, held| {
                    this.demand(held, &series.allowed, WRONG_LENGTH);
                    put!(this.code, "{name} = {};", held.to_size());
                });
            }
            Count::Mask(field) => put!(self.code, "const size_t {name} = {};", self.ones(field)),
            Count::Terminator(byte) => {
                put!(self.code, "const size_t {name} = find_byte(reader->at, reader->left, {});", hex(byte));
            }
            _ => put!(self.code, "const size_t {name} = {rest};"),
        }
        self.demand(&count, &series.allowed, WRONG_LENGTH);
        count
    }

    pub(super) fn set_length(&mut self, run: &Run, count: &Operand) {
        if run.length.value().is_none() {
            put!(self.code, "{} = ({}){count};", run.length, run.length.type_name());
        }
    }

    /// Takes bytes or text that are not flat, and gives `load` their place and count.
    pub(super) fn take_bytes(&mut self, bytes: &ByteRun, load: impl FnOnce(&mut Self, &Place, Operand)) {
        let each = usize::from(bytes.each.bytes);
        let rest = match bytes.pad {
            Some(_) => format!("{}u", bytes.series.max),
            None if each == 1 => "reader->left".to_owned(),
            None => format!("reader->left / {each}u"),
        };
        let count = self.count(&bytes.series, &rest);
        self.with_taken(&wire_size(bytes, &count), |this, at| load(this, at, count));
    }

    /// Copies bytes or text to `array`, and gives their number. `count` is the slot's size if padding settles it.
    pub(super) fn load_bytes(&mut self, bytes: &ByteRun, at: &Place, count: Operand, array: &str) -> Operand {
        if bytes.each.is_plain() {
            put!(self.code, "(void)memcpy({array}, {at}, {count});");
        } else {
            self.for_each(&count, |this, index| {
                let size = bytes.each.bytes;
                let byte = this.load_bits(bytes.each, 8, &at.item(index, size.into()), &Operand::constant(size.into()));
                put!(this.code, "((uint8_t *){array})[{index}] = (uint8_t){byte};");
            });
        }
        let measured = match (bytes.series.count, bytes.pad) {
            (Count::Unpadded, Some(pad)) => format!("unpadded((const uint8_t *){array}, {count}, {})", hex(pad)),
            (Count::Terminator(byte), Some(_)) => format!("find_byte({at}, {count}, {})", hex(byte)),
            _ => return count,
        };
        self.keep("count", Operand::size(measured))
    }

    pub(super) fn end_bytes(&mut self, bytes: &ByteRun, run: &Run, count: &Operand) {
        self.set_length(run, count);
        if run.is_text {
            put!(self.code, "{}[{count}] = '\\0';", run.items);
        }
        if bytes.content == ByteKind::Utf8 {
            self.code.return_if(&format!("!is_utf8({}, {count})", run.bytes()), "@BAD_VALUE");
        }
    }

    /// Checks constant bytes or text, or passes over reserved ones. They lie `at` a place if they are flat.
    pub(super) fn check_fixed_bytes(&mut self, fixed: &Fixed, bytes: &ByteRun, at: Option<&Place>) {
        let check = |this: &mut Self, at: &Place, mut count: Operand| {
            let (Content::Bytes(content), true) = (&fixed.content, fixed.is_checked) else { return };
            let mut found = at.to_string();
            if !bytes.each.is_plain() || bytes.pad.is_some() {
                found = this.local("found");
                put!(this.code, "uint8_t {found}[{}];", bytes.series.max);
                count = this.load_bytes(bytes, at, count, &found);
            }
            let mut differences = vec![not(&count.between(content.len(), content.len()))];
            if !content.is_empty() {
                let expected = this.constant_bytes(content);
                differences.push(format!("memcmp({found}, {expected}, sizeof {expected}) != 0"));
            }
            this.code.return_if(&any_of(differences), "@BAD_VALUE");
        };
        match at {
            Some(at) => check(self, at, Operand::constant(bytes.series.max as i128)),
            None => self.take_bytes(bytes, check),
        }
    }

    /// Declares an array of these bytes, and gives its name.
    pub(super) fn constant_bytes(&mut self, content: &[u8]) -> String {
        let name = self.local("fixed");
        put!(
            self.code,
            "static const uint8_t {name}[] = {{ {} }};",
            byte_list(if content.is_empty() { &[0] } else { content })
        );
        name
    }

    pub(super) fn load_items(&mut self, item: &Layout, at: &Place, count: &str, run: &Run) {
        self.for_each(count, |this, index| {
            this.load_value(item, &at.item(index, item.extent.min), &format!("{}[{index}]", run.items));
        });
    }

    pub(super) fn load_packed(&mut self, (packing, number): (Packing, &Number), at: &Place, count: &str, run: &Run) {
        let (width, is_high_first) = (number.scalar.width, packing == Packing::HighFirst);
        let kind = Integer::working(width);
        self.for_each(count, |this, index| {
            let bits = Operand::new(format!("get_packed{}({at}, {index}, {width}u, {is_high_first})", kind.bits), kind);
            this.load_number(number, bits.at_most((1 << width) - 1), &format!("{}[{index}]", run.items));
        });
    }

    pub(super) fn read_list(&mut self, series: &Series, item: &Layout, run: &Run) {
        match series.count {
            Count::Rest => self.read_items_while(series, item, run, |_| "reader->left > 0u".to_owned()),
            Count::Terminator(byte) => {
                let goes_on = format!("(reader->left == 0u) || (reader->at[0] != {})", hex(byte));
                self.read_items_while(series, item, run, |_| goes_on);
            }
            Count::Held(Holder::Request(_)) => {
                let (wanted, is_known) = (self.count(series, &format!("{}u", series.max)), self.knows_request());
                let goes_on = |count: &Operand| format!("({is_known}) ? ({count} < {wanted}) : (reader->left > 0u)");
                self.read_items_while(series, item, run, goes_on);
            }
            _ => {
                let count = self.count(series, "");
                self.demand_capacity(series, false, &count, "@NO_ROOM");
                if let Some(size) = self.codecs.size_if_flat(item).filter(|_| item.room == Room::Rest) {
                    self.with_taken(&times(&count, size), |this, at| {
                        this.load_items(item, at, &count.to_string(), run);
                    });
                } else {
                    self.for_each(&count, |this, index| this.read_value(item, &format!("{}[{index}]", run.items)));
                }
                self.set_length(run, &count);
            }
        }
    }

    /// Reads a list whose length is not known beforehand. `goes_on` gives the loop's condition from the count so far.
    fn read_items_while(
        &mut self,
        series: &Series,
        item: &Layout,
        run: &Run,
        goes_on: impl FnOnce(&Operand) -> String,
    ) {
        let count = Operand::size(self.local("count"));
        put!(self.code, "size_t {count} = 0u;");
        self.code.open(format!("while ({})", goes_on(&count)));
        self.code.return_if(&count.between(series.max, series.max), WRONG_LENGTH);
        self.demand_capacity(series, false, format!("{count} + 1u"), "@NO_ROOM");
        self.read_value(item, &format!("{}[{count}]", run.items));
        put!(self.code, "{count}++;\n}}");
        if let Count::Terminator(_) = series.count {
            self.code.line("(void)take(reader, 1u);");
        }
        self.demand(&count.clone().at_most(series.max as i128), &series.allowed, WRONG_LENGTH);
        self.set_length(run, &count);
    }
}
