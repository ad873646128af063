//! Every spec in the repository, loaded into the interpreter.

use std::path::{Path, PathBuf};

use cmdwire_codegen::__private::interpret::Interpreter;
use cmdwire_codegen::__private::layout::is_sized_by_request;
use cmdwire_codegen::__private::model::{ExampleFrame, MessageId, Side, Spec};
use cmdwire_codegen::__private::{check, overlay};

/// The shipped specs, the example specs and those that only tests use.
///
/// # Panics
/// If one cannot be read or does not pass its checks.
#[must_use]
pub fn all() -> Vec<Interpreter> {
    all_in(env!("CARGO_MANIFEST_DIR"))
}

/// The same for a crate elsewhere, which names the folder `tests`.
///
/// # Panics
/// As for [`all`].
#[must_use]
pub fn all_in(tests: &str) -> Vec<Interpreter> {
    let root = Path::new(tests);
    let folders = ["../specs", "../specs/examples", "specs"].into_iter().map(|folder| root.join(folder));
    let entries = folders.flat_map(|folder| folder.read_dir().expect("a folder of specs"));
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.expect("a folder entry").path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "yaml"));
    paths.sort();
    let files = paths.iter().map(|path| std::fs::read_to_string(path).expect("a spec"));
    files.filter(|text| overlay::translates(text.as_bytes()).is_none()).map(|text| load(&text)).collect()
}

/// The spec with this text.
///
/// # Panics
/// If it does not pass its checks.
#[must_use]
pub fn load(text: &str) -> Interpreter {
    check::load("spec.yaml", text.as_bytes()).unwrap_or_else(|diagnostics| panic!("{diagnostics}")).interpreter
}

/// The frames that `side` sends in a spec's examples, but for those that a framer finds only after their request.
#[must_use]
pub fn example_frames(spec: &Spec, side: Side) -> Vec<&ExampleFrame> {
    let needs_request = |frame: &ExampleFrame| {
        let is_answer = side == Side::Device && !matches!(frame.message, MessageId::Event(_));
        is_answer && spec.message(frame.message).is_some_and(|answer| is_sized_by_request(spec, answer))
    };
    let frames = spec.examples().flat_map(|example| &example.frames);
    frames.filter(|frame| frame.message.side() == side && !needs_request(frame)).collect()
}
