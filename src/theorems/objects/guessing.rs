//! Tests of the pass that guesses annotations.
//!
//! The properties come first: what the pass accepts is safe, does not depend on order, and can be written down.
//! Then there is one example for each attempt that the pass makes, whose answer would change without that attempt.
//! `docs/reconstruction.md` explains these examples.

use crate::settings::Language::{Auto, Lsrt};
use crate::theorems::dice::{Dice, for_all};
use crate::theorems::generate::{bare, heirs, typed};
use crate::theorems::{Oracle, assert_agreement, items, text};

/// A session that knows the names that the programs use, among them `p`, `cp` and `either`.
fn oracle(engine: &str) -> Oracle {
    let mut oracle = Oracle::new(Auto, engine);
    oracle.accepted(bare::PRELUDE);
    oracle
}

/// A program without annotations, which may or may not have a type. One in four is a chain of classes with `Self`.
fn program(dice: &mut Dice) -> String {
    if dice.one_in(4) {
        return heirs::program(dice);
    }
    let bare::Program([in_one_order, _]) = bare::program(dice);
    in_one_order
}

#[test]
fn the_order_of_methods_branches_and_arguments_keeps_the_verdict() {
    for_all(1500, |dice| {
        let bare::Program(orders) = bare::program(dice);
        let mut oracle = oracle("fast");
        let one = oracle.ask(&format!(":type {}", orders[0]));
        let other = oracle.ask(&format!(":type {}", orders[1]));
        assert_eq!(one["ok"], other["ok"], "{orders:#?}\n{one}\n{other}");
        one["ok"] == true
    });
}

#[test]
fn a_chain_of_heirs_needs_no_annotations() {
    for_all(300, |dice| {
        let answer = oracle("fast").accepted(&format!(":type {}", heirs::program(dice)));
        assert_eq!(answer["type"], "int");
        true
    });
}

/// With classes this does not hold, since nothing tells of an abstract method that is never sent.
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
        let small = oracle("small").ask(&term);
        let big = oracle("big").ask(&term);
        let fast = oracle("fast").ask(&term);
        assert!(small["error"] != "stuck", "{term}\n{small}");
        let is_accepted = small["ok"] == true;
        let were_compared = assert_agreement(&term, [small, big, fast]);
        is_accepted && were_compared
    });
}

/// A polymorphic term cannot be checked again with its old guesses, so each step is guessed anew.
#[test]
fn each_step_can_still_be_used_as_the_program_is() {
    for_all(300, |dice| {
        let term = program(dice);
        let mut oracle = oracle("small");
        let typed = oracle.ask(&format!(":type {term}"));
        let traced = oracle.ask(&format!(":set max-shown 10\n:trace {term}"));
        for step in items(&traced["trace"]) {
            let step = text(&step["term"]);
            if !searches_for_a_method(step) {
                oracle.accepted(&format!(":type ({step} : {})", text(&typed["type"])));
            }
        }
        typed["ok"] == true
    });
}

/// Whether a step has the form `ω#m` in it, which no program can write.
fn searches_for_a_method(step: &str) -> bool {
    step.contains("(val ") || step.contains("(method ")
}

#[test]
fn annotations_and_types_read_back() {
    for_all(800, |dice| {
        let term = program(dice);
        let mut oracle = oracle("fast");
        let annotated = oracle.ask(&format!(":annotate {term}"));
        if annotated["ok"] != true {
            return false;
        }
        let typed = oracle.accepted(&format!(":type {term}"));
        // The annotations and the type name their variables independently, so the names must not meet.
        let ty = text(&typed["type"]).replace('\'', "'other_");
        oracle.accepted(&format!(":type ({} : {ty})", text(&annotated["value"])));
        true
    });
}

#[track_caller]
fn assert_type(term: &str, expected: &str) {
    assert_eq!(oracle("fast").accepted(&format!(":type {term}"))["type"], expected);
}

#[test]
fn with_self_the_bounded_guesser_comes_first() {
    assert_type(
        "class (self : Self) method greet o = 1; method m = self#greet self end",
        "zeta(Self : greet: <> -> int; m: int)",
    );
}

#[test]
fn without_self_the_widening_guesser_comes_first() {
    assert_type(
        "class val a = either cp p; method set o = {< a = o >} end",
        "zeta(mu t. <set: 'a -> t> : attr a: <x: int>; set: 'a -> mu t. <set: 'a -> t>) where 'a <: <x: int>",
    );
}

#[test]
fn an_error_comes_from_the_guess_without_widening() {
    let answer = oracle("fast").ask("(either cp p)#y");
    assert_eq!(answer["message"], "this function needs an argument of type `<x: int; y: int>`");
}

#[test]
fn the_bounded_guesser_types_what_the_plain_one_decides_too_early() {
    assert_type("fun o -> (if true then cp else o)#x + o#z", "<x: int; z: int> -> int");
}

#[test]
fn the_bounded_guesser_wins_where_it_is_more_general() {
    assert_type("fun o -> if o#x > 0 then o else cp", "'a -> 'a where <x: int; y: int> <: 'a <: <x: int>");
}

#[test]
fn the_bounded_guesser_is_also_tried_with_written_variables_for_the_whole_phrase() {
    assert_type(
        "let id x = x in let make (c : 'a) = new c in \
         (id 1, id true, make (class method x = 1 end), fun o -> (if true then cp else o)#x + o#z)",
        "int * bool * <x: int> * (<x: int; z: int> -> int)",
    );
}

#[test]
fn the_plain_guesser_is_also_tried_with_written_variables_for_the_innermost_let() {
    assert_type(
        "let id (x : 'a) = x in let f o = (either o p; 1) in let cell u = ref f in \
         (id 1, id true, (cell () : (<x: int> -> int) ref))",
        "int * bool * (<x: int> -> int) ref",
    );
}

#[test]
fn in_the_last_attempt_the_uses_of_a_local_name_tell_its_type() {
    assert_type("let make c = new c in make (class method x = 1 end)", "<x: int>");
}

#[test]
fn the_plain_guesser_uses_a_definition_at_its_plainer_type() {
    let mut oracle = oracle("fast");
    assert_eq!(oracle.accepted("let f o = (either o p; 1)")["type"], "<> -> int");
    let class_type = "zeta(<g: <x: int> -> int> : g: <x: int> -> int)";
    assert_eq!(oracle.accepted("let c = class method g = f end")["type"], class_type);
    assert_eq!(oracle.accepted(":type class inherit c; method g o = o#x end")["type"], class_type);
}
