//! Generates the spec that `SPEC` names, and turns the tests of its examples into plain functions.

use std::error::Error;
use std::path::Path;
use std::{env, fs};

use quote::quote;
use syn::{Item, parse_quote};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-env-changed=SPEC");
    let (spec, out_dir) = (env::var("SPEC")?, env::var("OUT_DIR")?);
    cmdwire_codegen::build(&spec);
    let name = Path::new(&spec).with_extension("rs").file_name().ok_or("`SPEC` names no file")?.to_owned();
    let mut file = syn::parse_file(&fs::read_to_string(Path::new(&out_dir).join(name))?)?;

    let module = file.items.iter_mut().find_map(|item| match item {
        Item::Mod(module) if module.ident == "examples" => Some(module),
        _ => None,
    });
    let module = module.ok_or("the spec has no examples")?;
    module.attrs.retain(|attribute| !attribute.path().is_ident("cfg"));
    let (_, items) = module.content.as_mut().ok_or("the examples are in another file")?;
    let mut tests = Vec::new();
    for item in items.iter_mut() {
        if let Item::Fn(function) = item {
            function.attrs.retain(|attribute| !attribute.path().is_ident("test"));
            function.attrs.push(parse_quote!(#[allow(dead_code)]));
            tests.push(function.sig.ident.clone());
        }
    }
    let (part, parts) = part()?;
    let tests = tests.iter().skip(part - 1).step_by(parts);
    items.push(parse_quote!(pub const ALL: &[fn()] = &[#(#tests),*];));
    Ok(fs::write(Path::new(&out_dir).join("protocol.rs"), quote!(#file pub use examples::ALL;).to_string())?)
}

/// A small flash memory cannot hold all examples at once. With `PART=2/3`, the program gets the second of every three.
fn part() -> Result<(usize, usize), Box<dyn Error>> {
    println!("cargo::rerun-if-env-changed=PART");
    let text = env::var("PART").unwrap_or("1/1".into());
    let numbers = text.split_once('/').and_then(|(part, parts)| Some((part.parse().ok()?, parts.parse().ok()?)));
    Ok(numbers.filter(|&(part, parts)| (1..=parts).contains(&part)).ok_or("`PART` must be like 2/3")?)
}
