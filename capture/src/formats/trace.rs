//! cmdwire's own traces of bytes: `(12.5) > 02 11 00 11 03  # a comment`.

use cmdwire_runtime::table::Side;

use crate::entry::Content;
use crate::options::{Options, Sender};
use crate::parser::{Line, Output, Parser, Problem, TextParser, Time};
use crate::text::{self, clock, excerpt, hex, is_blank};

struct Trace {
    from: Option<Sender>,
    unmarked: Option<Side>,
    side: Option<Side>,
    time: Option<Time>,
    is_in_comment: bool,
    has_warned: bool,
}

pub(crate) fn open(options: &Options) -> TextParser {
    Box::new(Trace {
        from: options.from,
        unmarked: options.unmarked(),
        side: None,
        time: None,
        is_in_comment: false,
        has_warned: false,
    })
}

impl Parser<Line<'_>> for Trace {
    fn read(&mut self, line: Line<'_>, out: &mut Output) -> Result<(), Problem> {
        if line.is_continued && self.is_in_comment {
            return Ok(());
        }
        let mut rest = text::without_comment(line.text);
        self.is_in_comment = rest.len() < line.text.len();
        if !line.is_continued {
            let parts = split_line(rest);
            let carried = self.side.filter(|_| self.from.is_none());
            self.side = parts.side.or(self.unmarked).or(carried);
            self.time = parts.stamp.and_then(clock::seconds).or(self.time.filter(|_| parts.side.is_none()));
            rest = parts.rest;
            if let Some(stamp) = parts.stamp.filter(|stamp| clock::seconds(stamp).is_none()) {
                return Err(format!("`{}` is not a time in seconds", excerpt(stamp)).into());
            }
        }
        let bytes = bytes(rest)?;
        if let Some(column) = odd_first_column(rest).filter(|_| !self.has_warned) {
            self.has_warned = true;
            let advice = "if it is a time or a count, remove that column from the file";
            out.push(None, None, Content::Warning(format!("`{}` is read as bytes; {advice}", excerpt(column))));
        }
        out.bytes(self.side, self.time, bytes);
        Ok(())
    }
}

/// The first word of `text`, if it is a decimal number or a time, while all the others are single bytes.
fn odd_first_column(text: &str) -> Option<&str> {
    let (first, rest) = text::split_word(text);
    let number = first.trim_end_matches(':');
    let is_number = number.len() > 2 && number.split([':', '-']).all(text::is_decimal);
    (is_number && text::words(rest).count() > 2 && text::words(rest).all(|word| word.len() == 2)).then_some(first)
}

/// The bytes that follow a line's mark.
pub(crate) fn bytes(text: &str) -> Result<Vec<u8>, String> {
    let trimmed = text::trim(text);
    // The digits of a date would pass for bytes.
    let has_stamp = || text.contains(':') && clock::stamp(trimmed).is_some_and(|(stamp, _)| stamp.has_date());
    if clock::starts_with_date(trimmed) || has_stamp() {
        return Err(format!("`{}` starts with a date, which a trace does not have", excerpt(trimmed)));
    } else if trimmed == "*" {
        return Err("`*` stands for repeated rows, and no offset says how many; dump again with `-v`".into());
    }
    hex::parse(text).map_err(|cause| text::check_is_text(text).err().unwrap_or(cause))
}

pub(crate) struct Parts<'a> {
    /// What stands in parentheses before or after the mark.
    pub stamp: Option<&'a str>,
    pub side: Option<Side>,
    pub rest: &'a str,
}

pub(crate) fn split_line(line: &str) -> Parts<'_> {
    let (stamp, rest) = split_stamp(line);
    let (side, rest) = split_mark(rest);
    let (stamp, rest) = if stamp.is_some() { (stamp, rest) } else { split_stamp(rest) };
    Parts { stamp, side, rest }
}

fn split_stamp(text: &str) -> (Option<&str>, &str) {
    let stamped = text.trim_start_matches(is_blank).strip_prefix('(').and_then(|rest| rest.split_once(')'));
    stamped.map_or((None, text), |(stamp, rest)| (Some(stamp), rest))
}

fn split_mark(line: &str) -> (Option<Side>, &str) {
    let line = line.trim_start_matches(is_blank);
    let side = match line.as_bytes() {
        [b'>', ..] => return (Some(Side::Host), &line[1..]),
        [b'<', ..] => return (Some(Side::Device), &line[1..]),
        [b'T' | b't', b'X' | b'x', ..] => Side::Host,
        [b'R' | b'r', b'X' | b'x', ..] => Side::Device,
        _ => return (None, line),
    };
    line[2..].trim_start_matches(is_blank).strip_prefix(':').map_or((None, line), |rest| (Some(side), rest))
}
