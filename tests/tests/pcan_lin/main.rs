//! The PCAN-LIN client against its simulator.

mod can;
mod lin_settings;
mod lin_traffic;
mod manual;
mod misuse;
mod module;
mod rig;
mod scheduler;

use std::collections::BTreeSet;

use cmdwire_runtime::table::CommandInfo;

#[test]
fn every_command_goes_to_the_simulator_and_back() {
    module::the_baud_rate_waits_for_initialize();
    module::rs232_errors_are_counted_and_cleared_one_by_one();
    module::versions_are_those_of_the_manual();
    module::reset_loads_what_was_saved();
    module::defaults_leave_the_flash_alone();
    can::settings_start_at_their_defaults_and_read_back();
    can::frames_reach_the_bus();
    can::errors_are_counted_and_need_both_mask_bits();
    lin_settings::plain_settings_read_back();
    lin_settings::timeouts_read_back_and_reset();
    lin_settings::sets_of_ids_agree_with_single_ids();
    lin_settings::frame_lengths_read_back_and_reshape_the_slave_data();
    lin_traffic::a_slave_answers_its_header();
    lin_traffic::errors_are_counted_and_cleared_one_by_one();
    scheduler::it_holds_fifty_entries();
    scheduler::the_master_runs_its_entries_in_time();

    let answered = rig::answered();
    let commands = pcan_lin::COMMANDS;
    let missed: Vec<_> = commands.iter().map(CommandInfo::name).filter(|name| !answered.contains(name)).collect();
    assert_eq!(missed, [""; 0]);
    assert_eq!(commands.iter().map(CommandInfo::code).collect::<BTreeSet<_>>().len(), 79);
}
