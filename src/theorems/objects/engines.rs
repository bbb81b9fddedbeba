//! The three engines have one meaning.

use crate::settings::Language::{Auto, Lx};
use crate::theorems::generate::{typed, types::Type, untyped};
use crate::theorems::{Oracle, assert_agreement, dice::for_all};

const ENGINES: [&str; 3] = ["small", "big", "fast"];

#[test]
fn engines_agree_on_typed_terms() {
    for_all(1500, |dice| {
        let values = dice.pick(&["full", "brief"]);
        let program = format!(":set values {values}\n{}", typed::program(dice, Auto).annotated);
        assert_agreement(&program, ENGINES.map(|engine| Oracle::new(Auto, engine).ask(&program)))
    });
}

#[test]
fn engines_agree_on_arbitrary_terms() {
    for_all(4000, |dice| {
        let term = if dice.one_in(3) {
            typed::program_with_flaws(dice, Auto, 3).erased
        } else {
            untyped::term(dice)
        };
        assert_agreement(&term, ENGINES.map(|engine| Oracle::new(Lx, engine).ask(&term)))
    });
}

#[test]
fn values_survive_a_switch_of_engine() {
    for_all(600, |dice| {
        let (program, later) = (typed::program(dice, Auto), dice.pick(&ENGINES));
        let usage = match program.ty.unfolded() {
            Type::Object(methods) => format!("v#{}", methods.keys().next().unwrap_or(&"m")),
            Type::Class(_) => "(new v)#m".into(),
            _ => "v 1".into(),
        };
        let answers = ENGINES.map(|engine| {
            let mut oracle = Oracle::new(Lx, engine);
            let defined = oracle.ask(&format!("let v = {}", program.erased));
            let mut answer = if defined["ok"] == true {
                oracle.ask(&format!(":engine {later}\n{usage}"))
            } else {
                defined
            };
            answer.as_object_mut().unwrap().retain(|key, _| key != "line" && key != "column");
            answer
        });
        assert_agreement(&program.erased, answers)
    });
}
