//! A verification condition in a form that grows with its program, and does not double at each `if`.
//!
//! The commands run forward on expressions in the variables' first values. After an `if`, each variable is one
//! conditional, which all later expressions share.

use super::hoare::{Condition, Rest, Unknowns};
use super::substitution::{Substitution, substitute_all};
use crate::imperative::syntax::{Binary, Command, Expr, Form, Kind};
use crate::limits;

/// The runs that have come to some point of a program.
#[derive(Clone)]
struct Runs {
    values: Substitution,
    /// The first states from which they come.
    guard: Expr,
}

struct Execution {
    /// What has to hold for the runs that have reached an assertion.
    duties: Vec<Expr>,
    /// If there are any, loops and assertions are assumed and passed.
    unknowns: Option<Unknowns>,
}

impl Condition {
    /// Holds in the same states as [`Condition::formula`].
    pub fn claim(&self) -> Expr {
        let mut execution = Execution { duties: Vec::new(), unknowns: None };
        let (mut runs, mut rest) =
            (Some(Runs { values: Substitution::default(), guard: Expr::truth(true) }), &self.rest);
        while let Some(now) = runs {
            runs = match &**rest {
                Rest::Run(command, later) => {
                    rest = later;
                    execution.run(command, now)
                }
                Rest::Holds(goal) => execution.require(goal, &now),
                Rest::Decreases(body, variant) => {
                    execution.unknowns = Some(Unknowns::of(body, self, variant));
                    let end = execution.run(body, now).expect("no assertion stops these runs");
                    execution
                        .duties
                        .push(end.guard.implies(&end.now(variant).combine(Binary::Less, variant)));
                    None
                }
            };
        }
        let all = execution.duties.into_iter().reduce(|all, duty| all.and(&duty));
        self.assumption.implies(&all.expect("every run ends at an assertion"))
    }
}

impl Runs {
    fn now(&self, expression: &Expr) -> Expr {
        substitute_all(expression, &self.values)
    }

    fn given(&self, fact: &Expr) -> Runs {
        Runs { values: self.values.clone(), guard: self.guard.and(fact) }
    }
}

impl Execution {
    fn require(&mut self, assertion: &Expr, runs: &Runs) -> Option<Runs> {
        self.duties.push(runs.guard.implies(&runs.now(assertion)));
        None
    }

    /// Returns the runs that get to the end of `command`, if any can.
    fn run(&mut self, command: &Command, mut runs: Runs) -> Option<Runs> {
        limits::deep(|| match (command.kind(), &mut self.unknowns) {
            (Kind::Assign(target, value), _) => {
                runs.values.insert(*target, runs.now(value));
                Some(runs)
            }
            (Kind::Seq(first, second), _) => self.run(first, runs).and_then(|runs| self.run(second, runs)),
            (Kind::If(test, yes, no), _) => self.branch(&runs.now(test), [yes, no], runs),
            (Kind::While { invariant: Some(assertion), .. } | Kind::Assert(assertion), None) => {
                self.require(assertion, &runs)
            }
            (Kind::While { test, invariant: Some(invariant), .. }, Some(unknowns)) => {
                runs.values.extend(unknowns.after(command));
                Some(runs.given(&runs.now(&test.not().and(invariant))))
            }
            (Kind::Assert(assertion), Some(_)) => Some(runs.given(&runs.now(assertion))),
            _ => Some(runs),
        })
    }

    fn branch(&mut self, test: &Expr, [yes, no]: [&Command; 2], runs: Runs) -> Option<Runs> {
        let starts = [runs.given(test), runs.given(&test.not())];
        let (yes, no) = match (self.run(yes, starts[0].clone()), self.run(no, starts[1].clone())) {
            (Some(yes), Some(no)) => (yes, no),
            (yes, no) => return yes.or(no),
        };
        let merge = |name: &_| {
            limits::checkpoint();
            let [one, other] = [&yes, &no].map(|runs| runs.now(&Expr::variable(*name)));
            let is_same = one.identity() == other.identity();
            (
                *name,
                if is_same {
                    one
                } else {
                    Expr::new(Form::Conditional(test.clone(), one, other), test.span())
                },
            )
        };
        let values = yes.values.keys().chain(no.values.keys()).map(merge).collect();
        let has_all = [&yes, &no]
            .iter()
            .zip(&starts)
            .all(|(end, start)| end.guard.identity() == start.guard.identity());
        Some(Runs {
            values,
            guard: if has_all { runs.guard } else { yes.guard.combine(Binary::Or, &no.guard) },
        })
    }
}
