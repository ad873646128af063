//! Reads written values, from an example, a record or an argument, as the values of fields.

mod path;
mod reader;
mod value;

pub use value::{read_fields, read_value, unspoken};

use crate::syntax::nearest;

/// The hint for a name that is none of `names`.
fn suggest<'a>(written: &str, plural: &str, names: &(impl Iterator<Item = &'a str> + Clone)) -> String {
    const SHOWN: usize = 12;
    if let Some(near) = nearest(written, names.clone()) {
        return format!("did you mean `{near}`?");
    }
    let listed: Vec<String> = names.clone().take(SHOWN).map(|name| format!("`{name}`")).collect();
    let more = if names.clone().nth(SHOWN).is_some() { " and more" } else { "" };
    if listed.is_empty() {
        format!("there are no {plural} here")
    } else {
        format!("the {plural} are {}{more}", listed.join(", "))
    }
}
