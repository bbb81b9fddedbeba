//! What the marker says of `diverges` agrees with the engines.

use super::questions::{Question, lambda_steps, object_steps, while_steps};
use crate::settings::Language::Lambda;
use crate::theorems::dice::{Dice, for_all};
use crate::theorems::{Oracle, lambda};

#[test]
fn no_run_that_ends_and_has_no_choice_diverges() {
    for_all(200, |dice| {
        let question: Question = dice.pick(&[object_steps, while_steps, lambda_steps]);
        let Some(mut solution) = question(dice) else { return false };
        // With a choice or with threads, another run than the solution's may be endless.
        if solution.script.contains(" or ") || solution.script.contains("||") {
            return false;
        }
        solution.lines.truncate(1);
        solution.lines.push("  diverges".into());
        assert!(solution.verdict() == "wrong", "{}", solution.report());
        true
    });
}

/// Terms that apply themselves are the ones that come back, or almost do.
fn term_that_applies_itself(dice: &mut Dice) -> String {
    let shape = dice.pick(&["? (x x)", "x x ?", "? (λv. x x v)", "(λv. ? (x x)) ?", "? x x"]);
    let filling = format!("({})", lambda::term(dice, 2));
    let function = format!("(λx. {})", shape.replace('?', &filling));
    let argument = lambda::term(dice, 2);
    format!("{function} {function} ({argument})")
}

#[test]
fn a_term_that_is_said_to_diverge_reaches_no_result() {
    for_all(60, |dice| {
        let term = term_that_applies_itself(dice);
        let strategy = dice.pick(&["normal", "applicative", "name", "value"]);
        let mut oracle = Oracle::new(Lambda, "small");
        oracle.accepted(&format!(":set strategy {strategy}"));
        let has_result = oracle.ask(&term)["ok"] == true;
        let is_said_to_diverge = oracle.ask(&format!(":check\n  {term}\n  diverges"))["value"] == "right";
        assert!(!(is_said_to_diverge && has_result), "{term}");
        is_said_to_diverge
    });
}
