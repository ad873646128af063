//! Starts the program and collects what it says.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

/// What a finished run gave.
#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    /// Standard output of a run that must have succeeded.
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!(self.status, 0, "{self:#?}");
        self.stdout
    }

    /// Asserts the exit status, and that standard error holds `words`.
    #[track_caller]
    pub fn fails(&self, status: i32, words: &str) {
        assert!(self.status == status && self.stderr.contains(words), "expected {status} and `{words}`: {self:#?}");
    }
}

/// The program, with colour left to its own judgement.
pub fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_cmdwire"));
    command.args(arguments).env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR");
    command
}

pub fn run(arguments: &[&str]) -> Run {
    finish(&mut command(arguments), b"")
}

pub fn run_in(folder: &Path, arguments: &[&str]) -> Run {
    finish(command(arguments).current_dir(folder), b"")
}

/// Runs `command` to its end, with `input` on standard input.
pub fn finish(command: &mut Command, input: &[u8]) -> Run {
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        // The program may end without reading it all.
        scope.spawn(move || stdin.write_all(input).ok());
        child.wait_with_output().unwrap()
    });
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { status: output.status.code().expect("no signal"), stdout: text(output.stdout), stderr: text(output.stderr) }
}

/// A folder that holds a small spec as `lamp.yaml`.
pub fn lamp_folder() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("lamp.yaml"), LAMP).unwrap();
    folder
}

pub const LAMP: &str = include_str!("lamp.yaml");

pub const LAMP_IN_GERMAN: &str =
    "format: 1\ntranslates: lamp\nlanguage: de\nmessages:\n  dim: { doc: Dimmt die Lampe. }\n";

/// Runs Cargo in a crate outside the workspace. It takes the workspace's versions, which are already downloaded.
pub fn cargo(folder: &Path, arguments: &[&str]) -> Run {
    std::fs::copy(concat!(env!("CARGO_MANIFEST_DIR"), "/../Cargo.lock"), folder.join("Cargo.lock")).unwrap();
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(arguments).current_dir(folder).env("CARGO_NET_OFFLINE", "true").env("CARGO_PROFILE_DEV_DEBUG", "false");
    finish(cargo.env("CARGO_TARGET_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).join("outside")), b"")
}
