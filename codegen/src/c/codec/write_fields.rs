//! Writing a group step by step, and a choice by its tag.
//!
//! A count or tag that follows from one value of the same group is written at once. For any other, a placeholder is
//! written, and its `holder_t` replaces that when the value is reached.

use cmdwire_plan::Number;
use cmdwire_plan::steps::{
    ChoicePlan, Codec, Content, Count, Derived, FieldPlan, Fixed, GroupPlan, Guard, Holder, Scope, Source, Step,
    StepKind,
};

use super::Codecs;
use super::function::{Function, INCONSISTENT, flag_is};
use crate::c::place::{Place, combine};
use crate::c::shape::{Run, tag_integer, variant_members};
use crate::c::text::{Code, Integer, Operand, Unit, all_of, any_of, hex, not, put};
use crate::model::{Endian, Meaning, TypeId};

/// A group's function while it is written.
struct GroupWriter<'a> {
    function: Function<'a>,
    id: TypeId,
    plan: &'a GroupPlan,
}

pub(super) fn group(codecs: &Codecs<'_>, id: TypeId, plan: &GroupPlan, unit: &mut Unit) {
    let name = codecs.struct_name(id);
    let mut writer = GroupWriter::new(codecs, id, plan);
    if codecs.is_flat_group(id) {
        // Only a whole payload is written so, and its route reserves the bytes.
        writer.function.code.line("uint8_t *bytes = writer->bytes;");
        writer.store_row(&plan.steps, &Place::start("bytes"));
    } else {
        codecs.rows(plan).into_iter().for_each(|(steps, size)| writer.write_row(steps, size));
    }
    let mut body = Code::default();
    if writer.function.code.mentions("message") {
        put!(body, "const {name} *message = (const {name} *)given;");
    }
    let links = writer.function.holder_parameters(&plan.scope);
    put!(body, "{}return @OK;", writer.function.code);
    let own = codecs.names.codec("write", id);
    unit.function(&format!("static $result_t {own}(writer_t *writer, const void *given{links})"), body);
    if codecs.is_flat_group(id) {
        let mut writer = GroupWriter::new(codecs, id, plan);
        writer.store_row(&plan.steps, &Place::start("bytes"));
        writer.function.code.line("return @OK;");
        let own = codecs.names.codec("store", id);
        unit.function(
            &format!("static $result_t {own}(uint8_t *bytes, const {name} *message{links})"),
            writer.function.code,
        );
    }
    for step in &plan.steps {
        match &step.kind {
            StepKind::Field(index) => define_correction(codecs, (id, plan), *index, None, unit),
            StepKind::Word { bytes, endian, members, .. } => {
                for member in members {
                    define_correction(codecs, (id, plan), member.field, Some(((*bytes, *endian), member.shift)), unit);
                }
            }
        }
    }
}

pub(super) fn choice(codecs: &Codecs<'_>, id: TypeId, plan: &ChoicePlan, unit: &mut Unit) {
    let mut function = Function::new(codecs, &plan.scope, None, true);
    function.code.open("switch (message->tag)");
    for (variant, member) in plan.variants.iter().zip(variant_members(plan)) {
        let body = function.capture(|this| {
            variant.layout.iter().for_each(|layout| this.write_value(layout, &format!("message->as.{member}")));
        });
        function.case(variant.tag, &variant.name, &body);
    }
    function.code.line("default:\nreturn @OUT_OF_RANGE;\n}\nreturn @OK;");
    let (own, name) = (codecs.names.codec("write", id), codecs.names.type_name(id));
    let links = function.holder_parameters(&plan.scope);
    unit.function(&format!("static $result_t {own}(writer_t *writer, const {name} *message{links})"), function.code);
}

/// Defines the function that stores a derived field again. It is a member of a word if that word and a shift are given.
fn define_correction(
    codecs: &Codecs<'_>,
    (id, plan): (TypeId, &GroupPlan),
    index: usize,
    word: Option<((u8, Endian), u8)>,
    unit: &mut Unit,
) {
    let field = &plan.fields[index];
    let (Source::Derived(_), Some(number)) = (&field.source, field.layout.number()) else { return };
    let (mut function, at) = (Function::new(codecs, &plan.scope, None, true), Place::start("bytes"));
    let bits = function.bits_of_integer(number, &Operand::new("value", codecs.variable));
    match word {
        Some((word, shift)) => function.code.line(at.put_bits(word, (shift, number.scalar.width), &bits)),
        None => function.store_fixed_size(number, &at, &bits),
    }
    function.code.line("return @OK;");
    let name = correction(codecs, id, field);
    unit.function(&format!("static $result_t {name}(uint8_t *bytes, {} value)", codecs.variable), function.code);
}

fn correction(codecs: &Codecs<'_>, id: TypeId, field: &FieldPlan) -> String {
    codecs.names.unique(id, format!("correct_{}_{}", codecs.names.stem(id), field.name))
}

impl Function<'_> {
    fn holder_parameters(&self, scope: &Scope) -> String {
        scope.links.iter().map(|link| [", holder_t *", &self.variable_name(link.variable)].concat()).collect()
    }

    /// A pointer to the holder of a variable.
    pub(super) fn holder(&self, variable: usize) -> String {
        let is_parameter = self.scope.links.iter().any(|link| link.variable == variable);
        format!("{}{}", if is_parameter { "" } else { "&" }, self.variable_name(variable))
    }
}

impl<'a> GroupWriter<'a> {
    fn new(codecs: &'a Codecs<'a>, id: TypeId, plan: &'a GroupPlan) -> Self {
        let mut writer = Self { function: Function::new(codecs, &plan.scope, Some(plan), true), id, plan };
        for index in 0..plan.scope.variables.len() {
            let is_derived = plan.fields.get(index).is_none_or(|field| matches!(field.source, Source::Derived(_)));
            if writer.direct_value(index).is_some() {
                writer.function.settled.push(index);
            } else if let Some(name) = writer.function.holder(index).strip_prefix('&').filter(|_| is_derived) {
                put!(writer.function.code, "holder_t {name} = {{ NULL, NULL, 0u, false }};");
            }
        }
        writer
    }

    /// The field that alone settles a derived one, and the count or tag that it has.
    fn direct_value(&self, index: usize) -> Option<(usize, Operand)> {
        let Source::Derived(Derived { user: Some(user), is_shared: false, .. }) = self.plan.fields.get(index)?.source
        else {
            return None;
        };
        let (layout, path, own) = (&self.plan.fields[user].layout, self.function.path(user)?, Holder::Variable(index));
        match &layout.codec {
            Codec::Choice(nested, holder) if *holder == own => {
                Some((user, Operand::new(format!("{path}.tag"), tag_integer(&nested.plan))))
            }
            _ if layout.series()?.count == Count::Held(own) => Some((user, Run::of(layout, &path)?.length)),
            _ => None,
        }
    }

    /// The condition that a field is written.
    fn is_there(&self, index: usize) -> String {
        match &self.plan.fields[index].guard {
            Guard::Always => "true".to_owned(),
            Guard::Remaining { written_with, .. } => {
                written_with.and_then(|field| self.function.presence(field)).unwrap_or("true".to_owned())
            }
            Guard::When(test) => self.function.holds(test),
        }
    }

    fn write_row(&mut self, steps: &[Step], size: Option<usize>) {
        if let Some(size) = size {
            let at = self.function.reserve(&Operand::constant(size as i128));
            return self.store_row(steps, &at);
        }
        for step in steps {
            if let StepKind::Field(index) = step.kind {
                self.write_field(index);
            }
        }
    }

    fn store_row(&mut self, steps: &[Step], start: &Place) {
        let mut at = start.clone();
        for step in steps {
            match &step.kind {
                StepKind::Field(index) => self.store_field(*index, &at),
                StepKind::Word { bytes, endian, members, .. } => {
                    let bits: Vec<_> =
                        members.iter().map(|own| (self.bits(own.field, &own.number, &at), own.shift)).collect();
                    for member in members {
                        self.check_rules(member.field);
                    }
                    self.function.code.line(at.put(*bytes, *endian, &combine(*bytes, bits)));
                }
            }
            at = at.after(step.extent.min);
        }
    }

    fn store_field(&mut self, index: usize, at: &Place) {
        let field = &self.plan.fields[index];
        self.check_rules(index);
        match (&field.layout.codec, &field.source, self.function.path(index)) {
            (Codec::Number(number), ..) => {
                let bits = self.bits(index, number, at);
                self.function.store_fixed_size(number, at, &bits);
            }
            (Codec::Bytes(bytes), Source::Fixed(fixed), _) => {
                let run = self.function.fixed_run(fixed);
                self.function.store_bytes(bytes, at, &run);
            }
            (.., Some(path)) => self.function.store_value(&field.layout, at, &path),
            (.., None) => {}
        }
    }

    fn write_field(&mut self, index: usize) {
        let (field, is_there) = (&self.plan.fields[index], self.is_there(index));
        let (path, presence) = (self.function.path(index), self.function.presence(index));
        let disagrees = match (&field.guard, presence, path.as_ref().and_then(|path| Run::of(&field.layout, path))) {
            (Guard::Remaining { after: Some(earlier), .. }, ..) => {
                all_of([is_there.clone(), not(&self.is_there(*earlier))])
            }
            (Guard::When(_), Some(presence), _) if is_there != presence => format!("{presence} != ({is_there})"),
            (Guard::When(_), None, Some(run)) => all_of([not(&is_there), not(&run.length.between(0, 0))]),
            _ => "false".to_owned(),
        };
        self.function.code.return_if(&disagrees, INCONSISTENT);
        let outer = std::mem::take(&mut self.function.code);
        let start = self.function.start_of_sized(&field.layout);
        if let Some(size) = self.function.codecs.size_if_flat(&field.layout) {
            let at = self.function.reserve(&Operand::constant(size as i128));
            self.store_field(index, &at);
        } else if let (Source::Fixed(fixed), Codec::Bytes(bytes)) = (&field.source, &field.layout.codec) {
            let run = self.function.fixed_run(fixed);
            self.function.write_bytes(bytes, &run);
        } else if let Some(path) = path {
            self.check_rules(index);
            self.function.write_unbounded(&field.layout, &path);
        }
        self.function.settle_size(start);
        let body = std::mem::replace(&mut self.function.code, outer);
        self.function.code.when(&is_there, body);
    }

    /// The bits of a field that is one number, whose bytes or word start `at` a place.
    fn bits(&mut self, index: usize, number: &Number, at: &Place) -> Operand {
        let field = &self.plan.fields[index];
        match (&field.source, self.direct_value(index), self.function.path(index)) {
            (Source::Fixed(Fixed { content: Content::Bits { written, .. }, .. }), ..) => {
                Operand::constant((*written).into())
            }
            (Source::Derived(derived), Some((user, value)), _) => {
                let is_there = self.is_there(user);
                if is_there == self.is_there(index) {
                    return self.function.bits_of_integer(number, &value);
                }
                let (bits, kind) = (self.function.local("bits"), Integer::working(number.scalar.width));
                put!(self.function.code, "{kind} {bits} = {};", hex(derived.idle));
                let body = self.function.capture(|this| {
                    let stored = this.bits_of_integer(number, &value);
                    put!(this.code, "{bits} = {};", stored.to(kind));
                });
                self.function.code.when(&is_there, body);
                Operand::new(bits, kind)
            }
            (Source::Derived(derived), None, _) => {
                let holder = self.function.holder(index);
                let members = holder.strip_prefix('&').map_or_else(|| format!("{holder}->"), |name| format!("{name}."));
                let correct = correction(self.function.codecs, self.id, field);
                put!(self.function.code, "{members}at = {at};\n{members}store = {correct};");
                Operand::constant(derived.idle.into())
            }
            (Source::Given, _, Some(path)) => self.function.bits_of_member(number, &path),
            _ => self.function.bits_of_flag(&number.scalar, &self.function.flag(index)),
        }
    }

    fn check_rules(&mut self, index: usize) {
        let field = &self.plan.fields[index];
        let run = self.function.path(index).and_then(|path| Run::of(&field.layout, &path));
        let is_flag = field.layout.number().is_some_and(|number| number.scalar.meaning == Meaning::Bool);
        let broken = field.rules.iter().map(|(test, allowed)| {
            let is_allowed = match &run {
                Some(run) => run.length.within(allowed.spans().iter().copied()),
                None if is_flag => flag_is(&self.function.flag(index), allowed.contains(0), allowed.contains(1)),
                None => self.function.variable(index).within(allowed.spans().iter().copied()),
            };
            all_of([self.function.holds(test), not(&is_allowed)])
        });
        let broken = any_of(broken);
        self.function.code.return_if(&broken, INCONSISTENT);
    }
}
