//! A protocol's reference page: one document, written as Markdown or as HTML.

mod compose;
mod document;
mod errata;
mod html;
mod markdown;

pub use errata::count_errata;

use crate::interpret::Interpreter;

/// The reference as GitHub-flavoured Markdown.
#[must_use]
pub fn markdown(interpreter: &Interpreter) -> String {
    markdown::render(&compose::compose(interpreter))
}

/// The reference as one HTML page that runs no script and fetches nothing. `language` is that of the summaries.
#[must_use]
pub fn html(interpreter: &Interpreter, language: &str) -> String {
    html::render(&compose::compose(interpreter), language)
}
