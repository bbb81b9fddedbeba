//! Prints annotations as they were written. `types::print` prints the types that a checker has found.

use super::{Clause, Former, Globals, Member, TypeExpr, TypeKind};
use crate::limits;
use crate::proof::{Alias, Formula, Region};
use crate::source::Symbol;

pub(crate) fn write_annotation(ty: &TypeExpr, globals: &Globals, out: &mut Formula) {
    AnnotationPrinter { globals, out }.write(ty, Position::Alone);
}

/// Where a type stands, from the roomiest place to the tightest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(crate) enum Position {
    Alone,
    /// After `→`, `μt.` or `<:`, where only a `where` needs parentheses.
    Last,
    BeforeArrow,
    /// In a tuple, or before `list` or `ref`.
    Operand,
}

struct AnnotationPrinter<'a> {
    globals: &'a Globals,
    out: &'a mut Formula,
}

fn needs_parentheses(mut ty: &TypeExpr, position: Position) -> bool {
    while let TypeKind::Named(definition) = ty.kind() {
        ty = &definition.body;
    }
    match ty.kind() {
        TypeKind::Arrow(..) | TypeKind::Mu(..) | TypeKind::Inferred(_) => position >= Position::BeforeArrow,
        TypeKind::Data(Former::Tuple, _) => position == Position::Operand,
        TypeKind::Where(..) => position != Position::Alone,
        _ => false,
    }
}

impl AnnotationPrinter<'_> {
    fn write(&mut self, ty: &TypeExpr, position: Position) {
        if self.out.is_full() {
            return;
        }
        let parenthesize = needs_parentheses(ty, position);
        match ty.kind() {
            TypeKind::Named(definition) if self.globals.has_type(definition) => {
                self.out.alias(Alias {
                    name: definition.name,
                    meaning: definition.printed.clone(),
                    parenthesize,
                });
            }
            kind => {
                self.out.text_if(parenthesize, "(");
                limits::deep(|| self.write_kind(kind, position));
                self.out.text_if(parenthesize, ")");
            }
        }
    }

    fn write_kind(&mut self, kind: &TypeKind, position: Position) {
        match kind {
            TypeKind::Int => self.text("int"),
            TypeKind::Bool => self.text("bool"),
            TypeKind::Unit => self.text("unit"),
            TypeKind::Hole => self.text("_"),
            TypeKind::OwnSelf => self.text("Self"),
            TypeKind::Recursion(name) | TypeKind::Unknown(name) | TypeKind::Variable(name) => {
                self.out.name(*name);
            }
            TypeKind::Heir(class, _) => {
                self.out.text("#").name(class.name);
            }
            TypeKind::Inferred(printed) => {
                self.out.append(printed);
            }
            // The name has since been given to another type.
            TypeKind::Named(definition) => self.write(&definition.body, Position::Alone),
            TypeKind::Arrow(parameter, result) => self.arrow(parameter, result),
            TypeKind::Data(former, parts) => self.data(*former, parts),
            TypeKind::Mu(name, body) => self.recursive(*name, body, position),
            TypeKind::Object(methods) => self.object(methods, ""),
            TypeKind::Open(methods) => self.object(methods, ".."),
            TypeKind::Class(this, members) => self.class(this, members),
            TypeKind::Where(body, clauses) => self.with_clauses(body, clauses),
        }
    }

    fn text(&mut self, text: &'static str) {
        self.out.text(text);
    }

    fn arrow(&mut self, parameter: &TypeExpr, result: &TypeExpr) {
        self.write(parameter, Position::BeforeArrow);
        self.out.text(" →").gap();
        self.write(result, Position::Last);
    }

    /// `τ * τ`, `τ list`, `τ ref` or `string`
    fn data(&mut self, former: Former, parts: &[TypeExpr]) {
        for (index, part) in parts.iter().enumerate() {
            if index > 0 {
                self.out.text(" *").gap();
            }
            self.write(part, Position::Operand);
        }
        self.text(former.suffix());
    }

    /// `μt. τ`
    fn recursive(&mut self, name: Symbol, body: &TypeExpr, position: Position) {
        let region = if position == Position::Alone { Region::Background("τ") } else { Region::Group };
        self.out.open(region).text("μ").name(name).text(". ");
        self.write(body, Position::Last);
        self.out.close();
    }

    /// `<m: τ; …>`, with an `ellipsis` after the methods unless that is empty.
    fn object(&mut self, methods: &[Member], ellipsis: &'static str) {
        self.out.open(Region::Foldable("τ")).text("<").open(Region::Block);
        self.members(methods);
        if !ellipsis.is_empty() {
            self.out.text_if(!methods.is_empty(), "; ").text(ellipsis);
        }
        self.out.close().text(">").close();
    }

    /// `ζ(τ : attr a: τ; m: τ; …)`
    fn class(&mut self, this: &TypeExpr, members: &[Member]) {
        self.out.open(Region::Foldable("τ")).text("ζ(").open(Region::Block);
        self.write(this, Position::Alone);
        self.out.text(" :").gap();
        self.members(members);
        self.out.close().text(")").close();
    }

    /// `τ where clause, …`
    fn with_clauses(&mut self, body: &TypeExpr, clauses: &[Clause]) {
        self.write(body, Position::Last);
        for (index, clause) in clauses.iter().enumerate() {
            self.out.text_if(index > 0, ",").gap().text_if(index == 0, "where ");
            self.clause(clause);
        }
    }

    fn clause(&mut self, Clause { lower, variable, upper }: &Clause) {
        self.out.open(Region::Group);
        for (index, ty) in lower.iter().chain([variable]).chain(upper).enumerate() {
            self.out.text_if(index > 0, " <: ");
            self.write(ty, Position::Last);
        }
        self.out.close();
    }

    fn members(&mut self, members: &[Member]) {
        for (index, member) in members.iter().enumerate() {
            if index > 0 {
                self.out.text(";").gap();
            }
            self.out.open(Region::Group).text_if(member.is_attribute, "attr ");
            self.out.text_if(member.is_mutable, "mutable ").name(member.label.name).text(": ");
            self.write(&member.ty, Position::Alone);
            self.out.close();
        }
    }
}
