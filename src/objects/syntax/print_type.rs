//! Prints annotations as they were written.

use super::{Clause, Former, Globals, Member, TypeExpr, TypeKind};
use crate::limits;
use crate::proof::{Alias, Formula, Region};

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
            TypeKind::Int => _ = self.out.text("int"),
            TypeKind::Bool => _ = self.out.text("bool"),
            TypeKind::Unit => _ = self.out.text("unit"),
            TypeKind::Hole => _ = self.out.text("_"),
            TypeKind::Recursion(name) | TypeKind::Unknown(name) | TypeKind::Variable(name) => {
                self.out.name(*name);
            }
            TypeKind::OwnSelf => _ = self.out.text("Self"),
            TypeKind::Heir(class, _) => _ = self.out.text("#").name(class.name),
            TypeKind::Inferred(printed) => _ = self.out.append(printed),
            // The name has since been given to another type.
            TypeKind::Named(definition) => self.write(&definition.body, Position::Alone),
            TypeKind::Arrow(parameter, result) => {
                self.write(parameter, Position::BeforeArrow);
                self.out.text(" →").gap();
                self.write(result, Position::Last);
            }
            TypeKind::Data(former, parts) => {
                for (index, part) in parts.iter().enumerate() {
                    if index > 0 {
                        self.out.text(" *").gap();
                    }
                    self.write(part, Position::Operand);
                }
                self.out.text(former.suffix());
            }
            TypeKind::Mu(name, body) => {
                self.out.open(if position == Position::Alone {
                    Region::Background("τ")
                } else {
                    Region::Group
                });
                self.out.text("μ").name(*name).text(". ");
                self.write(body, Position::Last);
                self.out.close();
            }
            TypeKind::Object(methods) | TypeKind::Open(methods) => {
                self.out.open(Region::Foldable("τ")).text("<").open(Region::Block);
                self.members(methods);
                if matches!(kind, TypeKind::Open(_)) {
                    self.out.text_if(!methods.is_empty(), "; ").text("..");
                }
                self.out.close().text(">").close();
            }
            TypeKind::Class(this, members) => {
                self.out.open(Region::Foldable("τ")).text("ζ(").open(Region::Block);
                self.write(this, Position::Alone);
                self.out.text(" :").gap();
                self.members(members);
                self.out.close().text(")").close();
            }
            TypeKind::Where(body, clauses) => {
                self.write(body, Position::Last);
                for (index, clause) in clauses.iter().enumerate() {
                    self.out.text_if(index > 0, ",").gap().text_if(index == 0, "where ");
                    self.clause(clause);
                }
            }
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
