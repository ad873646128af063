//! Walks the steps of groups, lists and choices.

use std::ops::Range;

use cmdwire_plan::steps::{
    Bits, ChoicePlan, Codec, Count, FieldPlan, GroupPlan, Guard, Layout, Room, Series, Source, StepKind,
};

use super::actions::{Stop, perform};
use super::cursor::Cursor;
use super::errors::{BoxedError, Decoded};
use super::number::{load, load_fixed, take_bits};
use super::output::{BLANK, Output, is_empty_when_absent, reuse, set_empty_run, set_run};
use super::runs::{load_fixed_run, read_packed, take_run};
use super::shortcuts::{Action, Shortcuts};
use super::variables::Variables;
use crate::interpret::error::join_path;
use crate::interpret::scalar::check_length;
use crate::model::{Fields, Number, TypeId, Value};

/// Where one value lies in a payload.
pub(in crate::interpret) struct Located {
    pub bytes: Range<usize>,
    /// The field, after the groups and lists around it: `entries[2].id`.
    pub path: String,
    pub value: Value,
}

pub(super) struct Decoder<'a> {
    pub cursor: Cursor<'a>,
    pub shortcuts: &'a Shortcuts,
    /// Takes the place of each value, where that is asked for. No shortcut is then taken.
    pub located: Option<&'a mut Vec<Located>>,
}

impl Decoder<'_> {
    /// Reads the group `id`, whose plan is `plan`.
    pub fn group(
        &mut self,
        id: TypeId,
        plan: &GroupPlan,
        variables: &mut Variables<'_>,
        fields: &mut Fields,
    ) -> Decoded {
        let start = self.cursor;
        if self.located.is_none() && self.take_shortcuts(self.shortcuts.of(id), plan, variables, fields)? {
            return Ok(());
        }
        self.cursor = start;
        let mut output = Output::new(fields);
        for step in 0..plan.steps.len() {
            self.step(plan, step, variables, &mut output)?;
        }
        output.finish();
        Ok(())
    }

    /// Reads a group by its `actions`. False if an action finds wrong bytes, so that the walk must find the error.
    fn take_shortcuts(
        &mut self,
        mut actions: &[Action],
        plan: &GroupPlan,
        variables: &mut Variables<'_>,
        fields: &mut Fields,
    ) -> Decoded<bool> {
        let mut output = Output::new(fields);
        loop {
            match perform(&mut actions, &mut self.cursor, variables.numbers, &mut output) {
                Stop::Walk(step) => self.step(plan, step, variables, &mut output)?,
                Stop::Done => break,
                Stop::Invalid => return Ok(false),
            }
        }
        output.finish();
        Ok(true)
    }

    fn step(
        &mut self,
        plan: &GroupPlan,
        step: usize,
        variables: &mut Variables<'_>,
        output: &mut Output<'_>,
    ) -> Decoded {
        match &plan.steps[step].kind {
            &StepKind::Field(index) => self.field_step(&plan.fields[index], index, variables, output),
            StepKind::Word { name, bytes, endian, members } => {
                let start = self.cursor.offset();
                let word =
                    self.cursor.take_word(*bytes, *endian).ok_or_else(|| BoxedError::cut_short().within(name))?;
                self.members(plan, members, (start, word), variables, output)
            }
        }
    }

    /// Reads the members of the `word` that has just been taken, from the offset `start` on.
    fn members(
        &mut self,
        plan: &GroupPlan,
        members: &[Bits],
        (start, word): (usize, u64),
        variables: &mut Variables<'_>,
        output: &mut Output<'_>,
    ) -> Decoded {
        let bits_of = |member: &Bits| word >> member.shift & member.number.coding.mask();
        let mut hidden = BLANK;
        for member in members {
            let (field, number) = (&plan.fields[member.field], &member.number);
            // The flag of a `can_id` may be a later member, which has no variable yet.
            let flag = number.extended.and_then(|flag| members.iter().find(|other| other.field == flag));
            let extended = flag.map_or_else(|| variables.is_extended(number), |flag| bits_of(flag) != 0);
            let value = output.next_or(field, &mut hidden);
            let loaded = load_field(field, number, bits_of(member), extended, value);
            variables.numbers[member.field] = loaded.map_err(|error| error.within(&field.name))?;
            self.note(start, &field.name, value);
        }
        Ok(())
    }

    /// Reads a field that has bytes of its own, if it is on the wire.
    fn field_step(
        &mut self,
        field: &FieldPlan,
        variable: usize,
        variables: &mut Variables<'_>,
        output: &mut Output<'_>,
    ) -> Decoded {
        let is_on_the_wire = match &field.guard {
            Guard::Always => true,
            Guard::Remaining { .. } => !self.cursor.rest().is_empty(),
            Guard::When(test) => test.holds(variables.numbers[test.field]),
        };
        if is_on_the_wire {
            variables.numbers[variable] = self.field(field, variables, output.next_or(field, &mut { BLANK }))?;
        } else if is_empty_when_absent(field) {
            set_empty_run(output.next(&field.name), &field.layout);
        }
        Ok(())
    }

    /// Reads the value of a field, and gives the number for its variable.
    fn field(&mut self, field: &FieldPlan, variables: &mut Variables<'_>, value: &mut Value) -> Decoded<i128> {
        let (start, Layout { codec, room, .. }) = (self.cursor.offset(), &field.layout);
        let read = match (codec, &field.source) {
            (Codec::Number(number), Source::Fixed(fixed)) => {
                let bits = if fixed.is_checked {
                    self.within(room, variables, |this, _| take_bits(&mut this.cursor, number, false))
                } else {
                    self.cursor.take(number.storage.bytes.into()).map(|bytes| number.storage.endian.read(bytes))
                };
                bits.and_then(|bits| load_fixed(number, fixed, bits, value))
            }
            (Codec::Bytes(run), Source::Fixed(fixed)) => {
                let bytes = self.within(room, variables, |this, variables| take_run(&mut this.cursor, run, variables));
                bytes.and_then(|bytes| load_fixed_run(run, fixed, &bytes, value))
            }
            _ => return self.labelled(&|| field.name.to_string(), &field.layout, variables, value),
        };
        read.map_err(|error| error.within(&field.name))?;
        self.note(start, &field.name, value);
        Ok(0)
    }

    /// Reads a value, and puts `label` before the paths of its parts and of its error.
    fn labelled(
        &mut self,
        label: &dyn Fn() -> String,
        layout: &Layout,
        variables: &mut Variables<'_>,
        value: &mut Value,
    ) -> Decoded<i128> {
        let first = self.located.as_ref().map_or(0, |located| located.len());
        let read = self.within(&layout.room, variables, |this, variables| this.value(&layout.codec, variables, value));
        if let Some(located) = &mut self.located {
            located[first..].iter_mut().for_each(|part| part.path = join_path(&label(), &part.path));
        }
        read.map_err(|error| error.within(&label()))
    }

    /// Runs `read` on just the bytes that `room` gives it, all of which it must use.
    fn within<T>(
        &mut self,
        room: &Room,
        variables: &mut Variables<'_>,
        read: impl FnOnce(&mut Self, &mut Variables<'_>) -> Decoded<T>,
    ) -> Decoded<T> {
        let size = match room {
            Room::Rest => None,
            Room::Leave(left) => Some(self.cursor.rest().len().checked_sub(*left).ok_or_else(BoxedError::cut_short)?),
            Room::Held(holder) => variables.held_len(*holder)?,
        };
        let Some(size) = size else { return read(self, variables) };
        let inner = self.cursor.take_cursor(size)?;
        let outer = std::mem::replace(&mut self.cursor, inner);
        let found = read(self, variables)?;
        std::mem::replace(&mut self.cursor, outer).finish()?;
        Ok(found)
    }

    fn value(&mut self, codec: &Codec, variables: &mut Variables<'_>, value: &mut Value) -> Decoded<i128> {
        let (start, mut variable) = (self.cursor.offset(), 0);
        match codec {
            Codec::Number(number) => {
                let extended = variables.is_extended(number);
                variable = load(number, take_bits(&mut self.cursor, number, extended)?, extended, value)?;
            }
            Codec::Ipv4 => *value = Value::Ipv4(self.cursor.take_array::<4>()?.into()),
            Codec::Mac => *value = Value::Mac(self.cursor.take_array()?),
            Codec::Bytes(run) => set_run(value, run.content, &take_run(&mut self.cursor, run, variables)?)?,
            Codec::Packed(series, packing, item) => {
                read_packed(&mut self.cursor, (series, *packing, item), variables, reuse!(value, Value::List))?;
            }
            Codec::List(series, item) => {
                return self.list(series, item, variables, reuse!(value, Value::List)).map(|()| 0);
            }
            Codec::Group(inner) => {
                let read =
                    |own: &mut Variables<'_>| self.group(inner.id, &inner.plan, own, reuse!(value, Value::Group));
                return variables.nested(&inner.plan.scope, &inner.links, read).map(|()| 0);
            }
            Codec::Choice(inner, holder) => {
                let tag = variables.held_tag(*holder)?;
                let read = |own: &mut Variables<'_>| self.choice(&inner.plan, tag, own, value);
                return variables.nested(&inner.plan.scope, &inner.links, read).map(|()| 0);
            }
        }
        self.note(start, "", value);
        Ok(variable)
    }

    fn choice(&mut self, plan: &ChoicePlan, tag: i128, variables: &mut Variables<'_>, value: &mut Value) -> Decoded {
        let variant = plan.variants.iter().find(|variant| i128::from(variant.tag) == tag);
        let variant = variant.ok_or_else(|| BoxedError::new(format_args!("has the unknown tag {tag}")))?;
        let old = if let Value::Choice(_, old) = value { old.take() } else { None };
        let mut content = None;
        if let Some(layout) = &variant.layout {
            let content = content.insert(old.unwrap_or_else(|| Box::new(BLANK)));
            self.labelled(&|| variant.name.to_string(), layout, variables, content)?;
        }
        *value = Value::Choice(variant.name.clone(), content);
        Ok(())
    }

    fn list(
        &mut self,
        series: &Series,
        item: &Layout,
        variables: &mut Variables<'_>,
        items: &mut Vec<Value>,
    ) -> Decoded {
        let (stated, mut count) = (variables.stated_len(series)?, 0);
        if let Some(stated) = stated {
            check_length(&series.allowed, stated)?;
        }
        while count <= series.max && self.has_item(series, stated.map(|stated| count < stated))? {
            if count == items.len() {
                items.push(BLANK);
            }
            self.labelled(&|| format!("[{count}]"), item, variables, &mut items[count])?;
            count += 1;
        }
        items.truncate(count);
        Ok(check_length(&series.allowed, count)?)
    }

    /// Whether a list goes on. At its end, this takes its terminator.
    fn has_item(&mut self, series: &Series, by_count: Option<bool>) -> Decoded<bool> {
        let next = self.cursor.rest().first();
        let Count::Terminator(terminator) = series.count else { return Ok(by_count.unwrap_or(next.is_some())) };
        if *next.ok_or_else(|| BoxedError::lacks_terminator(terminator))? != terminator {
            return Ok(true);
        }
        self.cursor.take(1)?;
        self.note(self.cursor.offset() - 1, "", &Value::Bytes(vec![terminator]));
        Ok(false)
    }

    /// Notes the place of a value that has just been read, from the offset `start` on.
    fn note(&mut self, start: usize, path: &str, value: &Value) {
        if let Some(located) = &mut self.located {
            located.push(Located { bytes: start..self.cursor.offset(), path: path.into(), value: value.clone() });
        }
    }
}

/// Loads the number of a field, and gives the number for its variable.
fn load_field(field: &FieldPlan, number: &Number, bits: u64, extended: bool, value: &mut Value) -> Decoded<i128> {
    match &field.source {
        Source::Fixed(fixed) => load_fixed(number, fixed, bits, value).map(|()| 0),
        _ => load(number, bits, extended, value),
    }
}
