//! The function that wraps a payload in a frame of one form, and the one that chooses the form.

use cmdwire_runtime::__private::table::{Escape, Position, Size, Slot};

use super::FormCode;
use crate::c::place::{Bytes, combine};
use crate::c::text::{Code, Integer, Operand, Unit, all_of, any_of, byte_list, hex, not, plus, put};

const UNFIT: &str = "@UNFIT_FOR_FRAME";

impl FormCode<'_> {
    /// The function that seals a message whose first form this is.
    pub(in crate::c) fn sealer(self) -> String {
        self.name(if self.form.extras().has_choice() { "choose_from" } else { "seal" })
    }

    fn seal_signature(self, name: &str) -> String {
        format!("static $result_t {name}(writer_t *writer, uint32_t code{})", self.cx.header_parameter())
    }

    pub(super) fn define_seal(self, unit: &mut Unit) {
        let (form, mut code) = (self.form, Code::default());
        code.line("uint8_t *bytes = writer->bytes;");
        self.fit_payload(&mut code);
        if let Some(escape @ Escape { before: true, .. }) = form.escape {
            code.try_call(self.apply(&escape, 0, 0));
        }
        let (head, tail) = (form.head, form.tail);
        let gaps = [
            (head > 0).then(|| format!("insert(writer, 0u, {head}u) != NULL")),
            (tail > 0).then(|| format!("reserve(writer, {tail}u) != NULL")),
        ];
        code.return_if(&not(&all_of(gaps.into_iter().flatten())), "@NO_ROOM");
        let (mut around, frame) = (Code::default(), Bytes::new("bytes", "length", self.overhead()));
        self.surround(&mut around, &frame);
        if !form.extras().counts_characters {
            self.write_checks(&mut around, &frame);
        }
        code.append(if around.mentions("length") { "const size_t length = writer->length;\n" } else { "" });
        code.append(around);
        let wire = Bytes::new("bytes", "writer->length", self.overhead());
        if let Some(escape @ Escape { before: false, .. }) = form.escape {
            code.try_call(self.apply(&escape, escape.lead, escape.trail));
            if form.extras().counts_characters {
                self.write_checks(&mut code, &wire.at_least(2 * self.overhead() - escape.lead - escape.trail));
            }
        }
        if form.is_delimited() {
            code.line("/* The frame must not end sooner than it is meant to. */\nscan_t scan;");
            let ends_there = format!(
                "({}(&scan, bytes, writer->length) == @OK) && (scan.size == writer->length)",
                self.name("find_end_of")
            );
            code.return_if(&not(&all_of([ends_there, not(&self.is_filler(&wire))])), UNFIT);
        }
        if let Some(preamble) = form.extras().preamble {
            put!(code, "static const uint8_t preamble[] = {{ {} }};", byte_list(&preamble.bytes.repeat(preamble.max)));
            code.return_if("insert(writer, 0u, sizeof preamble) == NULL", "@NO_ROOM");
            code.line("(void)memcpy(bytes, preamble, sizeof preamble);");
        }
        if self.cx.has_header() {
            put!(code, "writer->form = {}u;", form.index);
        }
        code.line("return @OK;");
        unit.function(&self.seal_signature(&self.name("seal")), code.without_unused("bytes"));
        self.define_choice(unit);
    }

    /// Pads, checks and trims the payload, which is all that the writer holds.
    fn fit_payload(self, code: &mut Code) {
        let (form, length) = (self.form, Operand::size("writer->length"));
        if let (Some(pad), least @ 1..) = (form.pad, form.min_payload) {
            put!(code, "if (writer->length < {least}u) {{\nconst size_t missing = {least}u - writer->length;");
            code.line("uint8_t *padding = reserve(writer, missing);");
            code.return_if("padding == NULL", "@NO_ROOM");
            put!(code, "(void)memset(padding, {pad}, missing);\n}}");
        }
        code.return_if(&not(&length.between(form.min_payload, form.max_payload)), UNFIT);
        let payload = Bytes::new("bytes", &length, form.min_payload);
        if form.head == 0 {
            let prefix =
                all_of([payload.reaches(form.start.len()), payload.at_least(form.start.len()).agrees(0, form.start)]);
            code.return_if(&not(&prefix), UNFIT);
        }
        for (low, high) in self.byte_limits() {
            code.return_if(
                &format!("!are_within({}, {}, {})", payload.between(form.extras().shared, 0), hex(low), hex(high)),
                UNFIT,
            );
        }
        if let Some(trim) = form.extras().trim {
            put!(code, "{length} = greater(unpadded(bytes, {length}, {}), {}u);", hex(trim.byte), form.min_payload);
        }
    }

    /// Writes all that surrounds the payload, but for the checksums.
    fn surround(self, code: &mut Code, frame: &Bytes) {
        let form = self.form;
        let mut numbers: Vec<(Slot, Operand)> =
            form.constants.iter().map(|it| (it.slot, Operand::constant(it.value.into()))).collect();
        if let Some(slot) = form.code {
            let own = Operand::new("code", Integer::working(32));
            code.return_if(&not(&own.between(0, slot.mask())), "@OUT_OF_RANGE");
            numbers.push((slot, own));
        }
        numbers.extend(self.stored_header(code));
        if let Size::Length(slot, bias) = form.size() {
            let (each, overhead) = (1 + i128::from(form.extras().counts_characters), self.overhead() as i128);
            let (low, high) = (i128::from(bias), i128::from(bias) + i128::from(slot.mask()));
            let (least, most) = ((low + each - 1).div_euclid(each) + overhead, high.div_euclid(each) + overhead);
            let least = if least <= overhead + form.min_payload as i128 { 0 } else { least };
            code.return_if(&not(&Operand::size("length").at_most(self.max_body() as i128).between(least, most)), UNFIT);
            let counted = if each == 2 { "(2u * length)" } else { "length" };
            numbers.push((slot, Operand::size(plus(counted, -low - each * overhead))));
        }
        let word_of = |slot: &Slot| (slot.at, slot.bytes, slot.endian);
        let is_shared = |slot: &Slot| matches!(slot.at, Position::Start(at) if at as usize >= form.head);
        let mut words = Vec::new();
        for (slot, _) in numbers.iter().filter(|(slot, _)| !is_shared(slot)) {
            words.extend((!words.iter().any(|word| word_of(word) == word_of(slot))).then_some(*slot));
        }
        let start = if form.head == 0 { &[] } else { form.start };
        let filled: usize =
            words.iter().chain(form.checks.iter().map(|check| &check.slot)).map(|slot| usize::from(slot.bytes)).sum();
        if filled + start.len() + form.end.len() < self.overhead() || form.extras().counts_characters {
            put!(
                code,
                "(void)memset(bytes, 0, {}u);\n(void)memset({}, 0, {}u);",
                form.head,
                frame.before_end(form.tail),
                form.tail
            );
        }
        start.iter().enumerate().for_each(|(at, byte)| put!(code, "bytes[{at}] = {};", hex(byte)));
        words.sort_by_key(|word| frame.at(word.at).order());
        for word in words {
            let members = numbers.iter().filter(|(slot, _)| word_of(slot) == word_of(&word));
            let value = combine(word.bytes, members.map(|(slot, bits)| (bits.clone(), slot.shift)));
            code.line(frame.at(word.at).put(word.bytes, word.endian, &value));
        }
        numbers.iter().filter(|(slot, _)| is_shared(slot)).for_each(|(slot, bits)| code.line(frame.put(*slot, bits)));
        let end = frame.before_end(form.end.len() + form.after_end);
        form.end.iter().enumerate().for_each(|(at, byte)| put!(code, "{} = {};", end.after(at).byte(), hex(byte)));
    }

    /// The condition that a message with the local `code` and `header` may be written in this form.
    fn is_wanted(self) -> String {
        let (extras, own) = (self.form.extras(), Operand::new("code", Integer::working(32)));
        let fields =
            extras.when.iter().map(|&(field, values)| self.cx.header_value("header->", field).among_spans(values));
        all_of(fields.chain((!extras.when_code.is_empty()).then(|| own.among_spans(extras.when_code))))
    }

    fn define_choice(self, unit: &mut Unit) {
        let (mut code, fallbacks) = (Code::default(), self.form.extras().fallbacks);
        let seal = |form: &Self| format!("{}(writer, code{})", form.name("seal"), self.cx.header_argument("header"));
        let lists = fallbacks.iter().map(|fallback| (fallback.codes, fallback.forms));
        for (codes, later) in lists.chain(fallbacks.iter().all(|it| !it.codes.is_empty()).then_some((&[][..], &[][..])))
        {
            let forms: Vec<Self> =
                std::iter::once(self).chain(later.iter().map(|&place| Self::at(self.cx, place))).collect();
            let mut choice = Code::default();
            for form in &forms {
                let least = if form.form.pad.is_some() { 0 } else { form.form.min_payload };
                let has_room = Operand::size("writer->length").between(least, form.form.max_payload);
                choice.return_if(&all_of([form.is_wanted(), has_room]), &seal(form));
            }
            let is_any_wanted = any_of(forms.iter().map(|form| form.is_wanted()));
            match is_any_wanted.as_str() {
                "true" => put!(choice, "return {UNFIT};"),
                wanted => put!(choice, "return ({wanted}) ? {UNFIT} : @INCONSISTENT;"),
            }
            let applies = if codes.is_empty() {
                "true".to_owned()
            } else {
                Operand::new("code", Integer::working(32)).is_among(codes)
            };
            code.when(&applies, choice);
        }
        unit.function(&self.seal_signature(&self.name("choose_from")), code);
    }
}
