//! Generates the crate from its spec.

fn main() {
    cmdwire_codegen::build_text(cmdwire_specs::ESD_CAN.file, cmdwire_specs::ESD_CAN.text);
}
