//! Reconstruction: what it accepts is safe, does not depend on order, and can be written down.

use crate::settings::Language::{Auto, Lsrt};
use crate::theorems::generate::{bare, heirs, typed};
use crate::theorems::{Oracle, assert_agreement, dice::Dice, dice::for_all, items, text};

fn oracle(engine: &str) -> Oracle {
    let mut oracle = Oracle::new(Auto, engine);
    oracle.accepted(bare::PRELUDE);
    oracle
}

/// A program with `Self` or with both bounds, which may or may not have a type.
fn program(dice: &mut Dice) -> String {
    if dice.one_in(4) { heirs::program(dice) } else { bare::program(dice).0[0].clone() }
}

#[test]
fn the_order_of_methods_branches_and_arguments_keeps_the_verdict() {
    for_all(1500, |dice| {
        let (bare::Program(orders), mut oracle) = (bare::program(dice), oracle("fast"));
        let [one, other] = orders.each_ref().map(|term| oracle.ask(&format!(":type {term}")));
        assert_eq!(one["ok"], other["ok"], "{orders:#?}\n{one}\n{other}");
        one["ok"] == true
    });
}

#[test]
fn a_chain_of_heirs_needs_no_annotations() {
    for_all(300, |dice| {
        assert_eq!(oracle("fast").accepted(&format!(":type {}", heirs::program(dice)))["type"], "int");
        true
    });
}

/// With classes it does not hold: nothing tells of an abstract method that is never sent.
#[test]
fn an_erased_program_without_classes_still_has_its_type() {
    for_all(1000, |dice| {
        let typed::Program { erased, ty, .. } = typed::program(dice, Lsrt);
        Oracle::new(Auto, "fast").accepted(&format!(":type ({erased} : {ty})"));
        true
    });
}

#[test]
fn what_is_accepted_runs_alike_on_every_engine_and_is_never_stuck() {
    for_all(600, |dice| {
        let term = program(dice);
        let answers = ["small", "big", "fast"].map(|engine| oracle(engine).ask(&term));
        assert!(answers[0]["error"] != "stuck", "{term}\n{}", answers[0]);
        let is_accepted = answers[0]["ok"] == true;
        assert_agreement(&term, answers) && is_accepted
    });
}

/// A polymorphic term cannot be checked again with its old guesses, so each step is guessed anew.
#[test]
fn each_step_can_still_be_used_as_the_program_is() {
    for_all(300, |dice| {
        let (term, mut oracle) = (program(dice), oracle("small"));
        let ty = oracle.ask(&format!(":type {term}"));
        let trace = oracle.ask(&format!(":set max-shown 10\n:trace {term}"));
        // No program can write `ω#m`.
        let searches = |step: &str| ["(val ", "(method "].iter().any(|row| step.contains(row));
        for step in
            items(&trace["trace"]).iter().map(|step| text(&step["term"])).filter(|step| !searches(step))
        {
            oracle.accepted(&format!(":type ({step} : {})", text(&ty["type"])));
        }
        ty["ok"] == true
    });
}

#[test]
fn annotations_and_types_read_back() {
    for_all(800, |dice| {
        let (term, mut oracle) = (program(dice), oracle("fast"));
        let annotated = oracle.ask(&format!(":annotate {term}"));
        if annotated["ok"] == true {
            let ty = text(&oracle.accepted(&format!(":type {term}"))["type"]).replace('\'', "'other_");
            oracle.accepted(&format!(":type ({} : {ty})", text(&annotated["value"])));
        }
        annotated["ok"] == true
    });
}
