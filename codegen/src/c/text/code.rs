//! Statements and functions.

use std::fmt::{self, Display};

use super::tokens::{bare, identifiers};

/// Lines of C. They are indented at the end, by their braces.
#[derive(Debug, Clone, Default)]
pub(in crate::c) struct Code(String);

/// Appends one formatted line to a [`Code`].
macro_rules! put {
    ($code:expr, $($line:tt)+) => { $code.line(format!($($line)+)) };
}

pub(in crate::c) use put;

impl Code {
    pub(in crate::c) fn line(&mut self, text: impl Display) {
        self.0 += text.to_string().trim_end_matches('\n');
        self.0.push('\n');
    }

    /// Appends lines, if there are any.
    pub(in crate::c) fn append(&mut self, lines: impl Display) {
        self.0 += &lines.to_string();
    }

    /// These lines with another before them.
    pub(in crate::c) fn preceded_by(self, line: impl Display) -> Self {
        Self(format!("{line}\n{}", self.0))
    }

    pub(in crate::c) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether it holds this identifier, other than as a member's name.
    pub(in crate::c) fn mentions(&self, name: &str) -> bool {
        identifiers(&self.0).any(|found| found == name)
    }

    /// Whether the constant `name` is declared with this value.
    pub(in crate::c) fn declares_as(&self, name: &str, value: &str) -> bool {
        self.0.contains(&format!("const size_t {name} = {value};"))
    }

    pub(in crate::c) fn open(&mut self, head: impl Display) {
        put!(self, "{head} {{");
    }

    pub(in crate::c) fn open_if(&mut self, condition: &str) {
        put!(self, "if ({}) {{", bare(condition));
    }

    pub(in crate::c) fn otherwise(&mut self) {
        self.line("} else {");
    }

    pub(in crate::c) fn close(&mut self) {
        self.line("}");
    }

    /// Runs `body` on a condition, which may be the constant `true` or `false`.
    pub(in crate::c) fn when(&mut self, condition: &str, body: impl Display) {
        let body = body.to_string();
        match condition {
            _ if body.is_empty() => {}
            "false" => {}
            "true" => self.line(body),
            _ => {
                self.open_if(condition);
                self.line(body);
                self.close();
            }
        }
    }

    /// Adds the case of a `switch` for these values.
    pub(in crate::c) fn case(&mut self, values: &[impl fmt::UpperHex], body: impl Display) {
        let body = body.to_string();
        let leaves = body.trim_end().lines().last().is_some_and(|last| last.starts_with("return"));
        let labels: Vec<String> = values.iter().map(|value| format!("case 0x{value:02X}u:")).collect();
        let ending = if leaves { "" } else { "break;\n" };
        let body = format!("{}{}{ending}", body.trim_end(), if body.is_empty() { "" } else { "\n" });
        if body.lines().count() > 2 || body.starts_with("const ") {
            put!(self, "{} {{\n{body}}}", labels.join("\n"));
        } else {
            put!(self, "{}\n{body}", labels.join("\n"));
        }
    }

    /// Returns `value` on a condition.
    pub(in crate::c) fn return_if(&mut self, condition: &str, value: &str) {
        self.when(condition, format!("return {value};"));
    }

    /// Makes a call, and returns its result if that is not `OK`.
    pub(in crate::c) fn try_call(&mut self, call: impl Display) {
        put!(self, "result = {call};");
        self.return_if("result != @OK", "result");
    }

    /// These lines without the one that declares the local `name`, if no other line uses it.
    pub(in crate::c) fn without_unused(self, name: &str) -> Self {
        let declares = |line: &&str| {
            line.split_once(" = ").is_some_and(|(left, right)| {
                left.contains("_t ") && identifiers(left).last() == Some(name) && !right.contains('(')
            })
        };
        let Some(line) = self.0.lines().find(declares) else { return self };
        let without = Self(self.0.replacen(&format!("{line}\n"), "", 1));
        if without.mentions(name) { self } else { without }
    }

    /// These statements as a function's body. It declares `result` if they need it, and discards unused parameters.
    pub(in crate::c) fn into_function(self, signature: &str) -> String {
        let mut function = Self::default();
        function.line(signature);
        function.line("{");
        let mut body = self;
        if let Some(before) = body.0.strip_suffix("if (result != @OK) {\nreturn result;\n}\nreturn @OK;\n")
            && let Some((earlier, call)) = before.rsplit_once("result = ")
        {
            body.0 = format!("{earlier}return {call}");
        }
        body = body.without_unused("bytes").without_unused("length");
        if body.mentions("result") && !body.0.contains("$result_t result") && !signature.contains("$result_t result") {
            function.line("$result_t result;");
        }
        let parameters = signature.split_once('(').map_or("", |(_, list)| list).split(',');
        for name in parameters.filter_map(|parameter| identifiers(parameter).last()) {
            if name != "void" && !body.mentions(name) {
                put!(function, "(void){name};");
            }
        }
        function.append(body);
        function.close();
        function.0
    }
}

impl Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}
