//! What authors reach for that the language does not have, and what to write instead.

/// Advice for a key that other languages have.
pub(crate) fn key(name: &str) -> Option<&'static str> {
    Some(match name {
        "<<" => "YAML's merge key is not read: share keys through a named type under `types`",
        "if" | "condition" | "cond" => "a spec has no expressions: `when` and `unless` test one earlier field",
        "expr" | "expression" | "formula" | "calc" => {
            "a spec has no expressions: `scale` and `offset` convert a number"
        }
        "include" | "import" | "imports" => "a spec is one file: copy the types that it needs",
        "align" | "alignment" => "fields are not aligned: write the gap as a field with `reserved`",
        "encoding" | "charset" => "`text` is UTF-8: use `bytes` for any other encoding",
        "compression" | "encryption" | "cipher" => "payloads are not transformed: describe such a payload as `bytes`",
        "gap" | "idle" | "silence" => "timing cannot end a frame: its length, its `end` or its message does",
        "fragments" | "segments" => "a message is one frame: describe each piece as a message of its own",
        "min" | "max" => "write both limits as `range: 0..9`, or for bytes, text and lists as `length: 0..9`",
        "description" | "summary" => "did you mean `doc`?",
        _ => return None,
    })
}

/// Advice for a type that other languages have.
pub(crate) fn field_type(name: &str) -> Option<&'static str> {
    Some(match name {
        "varint" | "leb128" | "vlq" => "an integer's size is fixed: describe one of varying size as `bytes`",
        "f16" | "half" => "floats have 32 or 64 bits: read this one as `u16`",
        "utf16" | "wstring" => "`text` is UTF-8: use `bytes` for any other encoding",
        "u128" | "i128" => "an integer has at most 64 bits: use `bytes`",
        "string" | "str" | "char" | "ascii" => "did you mean `text`?",
        "byte" | "uint8" | "uint8_t" => "did you mean `u8`?",
        "word" | "uint16" | "uint16_t" => "did you mean `u16`?",
        "dword" | "uint32" | "uint32_t" => "did you mean `u32`?",
        "float" => "did you mean `f32`?",
        "double" => "did you mean `f64`?",
        "array" => "did you mean `list`?",
        "enum" => "give the integer as `type`, and the names under `enum`",
        "struct" | "group" => "leave `type` out, and give the group's `fields`",
        _ => return None,
    })
}
