//! The state of one codec function while it is written.

use std::collections::BTreeMap;
use std::fmt::Display;

use cmdwire_plan::steps::{ByteRun, Content, Count, Fixed, GroupPlan, Scope, Series, Source, Test};

use super::Codecs;
use crate::c::names::{Member, members};
use crate::c::shape::{integer_of, limited_capacity, plain_value};
use crate::c::text::{Code, Integer, Operand, not, put};
use crate::model::{Endian, Meaning, Ranges};

pub(super) const WRONG_LENGTH: &str = "@BAD_LENGTH";
pub(super) const OUT_OF_RANGE: &str = "@OUT_OF_RANGE";
pub(super) const INCONSISTENT: &str = "@INCONSISTENT";

/// A function that reads or writes one type. Its struct is `message`.
pub(super) struct Function<'a> {
    pub(super) codecs: &'a Codecs<'a>,
    pub(super) code: Code,
    pub(super) scope: &'a Scope,
    /// `None` in a choice.
    plan: Option<&'a GroupPlan>,
    members: Vec<Option<Member>>,
    pub(super) is_writing: bool,
    /// Variables whose fields were written with their right value, so that nothing is left to settle.
    pub(super) settled: Vec<usize>,
    locals: BTreeMap<&'static str, usize>,
}

impl<'a> Function<'a> {
    pub(super) fn new(codecs: &'a Codecs<'a>, scope: &'a Scope, plan: Option<&'a GroupPlan>, is_writing: bool) -> Self {
        let members = plan.map_or_else(Vec::new, members);
        Self {
            codecs,
            code: Code::default(),
            scope,
            plan,
            members,
            is_writing,
            settled: Vec::new(),
            locals: BTreeMap::new(),
        }
    }

    /// The array of the request's values that set an answer's length or variant.
    pub(super) const fn requested(&self) -> &'static str {
        if self.is_writing { "writer->requested" } else { "reader->requested" }
    }

    /// The condition that those values are known.
    pub(super) fn knows_request(&self) -> String {
        format!("{} != NULL", self.requested())
    }

    /// A name for a new local.
    pub(super) fn local(&mut self, stem: &'static str) -> String {
        let count = self.locals.entry(stem).or_default();
        *count += 1;
        if *count == 1 { stem.to_owned() } else { format!("{stem}{count}") }
    }

    /// Stores `value` in a new local unless it is a plain name, so that it can be used several times.
    pub(super) fn keep(&mut self, stem: &'static str, value: Operand) -> Operand {
        if !value.to_string().contains(['(', ' ']) {
            return value;
        }
        let name = self.local(stem);
        put!(self.code, "const {} {name} = {value};", value.type_name());
        value.renamed(name)
    }

    /// A new local that a call is about to fill.
    pub(super) fn blank(&mut self, stem: &'static str, kind: Integer) -> Operand {
        let name = self.local(stem);
        put!(self.code, "{kind} {name} = 0u;");
        Operand::new(name, kind)
    }

    /// Runs `write`, and returns the lines that it makes instead of adding them to the function.
    pub(super) fn capture(&mut self, write: impl FnOnce(&mut Self)) -> Code {
        let outer = std::mem::take(&mut self.code);
        write(self);
        std::mem::replace(&mut self.code, outer)
    }

    /// Repeats `write` for each index below `count`.
    pub(super) fn for_each(&mut self, count: impl Display, write: impl FnOnce(&mut Self, &str)) {
        let index = self.local("i");
        let body = self.capture(|this| write(this, &index));
        if !body.is_empty() && count.to_string() != "0u" {
            self.code.open(format!("for (size_t {index} = 0u; {index} < {count}; {index}++)"));
            self.code.append(body);
            self.code.close();
        }
    }

    /// Returns `error` unless `value` is one of `allowed`.
    pub(super) fn demand(&mut self, value: &Operand, allowed: &Ranges, error: &str) {
        self.code.return_if(&not(&value.within(allowed.spans().iter().copied())), error);
    }

    /// Returns `error` if the struct's array is cut to fewer than `count` items.
    pub(super) fn demand_capacity(&mut self, series: &Series, is_padded: bool, count: impl Display, error: &str) {
        if let Some(capacity) = limited_capacity(series, is_padded) {
            self.code.return_if(&format!("widened({count}) > {capacity}"), error);
        }
    }

    /// The member of `message` that holds a field.
    pub(super) fn path(&self, field: usize) -> Option<String> {
        Some(format!("message->{}", self.members.get(field)?.as_ref()?.name))
    }

    /// The member of `message` that says whether a field is there.
    pub(super) fn presence(&self, field: usize) -> Option<String> {
        Some(format!("message->{}", self.members.get(field)?.as_ref()?.presence.as_ref()?))
    }

    /// The local or parameter for a variable that no member holds.
    pub(super) fn variable_name(&self, variable: usize) -> String {
        let name = self.scope.variables[variable].name.replace('.', "_");
        if self.is_field(variable) { format!("f_{name}") } else { format!("v{variable}_{name}") }
    }

    pub(super) fn is_field(&self, variable: usize) -> bool {
        variable < self.members.len()
    }

    /// The condition that a `bool` field is true.
    pub(super) fn flag(&self, field: usize) -> String {
        match self.plan.map(|plan| &plan.fields[field].source) {
            Some(&Source::Presence { field, when_given }) if self.is_writing => {
                let is_given = self.presence(field).unwrap_or("true".to_owned());
                if when_given { is_given } else { not(&is_given) }
            }
            _ => self.path(field).unwrap_or_else(|| self.variable_name(field)),
        }
    }

    pub(super) fn variable(&self, variable: usize) -> Operand {
        let field = self.plan.and_then(|plan| plan.fields.get(variable));
        let Some((field, number)) = field.and_then(|field| Some((field, field.layout.number()?))) else {
            return Operand::new(self.variable_name(variable), self.codecs.variable);
        };
        match &field.source {
            Source::Fixed(Fixed { value, content: Content::Bits { written, .. }, .. }) => {
                Operand::constant(number.number_of(value).unwrap_or((*written).into()))
            }
            _ if number.scalar.meaning == Meaning::Bool => Operand::flag(&self.flag(variable)),
            _ => {
                let path = self.path(variable).map(|path| plain_value(number, &path));
                Operand::new(
                    path.unwrap_or_else(|| self.variable_name(variable)),
                    integer_of(self.codecs.spec, &number.scalar),
                )
            }
        }
    }

    pub(super) fn holds(&self, test: &Test) -> String {
        let number = self.plan.and_then(|plan| plan.fields[test.field].layout.number());
        if number.is_some_and(|number| number.scalar.meaning == Meaning::Bool) {
            return flag_is(&self.flag(test.field), test.holds(0), test.holds(1));
        }
        let within = self.variable(test.field).within(test.values.spans().iter().copied());
        if test.negated { not(&within) } else { within }
    }

    /// The number of bits that are set in a field.
    pub(super) fn ones(&self, field: usize) -> Operand {
        let mask = self.variable(field);
        let kind = Integer::working(if mask.greatest() > u32::MAX.into() { 64 } else { 32 });
        Operand::size(format!("count_ones{}({})", kind.bits, mask.to(kind)))
    }
}

/// The condition that `flag` has one of the values that are allowed.
pub(super) fn flag_is(flag: &str, may_be_false: bool, may_be_true: bool) -> String {
    match (may_be_false, may_be_true) {
        (false, true) => flag.to_owned(),
        (true, false) => not(flag),
        (both, _) => both.to_string(),
    }
}

pub(super) fn is_big(endian: Endian) -> bool {
    endian == Endian::Big
}

/// `value` times `factor` plus `addend`, modulo the range of the unsigned type `kind`.
pub(super) fn linear(value: &Operand, factor: i128, addend: i128, kind: Integer) -> Operand {
    let (size, reduced) = (factor.abs() & kind.max(), |number: i128| number & kind.max());
    let product = if size == 1 { value.to(kind).to_string() } else { format!("({} * {size}u)", value.to(kind)) };
    let text = match addend {
        _ if factor < 0 => format!("({}u - {product})", reduced(addend)),
        0 => product,
        ..0 => format!("({product} - {}u)", reduced(-addend)),
        _ => format!("({product} + {}u)", reduced(addend)),
    };
    if factor == 1 && addend == 0 { value.to(kind) } else { Operand::new(text, kind) }
}

/// The size of `count` items of `size` bytes.
pub(super) fn times(count: &Operand, size: usize) -> Operand {
    match count.value() {
        Some(count) => Operand::constant(count * size as i128),
        None if size == 1 => Operand::size(count.to_size()),
        None => Operand::size(format!("({} * {size}u)", count.to_size())),
    }
}

/// The size on the wire of bytes or text of this length.
pub(super) fn wire_size(bytes: &ByteRun, count: &Operand) -> Operand {
    match (bytes.pad, bytes.series.count) {
        (Some(_), _) => times(&Operand::constant(bytes.series.max as i128), bytes.each.bytes.into()),
        (None, Count::Terminator(_)) => Operand::size(format!("({} + 1u)", count.to_size())),
        (None, _) => times(count, bytes.each.bytes.into()),
    }
}
