//! Generates the protocols that the tests need, beside the built-in ones.

use std::error::Error;
use std::path::Path;
use std::{env, fs};

/// Its `rs` block needs the crate of its `yaml` block, which a doctest cannot have.
const PAGE: &str = "../docs/generated-crates.md";

fn main() -> Result<(), Box<dyn Error>> {
    for spec in ["specs/bare-replies.yaml", "specs/shared-messages.yaml", "tests/links/shared-bus.yaml"] {
        cmdwire_codegen::Config::new().compile(spec)?;
    }
    println!("cargo::rerun-if-changed={PAGE}");
    let page = fs::read_to_string(PAGE)?;
    cmdwire_codegen::build_text("thermostat.yaml", block(&page, "yaml").ok_or("the page has no spec")?);
    let program = block(&page, "rs").ok_or("the page has no program")?;
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("thermostat_program.rs"), program)?)
}

/// The first code block of a language.
fn block<'a>(page: &'a str, language: &str) -> Option<&'a str> {
    Some(page.split_once(&format!("```{language}\n"))?.1.split_once("```")?.0)
}
