//! Maps with fixed keys: one declaration gives the struct, its reader and its JSON Schema.

use std::ops::Deref;

#[cfg(feature = "tools")]
use super::json_schema::{Definitions, Json, Property};
use super::read::{Read, WRITE_MAP, mismatch};
use super::{synonyms, unsupported, usage};
use crate::diagnostic::{Checked, Report, Stop, fail};
use crate::syntax::{Node, NodeKind, Span, excerpt, nearest};

/// More unknown keys than this in one map have a common cause, and get one error.
const MAX_UNKNOWN: usize = 20;

/// A key of a map, and where it is given.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Listed {
    pub name: &'static str,
    pub required: bool,
    pub given: Option<Span>,
}

/// The part of [`Keys`] that the reader of all maps needs, so that the reader is compiled only once.
pub(crate) trait KeyList {
    /// Reads the value of the key `name`. `None` if there is no such key, and `false` if the value has an error.
    fn set(&mut self, name: &str, key: Span, node: &Node, report: &mut Report) -> Option<bool>;

    /// Calls `visit` for every key.
    fn each(&self, visit: &mut dyn FnMut(Listed));
}

/// The keys of one kind of map. [`keys!`] implements it.
pub(crate) trait Keys: KeyList + Default {
    /// The name of such a map in error messages, such as "a field".
    const WHAT: &'static str;
    /// The key that a scalar in the map's place stands for.
    const SHORT: Option<&'static str>;

    /// Takes over the keys of `other` that are not given here.
    fn inherit(&mut self, other: &Self);

    /// Adds the schema of every key.
    #[cfg(feature = "tools")]
    fn properties(definitions: &mut Definitions, found: &mut Vec<Property>);

    /// The first key that is given and that `is_wanted`.
    fn find(&self, is_wanted: impl Fn(&str) -> bool) -> Option<(&'static str, Span)> {
        let mut found = None;
        self.each(&mut |key: Listed| {
            found = found.or_else(|| key.given.filter(|_| is_wanted(key.name)).map(|span| (key.name, span)));
        });
        found
    }

    /// Refuses every key but the notes and those `allowed`. `what` is the thing that has the keys.
    fn only(&self, allowed: &[&str], what: &str) -> Checked<()> {
        let Some((name, span)) = self.find(|name| !allowed.contains(&name) && !NOTES.contains(&name)) else {
            return Ok(());
        };
        fail(
            span,
            format!("`{name}` does not apply to {what}"),
            format!("it takes `{}`, and notes such as `doc`", allowed.join("`, `")),
        )
    }
}

/// The keys that nearly every map takes.
pub(crate) const NOTES: [&str; 5] = ["doc", "section", "warning", "assumptions", "errata"];

/// A map as it is written.
#[derive(Debug)]
pub(crate) struct Map<K> {
    pub keys: K,
    /// A key is unknown, missing or has an error, so the others may not mean what they seem to.
    pub flawed: bool,
    /// It is written as one scalar.
    pub short: bool,
}

impl<K> Map<K> {
    /// The keys, unless they are flawed.
    pub fn valid(&self) -> Checked<&K> {
        if self.flawed { Err(Stop::Reported) } else { Ok(&self.keys) }
    }
}

impl<K> Deref for Map<K> {
    type Target = K;

    fn deref(&self) -> &K {
        &self.keys
    }
}

impl<K: Keys> Read for Map<K> {
    fn read(node: &Node, report: &mut Report) -> Option<Self> {
        let mut keys: K = K::default();
        let flawed = match (&node.kind, K::SHORT) {
            (NodeKind::Map(entries), _) => !read_entries(&mut keys, entries, node.span, K::WHAT, report),
            (NodeKind::Scalar(text), Some(short)) if !text.is_empty() => !keys.set(short, node.span, node, report)?,
            _ => return mismatch(node, K::WHAT, WRITE_MAP, report),
        };
        Some(Self { keys, flawed, short: node.text().is_some() })
    }

    #[cfg(feature = "tools")]
    fn schema(definitions: &mut Definitions) -> Json {
        definitions.refer(K::WHAT, K::SHORT, K::properties)
    }
}

/// Reads `entries` into `keys`. Returns whether the keys can be trusted: all are valid, or merely misspelt.
fn read_entries(keys: &mut dyn KeyList, entries: &[(Node, Node)], span: Span, what: &str, report: &mut Report) -> bool {
    let mut is_valid = true;
    let mut unknown = Vec::new();
    for entry in entries {
        match read_entry(keys, entry, what, report) {
            Some(read) => is_valid &= read,
            None => unknown.push(entry),
        }
    }
    // Errors past those shown are not worth the search for a near key.
    let is_full = report.is_full() || unknown.len() > MAX_UNKNOWN;
    if let Some((key, _)) = unknown.first().filter(|_| is_full) {
        report.error(key.span, format!("{what} has unknown keys"), "check the indentation from here on");
        return false;
    }
    let mut after_comma = false;
    for (key, value) in unknown {
        let name = key.key_text();
        let (mut given, mut free) = (Vec::new(), Vec::new());
        keys.each(&mut |key| if key.given.is_some() { &mut given } else { &mut free }.push(key.name));
        let near = synonyms::key(name, &free).or_else(|| nearest(name, free.iter().copied()));
        let hint = if name.contains(' ') || value.text() == Some("") && near.is_none() {
            // One text gives a stray key for each of its commas.
            if std::mem::replace(&mut after_comma, true) {
                continue;
            }
            "inside `{ }` a comma ends a value: put text in double quotes, and several values in `[ ]`".into()
        } else if let Some(advice) = unsupported::key(name, what) {
            is_valid = false;
            advice.into()
        } else {
            let mut trial = Report::default();
            near.and_then(|near| keys.set(near, key.span, value, &mut trial));
            is_valid &= near.is_some() && trial.error_count() == 0;
            match near {
                Some(near) => format!("did you mean `{near}`?"),
                None if free.is_empty() => format!("leave it out: {what} has only `{}`", given.join("`, `")),
                None => report.suggest(name, free),
            }
        };
        report.error(key.span, format!("unknown key `{}` in {what}", excerpt(name)), hint);
    }
    is_valid &= !after_comma;
    let mut missing = Vec::new();
    keys.each(&mut |key: Listed| missing.extend((key.required && key.given.is_none()).then_some(key.name)));
    for name in missing.iter().filter(|_| is_valid) {
        let first = entries.first().map_or(span, |(key, _)| key.span);
        report.error(first, format!("{what} needs the key `{name}`"), format!("add `{name}: ...`"));
    }
    is_valid && missing.is_empty()
}

/// Reads one key and its value, and returns what [`Keys::set`] does.
fn read_entry(keys: &mut dyn KeyList, (key, value): &(Node, Node), what: &str, report: &mut Report) -> Option<bool> {
    let outer = std::mem::replace(&mut report.usage, usage::of_key(key.key_text(), what));
    let is_valid = keys.set(key.key_text(), key.span, value, report);
    report.usage = outer;
    is_valid
}

/// Declares the keys of a map. `..name: Other;` takes in the keys of another, and `where required` marks a key that must be
/// given. The doc comments become the schema's descriptions.
macro_rules! keys {
    ($(
        $(#[$attribute:meta])*
        struct $name:ident $what:tt $(or $short:literal)? {
            $(..$base:ident: $base_type:ty;)*
            $($(#[doc = $doc:literal])+ $key:literal $field:ident: $value:ty $(where $required:ident)?,)*
        }
    )*) => {$(
        $(#[$attribute])*
        #[derive(Debug, Clone, Default)]
        pub(crate) struct $name {
            $(pub $base: $base_type,)*
            $($(#[doc = $doc])+ pub $field: $crate::raw::Key<$value>,)*
        }

        impl $crate::raw::keys::KeyList for $name {
            fn set(
                &mut self,
                name: &str,
                key: $crate::syntax::Span,
                node: &$crate::syntax::Node,
                report: &mut $crate::diagnostic::Report,
            ) -> Option<bool> {
                match name {
                    $($key => {
                        self.$field = $crate::raw::At::read(key, node, report).map(std::rc::Rc::new);
                        Some(self.$field.is_some())
                    })*
                    _ => None$(.or_else(|| self.$base.set(name, key, node, report)))*,
                }
            }

            fn each(&self, visit: &mut dyn FnMut($crate::raw::keys::Listed)) {
                $(visit($crate::raw::keys::Listed {
                    name: $key,
                    required: $crate::raw::keys::keys!(@flag $($required)?),
                    given: self.$field.as_ref().map(|at| at.key),
                });)*
                $(self.$base.each(visit);)*
            }
        }

        impl $crate::raw::Keys for $name {
            const WHAT: &'static str = $what;
            const SHORT: Option<&'static str> = [$(Some($short),)? None][0];

            fn inherit(&mut self, other: &Self) {
                $(self.$base.inherit(&other.$base);)*
                $(self.$field = self.$field.take().or_else(|| other.$field.clone());)*
            }

            #[cfg(feature = "tools")]
            fn properties(definitions: &mut $crate::raw::json_schema::Definitions, found: &mut Vec<$crate::raw::json_schema::Property>) {
                $(found.push($crate::raw::json_schema::Property {
                    name: $key,
                    required: $crate::raw::keys::keys!(@flag $($required)?),
                    description: concat!($($doc),+),
                    schema: <$value as $crate::raw::Read>::schema(definitions),
                });)*
                $(<$base_type>::properties(definitions, found);)*
            }
        }
    )*};
    (@flag required) => { true };
    (@flag) => { false };
}

pub(super) use keys;
