//! Beyond each limit comes a refusal that names it.

use std::fmt::Write;

use crate::{HEAD, errors_of, spec_of};

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).fold(String::new(), |mut all, index| {
        writeln!(all, "{}", line(index)).unwrap();
        all
    })
}

#[test]
fn file_size() {
    assert!(errors_of(vec![b'#'; (4 << 20) + 1]).contains("larger than 4 MiB"));
}

#[test]
fn nested_yaml() {
    for text in [
        "[".repeat(33) + &"]".repeat(33),
        "[".repeat(1 << 20),
        format!("a: &b {}", "[".repeat(1 << 20)),
        "{a: ".repeat(1 << 18),
        "- ".repeat(1 << 16),
    ] {
        assert!(errors_of(text).contains("more than 32 levels"));
    }
    assert!(errors_of("a: &loop [*loop]").contains("more than 32 levels"));
}

#[test]
fn brackets_in_text_are_no_nesting() {
    let notes = lines(150, |n| format!("  - From [0 to {n}) # {{\n  - '[{{'"));
    assert_eq!(
        spec_of(format!("{HEAD}assumptions:\n{notes}doc: |\n  {}\n", "[".repeat(200))).notes.assumptions.len(),
        300
    );
}

#[test]
fn alias_expansion() {
    let nodes = lines(9, |n| format!("a{}: &a{} [{}]", n + 1, n + 1, format!("*a{n}, ").repeat(10)));
    assert!(errors_of(format!("a0: &a0 x\n{nodes}")).contains("aliases expanded"));
    for word in ["x".repeat(1 << 16), format!("0.{}", "0".repeat(1 << 16))] {
        assert!(errors_of(format!("a: &a {word}\nb: [{}]", "*a, ".repeat(1000))).contains("aliases expanded"));
    }
}

#[test]
fn nested_types() {
    let downwards = lines(2000, |n| format!("  T{n}: {{ fields: {{ a: T{} }} }}", n + 1));
    assert!(errors_of(format!("{HEAD}types:\n{downwards}  T2000: u8\n")).contains("more than 32 levels"));
    let upwards = lines(33, |n| format!("  T{}: {{ fields: {{ a: T{n} }} }}", n + 1));
    assert!(errors_of(format!("{HEAD}types:\n  T0: u8\n{upwards}")).contains("more than 32 levels"));
}

#[test]
fn types_that_double_at_each_level() {
    let types = |levels| lines(levels, |n| format!("  T{}: {{ fields: {{ a: T{n}, b: T{n} }} }}", n + 1));
    let head = format!("{HEAD}types:\n  T0: {{ fields: {{}} }}\n");
    assert!(errors_of(format!("{head}{}", types(30))).contains("over 20,000 fields"));
    let events = lines(1000, |n| format!("  e{n}: {{ code: {n}, fields: T13 }}"));
    assert!(errors_of(format!("{head}{}events:\n{events}", types(13))).contains("the spec is too large"));
}

#[test]
fn long_lists() {
    let forms = lines(32, |n| format!("  f{n}: {{ parts: {{ payload: bytes }} }}"));
    assert!(errors_of(format!("{HEAD}{forms}")).contains("1 to 32 forms"));
    let parts = lines(65, |n| format!("      p{n}: u8"));
    assert!(errors_of(format!("{HEAD}  wide:\n    parts:\n{parts}")).contains("at most 64 parts"));
    let fields = lines(20_001, |n| format!("      f{n}: u8"));
    assert!(errors_of(format!("{HEAD}types:\n  Wide:\n    fields:\n{fields}")).contains("at most 20,000 fields"));
    let events = lines(10_001, |n| format!("  e{n}: {{ code: {n} }}"));
    assert!(errors_of(format!("{HEAD}events:\n{events}")).contains("at most 10,000 commands"));
    let values = lines(4097, |n| format!("      {n}: v{n}"));
    assert!(errors_of(format!("{HEAD}types:\n  Many:\n    enum:\n{values}")).contains("at most 4,096"));
    assert!(errors_of(format!("{HEAD}{}", lines(50, |n| format!("k{n}: 1")))).contains("has unknown keys"));
}

#[test]
fn many_messages_may_share_a_code_if_a_constant_parts_them() {
    let events = |field: fn(usize) -> String| {
        format!("{HEAD}events:\n{}", lines(2500, |n| format!("  e{n}: {{ code: 1, fields: {{ a: {} }} }}", field(n))))
    };
    assert_eq!(spec_of(events(|n| format!("{{ type: u16, const: {n} }}"))).events.len(), 2500);
    assert!(errors_of(events(|n| format!("{{ type: bytes, length: {} }}", n + 1))).contains("too many messages share"));
}
