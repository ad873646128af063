//! Encodes a payload by following its plan. A count, size or tag is written as idle, and corrected once it is known.

use cmdwire_plan::steps::{
    ByteRun, ChoicePlan, Codec, Content, Count, GroupPlan, Holder, Layout, Room, Scope, Series, Source, StepKind,
};
use cmdwire_plan::{Position, Storage, lower_alone};

use super::error::FieldError;
use super::given::Given;
use super::scalar::{check_length, is_shrunk, store};
use crate::model::{Field, Fields, Group, Name, Number, Packing, Spec, Value};

type Encoded<T = ()> = Result<T, FieldError>;

/// Checks that `value` can be encoded as `field`, whatever the fields around it hold. An error calls it `path`.
///
/// # Errors
/// If it cannot.
pub fn check_value(spec: &Spec, field: &Field, path: impl std::fmt::Display, value: &Value) -> Result<(), String> {
    let layout = lower_alone(field, Position::Definition, &spec.types).map_err(|problem| problem.message)?;
    let encoded = Encoder { out: &mut Vec::new(), cells: Vec::new() }.value(&layout, value, &[], true);
    encoded.map_err(|error| error.within(&path.to_string()).to_string())
}

/// Checks that `fields` can be encoded as `group`.
///
/// # Errors
/// If they cannot.
pub fn check_fields(group: &Group, fields: &Fields) -> Encoded {
    encode_group(group, fields, &mut Vec::new())
}

pub(super) fn encode_group(group: &Group, fields: &Fields, out: &mut Vec<u8>) -> Encoded {
    let plan = group.plan();
    Encoder { out, cells: Vec::new() }.nested(&plan.scope, &[], &[], |this, cells| this.group(plan, fields, cells))
}

struct Encoder<'a> {
    out: &'a mut Vec<u8>,
    /// The variables of all open types. Each type has a list of indexes into this, so that two can share one.
    cells: Vec<Cell<'a>>,
}

#[derive(Default)]
struct Cell<'a> {
    holder: Option<Written<'a>>,
    demanded: Option<i128>,
}

/// A derived field that is written already.
#[derive(Clone, Copy)]
struct Written<'a> {
    name: &'a Name,
    number: &'a Number,
    /// Where it, or its word, starts.
    at: usize,
    storage: Storage,
    shift: u8,
}

impl<'a> Encoder<'a> {
    /// Runs `write` with the cells of `scope`, of which `links` names those among `outer` that it shares.
    fn nested(
        &mut self,
        scope: &Scope,
        links: &[usize],
        outer: &[usize],
        write: impl FnOnce(&mut Self, &[usize]) -> Encoded,
    ) -> Encoded {
        let first = self.cells.len();
        self.cells.resize_with(first + scope.variables.len(), Cell::default);
        let mut cells: Vec<usize> = (first..self.cells.len()).collect();
        for (link, shared) in scope.links.iter().zip(links.iter().map_while(|&variable| outer.get(variable))) {
            cells[link.variable] = *shared;
        }
        write(self, &cells).map(|()| self.cells.truncate(first))
    }

    fn group(&mut self, plan: &'a GroupPlan, fields: &Fields, cells: &[usize]) -> Encoded {
        let given = Given::new(plan, fields);
        let in_field = |index: usize| move |error: FieldError| error.within(&plan.fields[index].name);
        for step in &plan.steps {
            match step.kind {
                StepKind::Field(index) => self.field(plan, index, &given, cells).map_err(in_field(index))?,
                StepKind::Word { bytes, endian, ref members, .. } => {
                    let (storage, mut word) = (Storage::plain(bytes, endian), 0);
                    for member in members {
                        let name = &plan.fields[member.field].name;
                        let place =
                            Written { name, number: &member.number, at: self.out.len(), storage, shift: member.shift };
                        word |= self.bits(plan, member.field, place, &given, cells).map_err(in_field(member.field))?
                            << member.shift;
                    }
                    self.put(storage, word, bytes.into());
                }
            }
        }
        (0..plan.fields.len()).try_for_each(|index| given.check_rules(index).map_err(in_field(index)))
    }

    fn field(&mut self, plan: &'a GroupPlan, index: usize, given: &Given<'_>, cells: &[usize]) -> Encoded {
        let field = &plan.fields[index];
        match (&field.source, &field.layout.codec) {
            _ if !given.is_there(index)? => Ok(()),
            (Source::Fixed(fixed), Codec::Bytes(_)) => self.value(&field.layout, &fixed.value, cells, false),
            (_, Codec::Number(number)) => {
                let place =
                    Written { name: &field.name, number, at: self.out.len(), storage: number.storage, shift: 0 };
                let bits = self.bits(plan, index, place, given, cells)?;
                self.number(number, bits, given.is_extended(number));
                Ok(())
            }
            _ => self.value(&field.layout, &*given.value(index).ok_or_else(missing)?, cells, false),
        }
    }

    /// The bits of the number in the field at `index`, which is about to be written at `place`.
    fn bits(
        &mut self,
        plan: &GroupPlan,
        index: usize,
        place: Written<'a>,
        given: &Given<'_>,
        cells: &[usize],
    ) -> Encoded<u64> {
        match &plan.fields[index].source {
            Source::Fixed(fixed) => match fixed.content {
                Content::Bits { written, .. } => Ok(written),
                Content::Bytes(_) => Err(wrong_type(&fixed.value)),
            },
            Source::Derived(derived) => {
                self.cells[cells[index]].holder = Some(place);
                Ok(derived.idle)
            }
            _ => store(place.number, &*given.value(index).ok_or_else(missing)?, given.is_extended(place.number)),
        }
    }

    fn number(&mut self, number: &Number, bits: u64, extended: bool) {
        self.put(number.storage, bits, if is_shrunk(number, extended) { 2 } else { number.storage.size_of(bits) });
    }

    fn put(&mut self, storage: Storage, bits: u64, size: usize) {
        let start = self.out.len();
        self.out.resize(start + size, 0);
        storage.write(bits, &mut self.out[start..]);
    }

    /// Writes `wanted` into the field that `holder` names, unless that lies outside what is being encoded.
    fn demand(&mut self, holder: Holder, wanted: i128, cells: &[usize]) -> Encoded {
        let Holder::Variable(variable) = holder else { return Ok(()) };
        let Some(cell) = cells.get(variable).map(|&cell| &mut self.cells[cell]) else { return Ok(()) };
        let Some(Written { name, number, at, storage, shift }) = cell.holder else { return Ok(()) };
        if let Some(other) = cell.demanded.replace(wanted).filter(|other| *other != wanted) {
            return Err(FieldError::new(format!("needs `{name}` to be {wanted}, but an earlier value needs {other}")));
        }
        let bits = store(number, &Value::Integer(wanted), false);
        let bits = bits.map_err(|error| FieldError::new(format!("does not fit: {}", error.within(name))))?;
        let bytes = &mut self.out[at..at + usize::from(storage.bytes)];
        let others = storage.read(bytes).map_or(0, |word| word & !(number.coding.mask() << shift));
        storage.write(others | bits << shift, bytes);
        Ok(())
    }

    /// `extended` is the flag of a `can_id`.
    fn value(&mut self, layout: &'a Layout, value: &Value, cells: &[usize], extended: bool) -> Encoded {
        let start = self.out.len();
        match (&layout.codec, value) {
            (Codec::Number(number), _) => self.number(number, store(number, value, extended)?, extended),
            (Codec::Ipv4, Value::Ipv4(address)) => self.out.extend(address.octets()),
            (Codec::Mac, Value::Mac(octets)) => self.out.extend(octets),
            (Codec::Bytes(run), Value::Bytes(bytes)) if !run.content.is_text() => self.run(run, bytes, cells)?,
            (Codec::Bytes(run), Value::Text(text)) if run.content.is_text() => {
                let bytes =
                    run.content.encode(text).ok_or_else(|| FieldError::new("has a character that Latin-1 lacks"))?;
                self.run(run, &bytes, cells)?;
            }
            (Codec::List(series, item), Value::List(items)) => self.list(series, item, items, cells)?,
            (Codec::Packed(series, packing, number), Value::List(items)) => {
                self.count(series, items.len(), cells)?;
                self.out.resize(start + Packing::size(items.len(), number.scalar.width), 0);
                for (index, item) in items.iter().enumerate() {
                    let bits = store(number, item, false).map_err(in_item(index))?;
                    packing.write(&mut self.out[start..], index, number.scalar.width, bits);
                }
            }
            (Codec::Group(inner), Value::Group(fields)) => {
                self.nested(&inner.plan.scope, &inner.links, cells, |this, cells| {
                    this.group(&inner.plan, fields, cells)
                })?;
            }
            (Codec::Choice(inner, holder), Value::Choice(name, content)) => {
                let (tag, content) = variant(&inner.plan, name, content.as_deref()).ok_or_else(|| wrong_type(value))?;
                self.demand(*holder, tag.into(), cells)?;
                if let Some((layout, content)) = content {
                    let write = |this: &mut Self, cells: &[usize]| this.value(layout, content, cells, false);
                    self.nested(&inner.plan.scope, &inner.links, cells, write).map_err(|error| error.within(name))?;
                }
            }
            _ => return Err(wrong_type(value)),
        }
        if let Room::Held(holder) = layout.room {
            self.demand(holder, (self.out.len() - start) as i128, cells)
        } else {
            Ok(())
        }
    }

    fn count(&mut self, series: &Series, count: usize, cells: &[usize]) -> Encoded {
        check_length(&series.allowed, count)?;
        if let Count::Held(holder) = series.count { self.demand(holder, count as i128, cells) } else { Ok(()) }
    }

    fn run(&mut self, ByteRun { series, pad, each, .. }: &ByteRun, bytes: &[u8], cells: &[usize]) -> Encoded {
        self.count(series, bytes.len(), cells)?;
        let mut all = bytes.to_vec();
        match (series.count, *pad) {
            (Count::Terminator(terminator), _) if bytes.contains(&terminator) => {
                return Err(FieldError::new(format!("must not hold its terminator {terminator:#04X}")));
            }
            (Count::Unpadded, Some(pad)) if bytes.last() == Some(&pad) => {
                return Err(FieldError::new(format!("must not end in its padding {pad:#04X}")));
            }
            (Count::Terminator(terminator), _) => all.push(terminator),
            _ => {}
        }
        if let Some(pad) = pad {
            all.resize(series.max, *pad);
        }
        if each.is_plain() {
            self.out.extend(all);
        } else {
            for byte in all {
                self.put(*each, byte.into(), each.bytes.into());
            }
        }
        Ok(())
    }

    fn list(&mut self, series: &Series, item: &'a Layout, items: &[Value], cells: &[usize]) -> Encoded {
        self.count(series, items.len(), cells)?;
        let terminator = if let Count::Terminator(terminator) = series.count { Some(terminator) } else { None };
        for (index, value) in items.iter().enumerate() {
            let start = self.out.len();
            self.value(item, value, cells, false).map_err(in_item(index))?;
            if let Some(byte) = terminator.filter(|byte| self.out.get(start) == Some(byte)) {
                return Err(in_item(index)(FieldError::new(format!(
                    "must not start with its list's terminator {byte:#04X}"
                ))));
            }
        }
        self.out.extend(terminator);
        Ok(())
    }
}

/// The tag of the variant `name`, and its layout with `content`. `None` unless both or neither are there.
fn variant<'a, 'v>(
    plan: &'a ChoicePlan,
    name: &str,
    content: Option<&'v Value>,
) -> Option<(u64, Option<(&'a Layout, &'v Value)>)> {
    let variant = plan.variants.iter().find(|variant| *variant.name == *name)?;
    (variant.layout.is_some() == content.is_some()).then(|| (variant.tag, variant.layout.as_ref().zip(content)))
}

fn in_item(index: usize) -> impl Fn(FieldError) -> FieldError {
    move |error| error.within(&format!("[{index}]"))
}

fn missing() -> FieldError {
    FieldError::new("is missing")
}

fn wrong_type(value: &Value) -> FieldError {
    FieldError::new(format!("is {value}, but must be a value of its type"))
}
