//! The generator of typed programs reaches every rule.

use crate::family::Family;
use crate::objects::Objects;
use crate::settings::Language::Auto;
use crate::theorems::generate::typed::{TYPED, program};
use crate::theorems::{Oracle, dice::for_all, items, text};
use serde_json::Value;
use std::collections::HashSet;

/// Those of a trace or a derivation, or of a part of one.
fn collect_rules(part: &Value, reached: &mut HashSet<String>) {
    reached.extend(items(&part["rules"]).iter().chain(part.get("rule")).map(|rule| text(rule).into()));
    for inner in items(&part["trace"]).iter().chain(items(&part["premises"])).chain(part.get("derivation")) {
        collect_rules(inner, reached);
    }
}

#[test]
fn the_generator_reaches_every_rule() {
    let [mut small, mut big, mut typing] = [(); 3].map(|()| HashSet::<String>::new());
    for_all(600, |dice| {
        let language = if dice.one_in(2) { Auto } else { dice.pick(&TYPED) };
        let (term, mut oracle) = (program(dice, language).annotated, Oracle::new(language, "small"));
        for (reached, command) in
            [(&mut small, ":trace"), (&mut big, ":derive"), (&mut typing, ":derive type")]
        {
            collect_rules(&oracle.ask(&format!("{command} {term}")), reached);
        }
        true
    });
    // Send' types only the terms of a computation, and the rules for bounds only reconstructed ones.
    typing.extend(["Send'", "Sm-Bound", "Sm-Lower"].map(String::from));
    for (set, reached) in
        Objects::default().rule_sets(Auto.into()).iter().zip([&small, &big, &typing, &typing].repeat(2))
    {
        let missed: Vec<_> =
            set.rules.iter().map(|rule| rule.name()).filter(|name| !reached.contains(*name)).collect();
        assert!(missed.is_empty(), "{}: {missed:?}", set.title);
    }
}
