//! Programs on the Rust API that the second release added. They must keep compiling and passing as they are.

mod captures;
mod clients;
mod devices;
mod library;

use std::time::Duration;

use cmdwire_codegen::{Spec, Value};

/// A time-out that is not meant to pass, however loaded the machine is.
const PATIENT: Duration = Duration::from_secs(60);

fn spec(name: &str) -> Spec {
    Spec::open(format!("{}/second-release/specs/{name}.yaml", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn int(number: i128) -> Value {
    Value::Integer(number)
}
