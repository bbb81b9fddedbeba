//! The calculations that are shown come to what the engines compute.

use super::dice::for_all;
use super::generate::commands::{Construct::*, Generator, VARIABLES};
use super::generate::untyped;
use super::{Oracle, items, text};
use serde_json::Value;

#[test]
fn a_denotation_ends_in_the_outcome_of_its_program() {
    for_all(400, |dice| {
        let (engine, constructs) =
            dice.pick(&[("den", &[Loops, Blocks][..]), ("cont", &[Loops, Blocks, Exceptions])]);
        let room = dice.pick(&[5, 400]);
        let mut generator = Generator { dice, constructs };
        let state = generator.state();
        let command = generator.command(3);
        let mut oracle = Oracle::new("while", engine);
        let calculation = oracle.accepted(&format!("{state}\n:set max-shown {room}\n:denote {command}"));
        let run = oracle.ask(&format!(":engine big\n{command}"));
        let has_run_out = run["error"] == "limit";
        if calculation["diverges"] == true {
            assert!(has_run_out, "{command}");
        } else if calculation["outcomes"].is_null() {
            // It was cut off before its end.
            return false;
        } else {
            assert!(calculation["outcomes"] == run["outcomes"] || has_run_out, "{state}\n{command}");
        }
        true
    });
}

#[test]
fn the_calculation_of_an_expression_ends_in_its_value() {
    for_all(400, |dice| {
        let mut generator = Generator { dice, constructs: &[] };
        let state = generator.state();
        let mut oracle = Oracle::new("while", "big");
        let expression = if generator.dice.one_in(2) { generator.test(2) } else { generator.number(3) };
        let value = oracle.accepted(&format!("{state}\n{expression}"))["value"].clone();
        for equation in items(&oracle.accepted(&format!(":denote {expression}"))["equations"]) {
            let (_, side) = text(equation).split_once("]]s = ").unwrap();
            assert!(oracle.accepted(&as_while(side))["value"] == value, "{state}\n{expression}\n{side}");
        }
        true
    });
}

/// Mathematics about the state `s`, as an expression of While.
fn as_while(mathematics: &str) -> String {
    let signs = [("A[[", "("), ("B[[", "("), ("]]s", ")"), ("s(", "("), (", or ", " || "), (" v ", " || ")];
    let mut expression = mathematics.to_string();
    for (sign, in_while) in signs {
        expression = expression.replace(sign, in_while);
    }
    expression
}

#[test]
fn the_cases_of_an_approximation_agree_with_its_value_in_each_state() {
    for_all(400, |dice| {
        let mut generator = Generator { dice, constructs: &[Blocks] };
        let test = generator.test(1);
        let body = generator.command(2);
        let program = format!("while {test} do ({body}; x := x - 1)");
        let mut oracle = Oracle::new("while", "den");
        let mut has_run_the_body = false;
        for _ in 0..5 {
            let answer = oracle.accepted(&format!(":set max-shown 3\n{}\n:fix {program}", generator.state()));
            let (_, cases) = text(&answer["equations"][3]).split_once("lambda s. ").unwrap();
            // The cases speak of the meaning of the body, which While cannot evaluate.
            if cases.contains("[[") {
                return false;
            }
            let updates = updates_that_apply(&mut oracle, cases);
            let is_defined = answer["value"].is_string();
            assert_eq!(updates.len(), usize::from(is_defined), "{program}\n{answer}");
            if let [update] = updates[..] {
                let claimed =
                    VARIABLES.map(|name| oracle.accepted(&value_after(update, name))["value"].clone());
                let end = oracle.accepted(&program);
                let computed = VARIABLES.map(|name| end["outcomes"][0]["state"][name].clone());
                assert_eq!(claimed, computed, "{program}\n{answer}");
                has_run_the_body |= answer["value"] != "1";
            }
        }
        has_run_the_body
    });
}

/// Of `cases` such as `s if a; s[x -> 1] if b; undefined otherwise`, the results of those that hold in the session's state.
fn updates_that_apply<'a>(oracle: &mut Oracle, cases: &'a str) -> Vec<&'a str> {
    let mut updates = Vec::new();
    for case in cases.split("; ").filter(|case| !case.starts_with("undefined")) {
        let (update, condition) = case.split_once(" if ").unwrap_or((case, "true"));
        if oracle.holds(&as_while(condition)) {
            updates.push(update);
        }
    }
    updates
}

/// An expression for what `variable` is after an update such as `s[x -> 1, y -> 2]`.
fn value_after(update: &str, variable: &str) -> String {
    let changes = update.trim_start_matches(['s', '[']).trim_end_matches(']');
    match changes.split(", ").find_map(|change| change.strip_prefix(&format!("{variable} -> "))) {
        Some(value) => as_while(value),
        None => variable.into(),
    }
}

#[test]
fn the_derivation_of_a_step_has_the_rules_and_the_result_of_the_trace() {
    for_all(900, |dice| {
        let language = dice.pick(&["while", "lambda", "lc"]);
        let term = match language {
            "while" => {
                Generator { dice, constructs: &[Loops, Blocks, Exceptions, Choice, Threads] }.command(3)
            }
            "lambda" => super::lambda::term(dice, 4).to_string(),
            _ => untyped::term(dice),
        };
        let mut oracle = Oracle::new(language, "small");
        let trace = oracle.ask(&format!(":trace ({term})"));
        let derived = oracle.ask(&format!(":derive step ({term})"));
        let root = &derived["derivation"];
        let Some(step) = items(&trace["trace"]).first() else { return false };

        let chain = std::iter::successors(Some(root), |inference| items(&inference["premises"]).first());
        let rules: Value = chain.map(|inference| inference["rule"].clone()).collect();
        assert_eq!(rules, step["rules"], "{term}");

        // A judgement also shows the variables of blocks, so the state is left out of the comparison.
        let reached = text(&step["term"]);
        let result = reached.rsplit_once(", [").map_or(reached, |(command, _)| command);
        let conclusion = text(&root["conclusion"]);
        assert!(conclusion.contains(&format!(" -> {result}")), "{term}\n{conclusion}\n{step}");
        true
    });
}
