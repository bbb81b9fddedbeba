//! The engine `small`: takes the steps that `:trace` shows, without showing them.
//!
//! To look for each redex from the root, and to rebuild the whole term after each step, would be slow for a large
//! term. The next redex is usually near the last, so the engine stays where it is, in a [`Zipper`].

use super::step::{Direction, step};
use super::strategy::{Site, next_site};
use crate::lambda::term::{Kind, Term};
use crate::limits::{self, Budget};
use crate::settings::Strategy;
use crate::source::{Result, Symbol};

/// Reduces `term` until the strategy finds no redex in it.
pub(in crate::lambda) fn evaluate(term: Term, strategy: Strategy, budget: &mut Budget) -> Result<Term> {
    let mut zipper = Zipper { focus: term, contexts: Vec::new(), binders: 0 };
    loop {
        limits::checkpoint();
        match next_site(&zipper.focus, strategy) {
            Some(Site::Here) => zipper.contract_focus(strategy, budget)?,
            Some(Site::Inside(direction)) => zipper.descend(direction),
            None if zipper.contexts.is_empty() => return Ok(zipper.focus.without_levels()),
            None => zipper.climb(),
        }
    }
}

/// A term that is taken apart into the part that is being reduced, and what is around that.
struct Zipper {
    focus: Term,
    /// From the root down to the focus.
    contexts: Vec<Context>,
    /// How many of the contexts are λ.
    binders: u32,
}

/// One level of a term, with a hole `□` for one of its parts.
enum Context {
    /// `□ argument`
    Function { argument: Term },
    /// `function □`
    Argument { function: Term },
    /// `λparameter. □`
    Body { parameter: Symbol },
}

impl Zipper {
    /// Moves the focus to one of its parts.
    fn descend(&mut self, direction: Direction) {
        self.focus = match (self.focus.kind(), direction) {
            (Kind::App(function, argument), Direction::Function) => {
                self.contexts.push(Context::Function { argument: argument.clone() });
                function.clone()
            }
            (Kind::App(function, argument), Direction::Argument) => {
                self.contexts.push(Context::Argument { function: function.clone() });
                argument.clone()
            }
            (Kind::Lambda(parameter, body), Direction::Body) => {
                self.contexts.push(Context::Body { parameter: *parameter });
                self.binders += 1;
                body.clone()
            }
            _ => unreachable!("a strategy only goes into parts that exist"),
        };
    }

    /// Puts the focus into the hole of the nearest context, and makes that the focus.
    fn climb(&mut self) {
        let part = self.focus.clone();
        self.focus = match self.contexts.pop().expect("the focus is not the root") {
            Context::Function { argument } => Term::app(part, argument),
            Context::Argument { function } => Term::app(function, part),
            Context::Body { parameter } => {
                self.binders -= 1;
                Term::lambda(parameter, part)
            }
        };
    }

    /// Applies Beta to the focus, which is a redex.
    fn contract_focus(&mut self, strategy: Strategy, budget: &mut Budget) -> Result<()> {
        // Normal order never moves a λ that it has entered, so the variables of those can go by their levels.
        // The redex is then closed, and substitution has no index to adjust.
        if strategy == Strategy::Normal {
            self.focus = self.focus.closed_by(self.binders, Kind::Level);
        }
        limits::admit_depth(self.contexts.len(), limits::RULE_DEPTH)?;
        self.focus = step(&self.focus, &[], budget)?;

        // The result may have made a redex of its parent, which an outermost strategy takes first.
        let is_applied = matches!(self.contexts.last(), Some(Context::Function { .. }));
        if is_applied && self.focus.is_lambda() {
            self.climb();
        }
        Ok(())
    }
}
