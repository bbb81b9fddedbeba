//! The verification conditions of a Hoare triple, and the derivation that they complete.

use super::assertion::{Flattened, substitute};
use crate::imperative::rules::hoare as rule;
use crate::imperative::state::State;
use crate::imperative::syntax::{Binary, Command, Expr, Kind, Triple};
use crate::limits;
use crate::proof::{Derivation, Sign};
use crate::source::{Diagnostic, ErrorKind, Result, Span};

pub(super) struct Condition {
    pub origin: Origin,
    pub formula: Expr,
    /// The assertion to look at if it fails.
    pub span: Span,
}

/// Loops count from 1, in source order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Origin {
    Entry,
    Loop(usize, Duty),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Duty {
    Preservation,
    Exit,
}

impl std::fmt::Display for Origin {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Origin::Entry => f.write_str("entry"),
            Origin::Loop(number, Duty::Preservation) => write!(f, "body of loop {number}"),
            Origin::Loop(number, Duty::Exit) => write!(f, "exit of loop {number}"),
        }
    }
}

fn both(test: &Expr, assertion: &Expr) -> Expr {
    test.combine(Binary::And, assertion)
}

fn implies(assumption: &Expr, claim: &Expr) -> Expr {
    assumption.combine(Binary::Implies, claim)
}

/// `pre(command, post)`. Each loop on the way adds its two conditions, unnumbered, and its place.
fn precondition(command: &Command, post: &Expr, loops: &mut Vec<(Span, [Condition; 2])>) -> Result<Expr> {
    limits::deep(|| {
        Ok(match command.kind() {
            Kind::Assign(target, value) => substitute(post, *target, value),
            Kind::Seq(first, second) => precondition(first, &precondition(second, post, loops)?, loops)?,
            Kind::If(test, yes, no) => both(
                &implies(test, &precondition(yes, post, loops)?),
                &implies(&test.not(), &precondition(no, post, loops)?),
            ),
            Kind::While { test, invariant: Some(invariant), body } => {
                let condition = |duty, formula| Condition {
                    origin: Origin::Loop(0, duty),
                    formula,
                    span: invariant.span(),
                };
                let preserved = implies(&both(test, invariant), &precondition(body, invariant, loops)?);
                let suffices = implies(&both(&test.not(), invariant), post);
                loops.push((
                    command.span(),
                    [condition(Duty::Preservation, preserved), condition(Duty::Exit, suffices)],
                ));
                invariant.clone()
            }
            Kind::While { test, .. } => {
                return Err(Diagnostic::new(ErrorKind::MissingAnnotation, "this loop needs an invariant")
                    .label(test.span(), "after this condition")
                    .help(
                        "write `while (b) {I} do c`, where `I` holds before the loop and after each round",
                    ));
            }
            _ => post.clone(),
        })
    })
}

pub(super) fn conditions(triple: &Triple) -> Result<Vec<Condition>> {
    let mut loops = Vec::new();
    let formula = implies(&triple.pre, &precondition(&triple.command, &triple.post, &mut loops)?);
    let mut conditions = vec![Condition { origin: Origin::Entry, formula, span: triple.pre.span() }];
    loops.sort_by_key(|(span, _)| span.start);
    for ((_, pair), number) in loops.into_iter().zip(1..) {
        for (condition, duty) in pair.into_iter().zip([Duty::Preservation, Duty::Exit]) {
            conditions.push(Condition { origin: Origin::Loop(number, duty), ..condition });
        }
    }
    Ok(conditions)
}

const LOGIC: &[Sign] = &[
    Sign { typed: "&&", on_paper: "∧" },
    Sign { typed: "||", on_paper: "∨" },
    Sign { typed: "not ", on_paper: "¬" },
    Sign { typed: "->", on_paper: "→" },
    Sign { typed: "==", on_paper: "=" },
    Sign { typed: "!=", on_paper: "≠" },
    Sign { typed: "<=", on_paper: "≤" },
    Sign { typed: ">=", on_paper: "≥" },
    // That of a legend, whose assertions now have a `=` of their own.
    Sign { typed: " = ", on_paper: " ≡ " },
];

/// Builds the derivation whose side conditions amount to the verification conditions.
pub(super) struct Prover<'a> {
    /// How many more nodes may be shown.
    pub room: usize,
    /// A state in which one of the conditions is false.
    pub counterexample: Option<&'a State>,
}

impl Prover<'_> {
    pub fn prove(&mut self, triple: &Triple) -> Result<Derivation> {
        self.room = self.room.saturating_sub(1);
        let Triple { pre, command, post } = triple;
        let goal = |pre: &Expr, command: &Command, post: &Expr| Triple {
            pre: pre.clone(),
            command: command.clone(),
            post: post.clone(),
        };
        // A sequence or conditional passes any precondition on to its parts, so Cons is only needed further up.
        let needed = match command.kind() {
            Kind::Seq(..) | Kind::If(..) => pre.clone(),
            _ => precondition(command, post, &mut Vec::new())?,
        };
        let given = match command.kind() {
            Kind::While { test, .. } => both(&test.not(), &needed),
            _ => post.clone(),
        };
        let (rule, goals) = match command.kind() {
            _ if needed != *pre || given != *post => (rule::CONS, vec![goal(&needed, command, &given)]),
            Kind::Assign(..) => (rule::ASS, Vec::new()),
            Kind::Seq(first, second) => {
                let between = precondition(second, post, &mut Vec::new())?;
                (rule::SEQ, vec![goal(pre, first, &between), goal(&between, second, post)])
            }
            Kind::If(test, yes, no) => {
                (rule::IF, vec![goal(&both(test, pre), yes, post), goal(&both(&test.not(), pre), no, post)])
            }
            Kind::While { test, body, .. } => (rule::WHILE, vec![goal(&both(test, pre), body, pre)]),
            _ => (rule::SKIP, Vec::new()),
        };
        let mut node = Derivation::new(Some(rule), triple.formula(), Vec::new());
        node.signs = LOGIC;
        node.premises.extend(self.side_condition(pre, &needed));
        for goal in goals {
            node.cut_off |= self.room == 0;
            if !node.cut_off {
                node.premises.push(limits::deep(|| self.prove(&goal))?);
            }
        }
        node.premises.extend(self.side_condition(&given, post));
        Ok(node)
    }

    fn side_condition(&self, assumption: &Expr, claim: &Expr) -> Option<Derivation> {
        (assumption != claim).then(|| {
            let formula = implies(assumption, claim);
            let mut condition = Derivation::new(None, formula.formula(), Vec::new());
            condition.failed = self
                .counterexample
                .is_some_and(|state| Flattened::new(&formula).holds_in(state) == Ok(false));
            condition
        })
    }
}
