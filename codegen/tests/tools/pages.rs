//! The pages of one small spec, and what becomes of descriptions that look like markup.

use cmdwire_codegen::__private::reference::{count_errata, html, markdown};
use pulldown_cmark::{Event, Options, Parser};

use crate::checked;

const OVEN: &str = include_str!("oven.yaml");

/// Every place where a spec holds free text.
const EVERY_TEXT: &str = "
format: 1
protocol: notes
<<notes>>
source: { vendor: TEXT, title: TEXT, version: TEXT, date: TEXT }
endian: big
frames:
  line:
    <<notes>>
    parts:
      start: 02
      station: { type: u8, <<>> }
      code: { type: u8, <<>> }
      length: u8
      payload: { type: bytes, <<>> }
types:
  Level: { type: u8, unit: TEXT, <<>> }
  Pair: { fields: { a: u8 }, <<>> }
commands:
  run:
    code: 1
    dangerous: TEXT
    <<notes>>
    request:
      level: { type: Level, <<>> }
      mode: { type: u8, enum: { 0: { name: idle, <<>> } }, <<>> }
      word: { type: u8, bits: { flag: { bit: 0, <<>> } }, <<>> }
      steps: { type: list, length: 2, item: { type: u8, unit: TEXT, <<>> } }
      kind: u8
      goal: { tag_in: kind, choice: { 0: { name: home, <<>> }, 1: { name: far, type: u8, <<>> } } }
      label: { type: text, length: 0..100, default: TEXT }
    stages:
      begun: { fields: { a: u16 }, <<>> }
    reply: Pair
    examples:
      - { origin: derived, reply: { a: 7 }, received: 02 00 01 01 07, <<>> }
events:
  tick: { code: 2, <<>> }
failures:
  stuck: { code: 3, <<>> }
";

/// The spec with `text(n)` in its nth place.
fn with_text(mut text: impl FnMut(usize) -> String) -> String {
    let notes = [
        "doc: TEXT",
        "section: TEXT",
        "warning: TEXT",
        "assumptions: [TEXT]",
        "errata: [{ printed: TEXT, reason: TEXT }]",
    ];
    let spec = EVERY_TEXT
        .replace("    <<notes>>", &format!("    {}", notes.join("\n    ")))
        .replace("<<notes>>", &notes.join("\n"))
        .replace("<<>>", &notes.join(", "));
    let mut pieces = spec.split("TEXT");
    let first = pieces.next().unwrap().to_owned();
    pieces.enumerate().fold(first, |spec, (place, piece)| spec + &serde_json::to_string(&text(place)).unwrap() + piece)
}

fn events(page: &str) -> Parser<'_> {
    Parser::new_ext(page, Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH | Options::ENABLE_MATH)
}

/// The page as a Markdown parser sees it, without its text.
fn structure(page: &str) -> Vec<String> {
    events(page)
        .filter(|event| !matches!(event, Event::Text(_) | Event::Code(_)))
        .map(|event| format!("{event:?}"))
        .collect()
}

fn tags(page: &str) -> Vec<&str> {
    page.split('<').map(|rest| rest.split('>').next().unwrap()).collect()
}

#[test]
fn markdown_page() {
    insta::assert_snapshot!(markdown(&checked(OVEN)));
}

#[test]
fn html_page() {
    let page = html(&checked(OVEN), "en");
    let (head, body) = page.split_once("</head>\n").unwrap();
    assert!(head.starts_with("<!DOCTYPE html>\n<html lang=\"en\">"));
    for fetching in ["<script", "<link", "src=", "url(", "@import", "http:", "https:"] {
        assert!(!page.contains(fetching), "{fetching}");
    }
    insta::assert_snapshot!(body);
}

#[test]
fn every_text_of_a_spec_is_on_both_pages() {
    let mut count = 0;
    let spec = checked(&with_text(|place| {
        count = place + 1;
        format!("text{place}here")
    }));
    assert!(count > 100);
    for page in [markdown(&spec), html(&spec, "en")] {
        let missing: Vec<usize> = (0..count).filter(|place| !page.contains(&format!("text{place}here"))).collect();
        assert_eq!(missing, [0; 0]);
    }
}

#[test]
fn the_count_of_errata_is_that_of_the_rows_that_list_them() {
    let all_different = with_text(|place| format!("text{place}"));
    for (spec, count) in [(&all_different, EVERY_TEXT.matches("<<").count()), (&with_text(|_| "same".into()), 1)] {
        let spec = checked(spec);
        let rows = markdown(&spec).split_once("Where the manual is wrong").unwrap().1.matches("Printed:").count();
        assert_eq!((count_errata(spec.spec()), rows), (count, count));
    }
}

#[test]
fn descriptions_stay_text() {
    let tame = checked(&with_text(|_| "tame".into()));
    let hostile = [
        "a | b \\| c \\\\| d \\",
        "`one` ``two`` ```",
        "<script>alert(1)</script> </td></table> <!-- &lt;",
        "\" onclick=\"x",
        "[link](x) ![image](y) <a@b.c> [ref]: z",
        "# heading",
        "- item",
        "1. item",
        "> quote",
        "---",
        "    indented",
        "*a* _b_ __c__ ~~d~~ $e$",
        "line\n| x | y |\r\n===\n```",
        "\u{1b}[31m \u{202e} \u{0}",
    ];
    for text in hostile {
        let spec = checked(&with_text(|_| text.into()));
        let (as_markdown, as_html) = (markdown(&spec), html(&spec, text));
        assert_eq!(structure(&as_markdown), structure(&markdown(&tame)), "{text}");
        assert_eq!(tags(&as_html)[3..], tags(&html(&tame, "en"))[3..], "{text}");
        assert_eq!(tags(&as_html)[2].matches('"').count(), 2, "{text}");
        assert!(!(as_markdown.clone() + &as_html).contains(['\u{1b}', '\u{202e}', '\0', '\r']));
        if !text.contains(char::is_control) {
            let shown: String = events(&as_markdown)
                .filter_map(|event| if let Event::Text(text) = event { Some(text.to_string()) } else { None })
                .collect();
            assert!(shown.contains(&format!("Printed: {}", text.trim())), "{text}");
        }
    }
}
