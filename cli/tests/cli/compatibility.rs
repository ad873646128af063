//! Specs and traces stored with a release still give the output that programs read.

use std::fs;
use std::path::Path;

use serde_json::{Value, json};

use crate::devices::{PATIENT, scripted};
use crate::program::{command, finish, run};

fn records(lines: &str) -> Vec<Value> {
    lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn frozen_traces_give_the_frozen_records() {
    let file = |name: &str| frozen(&format!("format-1/{name}"));
    for (name, status) in [("kiln", 1), ("vane", 0)] {
        let (spec, wanted) =
            (file(&format!("{name}.yaml")), records(&fs::read_to_string(file(&format!("{name}.jsonl"))).unwrap()));
        let decoded = run(&["decode", &spec, &file(&format!("{name}.trace")), "--json"]);
        let mut found = records(&decoded.stdout);
        for record in &mut found {
            record.as_object_mut().unwrap().remove("error");
        }
        assert_eq!((found, decoded.status), (wanted.clone(), status));
        for record in wanted.iter().filter(|record| record.get("fields").is_some()) {
            let frame = finish(&mut command(&["encode", &spec, "--json"]), record.to_string().as_bytes()).ok();
            assert_eq!(frame[2..].trim_end(), record["bytes"]);
        }
    }
    assert!(run(&["list", &file("vane.yaml"), "--lang", "de"]).ok().contains("Liest die Richtung."));
}

/// A path in the folder of the frozen files.
fn frozen(path: &str) -> String {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/compatibility").join(path).display().to_string()
}

/// Each released spec but the overlays: the path of what was printed for it, less the extension, and its own path.
fn released_specs() -> Vec<(String, String)> {
    let mut specs = Vec::new();
    for release in ["release-0.1.0", "second-release"] {
        for entry in fs::read_dir(frozen(&format!("{release}/specs"))).unwrap() {
            let path = entry.unwrap().path();
            let name = path.file_stem().unwrap().to_str().unwrap();
            if !name.contains('.') {
                specs.push((frozen(&format!("{release}/printed/{name}")), path.display().to_string()));
            }
        }
    }
    assert_eq!(specs.len(), 39);
    specs
}

fn printed(file: &str) -> Vec<Value> {
    records(&fs::read_to_string(format!("{file}.jsonl")).unwrap())
}

/// Whether `now` holds all that `then` did. Objects may have gained keys.
fn includes(now: &Value, then: &Value) -> bool {
    match (now, then) {
        (Value::Object(now), Value::Object(then)) => {
            then.iter().all(|(key, then)| now.get(key).is_some_and(|now| includes(now, then)))
        }
        (Value::Array(now), Value::Array(then)) => {
            now.len() == then.len() && now.iter().zip(then).all(|(now, then)| includes(now, then))
        }
        _ => now == then,
    }
}

#[track_caller]
fn assert_still_printed(arguments: &[&str], then: &[Value]) {
    let now = records(&run(arguments).ok());
    assert_eq!(now.len(), then.len(), "{arguments:?}");
    for (now, then) in now.iter().zip(then) {
        assert!(includes(now, then), "{arguments:?}\n     now: {now}\nreleased: {then}");
    }
}

#[test]
fn released_specs_list_the_same_messages() {
    for (name, spec) in released_specs() {
        assert_still_printed(&["list", &spec, "--json"], &printed(&format!("{name}.list")));
    }
    let spec = frozen("release-0.1.0/specs/pcan-lin.yaml");
    let japanese = printed(&frozen("release-0.1.0/printed/pcan-lin.ja.list"));
    assert_still_printed(&["list", &spec, "--json", "--lang", "ja"], &japanese);
    let spec = frozen("second-release/specs/board.yaml");
    assert!(run(&["list", &spec, "--lang", "de"]).ok().contains("Liest den Pegel."));
    let spec = frozen("second-release/specs/seeded-answers.yaml");
    assert!(run(&["list", &spec, "--lang", "de"]).ok().contains("Druckt ein Etikett."));
}

#[test]
fn released_messages_have_the_same_details() {
    for (name, spec) in released_specs() {
        for message in printed(&format!("{name}.details")) {
            let arguments = ["list", &spec, message["name"].as_str().unwrap(), "--json"];
            assert_still_printed(&arguments, std::slice::from_ref(&message));
        }
    }
}

#[test]
fn released_examples_decode_to_the_same_records() {
    for (name, spec) in released_specs() {
        let trace = format!("{name}.trace");
        let (now, then) =
            (records(&run(&["decode", &spec, &trace, "--json"]).ok()), printed(&format!("{name}.decode")));
        assert_eq!(now.len(), then.len(), "{name}");
        for (now, then) in now.iter().zip(&then) {
            assert_eq!(now, then, "{name}");
        }
    }
}

/// The bytes may differ, since a few examples show spellings that are only decoded, such as reserved bits that are set.
#[test]
fn released_records_encode_to_frames_that_hold_the_same_values() {
    for (name, spec) in released_specs() {
        let then = fs::read_to_string(format!("{name}.decode.jsonl")).unwrap();
        let then = then.lines().filter(|line| !line.contains(r#""kind":"unknown""#)).collect::<Vec<_>>().join("\n");
        let trace = finish(&mut command(&["encode", &spec, "--json"]), then.as_bytes()).ok();
        let now = records(&finish(&mut command(&["decode", &spec, "--json"]), trace.as_bytes()).ok());
        assert_eq!(now.len(), then.lines().count(), "{name}");
        for (now, mut then) in now.iter().zip(records(&then)) {
            then["bytes"] = now["bytes"].clone();
            assert_eq!(*now, then, "{name}");
        }
    }
}

#[test]
fn released_flags_stay() {
    let listed = fs::read_to_string(frozen("second-release/flags.txt")).unwrap();
    let (commands, link) = listed.trim_end().rsplit_once("\nLINK ").unwrap();
    for line in commands.replace("LINK", link).lines() {
        let (name, flags) = line.split_once(' ').unwrap();
        let help = run(&[name, "-h"]).ok();
        let offered: Vec<_> = help.split_once("Options:").unwrap().1.split([' ', '[', '\n']).collect();
        assert_eq!(flags.split(' ').find(|flag| !offered.contains(flag)), None, "{name}");
    }
}

#[test]
fn verify_gives_the_released_json_and_junit() {
    let (folder, board) = (tempfile::tempdir().unwrap(), frozen("second-release/specs/board.yaml"));
    let [trace, junit] = ["run.trace", "run.xml"].map(|name| folder.path().join(name).display().to_string());
    let (_device, address) = scripted("02 01 00", "02 01 02 07 07");
    let link = ["--tcp", &address, "--echo=off", "--settle", "0", "--quiet", "0.5", "--gap", "50", PATIENT];
    let verified = run(&[&["verify", &board, "--json", "--record", &trace, "--junit", &junit], &link[..]].concat());
    let then = json!({
        "command": "read_level",
        "arguments": [],
        "verdict": "differs",
        "differences": [{ "kind": "size", "field": null }],
        "answers": [{ "from": "device", "kind": "error", "bytes": "02 01 02 07 07" }],
        "assumptions": [],
    });
    let now = records(&verified.stdout).remove(0);
    assert!(verified.status == 1 && includes(&now, &then), "{verified:?}");
    assert!(now["reason"].is_string() && now["differences"][0]["text"].is_string());
    let junit = fs::read_to_string(junit).unwrap();
    assert!(junit.contains(r#"<testcase classname="board" name="read_level""#) && junit.contains(r#"type="differs""#));
    assert!(records(&run(&["decode", &board, &trace, "--json"]).stdout)[0]["time"].is_f64());
}
