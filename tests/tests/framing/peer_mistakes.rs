//! Framing mistakes that other protocol libraries have shipped.

use cmdwire_runtime::frame::{Fault, ReadError};
use mach_eth::{Event, EventDecoder};

use crate::scan::hex;

const BOOT_UP: &str = "02 01 00 00 01 03";

fn outcome(item: &Result<Event, ReadError>) -> Result<bool, (usize, Fault)> {
    match item {
        Ok(event) => Ok(matches!(event, Event::BootUp(_))),
        Err(ReadError::Skipped(skipped)) => Err((skipped.len, skipped.fault)),
        Err(other) => panic!("{other}"),
    }
}

fn feed(decoder: &mut EventDecoder, bytes: &[u8]) -> Vec<Result<bool, (usize, Fault)>> {
    decoder.feed(bytes).map(|item| outcome(&item)).collect()
}

#[test]
fn a_false_start_does_not_swallow_the_frames_behind_it() {
    let stream = hex(&format!("02 6B 0C 00 {BOOT_UP} {BOOT_UP} {BOOT_UP}"));
    assert_eq!(feed(&mut EventDecoder::new(), &stream), [Err((4, Fault::End)), Ok(true), Ok(true), Ok(true)]);
}

#[test]
fn a_flush_frees_the_frame_behind_a_false_start() {
    let mut decoder = EventDecoder::new();
    assert_eq!(feed(&mut decoder, &hex(&format!("02 6B 40 00 {BOOT_UP}"))), []);
    assert_eq!(decoder.flush().map(|item| outcome(&item)).collect::<Vec<_>>(), [Err((4, Fault::Unfinished)), Ok(true)]);
}

#[test]
fn a_corrupt_length_is_not_waited_for() {
    let stream = hex(&format!("02 6B FF FF {BOOT_UP}"));
    assert_eq!(feed(&mut EventDecoder::new(), &stream), [Err((4, Fault::Length)), Ok(true)]);
}

#[test]
fn an_empty_payload_comes_out_with_its_last_byte() {
    let mut decoder = EventDecoder::new();
    let counts: Vec<usize> = hex(BOOT_UP).chunks(1).map(|byte| feed(&mut decoder, byte).len()).collect();
    assert_eq!(counts, [0, 0, 0, 0, 0, 1]);
}

#[test]
fn a_stream_of_start_bytes_is_one_run() {
    let stream = [vec![0x02; 200_000], hex(BOOT_UP)].concat();
    assert_eq!(feed(&mut EventDecoder::new(), &stream), [Err((200_000, Fault::Length)), Ok(true)]);
}
