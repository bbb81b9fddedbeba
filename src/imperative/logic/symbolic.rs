//! A verification condition in a form that grows with its program, and does not double at each `if`.
//!
//! The commands run forward, on expressions in the variables' first values. After an `if`, each variable is one
//! conditional, which all later expressions share: `if (b) then x := 1 else skip` leaves `if b then 1 else x` in `x`.

use super::assertions::where_test_fails;
use super::condition::{Condition, Rest};
use super::substitution::{Substitution, substitute_all};
use super::unknowns::{AtAnnotation, Unknowns};
use crate::imperative::syntax::{Binary, Command, Expr, Form, Kind};
use crate::limits;

/// The runs that have come to some point of a program.
#[derive(Clone)]
struct Runs {
    /// What the variables hold at that point.
    values: Substitution,
    /// The first states from which a run gets there.
    guard: Expr,
}

struct Execution {
    /// What has to hold for the runs that have reached an assertion.
    duties: Vec<Expr>,
    at_annotation: AtAnnotation,
}

impl Condition {
    /// An assertion that holds in the same states as [`Condition::as_in_notes`].
    pub fn claim(&self) -> Expr {
        let mut execution = Execution { duties: Vec::new(), at_annotation: AtAnnotation::Prove };
        execution.run_to_goal(self);
        let duties = execution.duties.into_iter().reduce(|all, duty| all.and(&duty));
        self.assumption.implies(&duties.expect("every run ends at an assertion"))
    }
}

impl Runs {
    /// What `expression` comes to at this point.
    fn value_of(&self, expression: &Expr) -> Expr {
        substitute_all(expression, &self.values)
    }

    /// Those whose first state meets `fact`.
    fn restricted_to(&self, fact: &Expr) -> Runs {
        Runs { values: self.values.clone(), guard: self.guard.and(fact) }
    }

    /// Those for which `assertion` holds at this point.
    fn assuming(&self, assertion: &Expr) -> Runs {
        self.restricted_to(&self.value_of(assertion))
    }
}

impl Execution {
    fn run_to_goal(&mut self, condition: &Condition) {
        let mut runs = Runs { values: Substitution::default(), guard: Expr::truth(true) };
        let mut rest = &*condition.rest;
        loop {
            match rest {
                Rest::Run(command, later) => {
                    let Some(going_on) = self.run(command, runs) else { return };
                    runs = going_on;
                    rest = later;
                }
                Rest::Holds(goal) => return self.require(goal, &runs),
                Rest::Decreases { body, variant } => {
                    self.at_annotation =
                        AtAnnotation::Assume(Unknowns::avoiding(body, &condition.assumption, variant));
                    let after = self.run(body, runs).expect("no annotation stops these runs");
                    let is_smaller = after.value_of(variant).combine(Binary::Less, variant);
                    return self.duties.push(after.guard.implies(&is_smaller));
                }
            }
        }
    }

    fn require(&mut self, assertion: &Expr, runs: &Runs) {
        self.duties.push(runs.guard.implies(&runs.value_of(assertion)));
    }

    /// Returns the runs that get to the end of `command`, unless all of them stop at an annotation.
    fn run(&mut self, command: &Command, mut runs: Runs) -> Option<Runs> {
        limits::deep(|| match command.kind() {
            Kind::Assign(target, value) => {
                runs.values.insert(*target, runs.value_of(value));
                Some(runs)
            }
            Kind::Seq(first, second) => {
                let between = self.run(first, runs)?;
                self.run(second, between)
            }
            Kind::If(test, yes, no) => self.branch(&runs.value_of(test), yes, no, runs),
            Kind::While { test, invariant: Some(invariant), .. } => {
                let AtAnnotation::Assume(unknowns) = &mut self.at_annotation else {
                    self.require(invariant, &runs);
                    return None;
                };
                runs.values.extend(unknowns.after(command));
                Some(runs.assuming(&where_test_fails(test, invariant)))
            }
            Kind::Assert(assertion) => {
                if let AtAnnotation::Prove = self.at_annotation {
                    self.require(assertion, &runs);
                    return None;
                }
                Some(runs.assuming(assertion))
            }
            // Of core While, only `skip` is left.
            _ => Some(runs),
        })
    }

    /// `test` is in terms of the first state already.
    fn branch(&mut self, test: &Expr, yes: &Command, no: &Command, runs: Runs) -> Option<Runs> {
        let before_yes = runs.restricted_to(test);
        let before_no = runs.restricted_to(&test.not());
        let after_yes = self.run(yes, before_yes.clone());
        let after_no = self.run(no, before_no.clone());
        let (Some(after_yes), Some(after_no)) = (&after_yes, &after_no) else {
            return after_yes.or(after_no);
        };

        let no_run_is_lost = after_yes.guard.identity() == before_yes.guard.identity()
            && after_no.guard.identity() == before_no.guard.identity();
        let guard =
            if no_run_is_lost { runs.guard } else { after_yes.guard.combine(Binary::Or, &after_no.guard) };
        Some(Runs { values: merged_values(test, after_yes, after_no), guard })
    }
}

/// The values of `yes` where `test` holds, and those of `no` elsewhere.
fn merged_values(test: &Expr, yes: &Runs, no: &Runs) -> Substitution {
    let mut values = Substitution::default();
    for name in yes.values.keys().chain(no.values.keys()) {
        limits::checkpoint();
        let if_yes = yes.value_of(&Expr::variable(*name));
        let if_no = no.value_of(&Expr::variable(*name));
        let value = if if_yes.identity() == if_no.identity() {
            if_yes
        } else {
            Expr::new(Form::Conditional(test.clone(), if_yes, if_no), test.span())
        };
        values.insert(*name, value);
    }
    values
}
