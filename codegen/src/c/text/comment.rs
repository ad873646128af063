//! A spec's text as comments, in which it stays text.

use super::layout::{LITERAL_AT, LITERAL_DOLLAR};

/// Leaves room for the indentation and the comment's own marks.
const WIDTH: usize = 104;

/// A documentation comment of these paragraphs; nothing if all are empty.
pub(in crate::c) fn comment(paragraphs: impl IntoIterator<Item: AsRef<str>>) -> String {
    let mut lines: Vec<String> = Vec::new();
    for paragraph in paragraphs {
        for piece in paragraph.as_ref().split("\n\n").filter(|piece| !piece.trim().is_empty()) {
            lines.extend((!lines.is_empty()).then(String::new));
            lines.extend(wrap(piece));
        }
    }
    match &lines[..] {
        [] => String::new(),
        [only] => format!("/** {only} */\n"),
        _ => format!("/**\n* {}\n*/\n", lines.join("\n* ")),
    }
}

fn wrap(paragraph: &str) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in paragraph.split(is_separator).filter(|word| !word.is_empty()).map(defuse) {
        match lines.last_mut() {
            Some(line) if line.chars().count() + word.chars().count() < WIDTH => *line = format!("{line} {word}"),
            _ => lines.push(word),
        }
    }
    // A backslash at the end would join the next line to this one.
    lines.iter_mut().filter(|line| line.ends_with('\\')).for_each(|line| line.push('.'));
    lines
}

/// Besides white space: control characters, and those that reorder text, of which compilers warn.
fn is_separator(character: char) -> bool {
    character.is_whitespace()
        || character.is_control()
        || matches!(character, '\u{200E}' | '\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// Puts a space between the characters that would open or close a comment, or start a trigraph.
fn defuse(word: &str) -> String {
    let mut safe = String::new();
    for character in word.chars() {
        if matches!((safe.chars().next_back(), character), (Some('*' | '/'), '/') | (Some('/'), '*') | (Some('?'), '?'))
        {
            safe.push(' ');
        }
        safe.push(match character {
            '$' => LITERAL_DOLLAR,
            '@' => LITERAL_AT,
            other => other,
        });
    }
    safe
}

#[cfg(test)]
mod tests {
    use super::comment;

    #[test]
    fn text_cannot_leave_its_comment() {
        assert_eq!(comment(["a */ b /* c ???/ d\\"]), "/** a * / b / * c ? ? ?/ d\\. */\n");
    }
}
