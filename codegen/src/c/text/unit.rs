//! A source file that holds only the private definitions that it uses, each before its first use.

use std::collections::{BTreeMap, BTreeSet};

use super::code::Code;
use super::tokens::identifiers;

/// The definitions of one source file.
#[derive(Debug, Default)]
pub(in crate::c) struct Unit {
    public: Vec<String>,
    private: BTreeMap<String, String>,
}

impl Unit {
    /// Adds a function. If its signature starts with `static`, it is printed only if something uses it.
    pub(in crate::c) fn function(&mut self, signature: &str, body: Code) {
        self.define(body.into_function(signature));
    }

    /// Adds a function with a comment above it.
    pub(in crate::c) fn described(&mut self, description: &str, signature: &str, body: Code) {
        self.define(format!("/* {description} */\n{}", body.into_function(signature)));
    }

    /// Adds each definition of a filled template. Empty lines separate them, so none may hold an empty line.
    pub(in crate::c) fn template(&mut self, text: &str) {
        text.split("\n\n").filter(|piece| !piece.trim().is_empty()).for_each(|piece| self.define(piece.to_owned()));
    }

    /// Adds a function, a constant or a type.
    pub(in crate::c) fn define(&mut self, text: String) {
        match private_name(&text) {
            Some(name) => drop(self.private.insert(name.to_owned(), text)),
            None => self.public.push(text),
        }
    }

    /// Whether the private definition `name`, or one that it uses, holds this identifier.
    pub(in crate::c) fn leads_to(&self, name: &str, wanted: &str) -> bool {
        let (mut seen, mut open) = (BTreeSet::from([name]), vec![name]);
        while let Some(next) = open.pop() {
            open.extend(
                self.private
                    .get(next)
                    .into_iter()
                    .flat_map(|text| identifiers(text))
                    .filter(|found| seen.insert(found)),
            );
        }
        seen.contains(wanted)
    }

    /// Whether `code` uses one of the private definitions.
    pub(in crate::c) fn is_needed_by(&self, code: &Code) -> bool {
        identifiers(&code.to_string()).any(|name| self.private.contains_key(name))
    }

    pub(in crate::c) fn print(mut self) -> Code {
        let mut out = Code::default();
        for text in std::mem::take(&mut self.public) {
            self.print_after_its_needs(&text, &mut out);
        }
        out
    }

    fn print_after_its_needs(&mut self, text: &str, out: &mut Code) {
        for name in identifiers(text) {
            if let Some(needed) = self.private.remove(name) {
                self.print_after_its_needs(&needed, out);
            }
        }
        out.line(text.trim());
        out.line("");
    }
}

/// The name that a `static` or a `typedef` defines.
fn private_name(text: &str) -> Option<&str> {
    let line = text.lines().find(|line| !line.is_empty() && !line.starts_with(['/', '*', '#']))?;
    if line.starts_with("typedef struct") {
        identifiers(text).last()
    } else if line.starts_with("typedef") {
        identifiers(line.split_once("(*")?.1).next()
    } else {
        identifiers(line.strip_prefix("static ")?.split(['(', '[', '=']).next()?).last()
    }
}

#[cfg(test)]
mod tests {
    use super::Unit;

    #[test]
    fn keeps_what_is_used_before_its_user() {
        let mut unit = Unit::default();
        unit.template("void a(void) { b(); /* d */ x.d; }\n\nstatic void b(void) { c[0]; }\n\nstatic int c[1];\n\nstatic int d[1];");
        assert_eq!(
            unit.print().to_string(),
            "static int c[1];\n\nstatic void b(void) { c[0]; }\n\nvoid a(void) { b(); /* d */ x.d; }\n\n"
        );
    }
}
