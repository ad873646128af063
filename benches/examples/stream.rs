//! Writes the workload to standard output, as many times as the argument says.

use std::io::{self, Write};

fn main() -> io::Result<()> {
    let times = std::env::args().nth(1).and_then(|times: String| times.parse().ok()).unwrap_or(1);
    let stream: Vec<u8> = cmdwire_benchmarks::workload::frames().concat();
    (0..times).try_for_each(|_| io::stdout().write_all(&stream))
}
