//! A field's type, limits and conditions in words. `group` is the group that holds the field, if one does.

use super::{Phrase, byte_order, hex};
use crate::model::{
    Condition, Echo, EnumValue, Field, Group, Meaning, Presence, Ranges, Role, Rule, Scalar, Shape, Spec, TypeId, Value,
};

/// Its type as a spec writes it: `u8`, `bytes`, `list of u16`, or the name of an enum, group or choice.
#[must_use]
pub fn type_of(spec: &Spec, field: &Field) -> String {
    let named = |id: TypeId| spec.types[id.0].name.clone();
    match &field.shape {
        Shape::Scalar(Scalar { width, signed, meaning, .. }) => match meaning {
            Meaning::Integer { .. } | Meaning::Real { .. } if *signed => format!("i{width}"),
            Meaning::Integer { .. } | Meaning::Real { .. } => format!("u{width}"),
            Meaning::Float { .. } => format!("f{width}"),
            Meaning::Bool => "bool".into(),
            Meaning::Enum(id) => named(*id),
            Meaning::Set => "set".into(),
            Meaning::StandardId => "standard_id".into(),
            Meaning::ExtendedId => "extended_id".into(),
            Meaning::CanId { .. } => "can_id".into(),
        },
        Shape::Ipv4 => "ipv4".into(),
        Shape::Mac => "mac".into(),
        Shape::Bytes(_) => "bytes".into(),
        Shape::Text(_) => "text".into(),
        Shape::List(list) => format!("list of {}", type_of(spec, &list.item)),
        Shape::Group(id) | Shape::Choice { choice: id, .. } => named(*id),
    }
}

/// What may be sent, with its unit: `0..100 %`, `0..8 bytes`. `None` where the type says it all.
#[must_use]
pub fn limits(spec: &Spec, field: &Field) -> Option<String> {
    if let Some(run) = field.run() {
        return Some(length(field, &run.allowed()));
    }
    let scalar = field.scalar()?;
    let reals = |(low, high): (f64, f64)| format!("{}..{}", Value::Real(low), Value::Real(high));
    let values = match scalar.meaning {
        Meaning::Integer { .. } if scalar.range.is_none() && scalar.special.is_some() => {
            let [first, last] = ordinary_ends(spec, scalar).map(|stored| scalar.meant(stored));
            Ranges::between(first.min(last), first.max(last)).to_string()
        }
        #[expect(clippy::cast_possible_truncation, reason = "a scaled number has at most 48 bits")]
        Meaning::Real { scale, range: None } if scalar.special.is_some() => {
            let [first, last] = ordinary_ends(spec, scalar).map(|stored| scale.meant(stored as i64));
            reals((first.min(last), first.max(last)))
        }
        Meaning::Real { range, .. } => reals(range.unwrap_or(scalar.real_bounds())),
        Meaning::Float { range } => reals(range?),
        Meaning::Set => format!("members {}", scalar.allowed()),
        Meaning::Integer { .. } if scalar.bounds() != scalar.stored_bounds() || !scalar.width.is_multiple_of(8) => {
            scalar.allowed().to_string()
        }
        Meaning::Integer { .. } if scalar.format.digits.is_some() || scalar.format.sign.is_some() => {
            scalar.allowed().to_string()
        }
        _ => numbers(spec, field, scalar.range.as_ref()?),
    };
    Some(field.unit.iter().fold(values, |values, unit| format!("{values} {unit}")))
}

/// The least and greatest stored integer that is no special value.
fn ordinary_ends(spec: &Spec, scalar: &Scalar) -> [i128; 2] {
    let (mut low, mut high) = scalar.stored_bounds();
    let special = scalar.special.iter().flat_map(|id| spec.enum_values(*id)).map(EnumValue::numbers);
    let spans: Vec<_> = special.flat_map(|numbers| numbers.spans().to_vec()).collect();
    let stored = |&(first, last): &(i128, i128)| {
        let (first, last) = (scalar.stored_in(first)?, scalar.stored_in(last)?);
        Some((first.min(last), first.max(last))).filter(|_| (first < 0) == (last < 0))
    };
    for &(first, last) in spans.iter().filter_map(stored).collect::<Ranges>().spans() {
        match (first <= low, last >= high) {
            (true, false) => low = last + 1,
            (false, true) => high = first - 1,
            _ => {}
        }
    }
    [low, high]
}

/// Numbers as `field` means them: `true`, the names of an enum, identifiers in hex, or plain ranges.
#[must_use]
pub fn numbers(spec: &Spec, field: &Field, values: &Ranges) -> String {
    let mut words = Vec::new();
    for &(low, high) in values.spans() {
        match field.scalar().map(|scalar| &scalar.meaning) {
            Some(Meaning::Bool) => words.extend((low..=high.min(1)).map(|flag| (flag != 0).to_string())),
            Some(Meaning::Enum(id)) => {
                let inside = |value: &&EnumValue| (low..=high).contains(&value.number);
                let names: Vec<&EnumValue> = spec.enum_values(*id).iter().filter(inside).collect();
                if i128::try_from(names.len()) == Ok(high - low + 1) {
                    words.extend(names.iter().map(|value| value.name.clone()));
                } else {
                    words.push(Ranges::between(low, high).to_string());
                }
            }
            Some(Meaning::StandardId | Meaning::ExtendedId | Meaning::CanId { .. }) => {
                words.push(hex_range((low, high)));
            }
            _ => words.push(Ranges::between(low, high).to_string()),
        }
    }
    words.join(", ")
}

/// `0x1F`, or `0x100..0x1FF`.
#[must_use]
pub fn hex_range((low, high): (i128, i128)) -> String {
    if low == high { hex(low) } else { format!("{}..{}", hex(low), hex(high)) }
}

fn length(field: &Field, length: &Ranges) -> String {
    let noun = if matches!(field.shape, Shape::List(_)) { "item" } else { "byte" };
    format!("{length} {noun}{}", if length.single() == Some(1) { "" } else { "s" })
}

/// A test of another field: "`fd` is `false`", "`mode` is none of `idle, off`".
#[must_use]
pub fn condition(spec: &Spec, group: Option<&Group>, condition: &Condition) -> Phrase {
    let tested = group.and_then(|group| group.field(&condition.field));
    let values = tested.map_or_else(|| condition.values.to_string(), |field| numbers(spec, field, &condition.values));
    let verb = match (condition.values.single().is_some(), condition.negated) {
        (true, false) => " is ",
        (true, true) => " is not ",
        (false, false) => " is one of ",
        (false, true) => " is none of ",
    };
    Phrase::default().code(&condition.field).text(verb).code(values)
}

/// A test as someone who gives values sees it. A hidden flag is spoken of as the optional field that it stands for.
#[must_use]
pub fn given_condition(spec: &Spec, group: Option<&Group>, test: &Condition) -> Phrase {
    match flagged(group, test) {
        Some((option, own)) => {
            Phrase::default().code(option).text(if own.holds(1) == test.holds(1) { " is given" } else { " is absent" })
        }
        None => condition(spec, group, test),
    }
}

/// Whether it is up to the user alone to give `field` or leave it out.
#[must_use]
pub fn is_free_option(group: Option<&Group>, field: &Field) -> bool {
    match &field.presence {
        Presence::When(test) => flagged(group, test).is_some_and(|(option, _)| option == field.name),
        presence => *presence == Presence::Optional,
    }
}

/// The optional field whose hidden flag `test` looks at, and that field's own condition.
fn flagged<'a>(group: Option<&'a Group>, test: &Condition) -> Option<(&'a str, &'a Condition)> {
    let Role::PresenceOf(option) = &group?.field(&test.field)?.role else { return None };
    let Presence::When(own) = &group?.field(option)?.presence else { return None };
    Some((option, own))
}

/// [`value_facts`] with conditions as they are on the wire, and then [`wire_facts`].
#[must_use]
pub fn facts(spec: &Spec, group: Option<&Group>, field: &Field) -> Vec<Phrase> {
    [limit_facts(spec, group, field, true), wire_facts(field)].concat()
}

/// A sentence on each thing that someone who gives the field a value must know: range, unit, default, conditions.
#[must_use]
pub fn value_facts(spec: &Spec, group: Option<&Group>, field: &Field) -> Vec<Phrase> {
    limit_facts(spec, group, field, false)
}

fn limit_facts(spec: &Spec, group: Option<&Group>, field: &Field, on_wire: bool) -> Vec<Phrase> {
    let condition = if on_wire { condition } else { given_condition };
    let mut facts = Vec::new();
    let limits = limits(spec, field).filter(|_| field.role == Role::Value);
    if let Some(unit) = field.unit.as_ref().filter(|_| limits.is_none() || field.run().is_some()) {
        facts.push(Phrase::new(format!("Unit: {unit}.")));
    }
    if let Some(limits) = limits {
        facts.push(Phrase::new(format!("{}: {limits}.", if field.run().is_some() { "Length" } else { "Range" })));
    }
    if let Shape::List(list) = &field.shape {
        let each = self::limits(spec, &list.item).or_else(|| list.item.unit.clone());
        facts.extend(each.map(|each| Phrase::new(format!("Each item: {each}."))));
    }
    if let Some(Meaning::Integer { scale: step @ (..-1 | 2..), .. }) = field.scalar().map(|scalar| &scalar.meaning) {
        facts.push(Phrase::new(format!("In steps of {}.", step.abs())));
    }
    for id in field.with_items().filter_map(|own| own.scalar()?.special) {
        let names: Vec<&str> = spec.enum_values(id).iter().map(|value| value.name.as_str()).collect();
        facts.push(Phrase::new("In place of a number: ").code(names.join(", ")).text("."));
    }
    facts.extend(field.default.as_ref().map(|value| Phrase::new("Default: ").code(value).text(".")));
    match &field.presence {
        Presence::Always => {}
        Presence::When(test) if on_wire || !is_free_option(group, field) => {
            facts.push(Phrase::new("Only when ").then(condition(spec, group, test)).text("."));
        }
        Presence::Optional | Presence::When(_) => facts.push(Phrase::new("May be absent.")),
    }
    facts.extend(field.rules.iter().map(|Rule { condition: test, allowed }| {
        let allowed = if field.run().is_some() { length(field, allowed) } else { numbers(spec, field, allowed) };
        Phrase::new("When ").then(condition(spec, group, test)).text(format!(": only {allowed}."))
    }));
    match &field.echo {
        Some(Echo::Code) => facts.push(Phrase::new("Repeats the request's code.")),
        Some(Echo::Field(name)) => facts.push(Phrase::new("Repeats the request's ").code(name).text(".")),
        None => {}
    }
    facts
}

/// A sentence on each thing that the codec sees to: constants, counts, scaling, padding. Byte order is left out.
#[must_use]
pub fn wire_facts(field: &Field) -> Vec<Phrase> {
    let of = |words: &str, name: &String| Phrase::new(words).code(name).text(".");
    let shown = |value: &Value| match value {
        Value::Integer(number @ 0..) => hex(*number),
        _ => value.to_string(),
    };
    let mut facts = Vec::from_iter(match &field.role {
        Role::Value => None,
        Role::Const(value) => Some(of("Always ", &shown(value))),
        Role::Reserved(value) => Some(of("Reserved: ignored, and sent as ", &shown(value))),
        Role::CountOf(name) => Some(of("The length of ", name)),
        Role::SizeOf(name) => Some(of("The size in bytes of ", name)),
        Role::TagOf(name) => Some(of("Chooses the layout of ", name)),
        Role::ExtendedOf(name) => Some(Phrase::new("Whether ").code(name).text(" is an extended identifier.")),
        Role::PresenceOf(name) => Some(of("Governs the presence of ", name)),
    });
    if field.selects {
        facts.push(Phrase::new("With any other value, the frame is another message."));
    }
    facts.extend(field.scalar().and_then(storage).map(Phrase::new));
    facts.extend(field.run().and_then(|run| run.mask_in.as_ref()).map(|name| of("One item per bit set in ", name)));
    // A holder in the same group says itself what it holds.
    let tag_in = if let Shape::Choice { tag_in, .. } = &field.shape { Some(tag_in) } else { None };
    let count_in = field.run().and_then(|run| run.count_in.as_ref());
    for (words, holder) in
        [("Its length is ", count_in), ("Its size in bytes is ", field.size_in.as_ref()), ("Chosen by ", tag_in)]
    {
        facts.extend(holder.filter(|name| name.contains('.')).map(|name| of(words, name)));
    }
    let settings = field.shape.format().0.settings(field.scalar().map_or(0, |scalar| scalar.width));
    facts.extend(settings.into_iter().filter_map(|setting| setting.meaning).map(|sentence| {
        let pieces = sentence.split('`').zip([false, true].into_iter().cycle());
        pieces.fold(
            Phrase::default(),
            |phrase, (piece, is_code)| if is_code { phrase.code(piece) } else { phrase.text(piece) },
        )
    }));
    if let Some((least, greatest)) = field.scalar().and_then(|scalar| scalar.length) {
        facts.push(Phrase::new(format!(
            "Takes {} bytes, as few as it can.",
            Ranges::between(least.into(), greatest.into())
        )));
    }
    if let Shape::List(list) = &field.shape {
        facts.extend(wire_facts(&list.item));
    }
    facts
}

fn storage(scalar: &Scalar) -> Option<String> {
    let (scale, offset) = match scalar.meaning {
        Meaning::Integer { scale, offset } => (scale.to_string(), offset.to_string()),
        Meaning::Real { scale, .. } => {
            (Value::Real(scale.multiply / scale.divide).to_string(), Value::Real(scale.add / scale.divide).to_string())
        }
        Meaning::CanId { shrinks: true, .. } => {
            return Some(format!("2 bytes, or 4 if extended, {}.", byte_order(scalar.endian)));
        }
        _ => return None,
    };
    if scale == "-1" {
        return Some(format!("Value = {offset} − stored."));
    }
    let times = if scale == "1" { String::new() } else { format!(" × {scale}") };
    let plus = match offset.strip_prefix('-') {
        _ if offset.trim_start_matches('-') == "0" => String::new(),
        Some(size) => format!(" − {size}"),
        None => format!(" + {offset}"),
    };
    (!times.is_empty() || !plus.is_empty()).then(|| format!("Value = stored{times}{plus}."))
}
