//! The specs that ship with cmdwire.
