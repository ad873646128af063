//! From a file's bytes to a tree in a format that this version reads, with no key repeated.

use std::collections::HashMap;

use crate::diagnostic::{Checked, Diagnostics, Report, error, fail};
use crate::syntax::{Node, NodeKind, Span, decode_text, excerpt, parse_integer, parse_yaml};

/// The size of the largest spec file.
pub const MAX_SPEC_BYTES: usize = 4 << 20;

/// A spec or an overlay, as a tree.
pub(crate) struct Document {
    pub text: String,
    pub root: Node,
    pub report: Report,
}

impl Document {
    /// The value of a key of the top level.
    pub fn value(&self, name: &str) -> Option<&Node> {
        value_of(&self.root, name)
    }
}

/// Reads a file. Errors that leave a tree to go on with are in its report.
pub(crate) fn open(path: &str, bytes: &[u8]) -> Result<Document, Diagnostics> {
    if bytes.len() > MAX_SPEC_BYTES {
        return Err(Diagnostics::of_file(path, "the file is larger than 4 MiB".into(), "a spec has at most that size"));
    }
    let text =
        decode_text(bytes).map_err(|message| Diagnostics::of_file(path, message, "a spec is a YAML text file"))?;
    let text = replace_harmless_tabs(text);
    let mut report = Report::default();
    let parsed = parse_yaml(&text).map_err(|found| error(found.span, found.message, found.hint));
    let Some(mut root) = report.take(parsed.and_then(|root| check_format(&root).map(|()| root))) else {
        return Err(report.finish(path, text));
    };
    drop_repeated_keys(&mut root, &mut report);
    Ok(Document { text, root, report })
}

/// YAML refuses a tab even on a line that is blank or a comment, where it indents nothing.
fn replace_harmless_tabs(text: String) -> String {
    if !text.contains('\t') {
        return text;
    }
    let is_blank_or_comment = |line: &str| line.trim_start().chars().next().is_none_or(|first| first == '#');
    text.split_inclusive('\n')
        .map(|line| if is_blank_or_comment(line) { line.replace('\t', " ") } else { line.into() })
        .collect()
}

fn value_of<'a>(map: &'a Node, name: &str) -> Option<&'a Node> {
    let NodeKind::Map(entries) = &map.kind else { return None };
    entries.iter().find(|(key, _)| key.text() == Some(name)).map(|(_, value)| value)
}

/// Stops at a format other than 1, since its keys would only give misleading errors.
fn check_format(root: &Node) -> Checked<()> {
    if !matches!(root.kind, NodeKind::Map(_)) {
        let message = if root.text() == Some("") { "the file is empty" } else { "this is not a spec" };
        return fail(root.span, message, "a spec is a map of keys that starts with `format: 1`");
    }
    let Some(node) = value_of(root, "format") else { return Ok(()) };
    match node.text().map(parse_integer) {
        Some(Ok(1)) => Ok(()),
        Some(Ok(newer)) if newer > 1 => {
            let message = format!("the spec has format {newer}, which is newer than this cmdwire");
            fail(node.span, message, "this version reads format 1: update cmdwire")
        }
        _ => fail(node.span, "there is no such format", "write `format: 1`"),
    }
}

fn drop_repeated_keys(node: &mut Node, report: &mut Report) {
    match &mut node.kind {
        NodeKind::Scalar(_) => {}
        NodeKind::List(items) => items.iter_mut().for_each(|item| drop_repeated_keys(item, report)),
        NodeKind::Map(entries) => {
            if !has_few_distinct_keys(entries) {
                let mut seen = HashMap::new();
                entries.retain(|(key, _)| is_first_use(key, &mut seen, report));
            }
            for (_, value) in entries {
                drop_repeated_keys(value, report);
            }
        }
    }
}

/// Spares nearly every map the hashing of its keys.
fn has_few_distinct_keys(entries: &[(Node, Node)]) -> bool {
    let is_new = |(place, (key, _)): (usize, &(Node, Node))| {
        key.text().is_some() && entries[..place].iter().all(|(earlier, _)| earlier.text() != key.text())
    };
    entries.len() <= 16 && entries.iter().enumerate().all(is_new)
}

fn is_first_use(key: &Node, seen: &mut HashMap<String, Span>, report: &mut Report) -> bool {
    let Some(name) = key.text() else {
        report.error(key.span, "a key is a list or a map", "a key is one name or number");
        return false;
    };
    let Some(&first) = seen.get(name) else { return seen.insert(name.to_owned(), key.span).is_none() };
    let message = format!("the key `{}` is repeated", excerpt(name));
    report.add(error(key.span, message, "rename or remove one of them").also(first, "first given here"));
    false
}
