use cmdwire_runtime::{Dispatch, WireChoice, WireEnum};

#[derive(WireEnum)]
enum NoNumber {
    A,
}

#[derive(WireEnum)]
enum SameNumber {
    #[wire(number = 1, also = 2)]
    A,
    #[wire(number = 2)]
    B,
}

#[derive(WireChoice)]
enum SameTag {
    #[wire(tag = 1)]
    A,
    #[wire(tag = 1)]
    B,
}

#[derive(WireChoice)]
enum TwoValues {
    #[wire(tag = 1)]
    A(u8, u8),
}

#[derive(Dispatch)]
enum NoProtocol {
    A(u8),
}

fn main() {}
