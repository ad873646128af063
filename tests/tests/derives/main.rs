//! The derives on hand-written types.

mod bare_scope;
mod extra_message;
mod peer_mistakes;

#[test]
fn misuse_is_a_compile_error_at_its_attribute() {
    trybuild::TestCases::new().compile_fail("tests/derives/misuse/*.rs");
}
