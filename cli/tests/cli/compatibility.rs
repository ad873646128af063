//! Traces stored with the first release still give the same records, and those the same frames.

use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::program::{command, finish, run};

fn records(lines: &str) -> Vec<Value> {
    lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn frozen_traces_give_the_frozen_records() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/compatibility/format-1");
    let file = |name: &str| folder.join(name).to_str().unwrap().to_owned();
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
