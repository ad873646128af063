//! Numbers, ranges and runs of bits, as keys give them.

use crate::diagnostic::{Checked, Report, error, fail};
use crate::model::Ranges;
use crate::raw::{At, Pieces};
use crate::syntax::{Span, excerpt, parse_integer};

const WRITE_RANGE: &str = "write one number, or a range with both ends such as `0..63`";

/// The ends of `low..high`, or twice a lone value.
pub(super) fn ends(text: &str) -> (&str, &str) {
    text.split_once("..").map_or((text, text), |(low, high)| (low.trim(), high.trim()))
}

pub(super) fn integer(text: &str, span: Span) -> Checked<i128> {
    parse_integer(text).map_err(|message| error(span, message, WRITE_RANGE))
}

/// A number where no range is allowed.
pub(super) fn lone_integer(text: &str, span: Span) -> Checked<i128> {
    parse_integer(text).map_err(|message| error(span, message, "write a number as `31`, `0x1F` or `0b11111`"))
}

/// A range whose ends `read` turns into numbers.
pub(super) fn range_with<T: PartialOrd>(
    piece: &At<String>,
    read: impl Fn(&str, Span) -> Checked<T>,
) -> Checked<(T, T)> {
    let (low, high) = ends(piece);
    let range = (read(low, piece.span)?, read(high, piece.span)?);
    if range.0 <= range.1 {
        return Ok(range);
    }
    fail(piece.span, "this range is empty", format!("put the lower end first: `{}..{}`", excerpt(high), excerpt(low)))
}

/// A range of integers within `bounds`, which are those of `what`.
pub(super) fn range_within(piece: &At<String>, bounds: (i128, i128), what: &str) -> Checked<(i128, i128)> {
    let range = range_with(piece, integer)?;
    check_within(range, bounds, what, piece.span).map(|()| range)
}

pub(super) fn ranges_within(pieces: &Pieces, bounds: (i128, i128), what: &str) -> Checked<Ranges> {
    pieces.0.iter().map(|piece| range_within(piece, bounds, what)).collect()
}

pub(super) fn check_within(range: (i128, i128), (low, high): (i128, i128), what: &str, span: Span) -> Checked<()> {
    match [range.0, range.1].into_iter().find(|end| !(low..=high).contains(end)) {
        Some(end) => fail(span, format!("{} does not fit {what}", show(end)), format!("it holds {low}..{high}")),
        None => Ok(()),
    }
}

/// Refuses a `number` that `width` bits cannot hold.
pub(super) fn check_fits(number: i128, width: u8, span: Span) -> Checked<u64> {
    check_within((number, number), (0, mask(width).into()), &bits(width), span)?;
    Ok(u64::try_from(number).expect("it fits 64 bits"))
}

/// The greatest number in 1 to 64 bits.
pub(crate) fn mask(width: u8) -> u64 {
    u64::MAX >> (64 - u32::from(width))
}

/// A number in decimal and, where that helps, in hex.
pub(super) fn show(number: i128) -> String {
    if number > 9 { format!("{number} (0x{number:02X})") } else { number.to_string() }
}

pub(super) fn bits(count: u8) -> String {
    if count == 1 { "1 bit".into() } else { format!("{count} bits") }
}

pub(super) fn bytes(count: usize) -> String {
    if count == 1 { "1 byte".into() } else { format!("{count} bytes") }
}

/// Whether `name` is `u1` to `u64` or `i1` to `i64`: its sign and width.
pub(super) fn integer_type(name: &str) -> Option<(bool, u8)> {
    let digits = name.strip_prefix(['u', 'i']).filter(|digits| digits.starts_with(|c| matches!(c, '1'..='9')))?;
    Some((name.starts_with('i'), digits.parse().ok().filter(|width| *width <= 64)?))
}

/// The bits of a word that its members have taken.
pub(super) struct WordBits {
    width: u8,
    taken: Vec<(u64, String, Span)>,
}

impl WordBits {
    pub fn new(width: u8) -> Self {
        Self { width, taken: Vec::new() }
    }

    /// Takes the `bit` or `bits` of the member `name`, and gives its shift and width.
    pub fn take(
        &mut self,
        name: &str,
        span: Span,
        bit: Option<&At<u8>>,
        run: Option<&At<String>>,
        report: &mut Report,
    ) -> Checked<(u8, u8)> {
        let (first, last, span): (i128, i128, Span) = match (bit, run) {
            (Some(bit), None) => (bit.value.into(), bit.value.into(), bit.span),
            (None, Some(run)) => (integer(ends(run).0, run.span)?, integer(ends(run).1, run.span)?, run.span),
            _ => {
                let hint = "write `bit: 7` for one bit, or `bits: 5..4` for several";
                return fail(span, format!("`{name}` needs either `bit` or `bits`"), hint);
            }
        };
        let within = |bit: i128| {
            u8::try_from(bit).ok().filter(|bit| *bit < self.width).ok_or_else(|| {
                let hint = format!("its bits are {}..0, with 0 the least significant", self.width - 1);
                error(span, format!("a word of {} has no bit {bit}", bits(self.width)), hint)
            })
        };
        let (low, high) = (within(first.min(last))?, within(first.max(last))?);
        if run.is_some_and(|run| !run.contains("..")) {
            let hint = format!("write `bit: {low}` for a flag, or the highest and lowest bit as in `bits: 5..4`");
            report.warn(span, format!("this means the one bit number {low}, and not a width of {}", bits(low)), hint);
        }
        let wanted = mask(high - low + 1) << low;
        if let Some((theirs, other, place)) = self.taken.iter().find(|(theirs, ..)| theirs & wanted != 0) {
            let message = format!("`{name}` overlaps `{other}` in bit {}", (theirs & wanted).trailing_zeros());
            return Err(
                error(span, message, "each bit belongs to one member").also(*place, format!("the bits of `{other}`"))
            );
        }
        self.taken.push((wanted, name.to_owned(), span));
        Ok((low, high - low + 1))
    }
}
