//! Every YAML snippet of the spec reference passes `check`, together they show every key, and the index finds each.
//!
//! The word after `yaml` in a fence says where a fragment goes in a spec.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use cmdwire_codegen::__private::check::load;
use cmdwire_codegen::__private::overlay::translate;
use cmdwire_codegen::__private::schema::schema;

use crate::pages::slug;

const HEAD: &str = "format: 1\nprotocol: lamp\nendian: little\n";
const FRAMES: &str = "frames:
  standard:
    parts:
      { start: 02, code: u8, length: u8, payload: bytes, checksum: { algorithm: sum8, over: code..payload }, end: 03 }
";
const FAILURES: &str = "failures:
  error:
    code: 0xFF
    fields:
      reason: { type: u8, enum: { 1: unknown_code, 2: bad_checksum, 3: busy } }
      command: { type: u8, echo: code }
";
const COMMANDS: &str = "commands:
  set_brightness:
    code: 0x10
    request: { level: u8 }
    reply: {}
";

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs/spec")
}

fn page(name: &str) -> String {
    fs::read_to_string(folder().join(name)).unwrap()
}

/// The kind and text of each snippet on any page.
fn snippets() -> Vec<(String, String)> {
    let mut found = Vec::new();
    for entry in fs::read_dir(folder()).unwrap() {
        for block in page(entry.unwrap().file_name().to_str().unwrap()).split("```").skip(1).step_by(2) {
            let (kind, text) = block.strip_prefix("yaml").unwrap().split_once('\n').unwrap();
            found.push((kind.trim().to_owned(), text.to_owned()));
        }
    }
    found
}

fn keys_of_schema() -> BTreeSet<String> {
    let schema = schema();
    let maps = schema["definitions"].as_object().unwrap().values();
    let maps = maps.map(|map| map.get("anyOf").map_or(map, |either| &either[1]));
    maps.flat_map(|map| map["properties"].as_object().unwrap().keys().cloned()).collect()
}

/// The text from the heading that `link` leads to, up to the next heading.
fn section(link: &str) -> String {
    let (name, anchor) = link.split_once('#').unwrap();
    let text = page(name);
    let lines = text.lines().skip_while(|line| !line.starts_with('#') || slug(line) != anchor).skip(1);
    lines.take_while(|line| !line.starts_with('#')).collect::<Vec<_>>().join("\n")
}

fn indented(text: &str) -> String {
    format!("      {}\n", text.trim_end().replace('\n', "\n      "))
}

fn whole_spec(kind: &str, text: &str) -> String {
    let lacks = |section: &&str| !text.lines().any(|line| section.starts_with(line) && line.ends_with(':'));
    match kind {
        "" => text.to_owned(),
        "top" if text.starts_with("frames:") => format!("{HEAD}{text}"),
        "top" => format!("{HEAD}{FRAMES}{text}{}", [FAILURES, COMMANDS].into_iter().filter(lacks).collect::<String>()),
        "fields" => format!("{HEAD}{FRAMES}events:\n  sample:\n    code: 1\n    fields:\n{}", indented(text)),
        "parts" => format!("{HEAD}{COMMANDS}frames:\n  standard:\n    parts:\n{}", indented(text)),
        "examples" => format!("{HEAD}{FRAMES}{FAILURES}{COMMANDS}    examples:\n{}", indented(text)),
        other => panic!("unknown kind of snippet `{other}`"),
    }
}

#[test]
fn every_snippet_passes() {
    let snippets = snippets();
    let (_, complete) = snippets.iter().find(|(kind, _)| kind.is_empty()).unwrap();
    let complete = load("complete spec", complete.as_bytes()).unwrap();
    assert!(complete.warnings.is_empty(), "{}", complete.warnings);
    for (kind, text) in &snippets {
        if kind == "overlay" {
            translate(complete.interpreter.spec(), "snippet", text.as_bytes()).unwrap();
        } else {
            load("snippet", whole_spec(kind, text).as_bytes()).unwrap();
        }
    }
}

#[test]
fn every_key_has_an_example() {
    let snippets = snippets();
    let words = snippets.iter().flat_map(|(_, text)| text.split([' ', '\n']));
    let shown: BTreeSet<_> = words.filter_map(|word| word.strip_suffix(':')).collect();
    let missing: Vec<_> = keys_of_schema().into_iter().filter(|key| !shown.contains(key.as_str())).collect();
    assert!(missing.is_empty(), "no snippet shows {missing:?}");
}

#[test]
fn the_index_leads_from_every_key_to_a_section_that_names_it() {
    let index = section("README.md#index-of-keys");
    let rows: Vec<_> = index.lines().filter_map(|line| line.strip_prefix("| `")?.split_once("` |")).collect();
    assert!(rows.is_sorted());
    let missing: Vec<_> = keys_of_schema().into_iter().filter(|key| rows.iter().all(|row| row.0 != key)).collect();
    assert!(missing.is_empty(), "the index lacks {missing:?}");
    for (key, links) in rows {
        let links: Vec<_> = links.split("](").skip(1).filter_map(|rest| rest.split(')').next()).collect();
        assert!(!links.is_empty(), "`{key}` has no link");
        for link in links {
            let text = section(link);
            let is_named =
                [format!("`{key}`"), format!("`{key}:"), format!("{{ {key}:")].iter().any(|it| text.contains(it));
            assert!(is_named, "{link} does not explain `{key}`");
        }
    }
}
