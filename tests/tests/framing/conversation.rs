//! Pairing answers with requests.

use cmdwire_runtime::conversation::{Conversation, Reading};
use cmdwire_runtime::table::{ResponseKind, Side, Table};
use cmdwire_runtime::{CanFrame, Protocol};

use crate::scan::hex;

/// What each line of a trace is: its message and, for an answer, the line of its request.
fn follow<const N: usize>(table: &'static Table, trace: &[&str]) -> Vec<String> {
    let mut conversation = Conversation::<N>::new(table);
    let mut tickets = Vec::new();
    let read = |(line, text): (usize, &&str)| {
        let side = if text.starts_with('>') { Side::Host } else { Side::Device };
        let bytes = text[2..].parse::<CanFrame>().map_or_else(|_| hex(&text[2..]), |frame| frame.as_packet().to_vec());
        let frame = table.framing().read_frame(side, &bytes, &mut []).unwrap();
        let asked = |ticket| {
            tickets
                .iter()
                .find(|(known, _)| Some(*known) == ticket)
                .map_or("none".into(), |(_, line)| format!("{line}"))
        };
        match conversation.observe(side, &frame).0 {
            Reading::Request { ticket, .. } => {
                tickets.push((ticket, line));
                "request".into()
            }
            Reading::Response { kind: ResponseKind::Stage(_), ticket, .. } => format!("stage to {}", asked(ticket)),
            Reading::Response { kind: ResponseKind::Reply, ticket, .. } => format!("reply to {}", asked(ticket)),
            Reading::Response { ticket, .. } => format!("failure to {}", asked(ticket)),
            Reading::Event { .. } => "event".into(),
            Reading::WrongLength { ticket, .. } => format!("wrong length to {}", asked(ticket)),
            _ => "unknown".into(),
        }
    };
    trace.iter().enumerate().map(read).collect()
}

const PCAN: &Table = pcan_lin::Protocol::TABLE;
const ETH: &Table = mach_eth::Protocol::TABLE;

#[test]
fn sequence_numbers_pair_replies_in_any_order() {
    let trace = ["> 02 10 0B 1B", "> 02 20 16 36", "< 02 22 05 00 27", "< 02 12 00 96 84"];
    assert_eq!(follow::<4>(PCAN, &trace), ["request", "request", "reply to 1", "reply to 0"]);
}

#[test]
fn a_request_that_lost_its_reply_does_not_take_the_next_one() {
    let trace = ["> 02 00 0B 0B", "> 02 00 16 16", "< 02 02 05 00 07", "< 02 02 05 00 07"];
    assert_eq!(follow::<4>(PCAN, &trace), ["request", "request", "reply to 1", "unknown"]);
}

#[test]
fn a_return_code_or_a_wrong_length_ends_the_wait() {
    let trace = ["> 02 00 0B 0B", "< 02 01 09 08", "> 02 00 0B 0B", "< 02 03 01 02 03 03", "< 02 01 09 08"];
    assert_eq!(
        follow::<4>(PCAN, &trace),
        ["request", "failure to 0", "request", "wrong length to 2", "failure to none"]
    );
}

#[test]
fn an_echo_is_an_event_although_it_has_the_replys_code() {
    let echo = "< 02 40 05 00 21 03 01 02 03 6F 03";
    let trace = ["> 02 40 05 00 21 03 01 02 03 6F 03", echo, "< 02 40 00 00 40 03", echo];
    assert_eq!(follow::<4>(ETH, &trace), ["request", "event", "reply to 0", "event"]);
}

#[test]
fn a_failure_goes_to_the_command_that_it_names() {
    let trace = ["> 02 30 00 00 30 03", "> 02 11 00 00 11 03", "< 02 FF 02 00 F0 30 21 03"];
    assert_eq!(follow::<4>(ETH, &trace), ["request", "request", "failure to 0"]);
}

#[test]
fn stages_keep_the_request_waiting_and_echoes_pick_it() {
    let trace = ["> 02 41 01 21 63 03", "< 02 41 01 01 43 03", "> 02 41 01 22 64 03", "< 02 41 02 E3 21 47 03"];
    assert_eq!(follow::<4>(mach_lin::Protocol::TABLE, &trace), ["request", "stage to 0", "request", "failure to 0"]);
}

#[test]
fn a_can_frame_is_read_by_the_identifier_that_a_request_named() {
    let trace = ["> 700#020000120567", "> 123#R", "< 123#FF", "< 567#FF", "> 700#7F01FF000345", "< 345#", "< 345#"];
    let wanted = ["request", "request", "reply to 1", "failure to 0", "request", "reply to 4", "reply to 4"];
    assert_eq!(follow::<4>(esd_can::Protocol::TABLE, &trace), wanted);
}

#[test]
fn beyond_its_room_the_oldest_request_is_dropped() {
    let trace = ["> 02 30 00 00 30 03", "> 02 31 00 00 31 03", "< 02 30 00 00 30 03", "< 02 31 00 00 31 03"];
    assert_eq!(follow::<1>(ETH, &trace), ["request", "request", "reply to none", "reply to 1"]);
}
