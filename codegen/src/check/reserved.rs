//! Names that a generated crate uses itself.

/// Types at the root of every generated crate, and those of Rust's prelude that its code names.
pub(super) const TYPES: &[&str] = &[
    "AsyncClient",
    "Client",
    "Clone",
    "Copy",
    "Debug",
    "Default",
    "Device",
    "Eq",
    "Err",
    "Event",
    "Failure",
    "From",
    "Hash",
    "Header",
    "Into",
    "None",
    "Ok",
    "Option",
    "PartialEq",
    "Protocol",
    "Reply",
    "Request",
    "Result",
    "Self",
    "Some",
    "Wire",
];

/// Methods of the `Device` trait that stand for no command.
pub(super) const METHODS: &[&str] = &[];

/// Variants that every enum has.
pub(super) const ENUM_VARIANTS: &[&str] = &["Unlisted"];

/// Keys that stand among an answer's values to say which answer it is.
pub(super) const ANSWER_FIELDS: &[&str] = &["stage", "failure"];
