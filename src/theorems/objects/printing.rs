//! What is printed parses back to the same thing.

use crate::settings::Language::{Auto, Ltc, Lx};
use crate::theorems::generate::{typed, types::Features, untyped};
use crate::theorems::{Oracle, assert_agreement, dice::for_all, items, text};

/// The rules of the first steps, and the error if there is one. Terms that parse differently soon differ here.
fn behaviour(oracle: &mut Oracle, term: &str) -> Vec<serde_json::Value> {
    let answer = oracle.ask(&format!(":set max-shown 25\n:trace {term}"));
    items(&answer["trace"]).iter().cloned().chain([answer["error"].clone()]).collect()
}

#[test]
fn a_printed_term_parses_back() {
    for_all(600, |dice| {
        let term = if dice.one_in(2) { untyped::term(dice) } else { typed::program(dice, Auto).annotated };
        let mut oracle = Oracle::new(Lx, "small");
        oracle.accepted(&format!(
            ":set width {}\n:set ascii {}",
            20 + dice.below(100),
            dice.pick(&["off", "on"])
        ));
        let [shown] = &oracle.0.run(&format!("λ_. {term}"))[..] else { panic!("{term} is one phrase") };
        let printed = shown.text().strip_prefix("it =").unwrap_or_else(|| panic!("{term}\n{}", shown.json()));
        let [again] = &oracle.0.run(printed)[..] else { panic!("{printed} is one phrase") };
        assert_eq!(again.text(), shown.text());
        assert_eq!(
            behaviour(&mut oracle, &format!("({printed}) ()")),
            behaviour(&mut oracle, &format!("(λ_. {term}) ()"))
        );
        true
    });
}

#[test]
fn each_printed_step_has_the_value_of_the_term() {
    for_all(400, |dice| {
        let term = if dice.one_in(3) { typed::program(dice, Auto).erased } else { untyped::term(dice) };
        let mut oracle = Oracle::new(Lx, "big");
        let trace = oracle.ask(&format!(":set max-shown 12\n:trace {term}"));
        // No program can write `ω#m` or a location.
        let searches = |step: &str| ["(val ", "(method ", "(eps)", "@"].iter().any(|row| step.contains(row));
        let steps =
            items(&trace["trace"]).iter().map(|step| text(&step["term"])).filter(|step| !searches(step));
        // Primes that only one way of getting there needs make no difference, nor do the numbers of cells.
        let outcome = |step: &str| {
            let answer = oracle.ask(&format!("({step})"));
            serde_json::json!({ "error": answer["error"], "value": text(&answer["value"]).replace('\'', "").split('@').next() })
        };
        assert_agreement(&term, steps.chain([&*term]).map(outcome))
    });
}

#[test]
fn a_printed_type_parses_back() {
    for_all(1500, |dice| {
        let (ty, mut oracle) = (Features::of(Ltc).any_type(dice, 4), Oracle::new(Ltc, "small"));
        oracle.accepted(&format!(":set width {}", 20 + dice.below(100)));
        let printed = oracle.0.run(&format!(":join {ty}, {ty}"))[0].text().to_string();
        assert!(oracle.holds(&format!(":equiv {printed}, {ty}")), "{ty}");
        assert_eq!(oracle.0.run(&format!(":meet {printed}, {printed}"))[0].text(), printed);
        true
    });
}

#[test]
fn an_annotated_term_is_still_accepted() {
    for_all(800, |dice| {
        let mut oracle = Oracle::new(Auto, "small");
        let answer = oracle.ask(&format!(":annotate {}", typed::program(dice, Ltc).erased));
        let annotated = text(&answer["value"]);
        if answer["ok"] == true {
            let has_variables = annotated.replace("a'", "").contains('\'');
            oracle.accepted(&format!(":lang {}\n:type {annotated}", if has_variables { Auto } else { Ltc }));
        }
        answer["ok"] == true
    });
}
