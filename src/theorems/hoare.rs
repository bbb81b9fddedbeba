//! What the solver proves is true of the semantics.

use super::dice::for_all;
use super::generate::commands::{Construct, Construct::*, Generator};
use super::{Oracle, items, outside::is_installed, text};
use crate::source::wording::joined;

const TRIANGLE: &str = "fun tri(n) = if n <= 0 then 0 else n + tri(n - 1)";

/// A solver that is unsure would take its time, and tell nothing.
fn prover() -> Oracle {
    let mut oracle = Oracle::new("while", "big");
    oracle.accepted(&format!("{TRIANGLE}\n:set max-seconds 2"));
    oracle
}

/// Checks the verdicts on random triples against runs, and against the conditions as they are printed.
fn check_triples(cases: u32, constructs: &[Construct], [open, close]: [char; 2]) {
    for_all(cases, |dice| {
        let mut generator = Generator { dice, constructs };
        // Random triples are rarely true, unless they assume much and claim little.
        let pre = format!("{} && {}", generator.test(0), generator.assertion(1));
        let post = format!("{} || {}", generator.test(0), generator.assertion(2));
        let (command, post) = match open {
            '[' => (generator.loop_with_variant("x", 2), format!("{post} || x > 3")),
            _ => (generator.command(3), post),
        };
        let (triple, mut oracle) = (format!("{open}{pre}{close} {command} {open}{post}{close}"), prover());
        let (verdict, listed) =
            (oracle.ask(&triple), oracle.accepted(&format!(":set width 10000\n:vc {triple}")));
        assert!(
            verdict["ok"] == true || ["unproved", "limit"].contains(&text(&verdict["error"])),
            "{triple}\n{verdict}"
        );
        let conditions =
            Vec::from_iter(text(&listed["text"]).lines().map(|line| line.split_once(": ").unwrap().1));
        let all_hold = |oracle: &mut Oracle, state: &str| {
            conditions.iter().all(|one| oracle.holds(&format!("{state}\ntrue && ({one})")))
        };
        if let Some(state) = verdict["counterexample"].as_object().filter(|state| !state.is_empty()) {
            let state = joined(state.iter().map(|(name, value)| format!("{name} = {}", text(value))), ", ");
            assert!(!all_hold(&mut oracle, &format!(":state {state}")), "{triple} in {state}");
        }
        let (program, mut runs) = (without_assertions(&command), 0);
        for state in (0..30).map(|_| generator.state()).filter(|_| verdict["value"] == "proved") {
            assert!(all_hold(&mut oracle, &state), "{triple} in {state}");
            if oracle.holds(&pre) {
                let run = oracle.ask(&format!(":set max-steps 100000\n{program}"));
                assert!(
                    run["ok"] == true || (open == '{' && run["error"] == "limit"),
                    "{triple} from {state}"
                );
                assert!(run["ok"] == false || oracle.holds(&post), "{triple} from {state}");
                runs += 1;
            }
        }
        runs > 0
    });
}

/// The generator puts an inner assertion after `; `.
pub(super) fn without_assertions(command: &str) -> String {
    let parts = command.split("; {").enumerate();
    joined(parts.map(|(index, part)| if index == 0 { part } else { part.split_once('}').unwrap().1 }), ";")
}

#[test]
fn a_proved_triple_holds_on_every_run_that_ends() {
    if is_installed("z3") {
        check_triples(80, &[Invariants], ['{', '}']);
        check_triples(60, &[Proofs], ['{', '}']);
    }
}

#[test]
fn the_runs_of_a_proved_total_triple_end() {
    if is_installed("z3") {
        check_triples(100, &[Proofs], ['[', ']']);
    }
}

#[test]
fn the_solver_and_the_evaluator_give_an_assertion_one_meaning() {
    if !is_installed("z3") {
        return;
    }
    for_all(100, |dice| {
        let mut generator = Generator { dice, constructs: &[] };
        let (state, formula, assertion) = (
            generator.state(),
            format!("0 + {}", generator.formula(2)),
            format!("true && {}", generator.assertion(2)),
        );
        let mut oracle = prover();
        let [value, truth] =
            [&formula, &assertion].map(|one| oracle.accepted(&format!("{state}\n{one}"))["value"].clone());
        // Out of the reach of the search over small states, so that the solver alone decides.
        let pre = format!("{} && far = 1000", state.trim_start_matches(":state").replace(',', " &&"));
        let claim = format!("{formula} = {} && ({assertion} <-> {})", text(&value), text(&truth));
        let [right, wrong] =
            ["", "not"].map(|sign| oracle.ask(&format!("{{{pre}}} skip {{{sign} ({claim})}}")));
        assert!(right["value"] != "refuted" && wrong["value"] != "proved", "{pre}\n{claim}");
        right["value"] == "proved" && wrong["value"] == "refuted"
    });
}

#[test]
fn programs_with_loops_that_are_proved_equivalent_end_alike() {
    if !is_installed("z3") {
        return;
    }
    for_all(60, |dice| {
        let mut generator = Generator { dice, constructs: &[Blocks, Exceptions] };
        let ([one, other, body], mut oracle) = ([(); 3].map(|()| generator.command(1)), prover());
        let around = |first: &str, second: &str, whole: &str| format!("{first}; {second}; {whole}; {one}");
        let (round, swapped) = (format!("({body}; x := x + 1)"), format!("(x := x + 1; {body})"));
        let inner = format!("while 4 > x do {}", generator.dice.pick(&[&round, &swapped]));
        let programs = [
            around(&one, &other, &format!("while x < 4 do {round}")),
            around(&other, &one, &format!("if x <= 3 then {round}; {inner} else skip")),
        ];
        if oracle.ask(&format!(":equiv {}, {} on y", programs[0], programs[1]))["value"] != "true" {
            return false;
        }
        for state in (0..20).map(|_| generator.state()) {
            let [first, second] = programs.each_ref().map(|program| {
                let outcome = oracle.ask(&format!("{state}\n{program}"))["outcomes"][0].clone();
                [outcome["state"]["y"].clone(), outcome["raised"].clone()]
            });
            assert_eq!(first, second, "{programs:?} from {state}");
        }
        true
    });
}

#[test]
fn programs_without_loops_are_proved_equivalent_or_told_apart() {
    if !is_installed("z3") {
        return;
    }
    for_all(150, |dice| {
        let mut generator = Generator { dice, constructs: &[Blocks, Exceptions, Choice] };
        let [first, second] = [(); 2].map(|()| generator.command(2));
        let programs = [format!("{first}; {second}"), format!("{second}; {first}")];
        let mut oracle = Oracle::new("while", "small");
        let verdict = oracle.accepted(&format!(":equiv {}, {} on x, y, z", programs[0], programs[1]));
        let mut agree_from = |state: &str| {
            let [one, other] =
                programs.each_ref().map(|program| oracle.accepted(&format!("{state}\n{program}")));
            items(&one["outcomes"]) == items(&other["outcomes"])
        };
        if let Some(state) = verdict["counterexample"].as_object() {
            let [x, y, z] = ["x", "y", "z"].map(|name| text(&state[name]));
            assert!(!agree_from(&format!(":state x = {x}, y = {y}, z = {z}")), "{programs:?}");
        } else if verdict["value"] == "unknown" {
            // Only division by a variable is beyond the solver.
            assert!(programs[0].contains(" / ") || programs[0].contains(" mod "), "{programs:?}");
            return false;
        } else {
            assert!(
                verdict["value"] == "true" && (0..20).all(|_| agree_from(&generator.state())),
                "{programs:?}"
            );
        }
        true
    });
}
