//! `new c e …`. As in OCaml, it is a function if the class lacks arguments.
//!
//! After `class point x y = …`, the term `new point 1` is read as `λx1. new point 1 x1`.

use super::{Binder, Feature, Kind, Label, Parser, Term, under_new_variables};
use crate::lexer::Descent;
use crate::source::{Result, Span, Symbol};
use std::rc::Rc;

impl Parser<'_> {
    pub(super) fn instantiation(&mut self) -> Result<Term> {
        self.uses(Feature::Classes);
        let keyword = self.tokens.advance();
        let start = self.tokens.span();
        let mentions_before = self.impure_mentions;
        self.expect_class();
        let head = self.nested(Self::atom)?;
        let class = self.nested(|parser| parser.arguments(start, head))?;
        let span = self.tokens.since(keyword);
        let missing = self.class_arity(&class).unwrap_or(0);
        if missing == 0 || !self.is_extended() {
            return Ok(Term::new(Kind::New(class), span));
        }
        // A `let` between two parameters of the class may have effects, which must not be repeated at each call.
        let may_have_effects =
            self.impure_mentions > mentions_before && matches!(class.kind(), Kind::App(..));
        if has_only_values(&class) && !may_have_effects {
            return Ok(self.constructor(&class, missing, span));
        }
        // The arguments that are there are evaluated at once, and only once.
        let name = Symbol::new("c");
        let may_allocate = self.purity(&class, mentions_before).may_allocate;
        let binder = Binder { may_allocate, ..Binder::new(Label { name, span }, None) };
        let variable = Term::new(Kind::Variable { name, index: 0, part: None }, class.span());
        let constructor = self.constructor(&variable, missing, span);
        Ok(Term::new(Kind::Let(Rc::new(binder), class, constructor), span))
    }

    /// `λx1 … xn. new class x1 … xn`
    fn constructor(&mut self, class: &Term, missing: u32, span: Span) -> Term {
        let name_of = |index: u32| Symbol::new(&format!("x{}", missing - index));
        let mut complete = under_new_variables(class, missing);
        for index in (0..missing).rev() {
            let argument = Term::new(Kind::Variable { name: name_of(index), index, part: None }, span);
            complete = Term::new(Kind::App(complete, argument), span);
        }
        let mut function = Term::new(Kind::New(complete), span);
        for index in 0..missing {
            let parameter = self.needing_annotation(Binder::new(Label { name: name_of(index), span }, None));
            function = Term::new(Kind::Lambda(parameter, function), span);
        }
        function
    }

    /// If the text shows that `term` gives a class, how many arguments it takes first.
    pub(super) fn class_arity(&self, mut term: &Term) -> Option<u32> {
        let mut parameters = 0;
        let mut binders = 0;
        while let Kind::Lambda(_, body) | Kind::Rec(_, body) | Kind::Let(_, _, body) = term.kind() {
            if let Kind::Lambda(..) = term.kind() {
                parameters += 1;
            }
            binders += 1;
            term = body;
        }
        let mut arguments = 0;
        while let Kind::App(function, _) = term.kind() {
            // The hidden `()` of a deferred class is no argument that anybody has written.
            if term.deferred_name().is_none() {
                arguments += 1;
            }
            term = function;
        }
        let arity_of_head = match term.kind() {
            Kind::Class(..) => 0,
            Kind::Global(definition) => definition.usage.purity.class_arity?,
            Kind::Variable { index, part: None, .. } => {
                let index_in_scope = index.checked_sub(binders)?;
                self.scope.purity(index_in_scope).class_arity?
            }
            _ => return None,
        };
        let missing = arity_of_head.checked_sub(arguments)?;
        Some(parameters + missing)
    }
}

/// Whether `term` is a value that is applied to values.
fn has_only_values(mut term: &Term) -> bool {
    while let Kind::App(function, argument) = term.kind() {
        if !argument.is_value() {
            return false;
        }
        term = function;
    }
    term.is_value()
}
