//! Works out the [`Purity`] of a term from its form.
//!
//! A term is *inert* if evaluating it cannot make a cell. `λx. ref x` is inert, since it is a value, but `ref []` is
//! not, and neither is `f 1`, since `f` might do anything. In doubt, a term is not inert.

use super::deferral::builds_on_deferred;
use super::{Kind, Operator, Parser, Purity, Term};
use crate::limits;

impl Parser<'_> {
    /// The purity of a term that has just been read. `mentions_before` is the count of impure mentions at its start.
    pub(super) fn purity(&self, term: &Term, mentions_before: usize) -> Purity {
        let is_impure = self.impure_mentions > mentions_before;
        Purity {
            is_impure,
            may_allocate: is_impure && !self.is_inert(term, 0),
            class_parameters: self.class_parameters(term),
            class_arity: self.class_arity(term),
            builds_on_deferred: builds_on_deferred(term),
        }
    }

    /// Whether `term` is inert. It stands under so many `binders` that the scope no longer has.
    pub(super) fn is_inert(&self, term: &Term, binders: u32) -> bool {
        // The cells that a deferred class makes have the types that its own definition has fixed.
        if term.is_value() || term.deferred_name().is_some() {
            return true;
        }
        let is_inert = |part: &Term| limits::deep(|| self.is_inert(part, binders));
        match term.kind() {
            Kind::Rec(_, body) => limits::deep(|| self.is_inert(body, binders + 1)),
            Kind::Coerce(inner, _) => is_inert(inner),
            Kind::Parts(..) => term.parts().all(is_inert),
            // Of all applications, only `first :: rest` can be inert.
            Kind::App(function, rest) => match function.kind() {
                Kind::App(cons, first) => {
                    matches!(cons.kind(), Kind::Operator(Operator::Cons)) && is_inert(first) && is_inert(rest)
                }
                _ => false,
            },
            // A class evaluates its bases, but not its attributes.
            Kind::Class(_, body) => body.items().all(|item| match item.kind() {
                Kind::Inherit(_, base, _) => limits::deep(|| self.is_inert_class(base, binders)),
                _ => true,
            }),
            // This is safe for any other construct, a new one too: its type is merely not generalised.
            _ => false,
        }
    }

    /// As [`Parser::is_inert`], for a base class. That may also be `c e1 … en`, where `c` names an inert class
    /// behind at least `n` λ, and the arguments are inert.
    fn is_inert_class(&self, term: &Term, binders: u32) -> bool {
        let mut head = term;
        let mut arguments = 0;
        while let Kind::App(function, argument) = head.kind()
            && head.deferred_name().is_none()
        {
            if !self.is_inert(argument, binders) {
                return false;
            }
            head = function;
            arguments += 1;
        }
        if arguments == 0 {
            return self.is_inert(term, binders);
        }
        let name = head.deferred_name().unwrap_or(head);
        let purity = match name.kind() {
            Kind::Global(definition) => definition.usage.purity,
            Kind::Variable { index, part: None, .. } if *index >= binders => {
                self.scope.purity(index - binders)
            }
            _ => return false,
        };
        arguments <= purity.class_parameters
    }

    /// The `n` if `term` is an inert class behind `n` λ, and otherwise 0.
    fn class_parameters(&self, mut term: &Term) -> u32 {
        let mut binders = 0;
        let mut parameters = 0;
        while let Kind::Lambda(_, body) | Kind::Rec(_, body) = term.kind() {
            if let Kind::Lambda(..) = term.kind() {
                parameters += 1;
            }
            binders += 1;
            term = body;
        }
        if parameters > 0 && self.is_inert_class(term, binders) { parameters } else { 0 }
    }
}
