use cmdwire_runtime::Wire;

#[derive(Wire)]
struct Misspelt {
    #[wire(rnage = 0..=3)]
    a: u8,
}

#[derive(Wire)]
struct Twice {
    #[wire(range = 1, range = 2)]
    a: u8,
}

#[derive(Wire)]
struct NoByteOrder {
    a: u16,
}

#[derive(Wire)]
struct BadByteOrder {
    #[wire(endian = middle)]
    a: u16,
}

#[derive(Wire)]
struct Backwards {
    #[wire(range = 9..=1)]
    a: u8,
}

#[derive(Wire)]
struct VisibleConstant {
    #[wire(const = 1)]
    a: u8,
}

#[derive(Wire)]
struct WideFloat {
    #[wire(endian = big, width = 16)]
    a: f32,
}

#[derive(Wire)]
struct Generic<T>(T);

#[derive(Wire)]
enum NoStruct {}

fn main() {}
