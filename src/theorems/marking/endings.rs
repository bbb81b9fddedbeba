//! What the marker says of `diverges` agrees with the engines.

use super::solution::*;
use crate::settings::Language::Lambda;
use crate::theorems::dice::for_all;
use crate::theorems::{Oracle, lambda};

#[test]
fn no_run_that_ends_and_has_no_choice_diverges() {
    for_all(200, |dice| {
        let source: Source = dice.pick(&[object_steps, while_steps, lambda_steps]);
        let Some(mut solution) = source(dice) else { return false };
        if solution.script.contains(" or ") || solution.script.contains("||") {
            return false;
        }
        solution.lines.splice(1.., ["  diverges".to_string()]);
        assert!(solution.check()["value"] == "wrong", "{}", solution.report());
        true
    });
}

/// Terms that apply themselves are the ones that come back, or almost do.
#[test]
fn a_term_that_is_said_to_diverge_reaches_no_result() {
    for_all(60, |dice| {
        let body = dice.pick(&["? (x x)", "x x ?", "? (λv. x x v)", "(λv. ? (x x)) ?", "? x x"]);
        let half = format!("(λx. {})", body.replace('?', &format!("({})", lambda::term(dice, 2))));
        let term = format!("{half} {half} ({})", lambda::term(dice, 2));
        let mut oracle = Oracle::new(Lambda, "small");
        oracle.accepted(&format!(":set strategy {}", dice.pick(&["normal", "applicative", "name", "value"])));
        let has_result = oracle.ask(&term)["ok"] == true;
        let verdict = oracle.ask(&format!(":check\n  {term}\n  diverges"))["value"].clone();
        assert!(!(has_result && verdict == "right"), "{term}");
        verdict == "right"
    });
}
