//! Generates the crate from its spec.

fn main() {
    cmdwire_codegen::build_text(cmdwire_specs::MACH_ETH.file, cmdwire_specs::MACH_ETH.text);
}
