use cmdwire_runtime::Wire;

#[derive(Wire)]
struct TypeTooNarrow {
    #[wire(u8, offset = 1)]
    a: u8,
}

#[derive(Wire)]
struct RangeTooWide {
    #[wire(range = 0..=300)]
    a: u8,
}

#[derive(Wire)]
struct PartOfAByte {
    #[wire(u3)]
    a: u8,
}

#[derive(Wire)]
struct NoWord {
    #[wire(bit = 0)]
    a: bool,
}

#[derive(Wire)]
struct BeyondTheWord {
    #[wire(word = u8)]
    #[wire(bits = 8..=4)]
    a: u8,
}

#[derive(Wire)]
struct Overlap {
    #[wire(word = u8)]
    #[wire(bits = 3..=0)]
    a: u8,
    #[wire(bit = 2)]
    b: bool,
}

#[derive(Wire)]
struct ConstantTooWide {
    #[wire(let key, u8, const = 256)]
    a: u8,
}

fn main() {}
