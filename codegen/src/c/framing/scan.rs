//! The function that says whether a frame of one form starts at the first of some bytes.

use cmdwire_runtime::__private::table::{Escape, Size};

use super::{BYTES_AND_LENGTH, FormCode, NO_START};
use crate::c::place::Bytes;
use crate::c::text::{Code, Operand, Unit, all_of, byte_list, hex, not, plus, put};

impl FormCode<'_> {
    pub(super) fn define_scan(self, unit: &mut Unit) {
        let (form, mut code) = (self.form, Code::default());
        code.line(BYTES_AND_LENGTH);
        put!(code, "scan->form = {}u;", form.index);
        put!(code, "scan->plain = {};", if self.is_plain_in_scratch() { "scan->scratch" } else { "bytes" });
        let arrived = Bytes::new("bytes", "length", usize::from(form.extras().preamble.is_none()));
        code.return_if(&not(&arrived.agrees(0, form.start)), NO_START);
        code.return_if(&not(&arrived.reaches(form.start.len())), "need(scan, length + 1u)");
        let arrived = arrived.at_least(form.start.len());
        match form.escape {
            _ if form.is_delimited() => self.scan_delimited(&mut code, &arrived, unit),
            Some(escape @ Escape { before: false, .. }) => self.scan_escaped(&mut code, &arrived, &escape, unit),
            _ => self.scan_measured(&mut code, &arrived, unit),
        }
        let Some(preamble) = form.extras().preamble else {
            // A CAN form is also called through a pointer.
            let hint = if self.cx.is_can() { "inline" } else { "HOT" };
            return unit.function(&format!("static {hint} $result_t {}(scan_t *scan)", self.name("scan")), code);
        };
        unit.function(&format!("static $result_t {}(scan_t *scan)", self.name("scan_body_of")), code);
        let (mut code, most) = (Code::default(), self.preamble_len());
        put!(
            code,
            "static const uint8_t preamble[] = {{ {} }};\n{BYTES_AND_LENGTH}\nsize_t lead = 0u;",
            byte_list(preamble.bytes)
        );
        let rest = "&bytes[lead], length - lead, preamble, sizeof preamble";
        put!(code, "while ((lead < {most}u) && starts_with({rest})) {{\nlead += sizeof preamble;\n}}");
        put!(code, "scan->form = {}u;", form.index);
        code.return_if(&format!("(lead < {most}u) && agree({rest})"), "need(scan, length + 1u)");
        code.return_if(&not(&Operand::size("lead").between(preamble.min * preamble.bytes.len(), u32::MAX)), NO_START);
        put!(
            code,
            "scan->bytes = &bytes[lead];\nscan->length = length - lead;\nresult = {}(scan);",
            self.name("scan_body_of")
        );
        code.line("scan->bytes = bytes;\nscan->length = length;");
        code.line("/* A later byte of a preamble that is too long may still start a frame. */");
        code.line("scan->size += (result == @NO_START) ? 0u : lead;");
        code.when("result == @OK", "scan->frame->bytes = bytes;\nscan->frame->length = scan->size;");
        code.line("return result;");
        unit.function(&format!("static $result_t {}(scan_t *scan)", self.name("scan")), code);
    }

    const fn is_plain_in_scratch(self) -> bool {
        matches!(self.form.escape, Some(Escape { before: false, .. }))
    }

    /// A frame whose own bytes, or its message, tell its size.
    fn scan_measured(self, code: &mut Code, arrived: &Bytes, unit: &mut Unit) {
        self.check_head(code, arrived, None);
        let head = arrived.at_least(self.front());
        let mut attempt = Code::default();
        let frame = Bytes::new("bytes", "size", self.overhead() + self.form.extras().shared);
        if let (Some((low, high)), None) = (self.form.extras().byte_range, self.form.escape) {
            attempt
                .line("/* A byte out of range may start the next frame, so the rest of this one is not waited for. */");
            let received = format!("smaller(length, {})", plus("size", -(self.form.tail as i128)));
            let span = Bytes::new("bytes", received, self.front()).between(self.front(), 0);
            attempt
                .return_if(&format!("!are_within({span}, {}, {})", hex(low), hex(high)), "reject(scan, @BAD_BYTE, 0u)");
            attempt.return_if("length < size", "need(scan, length + 1u)");
        } else if self.form.size() != Size::Packet {
            attempt.return_if("length < size", "need(scan, size)");
        }
        self.verify(&mut attempt, &frame);
        self.open_payload(&mut attempt, &frame);
        self.accept(&mut attempt, &frame, "size");
        self.measure(code, &head, &attempt, unit);
    }

    /// A frame whose plain bytes tell its size.
    fn scan_escaped(self, code: &mut Code, arrived: &Bytes, escape: &Escape<'_>, unit: &mut Unit) {
        self.pass_filler(code, arrived);
        let (lead, trail) = (escape.lead, escape.trail);
        code.return_if(&not(&arrived.reaches(lead)), "need(scan, length + 1u)");
        let unescape = |room: String| {
            let copy =
                if lead == 0 { String::new() } else { format!("(void)memcpy(scan->scratch, bytes, {lead}u);\n") };
            format!(
                "undo_t undo = {{ bytes, length, {lead}u, scan->scratch, {room}, {lead}u, false }};\n{copy}result = {};",
                self.undo(escape)
            )
        };
        let is_by_message = matches!(self.form.size(), Size::ByMessage(_));
        code.line(unescape(format!(
            "{}u",
            if is_by_message { self.max_plain() - trail } else { self.front().max(lead) }
        )));
        if is_by_message && self.front() <= lead {
            code.line("(void)result;");
        }
        let stopped = |size: &str| format!("(result == @BAD_ESCAPE) ? reject(scan, result, 0u) : need(scan, {size})");
        let front = Bytes::new("scan->scratch", "undo.written", lead);
        self.check_head(code, &front, Some(&stopped("length + 1u")));
        let mut attempt = Code::default();
        let room = plus("size", -(trail as i128));
        if is_by_message {
            attempt.line(unescape(room));
        } else {
            put!(attempt, "undo.room = {room};\nresult = {};", self.undo(escape));
        }
        attempt.line("const size_t wire_size = undo.read + (size - undo.written);");
        attempt.return_if("(result != @OK) || (wire_size > length)", &stopped("greater(wire_size, length + 1u)"));
        if trail > 0 {
            put!(attempt, "(void)memcpy(&scan->scratch[undo.written], &bytes[undo.read], {trail}u);");
        }
        let frame = Bytes::new("scan->scratch", "size", self.overhead() + self.form.extras().shared);
        self.verify(&mut attempt, &frame);
        self.accept(&mut attempt, &frame, "wire_size");
        self.measure(code, &front.at_least(self.front()), &attempt, unit);
    }

    /// A frame that reaches to its first end.
    fn scan_delimited(self, code: &mut Code, arrived: &Bytes, unit: &mut Unit) {
        let form = self.form;
        self.define_find_end(unit);
        self.pass_filler(code, arrived);
        if form.escape.is_none() {
            self.check_head(code, arrived, None);
        }
        code.try_call(format!("{}(scan, bytes, length)", self.name("find_end_of")));
        let mut open = Code::default();
        let mut whole = Bytes::new("bytes", "wire_size", 0);
        open.line("const uint8_t *bytes = scan->bytes;");
        if let Some(escape @ Escape { before: false, lead, trail, .. }) = form.escape {
            let (end, room) = (plus("wire_size", -(trail as i128)), self.max_plain() - trail);
            put!(open, "undo_t undo = {{ bytes, {end}, {lead}u, scan->scratch, {room}u, {lead}u, true }};");
            put!(open, "(void)memcpy(scan->scratch, bytes, {lead}u);\n(void){};", self.undo(&escape));
            open.return_if("undo.read != undo.length", "reject(scan, @BAD_ESCAPE, 0u)");
            put!(open, "(void)memcpy(&scan->scratch[undo.written], &bytes[undo.read], {trail}u);");
            put!(open, "const size_t plain_size = {};", plus("undo.written", trail as i128));
            whole = Bytes::new("scan->scratch", "plain_size", 0);
        }
        let wrong_length = format!("reject(scan, @BAD_LENGTH, {})", whole.length());
        self.check_head(&mut open, &whole, Some(&wrong_length));
        self.stated_size(&mut open, &whole.at_least(self.front()));
        if form.size() != Size::UntilEnd {
            open.return_if(&format!("size != {}", whole.length()), &wrong_length);
        }
        let frame = whole.renamed("size").at_least(self.overhead() + form.extras().shared);
        self.verify(&mut open, &frame);
        self.open_payload(&mut open, &frame);
        self.accept(&mut open, &frame, "wire_size");
        let name = self.name("open");
        unit.function(&format!("static $result_t {name}(scan_t *scan, size_t wire_size)"), open);
        if form.start.is_empty() && form.checks.is_empty() {
            put!(code, "const size_t size = scan->size;\nresult = {name}(scan, size);");
            code.line("/* With neither start nor checksum, any tail of a bad frame would pass for a good one. */");
            code.line("scan->size = (result == @NO_START) ? 1u : size;\nreturn result;");
        } else {
            put!(code, "return {name}(scan, scan->size);");
        }
    }

    /// The condition that `bytes` start with an end that has nothing before it, which senders use to clear the line.
    pub(super) fn is_filler(self, bytes: &Bytes) -> String {
        let form = self.form;
        let may_be = !form.end.is_empty()
            && (form.start.is_empty() || form.start == form.end)
            && form.escape.map_or(form.printable, |escape| escape.lead == form.start.len());
        let (at, known) = (form.start.len(), form.start.len() + form.end.len());
        all_of([may_be.to_string(), bytes.reaches(known), bytes.at_least(known).agrees(at, form.end)])
    }

    fn pass_filler(self, code: &mut Code, arrived: &Bytes) {
        code.when(&self.is_filler(arrived), format!("scan->size = {}u;\nreturn FILLER;", self.form.end.len()));
    }

    /// How many of the first plain bytes hold numbers of the frame.
    pub(super) const fn front(self) -> usize {
        self.form.head + self.form.extras().shared
    }
}
