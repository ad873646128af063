//! The program in `generated-crates.md` that uses the page's own spec. The build script takes both from the page.

mod thermostat {
    include!(concat!(env!("OUT_DIR"), "/thermostat.rs"));
}

include!(concat!(env!("OUT_DIR"), "/thermostat_program.rs"));

#[test]
fn the_program_on_the_pages_own_spec_runs() {
    main().unwrap();
}
