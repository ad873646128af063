//! The frozen specs under `compatibility` use every key in every kind of map, and every word that a key takes.

use std::collections::BTreeSet;
use std::path::Path;

use cmdwire_codegen::__private::schema::schema;
use serde_json::Value;

use crate::{as_json, yaml_files};

/// Keys that nearly every map takes, and reads with the same code.
const NOTES: [&str; 5] = ["doc", "section", "warning", "assumptions", "errata"];

/// Names a key, or a key with one of its words. Maps that take their keys from another count as that one.
fn label(map: &str, key: &str, word: Option<&str>) -> String {
    let map = match map {
        _ if NOTES.contains(&key) => "notes",
        "choice" | "member_of_word" => "field",
        "member_of_part" | "number_in_frame" => "part_of_frame",
        other => other,
    };
    word.map_or_else(|| format!("{map}.{key}"), |word| format!("{key}: {word}"))
}

/// The schema itself and those that it offers under `anyOf` or `allOf`.
fn alternatives(schema: &Value) -> Vec<&Value> {
    let inner = ["anyOf", "allOf"].iter().filter_map(|key| schema.get(key)?.as_array()).flatten();
    inner.flat_map(alternatives).chain([schema]).collect()
}

/// Adds all that `value` uses. `rule` is its part of the schema, which lies in the definition of `map`.
fn add_used(root: &Value, map: &str, rule: &Value, value: &Value, used: &mut BTreeSet<String>) {
    for rule in alternatives(rule) {
        if let Some(name) = rule["$ref"].as_str().and_then(|path| path.rsplit('/').next()) {
            add_used(root, name, &root["definitions"][name], value, used);
        }
        for item in value.as_array().into_iter().flatten() {
            add_used(root, map, &rule["items"], item, used);
        }
        for (key, inner) in value.as_object().into_iter().flatten() {
            let known = rule["properties"].get(key);
            if known.is_some() {
                used.extend([label(map, key, None), label(map, key, inner.as_str())]);
            }
            add_used(root, map, known.unwrap_or(&rule["additionalProperties"]), inner, used);
        }
    }
}

#[test]
fn the_frozen_specs_use_every_key_and_word() {
    let (schema, mut used) = (schema(), BTreeSet::new());
    for path in yaml_files(&Path::new(env!("CARGO_MANIFEST_DIR")).join("compatibility")) {
        let file = as_json(&path);
        let kind = if file.get("translates").is_some() { "then" } else { "else" };
        add_used(&schema, "", &schema[kind], &file, &mut used);
    }
    let mut all = BTreeSet::new();
    for (map, definition) in schema["definitions"].as_object().unwrap() {
        for (key, rule) in alternatives(definition).iter().filter_map(|it| it["properties"].as_object()).flatten() {
            let words = rule["enum"].as_array().into_iter().flatten().filter_map(Value::as_str);
            all.extend(words.map(Some).chain([None]).map(|word| label(map, key, word)));
        }
    }
    assert!(all.len() > 200);
    let missing: Vec<_> = all.difference(&used).collect();
    assert!(missing.is_empty(), "freeze a spec that uses {missing:?}");
}
