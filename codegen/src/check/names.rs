//! Names are well formed, and stay apart in Rust.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use heck::{ToKebabCase, ToSnakeCase, ToUpperCamelCase};

use crate::diagnostic::{Checked, Report, Stop, error, fail};
use crate::raw::{self, At, Map};
use crate::syntax::{Span, excerpt};

const MAX_NAME_BYTES: usize = 100;

/// The Rust names of one scope, and where each comes from.
#[derive(Default)]
pub(super) struct Namespace(HashMap<String, Span>);

impl Namespace {
    /// Takes `rust_name`, which is a `kind` of Rust item.
    pub fn claim(&mut self, kind: &str, rust_name: &str, span: Span) -> Checked<()> {
        match self.0.entry(rust_name.to_owned()) {
            Entry::Vacant(free) => {
                free.insert(span);
                Ok(())
            }
            Entry::Occupied(taken) => {
                let message = format!("two names both give the {kind} `{}`", excerpt(rust_name));
                let (first, second) = (span.min(*taken.get()), span.max(*taken.get()));
                Err(error(second, message, "rename one of them").also(first, "the other is here"))
            }
        }
    }
}

/// Refuses a `rust_name` that generated code has taken.
pub(super) fn check_not_reserved(kind: &str, rust_name: &str, reserved: &[&str], span: Span) -> Checked<()> {
    if !reserved.contains(&rust_name) {
        return Ok(());
    }
    fail(
        span,
        format!("this name gives the {kind} `{rust_name}`, which generated code uses itself"),
        "choose another name",
    )
}

fn is_words(name: &str, separator: char) -> bool {
    let is_word = |word: &str| !word.is_empty() && word.bytes().all(|b| b.is_ascii_lowercase() || b.is_ascii_digit());
    name.split(separator).all(is_word)
}

fn check_style(
    name: &str,
    span: Span,
    style: &str,
    has_style: fn(&str) -> bool,
    restyle: fn(&str) -> String,
) -> Checked<()> {
    if name.len() > MAX_NAME_BYTES {
        return fail(span, format!("this name is longer than {MAX_NAME_BYTES} characters"), "say the rest under `doc`");
    } else if has_style(name) {
        return Ok(());
    }
    let restyled = restyle(name);
    let hint: String =
        if has_style(&restyled) { format!("write `{restyled}`") } else { "use the letters a to z and digits".into() };
    fail(span, format!("the name `{}` is not {style}", excerpt(name)), hint)
}

pub(super) fn check_snake_case(name: &str, span: Span) -> Checked<()> {
    check_style(name, span, "snake_case", |name| is_words(name, '_'), str::to_snake_case)
}

/// The keys of an entry, if its name is `snake_case` and the keys have no error.
pub(super) fn keys_of<K>(entry: &raw::Entry<Map<K>>) -> Checked<&K> {
    check_snake_case(&entry.name, entry.span)?;
    entry.value.as_ref().ok_or(Stop::Reported)?.valid()
}

pub(super) fn check_camel_case(name: &str, span: Span) -> Checked<()> {
    let is_camel = |name: &str| {
        name.starts_with(|c: char| c.is_ascii_uppercase()) && name.bytes().all(|b| b.is_ascii_alphanumeric())
    };
    check_style(name, span, "UpperCamelCase", is_camel, str::to_upper_camel_case)
}

pub(super) fn check_protocol_name(name: &At<String>, report: &mut Report) {
    let is_kebab = |name: &str| name.starts_with(|c: char| c.is_ascii_lowercase()) && is_words(name, '-');
    report.take(check_style(name, name.span, "lower-case words joined by hyphens", is_kebab, str::to_kebab_case));
}
