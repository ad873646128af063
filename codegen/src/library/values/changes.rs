//! Starts from the values of an example, and lets `FIELD=VALUE` words change some of them.

use super::given::{Entries, destination, inner};
use super::{Values, assignments, typed};
use crate::error::{Error, ErrorKind};
use crate::interpret::read_value;
use crate::library::message::Message;
use crate::model::{Field, Fields, Shape, Spec};
use crate::syntax::NodeKind;

/// Whether `message` has the field that `word` names. A word of another form counts, so that reading it says why.
pub(in crate::library) fn takes_word(message: &Message, word: &str) -> bool {
    word.split_once('=').is_none_or(|(path, _)| path.is_empty() || destination(message, path).is_ok())
}

impl Message {
    /// Checks the value of each word, whatever the other fields lack.
    pub(in crate::library) fn check_words(&self, words: impl IntoIterator<Item: AsRef<str>>) -> Result<(), Error> {
        for (key, node) in assignments::read(self, words)?.entries {
            // A group may be given in part.
            let field = key.text().and_then(|name| self.payload().field(name));
            if let Some(field) = field.filter(|field| !matches!(field.shape, Shape::Group(_))) {
                read_value(self.spec().model(), field, &node).map_err(|why| Error::new(ErrorKind::Value, why))?;
            }
        }
        Ok(())
    }

    /// The message with these values, and these numbers at places of `Spec::header`.
    pub(in crate::library) fn values_of(&self, fields: &Fields, header: Vec<(usize, u64)>) -> Result<Values, Error> {
        let mut given = typed::read(self, fields.iter().map(|(name, value)| (&**name, value.clone())))?;
        given.header = header;
        Values::new(self, given)
    }
}

impl Values {
    pub(in crate::library) fn changed_by(self, words: impl IntoIterator<Item: AsRef<str>>) -> Result<Self, Error> {
        let Self { message, mut given, .. } = self;
        let changes = assignments::read(&message, words)?;
        given.header.retain(|(place, _)| changes.header.iter().all(|(changed, _)| changed != place));
        given.header.extend(changes.header);
        merge(message.spec().model(), &|name| message.payload().field(name), &mut given.entries, changes.entries);
        Self::new(&message, given)
    }
}

/// A change within a group keeps the group's other values.
fn merge<'a>(spec: &'a Spec, find: &dyn Fn(&str) -> Option<&'a Field>, entries: &mut Entries, changes: Entries) {
    for (key, new) in changes {
        let Some((_, old)) = entries.iter_mut().find(|(own, _)| own.text() == key.text()) else {
            entries.push((key, new));
            continue;
        };
        let group = key.text().and_then(find).filter(|field| matches!(field.shape, Shape::Group(_)));
        match (group, &mut old.kind, new.kind) {
            (Some(group), NodeKind::Map(old), NodeKind::Map(new)) => {
                merge(spec, &|name| inner(spec, group, name), old, new);
            }
            (_, old, new) => *old = new,
        }
    }
}
