//! Decoding and encoding 200,000 frames, in one buffer and in the pieces that a port delivers.

use std::hint::black_box;

use cmdwire_benchmarks::contenders::{
    Binrw, ByHand, Cmdwire, Contender, Deku, Pdl, digest_borrowing, digest_by_hand_bytewise, digest_by_hand_in_pieces,
    digest_in_pieces,
};
use cmdwire_benchmarks::digest::Digest;
use cmdwire_benchmarks::escaped;
use cmdwire_benchmarks::race::Race;
use cmdwire_benchmarks::workload::{self, FRAMES};

type Reader = fn(&[u8], usize) -> Digest;

fn main() {
    let frames = workload::frames();
    let stream = frames.concat();
    decode(&stream);
    encode(&stream);
    feed(&stream, 64, digest_by_hand_in_pieces);
    feed(&stream, 1, digest_by_hand_bytewise);
    noise(&stream, &workload::damaged(&frames));
    escaped();
}

fn decode(stream: &[u8]) {
    fn enter<'a, C: Contender>(race: &mut Race<'a>, stream: &'a [u8]) {
        assert_eq!(C::digest(stream), digest_borrowing(stream), "{} reads other values", C::NAME);
        race.enter(C::NAME, || C::digest(black_box(stream)));
    }
    let mut race = Race::new("decode, one buffer", FRAMES);
    for enter in [enter::<ByHand>, enter::<Cmdwire>, enter::<Binrw>, enter::<Pdl>, enter::<Deku>] {
        enter(&mut race, stream);
    }
    race.enter("hand-written, borrowing", || digest_borrowing(black_box(stream)));
    race.run();
}

fn encode(stream: &[u8]) {
    fn enter<'a, C: Contender + 'a>(race: &mut Race<'a>, stream: &[u8]) {
        let (messages, mut out) = (C::messages(stream), vec![0; stream.len()]);
        assert!(C::encode(&messages, &mut out) == stream.len() && out == stream, "{} writes other bytes", C::NAME);
        race.enter(C::NAME, move || C::encode(black_box(&messages), black_box(&mut out)));
    }
    let mut race = Race::new("encode", FRAMES);
    for enter in [enter::<ByHand>, enter::<Cmdwire>, enter::<Binrw>, enter::<Pdl>, enter::<Deku>] {
        enter(&mut race, stream);
    }
    race.run();
}

fn feed(stream: &[u8], piece_len: usize, by_hand: Reader) {
    read_in_pieces(&format!("decode, {piece_len} at a time"), (stream, piece_len), by_hand, digest_in_pieces);
}

fn read_in_pieces(title: &str, (stream, piece_len): (&[u8], usize), by_hand: Reader, generated: Reader) {
    let expected = by_hand(stream, piece_len);
    assert!(expected.frames == FRAMES && generated(stream, piece_len) == expected, "the two read other values");
    let mut race = Race::new(title, FRAMES);
    for (name, read) in [("hand-written", by_hand), ("cmdwire", generated)] {
        race.enter(name, move || read(black_box(stream), black_box(piece_len)));
    }
    race.run();
}

fn noise(clean: &[u8], damaged: &[u8]) {
    let starts = vec![0x02; clean.len()];
    let mut race = Race::new("noise", FRAMES);
    for (name, stream) in [
        ("no damage", clean),
        ("one frame in twenty damaged", damaged),
        ("as many start bytes", &starts),
        ("a tenth as many start bytes", &starts[..starts.len() / 10]),
    ] {
        race.enter(name, || digest_in_pieces(black_box(stream), usize::MAX));
    }
    race.run();
}

fn escaped() {
    let (samples, mut stream) = (&escaped::samples(), vec![0; 64 * FRAMES]);
    let len = escaped::encode_by_hand(samples, &mut stream);
    stream.truncate(len);
    for (feeding, piece_len) in [("one buffer", len), ("64 at a time", 64), ("1 at a time", 1)] {
        let title = format!("escaped, {feeding}");
        read_in_pieces(&title, (&stream, piece_len), escaped::digest_by_hand, escaped::digest_generated);
    }
    let mut race = Race::new("escaped, encode", FRAMES);
    let by_hand: fn(&[escaped::Sample], &mut [u8]) -> usize = escaped::encode_by_hand;
    for (name, encode) in [("hand-written", by_hand), ("cmdwire", escaped::encode_generated)] {
        let mut out = vec![0; 64 * FRAMES];
        assert!(encode(samples, &mut out) == len && out[..len] == stream, "{name} writes other bytes");
        race.enter(name, move || encode(black_box(samples), black_box(&mut out)));
    }
    race.run();
}
