//! Working out, verifying and writing checksums.

use cmdwire_runtime::__private::table::{Algorithm, Check, Position, SeedPlace, Slot};

use super::FormCode;
use crate::c::place::Bytes;
use crate::c::templates;
use crate::c::text::{Code, Integer, Operand, Settings, Unit, hex, put};
use crate::model::Complement;

/// A CRC of any width, with the register laid out as the runtime has it.
struct Crc {
    word: Integer,
    width: u8,
    is_reflected: bool,
    reflects_result: bool,
    /// The register that holds the polynomial, and that which holds the first value.
    poly: u64,
    start: u64,
    xor_out: u64,
    table: Vec<u64>,
}

impl Crc {
    fn of(algorithm: Algorithm<'_>) -> Option<Self> {
        macro_rules! widened {
            ($crc:ident, $bits:literal) => {
                Some(Self {
                    word: Integer::unsigned($bits),
                    width: $crc.algorithm.width,
                    is_reflected: $crc.algorithm.refin,
                    reflects_result: $crc.algorithm.refout,
                    poly: $crc.start($crc.algorithm.poly).into(),
                    start: $crc.start($crc.algorithm.init).into(),
                    xor_out: $crc.algorithm.xorout.into(),
                    table: $crc.table.map(Into::into).into(),
                })
            };
        }
        match algorithm {
            Algorithm::Crc8(crc) => widened!(crc, 8),
            Algorithm::Crc16(crc) => widened!(crc, 16),
            Algorithm::Crc32(crc) => widened!(crc, 32),
            Algorithm::Crc64(crc) => widened!(crc, 64),
            _ => None,
        }
    }

    /// CRCs that differ only in their first and last steps share it.
    fn name(&self) -> String {
        format!("crc{}_{:x}{}", self.word.bits, self.poly, if self.is_reflected { "_reflected" } else { "" })
    }

    fn define(&self, unit: &mut Unit) {
        let (bits, digits) = (self.word.bits, usize::from(self.word.bits / 4));
        let row = |row: &[u64]| row.iter().map(|entry| format!("0x{entry:0digits$X}u")).collect::<Vec<_>>().join(", ");
        let rows: Vec<String> = self.table.chunks(if bits == 64 { 4 } else { 8 }).map(row).collect();
        let settings = Settings::default()
            .flag("is_reflected", self.is_reflected)
            .flag("is_one_byte", bits == 8)
            .value("name", self.name())
            .value("word", self.word)
            .value("working", Integer::working(bits))
            .value("rest", bits - 8)
            .value("top", hex(1_u64 << (bits - 1)))
            .value("poly", hex(self.poly))
            .value("table", rows.join(",\n"));
        unit.template(&settings.fill(templates::CRC));
    }

    fn expression(&self, covered: &str, seed: Option<SeedPlace>) -> Operand {
        let (word, working, spare) = (self.word, Integer::working(self.word.bits), self.word.bits - self.width);
        let start = match seed {
            Some(SeedPlace::Init) if self.is_reflected => format!("({word})reflect(seed, {}u)", self.width),
            Some(SeedPlace::Init) => format!("({word})(({working})seed << {spare}u)"),
            _ => hex(self.start),
        };
        let register = Operand::new(running(&self.name(), &start, covered, seed), word);
        let aligned = if self.is_reflected { register } else { register.bits(spare, self.width) };
        let reflected =
            || Operand::new(format!("reflect({aligned}, {}u)", self.width), Integer::unsigned(64)).to(working);
        let value = if self.is_reflected == self.reflects_result { aligned.clone() } else { reflected() };
        if self.xor_out == 0 { value } else { Operand::new(format!("({value} ^ {})", hex(self.xor_out)), working) }
    }
}

/// The call of a function that carries a register on over the covered bytes, and over the seed if that is a byte.
fn running(function: &str, start: &str, covered: &str, seed: Option<SeedPlace>) -> String {
    match seed {
        Some(SeedPlace::First) => format!("{function}({function}({start}, &seed, 1u), {covered})"),
        Some(SeedPlace::Last) => format!("{function}({function}({start}, {covered}), &seed, 1u)"),
        _ => format!("{function}({start}, {covered})"),
    }
}

impl FormCode<'_> {
    pub(super) fn define_checks(self, unit: &mut Unit) {
        self.form.checks.iter().filter_map(|check| Crc::of(check.uncut().0)).for_each(|crc| crc.define(unit));
        let Some(seed) = self.form.extras().seed else { return };
        let mut body = Code::default();
        body.open("switch (code)");
        seed.values.iter().for_each(|(code, seed)| body.case(&[code], format!("*seed = {seed}u;\nreturn true;")));
        body.line("default:\nreturn false;\n}");
        unit.function(&format!("static inline bool {}(uint32_t code, uint8_t *seed)", self.name("seed_of")), body);
    }

    /// What a checksum of `frame` must be. A seed is taken from the local `seed`.
    fn expected(self, index: usize, check: &Check<'_>, frame: &Bytes) -> Operand {
        let seed = self.form.extras().seed.filter(|seed| seed.check == index).map(|seed| seed.place);
        let (covered, (algorithm, width)) = (frame.span(check.from, check.to), check.uncut());
        let finished = |all: Operand, operator: char, init: u32, complement: Complement| {
            let init = (init != 0 && seed != Some(SeedPlace::Init)).then(|| hex(init));
            let others: Vec<String> = init.into_iter().chain(seed.map(|_| "seed".to_owned())).collect();
            let kind = Integer::working(32);
            let joined =
                others.iter().fold(all.to(kind).to_string(), |all, other| format!("({all} {operator} {other})"));
            match complement {
                Complement::None if others.is_empty() => all,
                Complement::None => Operand::new(joined, kind),
                Complement::Ones => Operand::new(format!("({joined} ^ 0xFFFFFFFFu)"), kind),
                Complement::Twos => Operand::new(format!("(0u - {joined})"), kind),
            }
        };
        let value = match (algorithm, Crc::of(algorithm)) {
            (_, Some(crc)) => crc.expression(&covered, seed),
            (Algorithm::Sum(init, complement), _) => {
                let kind = Integer::unsigned(if width <= 8 { 8 } else { 32 });
                finished(Operand::new(format!("sum_of_{}({covered})", kind.bits), kind), '+', init, complement)
            }
            (Algorithm::Xor(init, complement), _) => {
                finished(Operand::new(format!("xor_of({covered})"), Integer::unsigned(8)), '^', init.into(), complement)
            }
            (other, _) => {
                let function = if matches!(other, Algorithm::Fletcher(255)) { "fletcher_255" } else { "fletcher_256" };
                Operand::new(running(function, "0u", &covered, seed), Integer::unsigned(16))
            }
        };
        value.bits(0, width)
    }

    /// What the slot of a checksum must hold.
    fn stored(self, index: usize, check: &Check<'_>, frame: &Bytes) -> Operand {
        let (value, kind) = (self.expected(index, check, frame), Integer::working(check.slot.width));
        match check.algorithm {
            Algorithm::InHex(..) => Operand::new(
                format!("to_characters{}({}, {}u, 16u)", kind.bits, value.to(kind), check.slot.bytes),
                kind,
            ),
            _ => value,
        }
    }

    /// The code of a plain frame, or 0 if the form has none.
    pub(super) fn code_in(self, frame: &Bytes) -> Operand {
        self.form.code.map_or(Operand::constant(0), |slot| frame.get(slot).to(Integer::unsigned(slot.width)))
    }

    /// Verifies the checksums of the head alone, or else all others. They cover `wire` if they are of hex characters.
    pub(super) fn verify_checks(self, code: &mut Code, plain: &Bytes, wire: Option<&Bytes>, of_head: bool) {
        let seeded = self.form.extras().seed.map(|seed| seed.check);
        if self.form.extras().counts_characters != wire.is_some() {
            return;
        }
        for (index, check) in self.form.checks.iter().enumerate() {
            let is_of_head = matches!((check.slot.at, check.to), (Position::Start(_), Position::Start(_)));
            if (is_of_head && seeded.is_none() && wire.is_none()) != of_head {
                continue;
            }
            let expected = wire.map_or_else(
                || self.expected(index, check, plain),
                |wire| self.expected(index, &self.on_characters(check), wire),
            );
            let name = if index == 0 { "checksum".to_owned() } else { format!("checksum{}", index + 1) };
            let mut differs = format!("{} != {name}", plain.get(check.slot));
            if let Algorithm::InHex(..) = check.algorithm {
                let kind = Integer::working(check.slot.width);
                put!(code, "{kind} {name}_found = 0u;");
                let read = format!(
                    "from_characters{}({}, {}u, 16u, &{name}_found)",
                    kind.bits,
                    plain.get(check.slot),
                    check.slot.bytes
                );
                differs = format!("!{read} || ({name}_found != {name})");
            }
            if seeded == Some(index) {
                put!(
                    code,
                    "uint8_t seed = 0u;\nscan->is_checked = {}({}, &seed);",
                    self.name("seed_of"),
                    self.code_in(plain)
                );
                differs = format!("scan->is_checked && ({differs})");
            }
            put!(code, "const {} {name} = {expected};", expected.type_name());
            code.return_if(&differs, &format!("reject(scan, @BAD_CHECKSUM, {})", plain.length()));
        }
    }

    /// Writes the checksums into `frame`, which is already spelt in hex if they are of its characters.
    pub(super) fn write_checks(self, code: &mut Code, frame: &Bytes) {
        if self.form.extras().seed.is_some() {
            code.line("uint8_t seed = 0u;");
            code.return_if(&format!("!{}(code, &seed)", self.name("seed_of")), "@UNFIT_FOR_FRAME");
        }
        for (index, check) in self.form.checks.iter().enumerate() {
            if self.form.extras().counts_characters {
                let check = self.on_characters(check);
                let at = frame.at(check.slot.at);
                code.line(at.put(check.slot.bytes, check.slot.endian, &self.stored(index, &check, frame)));
                put!(code, "spell_in_hex({at}, {}u);", check.slot.bytes);
            } else {
                code.line(frame.put(check.slot, &self.stored(index, check, frame)));
            }
        }
    }

    /// `check` with the places that its bytes have once they are hex characters.
    fn on_characters<'t>(self, check: &Check<'t>) -> Check<'t> {
        let (lead, trail) = self.form.escape.map_or((0, 0), |escape| (escape.lead, escape.trail));
        let doubled = |offset: u32, kept: usize| offset + offset.saturating_sub(kept.try_into().unwrap_or(u32::MAX));
        let moved = |place| match place {
            Position::Start(offset) => Position::Start(doubled(offset, lead)),
            Position::End(offset) => Position::End(doubled(offset, trail)),
        };
        Check {
            slot: Slot { at: moved(check.slot.at), ..check.slot },
            from: moved(check.from),
            to: moved(check.to),
            ..*check
        }
    }
}
