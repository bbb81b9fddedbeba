//! Assertions in SMT-LIB 2, and the solver's answers.
//!
//! Variables are called `v0`, `v1`, … so none of the user's names can clash with a word of SMT-LIB.

use super::assertion::Flattened;
use crate::imperative::state::State;
use crate::imperative::syntax::{Binary, Expr, Form, Sort, Unary, Value};
use crate::limits::{
    self,
    integer::{self, Integer},
};
use crate::source::wording;

const FACTORIAL: &str =
    "(define-fun-rec factorial ((n Int)) Int (ite (< n 1) 1 (* n (factorial (- n 1)))))\n";

/// A script that asks whether `assertion` can be false, for the variables of `state`.
pub(super) fn refutation(assertion: &Flattened, state: &State) -> String {
    let mut script = String::from("(set-option :produce-models true)\n(set-logic ALL)\n");
    if assertion.nodes.iter().any(|node| matches!(node.form(), Form::Unary(Unary::Factorial, _))) {
        script += FACTORIAL;
    }
    (0..state.values().len()).for_each(|slot| script += &format!("(declare-const v{slot} Int)\n"));
    // Each compound node gets a name, which keeps the script as small and as flat as the graph.
    let term = |node: &Expr| match node.form() {
        Form::Literal(Value::Int(number)) if *number < Integer::ZERO => {
            format!("(- {})", integer::to_decimal(&-number))
        }
        Form::Literal(value) => value.to_string(),
        Form::Variable(name) => format!("v{}", state.slot(*name)),
        _ => format!("e{}", assertion.position(node)),
    };
    for node in &assertion.nodes {
        limits::checkpoint();
        let function = match node.form() {
            Form::Unary(Unary::Factorial, _) => "factorial",
            Form::Unary(operator, _) => operator.sign(),
            Form::Binary(Binary::Equal, ..) => "=",
            Form::Binary(Binary::NotEqual, ..) => "distinct",
            Form::Binary(Binary::And, ..) => "and",
            Form::Binary(Binary::Or, ..) => "or",
            Form::Binary(Binary::Implies, ..) => "=>",
            Form::Binary(operator, ..) => operator.sign(),
            Form::Literal(_) | Form::Variable(_) => continue,
        };
        let (sort, operands) = (
            if node.sort() == Sort::Int { "Int" } else { "Bool" },
            wording::joined(node.operands().map(term), " "),
        );
        script += &format!("(define-fun {} () {sort} ({function} {operands}))\n", term(node));
    }
    script + &format!("(assert (not {}))\n(check-sat)\n", term(assertion.nodes[assertion.nodes.len() - 1]))
}

pub(super) fn request_for_values(state: &State) -> String {
    format!(
        "(get-value ({}))\n",
        wording::joined((0..state.values().len()).map(|slot| format!("v{slot}")), " ")
    )
}

/// Reads `sat ((v0 1) (v1 (- 2)))` as a state like `blank`.
pub(super) fn model(answer: &str, blank: &State) -> Option<State> {
    let mut words = answer
        .strip_prefix("sat")?
        .split(|c: char| c.is_whitespace() || "()".contains(c))
        .filter(|word| !word.is_empty())
        .peekable();
    let value = |slot| {
        words.next().filter(|name| *name == format!("v{slot}"))?;
        let is_negative = words.next_if_eq(&"-").is_some();
        let number =
            integer::parse(words.next().filter(|digits| digits.bytes().all(|byte| byte.is_ascii_digit()))?)
                .ok()?;
        Some(Value::Int(if is_negative { -number } else { number }))
    };
    Some(blank.with_values((0..blank.values().len()).map(value).collect::<Option<Vec<_>>>()?))
}
