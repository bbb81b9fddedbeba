//! What the solver proves is true of the semantics.

use super::dice::for_all;
use super::generate::commands::{Construct::*, Generator};
use super::{Oracle, items, outside::is_installed};

#[test]
fn a_proved_triple_holds_on_every_run_that_ends() {
    if !is_installed("z3") {
        return;
    }
    for_all(120, |dice| {
        let mut generator = Generator { dice, constructs: &[Invariants] };
        // Random triples are rarely true, unless they assume much and claim little.
        let pre = format!("{} && {}", generator.test(0), generator.test(1));
        let (command, post) =
            (generator.command(3), format!("{} || {}", generator.test(0), generator.test(1)));
        let (triple, mut oracle) = (format!("{{{pre}}} {command} {{{post}}}"), Oracle::new("while", "big"));
        let verdict = oracle.ask(&format!(":verify {triple}"));
        assert!(verdict["value"] == "proved" || verdict["error"] == "unproved", "{triple}\n{verdict}");
        let mut runs = 0;
        for state in (0..30).map(|_| generator.state()).filter(|_| verdict["value"] == "proved") {
            if oracle.holds(&format!("{state}\n{pre}")) && oracle.ask(&command)["ok"] == true {
                assert!(oracle.holds(&post), "{triple} from {state}");
                runs += 1;
            }
        }
        runs > 0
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
            let [x, y, z] = ["x", "y", "z"].map(|name| super::text(&state[name]));
            assert!(!agree_from(&format!(":state x = {x}, y = {y}, z = {z}")), "{programs:?}");
        } else {
            assert!(
                verdict["value"] == "true" && (0..20).all(|_| agree_from(&generator.state())),
                "{programs:?}"
            );
        }
        true
    });
}
