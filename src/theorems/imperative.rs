//! The semantics of While agree, its compiler is correct, and While_T is type safe.

use super::dice::for_all;
use super::generate::commands::{Construct, Construct::*, Generator};
use super::generate::spellings;
use super::oracle::without_fields;
use super::{Oracle, assert_agreement, items, text};
use crate::source::wording::joined;
use serde_json::Value;

fn engines_agree(language: &str, constructs: &[Construct], engines: &[&str]) {
    let is_deterministic = !constructs.contains(&Choice) && !constructs.contains(&Threads);
    // Big steps cannot tell that a program may also run for ever.
    let ignored: &[&str] = if engines.contains(&"big") { &["diverges"] } else { &[] };
    for_all(if is_deterministic { 500 } else { 150 }, |dice| {
        let program = Generator { dice, constructs }.program();
        let mut answers = Vec::new();
        for engine in engines {
            let answer = Oracle::new(language, engine).ask(&program);
            assert!(answer["ok"] == true || answer["error"] == "limit", "{program}\n{answer}");
            if is_deterministic && answer["ok"] == true {
                assert_eq!(items(&answer["outcomes"]).len(), 1, "{program}");
            }
            answers.push(without_fields(answer, ignored));
        }
        assert_agreement(&program, answers)
    });
}

#[test]
fn all_semantics_agree_on_core_while() {
    engines_agree("while", &[Loops], &["small", "big", "asm", "den", "cont", "fast"]);
}

#[test]
fn semantics_agree_on_blocks() {
    engines_agree("while", &[Loops, Blocks], &["small", "big", "den", "cont", "fast"]);
}

#[test]
fn semantics_agree_on_exceptions() {
    engines_agree("while", &[Loops, Blocks, Exceptions], &["small", "big", "cont", "fast"]);
}

#[test]
fn semantics_agree_on_procedures() {
    engines_agree("while", &[Loops, Blocks, Exceptions, Calls], &["small", "big", "fast"]);
    engines_agree("whilep", &[Loops, Blocks, CallsWithParameter], &["big", "fast"]);
}

#[test]
fn semantics_agree_on_all_outcomes_of_choices() {
    engines_agree("while", &[Loops, Blocks, Exceptions, Calls, Choice], &["small", "big", "fast"]);
}

#[test]
fn semantics_agree_on_all_outcomes_of_threads() {
    engines_agree("while", &[Loops, Blocks, Exceptions, Calls, Choice, Threads], &["small", "fast"]);
}

#[test]
fn compiled_code_is_closed_and_computes_the_same() {
    for_all(500, |dice| {
        let mut generator = Generator { dice, constructs: &[Loops] };
        let state = generator.state();
        let command = generator.command(4);
        let mut oracle = Oracle::new("while", "big");
        let code = oracle.accepted(&format!(":compile {command}"));
        let run = format!(":asm [{}]", joined(items(&code["code"]).iter().map(text), ", "));
        // Code that is not closed gets a warning, which would make the answers differ.
        assert_agreement(&command, [&run, &command].map(|phrase| oracle.ask(&format!("{state}\n{phrase}"))))
    });
}

#[test]
fn each_printed_step_has_the_outcome_of_the_program() {
    for_all(200, |dice| {
        let mut generator = Generator { dice, constructs: &[Loops, Blocks, Exceptions] };
        let state = generator.state();
        let command = generator.command(4);
        let mut oracle = Oracle::new("while", "big");
        let trace = oracle.ask(&format!("{state}\n:set max-shown 15\n:trace {command}"));
        let mut programs: Vec<String> = items(&trace["trace"]).iter().map(resumption).collect();
        programs.push(format!("{state}\n{command}"));
        assert_agreement(&command, programs.iter().map(|program| oracle.ask(program)))
    });
}

/// The phrases that go on from a step of a trace, which is printed as `<command, [state]>`.
fn resumption(step: &Value) -> String {
    let configuration = text(&step["term"])[1..].trim_end_matches('>');
    let (command, state) = configuration.rsplit_once(", [").unwrap();
    format!(":state [{state}\n{command}")
}

#[test]
fn a_well_typed_program_never_gets_stuck_and_keeps_its_state_conformant() {
    for_all(800, |dice| {
        let command = Generator { dice, constructs: &[Loops, Blocks, Booleans] }.command(4);
        let typing = Oracle::new("whilet", "small").ask(&format!(":type {command}"));
        let on_each_engine =
            |phrase: &str| ["small", "big", "fast"].map(|engine| Oracle::new("whilet", engine).ask(phrase));
        assert_agreement(&command, on_each_engine(&format!(":unchecked {command}")));

        let Some(context) = typing["context"].as_object() else { return false };
        let trace = Oracle::new("whilet", "small").ask(&format!(":trace {command}"));
        assert!(trace["ok"] == true, "{command}\n{}", trace["message"]);
        for step in items(&trace["trace"]) {
            let (_, state) = text(&step["term"]).trim_end_matches("]>").rsplit_once('[').unwrap();
            for (name, value) in state.split(", ").filter_map(|entry| entry.split_once(" -> ")) {
                assert_eq!(context[name] == "bool", ["true", "false"].contains(&value), "{command}");
            }
        }
        assert_agreement(&command, on_each_engine(&command))
    });
}

/// What shows how a command was read.
#[derive(PartialEq)]
struct Reading {
    printed: Value,
    code: Value,
}

fn reading(oracle: &mut Oracle, command: &str) -> Reading {
    let printed = oracle.accepted(&format!("proc p = {command}\n:browse p"));
    let compiled = oracle.accepted(&format!(":compile ({command})"));
    Reading { printed, code: compiled["code"].clone() }
}

#[test]
fn every_spelling_of_a_program_reads_as_the_same() {
    for_all(1000, |dice| {
        let program = spellings::program(dice);
        let mut oracle = Oracle::new("while", "fast");
        let plain = reading(&mut oracle, &program.plain);
        let foreign = reading(&mut oracle, &program.foreign);
        assert!(plain == foreign, "{}\n{}\n{}", program.foreign, plain.printed, foreign.printed);
        true
    });
}
