//! What all subcommands share: help, finding a spec, and exit statuses.

use std::process::Stdio;

use crate::program::{command, finish, run, run_in};

#[test]
fn every_help_has_an_example() {
    let help = run(&["--help"]).ok();
    let listed =
        help.lines().skip_while(|line| *line != "Commands:").skip(1).map_while(|line| line.split_whitespace().next());
    let names: Vec<&str> = listed.filter(|name| *name != "help").collect();
    assert!(names.contains(&"check"));
    for name in names {
        let help = run(&[name, "--help"]).ok();
        assert!(
            help.split_once("Example").is_some_and(|(_, rest)| rest.contains(&format!("cmdwire {name}"))),
            "{help}"
        );
    }
}

#[test]
fn completions_name_the_subcommands() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert!(run(&["completions", shell]).ok().contains("encode"), "{shell}");
    }
    run(&["completions", "dos"]).fails(2, "bash");
}

#[test]
fn a_missing_spec_gets_a_hint() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("lamp.yaml"), "").unwrap();
    run(&["doc", "mach-etth"]).fails(1, "did you mean `mach-eth`?");
    run(&["doc", "zzz"]).fails(1, "pcan-lin, mach-lin, mach-eth, esd-can");
    run(&["doc", "no/such.yaml"]).fails(1, "cannot read no/such.yaml");
    run(&["doc", "\u{1b}[2J"]).fails(1, "`\\u{1b}[2J`");
    run_in(folder.path(), &["doc", "lamp"]).fails(1, "did you mean `lamp.yaml`?");
    run(&["doc"]).fails(2, "<SPEC>");
}

#[cfg(unix)]
#[test]
fn arguments_that_are_not_utf8_are_refused() {
    let odd = <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(b"a=\xFF");
    finish(command(&["check"]).arg(odd), b"").fails(1, "there is no file");
    finish(command(&["encode", "mach-lin", "write_configuration"]).arg(odd), b"").fails(2, "UTF-8");
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    for arguments in [&["doc", "mach-lin"][..], &["check", "mach-lin"], &["schema"], &["completions", "zsh"]] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = command(arguments).stdout(writer).stderr(Stdio::piped()).output().unwrap();
        assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]), "{arguments:?}");
    }
}
