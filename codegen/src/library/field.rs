//! What a spec says of the fields that take a value.

use crate::describe;
use crate::model::{self, Group, Meaning, Notes, Role, Shape, Spec, Value};

/// A field that takes a value. Constants, counts, tags and padding are not among them, since nobody writes those.
#[derive(Clone, Copy)]
pub struct Field<'a> {
    spec: &'a Spec,
    field: &'a model::Field,
}

/// What values a [`Field`] takes. Each kind names the [`Value`] that decoding gives.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum FieldKind<'a> {
    /// [`Value::Bool`].
    Bool,
    /// [`Value::Integer`].
    Integer,
    /// [`Value::Real`].
    Real,
    /// [`Value::Name`], or [`Value::Integer`] for a number that is not listed.
    Enum(Vec<EnumValue<'a>>),
    /// [`Value::Set`].
    Set,
    /// [`Value::Ipv4`].
    Ipv4,
    /// [`Value::Mac`].
    Mac,
    /// [`Value::Bytes`].
    Bytes,
    /// [`Value::Text`].
    Text,
    /// [`Value::List`] of this item.
    List(Field<'a>),
    /// [`Value::Group`] of these fields.
    Group(Vec<Field<'a>>),
    /// [`Value::Choice`] of one of these variants.
    Choice(Vec<Variant<'a>>),
}

/// One name of an enum.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct EnumValue<'a> {
    /// Its name in the spec.
    pub name: &'a str,
    /// The number that is sent for it.
    pub number: i128,
    /// What the spec says of it.
    pub notes: &'a Notes,
}

/// One layout of a choice.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Variant<'a> {
    /// Its name in the spec.
    pub name: &'a str,
    /// What the spec says of it.
    pub notes: &'a Notes,
    /// The value that it holds, if it holds one.
    pub field: Option<Field<'a>>,
}

/// What becomes of a field that is given no value.
#[cfg(feature = "python")]
pub(crate) enum LeftOut {
    /// That is an error.
    Refused,
    /// The message lacks it.
    Absent,
    /// Its value follows from another field's.
    Derived,
    /// It gets this value.
    Default(Value),
}

/// Whether users give and get the value of `field`.
pub(super) const fn takes_value(field: &model::Field) -> bool {
    matches!(field.role, Role::Value | Role::ExtendedOf(_))
}

impl<'a> Field<'a> {
    pub(super) fn all_of(spec: &'a Spec, group: &'a Group) -> Vec<Self> {
        group.fields().filter(|field| takes_value(field)).map(|field| Self { spec, field }).collect()
    }

    /// Its name in the spec.
    #[must_use]
    pub fn name(self) -> &'a str {
        &self.field.name
    }

    /// What the spec says of it.
    #[must_use]
    pub const fn notes(self) -> &'a Notes {
        &self.field.notes
    }

    /// Its unit.
    #[must_use]
    pub fn unit(self) -> Option<&'a str> {
        self.field.unit.as_deref()
    }

    /// The `default` that the spec gives it.
    #[must_use]
    pub const fn default_value(self) -> Option<&'a Value> {
        self.field.default.as_ref()
    }

    /// Whether a message may lack it.
    #[must_use]
    pub fn is_optional(self) -> bool {
        self.field.is_option()
    }

    /// Its type for people, as `cmdwire list` shows it.
    #[must_use]
    pub fn type_text(self) -> String {
        describe::type_of(self.spec, self.field)
    }

    /// Its range or its length for people, if the spec limits that.
    #[must_use]
    pub fn limits_text(self) -> Option<String> {
        describe::limits(self.spec, self.field)
    }

    /// The name that generated code gives its enum, group or choice. Fields that share a type share this name.
    #[must_use]
    pub fn type_name(self) -> Option<&'a str> {
        match (&self.field.shape, self.field.scalar().map(|scalar| &scalar.meaning)) {
            (Shape::Group(id) | Shape::Choice { choice: id, .. }, _) | (_, Some(Meaning::Enum(id))) => {
                Some(&self.spec.types[id.0].name)
            }
            _ => None,
        }
    }

    /// What values it takes.
    #[must_use]
    pub fn kind(self) -> FieldKind<'a> {
        let Self { spec, field } = self;
        match &field.shape {
            Shape::Scalar(scalar) => match scalar.meaning {
                Meaning::Bool => FieldKind::Bool,
                Meaning::Real { .. } | Meaning::Float { .. } => FieldKind::Real,
                Meaning::Set => FieldKind::Set,
                Meaning::Enum(id) => {
                    let listed = spec.enum_values(id).iter();
                    FieldKind::Enum(
                        listed
                            .map(|own| EnumValue { name: &own.name, number: own.number, notes: &own.notes })
                            .collect(),
                    )
                }
                _ => FieldKind::Integer,
            },
            Shape::Ipv4 => FieldKind::Ipv4,
            Shape::Mac => FieldKind::Mac,
            Shape::Bytes(_) => FieldKind::Bytes,
            Shape::Text(_) => FieldKind::Text,
            Shape::List(list) => FieldKind::List(Self { spec, field: &list.item }),
            Shape::Group(id) => FieldKind::Group(Self::all_of(spec, spec.group(*id))),
            Shape::Choice { choice, .. } => {
                let variants = spec.variants(*choice).iter().map(|own| Variant {
                    name: &own.name,
                    notes: &own.notes,
                    field: own.field.as_ref().map(|field| Self { spec, field }),
                });
                FieldKind::Choice(variants.collect())
            }
        }
    }
}

#[cfg(feature = "python")]
impl<'a> Field<'a> {
    pub(crate) fn left_out(self) -> LeftOut {
        match self.field.role {
            Role::ExtendedOf(_) => LeftOut::Derived,
            _ if self.is_optional() => LeftOut::Absent,
            _ => crate::interpret::unspoken(self.spec, self.field).map_or(LeftOut::Refused, LeftOut::Default),
        }
    }

    /// The names that a number has for raw values which are no measurement.
    pub(crate) fn special_names(self) -> Vec<&'a str> {
        let listed = self.field.scalar().and_then(|scalar| scalar.special).map(|id| self.spec.enum_values(id));
        listed.into_iter().flatten().map(|value| &*value.name).collect()
    }

    /// The notes of its type if that stands under `types`, and else its own.
    pub(crate) fn type_notes(self) -> &'a Notes {
        let is_own =
            |def: &&model::TypeDef| Some(&*def.name) == self.type_name() && def.origin == model::TypeOrigin::Named;
        self.spec.types.iter().find(is_own).map_or(self.notes(), |def| &def.notes)
    }
}

impl std::fmt::Debug for Field<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}: {}", self.name(), self.type_text())
    }
}
