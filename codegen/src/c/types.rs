//! The header's structs and enums, and the conversions of scaled numbers.

use cmdwire_plan::Number;
use cmdwire_plan::steps::{ByteKind, Codec, Layout};

use super::codec::stored_limits;
use super::names::{Names, members, prefix};
use super::notes::{field_comment, paragraphs};
use super::shape::{enum_integer, has_values, integer_of, limited_capacity, tag_integer, variant_members};
use super::text::{Code, Integer, comment, hex, put};
use crate::model::{Choice, Enum, Field, Group, Meaning, Notes, Scale, Spec, TypeId, TypeKind, TypeOrigin};

/// Declares a spec's types.
pub(super) struct Types<'a> {
    spec: &'a Spec,
    names: &'a Names,
    pub(super) code: Code,
    /// The functions that convert scaled numbers.
    pub(super) conversions: Code,
    converted: Vec<String>,
}

impl<'a> Types<'a> {
    pub(super) fn declare(spec: &'a Spec, names: &'a Names) -> Self {
        let mut types =
            Self { spec, names, code: Code::default(), conversions: Code::default(), converted: Vec::new() };
        for (index, def) in spec.types.iter().enumerate() {
            let (id, description) = (TypeId(index), comment(paragraphs(&def.notes)));
            match &def.kind {
                TypeKind::Enum(listed) => types.listed(id, &description, listed),
                TypeKind::Group(group) if def.origin == TypeOrigin::Message && !has_values(group) => {}
                TypeKind::Group(group) => types.group(id, &description, group),
                TypeKind::Choice(choice) => types.choice(id, &description, choice),
                TypeKind::Alias(_) => {}
            }
        }
        types
    }

    fn listed(&mut self, id: TypeId, description: &str, listed: &Enum) {
        let constant = |name: &str| self.names.constant(id, name);
        put!(self.code, "{description}typedef {} {};", enum_integer(self.spec, id), self.names.type_name(id));
        if listed.otherwise.is_some() {
            let plain = Notes::default().with_doc("The number is in `value`.");
            let special =
                listed.values.iter().zip(1..).map(|(value, kind)| (constant(&value.name), kind, &value.notes));
            self.constants(&std::iter::once((self.names.plain_kind(id), 0, &plain)).chain(special).collect::<Vec<_>>());
        } else {
            self.constants(
                &listed
                    .values
                    .iter()
                    .map(|value| (constant(&value.name), value.number, &value.notes))
                    .collect::<Vec<_>>(),
            );
        }
    }

    /// An `enum` where every number fits an `int` of 16 bits, and otherwise macros.
    fn constants(&mut self, values: &[(String, i128, &Notes)]) {
        let fit_int = values.iter().all(|(_, number, _)| number.abs() <= i16::MAX.into());
        self.code.append(if fit_int { "enum {\n" } else { "" });
        for (index, (name, number, notes)) in values.iter().enumerate() {
            self.code.append(comment(paragraphs(notes)));
            match number {
                _ if fit_int => put!(self.code, "{name} = {number}{}", if index + 1 < values.len() { "," } else { "" }),
                _ if values.iter().all(|value| value.1 >= 0) => put!(self.code, "#define {name} {}", hex(number)),
                _ => put!(self.code, "#define {name} ({})", Integer { signed: true, bits: 64 }.literal(*number)),
            }
        }
        self.code.append(if fit_int { "};\n\n" } else { "\n" });
    }

    fn group(&mut self, id: TypeId, description: &str, group: &Group) {
        let mut body = Code::default();
        for ((field, plan), member) in group.fields().zip(&group.plan().fields).zip(members(group.plan())) {
            let Some(member) = member else { continue };
            body.append(member.presence.map_or_else(String::new, |presence| format!("bool {presence};\n")));
            self.member(id, field, &plan.layout, &member.name, &mut body);
        }
        if body.is_empty() {
            body.line("/** C has no empty structs. */\nuint8_t unused;");
        }
        put!(self.code, "{description}typedef struct {{\n{body}}} {};", self.names.type_name(id));
        self.code.line("");
    }

    fn choice(&mut self, id: TypeId, description: &str, choice: &Choice) {
        let (plan, mut body) = (choice.plan(), Code::default());
        let tags = choice.variants.iter().map(|it| (self.names.constant(id, &it.name), it.tag.into(), &it.notes));
        self.constants(&tags.collect::<Vec<_>>());
        for ((variant, planned), member) in choice.variants.iter().zip(&plan.variants).zip(variant_members(plan)) {
            if let (Some(field), Some(layout)) = (&variant.field, &planned.layout) {
                self.member(id, &Field { name: variant.name.clone(), ..field.clone() }, layout, &member, &mut body);
            }
        }
        put!(
            self.code,
            "{description}typedef struct {{\n/** One of the constants above. */\n{} tag;",
            tag_integer(plan)
        );
        if !body.is_empty() {
            put!(self.code, "union {{\n{body}}} as;");
        }
        put!(self.code, "}} {};", self.names.type_name(id));
        self.code.line("");
    }

    fn member(&mut self, owner: TypeId, field: &Field, layout: &Layout, name: &str, body: &mut Code) {
        let conversion = self.convert(owner, field).map(|name| name.replace('$', &format!("{}_", prefix(self.spec))));
        put!(body, "{}{};", field_comment(field, conversion.as_deref()), self.declaration(layout, name));
    }

    fn declaration(&self, layout: &Layout, name: &str) -> String {
        let Some(series) = layout.series() else {
            return match &layout.codec {
                Codec::Number(number) => self.number(number, name),
                Codec::Group(nested) => format!("{} {name}", self.names.type_name(nested.id)),
                Codec::Choice(nested, _) => format!("{} {name}", self.names.type_name(nested.id)),
                _ => format!("uint8_t {name}[{}]", layout.extent.min),
            };
        };
        let (is_bare, max) = (series.allowed.single().is_some(), series.max);
        let limited = limited_capacity(series, matches!(&layout.codec, Codec::Bytes(run) if run.pad.is_some()));
        let with_nul = limited.as_ref().map_or_else(|| (max + 1).to_string(), |capacity| format!("{capacity} + 1u"));
        let capacity = limited.unwrap_or_else(|| max.to_string());
        let array = |member: &str| format!("{}[{capacity}]", if is_bare { name } else { member });
        let (items, is_bare) = match &layout.codec {
            Codec::List(_, item) => (self.declaration(item, &array("items")), is_bare),
            Codec::Packed(_, _, number) => (self.number(number, &array("items")), is_bare),
            Codec::Bytes(run) if run.content != ByteKind::Bytes => (format!("char text[{with_nul}]"), false),
            _ => (format!("uint8_t {}", array("bytes")), is_bare),
        };
        if is_bare { items } else { format!("struct {{\n{} length;\n{items};\n}} {name}", Integer::counting(max)) }
    }

    fn number(&self, number: &Number, name: &str) -> String {
        let kind = match number.scalar.meaning {
            Meaning::Bool => "bool".to_owned(),
            Meaning::Enum(id) => self.names.type_name(id),
            Meaning::Float { .. } if number.scalar.width == 32 => "float".to_owned(),
            Meaning::Float { .. } => "$f64_t".to_owned(),
            _ => integer_of(self.spec, &number.scalar).to_string(),
        };
        match number.scalar.special {
            Some(id) => format!("struct {{\n{} kind;\n{kind} value;\n}} {name}", self.names.type_name(id)),
            None => format!("{kind} {name}"),
        }
    }

    /// Defines the conversions of a scaled number, or of a list of them, and gives the name of its `to_real`.
    fn convert(&mut self, owner: TypeId, field: &Field) -> Option<String> {
        let item = field.with_items().last()?;
        let scalar = item.scalar()?;
        let Meaning::Real { scale: Scale { multiply, add, divide }, range } = scalar.meaning else { return None };
        let is_same = |alias: &TypeId| matches!(&self.spec.types[alias.0].kind, TypeKind::Alias(own) if own.scalar() == Some(scalar));
        let stem = match item.alias.filter(is_same) {
            Some(alias) => self.names.unique(alias, format!("${}_to_real", self.names.stem(alias))),
            None => {
                self.names.unique((owner, &field.name), format!("${}_{}_to_real", self.names.stem(owner), field.name))
            }
        };
        if self.converted.contains(&stem) {
            return Some(stem);
        }
        let reverse = self.names.unique(&stem, stem.replace("_to_real", "_from_real"));
        let (kind, (least, greatest)) = (integer_of(self.spec, scalar), stored_limits(scalar));
        let meant = real_step(real_step(real_step("(double)stored".into(), '*', multiply), '+', add), '/', divide);
        let exact = real_step(real_step(real_step("value".into(), '*', divide), '-', add), '/', multiply);
        let in_range =
            range.map_or_else(String::new, |(low, high)| format!(" && (value >= {low:?}) && (value <= {high:?})"));
        let code = &mut self.conversions;
        put!(code, "static inline double {stem}({kind} stored)\n{{\nreturn {meant};\n}}");
        put!(code, "\nstatic inline bool {reverse}(double value, {kind} *stored)\n{{\nconst double exact = {exact};");
        put!(code, "const bool fits = (exact > ({least}.0 - 0.5)) && (exact < ({greatest}.0 + 0.5)){in_range};");
        code.when("fits", format!("*stored = ({kind})(exact + ((exact < 0.0) ? -0.5 : 0.5));"));
        code.line("return fits;\n}");
        code.line("");
        self.converted.push(stem.clone());
        Some(stem)
    }
}

/// `value` combined with a constant, unless that would change nothing.
#[expect(clippy::float_cmp, reason = "only the exact neutral constant is left out")]
fn real_step(value: String, operator: char, constant: f64) -> String {
    let neutral = if matches!(operator, '+' | '-') { 0.0 } else { 1.0 };
    if constant == neutral { value } else { format!("({value} {operator} {constant:?})") }
}
