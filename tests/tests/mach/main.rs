//! The two MACH simulators, driven through their generated clients and with raw bytes.

mod c_device;
mod eth_can;
mod eth_device;
mod eth_lin;
mod eth_misuse;
mod lin;
mod manual;
mod noise;
mod rig;

#[test]
fn every_mach_lin_command_is_called() {
    lin::tells_who_it_is();
    lin::configuration_is_read_back_saved_loaded_and_reset();
    lin::master_sends_frames_and_reads_slaves();
    lin::slave_answers_and_receives_through_its_buffers();
    lin::bootloader_is_silent_until_power_is_cycled();
    assert_eq!(rig::never_called(mach_lin::COMMANDS), [""; 0]);
}

#[test]
fn every_mach_eth_command_is_called() {
    eth_device::tells_who_it_is();
    eth_device::network_settings_are_read_back_and_wait_for_a_restart();
    eth_device::output_and_input_follow_the_pins();
    eth_device::bootloader_is_silent_until_power_is_cycled();
    eth_lin::configuration_is_read_back_saved_loaded_and_reset();
    eth_lin::master_echoes_what_it_sends_and_reads();
    eth_lin::slave_answers_and_receives_through_its_buffers();
    eth_can::configuration_is_read_back_saved_loaded_and_reset();
    eth_can::time_quanta_hide_the_rates();
    eth_can::echoes_can_be_switched_off();
    eth_can::each_channel_counts_time_from_its_start();
    assert_eq!(rig::never_called(mach_eth::COMMANDS), [""; 0]);
}
