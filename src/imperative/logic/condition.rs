//! A verification condition: from an assumption, some commands run, and then a goal has to hold.
//!
//! For `{P} x := 0; while (b) {I} do c {Q}` there are three. `P` has to give `I` after `x := 0`; `b && I` has to give `I`
//! after `c`; and `not b && I` has to give `Q`.

use super::assertions::where_test_holds;
use super::precondition::{precondition, variant_decreases};
use crate::imperative::syntax::{Binary, Command, Expr};
use crate::limits;
use crate::source::Span;
use std::fmt;
use std::rc::Rc;

pub(super) struct Condition {
    pub origin: Origin,
    /// The assertion to look at if it fails.
    pub span: Span,
    pub assumption: Expr,
    pub rest: Rc<Rest>,
}

/// What is still to run, and what must hold then. Conditions share the ends of these lists.
pub(super) enum Rest {
    Run(Command, Rc<Rest>),
    Holds(Expr),
    /// The variant is smaller after the body than before it.
    Decreases {
        body: Command,
        variant: Expr,
    },
}

/// Where the assumption of a condition stands. Loops and inner assertions count from 1, in source order.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Origin {
    Entry,
    Loop(usize, Duty),
    Assertion(usize),
}

/// What has to be shown about a loop.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Duty {
    /// The body keeps the invariant.
    Preservation,
    /// The invariant gives what is needed after the loop.
    Exit,
    /// No round starts with a negative variant.
    Bound,
    /// Each round makes the variant smaller.
    Decrease,
}

impl Condition {
    /// The two that make the loop with this number end.
    pub fn of_termination(
        number: usize,
        test: &Expr,
        invariant: &Expr,
        variant: &Expr,
        body: &Command,
    ) -> [Condition; 2] {
        let condition = |duty, rest| Condition {
            origin: Origin::Loop(number, duty),
            span: variant.span(),
            assumption: where_test_holds(test, invariant),
            rest: Rc::new(rest),
        };
        let is_not_negative = variant.combine(Binary::GreaterEqual, &Expr::number(0));
        [
            condition(Duty::Bound, Rest::Holds(is_not_negative)),
            condition(Duty::Decrease, Rest::Decreases { body: body.clone(), variant: variant.clone() }),
        ]
    }

    /// `assumption -> pre(commands, goal)`. This is for showing, and `symbolic` has the form that is decided.
    pub fn as_in_notes(&self) -> Expr {
        let mut commands = Vec::new();
        let mut rest = &*self.rest;
        let mut needed = loop {
            match rest {
                Rest::Run(command, later) => {
                    commands.push(command);
                    rest = later;
                }
                Rest::Holds(goal) => break goal.clone(),
                Rest::Decreases { body, variant } => {
                    break variant_decreases(variant, body, &self.assumption);
                }
            }
        };
        for command in commands.into_iter().rev() {
            needed = precondition(command, &needed);
        }
        self.assumption.implies(&needed)
    }
}

impl Origin {
    /// "the condition for the body of loop 1"
    pub fn description(self) -> String {
        match self {
            Origin::Entry | Origin::Loop(..) => format!("the condition for the {self}"),
            Origin::Assertion(_) => format!("the condition for {self}"),
        }
    }
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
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

impl Drop for Rest {
    fn drop(&mut self) {
        // Dropping a long list by recursion would overflow the stack.
        if let Rest::Run(_, later) = self {
            limits::drop_flat(std::mem::replace(later, Rc::new(Rest::Holds(Expr::truth(true)))));
        }
    }
}
