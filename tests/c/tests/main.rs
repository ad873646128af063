//! The generated C of every spec compiles silently, passes its examples and behaves as the interpreter does.
//!
//! `CC` and `CFLAGS` choose the compiler and add flags. `CMDWIRE_SEEDS=10..30` tries other random specs, and
//! `CMDWIRE_SPECS=NAME,NAME` only some. Each spec's files stay in `target/tmp/c`, where `.ci/c` uses them.

mod api;
mod calls;
mod codecs;
mod compiler;
mod frozen;
mod glue;
#[path = "../../properties/build/random_fields.rs"]
mod random_fields;
#[path = "../../properties/build/random_frames.rs"]
mod random_frames;
#[path = "../../properties/build/random_spec.rs"]
mod random_spec;
mod script;
mod streams;
#[path = "../../properties/tests/values.rs"]
mod values;

use std::ops::Range;
use std::path::Path;
use std::sync::Mutex;
use std::{env, fs, thread};

use cmdwire_codegen::__private::{interpreter, overlay};
use cmdwire_codegen::{Side, Spec};

use crate::compiler::Folder;
use crate::random_frames::RandomForm;
use crate::script::Script;

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");

fn written_specs() -> Vec<String> {
    let folders = ["specs", "specs/examples", "tests/specs", "tests/c/specs", "tests/compatibility/format-1"];
    let entries = folders.iter().flat_map(|folder| Path::new(ROOT).join(folder).read_dir().unwrap());
    let paths =
        entries.map(|entry| entry.unwrap().path()).filter(|path| path.extension().is_some_and(|it| it == "yaml"));
    let texts = paths.map(|path| fs::read_to_string(path).unwrap());
    texts.filter(|text| overlay::translates(text.as_bytes()).is_none()).collect()
}

/// Compiles a spec's C, runs its examples, and compares it with the interpreter. Returns how many outcomes agreed.
fn prove(text: &str) -> Result<usize, String> {
    let spec = Spec::parse("spec.yaml", text)
        .map_err(|error| error.to_string().lines().take(6).collect::<Vec<_>>().join("\n"))?;
    if env::var("CMDWIRE_SPECS").is_ok_and(|names| names.split(',').all(|name| name != spec.name())) {
        return Ok(0);
    }
    let (folder, mut script) = (Folder::generate(spec.name(), &spec, None), Script::new(interpreter(&spec)));
    fs::write(folder.path.join("spec.yaml"), text).unwrap();
    for (side, name) in [(Side::Host, "host"), (Side::Device, "device")] {
        Folder::generate(&format!("{}/{name}", spec.name()), &spec, Some(side));
    }
    let prefix = script.cx.prefix();
    let library = folder.compile(&format!("{prefix}.c"))?;
    let printed =
        folder.link_and_run("examples", &[&library, &folder.compile(&format!("{prefix}_examples.c"))?], "")?;
    let count = interpreter(&spec).spec().examples().count();
    assert_eq!(printed, format!("{}: {count} of {count} examples hold\n", spec.name()));

    codecs::add_cases(&mut script);
    streams::add_cases(&mut script);
    calls::add_cases(&mut script);
    fs::write(folder.path.join("glue.h"), glue::write(&script)).unwrap();
    let driver = folder.compile_leniently(&format!("{ROOT}/tests/c/programs/driver.c"))?;
    script.compare(&folder.link_and_run("driver", &[&library, &driver], &script.input)?)
}

/// Proves each spec on one of two threads, and reports all that fail.
fn prove_all(specs: impl Iterator<Item = String> + Send) {
    let (specs, outcomes) = (Mutex::new(specs), Mutex::new(Vec::new()));
    thread::scope(|scope| {
        for _ in 0..2 {
            scope.spawn(|| {
                while let Some(text) = { specs.lock().unwrap().next() } {
                    let outcome = prove(&text);
                    outcomes.lock().unwrap().push(outcome);
                }
            });
        }
    });
    let outcomes = outcomes.into_inner().unwrap();
    let faults: Vec<&str> = outcomes.iter().filter_map(|outcome| Some(outcome.as_ref().err()?.as_str())).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
    let agreed: usize = outcomes.iter().flatten().sum();
    println!("{} specs, {agreed} outcomes agree", outcomes.len());
    assert!(agreed > 1000 || env::var_os("CMDWIRE_SPECS").is_some());
}

#[test]
fn every_written_spec_gives_c_that_behaves_as_the_interpreter() {
    prove_all(written_specs().into_iter());
}

fn seeds() -> Range<u64> {
    let seeds = env::var("CMDWIRE_SEEDS").unwrap_or("0..6".into());
    let (first, end) = seeds.split_once("..").expect("a range such as 10..20");
    first.parse().unwrap()..end.parse().unwrap()
}

#[test]
fn so_does_a_spec_of_random_messages() {
    prove_all(seeds().map(random_spec::invent));
}

#[test]
fn so_does_a_spec_with_a_random_frame() {
    prove_all(seeds().map(around_random_form));
}

/// A few small messages in the first random form that passes its checks.
fn around_random_form(seed: u64) -> String {
    let mut rng = fastrand::Rng::with_seed(seed);
    let draft = |form: RandomForm| {
        let first = if form.lends { "command: { type: u8, bits: { low: { bits: 3..0 } } }, " } else { "" };
        let fields = |rest: &str| format!("{{ {first}{rest} }}");
        let counted = fields("count: u8, data: { type: bytes, length: 0..6, count_in: count }");
        let commands = format!("ask: {{ {}, request: {counted}, reply: {} }}", form.code_keys(1), fields("level: u16"));
        let event = format!("news: {{ {}, fields: {counted} }}", form.code_keys(2));
        let failure = format!("wrong: {{ {}, fields: {} }}", form.code_keys(3), fields("why: { type: u8, const: 9 }"));
        let values = if form.lends { ", low: 1" } else { "" };
        let refusals = ["unknown_command", "bad_checksum", "bad_length"]
            .map(|cause| format!("{cause}: {{ failure: wrong{values} }}"));
        let refusals = if form.checksum.is_some() { refusals.join(", ") } else { refusals[0].clone() };
        format!(
            "format: 1\nprotocol: frame-{seed}\nendian: big\nframes: {{ only: {} }}\ncommands: {{ {commands} }}\n\
             events: {{ {event} }}\nfailures: {{ {failure} }}\nrefusals: {{ {refusals} }}\n",
            form.yaml()
        )
    };
    let mut drafts = (0..200).map(|_| draft(RandomForm::new(&mut rng)));
    drafts.find(|text| Spec::parse("spec.yaml", text).is_ok()).expect("a form that passes its checks")
}
