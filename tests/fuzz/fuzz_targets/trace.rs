//! Any file is read as a trace without a panic, and gives the same bytes in chunks as in one piece.

#![no_main]

use cmdwire::trace::{Entry, Reader};
use cmdwire_runtime::table::Side;

/// Each byte that was read, with its side; `None` if some of the text is no trace.
fn read(text: &[u8], is_can: bool, chunk_len: usize) -> Option<Vec<(Option<Side>, u8)>> {
    let mut reader: Reader = Reader::new(is_can, Some(Side::Host));
    let entries: Vec<(usize, Entry)> =
        text.chunks(chunk_len).chain([&[][..]]).flat_map(|chunk| reader.read(chunk)).collect();
    let mut all: Vec<(Option<Side>, u8)> = Vec::new();
    for (_, entry) in entries {
        match entry {
            Entry::Bytes(side, bytes) => all.extend(bytes.into_iter().map(|byte: u8| (side, byte))),
            Entry::Foreign => {}
            Entry::Unreadable(_) | Entry::Binary => return None,
        }
    }
    Some(all)
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let [choice, text @ ..] = input else { return };
    let (is_can, chunk_len): (bool, usize) = (choice % 2 == 1, usize::from(choice / 2) + 1);
    assert_eq!(read(text, is_can, chunk_len), read(text, is_can, usize::MAX));
});
