//! The axioms of the small steps, for any term that has the form of one's left side.
//!
//! An engine only ever rewrites the redex that is in turn. Students also rewrite others: they take
//! `(λx. x) (1 + 2)` to `1 + 2`, or step under a λ. To tell them so, the marker has to know what such a step would
//! give.
//!
//! The rules for cells are stated again too. An engine changes its store in place, but here each step has to leave
//! the written store as it is and return a new one. All other results come from the engines' own `axioms`.

use super::configuration::Configuration;
use super::examiner::Examiner;
use crate::objects::eval::rules::small as rule;
use crate::objects::eval::rules_beyond::{small as beyond, small_by_name as by_name};
use crate::objects::eval::{self, Location, axioms, lacks_cell};
use crate::objects::syntax::{
    Binder, Depth, Kind, Label, Operator, Term, always_a_value, has_loose_variable, rewrite,
    under_new_variables,
};
use crate::proof::Rule;
use crate::source::Result;

/// An axiom, and its right side.
pub(super) struct Reduction {
    pub rule: Rule,
    pub after: Configuration,
}

impl Examiner<'_> {
    /// The axiom whose left side has the form of this term, whether or not its turn has come.
    /// Fails where that axiom has no result, as for `1 / 0`.
    pub(super) fn reduction(&mut self, before: &Configuration) -> Result<Option<Reduction>> {
        let term = &before.term;
        let by = |rule, result| Reduction { rule, after: before.with(result) };
        Ok(match term.kind() {
            Kind::App(function, argument) => {
                // An operator with only its first operand, such as `(+) 1`, is a value and no redex.
                let is_operation = function.is_value() && argument.is_value() && !term.is_value();
                if let Kind::Lambda(x, body) = function.opened().kind() {
                    let beta = self.order.choose(rule::BETA_V, by_name::BETA);
                    substitute(x, body, argument).map(|result| by(beta, result))
                } else if is_operation {
                    self.operation(before, function, argument)?
                } else {
                    None
                }
            }
            Kind::Rec(x, body) => substitute(x, body, term).map(|result| by(rule::UNFOLD, result)),
            Kind::Let(x, bound, body) => {
                let let_exec = self.order.choose(rule::LET_EXEC, by_name::LET_EXEC);
                substitute(x, body, bound).map(|result| by(let_exec, result))
            }
            Kind::Cond(spelling, test, yes, no) => axioms::take_branch(*spelling, test, yes, no)
                .map(|branch| by(branch.rules.small, branch.result)),
            Kind::Coerce(inner, _) => Some(by(rule::COERCE, inner.clone())),
            Kind::Sequence(_, second) => Some(by(beyond::SEQ_EXEC, second.clone())),
            Kind::While(test, body) => Some(by(beyond::WHILE, axioms::unroll_loop(term, test, body))),
            Kind::Val(attribute, value, rest) if lacks_cell(attribute, value) && value.is_substitutable() => {
                let location = self.cells.new_cell(&before.store, &self.session.globals.store);
                let cell = value.with(Kind::Cell(location.clone()));
                let row = term.with(Kind::Val(attribute.clone(), cell, rest.clone()));
                Some(Reduction { rule: beyond::ATTR_CELL, after: before.with(row).storing(&location, value) })
            }
            Kind::Send(receiver, message) => {
                start_search(term, receiver, *message).map(|search| by(rule::SEND_UNFOLD, search))
            }
            Kind::Select { row, message, receiver } if row.is_value() && row.is_substitutable() => {
                axioms::continue_search(term, row, *message, receiver)
                    .map(|next| by(next.rules.small, next.result))
            }
            Kind::Inherit(_, base, rest) if base.is_value() && rest.is_row() => {
                let row = self.inherited(term, base, rest)?;
                Some(by(rule::INHERIT_EXEC, row))
            }
            Kind::New(class) => match class.opened().kind() {
                Kind::Class(this, row) if row.is_row() => {
                    Some(by(rule::NEW_EXEC, term.with(Kind::Object(this.clone(), row.clone()))))
                }
                _ => None,
            },

            // These have an axiom, but not in this form.
            Kind::Val(..) | Kind::Select { .. } | Kind::Inherit(..) => None,
            // These have none.
            Kind::Parts(..) | Kind::Object(..) | Kind::Class(..) | Kind::Method(..) => None,
            Kind::SetAttribute(..) | Kind::Duplicate(_) | Kind::Super(_) | always_a_value!() => None,
        })
    }

    /// An operator applied to values. Those that touch no cell compute as in the engines.
    fn operation(
        &mut self,
        before: &Configuration,
        function: &Term,
        argument: &Term,
    ) -> Result<Option<Reduction>> {
        // The term is `(operator left) argument`, or else `operator argument`.
        let (operator, first_operand) = match function.opened().kind() {
            Kind::App(operator, left) => (operator.opened(), left),
            _ => (function.opened(), argument),
        };
        Ok(match (operator.kind(), first_operand.opened().kind()) {
            (Kind::Operator(Operator::Ref), _) => self.allocation(before, argument),
            (Kind::Operator(Operator::Deref), Kind::Location(cell)) => self.dereference(before, cell),
            (Kind::Operator(Operator::Assign), Kind::Location(cell)) => {
                self.assignment(before, cell, argument)
            }
            (Kind::Operator(Operator::Increment), Kind::Location(cell)) => self.increment(before, cell, 1),
            (Kind::Operator(Operator::Decrement), Kind::Location(cell)) => self.increment(before, cell, -1),
            _ => {
                let applied = eval::apply(&before.term, function, argument, &self.session.globals.store)?;
                Some(Reduction { rule: applied.rules.small, after: before.with(applied.result) })
            }
        })
    }

    /// (Ref) `⟨ref v, σ⟩ → ⟨ℓ, σ[ℓ ↦ v]⟩`, where `ℓ` is new.
    fn allocation(&mut self, before: &Configuration, value: &Term) -> Option<Reduction> {
        if !value.is_substitutable() {
            return None;
        }
        let location = self.cells.new_cell(&before.store, &self.session.globals.store);
        let result = before.term.with(Kind::Location(location.clone()));
        Some(Reduction { rule: beyond::REF, after: before.with(result).storing(&location, value) })
    }

    /// (Deref) `⟨!ℓ, σ⟩ → ⟨σ(ℓ), σ⟩`
    fn dereference(&self, before: &Configuration, location: &Location) -> Option<Reduction> {
        let content = self.content_in(before, location)?;
        Some(Reduction { rule: beyond::DEREF, after: before.with(content) })
    }

    /// (Assign) `⟨ℓ := v, σ⟩ → ⟨(), σ[ℓ ↦ v]⟩`, for a cell that `σ` has.
    fn assignment(&self, before: &Configuration, location: &Location, value: &Term) -> Option<Reduction> {
        if self.content_in(before, location).is_none() || !value.is_substitutable() {
            return None;
        }
        let unit = before.term.with(Kind::Unit);
        Some(Reduction { rule: beyond::ASSIGN, after: before.with(unit).storing(location, value) })
    }

    /// (Assign) for `incr ℓ` and `decr ℓ`, which add 1 and -1 to the content of `ℓ`.
    fn increment(&self, before: &Configuration, location: &Location, amount: i8) -> Option<Reduction> {
        let content = self.content_in(before, location)?;
        let Kind::Int(old) = content.opened().kind() else { return None };
        self.assignment(before, location, &before.term.with(Kind::Int(old + amount)))
    }

    fn content_in(&self, configuration: &Configuration, location: &Location) -> Option<Term> {
        self.cells.content(location, &configuration.store, &self.session.globals.store)
    }
}

/// `ω[o/self]#m`, if the receiver of the `send` is an object value `o` that can stand for self.
pub(super) fn start_search(send: &Term, receiver: &Term, message: Label) -> Option<Term> {
    let is_object = matches!(receiver.opened().kind(), Kind::Object(..));
    if !is_object || !receiver.is_value() {
        return None;
    }
    axioms::start_search(send, receiver, message).ok()
}

/// `body[value/x]`, if that is defined. Unlike the engines' substitution, it also works under binders.
///
/// A variable is a de Bruijn index, so `x` is the one whose index is the number of binders around it in `body`.
pub(super) fn substitute(x: &Binder, body: &Term, value: &Term) -> Option<Term> {
    let fits_pattern = !x.is_pattern() || value.is_tuple_of(x.parts.len());
    if !value.is_substitutable() || !fits_pattern {
        return None;
    }
    let replace = |term: &Term, depth: Depth| {
        let Kind::Variable { name, index, part } = *term.kind() else { return None };
        if index == depth.variables {
            Some(under_new_variables(&value.part(part), depth.variables))
        } else {
            // This variable is bound further out, and the binder of `x` no longer stands in between.
            Some(term.with(Kind::Variable { name, index: index - 1, part }))
        }
    };
    Some(rewrite(body, Depth::default(), &has_loose_variable, &replace))
}
