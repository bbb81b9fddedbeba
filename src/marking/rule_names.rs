//! What follows `by`: the names of rules, as students spell them.

use super::Passage;
use crate::proof::{Role, Rule};

/// The names in `App-Right, Op` or `[Seq1, Ass]`.
pub(super) fn listed(names: &Passage) -> Vec<Passage> {
    let inside = names.after(&["[", "("]).and_then(|rest| rest.before(&["]", ")"]));
    inside.filter(|inside| !inside.text().contains(['[', '('])).unwrap_or(names.clone()).items()
}

/// Brackets and scripts do not count, so `[if^tt]` is IfTT. `β` is the β-rule of the language, whatever its name.
pub(super) fn means(name: &str, rule: Rule) -> bool {
    let name = name.replace(['[', ']', '(', ')', '^'], "").to_lowercase();
    let name = ["reduction", "rule", "step"].iter().find_map(|word| name.strip_suffix(word)).unwrap_or(&name);
    let is_plain_beta = name.trim_matches([' ', '-']) == "β";
    rule.is_called(&name.replace('β', "beta")) || (is_plain_beta && rule.role() == Role::Beta)
}

/// The thesis puts primes on the rules that it states again.
pub(super) fn find(rules: &[Rule], name: &str) -> Option<Rule> {
    let name = name.replace(['[', ']', '(', ')'], "");
    let meant_by = |name: &str| rules.iter().copied().find(|rule| means(name, *rule));
    let exact = rules.iter().copied().find(|rule| rule.name() == name);
    exact.or_else(|| meant_by(&name)).or_else(|| meant_by(name.trim_end_matches('\'')))
}
