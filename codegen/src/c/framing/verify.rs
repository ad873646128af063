//! Checking the bytes that a scan has found, and filling in the frame.

use cmdwire_runtime::__private::table::{CodingRule, Escape, Position, Size, Slot};

use super::{FormCode, NO_START};
use crate::c::place::Bytes;
use crate::c::text::{Code, Operand, all_of, any_of, hex, not, plus, put};
use crate::model::Digits;

impl FormCode<'_> {
    /// Checks what precedes the payload, as far as it has come. `when_short` is the result while that is incomplete,
    /// in place of the usual one.
    pub(super) fn check_head(self, code: &mut Code, bytes: &Bytes, when_short: Option<&str>) {
        let claims = self.claims(bytes, true);
        code.return_if(&not(&claims), NO_START);
        let usual = match self.form.size() {
            Size::Packet => NO_START.to_owned(),
            _ if claims == "true" => format!("need(scan, {}u)", self.front()),
            _ if self.claimed_bytes() < self.front() => {
                format!("need(scan, (length < {}u) ? (length + 1u) : {}u)", self.claimed_bytes(), self.front())
            }
            _ => "need(scan, length + 1u)".to_owned(),
        };
        code.return_if(&not(&bytes.reaches(self.front())), when_short.unwrap_or(&usual));
        self.verify_checks(code, &bytes.renamed(format!("{}u", self.front())).at_least(self.front()), None, true);
    }

    /// How many of the first bytes can show that a frame is not of this form.
    fn claimed_bytes(self) -> usize {
        let (form, extras) = (self.form, self.form.extras());
        let constants = form.constants.iter().filter(|constant| constant.checked).map(|constant| constant.slot);
        let coded = extras.codings.iter().filter_map(|coding| form.header_slot(coding.field));
        let slots = constants
            .chain(extras.tests.iter().map(|test| test.slot))
            .chain(coded)
            .chain(form.code.filter(|_| !form.only_codes.is_empty()));
        let ends =
            slots.map(|slot| if let Position::Start(at) = slot.at { at as usize + usize::from(slot.bytes) } else { 0 });
        ends.fold(1, usize::max)
    }

    /// The condition that the constants and numbers before the payload, or else those after it, fit this form.
    fn claims(self, bytes: &Bytes, in_head: bool) -> String {
        let (form, is_wanted) = (self.form, |slot: &Slot| matches!(slot.at, Position::Start(_)) == in_head);
        let constants = form.constants.iter().filter(|constant| constant.checked && is_wanted(&constant.slot));
        let constants = constants.map(|constant| bytes.allows(constant.slot, |found| found.is(constant.value)));
        let tests = form.extras().tests.iter().filter(|test| is_wanted(&test.slot)).map(|test| bytes.passes(&[*test]));
        let in_digits = form.extras().codings.iter().filter(|coding| coding.rule == CodingRule::Bcd);
        let digits = in_digits.filter_map(|coding| form.header_slot(coding.field)).filter(is_wanted).map(|slot| {
            let is_no_number = |found: &Operand| found.between(Digits::Bcd.max(slot.width) + 1, u64::MAX);
            bytes.allows(slot, |found| any_of([is_no_number(&found), format!("is_bcd({found}, {}u)", slot.width / 4)]))
        });
        let code = form.code.filter(|slot| !form.only_codes.is_empty() && is_wanted(slot));
        let code = code.map(|slot| bytes.allows(slot, |found| found.is_among(form.only_codes)));
        all_of(constants.chain(tests).chain(digits).chain(code))
    }

    /// Checks a plain frame of the right size.
    pub(super) fn verify(self, code: &mut Code, frame: &Bytes) {
        let form = self.form;
        code.return_if(&not(&self.claims(frame, false)), NO_START);
        let end = frame.before_end(form.end.len() + form.after_end);
        let is_closed =
            all_of(form.end.iter().enumerate().map(|(at, byte)| format!("{} == {}", end.after(at).byte(), hex(byte))));
        code.return_if(&not(&is_closed), "reject(scan, @BAD_END, size)");
        self.verify_checks(code, frame, None, false);
    }

    /// Unescapes the payload into the scratch buffer, if the frame was checked with it escaped.
    pub(super) fn open_payload(self, code: &mut Code, frame: &Bytes) {
        let Some(escape @ Escape { before: true, .. }) = self.form.escape else { return };
        let (form, wire) = (self.form, frame.between(self.form.head, self.form.tail));
        put!(
            code,
            "undo_t undo = {{ {wire}, 0u, scan->scratch, {}u, 0u, true }};\n(void){};",
            form.max_payload,
            self.undo(&escape)
        );
        code.return_if("undo.read != undo.length", "reject(scan, @BAD_ESCAPE, 0u)");
        code.return_if(
            &not(&Operand::size("undo.written").between(form.min_payload, u32::MAX)),
            "reject(scan, @BAD_LENGTH, size)",
        );
    }

    /// Makes the last checks, which are on the payload, and fills in the frame.
    pub(super) fn accept(self, code: &mut Code, plain: &Bytes, wire_size: &str) {
        let (form, extras) = (self.form, self.form.extras());
        self.verify_checks(
            code,
            plain,
            Some(&Bytes::new("bytes", wire_size, 2 * self.overhead() - form.escape.map_or(0, |it| it.lead + it.trail))),
            false,
        );
        let (payload, length) = match form.escape {
            Some(Escape { before: true, .. }) => ("scan->scratch".to_owned(), "undo.written".to_owned()),
            _ => (plain.start().after(form.head).to_string(), plus("size", -(self.overhead() as i128))),
        };
        for (low, high) in self.byte_limits() {
            let span = if form.escape.is_some_and(|escape| escape.before) {
                Bytes::new(&payload, &length, extras.shared).between(extras.shared, 0)
            } else {
                plain.between(self.front(), form.tail)
            };
            code.return_if(&format!("!are_within({span}, {}, {})", hex(low), hex(high)), "reject(scan, @BAD_BYTE, 0u)");
        }
        put!(code, "$frame_t *frame = scan->frame;\nframe->bytes = bytes;\nframe->length = {wire_size};");
        put!(code, "frame->payload = {payload};\nframe->payload_length = {length};");
        self.read_numbers(code, plain, "frame");
        if self.cx.settings.holds("has_requested") {
            code.line("frame->requested = NULL;");
        }
        if self.cx.settings.holds("has_seeds") {
            put!(code, "frame->is_checked = {};", if extras.seed.is_some() { "scan->is_checked" } else { "true" });
        }
        self.restore_trimmed(code);
        put!(code, "scan->size = {wire_size};\nreturn @OK;");
    }

    /// Fills in the form, code and header of `target`, as far as the plain bytes hold them.
    pub(super) fn read_numbers(self, code: &mut Code, plain: &Bytes, target: &str) {
        put!(code, "{target}->form = {}u;", self.form.index);
        let reaches_code = self.form.code.map_or("true".to_owned(), |slot| plain.reach(slot));
        let found = self.code_in(plain).to(self.cx.code);
        if reaches_code == "true" {
            put!(code, "{target}->code = {found};");
        } else {
            put!(code, "{target}->code = 0u;");
            code.when(&reaches_code, format!("{target}->code = {found};"));
        }
        self.read_header(code, plain, &format!("{target}->header"));
    }

    fn restore_trimmed(self, code: &mut Code) {
        let Some(trim) = self.form.extras().trim.filter(|trim| !trim.sizes.is_empty()) else { return };
        code.line("size_t whole = 0u;\nswitch (frame->code) {");
        trim.sizes.iter().for_each(|(own, size)| code.case(&[own], format!("whole = {size}u;")));
        code.line("default:\nbreak;\n}");
        code.open_if("frame->payload_length < whole");
        code.line("(void)memmove(scan->scratch, frame->payload, frame->payload_length);");
        put!(
            code,
            "(void)memset(&scan->scratch[frame->payload_length], {}, whole - frame->payload_length);",
            trim.byte
        );
        code.line("frame->payload = scan->scratch;\nframe->payload_length = whole;\n}");
    }
}
