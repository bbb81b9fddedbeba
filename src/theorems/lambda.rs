//! The pure λ-calculus: no capture, and one normal form.
//!
//! oolam works with de Bruijn indices. It is checked here against reduction with names, as it is done on paper.

use super::dice::{Dice, for_all};
use super::{Oracle, items, text};

/// Terms with names, as on paper.
#[derive(Clone)]
pub(super) enum Named {
    Variable(String),
    Lambda(String, Box<Named>),
    App(Box<Named>, Box<Named>),
}

pub(super) fn term(dice: &mut Dice, fuel: usize) -> Named {
    let name = dice.pick(&["x", "y", "z", "x'"]).to_string();
    let form = dice.below(if fuel == 0 { 1 } else { 7 });
    let mut part = || Box::new(term(dice, fuel - 1));
    match form {
        0 => Named::Variable(name),
        1 | 2 => Named::Lambda(name, part()),
        3 | 4 => Named::App(part(), part()),
        _ => Named::App(Box::new(Named::Lambda(name, part())), part()),
    }
}

/// Gives out names that no generated term has.
#[derive(Default)]
struct FreshNames(usize);

impl FreshNames {
    fn take(&mut self) -> String {
        self.0 += 1;
        format!("v{}", self.0)
    }
}

impl Named {
    /// `self[value/variable]`. Every binder gets a fresh name first, so none can capture.
    fn substitute(&self, variable: &str, value: &Named, fresh: &mut FreshNames) -> Named {
        match self {
            Named::Variable(name) if name == variable => value.clone(),
            Named::Variable(_) => self.clone(),
            Named::App(function, argument) => {
                let function = function.substitute(variable, value, fresh);
                let argument = argument.substitute(variable, value, fresh);
                Named::App(function.into(), argument.into())
            }
            Named::Lambda(parameter, body) => {
                let new_parameter = fresh.take();
                let renamed = body.substitute(parameter, &Named::Variable(new_parameter.clone()), fresh);
                Named::Lambda(new_parameter, renamed.substitute(variable, value, fresh).into())
            }
        }
    }

    /// The leftmost outermost step.
    fn step(&self, fresh: &mut FreshNames) -> Option<Named> {
        match self {
            Named::Variable(_) => None,
            Named::Lambda(parameter, body) => {
                let body = body.step(fresh)?;
                Some(Named::Lambda(parameter.clone(), body.into()))
            }
            Named::App(function, argument) => {
                if let Named::Lambda(parameter, body) = &**function {
                    return Some(body.substitute(parameter, argument, fresh));
                }
                if let Some(function) = function.step(fresh) {
                    return Some(Named::App(function.into(), argument.clone()));
                }
                let argument = argument.step(fresh)?;
                Some(Named::App(function.clone(), argument.into()))
            }
        }
    }
}

impl std::fmt::Display for Named {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Named::Variable(name) => f.write_str(name),
            Named::Lambda(name, body) => write!(f, "(λ{name}. {body})"),
            Named::App(function, argument) => write!(f, "({function} {argument})"),
        }
    }
}

/// Under call by name, a λ is a result as it stands, and a result names the definitions that it is α-equal to.
fn is_alpha_equal(one: &str, other: &str) -> bool {
    let mut oracle = Oracle::new("lambda", "small");
    let answers = oracle.0.run(&format!(":set strategy name\nlet twin = λ_. {one}\nλ_. {other}"));
    answers[2].text().contains("twin")
}

#[test]
fn no_printed_step_captures_a_variable() {
    for_all(600, |dice| {
        let start = term(dice, 4);
        let mut fresh = FreshNames::default();
        let trace = Oracle::new("lambda", "small").ask(&format!(":set max-shown 4\n:trace {start}"));
        let mut expected = start.clone();
        for step in items(&trace["trace"]) {
            expected = expected.step(&mut fresh).expect("there is a redex");
            assert!(is_alpha_equal(text(&step["term"]), &expected.to_string()), "{start}\n{step}");
        }
        trace["steps"] != 0
    });
}

#[test]
fn beta_v_of_the_object_calculi_captures_no_variable_either() {
    for_all(600, |dice| {
        let body = term(dice, 4);
        let value = Named::Lambda("z".into(), term(dice, 2).into());
        let trace = Oracle::new("lf", "small").ask(&format!(":set max-shown 1\n:trace (λx. {body}) {value}"));
        let step = text(&trace["trace"][0]["term"]);
        let expected = body.substitute("x", &value, &mut FreshNames::default());
        assert!(is_alpha_equal(step, &expected.to_string()), "{body} with {value} for x\n{step}");
        step.contains('\'')
    });
}

#[test]
fn all_strategies_that_reach_a_normal_form_reach_the_same() {
    for_all(600, |dice| {
        let term = term(dice, 5);
        let evaluate = |engine, strategy, term: &str| {
            Oracle::new("lambda", engine).ask(&format!(":set max-steps 60\n:set strategy {strategy}\n{term}"))
        };
        let normal = evaluate("small", "normal", &term.to_string());
        if normal["ok"] == false {
            return false;
        }
        for (engine, strategy) in
            [("fast", "normal"), ("small", "applicative"), ("small", "name"), ("fast", "value")]
        {
            let mut result = evaluate(engine, strategy, &term.to_string());
            assert!(result["ok"] == true || strategy != "normal", "{term}\n{result}");
            // The weak strategies may stop early, at a term that still has the same normal form.
            if result["ok"] == true && ["name", "value"].contains(&strategy) {
                result = evaluate("fast", "normal", text(&result["value"]));
            }
            let agrees =
                result["ok"] == false || is_alpha_equal(text(&result["value"]), text(&normal["value"]));
            assert!(agrees, "{term} by {strategy}\n{result}\n{normal}");
        }
        true
    });
}

#[test]
fn evaluation_takes_the_steps_of_the_trace() {
    for_all(1000, |dice| {
        let term = term(dice, 5);
        let strategy = dice.pick(&["normal", "applicative", "name", "value"]);
        let mut oracle = Oracle::new("lambda", "small");
        let trace = oracle.ask(&format!(":set max-steps 30\n:set strategy {strategy}\n:trace {term}"));
        let result = oracle.ask(&term.to_string());
        assert_eq!(trace["message"], result["message"], "{term} by {strategy}");
        if trace["ok"] != true {
            return false;
        }
        let Some(last) = items(&trace["trace"]).last() else { return false };
        assert_eq!(last["term"], result["value"], "{term} by {strategy}");
        assert_eq!(trace["steps"], result["steps"], "{term} by {strategy}");
        true
    });
}
