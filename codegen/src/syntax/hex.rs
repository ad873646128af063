//! Bytes as hex text, in the spellings that manuals, terminals and source code use.

use super::excerpt;

/// Reads hex pairs in either case, joined or separated by white space, commas, colons or dashes, each with or without
/// `0x`, `$` or `\x` before it or `h` after it. Empty text is no bytes.
///
/// # Errors
/// On any other character, on an odd number of digits, and on a number such as `0x1234` among other bytes, whose byte
/// order is unknown.
pub fn parse_hex(text: &str) -> Result<Vec<u8>, String> {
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
                0 => return Err(explain_error(word, rest)),
                1 => {}
                count if prefix > 0 || suffixed => wide_number = Some((word, count)),
                _ => {}
            }
            if !rest.is_empty() && prefix_len(rest) == 0 {
                return Err(explain_error(word, rest));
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

/// Writes upper-case pairs separated by spaces: `0A 0B`.
#[must_use]
pub fn format_hex(bytes: &[u8]) -> String {
    const DIGITS: &[u8; 16] = b"0123456789ABCDEF";
    let mut text = String::with_capacity(3 * bytes.len());
    for byte in bytes {
        text.extend([DIGITS[usize::from(byte >> 4)], DIGITS[usize::from(byte & 0x0F)], b' '].map(char::from));
    }
    text.pop();
    text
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
fn explain_error(word: &str, rest: &[u8]) -> String {
    match rest {
        [first, tail @ ..] if first.is_ascii_hexdigit() && (tail.is_empty() || prefix_len(tail) > 0) => {
            format!("`{}` has an odd number of hex digits: each byte takes two", excerpt(word))
        }
        _ => format!("`{}` is not hex bytes", excerpt(word)),
    }
}
