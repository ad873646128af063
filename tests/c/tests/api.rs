//! Programs in C that are written against the generated API.

use std::fs;

use cmdwire_codegen::{Config, Side, Spec, Target};

use crate::ROOT;
use crate::compiler::Folder;

pub fn spec(path: &str) -> Spec {
    Spec::open(format!("{ROOT}/{path}")).unwrap()
}

/// Builds a program from these sources, runs it, and gives what it prints.
pub fn run(folder: &Folder, sources: &[&str], options: &str) -> String {
    let objects = sources
        .iter()
        .map(|source| folder.compile_with(source, &format!("-std=c99 -Wall -Wextra -pedantic -Werror {options}")));
    let objects: Vec<String> = objects.map(|object| object.unwrap_or_else(|why| panic!("{why}"))).collect();
    let objects: Vec<&str> = objects.iter().map(String::as_str).collect();
    folder.link_and_run("program", &objects, "").unwrap_or_else(|why| panic!("{why}"))
}

#[test]
fn the_mistakes_of_other_generators_are_not_made() {
    let folder = Folder::generate("api/pitfalls", &spec("tests/c/specs/pitfalls.yaml"), None);
    run(&folder, &["pitfalls.c", &format!("{ROOT}/tests/c/programs/mistakes.c")], "");
}

#[test]
fn options_make_long_arrays_and_buffers_small() {
    let folder = Folder::generate("api/limits", &spec("tests/c/specs/long-frames.yaml"), None);
    let options = "-DLONG_FRAMES_ARRAY_LIMIT=40 -DLONG_FRAMES_SEND_LIMIT=32 -DLONG_FRAMES_REQUEST_BUFFER_SIZE=64 -DLONG_FRAMES_CRC_TABLES=0";
    run(&folder, &["long_frames.c", &format!("{ROOT}/tests/c/programs/limits.c")], options);
}

#[test]
fn a_size_option_that_only_one_file_has_fails_the_link() {
    let folder = Folder::generate("api/options", &spec("tests/c/specs/long-frames.yaml"), None);
    let library = folder.compile("long_frames.c").unwrap();
    for option in ["REQUEST_BUFFER_SIZE", "RESPONSE_BUFFER_SIZE", "ARRAY_LIMIT"] {
        let program = folder.compile_with("long_frames_examples.c", &format!("-DLONG_FRAMES_{option}=64")).unwrap();
        let fault = folder.link_and_run("examples", &[&library, &program], "").unwrap_err();
        assert!(fault.contains("init_with_size_options"), "{fault}");
    }
}

#[test]
fn one_side_leaves_the_other_out_and_still_passes_the_examples() {
    for (side, own, other) in
        [(Side::Host, "mach_lin_host_t", "mach_lin_device_t"), (Side::Device, "mach_lin_device_t", "mach_lin_host_t")]
    {
        let folder = Folder::generate(&format!("api/{own}"), &spec("specs/mach-lin.yaml"), Some(side));
        let header = fs::read_to_string(folder.path.join("mach_lin.h")).unwrap();
        assert!(header.contains(own) && !header.contains(other));
        assert!(run(&folder, &["mach_lin.c", "mach_lin_examples.c"], "").ends_with("examples hold\n"));
    }
}

#[test]
fn the_examples_program_fails_if_a_codec_is_wrong() {
    let folder = Folder::generate("api/wrong", &spec("specs/mach-lin.yaml"), Some(Side::Device));
    let source = folder.path.join("mach_lin.c");
    fs::write(&source, fs::read_to_string(&source).unwrap().replace("message->minor", "message->major")).unwrap();
    let objects = ["mach_lin.c", "mach_lin_examples.c"].map(|source| folder.compile(source).unwrap());
    let fault = folder.link_and_run("examples", &[&objects[0], &objects[1]], "").unwrap_err();
    assert!(fault.contains("this example does not hold"), "{fault}");
}

#[test]
fn the_same_spec_gives_the_same_bytes() {
    let generate = || Config::new().target(Target::C).generate(&spec("specs/pcan-lin.yaml")).unwrap();
    assert!(generate() == generate());
}

/// The page's block of YAML is its spec. Its first block of C is a device, and its second is a host.
#[test]
fn the_programs_in_the_manual_do_what_the_manual_says() {
    let page = fs::read_to_string(format!("{ROOT}/docs/c.md")).unwrap();
    let blocks = |language: &str| -> Vec<&str> {
        page.split(&format!("```{language}\n")).skip(1).map(|rest| rest.split_once("```").unwrap().0).collect()
    };
    let spec = Spec::parse("lamp.yaml", blocks("yaml")[0]).unwrap();
    assert!(spec.warnings().is_empty());
    let folder = Folder::generate("api/manual", &spec, None);
    let [device, host] = blocks("c")[..] else { panic!("the page has another program") };
    fs::write(folder.path.join("device.c"), device).unwrap();
    fs::write(folder.path.join("host.c"), host).unwrap();
    assert_eq!(run(&folder, &["lamp.c", "device.c"], ""), blocks("text")[0]);
    run(&folder, &["lamp.c", "host.c", &format!("{ROOT}/tests/c/programs/manual_platform.c")], "");
}
