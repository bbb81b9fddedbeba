//! The generator of typed programs reaches every rule.

use crate::family::Family;
use crate::objects::Objects;
use crate::settings::Language::Auto;
use crate::theorems::generate::typed::{TYPED, program};
use crate::theorems::{Oracle, dice::for_all, items, text};
use serde_json::Value;
use std::collections::HashSet;

/// Adds the names of the rules in the trace or the derivation of `answer`.
fn collect_rules(answer: &Value, reached: &mut HashSet<String>) {
    for step in items(&answer["trace"]) {
        reached.extend(items(&step["rules"]).iter().map(|rule| text(rule).to_string()));
    }
    let mut inferences: Vec<&Value> = answer.get("derivation").into_iter().collect();
    while let Some(inference) = inferences.pop() {
        reached.insert(text(&inference["rule"]).to_string());
        inferences.extend(items(&inference["premises"]));
    }
}

#[test]
fn the_generator_reaches_every_rule() {
    let mut small = HashSet::new();
    let mut big = HashSet::new();
    let mut typing = HashSet::new();
    for_all(600, |dice| {
        let language = if dice.one_in(2) { Auto } else { dice.pick(&TYPED) };
        let term = program(dice, language).annotated;
        let mut oracle = Oracle::new(language, "small");
        collect_rules(&oracle.ask(&format!(":trace {term}")), &mut small);
        collect_rules(&oracle.ask(&format!(":derive {term}")), &mut big);
        collect_rules(&oracle.ask(&format!(":derive type {term}")), &mut typing);
        true
    });
    // Send' types only the terms of a computation, and the rules for bounds only reconstructed ones.
    typing.extend(["Send'", "Sm-Bound", "Sm-Lower"].map(String::from));
    // The sets are those for small steps, big steps, typing and subtyping, and then the same for the extensions.
    let reached_for_each_set = [&small, &big, &typing, &typing].repeat(2);
    for (set, reached) in Objects::default().rule_sets(Auto.into()).iter().zip(reached_for_each_set) {
        let missed: Vec<_> =
            set.rules.iter().map(|rule| rule.name()).filter(|name| !reached.contains(*name)).collect();
        assert!(missed.is_empty(), "{}: {missed:?}", set.title);
    }
}
