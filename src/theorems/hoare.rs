//! What the solver proves is true of the semantics.

use super::dice::for_all;
use super::generate::commands::{Construct, Construct::*, Generator, VARIABLES};
use super::{Oracle, items, outside::is_installed, text};
use crate::source::wording::joined;
use std::fmt;

const TRIANGLE: &str = "fun tri(n) = if n <= 0 then 0 else n + tri(n - 1)";

/// A session with little time for the solver, which takes long when it is unsure and then tells nothing.
fn prover() -> Oracle {
    let mut oracle = Oracle::new("while", "big");
    oracle.accepted(&format!("{TRIANGLE}\n:set max-seconds 2"));
    oracle
}

#[derive(Clone, Copy, PartialEq)]
enum Correctness {
    /// `{P} c {Q}`
    Partial,
    /// `[P] c [Q]`, which also claims that `c` ends.
    Total,
}

struct Triple {
    correctness: Correctness,
    pre: String,
    command: String,
    post: String,
}

impl Triple {
    /// Random triples are rarely true, unless they assume much and claim little.
    fn random(generator: &mut Generator, correctness: Correctness) -> Triple {
        let pre = format!("{} && {}", generator.test(0), generator.assertion(1));
        let post = format!("{} || {}", generator.test(0), generator.assertion(2));
        match correctness {
            Correctness::Partial => Triple { correctness, pre, command: generator.command(3), post },
            Correctness::Total => {
                let command = generator.loop_with_variant("x", 2);
                Triple { correctness, pre, command, post: format!("{post} || x > 3") }
            }
        }
    }

    /// Runs the command from the session's `state`, where the precondition holds.
    fn assert_true_of_run(&self, oracle: &mut Oracle, state: &str) {
        let run = oracle.ask(&format!(":set max-steps 100000\n{}", without_assertions(&self.command)));
        if run["ok"] == true {
            assert!(oracle.holds(&self.post), "{self} from {state}");
        } else {
            assert!(
                self.correctness == Correctness::Partial && run["error"] == "limit",
                "{self} from {state}"
            );
        }
    }
}

impl fmt::Display for Triple {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Triple { correctness, pre, command, post } = self;
        match correctness {
            Correctness::Partial => write!(f, "{{{pre}}} {command} {{{post}}}"),
            Correctness::Total => write!(f, "[{pre}] {command} [{post}]"),
        }
    }
}

/// Checks the verdicts on random triples against runs, and against the conditions as they are printed.
fn check_triples(cases: u32, constructs: &[Construct], correctness: Correctness) {
    for_all(cases, |dice| {
        let mut generator = Generator { dice, constructs };
        let triple = Triple::random(&mut generator, correctness);
        let mut oracle = prover();
        let verdict = oracle.ask(&triple.to_string());
        let listed = oracle.accepted(&format!(":set width 10000\n:vc {triple}"));
        let conditions = text(&listed["text"]);
        assert!(
            verdict["ok"] == true || ["unproved", "limit"].contains(&text(&verdict["error"])),
            "{triple}\n{verdict}"
        );
        if let Some(values) = verdict["counterexample"].as_object()
            && !values.is_empty()
        {
            let state = joined(values.iter().map(|(name, value)| format!("{name} = {}", text(value))), ", ");
            assert!(!all_hold(&mut oracle, conditions, &format!(":state {state}")), "{triple} in {state}");
        }
        if verdict["value"] != "proved" {
            return false;
        }
        let mut has_run = false;
        for _ in 0..30 {
            let state = generator.state();
            assert!(all_hold(&mut oracle, conditions, &state), "{triple} in {state}");
            if oracle.holds(&triple.pre) {
                triple.assert_true_of_run(&mut oracle, &state);
                has_run = true;
            }
        }
        has_run
    });
}

/// Whether the conditions that `:vc` lists, each as `origin: assertion`, hold after the command `state`.
fn all_hold(oracle: &mut Oracle, conditions: &str, state: &str) -> bool {
    conditions.lines().all(|line| {
        let (_, condition) = line.split_once(": ").unwrap();
        oracle.holds(&format!("{state}\ntrue && ({condition})"))
    })
}

/// Takes out the assertions between commands, which the generator writes as `c1; {P} c2`.
pub(super) fn without_assertions(command: &str) -> String {
    let mut parts = command.split("; {");
    let mut plain = parts.next().unwrap_or_default().to_string();
    for part in parts {
        let (_, after_assertion) = part.split_once('}').unwrap();
        plain += &format!(";{after_assertion}");
    }
    plain
}

#[test]
fn a_proved_triple_holds_on_every_run_that_ends() {
    if is_installed("z3") {
        check_triples(80, &[Invariants], Correctness::Partial);
        check_triples(60, &[Proofs], Correctness::Partial);
    }
}

#[test]
fn the_runs_of_a_proved_total_triple_end() {
    if is_installed("z3") {
        check_triples(100, &[Proofs], Correctness::Total);
    }
}

#[test]
fn the_solver_and_the_evaluator_give_an_assertion_one_meaning() {
    if !is_installed("z3") {
        return;
    }
    for_all(100, |dice| {
        let mut generator = Generator { dice, constructs: &[] };
        let state = generator.state();
        let formula = format!("0 + {}", generator.formula(2));
        let assertion = format!("true && {}", generator.assertion(2));
        let mut oracle = prover();
        let value = oracle.accepted(&format!("{state}\n{formula}"))["value"].clone();
        let truth = oracle.accepted(&format!("{state}\n{assertion}"))["value"].clone();

        // `far` puts the state out of the reach of the search over small ones, so that the solver alone decides.
        let pre = format!("{} && far = 1000", state.trim_start_matches(":state").replace(',', " &&"));
        let claim = format!("{formula} = {} && ({assertion} <-> {})", text(&value), text(&truth));
        let right = oracle.ask(&format!("{{{pre}}} skip {{ ({claim})}}"));
        let wrong = oracle.ask(&format!("{{{pre}}} skip {{not ({claim})}}"));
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
        let one = generator.command(1);
        let other = generator.command(1);
        let body = generator.command(1);
        // The second program swaps two commands, unrolls the loop once, and may count before the body.
        let round = format!("({body}; x := x + 1)");
        let later_round = generator.dice.pick(&[round.clone(), format!("(x := x + 1; {body})")]);
        let first = format!("{one}; {other}; while x < 4 do {round}; {one}");
        let second =
            format!("{other}; {one}; if x <= 3 then {round}; while 4 > x do {later_round} else skip; {one}");

        let mut oracle = prover();
        if oracle.ask(&format!(":equiv {first}, {second} on y"))["value"] != "true" {
            return false;
        }
        for _ in 0..20 {
            let state = generator.state();
            let of_first = oracle.ask(&format!("{state}\n{first}"))["outcomes"][0].clone();
            let of_second = oracle.ask(&format!("{state}\n{second}"))["outcomes"][0].clone();
            assert_eq!(of_first["state"]["y"], of_second["state"]["y"], "{first}\n{second}\nfrom {state}");
            assert_eq!(of_first["raised"], of_second["raised"], "{first}\n{second}\nfrom {state}");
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
        let one = generator.command(2);
        let other = generator.command(2);
        let question = format!(":equiv {one}; {other}, {other}; {one} on x, y, z");
        let mut oracle = Oracle::new("while", "small");
        let verdict = oracle.accepted(&question);
        let mut agree_from = |state: &str| {
            let in_order = oracle.accepted(&format!("{state}\n{one}; {other}"));
            let swapped = oracle.accepted(&format!("{state}\n{other}; {one}"));
            items(&in_order["outcomes"]) == items(&swapped["outcomes"])
        };
        if let Some(values) = verdict["counterexample"].as_object() {
            let state = joined(VARIABLES.map(|name| format!("{name} = {}", text(&values[name]))), ", ");
            assert!(!agree_from(&format!(":state {state}")), "{question}");
        } else if verdict["value"] == "unknown" {
            // Only division by a variable is beyond the solver.
            assert!(question.contains(" / ") || question.contains(" mod "), "{question}");
            return false;
        } else {
            assert_eq!(verdict["value"], "true", "{question}");
            assert!((0..20).all(|_| agree_from(&generator.state())), "{question}");
        }
        true
    });
}
