//! The argument that names a spec, and the overlays that translate one.

use std::path::{Path, PathBuf};

use cmdwire_codegen::__private::interpret::Interpreter;
use cmdwire_codegen::__private::interpreter;
use cmdwire_codegen::__private::overlay::{self, Translation};
use cmdwire_codegen::Spec;
use cmdwire_devices::library::__private::SpecFile;
use cmdwire_specs::OVERLAYS;

use crate::error::Error;

/// The argument `SPEC`.
#[derive(clap::Args)]
pub struct SpecArg {
    /// A spec file, or a built-in name: pcan-lin, mach-lin, mach-eth, esd-can
    #[arg(value_name = "SPEC")]
    spec: PathBuf,
}

impl SpecArg {
    /// The checked spec. Its warnings are left to `check`.
    pub fn load(&self) -> Result<Spec, Error> {
        Ok(cmdwire_devices::library::load(&self.spec)?)
    }

    /// Refuses an `output` of the option `flag` that would replace the spec itself.
    pub fn refuse_as_output(&self, flag: &str, output: Option<&Path>) -> Result<(), Error> {
        let is_built_in = cmdwire_specs::ALL.iter().any(|spec| self.spec.as_os_str() == spec.name);
        let own = self.spec.canonicalize().ok().filter(|own| !is_built_in && own.is_file());
        if own.is_some() && own == output.and_then(|output| output.canonicalize().ok()) {
            return Err(Error::Usage(format!("`{flag}` names the spec itself, {}", self.spec.display())));
        }
        Ok(())
    }

    /// The checked spec with its summaries in `language`, and that language's tag. Specs themselves count as English.
    pub fn load_in(&self, language: Option<&str>) -> Result<(Interpreter, String), Error> {
        let file = SpecFile::open(&self.spec)?;
        let original = file.load()?;
        let Some(overlay) = language.map(|language| overlay_of(&file, language)).transpose()?.flatten() else {
            return Ok((interpreter(&original).clone(), "en".into()));
        };
        let Translation { spec, language, .. } =
            overlay::translate(interpreter(&original).spec(), &overlay.name(), &overlay.bytes)?;
        Ok((Interpreter::new(spec), language))
    }
}

fn overlay_of(file: &SpecFile, language: &str) -> Result<Option<SpecFile>, Error> {
    if language.is_empty() || !language.chars().all(|c| c.is_ascii_alphanumeric() || c == '-') {
        return Err(Error::Usage(format!("`{language}` is no language tag; give one such as `ja` or `pt-BR`")));
    }
    let extension = file.path.extension().map_or("yaml".into(), |own| own.to_string_lossy());
    let path = file.path.with_extension(format!("{language}.{extension}"));
    let found = match file.built_in {
        Some(name) => {
            OVERLAYS.iter().find(|found| path == Path::new(found.file)).map(SpecFile::from).ok_or_else(|| {
                let own =
                    OVERLAYS.iter().filter(|found| found.name == name).filter_map(|found| found.file.split('.').nth(1));
                let languages: Vec<&str> = ["en"].into_iter().chain(own).collect();
                Error::Failed(format!("{name} is not translated into `{language}`; it has: {}", languages.join(", ")))
            })
        }
        None if path.exists() => return Ok(Some(SpecFile::open(&path)?)),
        None => Err(Error::Failed(format!("there is no overlay for `{language}`; it would be {}", path.display()))),
    };
    if language == "en" { Ok(found.ok()) } else { found.map(Some) }
}
