//! cmdwire's own traces.

use cmdwire_capture::Reader;

use crate::{entries, options, outline, read};

#[test]
fn encodings_and_pieces_change_nothing() {
    let text = "\u{FEFF}# 5 µs\r\n\x1B[31m> 02 11\x1B[0m # TX 03\r(1.5) < 0x02,0x12\n\n03\u{2013}04";
    let wide = |unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect::<Vec<_>>();
    for file in [text.as_bytes().to_vec(), wide(u16::to_le_bytes), wide(u16::to_be_bytes)] {
        for piece in [1, 3, usize::MAX] {
            let found = outline(entries(Reader::new(options(false, None)), &file, piece));
            assert_eq!(found, ["> 0211", "< 0212 @1.5", "< 0304 @1.5"]);
        }
    }
}

#[test]
fn an_endless_line_is_read_in_pieces() {
    for spelling in ["a1B2", "A1 B2 ", "0xA10xB2", r"\xA1\xB2", "$A1,$B2,", "A1\u{A0}B2\u{2013}"] {
        for indent in 0..4 {
            let found = read(format!("<{}{}", " ".repeat(indent), spelling.repeat(40_000)));
            assert!(found.len() > 1);
            assert!(found.concat().replace("< ", "") == "A1B2".repeat(40_000), "{spelling}");
        }
    }
    let comment = "02 ".repeat(50_000);
    assert_eq!(read(format!("# {comment}\n> 01 # {comment}\n< 03")), ["> 01", "< 03"]);
}

#[test]
fn bad_lines_are_named_and_reading_goes_on() {
    let found = read("title\n> 02 1\n> 02\n2026-02-17 14:03:21 02\n< 03\n");
    assert_eq!(found[0], "unreadable :1: `title` is not hex bytes");
    assert!(found[1].starts_with("unreadable :2: `1` has an odd number"));
    assert!(found[3].contains("starts with a date"));
    assert_eq!([&found[2], &found[4]], ["> 02", "< 03"]);
}

#[test]
fn a_mark_may_stand_alone() {
    assert_eq!(read("<\n02 11\n>\n03\n"), ["< 0211", "> 03"]);
}

#[test]
fn bytes_with_colons_are_no_time() {
    assert_eq!(read("> 02:11:00 11 03\n"), ["> 0211001103"]);
    assert_eq!(read("02:11:00:11:03\n"), ["0211001103"]);
    assert_eq!(read("> 0213-04\n"), ["> 021304"]);
    assert_eq!(read("02:11:00\n"), ["021100"]);
}

#[test]
fn a_first_column_that_may_be_no_bytes_gets_one_warning() {
    for (trace, bytes) in
        [("> 14:03 02 11 00\n> 03\n", "> 1403021100"), ("> 0900 02 11 00\n> 0910 02 11 00\n", "> 0900021100")]
    {
        let found = read(trace);
        assert!(found[0].starts_with("warning: `") && found[0].contains("is read as bytes"), "{found:?}");
        assert_eq!((&*found[1], found.len()), (bytes, 3));
    }
    assert_eq!(read("> 02:11 00:11 03\n> 02:11 00:11 03\n"), ["> 0211001103"; 2]);
}
