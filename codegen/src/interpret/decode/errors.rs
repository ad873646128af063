//! The ways in which bytes can be wrong for their fields.

use std::fmt;

use cmdwire_plan::steps::Fixed;

use crate::interpret::error::FieldError;
use crate::model::Value;

pub(super) type Decoded<T = ()> = Result<T, BoxedError>;

/// With its error in a box, a result fits into registers.
pub(super) struct BoxedError(pub Box<FieldError>);

impl BoxedError {
    #[cold]
    pub fn new(problem: fmt::Arguments<'_>) -> Self {
        FieldError::new(problem.to_string()).into()
    }

    #[cold]
    pub fn cut_short() -> Self {
        FieldError::of_size("is cut short").into()
    }

    #[cold]
    pub fn left_over(count: usize) -> Self {
        FieldError::of_size(format!("has {count} {} left over", if count == 1 { "byte" } else { "bytes" })).into()
    }

    #[cold]
    pub fn lacks_terminator(terminator: u8) -> Self {
        Self::new(format_args!("lacks its terminator {terminator:#04X}"))
    }

    #[cold]
    pub fn wrong_constant(value: &Value, constant: &Fixed) -> Self {
        Self::new(format_args!("is {value}, but must be {}", constant.value))
    }

    /// The same error, seen from outside the field `name`.
    #[cold]
    pub fn within(self, name: &str) -> Self {
        self.0.within(name).into()
    }
}

impl From<FieldError> for BoxedError {
    #[cold]
    fn from(error: FieldError) -> Self {
        Self(Box::new(error))
    }
}
