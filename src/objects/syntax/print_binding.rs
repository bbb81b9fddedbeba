//! Prints binders, their annotations, and the names that they bind.

use super::place::{ALONE, Place};
use super::{Binder, Kind, Printer, Site, Term, TypeExpr, write_annotation};
use crate::proof::{BinderId, Region};
use crate::source::Symbol;

impl Printer<'_> {
    /// Prints the variable with this index, under the name that its binder has been given.
    pub(super) fn variable(&mut self, name: Symbol, index: u32, part: Option<u16>) {
        let names_of_binder = self.variables.iter().rev().nth(index as usize);
        let binder = names_of_binder.map(|names| names[usize::from(part.unwrap_or(0))]);
        self.occurrence(name, binder);
    }

    /// Prints a use of a name. It has no `binder` if that stands outside the printed term, or nowhere.
    pub(super) fn occurrence(&mut self, name: Symbol, binder: Option<BinderId>) {
        let is_infix = name.is("mod");
        self.out.text_if(is_infix, "(");
        match binder {
            Some(binder) => self.naming.refer(binder, &mut self.out),
            None => {
                self.naming.make_way_for(name);
                self.out.name(name);
            }
        }
        self.out.text_if(is_infix, ")");
    }

    /// Prints `lead` and the type that belongs at `site`, if there is one. A guessed type wins over the written one.
    pub(super) fn annotation(&mut self, site: Site, written: Option<&TypeExpr>, lead: &'static str) {
        if let Some(guessed) = self.annotator.as_mut().and_then(|annotator| annotator(site)) {
            self.out.text(lead).append(&guessed);
        } else if let Some(written) = written {
            write_annotation(written, self.globals, self.out.text(lead));
        }
    }

    /// Prints `x` or `x: τ`, for a variable or self. The name gets primes if it would capture another.
    pub(super) fn declare(&mut self, binder: &Binder) -> BinderId {
        let id = self.naming.declare(binder.name, true);
        self.write_binder(binder, id)
    }

    /// As [`Printer::declare`], for an attribute. Its name is part of the object, so it never changes.
    pub(super) fn declare_attribute(&mut self, binder: &Binder) -> BinderId {
        let id = self.naming.declare(binder.name, false);
        self.write_binder(binder, id)
    }

    fn write_binder(&mut self, binder: &Binder, id: BinderId) -> BinderId {
        self.naming.spell(id, &mut self.out);
        self.annotation(binder.site(), binder.annotation.as_ref(), ": ");
        id
    }

    /// As [`Printer::declare`], for a variable or `(x, y, …)`.
    fn pattern(&mut self, binder: &Binder) -> Vec<BinderId> {
        if !binder.is_pattern() {
            return vec![self.declare(binder)];
        }
        let ids: Vec<BinderId> = binder.parts.iter().map(|name| self.naming.declare(*name, true)).collect();
        for (index, id) in ids.iter().enumerate() {
            self.naming.spell(*id, self.out.text(if index == 0 { "(" } else { ", " }));
        }
        self.out.text(")");
        self.annotation(binder.site(), binder.annotation.as_ref(), ": ");
        ids
    }

    fn enter_variable(&mut self, ids: Vec<BinderId>) {
        for id in &ids {
            self.naming.enter(*id);
        }
        self.variables.push(ids);
    }

    /// Leaves the nearest binders, until so many are `remaining`.
    fn leave_variables(&mut self, remaining: usize) {
        for id in self.variables.drain(remaining..).flatten().rev() {
            self.naming.leave(id);
        }
    }

    /// `λx. λy. e` or `rec f. λx. e`. The binders stand together in one block, but each `rec` starts a new one.
    pub(super) fn abstraction(&mut self, mut term: &Term, place: Place) {
        let outer = self.variables.len();
        self.out.open(Region::Block);
        while let Kind::Lambda(binder, body) | Kind::Rec(binder, body) = term.kind() {
            if self.variables.len() > outer {
                self.out.gap();
            }
            self.out.text(if matches!(term.kind(), Kind::Rec(..)) { "rec " } else { "λ" });
            let names = self.pattern(binder);
            self.out.text(".");
            self.enter_variable(names);
            term = body;
            if self.out.is_full() || matches!(term.kind(), Kind::Rec(..)) {
                break;
            }
        }
        self.out.space();
        self.term(term, place.body());
        self.out.close();
        self.leave_variables(outer);
    }

    /// `let x = e1 in e2`
    pub(super) fn local_definition(&mut self, binder: &Binder, bound: &Term, body: &Term, place: Place) {
        self.out.open(Region::Block).text("let ");
        let names = self.pattern(binder);
        self.out.text(" =").space();
        self.term(bound, ALONE);
        self.out.text(" in").close().gap();
        self.enter_variable(names);
        self.term(body, place.body());
        self.leave_variables(self.variables.len() - 1);
    }
}
