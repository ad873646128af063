//! Awkward names keep their meaning. That they compile without a warning is shown by this crate's build.

use cmdwire_runtime::Wire;

use crate::protocols::awkward_names::{Type, TypeSelf};

#[test]
fn keywords_digits_and_yaml_booleans_are_names_like_any_other() {
    assert_eq!(Type::from_bytes(&[1, 2, 3]), Ok(Type { self_: TypeSelf::On, r#type: 2, n2nd: 3 }));
    let names: Vec<String> = (0..=6).map(|number| TypeSelf::from(number).to_string()).collect();
    assert_eq!(names, ["off", "on", "unknown", "result", "9600_baud", "self", "6"]);
}
