//! Specs as editors save them give the same model as clean ones.

use crate::accepted::KITCHEN;
use crate::{errors_of, spec_of};

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

#[test]
fn ordinary_files_read_as_clean_ones() {
    let marked = format!("\u{FEFF}{KITCHEN}");
    let variants = [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(KITCHEN, u16::to_le_bytes),
        utf16(KITCHEN, u16::to_be_bytes),
        KITCHEN.replace('\n', "\r\n").into_bytes(),
        KITCHEN.replace('\n', "\r").into_bytes(),
        KITCHEN.replace(' ', "\u{A0}").into_bytes(),
        KITCHEN.trim_end().into(),
        [KITCHEN.as_bytes(), b"\n \n\t\n# 5 \xB5s \x96 \x81 \x93quoted\x94\n"].concat(),
    ];
    let clean = spec_of(KITCHEN);
    for bytes in variants {
        assert_eq!(spec_of(bytes), clean);
    }
}

#[test]
fn unreadable_files_name_the_cause() {
    assert!(errors_of(b"format: 1\r\ndoc: 5 \xB5s\r\n").contains("line 2 has the byte 0xB5"));
    assert!(errors_of(b"\x89PNG\r\n\x1A\n\0\0").contains("binary data"));
    assert!(errors_of(b"\xFF\xFEf\0o").contains("UTF-16"));
    assert!(errors_of(b"").contains("the file is empty"));
    assert!(errors_of(b"format: 1\ndoc: a\x07\n").contains("control character"));
}
