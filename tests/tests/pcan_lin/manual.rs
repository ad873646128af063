//! The simulator against the exchanges that the manual prints.

use cmdwire_codegen::model::Origin;
use cmdwire_tests::corpus;
use pcan_lin::LinInsertSchedulerEntry;

use crate::rig::Rig;

#[test]
fn a_new_module_gives_every_printed_answer() {
    let interpreter = corpus::load(include_str!("../../../specs/pcan-lin.yaml"));
    let mut exchanges = 0;
    for command in &interpreter.spec().commands {
        let name = command.request.name.as_str();
        for example in command.examples.iter().filter(|example| example.origin == Origin::Document) {
            let [request, answer] = example.frames.as_slice() else { continue };
            let mut rig = Rig::new();
            // These two examples say that the scheduler has an entry.
            if matches!(name, "lin_get_scheduler_entry" | "lin_set_master_status") {
                rig.call(LinInsertSchedulerEntry { timestamp: 50, id: 0x10 });
            }
            assert_eq!(rig.exchange(&request.bytes), answer.bytes, "{name}");
            exchanges += 1;
        }
    }
    assert!(exchanges >= 85, "only {exchanges} exchanges");
}
