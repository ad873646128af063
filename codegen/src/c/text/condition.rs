//! Conditions, in which the constants `true` and `false` fold away.

use super::tokens::{bare, split};

/// The condition that all of these hold.
pub(in crate::c) fn all_of(conditions: impl IntoIterator<Item = String>) -> String {
    join(conditions, " && ", "true", "false")
}

/// The condition that one of these holds.
pub(in crate::c) fn any_of(conditions: impl IntoIterator<Item = String>) -> String {
    join(conditions, " || ", "false", "true")
}

fn join(conditions: impl IntoIterator<Item = String>, operator: &str, neutral: &str, deciding: &str) -> String {
    let kept: Vec<String> = conditions.into_iter().filter(|condition| condition != neutral).collect();
    match &kept[..] {
        _ if kept.iter().any(|condition| condition == deciding) => deciding.to_owned(),
        [] => neutral.to_owned(),
        [only] => only.clone(),
        _ => {
            let needs_brackets = |term: &str| split(term, " ").len() > 1 && split(term, operator).len() == 1;
            let terms = kept.iter().map(|term| if needs_brackets(term) { format!("({term})") } else { term.clone() });
            terms.collect::<Vec<_>>().join(operator)
        }
    }
}

/// The opposite of a condition, with its comparisons turned around.
pub(in crate::c) fn not(condition: &str) -> String {
    const OPPOSITES: [(&str, &str); 6] =
        [(" == ", " != "), (" != ", " == "), (" < ", " >= "), (" >= ", " < "), (" > ", " <= "), (" <= ", " > ")];
    let condition = bare(condition);
    let (alternatives, demands) = (split(condition, " || "), split(condition, " && "));
    if alternatives.len() > 1 {
        return all_of(alternatives.into_iter().map(not));
    }
    if demands.len() > 1 {
        return any_of(demands.into_iter().map(not));
    }
    for (operator, opposite) in OPPOSITES {
        if let [left, right] = split(condition, operator)[..] {
            return format!("{left}{opposite}{right}");
        }
    }
    match condition {
        "true" => "false".to_owned(),
        "false" => "true".to_owned(),
        _ if split(condition, " ").len() > 1 => format!("!({condition})"),
        _ => condition.strip_prefix('!').map_or_else(|| format!("!{condition}"), str::to_owned),
    }
}

#[cfg(test)]
mod tests {
    use super::{all_of, not};

    #[test]
    fn negation_turns_comparisons_around() {
        assert_eq!(not("(a >= 1u) && ((b == 2u) || c)"), "(a < 1u) || ((b != 2u) && !c)");
        assert_eq!(not("(x >> 1u) != f(a < b)"), "(x >> 1u) == f(a < b)");
        assert_eq!(not("!m->flag"), "m->flag");
    }

    #[test]
    fn constant_terms_fold() {
        assert_eq!(all_of(["true".into(), "a < b".into()]), "a < b");
        assert_eq!(all_of(["false".into(), "a < b".into()]), "false");
    }
}
