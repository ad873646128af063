//! The programs in `tests/compatibility/c`, which pin the generated API.

use std::fs;

use cmdwire_codegen::{Side, Spec};

use crate::ROOT;
use crate::api::{run, spec};
use crate::compiler::Folder;

fn frozen_spec(name: &str) -> Spec {
    spec(&format!("tests/compatibility/{name}.yaml"))
}

fn program(name: &str) -> String {
    format!("{ROOT}/tests/compatibility/c/{name}")
}

/// The text of the files in a folder whose names have this ending.
fn read_all(folder: &str, ending: &str) -> String {
    let paths = fs::read_dir(format!("{ROOT}/{folder}")).unwrap().map(|entry| entry.unwrap().path());
    paths
        .filter(|path| path.to_string_lossy().ends_with(ending))
        .map(|path| fs::read_to_string(path).unwrap())
        .collect()
}

#[test]
fn the_program_of_a_device_and_a_host_still_works() {
    let folder = Folder::generate("frozen/program", &frozen_spec("release-0.1.0/specs/mach-lin"), None);
    folder.add(&frozen_spec("release-0.1.0/specs/esd-can"), Some(Side::Device));
    run(&folder, &["mach_lin.c", "esd_can.c", &program("program.c")], "");
}

#[test]
fn the_program_of_fields_and_options_still_works() {
    let folder = Folder::generate("frozen/meter", &frozen_spec("c/meter"), None);
    let options = "-DMETER_REQUEST_BUFFER_SIZE=64 -DMETER_RESPONSE_BUFFER_SIZE=64 -DMETER_ARRAY_LIMIT=40 \
                   -DMETER_SEND_LIMIT=32 -DMETER_CRC_TABLES=0";
    run(&folder, &["meter.c", &program("meter_program.c")], options);
}

#[test]
fn the_program_of_framers_still_works() {
    let folder = Folder::generate("frozen/framers", &frozen_spec("second-release/specs/added-identifiers"), None);
    folder.add(&frozen_spec("second-release/specs/seeded-masks"), Some(Side::Host));
    run(&folder, &["added_identifiers.c", "seeded_masks.c", &program("framers.c")], "");
}

/// In the headers' templates, `$` and `@` stand for the protocol's name.
#[test]
fn the_programs_use_every_public_name_of_the_templates() {
    let (templates, programs) = (read_all("codegen/src/c/templates", ".h.in"), read_all("tests/compatibility/c", ".c"));
    let is_word = |letter: char| letter.is_ascii_alphanumeric() || letter == '_';
    let used: Vec<&str> = programs.split(|letter| !is_word(letter)).collect();
    let private = ["internal", "INTERNAL", "GENERATED", "with_size_options", "ON_COMMAND"];
    for side in ["request", "response"] {
        let text = templates.replace("{{side}}", side).replace("{{SIDE}}", &side.to_uppercase());
        let names = text.split(['$', '@']).skip(1).filter_map(|rest| rest.split(|letter| !is_word(letter)).next());
        for name in names.filter(|name| !private.iter().any(|word| name.contains(word))) {
            assert!(used.iter().any(|word| word.ends_with(&format!("_{name}"))), "no program uses `{name}`");
        }
    }
}
