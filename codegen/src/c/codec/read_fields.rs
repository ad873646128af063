//! Reading a group step by step, and a choice by its tag.

use cmdwire_plan::steps::{
    Bits, ChoicePlan, Codec, Content, Fixed, GroupPlan, Guard, LinkKind, Scope, Source, Step, StepKind,
};

use super::Codecs;
use super::function::Function;
use crate::c::place::Place;
use crate::c::shape::{integer_of, tag_integer, variant_members};
use crate::c::text::{Code, Operand, Unit, put};
use crate::model::{Meaning, TypeId};

pub(super) fn group(codecs: &Codecs<'_>, id: TypeId, plan: &GroupPlan, unit: &mut Unit) {
    let (name, links) = (codecs.struct_name(id), &plan.scope);
    let mut function = Function::new(codecs, links, Some(plan), false);
    function.declare_variables(plan);
    let (verb, source) = if codecs.is_flat_group(id) {
        function.load_row(plan, &plan.steps, &Place::start("bytes"));
        ("load", "const uint8_t *bytes")
    } else {
        for (steps, size) in codecs.rows(plan) {
            function.read_row(plan, steps, size);
        }
        ("read", "reader_t *reader")
    };
    for link in links.links.iter().filter(|link| matches!(link.kind, LinkKind::Holds(_))) {
        put!(function.code, "*held{} = {};", link.variable, function.variable(link.variable).to(codecs.variable));
    }
    function.code.line("return @OK;");
    let (own, links) = (codecs.names.codec(verb, id), function.link_parameters(links));
    unit.function(&format!("static $result_t {own}({source}, {name} *message{links})"), function.code);
}

pub(super) fn choice(codecs: &Codecs<'_>, id: TypeId, plan: &ChoicePlan, unit: &mut Unit) {
    let mut function = Function::new(codecs, &plan.scope, None, false);
    function.code.open("switch (tag)");
    for (variant, member) in plan.variants.iter().zip(variant_members(plan)) {
        let body = function.capture(|this| {
            variant.layout.iter().for_each(|layout| this.read_value(layout, &format!("message->as.{member}")));
        });
        function.case(variant.tag, &variant.name, &body);
    }
    function.code.line("default:\nreturn @BAD_VALUE;\n}");
    put!(function.code, "message->tag = {};\nreturn @OK;", Operand::new("tag", codecs.variable).to(tag_integer(plan)));
    let (own, name) = (codecs.names.codec("read", id), codecs.names.type_name(id));
    let rest = format!("{} tag{}", codecs.variable, function.link_parameters(&plan.scope));
    unit.function(&format!("static $result_t {own}(reader_t *reader, {name} *message, {rest})"), function.code);
}

impl Function<'_> {
    pub(super) fn case(&mut self, tag: u64, name: &str, body: &Code) {
        put!(self.code, "/* {name} */");
        self.code.case(&[tag], body);
    }

    fn link_parameters(&self, scope: &Scope) -> String {
        let parameters = scope.links.iter().map(|link| match link.kind {
            LinkKind::Uses { .. } => format!(", {} {}", self.codecs.variable, self.variable_name(link.variable)),
            LinkKind::Holds(_) => format!(", {} *held{}", self.codecs.variable, link.variable),
        });
        parameters.collect()
    }

    /// Declares the variables that are neither members nor parameters.
    fn declare_variables(&mut self, plan: &GroupPlan) {
        let is_parameter = |index| {
            plan.scope.links.iter().any(|link| link.variable == index && matches!(link.kind, LinkKind::Uses { .. }))
        };
        for index in (0..plan.scope.variables.len()).filter(|&index| !is_parameter(index)) {
            let name = self.variable_name(index);
            match plan.fields.get(index).map(|field| (&field.source, field.layout.number())) {
                None => put!(self.code, "{} {name} = 0u;", self.codecs.variable),
                Some((Source::Derived(_) | Source::Presence { .. }, Some(number))) => {
                    let kind = integer_of(self.codecs.spec, &number.scalar);
                    if number.scalar.meaning == Meaning::Bool {
                        put!(self.code, "bool {name} = false;");
                    } else {
                        put!(self.code, "{kind} {name} = {};", kind.literal(0));
                    }
                }
                Some(_) => {}
            }
        }
    }

    fn read_row(&mut self, plan: &GroupPlan, steps: &[Step], size: Option<usize>) {
        if let Some(size) = size {
            return self.with_taken(&Operand::constant(size as i128), |this, at| this.load_row(plan, steps, at));
        }
        for step in steps {
            if let StepKind::Field(index) = step.kind {
                self.read_field(plan, index);
            }
        }
    }

    fn load_row(&mut self, plan: &GroupPlan, steps: &[Step], start: &Place) {
        let mut at = start.clone();
        for step in steps {
            match &step.kind {
                StepKind::Field(index) => self.load_field(plan, *index, &at),
                StepKind::Word { bytes, endian, members, .. } => self.load_word(plan, at.get(*bytes, *endian), members),
            }
            at = at.after(step.extent.min);
        }
    }

    fn load_word(&mut self, plan: &GroupPlan, word: Operand, members: &[Bits]) {
        let source = |member: &Bits| &plan.fields[member.field].source;
        let mut members: Vec<&Bits> = members.iter().filter(|member| !is_reserved(source(member))).collect();
        members.sort_by_key(|member| !matches!(source(member), Source::Extended(_)));
        let word = if members.len() > 1 { self.keep("word", word) } else { word };
        for member in members {
            let bits = word.bits(member.shift, member.number.scalar.width);
            match source(member) {
                Source::Fixed(fixed) => self.check_fixed_bits(fixed, &bits),
                _ => self.load_number(&member.number, bits, &self.destination(member.field)),
            }
        }
    }

    fn load_field(&mut self, plan: &GroupPlan, index: usize, at: &Place) {
        let field = &plan.fields[index];
        match (&field.source, &field.layout.codec) {
            (source, _) if is_reserved(source) => {}
            (Source::Fixed(fixed), Codec::Number(number)) => {
                let size = Operand::constant(number.storage.bytes.into());
                let bits = self.load_bits(number.storage, number.scalar.width, at, &size);
                self.check_fixed_bits(fixed, &bits);
            }
            (Source::Fixed(fixed), Codec::Bytes(run)) => self.check_fixed_bytes(fixed, run, Some(at)),
            _ => self.load_value(&field.layout, at, &self.destination(index)),
        }
    }

    fn read_field(&mut self, plan: &GroupPlan, index: usize) {
        let (field, path) = (&plan.fields[index], self.destination(index));
        let body = self.capture(|this| {
            this.within_room(&field.layout, |this| {
                match (this.codecs.size_if_flat(&field.layout), &field.source, &field.layout.codec) {
                    (Some(size), ..) => {
                        this.with_taken(&Operand::constant(size as i128), |this, at| this.load_field(plan, index, at));
                    }
                    (_, Source::Fixed(fixed), Codec::Bytes(run)) => this.check_fixed_bytes(fixed, run, None),
                    _ => this.read_unbounded(&field.layout, &path),
                }
            });
        });
        let mut is_there = match &field.guard {
            Guard::Always => "true".to_owned(),
            Guard::Remaining { .. } => "reader->left > 0u".to_owned(),
            Guard::When(test) => self.holds(test),
        };
        if let Some(presence) = self.presence(index) {
            put!(self.code, "{presence} = {is_there};");
            is_there = presence;
        }
        if self.path(index).is_some() && is_there != "true" {
            self.code.open_if(&is_there);
            self.code.append(body);
            self.code.otherwise();
            put!(self.code, "(void)memset(&{path}, 0, sizeof {path});");
            self.code.close();
        } else {
            self.code.when(&is_there, body);
        }
    }

    fn destination(&self, field: usize) -> String {
        self.path(field).unwrap_or_else(|| self.variable_name(field))
    }

    fn check_fixed_bits(&mut self, fixed: &Fixed, bits: &Operand) {
        if let Content::Bits { accepted, .. } = &fixed.content {
            self.demand(bits, accepted, "@BAD_VALUE");
        }
    }
}

const fn is_reserved(source: &Source) -> bool {
    matches!(source, Source::Fixed(Fixed { is_checked: false, .. }))
}
