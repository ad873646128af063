//! Serial logs whose lines have a time, a direction or both, then bytes: pyserial's spy, Modbus Poll,
//! netcat and most terminal programs.

pub(crate) mod data;
pub(crate) mod prefix;

use cmdwire_runtime::table::Side;
use data::Data;
use prefix::{Mark, Prefix, When};

use super::trace;
use crate::options::{Options, Sender};
use crate::parser::{Line, Output, Parser, Problem, TextParser, Time};
use crate::text::clock::{self, Clock};
use crate::text::{self, excerpt};

struct Log {
    from: Option<Sender>,
    unmarked: Option<Side>,
    clock: Clock,
    side: Option<Side>,
    time: Option<Time>,
    /// The line before was traffic or its heading, so bare bytes go on from it.
    is_in_block: bool,
    /// No line has given a time or a direction, so the file may be nothing but rows of bytes.
    is_bare: bool,
    /// `<-` has been seen, so `->` is a direction and not a separator.
    has_left_arrow: bool,
}

/// A line with bytes.
struct Traffic<'a> {
    prefix: Prefix<'a>,
    mark: Option<Mark<'a>>,
    data: Data,
}

fn traffic(line: &str) -> Option<Traffic<'_>> {
    let prefix = prefix::split(line);
    let unmarked = (prefix.stamp.is_some() || prefix.has_counter).then(|| data::read(prefix::skip_labels(prefix.rest)));
    // After a logger's labels, one or two pairs of digits are more likely a number.
    let is_enough = |data: &Data| data.bytes.len() > 2 || !prefix.rest.contains("]:");
    if let Some(data) = unmarked.flatten().filter(is_enough)
        && prefix::marks(prefix.rest).next().is_none_or(|mark| mark.rest.len() < data.text_len)
    {
        return Some(Traffic { prefix, mark: None, data });
    }
    prefix::marks(prefix.rest).find_map(|mark| {
        let after = prefix::after_mark(mark.rest);
        let data = data::read(after.rest).filter(|_| !mark.is_common_word || !is_number(after.rest))?;
        let among_labels = || clock::find(&line[..line.len() - mark.rest.len()]).map(When::Stamp);
        let stamp = prefix.stamp.or(after.stamp).or_else(among_labels);
        Some(Traffic { prefix: Prefix { stamp, ..after }, mark: Some(mark), data })
    })
}

/// Whether `text` ends a sentence such as "Read 10" or "`malloc()` -> 0x5630".
fn is_number(text: &str) -> bool {
    let text = text::trim(text);
    text.strip_prefix("0x").is_some_and(text::is_hex) || text.len() <= 4 && text::is_hex(text)
}

pub(crate) fn recognises(line: &str) -> bool {
    let line = text::trim(line);
    let parts = trace::split_line(text::without_comment(line));
    let is_trace_stamp = parts.stamp.is_some_and(|stamp| clock::seconds(stamp).is_some());
    let as_trace = trace::bytes(parts.rest).ok().filter(|_| parts.stamp.is_none() || is_trace_stamp);
    let Some(Traffic { prefix, mark, data }) = traffic(line) else {
        return as_trace.is_none() && (is_bare_row(line) || line.ends_with("] = {"));
    };
    if prefix.stamp.is_none() && mark.is_none() {
        return is_numbered(line);
    } else if let Some(bytes) = as_trace {
        // The line is also one of a trace, in which a stamp, counter or offset would pass for bytes.
        let has_clock = prefix.stamp.is_some() && !is_trace_stamp;
        let has_column = prefix.has_counter && data.bytes.len() > 1 || data.has_offset && data.text_len > 0;
        return bytes != data.bytes && (has_clock || has_column && data.is_spaced);
    }
    // A trace with a typing error stays a trace.
    let has_own_mark = parts.side.is_none() || parts.rest.starts_with(['>', '<', '-', '=']);
    has_own_mark
        || prefix.stamp.is_some()
        || prefix.has_counter
        || data.text_len > 0
        || line.contains(['"', '\'', '[', '('])
}

/// Whether `line` is bytes after a number that is none of them, such as a count of lines or of milliseconds.
pub(crate) fn is_numbered(line: &str) -> bool {
    traffic(text::trim(line))
        .is_some_and(|Traffic { prefix, data, .. }| prefix.has_counter && data.is_spaced && data.bytes.len() > 2)
}

/// Whether `line` is bytes with their text beside them, or a string or an array as source code has it.
fn is_bare_row(line: &str) -> bool {
    let is_array = line.starts_with(['[', '{']) && line.contains("0x");
    data::read(line).is_some_and(|data| !data.has_offset && (data.text_len > 0 && data.bytes.len() > 1 || is_array))
}

/// Whether a recognised line that is also one of a trace is surely a log's. `> 02:11:00 11 03` may well be either.
pub(crate) fn is_certain(line: &str) -> bool {
    let line = text::trim(line);
    traffic(line).is_none_or(|Traffic { prefix, mark, data }| match prefix.stamp {
        Some(When::Stamp(stamp)) if stamp.is_bare => data.is_spaced && (mark.is_none() || prefix.has_counter),
        Some(When::Unclear) => false,
        _ => true,
    })
}

/// Whether `heading` gives the time or the direction of the bare bytes in `row`.
pub(crate) fn is_block(heading: &str, row: &str) -> bool {
    let Prefix { stamp, rest, .. } = prefix::split(text::trim(heading));
    let is_mark_alone = |mark: Mark<'_>| mark.text == text::trim(rest) && mark.text.starts_with(char::is_alphabetic);
    let is_heading = match prefix::marks(rest).next() {
        Some(mark) => stamp.is_some() || is_mark_alone(mark),
        None => stamp.is_some() && text::trim(rest).is_empty(),
    };
    is_heading && data::read(row).is_some()
}

pub(crate) fn open(options: &Options) -> TextParser {
    Box::new(Log {
        from: options.from,
        unmarked: options.unmarked(),
        clock: Clock::default(),
        side: options.unmarked(),
        time: None,
        is_in_block: false,
        is_bare: true,
        has_left_arrow: false,
    })
}

impl Log {
    fn begin(&mut self, prefix: Prefix<'_>, mark: Option<Mark<'_>>) {
        self.has_left_arrow |= mark.is_some_and(|mark| mark.text == "<-");
        // The Arduino IDE puts an arrow after each stamp.
        let is_separator = |mark: &Mark<'_>| mark.text == "->" && self.unmarked.is_some() && !self.has_left_arrow;
        self.side = match mark.filter(|mark| !is_separator(mark)) {
            // A tap receives what both sides send.
            _ if self.from == Some(Sender::Both) => None,
            Some(mark) => Some(mark.side),
            None => self.unmarked.or(self.side),
        };
        self.time = prefix.time(&mut self.clock);
        (self.is_in_block, self.is_bare) = (true, false);
    }

    /// Reads a line that has no bytes of its own: a heading, a message, or damaged traffic.
    fn read_other(&mut self, line: &str) -> Result<(), String> {
        let prefix = prefix::split(line);
        let mark = prefix::marks(prefix.rest).next();
        let rest = match mark {
            Some(mark) => prefix::after_mark(mark.rest).rest,
            None if prefix.stamp.is_some() || self.is_in_block => prefix::skip_labels(prefix.rest),
            _ => "",
        };
        let ends_sentence = mark.is_some_and(|mark| mark.is_common_word) && text::words(rest).count() < 3;
        if data::starts_like_bytes(rest) && !ends_sentence || rest == "*" {
            return Err(trace::bytes(rest).err().unwrap_or_else(|| format!("`{}` is not hex bytes", excerpt(rest))));
        } else if mark.is_some() || prefix.stamp.is_some() && text::trim(prefix.rest).is_empty() {
            self.begin(prefix, mark);
        } else {
            self.is_in_block = false;
        }
        Ok(())
    }
}

impl Parser<Line<'_>> for Log {
    fn read(&mut self, line: Line<'_>, out: &mut Output) -> Result<(), Problem> {
        let text = text::trim(line.text);
        let prefix = prefix::split(text);
        if line.is_continued {
            if self.is_in_block {
                out.bytes(self.side, self.time, trace::bytes(text)?);
            }
        } else if text.is_empty() || text.starts_with('#') {
            self.is_in_block &= !line.is_unfinished;
        } else if let Some(data) = prefix.stamp.is_none().then(|| data::read(prefix.rest)).flatten() {
            self.is_in_block |= self.is_bare || prefix.has_counter;
            if !self.is_in_block {
                return Err(format!("nothing says who sent `{}`, or when", excerpt(text)).into());
            }
            out.bytes(self.side, self.time, data.bytes);
        } else if let Some(Traffic { prefix, mark, data }) = traffic(text) {
            self.begin(prefix, mark);
            out.bytes(self.side, self.time, data.bytes);
        } else {
            self.read_other(text)?;
            self.is_in_block &= !line.is_unfinished;
        }
        Ok(())
    }
}
