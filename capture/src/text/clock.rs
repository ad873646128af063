//! Time stamps: seconds, times of day and dates.

use super::is_decimal;
use crate::parser::Time;

const DAY: i64 = 86_400 * Time::SECOND;

/// A number of seconds, with a point or a comma, a sign or an exponent.
pub(crate) fn seconds(text: &str) -> Option<Time> {
    let (text, exponent) = match text.split_once(['e', 'E']) {
        Some((mantissa, exponent)) => (mantissa, exponent.parse::<i8>().ok()?),
        None => (text, 0),
    };
    let (sign, digits) = text.strip_prefix('-').map_or((1, text.strip_prefix('+').unwrap_or(text)), |rest| (-1, rest));
    let (whole, fraction) = digits.split_once(['.', ',']).unwrap_or((digits, "0"));
    if !is_decimal(whole) || !is_decimal(fraction) {
        return None;
    }
    let wanted = whole.len().saturating_add_signed(9 + isize::from(exponent));
    let mut digits = whole.bytes().chain(fraction.bytes()).chain(std::iter::repeat(b'0')).take(wanted);
    let nanoseconds = digits.try_fold(0_i64, |sum, digit| sum.checked_mul(10)?.checked_add((digit - b'0').into()))?;
    Some(Time(sign * nanoseconds))
}

/// A time of day, perhaps with a date.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Stamp {
    /// The day since 1970, or both days that a date such as 01/02/2026 can mean.
    days: Option<[Option<i64>; 2]>,
    is_ambiguous: bool,
    of_day: i64,
    /// It is no more than `HH:MM:SS`, which could also be three bytes.
    pub is_bare: bool,
}

impl Stamp {
    pub const fn has_date(&self) -> bool {
        self.days.is_some()
    }
}

/// The stamp at the start of `text`, and what follows it.
pub(crate) fn stamp(text: &str) -> Option<(Stamp, &str)> {
    let dated = date(text);
    let (mut named, text) = named_date(text).map_or((None, text), |(named, rest)| (Some(named), rest));
    let clock = dated.map_or(text, |(.., rest)| rest.trim_start_matches([' ', 'T', '\t', ',', '_', '-']));
    let (hour, rest) = number(after_month_and_day(clock).unwrap_or(clock), 1, 2)?;
    let (minute, rest) = number(rest.strip_prefix(':')?, 2, 2)?;
    let (second, mut rest) = match rest.strip_prefix(':').and_then(|rest| number(rest, 2, 2)) {
        Some(seconds) => seconds,
        // By itself, `14:03` may also be minutes and seconds.
        None if (dated.is_some() || named.is_some()) && !rest.starts_with(['.', ':']) => (0, rest),
        None if half_of_day(rest).is_some() => (0, rest),
        None => return None,
    };
    let mut fraction = 0;
    let after_seconds = rest.len();
    // Some programs put a colon before the milliseconds.
    let after_colon = rest.strip_prefix(':').filter(|rest| number(rest, 3, 3).is_some());
    // Two digits after a comma are more likely a byte in the next column.
    let after_comma = rest.strip_prefix(',').filter(|rest| number(rest, 3, 9).is_some());
    let digits = rest.strip_prefix('.').or(after_colon).or(after_comma);
    if let Some(digits) = digits
        && let Some((value, after)) = number(digits, 1, 9)
    {
        fraction = (digits.len() - after.len()..9).fold(value, |value, _| value * 10);
        rest = after;
    }
    let (hour, mut rest) = half_of_day(rest).map_or((hour, rest), |(start, rest)| (hour % 12 + start, rest));
    // C's `ctime` puts the year last.
    if let Some(named) = &mut named
        && let Some((year @ 1970..=2200, after)) = rest.strip_prefix(' ').and_then(|rest| number(rest, 4, 4))
    {
        (named.year, rest) = (Some(year), after);
    }
    let (zone, rest) = if dated.is_some() { zone(rest) } else { (0, rest) };
    if hour > 23 || minute > 59 || second > 60 || rest.starts_with(|c: char| c.is_ascii_digit()) {
        return None;
    }
    let stamp = Stamp {
        days: dated.map(|(days, ..)| days).or_else(|| Some([Some(named?.days()?), None])),
        is_ambiguous: dated.is_some_and(|(_, is_ambiguous, _)| is_ambiguous),
        of_day: (hour * 3600 + minute * 60 + second - zone) * Time::SECOND + fraction,
        is_bare: dated.is_none() && named.is_none() && rest.len() == after_seconds,
    };
    Some((stamp, rest))
}

/// The hour at which the `AM` or `PM` at the start of `text` begins, and what follows it.
fn half_of_day(text: &str) -> Option<(i64, &str)> {
    let (word, rest) = text.trim_start_matches([' ', '\u{202F}']).split_at_checked(2)?;
    [("AM", 0), ("PM", 12)].into_iter().find(|(name, _)| name.eq_ignore_ascii_case(word)).map(|(_, hour)| (hour, rest))
}

/// What follows a date with no year, as in `02-17 14:03:21`.
fn after_month_and_day(text: &str) -> Option<&str> {
    let (first, rest) = number(text, 2, 2)?;
    let (second, rest) = number(rest.strip_prefix(['-', '/'])?, 2, 2)?;
    day(2000, first, second).or(day(2000, second, first)).and(rest.strip_prefix(' '))
}

/// What follows a time that gives no certain time of day, such as `14:03`, `14:03.250`, `25:03:21` or `14-03-21`.
pub(crate) fn after_unclear_time(text: &str) -> Option<&str> {
    let (_, rest) = number(text, 1, 3)?;
    let separator = rest.chars().next().filter(|c| matches!(c, ':' | '-' | '.'))?;
    let sixtieths = |text| number(str::strip_prefix(text, separator)?, 2, 2).filter(|(value, _)| *value < 60);
    let (_, rest) = sixtieths(rest)?;
    let rest = sixtieths(rest).map(|(_, rest)| rest).or((separator == ':').then_some(rest))?;
    Some(rest.strip_prefix('.').and_then(|fraction| number(fraction, 1, 9)).map_or(rest, |(_, rest)| rest))
}

/// The first stamp in `text` that cannot be three bytes of a longer run.
pub(crate) fn find(text: &str) -> Option<Stamp> {
    /// Stamps stand near the start of a line.
    const MAX_START: usize = 80;
    let starts = text.char_indices().take(MAX_START).map(|(at, _)| at);
    let mut starts = starts.filter(|at| !text[..*at].ends_with(|c: char| c.is_alphanumeric() || c == ':'));
    starts
        .find_map(|at| stamp(&text[at..]).filter(|(stamp, rest)| !stamp.is_bare || !rest.starts_with(':')))
        .map(|(stamp, _)| stamp)
}

/// Whether `text` starts with a date such as `2026-02-17`, whose digits would pass for bytes.
pub(crate) fn starts_with_date(text: &str) -> bool {
    date(text).is_some_and(|(.., rest)| text.len() - rest.len() == "2026-02-17".len())
}

#[derive(Clone, Copy, Default)]
struct NamedDate {
    year: Option<i64>,
    month: Option<i64>,
    day: Option<i64>,
}

impl NamedDate {
    fn days(self) -> Option<i64> {
        day(self.year?, self.month?, self.day?)
    }
}

/// A date that names its month, such as `Feb 17`, `Tue Feb 17` or `17-Feb-2026`, and what follows it.
fn named_date(text: &str) -> Option<(NamedDate, &str)> {
    const MONTHS: [&str; 12] = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
    const WEEKDAYS: [&str; 7] = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];
    let (mut date, mut rest) = (NamedDate::default(), text);
    for _ in 0..4 {
        let Some((word, after)) = rest.split_once([' ', '-', '/', ',']) else { break };
        match (number(word, 1, 4), (1..).zip(MONTHS).find(|(_, name)| *name == word)) {
            (Some((year @ 1970.., "")), _) => date.year = Some(year),
            (Some((day, "")), _) => date.day = date.day.or(Some(day)),
            (_, Some((month, _))) => date.month = Some(month),
            _ if WEEKDAYS.contains(&word) => {}
            _ => break,
        }
        rest = after.trim_start_matches(' ');
    }
    date.month.map(|_| (date, rest))
}

/// The seconds by which a zone such as `Z` or `+01:00` is ahead of UTC.
fn zone(text: &str) -> (i64, &str) {
    let offset = || {
        let (hours, rest) = number(text.strip_prefix(['+', '-'])?, 2, 2)?;
        let (minutes, rest) = number(rest.strip_prefix(':')?, 2, 2)?;
        let seconds = (hours * 3600 + minutes * 60) * if text.starts_with('-') { -1 } else { 1 };
        (hours <= 14 && minutes % 15 == 0 && !rest.starts_with(':')).then_some((seconds, rest))
    };
    offset().unwrap_or((0, text.strip_prefix('Z').unwrap_or(text)))
}

fn number(text: &str, fewest: usize, most: usize) -> Option<(i64, &str)> {
    let len = text.bytes().take_while(u8::is_ascii_digit).count();
    (fewest..=most).contains(&len).then(|| Some((text[..len].parse().ok()?, &text[len..])))?
}

/// The days that a date can mean, and whether the order of its parts is unknown.
fn date(text: &str) -> Option<([Option<i64>; 2], bool, &str)> {
    let (first, rest) = number(text, 1, 4)?;
    let separator = rest.chars().next().filter(|c| matches!(c, '-' | '/' | '.'))?;
    let (second, rest) = number(&rest[1..], 1, 2)?;
    let (third, rest) = number(rest.strip_prefix(separator)?, 1, 4)?;
    let year = if third < 100 && separator != '-' { third + 2000 } else { third };
    let (days, is_ambiguous) = match separator {
        _ if first > 31 => ([day(first, second, third), None], false),
        '.' => ([day(year, second, first), None], false),
        _ => ([day(year, second, first), day(year, first, second)], true),
    };
    days.iter().any(Option::is_some).then_some((days, is_ambiguous, rest))
}

/// The days from 1970 to a date.
fn day(year: i64, month: i64, day: i64) -> Option<i64> {
    if !(1970..=2200).contains(&year) || !(1..=12).contains(&month) || !(1..=31).contains(&day) {
        return None;
    }
    // With years that start in March, the leap day is the last of its year.
    let (year, month) = if month < 3 { (year - 1, month + 9) } else { (year, month - 3) };
    Some(year * 365 + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 + day - 719_469)
}

/// Turns the stamps of one file into times.
///
/// They count from 1970 if the first stamp has a certain date, and otherwise from the midnight before that stamp.
#[derive(Default)]
pub(crate) struct Clock {
    last: Option<Stamp>,
    day: i64,
}

impl Clock {
    pub fn time(&mut self, stamp: Stamp) -> Time {
        match (stamp.days, self.last.replace(stamp)) {
            (Some([Some(day), _]), _) if !stamp.is_ambiguous => self.day = day,
            (Some([Some(day), None] | [None, Some(day)]), None) => self.day = day,
            (Some(now), Some(Stamp { days: Some(before), .. })) => {
                // Read in the wrong order, the next day looks a month away, so the shorter step is the true one.
                let steps = now.into_iter().zip(before).filter_map(|(now, before)| Some(now? - before?));
                self.day += steps.min_by_key(|step| step.abs()).unwrap_or(0);
            }
            (None, Some(last)) if last.of_day - stamp.of_day > DAY / 2 => self.day += 1,
            _ => {}
        }
        Time(self.day.saturating_mul(DAY).saturating_add(stamp.of_day))
    }

    /// The time that all of `text` gives, as seconds or as a stamp.
    pub fn read(&mut self, text: &str) -> Option<Time> {
        seconds(text).or_else(|| stamp(text).filter(|(_, rest)| rest.is_empty()).map(|(stamp, _)| self.time(stamp)))
    }
}
