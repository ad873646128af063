//! Working out the plain size of a frame from its first bytes.

use cmdwire_runtime::__private::table::{Counted, Escape, Position, Size, Sizing};

use super::{BYTES_AND_LENGTH, FormCode, NO_START};
use crate::c::place::Bytes;
use crate::c::text::{Code, Integer, Operand, Unit, all_of, not, plus, put};
use crate::model::Side;

impl FormCode<'_> {
    /// Works out the frame's size, and runs `attempt`, which finds it in the local `size`.
    pub(super) fn measure(self, code: &mut Code, head: &Bytes, attempt: &Code, unit: &mut Unit) {
        let Size::ByMessage(sizings) = self.form.size() else {
            self.stated_size(code, head);
            return code.append(attempt);
        };
        let mut body = Code::default();
        body.line(BYTES_AND_LENGTH);
        let payload = Operand::size("payload_size");
        body.return_if(&not(&payload.between(0, self.form.max_payload)), &self.wrong_length());
        let least = self.form.min_payload;
        let filled = if least == 0 { payload.to_string() } else { format!("greater({payload}, {least}u)") };
        put!(body, "const size_t size = {};\n{attempt}", plus(&filled, self.overhead() as i128));
        unit.function(&format!("static $result_t {}(scan_t *scan, size_t payload_size)", self.name("try")), body);
        self.measure_by_message(code, head, sizings);
    }

    fn wrong_length(self) -> String {
        format!("reject(scan, @BAD_LENGTH, {}u)", self.form.head)
    }

    /// Declares `size`, where the message is not needed to learn it.
    pub(super) fn stated_size(self, code: &mut Code, head: &Bytes) {
        let (form, overhead) = (self.form, self.overhead() as i128);
        let counts_escaped = matches!(form.escape, Some(Escape { before: true, .. }));
        let most = if counts_escaped { self.max_body() - self.overhead() } else { form.max_payload } as i128;
        let least = form.min_payload as i128;
        match form.size() {
            Size::Length(slot, bias) => {
                let (stored, bias) = (head.get(slot), i128::from(bias));
                put!(code, "const {} stated = {stored};", stored.type_name());
                let (stated, each) = (stored.renamed("stated"), 1 + i128::from(form.extras().counts_characters));
                let is_whole = (each == 2).then(|| format!("(stated % 2u) == {}u", bias.rem_euclid(2)));
                let fits =
                    all_of([stated.between(least * each - bias, most * each - bias)].into_iter().chain(is_whole));
                code.return_if(&not(&fits), &self.wrong_length());
                let may_overflow = most * each + overhead > i16::MAX.into();
                let stated = if may_overflow { format!("run_size(true, {stated})") } else { stated.to_size() };
                let size = plus(&stated, bias + overhead * each);
                put!(code, "const size_t size = {size}{};", if each == 2 { " / 2u" } else { "" });
            }
            Size::Fixed => put!(code, "const size_t size = {}u;", self.max_plain()),
            _ => {
                put!(code, "const size_t size = {};", head.length());
                let is_long_enough = head.reaches(self.overhead() + form.min_payload) == "true";
                code.return_if(
                    &not(&Operand::size("size")
                        .between(if is_long_enough { 0 } else { least + overhead }, most + overhead)),
                    &self.wrong_length(),
                );
            }
        }
    }

    fn measure_by_message(self, code: &mut Code, head: &Bytes, sizings: &[Sizing<'_>]) {
        let (form, attempt) = (self.form, self.name("try"));
        let is_awaited = form.from != Some(Side::Host) && self.cx.settings.holds("has_awaited");
        if is_awaited {
            code.line("search_t awaited = { @NO_START, 0u };");
            put!(code, "weigh_awaited(scan, &awaited, {}, {});", head.start(), head.length());
            code.return_if("awaited.result == @OK", &format!("{attempt}(scan, awaited.size)"));
            code.return_if("(awaited.result == @PENDING) && !scan->is_ending", "need(scan, length + 1u)");
        }
        if !sizings.is_empty() {
            code.line("search_t search = { @NO_START, 0u };");
        }
        let stated = form.code.filter(|slot| matches!(slot.at, Position::Start(_))).map(|slot| head.get(slot));
        let payload = head.behind(form.head);
        for sizing in sizings {
            let has_code = stated.as_ref().map(|found| sizing.code.map_or("false".to_owned(), |own| found.is(own)));
            let outcome = outcome(&payload, sizing, None, |size| format!("{attempt}(scan, {size})"));
            let ends = all_of(
                has_code
                    .into_iter()
                    .chain([payload.passes(sizing.tests), format!("ends_search(scan, &search, {outcome})")]),
            );
            code.return_if(&ends, "search.result");
        }
        for search in [("awaited", is_awaited), ("search", !sizings.is_empty())].iter().filter(|it| it.1).map(|it| it.0)
        {
            code.return_if(
                &format!("{search}.result != @NO_START"),
                &format!("reject(scan, {search}.result, {search}.size)"),
            );
        }
        let no_message = "reject(scan, @NO_MESSAGE, 0u)";
        if !form.start.is_empty() || form.checks.is_empty() {
            return put!(code, "return {};", if form.start.is_empty() { no_message } else { NO_START });
        }
        code.return_if(&head.reaches(self.max_plain()), no_message);
        code.line("/* Only the pause after an unknown message says where it ends. */");
        code.return_if("!scan->is_ending", &format!("need(scan, {}u)", self.max_plain()));
        code.return_if(&not(&head.reaches(self.overhead() + form.min_payload)), &self.wrong_length());
        put!(code, "return {attempt}(scan, {});", plus(&head.length(), -(self.overhead() as i128)));
    }
}

/// `attempt` with the payload's size by `sizing` plus `added`, or `PENDING` if its count has not come yet.
pub(super) fn outcome(
    payload: &Bytes,
    sizing: &Sizing<'_>,
    added: Option<String>,
    attempt: impl Fn(&str) -> String,
) -> String {
    let counted = sizing.counted.map(|counted| run_size(&counted, &payload.get(counted.slot)));
    let size =
        added.into_iter().chain(counted).fold(format!("{}u", sizing.fixed), |size, more| format!("{size} + {more}"));
    match sizing.counted.map(|counted| payload.reach(counted.slot)) {
        Some(has_come) if has_come != "true" => format!("({has_come}) ? {} : @PENDING", attempt(&size)),
        _ => attempt(&size),
    }
}

/// The size of a counted run. For a count that no payload has room for, it is some size that is too great.
pub(super) fn run_size(counted: &Counted, stored: &Operand) -> String {
    let (scale, offset, bits) = (i128::from(counted.scale), i128::from(counted.offset), i128::from(counted.item_bits));
    let size = |stored: i128| ((stored * scale + offset) * bits + 7).div_euclid(8);
    let is_valid = |stored: &i128| stored * scale + offset >= 0 && size(*stored) <= i128::from(u16::MAX);
    let candidates = || (0..=stored.greatest().min(1 << 20)).filter(is_valid);
    let Some((low, high)) = candidates().next().zip(candidates().next_back()) else {
        return "run_size(false, 0u)".to_owned();
    };
    let wide = stored.to(Integer::working(32));
    let items = match scale {
        1 => plus(&wide.to_string(), offset),
        ..=-1 => format!("({offset}u - ({wide} * {}u))", -scale),
        _ => plus(&format!("({wide} * {scale}u)"), offset),
    };
    let bytes = match bits {
        8 => items,
        _ if bits % 8 == 0 => format!("({items} * {}u)", bits / 8),
        _ => format!("((({items} * {bits}u) + 7u) / 8u)"),
    };
    format!("run_size({}, {bytes})", stored.between(low, high))
}
