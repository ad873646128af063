//! `when`, `unless` and `rules` test a field whose value is known.

use super::state::Lowering;
use crate::field::{Condition, Presence, Role, Rule};
use crate::problem::{Part, Spot, Valid};
use crate::ranges::Ranges;
use crate::scalar::{Meaning, Scalar};
use crate::steps::Test;

impl Lowering<'_> {
    /// The condition of the field at `index`, if it has one.
    pub fn presence(&mut self, index: usize) -> Valid<Option<Test>> {
        let field = self.field(index);
        let Presence::When(condition) = &field.presence else { return Ok(None) };
        let at = Spot::of(index).part(Part::Condition);
        let test = self.test(condition, at)?;
        if test.field >= index {
            return self.refuse(
                at,
                test.field,
                &format!("does not come before `{}`", field.name),
                "a decoder needs it first",
            );
        }
        let is_free_flag = self.roles[test.field] == Role::Value
            && !self.is_declared_given(test.field)
            && self.field(test.field).scalar().is_some_and(|scalar| scalar.meaning == Meaning::Bool);
        if is_free_flag && field.is_option() && self.roles[index] == Role::Value {
            self.work_out(test.field, Role::PresenceOf(field.name.clone()), at)?;
        }
        Ok(Some(test))
    }

    /// The rules of the field at `index`.
    pub fn rules(&mut self, index: usize) -> Valid<Vec<(Test, Ranges)>> {
        let field = self.field(index);
        let rule = |(number, Rule { condition, allowed }): (usize, &Rule)| {
            let test = self.test(condition, Spot::of(index).part(Part::RuleCondition(number)))?;
            let at = Spot::of(index).part(Part::RuleLimit(number));
            let outer = match (field.scalar().filter(|scalar| is_whole(scalar)), field.run()) {
                (Some(scalar), _) => scalar.allowed(),
                (_, Some(run)) => run.length.clone(),
                _ => return at.refuse("a rule limits an integer, an enum, a `bool` or a run", "leave the rule out"),
            };
            if self.context.is_spec() && !outer.covers(allowed) {
                let hint = format!("`{}` allows {outer}", field.name);
                return at.refuse("a rule can only narrow what its field allows", hint);
            }
            Ok((test, allowed.clone()))
        };
        field.rules.iter().enumerate().map(rule).collect()
    }

    fn test(&mut self, condition: &Condition, at: Spot) -> Valid<Test> {
        let index = self.local(&condition.field, at)?;
        let (tested, is_spec) = (self.field(index), self.context.is_spec());
        let is_testable = |scalar: &&Scalar| {
            let is_usual = matches!(scalar.meaning, Meaning::Integer { .. } | Meaning::Enum(_) | Meaning::Bool);
            is_whole(scalar) && (is_usual || !is_spec)
        };
        let Some(scalar) = tested.scalar().filter(is_testable) else {
            let hint = "a condition tests an integer with no special values, an enum or a `bool`";
            return self.refuse(at, index, "cannot be tested", hint);
        };
        if index == at.field && is_spec {
            return self.refuse(at, index, "cannot depend on itself", "name another field");
        } else if tested.presence != Presence::Always {
            return self.refuse(at, index, "may be absent", "put both fields into a group that may be absent");
        } else if !matches!(self.roles[index], Role::Value | Role::PresenceOf(_)) {
            return self.refuse(
                at,
                index,
                "is fixed or worked out for you",
                "a condition tests a field that the user sets",
            );
        } else if is_spec && scalar.meaning == Meaning::Bool && condition.values.single().is_none() {
            return self.refuse(at, index, "is always one of these", "write either `true` or `false`");
        }
        Ok(Test { field: index, values: condition.values.clone(), negated: condition.negated })
    }
}

/// Whether all its values are whole numbers, with no special values among them.
fn is_whole(scalar: &Scalar) -> bool {
    !scalar.is_real() && scalar.special.is_none()
}
