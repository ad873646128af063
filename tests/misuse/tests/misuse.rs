//! Each file of `cases` must fail to compile with the errors that stand beside it.

#[test]
fn misuse_is_a_compile_error_at_its_attribute() {
    trybuild::TestCases::new().compile_fail("tests/cases/*.rs");
}
