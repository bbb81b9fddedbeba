//! The verification conditions of a Hoare triple.

use super::assertions::before_assignment;
use super::substitution::{Substitution, primed, substitute, substitute_all};
use crate::imperative::syntax::{Binary, Command, Expr, Kind, Triple};
use crate::limits::{self, PRINTED_CHARACTERS};
use crate::source::{Diagnostic, ErrorKind, Result, Span, Symbol};
use indexmap::IndexSet;
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// `assumption -> pre(commands, goal)`
pub(super) struct Condition {
    pub origin: Origin,
    /// The assertion to look at if it fails.
    pub span: Span,
    pub assumption: Expr,
    pub rest: Rc<Rest>,
}

/// What is still to run, and what must hold then.
pub(super) enum Rest {
    Run(Command, Rc<Rest>),
    Holds(Expr),
    /// The variant is smaller after this body than before it.
    Decreases(Command, Expr),
}

/// Loops and inner assertions count from 1, in source order.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Origin {
    Entry,
    Loop(usize, Duty),
    Assertion(usize),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Duty {
    Preservation,
    Exit,
    Bound,
    Decrease,
}

impl Drop for Rest {
    fn drop(&mut self) {
        if let Rest::Run(_, later) = self {
            limits::drop_flat(std::mem::replace(later, Rc::new(Rest::Holds(Expr::truth(true)))));
        }
    }
}

impl std::fmt::Display for Origin {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Origin::Entry => f.write_str("entry"),
            Origin::Loop(number, Duty::Preservation) => write!(f, "body of loop {number}"),
            Origin::Loop(number, Duty::Exit) => write!(f, "exit of loop {number}"),
            Origin::Loop(number, Duty::Bound) => write!(f, "bound of loop {number}"),
            Origin::Loop(number, Duty::Decrease) => write!(f, "variant of loop {number}"),
            Origin::Assertion(number) => write!(f, "assertion {number}"),
        }
    }
}

/// `pre(command, post)`, for a command that [`require_annotations`] accepts. It is only for showing: what would
/// come after the last printed character is left out.
pub(super) fn precondition(command: &Command, post: &Expr) -> Expr {
    backward(command, post, &mut None)
}

/// With `unknowns`, `post` is carried through loops and assertions, which may then be assumed.
fn backward(command: &Command, post: &Expr, unknowns: &mut Option<Unknowns>) -> Expr {
    limits::deep(|| match (command.kind(), &mut *unknowns) {
        (Kind::Assign(target, value), _) => before_assignment(*target, value, post),
        (Kind::Seq(first, second), _) => backward(first, &backward(second, post, unknowns), unknowns),
        (Kind::If(test, yes, no), _) => match test.implies(&backward(yes, post, unknowns)) {
            first if first.size() > PRINTED_CHARACTERS => first.and(&Expr::truth(true)),
            first => first.and(&test.not().implies(&backward(no, post, unknowns))),
        },
        (Kind::While { invariant: Some(assertion), .. } | Kind::Assert(assertion), None) => assertion.clone(),
        (Kind::While { test, invariant: Some(invariant), .. }, Some(unknowns)) => {
            substitute_all(&test.not().and(invariant).implies(post), &unknowns.after(command))
        }
        (Kind::Assert(assertion), Some(_)) => assertion.implies(post),
        _ => post.clone(),
    })
}

/// Gives new names to the values that an inner loop leaves in the variables that it assigns.
pub(super) struct Unknowns {
    taken: FxHashSet<Symbol>,
}

impl Unknowns {
    pub fn of(body: &Command, condition: &Condition, variant: &Expr) -> Unknowns {
        let written = body.all_parts().flat_map(assertions_of).chain([&condition.assumption, variant]);
        Unknowns {
            taken: written.flat_map(Expr::variables).map(|(name, _)| name).chain(assigned(body)).collect(),
        }
    }

    pub fn after(&mut self, inner: &Command) -> Substitution {
        let fresh = |name| {
            let unknown = primed(name, &self.taken);
            self.taken.insert(unknown);
            (name, Expr::variable(unknown))
        };
        assigned(inner).into_iter().map(fresh).collect()
    }
}

fn assigned(command: &Command) -> IndexSet<Symbol> {
    let target =
        |part: &Command| if let Kind::Assign(target, _) = part.kind() { Some(*target) } else { None };
    command.all_parts().filter_map(target).collect()
}

/// All that is written in the command itself, and not in its parts.
pub(super) fn assertions_of(command: &Command) -> impl Iterator<Item = &Expr> {
    let annotations = match command.kind() {
        Kind::While { invariant, variant, .. } => [invariant.as_ref(), variant.as_ref()],
        Kind::Assert(assertion) => [Some(assertion), None],
        _ => [None, None],
    };
    command.expression().into_iter().chain(annotations.into_iter().flatten())
}

impl Condition {
    /// As the notes write it.
    pub fn formula(&self) -> Expr {
        let (mut commands, mut rest) = (Vec::new(), &*self.rest);
        let goal = loop {
            match rest {
                Rest::Run(command, later) => {
                    commands.push(command);
                    rest = later;
                }
                Rest::Holds(goal) => break goal.clone(),
                Rest::Decreases(body, variant) => {
                    // No name of the user's has a blank in it.
                    let before = Symbol::new("the variant");
                    let smaller = variant.combine(Binary::Less, &Expr::variable(before));
                    let unknowns = &mut Some(Unknowns::of(body, self, variant));
                    break substitute(&backward(body, &smaller, unknowns), before, variant);
                }
            }
        };
        self.assumption
            .implies(&commands.into_iter().rfold(goal, |post, command| precondition(command, &post)))
    }

    /// The two that make a loop end.
    pub fn of_termination(
        number: usize,
        test: &Expr,
        invariant: &Expr,
        variant: &Expr,
        body: &Command,
    ) -> [Condition; 2] {
        let is_natural = Rest::Holds(variant.combine(Binary::GreaterEqual, &Expr::number(0)));
        [(Duty::Bound, is_natural), (Duty::Decrease, Rest::Decreases(body.clone(), variant.clone()))].map(
            |(duty, rest)| Condition {
                origin: Origin::Loop(number, duty),
                span: variant.span(),
                assumption: test.and(invariant),
                rest: Rc::new(rest),
            },
        )
    }
}

pub(super) fn require_annotations(command: &Command, is_total: bool) -> Result<()> {
    let missing = |what: &str, test: &Expr, advice: &str| {
        Err(Diagnostic::new(ErrorKind::MissingAnnotation, format!("this loop needs {what}"))
            .label(test.span(), "after this condition")
            .help(advice))
    };
    command.all_parts().try_for_each(|part| match part.kind() {
        Kind::While { test, invariant: None, .. } => missing(
            "an invariant",
            test,
            "write `while (b) {I} do c`, where `I` holds before the loop and after each round",
        ),
        Kind::While { test, variant: None, .. } if is_total => missing(
            "a variant",
            test,
            "write `while (b) {I} [v] do c`, where the number `v` gets smaller in each round but starts none below 0",
        ),
        _ => Ok(()),
    })
}

pub(super) fn conditions(triple: &Triple) -> Result<Vec<Condition>> {
    require_annotations(&triple.command, triple.is_total)?;
    let post = Rc::new(Rest::Holds(triple.post.clone()));
    let (span, rest) = (triple.pre.span(), Rc::new(Rest::Run(triple.command.clone(), post.clone())));
    let mut conditions =
        vec![Condition { origin: Origin::Entry, span, assumption: triple.pre.clone(), rest }];
    let (mut pending, mut loops, mut assertions) = (vec![(&triple.command, post)], 0, 0);
    // Each command comes with what follows it.
    while let Some((command, rest)) = pending.pop() {
        limits::checkpoint();
        match command.kind() {
            Kind::Seq(first, second) => {
                pending.push((second, rest.clone()));
                pending.push((first, Rc::new(Rest::Run(second.clone(), rest))));
            }
            Kind::If(_, yes, no) => pending.extend([(no, rest.clone()), (yes, rest)]),
            Kind::While { test, invariant: Some(invariant), variant, body } => {
                loops += 1;
                let again = Rc::new(Rest::Holds(invariant.clone()));
                let condition = |duty, test: &Expr, rest| Condition {
                    origin: Origin::Loop(loops, duty),
                    span: invariant.span(),
                    assumption: test.and(invariant),
                    rest,
                };
                conditions.push(condition(
                    Duty::Preservation,
                    test,
                    Rc::new(Rest::Run(body.clone(), again.clone())),
                ));
                conditions.push(condition(Duty::Exit, &test.not(), rest));
                if let Some(variant) = variant.as_ref().filter(|_| triple.is_total) {
                    conditions.extend(Condition::of_termination(loops, test, invariant, variant, body));
                }
                pending.push((body, again));
            }
            Kind::Assert(assertion) => {
                assertions += 1;
                let (origin, span) = (Origin::Assertion(assertions), assertion.span());
                conditions.push(Condition { origin, span, assumption: assertion.clone(), rest });
            }
            _ => {}
        }
    }
    Ok(conditions)
}
