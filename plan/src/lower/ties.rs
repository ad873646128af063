//! Fields that hold another's count, size, mask, tag or flag: each comes first and can hold what it must.

use super::state::{Lowering, Tie, TieKind, unknown};
use crate::field::{Presence, Role};
use crate::problem::{Part, Problem, Spot, Valid};
use crate::scalar::{Meaning, Scalar};
use crate::steps::{Holder, LinkKind, Measure, Scope};

/// A field or variant that names a holder, and the place where it does.
#[derive(Clone, Copy)]
pub(super) struct User<'a> {
    pub name: &'a str,
    pub at: Spot,
}

impl User<'_> {
    pub fn part(self, part: Part) -> Self {
        Self { at: self.at.part(part), ..self }
    }
}

impl Lowering<'_> {
    /// Finds the count, size or tag `name`, which must be able to store each of `needs`.
    pub fn holder(&mut self, user: User<'_>, name: &str, measure: Measure, needs: Vec<i128>) -> Valid<Holder> {
        let path = name.strip_prefix("request.").filter(|_| !self.by_name.contains_key("request"));
        let Some(field) = path.and_then(|path| self.context.request.iter().find(|field| *field.name == *path)) else {
            return self.variable(user, name, TieKind::Measure(measure), needs).map(Holder::Variable);
        };
        self.needs_request = true;
        let known = self.requested.iter().position(|known| known.index == field.index);
        Ok(Holder::Request(known.unwrap_or_else(|| {
            self.requested.push(field.clone());
            self.requested.len() - 1
        })))
    }

    /// Finds the mask or flag `name`, which is a field of this group.
    pub fn neighbour(&mut self, user: User<'_>, name: &str, kind: TieKind, needs: Vec<i128>) -> Valid<Option<usize>> {
        if self.is_alone {
            return Ok(None);
        }
        let variable = self.local(name, user.at)?;
        self.tie(user, variable, kind, needs).map(|()| Some(variable))
    }

    /// The variables for the links of the type of the field `name`.
    pub fn bind(&mut self, user: User<'_>, name: &str, inner: &Scope) -> Valid<Vec<usize>> {
        let mut variables = Vec::new();
        self.needs_request |= inner.needs_request;
        for (index, link) in inner.links.iter().enumerate() {
            variables.push(match &link.kind {
                LinkKind::Uses { measure, needs, .. } => {
                    let kind = measure.map_or(TieKind::Unknown, TieKind::Measure);
                    self.variable(user.part(Part::Link(index)), &link.name, kind, needs.clone())?
                }
                LinkKind::Holds(scalar) => {
                    self.add_variable(format!("{name}.{}", link.name), Some(user.at.field), scalar.as_deref().cloned())
                }
            });
        }
        Ok(variables)
    }

    fn variable(&mut self, user: User<'_>, name: &str, kind: TieKind, needs: Vec<i128>) -> Valid<usize> {
        let head = name.split_once('.').and_then(|(head, _)| self.local(head, user.at).ok());
        let variable = match (self.by_name.get(name), head) {
            (Some(&variable), _) => variable,
            (None, Some(head)) if head >= user.at.field => return Err(too_late(name, user, head)),
            (None, None) if self.context.is_nested => self.add_variable(name.into(), None, None),
            (None, _) => return Err(unknown(name, user.at)),
        };
        self.tie(user, variable, kind, needs).map(|()| variable)
    }

    fn tie(&mut self, user: User<'_>, variable: usize, kind: TieKind, needs: Vec<i128>) -> Valid<()> {
        let usage = &self.variables[variable];
        if let (Some(holder), Some(&(_, item))) = (usage.field, self.fields.get(user.at.field))
            && (holder == user.at.field || self.fields[holder].1 > item)
        {
            return Err(too_late(&usage.name, user, holder));
        }
        // Of a number that lies in another type, the kind may not be known here.
        if (variable < self.fields.len() || usage.scalar.is_some())
            && let Some(needed) = unfit(usage.scalar.as_ref(), kind, self.context.is_spec())
        {
            return self.refuse(user.at, variable, &format!("is not {needed}"), &format!("make it {needed}"));
        }
        let is_first = usage.ties.is_empty();
        let may_share = |first: &Tie| match (first.kind, kind) {
            (TieKind::Measure(first), TieKind::Measure(own)) => first == own,
            (TieKind::Unknown, TieKind::Unknown | TieKind::Measure(_)) | (TieKind::Measure(_), TieKind::Unknown) => {
                true
            }
            _ => false,
        };
        if let Some(first) = usage.ties.first().map(|&tie| &self.ties[tie]).filter(|first| !may_share(first)) {
            return self.refuse_taken(user.at, variable, &first.user);
        }
        if variable < self.fields.len() && is_first {
            self.check_free(user.at, variable)?;
            let name = user.name.to_owned();
            match kind {
                TieKind::Mask => {}
                TieKind::Measure(Measure::Size) => self.work_out(variable, Role::SizeOf(name), user.at)?,
                TieKind::Measure(Measure::Tag) => self.work_out(variable, Role::TagOf(name), user.at)?,
                TieKind::Measure(_) | TieKind::Unknown => self.work_out(variable, Role::CountOf(name), user.at)?,
                TieKind::Extended => self.work_out(variable, Role::ExtendedOf(name), user.at)?,
            }
        }
        self.variables[variable].ties.extend((kind != TieKind::Mask).then_some(self.ties.len()));
        self.ties.push(Tie { at: user.at, user: user.name.into(), variable, kind, needs });
        Ok(())
    }

    fn check_free(&self, at: Spot, holder: usize) -> Valid<()> {
        match &self.roles[holder] {
            Role::Value => Ok(()),
            role => match role.source() {
                Some(other) => self.refuse_taken(at, holder, other),
                None => self.refuse(at, holder, "has a fixed value", "leave its value out"),
            },
        }
    }

    /// Marks the field `holder` as worked out, so that the user does not give it. `cause` is the key that names it.
    pub fn work_out(&mut self, holder: usize, role: Role, cause: Spot) -> Valid<()> {
        if self.is_declared_given(holder) {
            return self.refuse(cause, holder, "is given by the user", "make it a hidden field, declared with `let`");
        }
        let field = self.field(holder);
        let keys = [
            ("default", field.default.is_some()),
            ("selects", field.selects),
            ("echo", field.echo.is_some() && !matches!(role, Role::TagOf(_))),
            ("rules", !field.rules.is_empty()),
            ("special", field.scalar().is_some_and(|scalar| scalar.special.is_some())),
            ("length", field.scalar().is_some_and(Scalar::varies)),
        ];
        if let Some((key, _)) = keys.into_iter().find(|(_, is_given)| *is_given) {
            let message = format!("`{key}` does not apply to `{}`, which is worked out for you", field.name);
            let problem = Spot::of(holder).part(Part::Key(key)).problem(message, format!("leave `{key}` out"));
            return Err(problem.also(cause, "because of this"));
        }
        self.roles[holder] = role;
        Ok(())
    }

    /// The holder of the tie at `index` is there when it is needed, and can store every value.
    pub fn check_tie(&mut self, index: usize) -> Valid<()> {
        let Tie { at, user, variable, kind, needs } = &self.ties[index];
        let (usage, is_spec) = (&self.variables[*variable], self.context.is_spec());
        let (Some(holder), Some(scalar)) = (usage.field, &usage.scalar) else { return Ok(()) };
        let presence = &self.field(holder).presence;
        let is_together = *presence == self.field(at.field).presence;
        if *presence != Presence::Always && (*kind == TieKind::Mask || is_spec && !is_together) {
            let hint = format!("it must always be there, or on the same condition as `{user}`");
            return self.refuse(*at, *variable, "may be absent", &hint);
        }
        if *kind == TieKind::Mask {
            self.check_free(*at, holder)?;
            let Some(items) = needs.iter().find(|&&items| is_spec && items > scalar.width.into()) else {
                return Ok(());
            };
            let problem = format!("has {} bits, too few for {items} items", scalar.width);
            return self.refuse(*at, *variable, &problem, "lower the list's `length`");
        }
        let allowed = scalar.allowed();
        let fits = |number: i128| {
            if is_spec {
                allowed.contains(number) && scalar.stored(number).is_some()
            } else {
                *kind != TieKind::Measure(Measure::Count) || number <= scalar.bounds().1
            }
        };
        let Some(number) = needs.iter().find(|&&number| !fits(number)) else { return Ok(()) };
        let hint = format!("it holds {allowed}: widen it, or narrow `{user}`");
        self.refuse(*at, *variable, &format!("cannot hold {number}, which `{user}` may need"), &hint)
    }

    fn refuse_taken(&self, at: Spot, variable: usize, other: &str) -> Valid<()> {
        let hint = "a field says one thing of others: their count, their size or their tag";
        self.refuse(at, variable, &format!("is already worked out from `{other}`"), hint)
    }

    /// Refuses the use of `variable` at `at`.
    pub fn refuse<T>(&self, at: Spot, variable: usize, problem: &str, hint: &str) -> Valid<T> {
        let usage = &self.variables[variable];
        let problem = at.problem(format!("`{}` {problem}", usage.name), hint);
        Err(usage.field.into_iter().fold(problem, |problem, field| problem.also(Spot::of(field), "it is here")))
    }
}

fn too_late(name: &str, user: User<'_>, holder: usize) -> Box<Problem> {
    let message = format!("`{name}` does not come before `{}`", user.name);
    let hint = if holder == user.at.field && name.contains('.') {
        "move it out of the group, to just before it; if a size of one byte counts itself, give it `offset: -1`"
    } else {
        "a decoder needs it first"
    };
    user.at.problem(message, hint).also(Spot::of(holder), "it is here")
}

/// What kind of field a holder must be, or `None` if it is of that kind.
fn unfit(holder: Option<&Scalar>, kind: TieKind, is_spec: bool) -> Option<&'static str> {
    let is = |test: &dyn Fn(&Scalar) -> bool| holder.is_some_and(test);
    let is_plain = |own: &Scalar| own.meaning == Meaning::PLAIN && !own.signed && own.format.digits.is_none();
    let (fits, needed) = match kind {
        TieKind::Extended => (is(&|own| own.meaning == Meaning::Bool), "a `bool`"),
        TieKind::Mask => (
            is(&|own| {
                own.special.is_none() && (own.meaning == Meaning::Set || is_plain(own) || !is_spec && !own.is_real())
            }),
            "a `set` or a plain unsigned integer",
        ),
        _ => (
            is(&|own| matches!(own.meaning, Meaning::Integer { .. }) && !(is_spec && own.signed)),
            "an unsigned integer",
        ),
    };
    (!fits).then_some(needed)
}
