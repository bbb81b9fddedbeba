//! Declared classes whose bases are computed anew for each object.
//!
//! In the thesis, `inherit e` evaluates `e` once, when the class is made. OCaml evaluates it for each object, so with
//! `class d = object inherit c (ref 0) end` each `new d` has a cell of its own. Only effects tell the two apart.
//!
//! A declaration with parameters is a function, and is evaluated at each use anyway. One without them is *deferred*
//! if it may have effects: its value gets a hidden parameter `()`, which each use of its name supplies. The `let`s in
//! front stay outside, since OCaml evaluates those once. Types and printed terms do not show the parameter.

use super::{Binder, Definition, Kind, Label, Parser, Term, TypeExpr, TypeKind, under_new_variables};
use crate::limits;
use crate::source::{Span, Symbol};
use std::rc::Rc;

impl Parser<'_> {
    /// Whether `class c = term` has to be deferred.
    pub(super) fn must_defer(&self, mut term: &Term) -> bool {
        let mut binders = 0;
        while let Kind::Let(_, _, body) = term.kind() {
            binders += 1;
            term = body;
        }
        match term.kind() {
            Kind::Lambda(..) => false,
            Kind::Rec(_, body) if matches!(body.kind(), Kind::Class(..)) => {
                builds_on_deferred(body) || self.has_effects(body, binders + 1)
            }
            // Unfold would repeat the effects of a `let`, so no type system allows those.
            Kind::Rec(_, body) => !matches!(body.kind(), Kind::Lambda(..)) && builds_on_deferred(body),
            _ => builds_on_deferred(term) || self.has_effects(term, binders),
        }
    }

    fn has_effects(&self, term: &Term, binders: u32) -> bool {
        self.impure_mentions > 0 && !self.is_inert(term, binders)
    }

    /// One use of a top-level name.
    pub(super) fn use_of(&self, definition: Rc<Definition>, span: Span) -> Kind {
        // A typing judgement is about the name alone.
        if !definition.usage.is_deferred || self.written_context().is_some() {
            return Kind::Global(definition);
        }
        Kind::App(Term::new(Kind::Global(definition), span), Term::new(Kind::Unit, span))
    }
}

/// Whether the class that `term` gives is a deferred one, or an heir of one.
pub(super) fn builds_on_deferred(mut term: &Term) -> bool {
    loop {
        term = match term.kind() {
            Kind::Lambda(_, inner) | Kind::Rec(_, inner) | Kind::Let(_, _, inner) | Kind::App(inner, _) => {
                inner
            }
            Kind::Global(definition) => {
                return definition.usage.is_deferred || definition.usage.purity.builds_on_deferred;
            }
            Kind::Class(_, body) => {
                return body.items().any(|item| match item.kind() {
                    Kind::Inherit(_, base, _) => limits::deep(|| builds_on_deferred(base)),
                    _ => false,
                });
            }
            _ => return false,
        };
    }
}

impl Term {
    /// The right side of a declaration, with the hidden parameter behind its `let`s.
    pub fn deferred(&self) -> Term {
        if let Kind::Let(binder, bound, body) = self.kind() {
            return self.with(Kind::Let(binder.clone(), bound.clone(), limits::deep(|| body.deferred())));
        }
        let span = self.span();
        let unit = TypeExpr::new(TypeKind::Unit, span);
        let parameter = Binder::new(Label { name: Symbol::new("_"), span }, Some(unit));
        self.with(Kind::Lambda(Rc::new(parameter), under_new_variables(self, 1)))
    }

    /// If this is a use of a deferred class, its name without the hidden argument.
    pub fn deferred_name(&self) -> Option<&Term> {
        let Kind::App(name, argument) = self.kind() else { return None };
        let is_deferred = matches!(name.kind(), Kind::Global(definition) if definition.usage.is_deferred);
        (is_deferred && matches!(argument.kind(), Kind::Unit)).then_some(name)
    }
}
