//! The cmdwire command line.

fn main() -> std::process::ExitCode {
    cmdwire::main()
}
