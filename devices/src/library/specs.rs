//! Finds the spec that a built-in name or a path stands for.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use cmdwire_codegen::__private::read_source;
use cmdwire_codegen::__private::syntax::nearest;
use cmdwire_codegen::{Error, ErrorKind, Spec};
use cmdwire_specs::ALL;

/// The built-in specs, in the order of [`ALL`]. Each is checked when it is first used.
static BUILT_IN: [OnceLock<Spec>; ALL.len()] = [const { OnceLock::new() }; ALL.len()];

/// The spec with this built-in name, such as `mach-lin`, or else in the file at this path.
///
/// A built-in name always means the built-in spec; a file of that name is `./NAME`.
///
/// # Errors
/// If there is no such spec, or it has errors.
pub fn load(spec: impl AsRef<Path>) -> Result<Spec, Error> {
    SpecFile::open(spec.as_ref())?.load()
}

/// Whether `spec` was loaded by its built-in name.
#[must_use]
pub fn is_built_in(spec: &Spec) -> bool {
    BUILT_IN.iter().any(|loaded| loaded.get() == Some(spec))
}

/// The text of a spec or an overlay, before it is checked.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct SpecFile {
    /// Where it is; for one that is built in, only the name of its file.
    pub path: PathBuf,
    /// Its text.
    pub bytes: Vec<u8>,
    /// The name of its protocol, if it is built in.
    pub built_in: Option<&'static str>,
}

impl From<&cmdwire_specs::Spec> for SpecFile {
    fn from(spec: &cmdwire_specs::Spec) -> Self {
        Self { path: spec.file.into(), bytes: spec.text.into(), built_in: Some(spec.name) }
    }
}

impl SpecFile {
    /// Reads what [`load`] would check.
    ///
    /// # Errors
    /// If there is no such spec, or its file cannot be read.
    pub fn open(spec: &Path) -> Result<Self, Error> {
        if let Some(found) = ALL.iter().find(|found| spec.as_os_str() == found.name) {
            return Ok(found.into());
        }
        let bytes = read_source(spec).map_err(|error| unreadable(spec, &error))?;
        Ok(Self { path: spec.into(), bytes, built_in: None })
    }

    /// The file's name, for diagnostics.
    #[must_use]
    pub fn name(&self) -> String {
        self.path.display().to_string()
    }

    /// Checks it.
    ///
    /// # Errors
    /// If the spec has errors.
    pub fn load(&self) -> Result<Spec, Error> {
        let parse = || Spec::parse(&self.name(), &self.bytes);
        let is_it = |spec: &cmdwire_specs::Spec| Some(spec.name) == self.built_in && spec.text.as_bytes() == self.bytes;
        let Some(slot) = ALL.iter().position(is_it).map(|index| &BUILT_IN[index]) else { return parse() };
        let spec = slot.get().cloned().map_or_else(parse, Ok)?;
        Ok(slot.get_or_init(|| spec).clone())
    }
}

fn unreadable(spec: &Path, error: &io::Error) -> Error {
    let (written, names) = (spec.to_string_lossy(), ALL.iter().map(|found| found.name));
    let beside = PathBuf::from(format!("{written}.yaml"));
    let is_missing = error.kind() == io::ErrorKind::NotFound;
    let why = if beside.is_file() {
        format!("`{written}` is no spec file; did you mean `{}`?", beside.display())
    } else if !is_missing || spec.components().count() > 1 {
        format!("cannot read {written}: {error}")
    } else if let Some(near) = nearest(&written, names.clone()) {
        format!("there is no file or built-in spec `{written}`; did you mean `{near}`?")
    } else {
        format!("there is no file or built-in spec `{written}`; built in are {}", names.collect::<Vec<_>>().join(", "))
    };
    Error::new(if is_missing { ErrorKind::NotFound } else { ErrorKind::Io }, why).with_io_kind(error.kind())
}
