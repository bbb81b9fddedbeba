//! Prints binders, their annotations, and the names that they bind.

use super::print_term::{ALONE, Place};
use super::{Binder, Kind, Printer, Site, Term, TypeExpr, write_annotation};
use crate::proof::{BinderId, Region};
use crate::source::Symbol;

impl Printer<'_> {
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

    pub(super) fn annotation(&mut self, site: Site, written: Option<&TypeExpr>, lead: &'static str) {
        if let Some(guessed) = self.annotator.as_mut().and_then(|annotator| annotator(site)) {
            self.out.text(lead).append(&guessed);
        } else if let Some(written) = written {
            write_annotation(written, self.globals, self.out.text(lead));
        }
    }

    /// Prints `x` or `x: τ`.
    pub(super) fn declare(&mut self, binder: &Binder, renamable: bool) -> BinderId {
        let id = self.naming.declare(binder.name, renamable);
        self.naming.spell(id, &mut self.out);
        self.annotation(binder.site(), binder.annotation.as_ref(), ": ");
        id
    }

    /// As [`Printer::declare`], for a variable or `(x, y, …)`.
    fn pattern(&mut self, binder: &Binder) -> Vec<BinderId> {
        if binder.parts.is_empty() {
            return vec![self.declare(binder, true)];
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
        ids.iter().for_each(|id| self.naming.enter(*id));
        self.variables.push(ids);
    }

    fn leave_variables(&mut self, remaining: usize) {
        self.variables.drain(remaining..).flatten().rev().for_each(|id| self.naming.leave(id));
    }

    pub(super) fn abstraction(&mut self, mut term: &Term, place: Place) {
        let outer = self.variables.len();
        self.out.open(Region::Block);
        while let Kind::Lambda(binder, body) | Kind::Rec(binder, body) = term.kind() {
            if self.variables.len() > outer {
                self.out.gap();
            }
            self.out.text(if matches!(term.kind(), Kind::Rec(..)) { "rec " } else { "λ" });
            let id = self.pattern(binder);
            self.out.text(".");
            self.enter_variable(id);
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

    pub(super) fn lets(&mut self, term: &Term, place: Place) {
        let Kind::Let(binder, bound, body) = term.kind() else { return };
        self.out.open(Region::Block).text("let ");
        let id = self.pattern(binder);
        self.out.text(" =").space();
        self.term(bound, ALONE);
        self.out.text(" in").close().gap();
        self.enter_variable(id);
        self.term(body, place.body());
        self.leave_variables(self.variables.len() - 1);
    }
}
