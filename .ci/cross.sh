# Sourced by the scripts that build for other machines. It defines `need`, `wait_for_terminal`, `cross_cargo` and
# `link_for_host`.

cache=${XDG_CACHE_HOME:-$HOME/.cache}/cmdwire

as_root() { if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi; }

update_package_lists() {
  [ -n "${lists_updated:-}" ] || as_root apt-get update -qq
  lists_updated=yes
}

install_packages() {
  update_package_lists
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "$@" > /dev/null
}

# need PROGRAM PACKAGE...: installs the Debian packages unless the program is there.
need() { command -v "$1" > /dev/null || install_packages "${@:2}"; }

# wait_for_terminal LOG: prints the path of the pseudo-terminal that a program in the background names in that file.
wait_for_terminal() {
  for _ in {1..300}; do
    grep -s -m 1 -o '/dev/pts/[0-9]\+' "$1" && return
    sleep 0.1
  done
  echo "no pseudo-terminal was opened: $(cat "$1")" >&2
  return 1
}

# Debian's Rust comes with the standard library's source. It is unpacked, not installed, so that it does not replace
# the machine's own.
unpack_debian_rust() {
  [ -e "$cache/rust/complete" ] && return
  update_package_lists
  local packages downloads
  packages=$(apt-get install -s --no-install-recommends rustc-web cargo-web rust-web-src | awk '$1 == "Inst" { print $2 }')
  packages+=" $(apt-cache depends rust-web-llvm | sed -n 's|.*Depends: llvm-\([0-9]*\)$|lld-\1|p')"
  downloads=$(mktemp -d)
  # shellcheck disable=SC2086
  (cd "$downloads" && apt-get download -qq $packages rustc-web cargo-web rust-web-src 2> /dev/null)
  mkdir -p "$cache/rust"
  for package in "$downloads"/*.deb; do dpkg -x "$package" "$cache/rust"; done
  rm -r "$downloads"
  ln -sf "$cache"/rust/usr/lib/llvm-*/bin/lld "$cache/rust/usr/bin/rust-lld"
  touch "$cache/rust/complete"
}

# Cargo, able to compile the standard library itself.
cargo_with_library_source() {
  if rustup component add rust-src > /dev/null 2>&1; then
    RUSTC_BOOTSTRAP=1 cargo "$@"
  else
    unpack_debian_rust >&2
    local usr=$cache/rust/usr
    PATH=$usr/bin:$PATH LD_LIBRARY_PATH=$usr/lib:$usr/lib/$(uname -m)-linux-gnu RUSTC=$usr/bin/rustc RUSTC_BOOTSTRAP=1 \
      "$usr/bin/cargo" "$@"
  fi
}

# cross_cargo TARGET COMMAND ARGUMENT...: runs Cargo for that target. `library` names the parts of the standard library
# to compile where rustup has no finished one.
cross_cargo() {
  if rustup target add "$1" > /dev/null 2>&1; then
    cargo "$2" --target "$1" "${@:3}"
  else
    cargo_with_library_source "$2" --target "$1" "-Zbuild-std=${library:-core}" "${@:3}"
  fi
}

# link_for_host PROFILE: links the program of tests/firmware that holds everything, for this machine.
link_for_host() {
  cargo rustc --locked --profile "$1" --target-dir target/cross --manifest-path tests/firmware/Cargo.toml --bin everything \
    -- -Clink-arg=-nostartfiles -lc
}
