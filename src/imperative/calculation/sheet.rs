//! The sheet on which `D⟦c⟧σ` or `C⟦c⟧ k σ` is calculated.
//!
//! A calculation is a chain of equations. Each line has a right side, and may have a remark that explains it, such as
//! `as B⟦x > 0⟧σ = tt` or `where σ₁ = [x ↦ 1]`. Remarks are prepared first, and go with the next line that is written.

use super::notation::{fixed_point, meaning_of_expression, numbered, prefixed};
use crate::imperative::state::{State, condition};
use crate::imperative::syntax::{Expr, Value};
use crate::proof::{Equation, Formula};
use crate::source::{Result, Symbol};
use rustc_hash::FxHashSet;

pub(super) struct Sheet {
    /// The state that the calculation has come to.
    pub state: State,
    /// The subscript in the name of that state.
    state_number: usize,
    /// The left side of the first equation.
    pub start: Option<Formula>,
    pub equations: Vec<Equation>,
    most_equations: usize,
    next_remark: Option<Formula>,
    has_just_decided: bool,
    visits: FxHashSet<Visit>,
}

/// A loop has come to its test in this state.
#[derive(PartialEq, Eq, Hash)]
struct Visit {
    /// Tells the runs of loops apart. An inner loop has a new run in each turn of the outer one.
    run: usize,
    state: State,
}

/// How a calculation ends.
pub(super) enum End {
    /// The command has ended, in the state of the sheet.
    Outcome {
        raised: Option<Symbol>,
    },
    /// A loop has come back to a state.
    Never,
    OutOfRoom,
}

impl Sheet {
    pub fn new(state: State, most_equations: usize) -> Sheet {
        Sheet {
            state,
            state_number: 0,
            start: None,
            equations: Vec::new(),
            most_equations,
            next_remark: None,
            has_just_decided: false,
            visits: FxHashSet::default(),
        }
    }

    /// `σ`, `σ₁`, …
    pub fn state_name(&self) -> Formula {
        numbered("σ", self.state_number)
    }

    pub fn is_full(&self) -> bool {
        self.equations.len() >= self.most_equations
    }

    /// Whether a test has been decided, and no line has said so yet.
    pub fn has_just_decided(&self) -> bool {
        self.has_just_decided
    }

    /// Writes the next line, with the remark that has been prepared.
    pub fn write(&mut self, side: Formula) {
        self.has_just_decided = false;
        match self.start {
            None => self.start = Some(side),
            Some(_) => self.equations.push(Equation { side, remark: self.next_remark.take() }),
        }
    }

    /// Writes a line with this remark or none, in place of the one that has been prepared.
    pub fn write_with_remark(&mut self, side: Formula, remark: Option<Formula>) {
        self.next_remark = remark;
        self.write(side);
    }

    /// Lets the next line say what `name` stands for.
    pub fn define(&mut self, name: &Formula, meaning: &Formula) {
        let mut remark = match self.next_remark.take() {
            Some(mut earlier) => {
                earlier.text(" and").gap();
                earlier
            }
            None => Formula::of("where "),
        };
        remark.append(name).text(" = ").append(meaning);
        self.next_remark = Some(remark);
    }

    /// Lets the next line say `where F = λf. body`.
    pub fn define_functional(&mut self, number: usize, body: &Formula) {
        self.define(&numbered("F", number), &prefixed("λf. ", body));
    }

    /// Lets the next line say `as FIX(F) = F(FIX(F))`.
    pub fn explain_unfolding(&mut self, functional: usize) {
        let fixed_point = fixed_point(functional);
        let mut remark = prefixed("as ", &fixed_point);
        remark.text(" = ").append(&numbered("F", functional)).text("(").append(&fixed_point).text(")");
        self.next_remark = Some(remark);
    }

    /// Finds out whether `test` holds, and lets the next line say so.
    pub fn decide(&mut self, test: &Expr) -> Result<bool> {
        let truth = self.state.satisfies(test)?;
        self.next_remark = Some(prefixed("as ", &condition(test, &self.state_name(), truth)));
        self.has_just_decided = true;
        Ok(truth)
    }

    /// `σ[x ↦ A⟦a⟧σ]`
    pub fn state_after(&self, target: Symbol, value: &Expr) -> Formula {
        let mut out = self.state_name();
        out.text("[").name(target).text(" ↦ ");
        out.append(&meaning_of_expression(value)).append(&self.state_name()).text("]");
        out
    }

    /// Goes on to the state that [`Sheet::state_after`] describes.
    pub fn assign(&mut self, target: Symbol, value: &Expr) -> Result<()> {
        let value = self.state.value_of(value)?;
        self.set(target, value);
        Ok(())
    }

    /// Goes on to a new state, and lets the next line define its name.
    pub fn set(&mut self, target: Symbol, value: Value) {
        self.state.set(target, value);
        self.state_number += 1;
        self.define(&self.state_name(), &self.state.with_locals());
    }

    /// Notes that this `run` of a loop is at its test, and says whether it has been there in this state before.
    pub fn repeats(&mut self, run: usize) -> bool {
        !self.visits.insert(Visit { run, state: self.state.clone() })
    }
}
