//! What comes before the bytes of a log's line: a time, labels, a direction and a count.

use cmdwire_runtime::table::Side;

use crate::parser::Time;
use crate::text::clock::{self, Clock, Stamp};
use crate::text::{self, hex, is_blank};

/// Words that name a direction, as the program that writes the log sees it.
const SENDING: [&str; 11] =
    ["tx", "txd", "send", "sent", "sending", "write", "wrote", "written", "out", "request", "transmit"];
const RECEIVING: [&str; 11] =
    ["rx", "rxd", "recv", "receive", "received", "receiving", "read", "in", "response", "reply", "rcvd"];

#[derive(Clone, Copy)]
pub(crate) enum When {
    Seconds(Time),
    Stamp(Stamp),
    /// A column of times that give no certain time of day. `14:03` may be hours and minutes, or minutes and seconds.
    Unclear,
}

#[derive(Clone, Copy)]
pub(crate) struct Prefix<'a> {
    pub stamp: Option<When>,
    /// The line is numbered, as those of Modbus Poll are.
    pub has_counter: bool,
    pub rest: &'a str,
}

impl Prefix<'_> {
    pub fn time(&self, clock: &mut Clock) -> Option<Time> {
        match self.stamp? {
            When::Seconds(time) => Some(time),
            When::Stamp(stamp) => Some(clock.time(stamp)),
            When::Unclear => None,
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Mark<'a> {
    pub side: Side,
    pub text: &'a str,
    /// It is also common in sentences: an everyday word with no colon or bracket after it, or `->` after a word.
    pub is_common_word: bool,
    pub rest: &'a str,
}

fn is_filler(c: char) -> bool {
    is_blank(c) || matches!(c, ':' | ',' | ';' | '|' | ']' | ')' | '"' | '\u{FF1A}' | '\u{25C7}' | '\u{25C6}')
}

/// Takes a line's number and its time from the start of `text`.
pub(crate) fn split(text: &str) -> Prefix<'_> {
    let digits = text.bytes().take_while(u8::is_ascii_digit).count();
    // A date may also start with digits and a dash.
    let numbered = text[digits..].strip_prefix('-').filter(|_| digits >= 3 && clock::stamp(text).is_none());
    let unnumbered = numbered.unwrap_or(text);
    match when(unnumbered) {
        Some((when, rest)) => Prefix { stamp: Some(when), has_counter: numbered.is_some(), rest },
        None => after_number(text).unwrap_or(Prefix { stamp: None, has_counter: numbered.is_some(), rest: unnumbered }),
    }
}

/// Takes a first column that is a number or a date, such as the ticks of a clock, where bytes in pairs or a mark follow.
fn after_number(text: &str) -> Option<Prefix<'_>> {
    let (word, rest) = text.split_at(text.find(|c| is_blank(c) || matches!(c, ',' | ';'))?);
    let number = word.trim_matches(['[', ']', ':']);
    let is_long = number.len() >= 5 && !number.starts_with('0');
    let is_number = number.split(['-', '_']).all(text::is_decimal)
        && (is_long && number.split('-').any(|part| part.len() > 2) || number.len() < word.len() && number.len() != 2);
    let mut next = rest.split(is_filler).filter(|word| !word.is_empty()).take(3);
    if !is_number || text::trim(rest).is_empty() || !next.all(|word| word.len() == 2 || !text::is_hex(word)) {
        return None;
    }
    // Seconds or milliseconds since 1970. The unit of any other number is not known.
    let time = match number.len() {
        10 if number.starts_with('1') => clock::seconds(number),
        13 if number.starts_with('1') => clock::seconds(&format!("{number}e-3")),
        _ => None,
    };
    Some(Prefix { stamp: time.map(When::Seconds), has_counter: true, rest: rest.trim_start_matches([',', ';']) })
}

fn when(text: &str) -> Option<(When, &str)> {
    let inner = text.trim_start_matches(|c| is_blank(c) || matches!(c, '[' | '(' | '"'));
    if let Some((stamp, rest)) = clock::stamp(inner) {
        // `01:02:03` alone, or with more bytes joined to it, is no time.
        let is_bytes = stamp.is_bare
            && inner.len() == text.len()
            && (rest.is_empty() || rest.starts_with(':') && !rest.starts_with(": "));
        return (!is_bytes).then_some((When::Stamp(stamp), rest.strip_prefix([']', ')', '"']).unwrap_or(rest)));
    }
    if let Some(rest) = after_unclear_column(inner) {
        return Some((When::Unclear, rest));
    }
    let (number, rest) = inner.split_at(inner.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(inner.len()));
    let time = clock::seconds(number).filter(|_| number.contains('.'))?;
    let (time, rest) = match rest.trim_start_matches(' ').strip_prefix("ms") {
        Some(rest) => (Time(time.0 / 1000), rest),
        None => (time, rest.strip_prefix('s').unwrap_or(rest)),
    };
    rest.starts_with(is_filler).then_some((When::Seconds(time), rest.strip_prefix([']', ')', '"']).unwrap_or(rest)))
}

/// What follows an unclear time, if bytes follow that are written in another way. So `02:11 00:11` is only bytes.
fn after_unclear_column(text: &str) -> Option<&str> {
    let rest = clock::after_unclear_time(text)?;
    let (time, after) = (&text[..text.len() - rest.len()], rest.trim_start_matches(is_filler));
    let is_apart = rest[..rest.len() - after.len()].contains(|c| c != ':');
    let next = text::split_word(after).0;
    let is_alike = next.contains([':', '-']) && next.len() <= time.len();
    (is_apart && !is_alike && hex::parse(next).is_ok_and(|bytes| !bytes.is_empty()))
        .then(|| rest.strip_prefix([']', ')', '"']).unwrap_or(rest))
}

/// Skips punctuation, and labels such as `[COM3]`, `(5 bytes)` and `len=5`.
pub(super) fn skip_labels(mut text: &str) -> &str {
    loop {
        let before = text.len();
        if !text.trim_start_matches(is_blank).starts_with("\"\\") {
            text = text.trim_start_matches(|c| c != '"' && is_filler(c) || matches!(c, '-' | '=' | '\u{2013}'));
        }
        text = text.trim_start_matches(is_blank);
        let bracketed = text.strip_prefix(['[', '(']).and_then(|rest| rest.split_once([']', ')']));
        let (word, after_word) = text::split_word(text);
        let (unit, after_unit) = text::split_word(after_word);
        let is_unit = |word: &str| matches!(word.trim_end_matches(is_filler), "byte" | "bytes" | "Bytes" | "data");
        text = match bracketed {
            // Brackets that end the line hold the bytes themselves.
            Some((label, rest)) if hex::pair(label).is_some() && rest.starts_with('[') => text,
            Some((_, rest)) if !text::trim(rest).is_empty() => rest,
            _ if word.starts_with("COM") || word.starts_with("/dev/") => after_word,
            _ if matches!(word, "len" | "length") && text::is_decimal(unit.trim_end_matches(is_filler)) => after_unit,
            _ if text::is_decimal(word) && is_unit(unit) => after_unit,
            _ if is_unit(word)
                || word
                    .split_once('=')
                    .is_some_and(|(_, count)| text::is_decimal(count.trim_end_matches(is_filler))) =>
            {
                after_word
            }
            _ => text,
        };
        if text.len() == before {
            return text;
        }
    }
}

/// Takes a number, a time and labels from what follows a mark.
pub(super) fn after_mark(text: &str) -> Prefix<'_> {
    let text = text.strip_prefix('"').unwrap_or(text);
    let prefix = split(text.trim_start_matches(|c| c != '"' && is_filler(c)));
    Prefix { rest: skip_labels(prefix.rest), ..prefix }
}

/// Each word or arrow in `text` that names a direction.
pub(crate) fn marks(text: &str) -> impl Iterator<Item = Mark<'_>> {
    #[derive(PartialEq)]
    enum Class {
        Word,
        Arrow,
        Other,
    }
    /// Marks stand near the start of a line, and looking further would make a long line slow.
    const MAX_RUNS: usize = 64;
    let class = |c: char| match c {
        '<' | '>' | '-' | '=' | '\u{2190}' | '\u{2192}' => Class::Arrow,
        _ if c.is_alphanumeric() || c == '_' => Class::Word,
        _ => Class::Other,
    };
    let (line, mut rest) = (text, text);
    let runs = std::iter::from_fn(move || {
        let first = class(rest.chars().next()?);
        let run;
        (run, rest) = rest.split_at(rest.find(|c| class(c) != first).unwrap_or(rest.len()));
        Some((run, rest))
    });
    runs.take(MAX_RUNS).filter_map(move |(text, rest)| {
        let is_among = |words: &[&str]| words.iter().any(|word| word.eq_ignore_ascii_case(text));
        let side = match (text.contains(['>', '\u{2192}']), text.contains(['<', '\u{2190}'])) {
            (true, false) => Side::Host,
            (false, true) => Side::Device,
            _ if is_among(&SENDING) => Side::Host,
            _ if is_among(&RECEIVING) => Side::Device,
            _ => return None,
        };
        let is_word = text.len() > 2 && text.starts_with(char::is_alphabetic) || text.eq_ignore_ascii_case("in");
        let before = line[..line.len() - rest.len() - text.len()].trim_end();
        let shows_result =
            matches!(text, "->" | "=>") && before.ends_with(|c: char| c.is_ascii_lowercase() || c == ')');
        // An arrow after a word, as in `RX >`, only leads to the bytes.
        let rest = if text.starts_with(char::is_alphabetic) { skip_arrow(rest) } else { rest };
        Some(Mark { side, text, is_common_word: shows_result || is_word && !rest.starts_with([':', ']', ')']), rest })
    })
}

fn skip_arrow(text: &str) -> &str {
    let arrow = text.trim_start_matches(|c| is_blank(c) || matches!(c, ']' | ':'));
    let rest = arrow.trim_start_matches(['<', '>', '-', '=', '\u{2190}', '\u{2192}']);
    if rest.len() < arrow.len() { rest } else { text }
}
