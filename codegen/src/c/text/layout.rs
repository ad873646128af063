//! The last pass over a file: prefixes, indentation and line breaks.

use super::tokens::depths;

/// Stand for a `$` and an `@` in a spec's text, where these are no prefixes.
pub(super) const LITERAL_DOLLAR: char = '\u{1}';
pub(super) const LITERAL_AT: char = '\u{2}';

const WIDTH: usize = 120;
const INDENT: usize = 4;

/// The finished text of a file whose names start with `prefix`.
pub(in crate::c) fn finish(text: &str, prefix: &str) -> String {
    let text = text.replace('$', &format!("{prefix}_")).replace('@', &format!("{}_", prefix.to_uppercase()));
    let mut out = String::new();
    let (mut open, mut in_comment, mut is_spaced) = (Vec::new(), false, true);
    let depth = |open: &[bool]| open.iter().filter(|is_case| !**is_case).count();
    for line in text.lines().map(str::trim) {
        if line.is_empty() {
            out.extend((!is_spaced).then_some('\n'));
            is_spaced = true;
            continue;
        }
        is_spaced = false;
        if in_comment || line.starts_with("/*") {
            push_line(&mut out, depth(&open) * INDENT + usize::from(in_comment), line);
            in_comment = !line.ends_with("*/");
        } else if out.ends_with("\\\n") {
            push_line(&mut out, INDENT, line);
        } else if line.starts_with('#') || line.starts_with("extern \"C\"") {
            push_line(&mut out, 0, line);
        } else {
            // The braces of a case add no indentation to that of its `switch`.
            let closes_case = line.starts_with('}') && open.pop() == Some(true);
            let depth = depth(&open);
            let is_label = line.starts_with("case ") || line.starts_with("default:");
            push_broken(&mut out, depth.saturating_sub((is_label || closes_case).into()) * INDENT, line);
            is_spaced = line.ends_with('{');
            if is_spaced {
                open.push(is_label);
            }
        }
    }
    format!("{}\n", out.trim_end().replace(LITERAL_DOLLAR, "$").replace(LITERAL_AT, "@"))
}

fn push_line(out: &mut String, indent: usize, line: &str) {
    out.extend(std::iter::repeat_n(' ', indent));
    out.push_str(line);
    out.push('\n');
}

fn push_broken(out: &mut String, indent: usize, line: &str) {
    let (mut rest, mut own_indent) = (line, indent);
    while own_indent + rest.len() > WIDTH
        && let Some(at) = break_in(rest, WIDTH.saturating_sub(own_indent))
    {
        push_line(out, own_indent, &rest[..at]);
        (rest, own_indent) = (&rest[at + 1..], indent + 2 * INDENT);
    }
    push_line(out, own_indent, rest);
}

/// The last of the least nested spaces after a comma or an operator, within `room` columns.
fn break_in(line: &str, room: usize) -> Option<usize> {
    let is_break = |at: usize| {
        line[at..].starts_with(' ') && [",", "&&", "||", " |", " ="].iter().any(|mark| line[..at].ends_with(mark))
    };
    let code_end = line.find(['"', '/']).unwrap_or(line.len());
    let breaks = depths(line).take_while(|&(at, _)| at <= room.min(code_end)).filter(|&(at, _)| is_break(at));
    breaks.max_by_key(|&(at, depth)| (at > room / 3, -depth, at)).map(|(at, _)| at)
}
