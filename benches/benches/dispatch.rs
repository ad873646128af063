//! PCAN-LIN's dispatcher, from request bytes to reply bytes.

use std::hint::black_box;

use cmdwire_benchmarks::race::Race;
use pcan_lin::{Acknowledgement, Answer, Device, Dispatcher};

const REQUESTS: usize = 100_000;
/// Three commands without parameters, from the start, the middle and the end of the spec.
const CODES: [(&str, u8); 3] = [("first", 0x00), ("middle", 0x80), ("last", 0xC3)];

struct Agreeable;

impl Device for Agreeable {
    fn rs232_initialize(&mut self, _: pcan_lin::Rs232Initialize) -> Answer<Acknowledgement> {
        Ok(Acknowledgement)
    }

    fn lin_initialize(&mut self, _: pcan_lin::LinInitialize) -> Answer<Acknowledgement> {
        Ok(Acknowledgement)
    }

    fn module_save_configuration(&mut self, _: pcan_lin::ModuleSaveConfiguration) -> Answer<Acknowledgement> {
        Ok(Acknowledgement)
    }
}

fn acknowledged(stream: &[u8]) -> usize {
    let mut count = 0;
    let send = |reply: &[u8]| count += usize::from(reply == [0x02, 0x01, 0x00, 0x01]);
    Dispatcher::new().feed(&mut Agreeable, stream, send).expect("replies that can be encoded");
    count
}

fn main() {
    let mut race = Race::new("dispatch", REQUESTS);
    let mut rng = fastrand::Rng::with_seed(1);
    let mixed: Vec<u8> = (0..REQUESTS).map(|_| CODES[rng.usize(..CODES.len())].1).collect();
    for (name, codes) in CODES.map(|(name, code)| (name, vec![code; REQUESTS])).into_iter().chain([("mixed", mixed)]) {
        let stream: Vec<u8> = codes.into_iter().flat_map(|code| [0x02, 0x00, code, code]).collect();
        assert_eq!(acknowledged(&stream), REQUESTS);
        race.enter(name, move || acknowledged(black_box(&stream)));
    }
    race.run();
}
