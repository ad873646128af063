//! The cmdwire command line.

fn main() {}
