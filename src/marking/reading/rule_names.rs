//! What follows `by`: the names of rules, as students spell them.
//!
//! Courses differ here, so `IfTT`, `[if^tt]` and `iftt rule` all name one rule.

use super::passage::Passage;
use crate::proof::{Role, Rule};

/// Words that may follow the name of a rule, as in `by β-reduction`.
const FILLER_WORDS: [&str; 3] = ["reduction", "rule", "step"];

/// The names in a list such as `App-Right, Op`, `[Seq1, Ass]` or `[Seq1], [Ass]`.
pub(crate) fn listed(list: &Passage) -> Vec<Passage> {
    if let Some(opened) = list.strip_prefix(&["[", "("])
        && let Some(inside) = opened.strip_suffix(&["]", ")"])
        && !inside.text().contains(['[', '('])
    {
        return inside.items();
    }
    list.items()
}

/// Whether `name` is a way to spell the name of `rule`. `β` is the β-rule of the language, whatever that is called.
pub(crate) fn means(name: &str, rule: Rule) -> bool {
    let name = name.replace(['[', ']', '(', ')', '^'], "").to_lowercase();
    let name = FILLER_WORDS.iter().find_map(|word| name.strip_suffix(word)).unwrap_or(&name);
    if rule.role() == Role::Beta && name.trim_matches([' ', '-']) == "β" {
        return true;
    }
    rule.is_called(&name.replace('β', "beta"))
}

/// The one of `rules` that `name` stands for. A rule with exactly that name comes before any other.
pub(crate) fn find(rules: &[Rule], name: &str) -> Option<Rule> {
    let name = name.replace(['[', ']', '(', ')'], "");
    if let Some(exact) = rules.iter().find(|rule| rule.name() == name) {
        return Some(*exact);
    }
    let meant_by = |name: &str| rules.iter().copied().find(|rule| means(name, *rule));
    // The thesis that the object calculi come from puts a prime on the name of a rule that it states again.
    let without_primes = name.trim_end_matches('\'');
    meant_by(&name).or_else(|| meant_by(without_primes))
}
