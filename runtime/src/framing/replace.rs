//! Escaping by a table of replacements.

use super::bytes::{agree, copy, copy_at, first, skip, skip_mut, starts};
use super::words;
use crate::tables::{Escape, EscapeMethod};

/// Plain sequences and what is sent for each.
pub(super) type Replacements<'t> = &'t [(&'t [u8], &'t [u8])];

impl<'t> Escape<'t> {
    #[inline]
    pub(super) const fn replacements(&self) -> Replacements<'t> {
        match self.method {
            EscapeMethod::Replace(table) => table,
            _ => &[],
        }
    }
}

/// Why unescaping stopped.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Stop {
    /// The output is full.
    Full,
    /// The wire bytes ran out.
    Starved,
    /// A sequence that must be escaped is not.
    Invalid,
}

/// How far unescaping came.
#[derive(Debug, Clone, Copy)]
pub(super) struct Progress {
    pub(super) read: usize,
    pub(super) written: usize,
    pub(super) stop: Stop,
}

/// Whether no sequence of `table` starts with `byte`, as holds for most bytes. What is sent starts with a plain one.
#[inline]
pub(super) fn is_ordinary(table: Replacements<'_>, byte: u8) -> bool {
    table.iter().all(|(plain, _)| plain.first() != Some(&byte))
}

/// Whether no sequence of `table` starts in `bytes`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn are_ordinary(table: Replacements<'_>, bytes: &[u8]) -> bool {
    skip(bytes, count_ordinary(table, None, bytes)).iter().all(|byte| is_ordinary(table, *byte))
}

/// How many of the first `bytes` are ordinary and not `end`. It may say fewer.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn count_ordinary(table: Replacements<'_>, end: Option<u8>, bytes: &[u8]) -> usize {
    words::count_until(bytes, |word| {
        let ends = end.map_or(0, |end| words::find(word, end));
        table.iter().filter_map(|(plain, _)| plain.first()).fold(ends, |marks, first| marks | words::find(word, *first))
    })
}

/// Unescapes `wire` until `out` is full. If `wire` is not `complete`, a sequence that it ends within is left.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn unescape(table: Replacements<'_>, wire: &[u8], complete: bool, out: &mut [u8]) -> Progress {
    let (mut read, mut written): (usize, usize) = (0, 0);
    let stop = loop {
        let unread = first(skip(wire, read), out.len().saturating_sub(written));
        let len = copy(skip_mut(out, written), first(unread, count_ordinary(table, None, unread)));
        (read, written) = (read + len, written + len);
        for (to, &byte) in skip_mut(out, written).iter_mut().zip(skip(wire, read)) {
            if !is_ordinary(table, byte) {
                break;
            }
            (*to, read, written) = (byte, read + 1, written + 1);
        }
        let (rest, room) = (skip(wire, read), out.len().saturating_sub(written));
        if room == 0 {
            break Stop::Full;
        }
        let fitting = || table.iter().filter(|(plain, _)| plain.len() <= room);
        let (plain, used): (&[u8], usize) = match fitting().find(|(_, sent)| starts(rest, sent)) {
            Some((plain, sent)) => (plain, sent.len().max(1)),
            None if rest.is_empty() || (!complete && fitting().any(|(_, sent)| agree(rest, sent))) => {
                break Stop::Starved;
            }
            None if fitting().any(|(plain, _)| starts(rest, plain)) => break Stop::Invalid,
            None if !complete && fitting().any(|(plain, _)| agree(rest, plain)) => break Stop::Starved,
            None => (first(rest, 1), 1),
        };
        let Some(next) = copy_at(out, written, plain) else { break Stop::Full };
        (read, written) = (read + used, next);
    };
    Progress { read, written, stop }
}

/// Escapes `buffer[read..end]` to `buffer[written..]` and gives the end of the result, if it overtakes no unread byte.
#[inline]
pub(super) fn escape(
    table: Replacements<'_>,
    buffer: &mut [u8],
    mut written: usize,
    mut read: usize,
    end: usize,
) -> Option<usize> {
    while let rest @ &[byte, ..] = buffer.get(read..end)? {
        if is_ordinary(table, byte) {
            read += 1;
            *buffer.get_mut(..read)?.get_mut(written)? = byte;
            written += 1;
            continue;
        }
        let literal = [byte];
        let found = table.iter().find(|(plain, _)| starts(rest, plain));
        let (used, sent): (usize, &[u8]) = found.map_or((1, &literal), |(plain, sent)| (plain.len().max(1), sent));
        read += used;
        written = copy_at(buffer.get_mut(..read)?, written, sent)?;
    }
    Some(written)
}
