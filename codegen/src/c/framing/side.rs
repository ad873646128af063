//! What the scanner of one side's frames knows of all that side's forms.

use cmdwire_runtime::__private::table::{Escape, Form, Size};

use super::FormCode;
use super::awaited::form_bit;
use super::escapes::is_one_of;
use crate::c::context::{Context, is_weak, side_name};
use crate::c::files::Files;
use crate::c::place::Bytes;
use crate::c::templates;
use crate::c::text::{Code, Integer, Operand, Settings, Unit, all_of, hex, put};
use crate::model::Side;

fn forms_of<'a>(cx: &'a Context<'a>, side: Side) -> impl Iterator<Item = FormCode<'a>> + Clone {
    FormCode::all(cx).filter(move |form| form.form.is_from(side))
}

/// Defines the framer of each side whose frames are read, and the options that size it.
pub(super) fn define(cx: &Context<'_>, files: &mut Files) {
    let mut options = Code::default();
    for side in [Side::Host, Side::Device].into_iter().filter(|side| cx.reads(*side)) {
        let settings = side_settings(cx, side);
        define_scan(cx, side, &mut files.source);
        if !cx.is_can() {
            options.append(settings.fill(templates::BUFFER_OPTION));
            files.source.template(&settings.fill(templates::SCANNER));
        }
        files.source.template(&settings.fill(templates::FRAMER));
        files.declarations.line(settings.fill(templates::FRAMER_HEADER));
        files.declarations.line("");
    }
    files.set("buffer_options", options);
}

/// The settings for the templates of the frames that `side` sends.
pub(in crate::c) fn side_settings(cx: &Context<'_>, side: Side) -> Settings {
    let (forms, name) = (forms_of(cx, side), side_name(side));
    let first_bytes: Option<Vec<Vec<u8>>> = forms.clone().map(|form| first_bytes(form.form)).collect();
    let may_start = first_bytes.map_or("true".to_owned(), |bytes| is_one_of("byte", &bytes.concat()));
    let weak: Vec<u32> = forms.clone().filter(|form| is_weak(form.form)).map(|form| form.form.index.into()).collect();
    let own_form = Operand::new("scan->frame->form", Integer::unsigned(8));
    let is_seeded = forms.clone().any(|form| form.form.extras().seed.is_some());
    let unescaped = forms.clone().filter(|form| form.form.escape.is_some()).map(|form| match form.form.escape {
        Some(Escape { before: true, .. }) => form.form.max_payload.max(1),
        _ => form.max_plain(),
    });
    let trims = forms.clone().filter_map(|form| form.form.extras().trim);
    let restored = trims.flat_map(|trim| trim.sizes).map(|(_, size)| *size).max();
    let (window, upper) = (cx.table.framing.max_frame_len(side).max(1), name.to_uppercase());
    let scratch = match (unescaped.max(), restored) {
        // Unescaping never gives more bytes than it takes, so a small buffer needs only a small scratch.
        (Some(most), None) => format!("(@{upper}_BUFFER_SIZE < {most}u) ? @{upper}_BUFFER_SIZE : {most}u"),
        (unescaped, restored) => unescaped.max(restored).map_or_else(String::new, |most| format!("{most}u")),
    };
    let certainties = [
        is_seeded.then(|| " && frame->is_checked".to_owned()),
        (!weak.is_empty()).then(|| format!(" && (!may_hide_{name}(&scan) || knows_{name}(frame))")),
    ];
    let awaits = side == Side::Device && cx.settings.holds("has_awaited");
    cx.settings
        .clone()
        .flag("starts_anywhere", may_start == "true" || may_start == "false")
        .flag("is_weak", !weak.is_empty())
        .flag("is_seeded", is_seeded)
        .flag("looks_inside", is_seeded || !weak.is_empty())
        .flag("uses_scratch", !scratch.is_empty())
        .flag("awaits", awaits)
        .flag("is_long", window > LONG_FRAME)
        .value("side", name)
        .value("SIDE", upper)
        .value("sender", if side == Side::Host { "host" } else { "device" })
        .value("may_start", may_start)
        .value(
            "and_has_weak_form",
            if weak.len() == forms.count() { String::new() } else { format!(" && ({})", own_form.is_among(&weak)) },
        )
        .value("and_is_certain", certainties.into_iter().flatten().collect::<String>())
        .value("shortest", forms_of(cx, side).map(FormCode::front).min().unwrap_or(0))
        .value("longest", window)
        .value(
            "index",
            if window > u16::MAX.into() { "size_t".to_owned() } else { Integer::counting(window).to_string() },
        )
        .value("scratch", scratch)
}

/// A longer frame gets a smaller buffer where `size_t` has 16 bits, since an object there has at most 32 KiB.
const LONG_FRAME: usize = 4096;

/// The bytes that a frame of `form` can start with; `None` if it can start with any.
fn first_bytes(form: &Form<'_>) -> Option<Vec<u8>> {
    match form.extras().preamble {
        Some(preamble) if preamble.min > 0 => Some(vec![*preamble.bytes.first()?]),
        Some(preamble) => Some(vec![*preamble.bytes.first()?, *form.start.first()?]),
        None => Some(vec![*form.start.first()?]),
    }
}

fn define_scan(cx: &Context<'_>, side: Side, unit: &mut Unit) {
    let (mut code, forms): (Code, Vec<_>) = (Code::default(), forms_of(cx, side).collect());
    if forms.is_empty() {
        // Compilers warn of a frame that nothing ever sets.
        code.line("(void)memset(scan->frame, 0, sizeof *scan->frame);\nreturn reject(scan, @NO_START, 0u);");
    } else if let [only] = forms[..] {
        put!(code, "const $result_t result = {}(scan);", only.name("scan"));
        code.line("return ((result == @PENDING) && scan->is_ending) ? reject(scan, @UNFINISHED, 0u) : result;");
    } else {
        code.line("miss_t closest = { NULL, 0u, 1u, @NO_START, 0u };");
        let is_ordered = side == Side::Device && cx.settings.holds("has_unmarked");
        if is_ordered {
            code.line("/* Any bytes pass for an answer that nothing marks, so its form is tried last. */");
            code.line("uint64_t last = 0u;\nconst uint64_t first = order_awaited(scan, &last);");
        }
        let late =
            forms.iter().filter(|form| is_ordered && matches!(form.form.size(), Size::ByMessage(_) | Size::Fixed));
        for (form, set) in forms.iter().map(|form| (form, "first")).chain(late.map(|form| (form, "last"))) {
            let mut attempt = Code::default();
            put!(attempt, "result = weigh_form(scan, &closest, {}(scan));", form.name("scan"));
            attempt.return_if("result != @NO_START", "result");
            let is_in_set = is_ordered.then(|| format!("({set} & {}) != 0u", hex(form_bit(form.form.index))));
            code.when(&all_of(is_in_set), attempt);
        }
        code.line("return closest_miss(scan, &closest);");
    }
    unit.function(&format!("static HOT $result_t scan_{}(scan_t *scan)", side_name(side)), code);
}

/// Defines the function that reads the code and header of what looked like a request and is none.
pub(in crate::c) fn define_candidate_reader(cx: &Context<'_>, unit: &mut Unit) {
    let mut code = Code::default();
    let forms: Vec<_> = forms_of(cx, Side::Host).collect();
    // The first form is read in any case, so that compilers see every member set.
    for (place, form) in forms.iter().enumerate() {
        let mut own = Code::default();
        form.read_numbers(&mut own, &Bytes::new("scan->plain", "scan->plain_length", 1), "scan->frame");
        code.when(&if place == 0 { "true".to_owned() } else { format!("scan->form == {}u", form.form.index) }, own);
    }
    unit.function("static void read_candidate(const scan_t *scan)", code);
}
