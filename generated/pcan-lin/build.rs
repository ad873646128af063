//! Generates the crate from its spec.

fn main() {
    cmdwire_codegen::build_text(cmdwire_specs::PCAN_LIN.file, cmdwire_specs::PCAN_LIN.text);
}
