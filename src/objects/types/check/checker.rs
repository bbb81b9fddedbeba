//! The state of the checker, and the steps that all its rules are made of: reading an annotation, checking a side
//! condition, and recording the derivation.

use super::context::Context;
use super::demand::Demand;
use super::guesses::Guesses;
use crate::objects::syntax::{Binder, Globals, Printer, Site, Term, TypeExpr, Usage};
use crate::objects::types::condition::Condition;
use crate::objects::types::elaborate::Elaborator;
use crate::objects::types::graph::{Ty, Types};
use crate::objects::types::print::TypeWriter;
use crate::objects::types::relation::Relation;
use crate::objects::types::side_conditions;
use crate::objects::types::system::System;
use crate::proof::{Formula, Recorder, Rule};
use crate::source::{Result, Span};
use rustc_hash::FxHashMap;

pub(super) struct Checker<'a> {
    pub system: System,
    pub globals: &'a Globals,
    pub usage: &'a Usage,
    pub types: &'a mut Types,
    pub guesses: &'a mut Guesses,
    pub recorder: &'a mut Recorder,
    pub context: Context,
    pub writer: TypeWriter,
    /// The type of the receiver of each message so far. This and `classes` only serve the advice in an error.
    pub receivers: FxHashMap<Site, Ty>,
    pub classes: Vec<SeenClass>,
}

/// A class that advice may point at.
#[derive(Clone, Copy)]
pub(super) struct SeenClass {
    /// A class type, or the type of a function that gives a class.
    pub ty: Ty,
    pub place: Span,
}

impl Checker<'_> {
    /// The type that was guessed for a binder, or else that of its annotation.
    pub fn annotation(&mut self, binder: &Binder) -> Result<Option<Ty>> {
        if let Some(guess) = self.guesses.annotations.get(&binder.site()) {
            return Ok(Some(*guess));
        }
        match &binder.annotation {
            Some(written) => self.written_type(written).map(Some),
            None => Ok(None),
        }
    }

    /// What a written type means. If it has holes, that has been guessed.
    pub fn written_type(&mut self, written: &TypeExpr) -> Result<Ty> {
        match self.guesses.annotations.get(&written.site()) {
            Some(guess) => Ok(*guess),
            None => Elaborator::default().elaborate(written, self.types, self.globals),
        }
    }

    /// The premise `Γ ⊢ term :: τ`, whose `τ` has to fit `expected`.
    pub fn check_against(&mut self, term: &Term, expected: Ty, demand: Demand) -> Result<()> {
        let actual = self.type_of(term)?;
        self.require_fit(actual, expected, term.span(), demand)
    }

    pub fn require_fit(&mut self, actual: Ty, expected: Ty, place: Span, demand: Demand) -> Result<()> {
        self.require(side_conditions::fits(self.system, actual, expected), place, demand)
    }

    /// A side condition. A derivation shows it as a premise only where the two types are not equivalent.
    pub fn require(&mut self, condition: Condition, place: Span, demand: Demand) -> Result<()> {
        let Condition { relation, left, right } = condition;
        let is_shown = self.recorder.is_on() && !self.types.holds(Relation::Equivalent, left, right);
        let verdict = if is_shown {
            self.types.derive(relation, [left, right], self.recorder, &mut self.writer, self.globals)
        } else {
            self.types.test(condition)
        };
        verdict.map_err(|difference| self.mismatch(condition, &difference, place, demand))
    }

    /// Begins the goal `Γ ⊢ subject ::` in the derivation.
    pub fn begin_goal(&mut self, subject: &Term) {
        self.recorder.begin(|| {
            let mut goal = self.context.write(&mut self.writer, self.types, self.globals);
            goal.append(&Printer::for_judgement(self.globals).print(subject)).text(" ::");
            goal
        });
    }

    /// Records a rule that has one name without implicit subtyping, and another with it.
    pub fn record_either(&mut self, exact: Rule, subsuming: Rule) {
        self.recorder.by(if self.system.implicit_subtyping { subsuming } else { exact });
    }

    /// A type for the conclusion of the goal in hand. It stays empty if the derivation does not show that goal.
    pub fn write_result(&mut self, ty: Ty) -> Formula {
        if !self.recorder.is_recording_goal() {
            return Formula::default();
        }
        self.writer.write(ty, self.types, self.globals)
    }
}
