# Sourced by the scripts that install cmdwire as an outsider would. It moves from the checkout to a folder outside it.

checkout=$PWD
scratch=$(mktemp -d)
trap 'kill $(jobs -p) 2>/dev/null || true; rm -rf "$scratch"' EXIT
export CARGO_TARGET_DIR="$scratch/target" CARGO_PROFILE_DEV_DEBUG=false PATH="$scratch/bin:$PATH"
cd "$scratch" || exit

# use_program SOURCE: runs the installed program, and tests a new crate, which must take cmdwire from that source.
use_program() {
  cmdwire check
  echo '> 02 11 00 00 11 03' | cmdwire decode mach-eth | grep read_serial_number
  cmdwire new lamp
  grep -F "$1" lamp/Cargo.toml
  cargo test --quiet --manifest-path lamp/Cargo.toml
}

# use_shipped_crate LINES: runs a rig against the simulator. The lines end its manifest, and say where mach-eth is.
use_shipped_crate() {
  cargo new --quiet --vcs none rig
  echo "$1" >> rig/Cargo.toml
  cat > rig/src/main.rs <<'RUST'
fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut gateway = mach_eth::Client::tcp(std::env::args().nth(1).ok_or("no address")?)?;
    gateway.call(mach_eth::EthWritePort { port: 8123 })?;
    println!("port {}", gateway.call(mach_eth::EthReadPort)?.port);
    Ok(())
}
RUST
  local address
  mkfifo address
  cmdwire simulate mach-eth --tcp 127.0.0.1:0 > address &
  exec 3< address
  read -r -u 3 address
  cargo run --quiet --manifest-path rig/Cargo.toml -- "$address" | grep 'port 8123'
}
