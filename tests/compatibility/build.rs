//! Generates the frozen specs.

fn main() {
    cmdwire_codegen::build("format-1/kiln.yaml");
    cmdwire_codegen::build("format-1/vane.yaml");
}
