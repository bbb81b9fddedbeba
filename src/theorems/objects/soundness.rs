//! Well-typed programs do not go wrong.

use crate::ErrorKind;
use crate::objects::recheck::recheck_steps;
use crate::settings::Language::{self, *};
use crate::theorems::generate::typed::{TYPED, program, program_with_flaws};
use crate::theorems::{
    Oracle,
    dice::for_all,
    generate::{bare, classes, untyped},
    text,
};

/// Asserts that each of the first hundred steps of `term` exists, and keeps its type.
#[track_caller]
fn assert_sound(term: &str, language: Language) {
    if let Err(error) = recheck_steps(term, language, 100) {
        panic!("in {language}: {}\n{term}", error.message);
    }
}

#[test]
fn progress_and_preservation() {
    for_all(1200, |dice| {
        let language = if dice.one_in(2) { Auto } else { dice.pick(&TYPED) };
        assert_sound(&program(dice, language).annotated, language);
        true
    });
}

#[test]
fn a_flawed_program_is_rejected_or_sound() {
    for_all(2000, |dice| {
        let language = if dice.one_in(2) { Auto } else { dice.pick(&TYPED) };
        let term = program_with_flaws(dice, language, 1).annotated;
        let is_accepted = Oracle::new(language, "small").ask(&format!(":type {term}"))["ok"] == true;
        if is_accepted {
            assert_sound(&term, language);
        }
        is_accepted
    });
}

#[test]
fn the_minimal_type_is_below_every_type_of_the_term() {
    for_all(600, |dice| {
        let language = dice.pick(&TYPED);
        let program = program(dice, language);
        let mut oracle = Oracle::new(language, "small");
        let minimal = oracle.accepted(&format!(":type {}", program.annotated));
        let question = format!(":sub {}, {}", text(&minimal["type"]), program.ty);
        assert!(oracle.holds(&question), "{}", program.annotated);
        true
    });
}

#[test]
fn each_system_accepts_what_the_smaller_ones_accept() {
    let inclusions =
        [(Lto, Lco), (Lco, Lsub), (Lto, Lrt), (Lsub, Lsrt), (Lrt, Lsrt), (Lsrt, Ltc), (Ltc, Auto)];
    for_all(900, |dice| {
        let (smaller, larger) = dice.pick(&inclusions);
        let question = format!(":type {}", program_with_flaws(dice, smaller, 1).annotated);
        let answer = Oracle::new(smaller, "small").ask(&question);
        let mut oracle = Oracle::new(larger, "small");
        if larger == Auto {
            assert_eq!(oracle.ask(&question), answer, "{question}");
        } else if answer["ok"] == true {
            let ty = oracle.accepted(&question);
            assert!(
                oracle.holds(&format!(":equiv {}, {}", text(&ty["type"]), text(&answer["type"]))),
                "{question}"
            );
        }
        answer["ok"] == true
    });
}

#[test]
fn what_auto_accepts_never_gets_stuck() {
    for_all(3000, |dice| {
        let term =
            if dice.one_in(2) { untyped::term(dice) } else { program_with_flaws(dice, Auto, 2).erased };
        let answer = Oracle::new(Auto, "small").ask(&term);
        // The only syntax error that is allowed: an `inherit` whose list is filled in can bring an attribute twice.
        let is_misread = answer["error"] == "syntax" && !text(&answer["message"]).ends_with("twice");
        assert!(answer["error"] != "stuck" && !is_misread, "{term}\n{answer}");
        answer["ok"] == true
    });
}

#[test]
fn no_cell_is_used_at_two_types() {
    for_all(600, |dice| {
        let program = bare::polymorphic_cell(dice);
        let answer = Oracle::new(Auto, "small").ask(&program);
        let outcome = answer["error"].as_str().unwrap_or("value");
        assert!(["value", "type", "empty-list"].contains(&outcome), "{program}\n{answer}");
        outcome == "type"
    });
}

/// Asserts that no engine gets stuck on the program, and returns whether it has a type.
#[track_caller]
fn runs_if_accepted(program: &str) -> bool {
    let mut is_accepted = false;
    for engine in ["small", "big", "fast"] {
        let answers = Oracle::new(Auto, engine).0.run(program);
        for error in answers.iter().filter_map(|answer| answer.error()) {
            // A phrase that is refused leaves its name undefined for the later ones.
            let is_harmless = matches!(error, ErrorKind::Type | ErrorKind::Unbound | ErrorKind::EmptyList);
            assert!(is_harmless, "{error} on {engine}:\n{program}");
        }
        is_accepted = answers.iter().all(|answer| answer.error().is_none());
    }
    is_accepted
}

#[test]
fn no_type_variable_carries_the_right_to_assign() {
    for_all(500, |dice| runs_if_accepted(&classes::through_a_function(dice)));
}

#[test]
fn a_class_that_instantiates_itself_uses_no_cell_at_two_types() {
    for_all(300, |dice| runs_if_accepted(&classes::instantiating_itself(dice)));
}

#[test]
fn an_erased_functional_term_has_a_type_at_least_as_general() {
    for_all(1000, |dice| {
        let program = program(dice, Lf);
        let mut oracle = Oracle::new(Auto, "small");
        // The `let` generalises first, so the ascription can only take an instance.
        oracle.accepted(&format!(":type let erased = {} in (erased : {})", program.erased, program.ty));
        true
    });
}
