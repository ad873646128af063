//! The committed JSON Schema is current, accepts our specs and refuses mistakes.

mod frozen;

use std::fs;
use std::path::{Path, PathBuf};

use cmdwire_codegen::__private::schema::schema;
use serde_json::{Value, json};

fn specs_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../specs")
}

fn yaml_files(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let nested = paths.flat_map(|path| if path.is_dir() { yaml_files(&path) } else { vec![path] });
    nested.filter(|path| path.extension().is_some_and(|extension| extension == "yaml")).collect()
}

/// The file as an editor sees it, with the keys of enums as text.
fn as_json(path: &Path) -> Value {
    let yaml: serde_yaml::Value = serde_yaml::from_str(&fs::read_to_string(path).unwrap()).unwrap();
    serde_json::to_value(yaml).unwrap()
}

#[test]
fn the_committed_schema_is_current() {
    let committed: Value = serde_json::from_slice(&fs::read(specs_folder().join("schema.json")).unwrap()).unwrap();
    assert!(committed == schema(), "run `cargo run -p cmdwire -- schema > specs/schema.json`");
}

#[test]
fn every_spec_and_overlay_names_the_schema_and_is_valid() {
    let validator = jsonschema::validator_for(&schema()).unwrap();
    let files = yaml_files(&specs_folder());
    assert!(files.len() >= 5);
    for path in files {
        let text = fs::read_to_string(&path).unwrap();
        let named = text.lines().next().unwrap().strip_prefix("# yaml-language-server: $schema=");
        assert!(named.is_some_and(|named| path.with_file_name(named).is_file()), "{} names no schema", path.display());
        let errors: Vec<String> = validator.iter_errors(&as_json(&path)).map(|error| error.to_string()).collect();
        assert!(errors.is_empty(), "{}: {errors:#?}", path.display());
    }
}

#[test]
fn mistakes_are_invalid() {
    let validator = jsonschema::validator_for(&schema()).unwrap();
    let spec = |endian: &str, level: Value| {
        json!({
            "format": 1, "protocol": "lamp", "endian": endian,
            "frames": { "standard": { "parts": { "payload": "bytes" } } },
            "commands": { "dim": { "request": { "level": level } } },
        })
    };
    assert!(validator.is_valid(&spec("big", json!({ "type": "u8", "range": "0..9" }))));
    assert!(!validator.is_valid(&spec("big", json!({ "type": "u8", "rnage": "0..9" }))));
    assert!(!validator.is_valid(&spec("middle", json!("u8"))));
    assert!(!validator.is_valid(&json!({ "format": 1, "translates": "lamp" })));
}
