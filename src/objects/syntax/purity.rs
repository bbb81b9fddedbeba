//! Which `let` may be polymorphic where there is state.
//!
//! A cell that had a polymorphic type could be written at one type and read at another. So a term that has to do
//! with state generalises only if evaluating it cannot make a cell. All other terms are typed as without state.

use super::deferral::builds_on_deferred;
use super::{Kind, Operator, Parser, Term};
use crate::limits;

#[derive(Clone, Copy, Default)]
pub(crate) struct Purity {
    /// The term mentions `ref`, `mutable`, or a `let`-bound name whose term is impure.
    pub is_impure: bool,
    pub may_allocate: bool,
    /// It is a class behind this many λ, and can be given so many values without making a cell.
    class_parameters: u32,
    /// It is known to give a class after this many arguments, whatever their effects.
    pub class_arity: Option<u32>,
    /// Its class comes from a deferred one, whose bases are computed anew for each object.
    pub builds_on_deferred: bool,
}

impl Parser<'_> {
    /// That of a term that has just been read. `before` is the count of impure mentions at its start.
    pub(super) fn purity(&self, term: &Term, before: usize) -> Purity {
        let is_impure = self.impure_mentions > before;
        let may_allocate = is_impure && !self.is_inert(term, 0);
        Purity {
            is_impure,
            may_allocate,
            class_parameters: self.class_parameters(term),
            class_arity: self.class_arity(term),
            builds_on_deferred: builds_on_deferred(term),
        }
    }

    /// Whether evaluating `term`, which stands under so many binders of its own, cannot make a cell.
    pub(super) fn is_inert(&self, term: &Term, binders: u32) -> bool {
        let inert = |part: &Term| limits::deep(|| self.is_inert(part, binders));
        match term.kind() {
            _ if term.is_value() => true,
            // The cells that it makes have the types that its own definition has fixed.
            _ if term.deferred_name().is_some() => true,
            Kind::Rec(_, body) => limits::deep(|| self.is_inert(body, binders + 1)),
            Kind::Coerce(inner, _) => inert(inner),
            Kind::Parts(..) => term.parts().all(inert),
            Kind::App(function, rest) => match function.kind() {
                Kind::App(cons, first) => {
                    matches!(cons.kind(), Kind::Operator(Operator::Cons)) && inert(first) && inert(rest)
                }
                _ => false,
            },
            Kind::Class(_, body) => body.items().all(|item| match item.kind() {
                Kind::Inherit(_, base, _) => limits::deep(|| self.is_inert_class(base, binders)),
                _ => true,
            }),
            _ => false,
        }
    }

    /// A class may also be the name of a function that ends in such a class, applied to values.
    fn is_inert_class(&self, mut term: &Term, binders: u32) -> bool {
        let mut arguments = 0;
        while let (Kind::App(function, argument), None) = (term.kind(), term.deferred_name()) {
            if !self.is_inert(argument, binders) {
                return false;
            }
            (term, arguments) = (function, arguments + 1);
        }
        let purity = match *term.deferred_name().unwrap_or(term).kind() {
            _ if arguments == 0 => return self.is_inert(term, binders),
            Kind::Global(ref definition) => definition.usage.purity,
            Kind::Variable { index, part: None, .. } if index >= binders => {
                self.scope.purity(index - binders)
            }
            _ => return false,
        };
        arguments <= purity.class_parameters
    }

    fn class_parameters(&self, mut term: &Term) -> u32 {
        let (mut binders, mut parameters) = (0, 0);
        while let Kind::Lambda(_, body) | Kind::Rec(_, body) = term.kind() {
            parameters += u32::from(matches!(term.kind(), Kind::Lambda(..)));
            (term, binders) = (body, binders + 1);
        }
        if parameters > 0 && self.is_inert_class(term, binders) { parameters } else { 0 }
    }
}
