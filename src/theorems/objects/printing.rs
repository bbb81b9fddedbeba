//! What is printed parses back to the same thing.

use crate::settings::Language::{Auto, Ltc, Lx};
use crate::theorems::generate::{typed, types::Features, untyped};
use crate::theorems::{Oracle, assert_agreement, dice::for_all, items, text};
use serde_json::{Value, json};

/// The rules of the first steps, and the error if there is one. Terms that parse differently soon differ here.
fn behaviour(oracle: &mut Oracle, term: &str) -> Vec<Value> {
    let answer = oracle.ask(&format!(":set max-shown 25\n:trace {term}"));
    items(&answer["trace"]).iter().cloned().chain([answer["error"].clone()]).collect()
}

#[test]
fn a_printed_term_parses_back() {
    for_all(600, |dice| {
        let term = if dice.one_in(2) { untyped::term(dice) } else { typed::program(dice, Auto).annotated };
        let mut oracle = Oracle::new(Lx, "small");
        let width = 20 + dice.below(100);
        let ascii = dice.pick(&["off", "on"]);
        oracle.accepted(&format!(":set width {width}\n:set ascii {ascii}"));
        // Under a λ the term is not evaluated, and so is printed as it is.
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
        let steps = items(&trace["trace"]).iter().map(|step| text(&step["term"]));
        let terms = steps.filter(|step| can_be_written(step)).chain([term.as_str()]);
        assert_agreement(&term, terms.map(|term| outcome(&mut oracle, term)))
    });
}

/// No program can write a location, or the search `ω#m` for a method in a row.
fn can_be_written(step: &str) -> bool {
    !["(val ", "(method ", "(eps)", "@"].iter().any(|sign| step.contains(sign))
}

/// The error or the value of `term`, without what depends on the way there: primes, and the numbers of cells.
fn outcome(oracle: &mut Oracle, term: &str) -> Value {
    let answer = oracle.ask(&format!("({term})"));
    let value = text(&answer["value"]).replace('\'', "");
    let up_to_first_cell = value.split('@').next();
    json!({ "error": answer["error"], "value": up_to_first_cell })
}

#[test]
fn a_printed_type_parses_back() {
    for_all(1500, |dice| {
        let ty = Features::of(Ltc).any_type(dice, 4);
        let mut oracle = Oracle::new(Ltc, "small");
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
            // `a'` is a name of the generator. Any other `'` starts a type variable, which only `auto` has.
            let has_variables = annotated.replace("a'", "").contains('\'');
            oracle.accepted(&format!(":lang {}\n:type {annotated}", if has_variables { Auto } else { Ltc }));
        }
        answer["ok"] == true
    });
}
