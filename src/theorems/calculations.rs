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
        let (room, mut generator) = (dice.pick(&[5, 400]), Generator { dice, constructs });
        let (state, command, mut oracle) =
            (generator.state(), generator.command(3), Oracle::new("while", engine));
        let calculation = oracle.accepted(&format!("{state}\n:set max-shown {room}\n:denote {command}"));
        let run = oracle.ask(&format!(":engine big\n{command}"));
        match &calculation["outcomes"] {
            _ if calculation["diverges"] == true => assert!(run["error"] == "limit", "{command}"),
            Value::Null => return false,
            outcomes => {
                assert!(*outcomes == run["outcomes"] || run["error"] == "limit", "{state}\n{command}")
            }
        }
        true
    });
}

#[test]
fn the_calculation_of_an_expression_ends_in_its_value() {
    for_all(400, |dice| {
        let mut generator = Generator { dice, constructs: &[] };
        let (state, mut oracle) = (generator.state(), Oracle::new("while", "big"));
        let expression = if generator.dice.one_in(2) { generator.test(2) } else { generator.number(3) };
        let value = oracle.accepted(&format!("{state}\n{expression}"))["value"].clone();
        for equation in items(&oracle.accepted(&format!(":denote {expression}"))["equations"]) {
            let side = text(equation).split_once("]]s = ").unwrap().1;
            assert!(oracle.accepted(&as_while(side))["value"] == value, "{state}\n{expression}\n{side}");
        }
        true
    });
}

/// Mathematics about the state `s`, as an expression of While.
fn as_while(mathematics: &str) -> String {
    let signs = [("A[[", "("), ("B[[", "("), ("]]s", ")"), ("s(", "("), (", or ", " || "), (" v ", " || ")];
    signs.iter().fold(mathematics.into(), |text: String, (sign, own)| text.replace(sign, own))
}

#[test]
fn the_cases_of_an_approximation_agree_with_its_value_in_each_state() {
    for_all(400, |dice| {
        let mut generator = Generator { dice, constructs: &[Blocks] };
        let (test, body) = (generator.test(1), generator.command(2));
        let (whole, mut oracle) =
            (format!("while {test} do ({body}; x := x - 1)"), Oracle::new("while", "den"));
        let mut has_run = false;
        for _ in 0..5 {
            let answer = oracle.accepted(&format!(":set max-shown 3\n{}\n:fix {whole}", generator.state()));
            let cases = text(&answer["equations"][3]).split_once("lambda s. ").unwrap().1;
            if cases.contains("[[") {
                return false;
            }
            let applies = |(_, condition): &(&str, &str)| oracle.holds(&as_while(condition));
            let defined = cases.split("; ").filter(|case| !case.starts_with("undefined"));
            let chosen: Vec<_> = defined
                .map(|case| case.split_once(" if ").unwrap_or((case, "true")))
                .filter(applies)
                .collect();
            assert_eq!(chosen.len(), usize::from(answer["value"].is_string()), "{whole}\n{answer}");
            if let [(update, _)] = chosen[..] {
                let changes = update.trim_start_matches(['s', '[']).trim_end_matches(']').split(", ");
                let value = |name: &str| {
                    changes
                        .clone()
                        .find_map(|change| change.strip_prefix(&format!("{name} -> ")))
                        .map_or(name.into(), as_while)
                };
                let claimed = VARIABLES.map(|name| oracle.accepted(&value(name))["value"].clone());
                let end = oracle.accepted(&whole);
                assert_eq!(
                    claimed,
                    VARIABLES.map(|name| end["outcomes"][0]["state"][name].clone()),
                    "{whole}\n{answer}"
                );
                has_run |= answer["value"] != "1";
            }
        }
        has_run
    });
}

#[test]
fn the_derivation_of_a_step_has_the_rules_and_the_result_of_the_trace() {
    for_all(900, |dice| {
        let (language, term) = match dice.below(3) {
            0 => (
                "while",
                Generator { dice, constructs: &[Loops, Blocks, Exceptions, Choice, Threads] }.command(3),
            ),
            1 => ("lambda", super::lambda::term(dice, 4).to_string()),
            _ => ("lc", untyped::term(dice)),
        };
        let mut oracle = Oracle::new(language, "small");
        let (trace, tree) =
            (oracle.ask(&format!(":trace ({term})")), oracle.ask(&format!(":derive step ({term})")));
        let Some(step) = items(&trace["trace"]).first() else { return false };
        let chain = std::iter::successors(Some(&tree["derivation"]), |node| items(&node["premises"]).first());
        assert_eq!(Value::from_iter(chain.map(|node| node["rule"].clone())), step["rules"], "{term}");
        let conclusion = text(&tree["derivation"]["conclusion"]);
        // A judgement also shows the variables of blocks.
        let result =
            text(&step["term"]).rsplit_once(", [").map_or(text(&step["term"]), |(command, _)| command);
        assert!(conclusion.contains(&format!(" -> {result}")), "{term}\n{conclusion}\n{step}");
        true
    });
}
