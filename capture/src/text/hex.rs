//! Bytes as hex text, in the spellings that manuals, terminals and source code use.

use super::excerpt;

/// Reads hex pairs in either case, joined or parted by white space, commas, colons or dashes, each with or without
/// `0x`, `$` or `\x` before it or `h` after it. Empty text is no bytes.
///
/// A number such as `0x1234` among other bytes is refused, since its byte order is unknown.
pub(crate) fn parse(text: &str) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::with_capacity(text.len() / 2);
    let mut wide_number = None;
    for word in text.split(is_separator) {
        let mut rest = word.as_bytes();
        while !rest.is_empty() {
            let before = bytes.len();
            let prefix = prefix_len(rest);
            rest = &rest[prefix..];
            while let [high, low, tail @ ..] = rest
                && let (Some(high), Some(low)) = (digit(*high), digit(*low))
            {
                bytes.push(high << 4 | low);
                rest = tail;
            }
            let suffixed = prefix == 0 && matches!(rest, [b'h' | b'H']);
            if suffixed {
                rest = &[];
            }
            match bytes.len() - before {
                0 => return Err(fault(word, rest)),
                1 => {}
                count if prefix > 0 || suffixed => wide_number = Some((word, count)),
                _ => {}
            }
            if !rest.is_empty() && prefix_len(rest) == 0 {
                return Err(fault(word, rest));
            }
        }
    }
    match wide_number {
        Some((word, count)) if count < bytes.len() => {
            Err(format!("the byte order of `{}` is ambiguous: write its bytes one by one", excerpt(word)))
        }
        _ => Ok(bytes),
    }
}

/// One byte in one or two digits, with no prefix.
pub(crate) fn byte(word: &str) -> Option<u8> {
    match *word.as_bytes() {
        [low] => digit(low),
        [high, low] => Some(digit(high)? << 4 | digit(low)?),
        _ => None,
    }
}

/// One byte in exactly two digits.
pub(crate) fn pair(word: &str) -> Option<u8> {
    byte(word).filter(|_| word.len() == 2)
}

/// Whether `column` is the text that dumps print beside `bytes`. Spaces are ignored, since they may have been trimmed.
pub(crate) fn is_text_column(column: &str, bytes: &[u8]) -> bool {
    let mut shown = column.chars().filter(|c| !c.is_whitespace());
    let agrees = |&byte: &u8| {
        shown
            .next()
            .is_some_and(|c| if byte.is_ascii_graphic() { c == char::from(byte) } else { !c.is_ascii_alphanumeric() })
    };
    bytes.iter().filter(|&&byte| byte != b' ').all(agrees) && shown.next().is_none()
}

fn is_separator(c: char) -> bool {
    c.is_whitespace() || matches!(c, ',' | ':' | '-' | '\u{2010}'..='\u{2015}' | '\u{2212}' | '\u{200B}' | '\u{FEFF}')
}

fn prefix_len(text: &[u8]) -> usize {
    match text {
        [b'0' | b'\\', b'x' | b'X', ..] => 2,
        [b'$', ..] => 1,
        _ => 0,
    }
}

fn digit(byte: u8) -> Option<u8> {
    match byte {
        b'0'..=b'9' => Some(byte - b'0'),
        b'a'..=b'f' => Some(byte - b'a' + 10),
        b'A'..=b'F' => Some(byte - b'A' + 10),
        _ => None,
    }
}

/// Why `word` cannot be read on from `rest`.
#[cold]
fn fault(word: &str, rest: &[u8]) -> String {
    match rest {
        [first, tail @ ..] if first.is_ascii_hexdigit() && (tail.is_empty() || prefix_len(tail) > 0) => {
            format!("`{}` has an odd number of hex digits: each byte takes two", excerpt(word))
        }
        _ => format!("`{}` is not hex bytes", excerpt(word)),
    }
}
