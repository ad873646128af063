//! Reading C that has been written already: its identifiers and its brackets.

/// The identifiers outside comments and strings, without the names of members that follow `.` or `->`.
pub(in crate::c) fn identifiers(text: &str) -> impl Iterator<Item = &str> {
    let is_word = |character: char| character.is_ascii_alphanumeric() || matches!(character, '_' | '$' | '@');
    let mut at = 0;
    std::iter::from_fn(move || {
        loop {
            at += text[at..].find(|character| is_word(character) || matches!(character, '/' | '"'))?;
            let (before, rest) = text.split_at(at);
            let len = match rest.as_bytes() {
                [b'/', b'*', ..] => rest.find("*/")? + 2,
                [b'"', ..] => rest[1..].find('"')? + 2,
                _ => rest.find(|character| !is_word(character)).unwrap_or(rest.len()).max(1),
            };
            at += len;
            if rest.starts_with(|first| is_word(first) && !first.is_ascii_digit())
                && !before.ends_with('.')
                && !before.ends_with("->")
            {
                return Some(&rest[..len]);
            }
        }
    })
}

/// An expression without the brackets around all of it.
pub(super) fn bare(expression: &str) -> &str {
    let inner = expression.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    inner.filter(|inner| depths(inner).all(|(_, depth)| depth >= 0)).map_or(expression, bare)
}

/// The pieces between those occurrences of `operator` that stand in no brackets.
pub(super) fn split<'a>(expression: &'a str, operator: &str) -> Vec<&'a str> {
    let (mut pieces, mut start) = (Vec::new(), 0);
    for (at, _) in depths(expression).filter(|&(at, depth)| depth == 0 && expression[at..].starts_with(operator)) {
        pieces.push(&expression[start..at]);
        start = at + operator.len();
    }
    pieces.push(&expression[start..]);
    pieces
}

/// The place of each character, and how many brackets are open after it.
pub(super) fn depths(text: &str) -> impl Iterator<Item = (usize, i32)> {
    text.char_indices().scan(0, |depth, (at, character)| {
        *depth += i32::from(matches!(character, '(' | '[')) - i32::from(matches!(character, ')' | ']'));
        Some((at, *depth))
    })
}
