//! Builds the derivation of a Hoare triple, whose side conditions amount to its verification conditions.
//!
//! Each rule but Cons needs assertions of a certain form. So for each goal, the triple that the rule for its command
//! would give is worked out first. If that has other assertions than the goal, Cons leads from one to the other.

use super::assertions::{where_test_fails, where_test_holds};
use super::condition::Condition;
use super::evaluator::holds;
use super::precondition::precondition;
use crate::imperative::rules::hoare as rule;
use crate::imperative::state::State;
use crate::imperative::syntax::{Command, Expr, Kind, Triple};
use crate::limits;
use crate::proof::{Derivation, Rule, Sign};

/// How the signs of assertions are written on paper.
pub(super) const LOGIC: &[Sign] = &[
    Sign { typed: "&&", on_paper: "∧" },
    Sign { typed: "||", on_paper: "∨" },
    Sign { typed: "not ", on_paper: "¬" },
    Sign { typed: "->", on_paper: "→" },
    Sign { typed: "<->", on_paper: "↔" },
    Sign { typed: "==", on_paper: "=" },
    Sign { typed: "!=", on_paper: "≠" },
    Sign { typed: "<=", on_paper: "≤" },
    Sign { typed: ">=", on_paper: "≥" },
    // The sign of a legend has to differ from the `=` in its assertions.
    Sign { typed: " = ", on_paper: " ≡ " },
];

/// The side conditions that are false in `counterexample` are marked as failed.
pub(super) fn derive(triple: &Triple, counterexample: Option<&State>, max_nodes: usize) -> Derivation {
    Prover { room: max_nodes, counterexample }.prove(triple)
}

struct Prover<'a> {
    /// How many more nodes may be shown.
    room: usize,
    counterexample: Option<&'a State>,
}

enum Premise {
    Triple(Triple),
    SideCondition(Expr),
}

struct Application {
    rule: Rule,
    premises: Vec<Premise>,
}

impl Prover<'_> {
    fn prove(&mut self, goal: &Triple) -> Derivation {
        let inner = inside_outermost_assertion(goal).unwrap_or_else(|| fitting_its_rule(goal));
        let application = if inner.pre != goal.pre || inner.post != goal.post {
            consequence(goal, inner)
        } else if inner.command != goal.command {
            // An inner assertion only repeats what the goal says, so it needs no rule.
            return limits::deep(|| self.prove(&like(goal, &goal.pre, &inner.command, &goal.post)));
        } else {
            rule_for_command(goal)
        };
        self.room = self.room.saturating_sub(1);
        let mut node = Derivation::new(Some(application.rule), goal.formula(), Vec::new());
        node.signs = LOGIC;
        for premise in application.premises {
            match premise {
                Premise::SideCondition(claim) => node.premises.push(self.side_condition(&claim)),
                Premise::Triple(_) if self.room == 0 => node.cut_off = true,
                Premise::Triple(triple) => node.premises.push(limits::deep(|| self.prove(&triple))),
            }
        }
        node
    }

    fn side_condition(&self, claim: &Expr) -> Derivation {
        let mut condition = Derivation::side_condition(claim.formula());
        if let Some(state) = self.counterexample {
            condition.failed = holds(claim, &state.covering(claim)) == Ok(false);
        }
        condition
    }
}

/// `{pre} command {post}`, which is total if `goal` is.
fn like(goal: &Triple, pre: &Expr, command: &Command, post: &Expr) -> Triple {
    Triple { pre: pre.clone(), command: command.clone(), post: post.clone(), is_total: goal.is_total }
}

/// (Cons) An implication between equal assertions is left out.
fn consequence(goal: &Triple, inner: Triple) -> Application {
    let mut premises = Vec::new();
    if inner.pre != goal.pre {
        premises.push(Premise::SideCondition(goal.pre.implies(&inner.pre)));
    }
    let inner_post = inner.post.clone();
    premises.push(Premise::Triple(inner));
    if inner_post != goal.post {
        premises.push(Premise::SideCondition(inner_post.implies(&goal.post)));
    }
    Application { rule: rule::CONS, premises }
}

/// The rule for a goal whose assertions have the form that it needs.
fn rule_for_command(goal: &Triple) -> Application {
    let Triple { pre, command, post, is_total } = goal;
    let premise = |pre: &Expr, part: &Command, post: &Expr| Premise::Triple(like(goal, pre, part, post));
    match command.kind() {
        // (Ass)
        Kind::Assign(..) => Application { rule: rule::ASS, premises: Vec::new() },
        // (Seq)
        Kind::Seq(first, second) => {
            let between = precondition(second, post);
            let premises = vec![premise(pre, first, &between), premise(&between, second, post)];
            Application { rule: rule::SEQ, premises }
        }
        // (If)
        Kind::If(test, yes, no) => {
            let premises = vec![
                premise(&where_test_holds(test, pre), yes, post),
                premise(&where_test_fails(test, pre), no, post),
            ];
            Application { rule: rule::IF, premises }
        }
        // (WhileTotal)
        Kind::While { test, variant: Some(variant), body, .. } if *is_total => {
            let mut premises = vec![premise(&where_test_holds(test, pre), body, pre)];
            for condition in Condition::of_termination(0, test, pre, variant, body) {
                premises.push(Premise::SideCondition(condition.as_in_notes()));
            }
            Application { rule: rule::WHILE_TOTAL, premises }
        }
        // (While)
        Kind::While { test, body, .. } => Application {
            rule: rule::WHILE,
            premises: vec![premise(&where_test_holds(test, pre), body, pre)],
        },
        // (Skip) Core While has no other commands.
        _ => Application { rule: rule::SKIP, premises: Vec::new() },
    }
}

/// The goal, with the assertions that the rule for its command needs.
fn fitting_its_rule(goal: &Triple) -> Triple {
    let Triple { pre, command, post, .. } = goal;
    match command.kind() {
        // These pass any assertions on to their parts, so Cons is only needed further up.
        Kind::Seq(..) | Kind::If(..) => like(goal, pre, command, post),
        Kind::While { test, .. } => {
            let invariant = precondition(command, post);
            like(goal, &invariant, command, &where_test_fails(test, &invariant))
        }
        _ => like(goal, &precondition(command, post), command, post),
    }
}

/// If the command starts or ends with an inner assertion, the triple in which that has become the precondition or
/// the postcondition: `{P} {R}; c {Q}` gives `{R} c {Q}`.
fn inside_outermost_assertion(goal: &Triple) -> Option<Triple> {
    let Triple { pre, command, post, .. } = goal;
    match command.kind() {
        Kind::Assert(assertion) => Some(like(goal, assertion, &command.with(Kind::Skip), assertion)),
        Kind::Seq(first, rest) if let Kind::Assert(assertion) = first.kind() => {
            Some(like(goal, assertion, rest, post))
        }
        Kind::Seq(first, rest) if rest.is_only_assertions() => {
            // Of several at the end, the last is the outermost.
            let mut assertions: Vec<Command> =
                rest.all_parts().filter(|part| part.is_assertion()).cloned().collect();
            let last = assertions.pop()?;
            let parts = std::iter::once(first.clone()).chain(assertions);
            let shorter = parts.rev().reduce(|rest, part| command.with(Kind::Seq(part, rest)))?;
            Some(like(goal, pre, &shorter, &precondition(&last, post)))
        }
        _ => None,
    }
}
