//! `cmdwire check`: validates specs and overlays, and runs their examples.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use cmdwire_codegen::__private::describe::counted;
use cmdwire_codegen::__private::interpreter;
use cmdwire_codegen::__private::overlay::{self, Translation};
use cmdwire_codegen::__private::reference::count_errata;
use cmdwire_codegen::__private::syntax::printable;
use cmdwire_codegen::Diagnostics;
use cmdwire_devices::library::__private::SpecFile;
use cmdwire_specs::{ALL, OVERLAYS};

use crate::error::{self, Error};

/// How many files are read and checked before their results are shown.
const BATCH: usize = 8;
/// As much stack as a main thread usually has.
const STACK_BYTES: usize = 8 << 20;

/// Validate specs and run their examples
#[derive(clap::Args)]
#[command(after_help = "Example:\n  cmdwire check lamp.yaml lamp.ja.yaml")]
pub struct Args {
    /// Spec files, overlays or built-in names [default: all that are built in]
    #[arg(value_name = "SPEC")]
    specs: Vec<PathBuf>,
}

/// What there is to say of a valid file.
struct Summary {
    line: String,
    warnings: Option<Diagnostics>,
    /// What an overlay leaves untranslated.
    gaps: Option<String>,
}

pub fn run(args: &Args) -> Result<(), Error> {
    let built_in = ALL.iter().chain(OVERLAYS).filter(|_| args.specs.is_empty()).map(|spec| Ok(SpecFile::from(spec)));
    let paths = args.specs.iter().flat_map(|path| matching_files(path));
    let mut files = built_in.chain(paths.map(|path| SpecFile::open(&path))).peekable();
    let mut outcome = Ok(());
    while files.peek().is_some() {
        for checked in check_all(&files.by_ref().take(BATCH).collect::<Vec<_>>()) {
            match checked {
                Ok(summary) => show(&summary)?,
                Err(error) => {
                    error.report();
                    outcome = Err(Error::Reported);
                }
            }
        }
    }
    outcome
}

/// Checks the files on as many threads as there are cores.
fn check_all(
    files: &[Result<SpecFile, cmdwire_codegen::Error>],
) -> impl Iterator<Item = Result<Summary, Error>> + use<> {
    let results: Vec<_> = files.iter().map(|_| OnceLock::new()).collect();
    let next = AtomicUsize::new(0);
    let work = || {
        let places = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        for (file, result) in places.map_while(|place| files.get(place).zip(results.get(place))) {
            result.get_or_init(|| check(file.as_ref().map_err(Clone::clone)?));
        }
    };
    thread::scope(|scope| {
        for _ in 1..thread::available_parallelism().map_or(1, usize::from).min(files.len()) {
            // If a thread cannot start, the others do its share.
            _ = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
        }
        work();
    });
    results.into_iter().filter_map(OnceLock::into_inner)
}

fn show(Summary { line, warnings, gaps }: &Summary) -> io::Result<()> {
    warnings.iter().for_each(error::show);
    gaps.iter().for_each(error::warn);
    match writeln!(io::stdout(), "{}", printable(line)) {
        // The exit status still counts when nobody reads the lines.
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        written => written,
    }
}

/// The files that a path with `*` or `?` stands for, since the shells of Windows leave that to the program.
///
/// A path that is there, has no wildcard or matches nothing stands for itself.
fn matching_files(path: &Path) -> Vec<PathBuf> {
    let pattern = path.to_str().filter(|text| text.contains(['*', '?']) && !path.exists());
    let options =
        glob::MatchOptions { case_sensitive: !cfg!(windows), require_literal_leading_dot: true, ..Default::default() };
    // On Windows a bracket is an ordinary character of a name.
    let matches = pattern.and_then(|pattern| glob::glob_with(&pattern.replace('[', "[[]"), options).ok());
    let found: Vec<PathBuf> = matches.into_iter().flatten().flatten().collect();
    if found.is_empty() { vec![path.into()] } else { found }
}

fn check(file: &SpecFile) -> Result<Summary, Error> {
    if let Some(protocol) = overlay::translates(&file.bytes) {
        return check_overlay(file, &protocol);
    }
    let loaded = file.load()?;
    let spec = interpreter(&loaded).spec();
    let counts = [
        counted(spec.commands.len(), "command"),
        counted(spec.events.len(), "event"),
        counted(spec.failures.len(), "failure"),
        counted(spec.examples().count(), "example"),
        errata(count_errata(spec)),
    ];
    let line = format!("{}: ok, {}", file.built_in.map_or_else(|| file.name(), str::to_owned), counts.join(", "));
    Ok(Summary { line, warnings: Some(loaded.warnings().clone()), gaps: None })
}

fn check_overlay(file: &SpecFile, protocol: &str) -> Result<Summary, Error> {
    let stem = Path::new(file.path.file_stem().unwrap_or_default());
    let beside = file.path.with_file_name(stem).with_extension(file.path.extension().unwrap_or_default());
    let original = match ALL.iter().find(|spec| spec.name == protocol) {
        _ if file.built_in.is_none() && beside != file.path && beside.exists() => SpecFile::open(&beside)?,
        Some(spec) => spec.into(),
        None => {
            let rule = "an overlay `NAME.LANGUAGE.yaml` lies beside its spec `NAME.yaml`";
            return Err(Error::Failed(format!("{} translates `{protocol}`, which is not there; {rule}", file.name())));
        }
    };
    let loaded = original.load()?;
    let spec = interpreter(&loaded).spec();
    let Translation { spec: translated, untranslated, .. } = overlay::translate(spec, &file.name(), &file.bytes)?;
    let gaps =
        (!untranslated.is_empty()).then(|| format!("{} has no summary of {}", file.name(), untranslated.join(", ")));
    let messages = spec.commands.len() + spec.events.len() + spec.failures.len() - untranslated.len();
    let added = count_errata(&translated).saturating_sub(count_errata(spec));
    let line = format!("{}: ok, {} translated, {}", file.name(), counted(messages, "message"), errata(added));
    Ok(Summary { line, warnings: None, gaps })
}

fn errata(count: usize) -> String {
    format!("{count} {}", if count == 1 { "erratum" } else { "errata" })
}
