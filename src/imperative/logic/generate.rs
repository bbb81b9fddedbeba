//! Finds the verification conditions of a triple. One starts at its precondition, one at each inner assertion, and
//! two at each invariant. A total triple has two more for each variant.

use super::assertions::{where_test_fails, where_test_holds};
use super::condition::{Condition, Duty, Origin, Rest};
use crate::imperative::syntax::{Command, Expr, Kind, Triple};
use crate::limits;
use crate::source::{Diagnostic, ErrorKind, Result};
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Correctness {
    Partial,
    /// The command also has to end.
    Total,
}

/// Fails unless each loop has an invariant, and for total correctness a variant too.
pub(super) fn require_annotations(command: &Command, correctness: Correctness) -> Result<()> {
    for part in command.all_parts() {
        let Kind::While { test, invariant, variant, .. } = part.kind() else { continue };
        if invariant.is_none() {
            let advice = "write `while (b) {I} do c`, where `I` holds before the loop and after each round";
            return Err(missing_annotation("an invariant", test).help(advice));
        }
        if variant.is_none() && correctness == Correctness::Total {
            let advice = "write `while (b) {I} [v] do c`, where the number `v` gets smaller in each round but \
                          starts none below 0";
            return Err(missing_annotation("a variant", test).help(advice));
        }
    }
    Ok(())
}

fn missing_annotation(what: &str, test: &Expr) -> Diagnostic {
    Diagnostic::new(ErrorKind::MissingAnnotation, format!("this loop needs {what}"))
        .label(test.span(), "after this condition")
}

/// The conditions come in source order.
pub(super) fn conditions(triple: &Triple) -> Result<Vec<Condition>> {
    let correctness = if triple.is_total { Correctness::Total } else { Correctness::Partial };
    require_annotations(&triple.command, correctness)?;
    let post = Rc::new(Rest::Holds(triple.post.clone()));
    let entry = Condition {
        origin: Origin::Entry,
        span: triple.pre.span(),
        assumption: triple.pre.clone(),
        rest: Rc::new(Rest::Run(triple.command.clone(), post.clone())),
    };
    let mut generator = Generator { correctness, conditions: vec![entry], loops: 0, assertions: 0 };
    generator.visit(&triple.command, post);
    Ok(generator.conditions)
}

struct Generator {
    correctness: Correctness,
    conditions: Vec<Condition>,
    /// How many of each have been met.
    loops: usize,
    assertions: usize,
}

impl Generator {
    /// Adds the conditions that start inside `command`. `after` is what follows the command.
    fn visit(&mut self, command: &Command, after: Rc<Rest>) {
        limits::deep(|| match command.kind() {
            Kind::Seq(first, second) => {
                self.visit(first, Rc::new(Rest::Run(second.clone(), after.clone())));
                self.visit(second, after);
            }
            Kind::If(_, yes, no) => {
                self.visit(yes, after.clone());
                self.visit(no, after);
            }
            Kind::While { test, invariant: Some(invariant), variant, body } => {
                self.visit_loop(test, invariant, variant.as_ref(), body, after);
            }
            Kind::Assert(assertion) => {
                self.assertions += 1;
                self.conditions.push(Condition {
                    origin: Origin::Assertion(self.assertions),
                    span: assertion.span(),
                    assumption: assertion.clone(),
                    rest: after,
                });
            }
            _ => {}
        });
    }

    fn visit_loop(
        &mut self,
        test: &Expr,
        invariant: &Expr,
        variant: Option<&Expr>,
        body: &Command,
        after: Rc<Rest>,
    ) {
        self.loops += 1;
        let number = self.loops;
        let after_body = Rc::new(Rest::Holds(invariant.clone()));
        self.conditions.push(Condition {
            origin: Origin::Loop(number, Duty::Preservation),
            span: invariant.span(),
            assumption: where_test_holds(test, invariant),
            rest: Rc::new(Rest::Run(body.clone(), after_body.clone())),
        });
        self.conditions.push(Condition {
            origin: Origin::Loop(number, Duty::Exit),
            span: invariant.span(),
            assumption: where_test_fails(test, invariant),
            rest: after,
        });
        if self.correctness == Correctness::Total
            && let Some(variant) = variant
        {
            self.conditions.extend(Condition::of_termination(number, test, invariant, variant, body));
        }
        self.visit(body, after_body);
    }
}
