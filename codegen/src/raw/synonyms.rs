//! The words that manuals and other tools use for our keys and types.

/// Each key, with the other words for it. A word that stands twice means the first key that its map has.
const KEYS: [(&str, &[&str]); 22] = [
    ("code", &["id", "cmd", "command"]),
    ("commands", &["messages", "requests"]),
    ("const", &["value", "constant", "fixed"]),
    ("doc", &["description", "summary", "comment", "desc", "note"]),
    ("encoding", &["charset"]),
    ("endian", &["byte_order", "byteorder"]),
    ("enum", &["values", "names", "options"]),
    ("events", &["notifications"]),
    ("failures", &["errors", "exceptions"]),
    ("item", &["of", "element"]),
    ("length", &["size", "count"]),
    ("protocol", &["name"]),
    ("request", &["params", "parameters", "args", "arguments", "fields", "data", "payload"]),
    ("fields", &["params", "parameters", "data", "payload"]),
    ("received", &["rx", "receive"]),
    ("reflect_in", &["refin"]),
    ("reflect_out", &["refout"]),
    ("reply", &["response", "answer", "returns"]),
    ("scale", &["factor", "resolution", "gain", "multiplier"]),
    ("sent", &["tx"]),
    ("types", &["enums", "structs", "definitions"]),
    ("xor_out", &["final_xor"]),
];

/// The one among `keys` that `word` is another word for.
pub(super) fn key(word: &str, keys: &[&str]) -> Option<&'static str> {
    KEYS.iter().find(|(key, others)| others.contains(&word) && keys.contains(key)).map(|(key, _)| *key)
}

/// How to write the type that another language calls `name`.
pub(super) fn field_type(name: &str) -> Option<String> {
    let name = name.to_lowercase();
    for (suffix, endian) in [("le", "little"), ("be", "big")] {
        if let Some(number) = name.strip_suffix(suffix).and_then(|rest| sized_number(rest.trim_end_matches('_'))) {
            return Some(format!("{{ type: {number}, endian: {endian} }}"));
        }
    }
    let own = match name.as_str() {
        "string" | "str" | "char" | "ascii" => "text",
        "byte" | "uchar" => "u8",
        "word" | "ushort" => "u16",
        "short" => "i16",
        "dword" => "u32",
        "float" => "f32",
        "double" => "f64",
        "array" => "list",
        "bcd" => "{ type: u8, digits: bcd }",
        _ => return sized_number(name.trim_end_matches("_t")),
    };
    Some(own.into())
}

/// Our name of a number whose name ends in its bits, such as `uint16` or `float32`.
fn sized_number(name: &str) -> Option<String> {
    let (kind, bits) = name.split_at(name.find(|c: char| c.is_ascii_digit())?);
    let letter = match (kind, bits) {
        ("u" | "uint" | "unsigned", "8" | "16" | "24" | "32" | "48" | "64") => 'u',
        ("i" | "s" | "int" | "sint" | "signed", "8" | "16" | "24" | "32" | "48" | "64") => 'i',
        ("f" | "float" | "real", "32" | "64") => 'f',
        _ => return None,
    };
    Some(format!("{letter}{bits}"))
}
