//! CAN frames as `cansend` takes them, and as `candump` logs and shows them.

mod times;

use cmdwire_runtime::table::Side;
use times::{Meaning, Times};

use super::trace;
use crate::entry::Content;
use crate::options::Options;
use crate::parser::{Line, Output, Parser, Problem, TextParser};
use crate::text::{self, excerpt, hex};

/// The bit that is set in the identifier under which the kernel reports a bus error.
const ERROR_BIT: u32 = 29;

struct Candump {
    unmarked: Option<Side>,
    times: Times,
    /// `-e` explains an error frame on indented lines after it.
    is_after_error: bool,
    is_in_comment: bool,
}

pub(crate) fn recognises(line: &str) -> bool {
    let rest = trace::split_line(text::without_comment(line)).rest;
    !text::trim(rest).is_empty() && check(rest).is_ok() || line.starts_with("DROPCOUNT:")
}

/// Whether what follows a line's time and mark can be read.
pub(crate) fn check(text: &str) -> Result<(), String> {
    frames(text, &mut drop)
}

pub(crate) fn open(options: &Options) -> TextParser {
    with_meaning(options, None)
}

pub(crate) fn open_delta(options: &Options) -> TextParser {
    with_meaning(options, Some(Meaning::SinceLast))
}

fn with_meaning(options: &Options, meaning: Option<Meaning>) -> TextParser {
    let times = Times::new(meaning);
    Box::new(Candump { unmarked: options.unmarked(), times, is_after_error: false, is_in_comment: false })
}

impl Parser<Line<'_>> for Candump {
    fn read(&mut self, line: Line<'_>, out: &mut Output) -> Result<(), Problem> {
        if line.is_continued && self.is_in_comment {
            return Ok(());
        }
        let content = text::without_comment(line.text);
        self.is_in_comment = content.len() < line.text.len();
        if line.is_unfinished && !self.is_in_comment {
            return Err(Problem::Unreadable("a line of CAN frames has at most 64 KiB".into()));
        } else if self.is_after_error && content.starts_with(text::is_blank) && !content.contains(['[', '#']) {
            return Ok(());
        } else if let Some(report) = content.strip_prefix("DROPCOUNT:") {
            let count = text::words(report).find(|word| text::is_decimal(word)).map_or("some".into(), excerpt);
            out.push(None, None, Content::Warning(format!("candump lost frames here: {count}")));
            return Ok(());
        }
        self.is_after_error = content.ends_with("ERRORFRAME");
        let parts = trace::split_line(content);
        let (side, mut stamp) = (parts.side.or(self.unmarked), parts.stamp);
        let read = frames(parts.rest, &mut |frame| {
            self.times.add(stamp, side, frame, out);
            stamp = stamp.filter(|_| !self.times.may_be_deltas());
        });
        if read.is_err() {
            // Keeps the complaint behind the frames of earlier lines.
            self.times.release(out);
        }
        Ok(read?)
    }

    fn pause(&mut self, out: &mut Output) {
        self.times.release(out);
    }

    fn finish(&mut self, out: &mut Output) -> Result<(), Problem> {
        self.times.finish(out);
        Ok(())
    }
}

/// Gives out the frames of a line, if all of it can be read.
fn frames(line: &str, found: &mut dyn FnMut(Content)) -> Result<(), String> {
    // Nearly every line of a large log is an interface and one plain frame.
    if let Some((interface, frame)) = line.trim_ascii().split_once(' ')
        && interface.bytes().all(|byte| byte.is_ascii_alphanumeric())
        && let Ok(frame) = frame.parse()
    {
        found(Content::Frame(frame));
        return Ok(());
    }
    text::check_is_text(line)?;
    let words: Vec<_> = text::words(line).collect();
    if let Some(at) = words.iter().position(|word| word.starts_with(['[', '{'])).filter(|at| *at > 0) {
        return shown(words[at - 1], words[at], &words[at + 1..]).map(found);
    }
    // A log names the interface first, and may end in `R` or `T` for what that interface received or sent.
    let logged = match &words[..] {
        [interface, frame @ .., "R" | "T"] | [interface, frame @ ..]
            if !interface.contains('#') && frame.len() == 1 =>
        {
            frame
        }
        all => all,
    };
    if logged.first().is_some_and(|first| !first.contains('#')) {
        return Err(format!("`{}` is no CAN frame: write `700#0200`, or a line of candump", excerpt(text::trim(line))));
    }
    let frames = logged.chunk_by(|_, next| !next.contains('#')).map(|frame| compact(&frame.join(" ")));
    frames.collect::<Result<Vec<_>, _>>()?.into_iter().for_each(found);
    Ok(())
}

fn is_error(id: &str) -> bool {
    id.len() == 8 && u32::from_str_radix(id, 16).is_ok_and(|id| id >> ERROR_BIT == 1)
}

/// `700#0200`, with the data in any spelling of bytes.
fn compact(text: &str) -> Result<Content, String> {
    let (id, data) = text.split_once('#').unwrap_or((text, ""));
    // CAN FD and CAN XL frames have a second `#`.
    if is_error(id) || text::is_hex(id) && data.contains('#') {
        return Ok(Content::OtherFrame);
    }
    // A length code above 8, as in `_9`, still means 8 bytes.
    let is_long_code = |code| code_above_eight(code) && (data.starts_with("R8") || data.len() >= 18);
    let data = data.rsplit_once('_').filter(|(_, code)| is_long_code(code)).map_or(data, |(data, _)| data);
    let respelt = || with_bytes(id, &hex::parse(data).ok()?).ok();
    format!("{id}#{data}")
        .parse()
        .map(Content::Frame)
        .or_else(|error| respelt().ok_or_else(|| format!("in `{}`: {error}", excerpt(text))))
}

fn code_above_eight(code: &str) -> bool {
    code.len() == 1 && hex::byte(code).is_some_and(|code| code > 8)
}

fn with_bytes(id: &str, bytes: &[u8]) -> Result<Content, String> {
    let empty: cmdwire_runtime::CanFrame =
        format!("{id}#").parse().map_err(|error| format!("in `{}`: {error}", excerpt(id)))?;
    let frame = embedded_can::Frame::new(embedded_can::Frame::id(&empty), bytes);
    frame.map(Content::Frame).ok_or_else(|| "a CAN frame has at most 8 data bytes".into())
}

/// `700 [2] 02 00`, perhaps with the bytes as characters in quotes after them.
fn shown(id: &str, length: &str, rest: &[&str]) -> Result<Content, String> {
    let digits = length.trim_matches(['[', ']', '{', '}']);
    // `-8` shows the length code in braces.
    let count = if length.starts_with('{') && code_above_eight(digits) { Ok(8) } else { digits.parse() };
    let count = count.map_err(|_| format!("`{}` is no length of a CAN frame", excerpt(length)))?;
    // The length of a CAN FD frame is shown with two digits, and that of a CAN XL frame with four.
    if digits.len() > 1 || is_error(id) {
        return Ok(Content::OtherFrame);
    } else if rest.first() == Some(&"remote") {
        return compact(&format!("{id}#R{count}"));
    }
    let data: Vec<_> = rest.iter().copied().take_while(|word| !word.starts_with(['\'', '`'])).collect();
    // `-S` shows the last byte first, and joins the bytes with backquotes.
    let data = match data[..] {
        [joined] if joined.contains('`') => joined.rsplit('`').collect(),
        _ => data,
    };
    // `-i` shows each byte as eight bits.
    let bits = |word: &&str| u8::from_str_radix(word, 2).ok().filter(|_| word.len() == 8 && data.len() == count);
    let bytes = data.iter().map(bits).collect::<Option<Vec<_>>>().map_or_else(|| hex::parse(&data.join(" ")), Ok)?;
    if bytes.len() != count {
        return Err(format!("the frame's length is {count}, but {} data bytes follow", bytes.len()));
    }
    with_bytes(id, &bytes)
}
