//! The derivation of a Hoare triple, whose side conditions amount to its verification conditions.

use super::evaluator::holds;
use super::hoare::{Condition, precondition};
use crate::imperative::rules::hoare as rule;
use crate::imperative::state::State;
use crate::imperative::syntax::{Command, Expr, Kind, Triple};
use crate::limits;
use crate::proof::{Derivation, Sign};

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
    // That of a legend, whose assertions now have a `=` of their own.
    Sign { typed: " = ", on_paper: " ≡ " },
];

pub(super) struct Prover<'a> {
    /// How many more nodes may be shown.
    pub room: usize,
    /// A state in which one of the conditions is false.
    pub counterexample: Option<&'a State>,
}

fn is_assertion(command: &Command) -> bool {
    matches!(command.kind(), Kind::Assert(_))
}

/// What is left of `command` once the rule for its outermost assertion has been applied, and between which
/// assertions. `None` if it neither starts nor ends with one.
fn inside_assertion(Triple { pre, command, post, .. }: &Triple) -> Option<(Expr, Command, Expr)> {
    let asserted = |part: &Command| precondition(part, post);
    Some(match command.kind() {
        Kind::Assert(assertion) => (assertion.clone(), command.with(Kind::Skip), assertion.clone()),
        Kind::Seq(first, second) if is_assertion(first) => (asserted(first), second.clone(), post.clone()),
        // Of several at the end, the last is the outermost.
        Kind::Seq(first, second) if second.is_only_assertions() => match second.kind() {
            Kind::Seq(..) => {
                let mut all: Vec<&Command> = second.all_parts().filter(|part| is_assertion(part)).collect();
                let last = asserted(all.pop()?);
                let others =
                    all.into_iter().cloned().rev().reduce(|rest, one| command.with(Kind::Seq(one, rest)))?;
                (pre.clone(), command.with(Kind::Seq(first.clone(), others)), last)
            }
            _ => (pre.clone(), first.clone(), asserted(second)),
        },
        _ => return None,
    })
}

impl Prover<'_> {
    pub fn prove(&mut self, triple: &Triple) -> Derivation {
        let Triple { pre, command, post, is_total } = triple;
        let goal = |pre: &Expr, command: &Command, post: &Expr| Triple {
            pre: pre.clone(),
            command: command.clone(),
            post: post.clone(),
            is_total: *is_total,
        };
        let (needed, inner, given) = inside_assertion(triple).unwrap_or_else(|| {
            // A sequence or conditional passes any precondition on to its parts, so Cons is only needed further up.
            let needed = match command.kind() {
                Kind::Seq(..) | Kind::If(..) => pre.clone(),
                _ => precondition(command, post),
            };
            let given = match command.kind() {
                Kind::While { test, .. } => test.not().and(&needed),
                _ => post.clone(),
            };
            (needed, command.clone(), given)
        });
        let is_consequence = needed != *pre || given != *post;
        if !is_consequence && inner != *command {
            return limits::deep(|| self.prove(&goal(pre, &inner, post)));
        }
        self.room = self.room.saturating_sub(1);
        let mut afterwards = Vec::from_iter((given != *post).then(|| given.implies(post)));
        let (rule, goals) = match command.kind() {
            _ if is_consequence => (rule::CONS, vec![goal(&needed, &inner, &given)]),
            Kind::Assign(..) => (rule::ASS, Vec::new()),
            Kind::Seq(first, second) => {
                let between = precondition(second, post);
                (rule::SEQ, vec![goal(pre, first, &between), goal(&between, second, post)])
            }
            Kind::If(test, yes, no) => {
                (rule::IF, vec![goal(&test.and(pre), yes, post), goal(&test.not().and(pre), no, post)])
            }
            Kind::While { test, variant, body, .. } => {
                let variant = variant.as_ref().filter(|_| *is_total);
                let ends =
                    variant.iter().flat_map(|variant| Condition::of_termination(0, test, pre, variant, body));
                afterwards.extend(ends.map(|condition| condition.formula()));
                (
                    if *is_total { rule::WHILE_TOTAL } else { rule::WHILE },
                    vec![goal(&test.and(pre), body, pre)],
                )
            }
            _ => (rule::SKIP, Vec::new()),
        };
        let mut node = Derivation::new(Some(rule), triple.formula(), Vec::new());
        node.signs = LOGIC;
        node.premises.extend((needed != *pre).then(|| self.side_condition(&pre.implies(&needed))));
        for goal in goals {
            node.cut_off |= self.room == 0;
            if !node.cut_off {
                node.premises.push(limits::deep(|| self.prove(&goal)));
            }
        }
        node.premises.extend(afterwards.iter().map(|claim| self.side_condition(claim)));
        node
    }

    fn side_condition(&self, claim: &Expr) -> Derivation {
        let mut condition = Derivation::side_condition(claim.formula());
        condition.failed =
            self.counterexample.is_some_and(|state| holds(claim, &state.covering(claim)) == Ok(false));
        condition
    }
}
