//! Checks that the tables of `docs/rules.md` are those of the rules in the source, and writes them anew on request.
//!
//! Each table follows a comment with the title of its rule set, such as `<!-- rules: small step -->`.
#![allow(clippy::disallowed_methods)]

use super::families::Families;
use crate::proof::{Rule, RuleSet};
use crate::source::wording;

const FILE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/rules.md");
const COMMAND: &str = "OOLAM_BLESS=1 cargo test --lib rule_tables";

/// The sets of all languages, each once.
fn all_rule_sets() -> Vec<RuleSet> {
    let families = Families::default();
    let mut all = Vec::new();
    for language in families.languages() {
        for set in families.of(language.id).rule_sets(language.id) {
            if !all.contains(&set) {
                all.push(set);
            }
        }
    }
    all
}

/// The title of the rule set whose table follows this line, if one does.
fn title_in(line: &str) -> Option<&str> {
    line.strip_prefix("<!-- rules: ")?.strip_suffix(" -->")
}

fn row(rule: Rule) -> String {
    // A bar would end the cell, even in code.
    let code = |text: &str| format!("`{}`", text.replace('|', "\\|"));
    let premises = wording::joined(rule.premises().iter().map(|premise| code(premise)), "<br>");
    format!("| {} | {} | {premises} |\n", rule.name(), code(rule.conclusion()))
}

fn table(set: &RuleSet) -> String {
    let rows: String = set.rules.iter().copied().map(row).collect();
    format!("| rule | conclusion | premises |\n|---|---|---|\n{rows}")
}

/// The page, with each of its tables drawn from the rules.
fn with_fresh_tables(page: &str, sets: &[RuleSet]) -> String {
    let mut fresh = String::new();
    for line in page.lines().filter(|line| !line.starts_with('|')) {
        fresh += line;
        fresh.push('\n');
        if let Some(title) = title_in(line) {
            let set = sets.iter().find(|set| set.title == title);
            fresh += &table(set.unwrap_or_else(|| panic!("no rule set has the title `{title}`")));
        }
    }
    fresh
}

#[test]
fn the_docs_have_every_rule_as_it_stands_in_the_source() {
    let sets = all_rule_sets();
    let page = std::fs::read_to_string(FILE).unwrap();
    for set in &sets {
        let has_table = page.lines().any(|line| title_in(line) == Some(&set.title));
        assert!(has_table, "docs/rules.md lacks the line `<!-- rules: {} -->`", set.title);
    }
    let fresh = with_fresh_tables(&page, &sets);
    if std::env::var_os("OOLAM_BLESS").is_some() {
        std::fs::write(FILE, &fresh).unwrap();
        return;
    }
    assert!(page.lines().eq(fresh.lines()), "docs/rules.md is out of date; run `{COMMAND}`");
}
