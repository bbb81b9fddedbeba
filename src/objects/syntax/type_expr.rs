//! Types as the user wrote them. `types::graph` holds what they mean.

use super::{Label, Site, TypeDefinition};
use crate::limits;
use crate::source::{Span, Symbol};
use std::rc::Rc;

#[derive(Clone)]
pub(crate) struct TypeExpr(Rc<Node>);

struct Node {
    kind: TypeKind,
    span: Span,
    has_holes: bool,
}

pub(crate) enum TypeKind {
    Int,
    Bool,
    Unit,
    Arrow(TypeExpr, TypeExpr),
    Object(Vec<Member>),
    Class(TypeExpr, Vec<Member>),
    Mu(Symbol, TypeExpr),
    /// The variable of an enclosing μ.
    Recursion(Symbol),
    Named(Rc<TypeDefinition>),
    /// Only an error once a type system looks at it.
    Unknown(Symbol),
    Hole,
    /// `'a`, one hole for the whole phrase.
    Variable(Symbol),
    /// The labels are type variables, and the members' types their bounds.
    Where(TypeExpr, Vec<Member>),
}

pub(crate) struct Member {
    pub label: Label,
    pub is_attribute: bool,
    pub ty: TypeExpr,
}

impl Drop for Node {
    fn drop(&mut self) {
        limits::drop_flat(std::mem::replace(&mut self.kind, TypeKind::Unit));
    }
}

impl TypeExpr {
    pub fn new(kind: TypeKind, span: Span) -> TypeExpr {
        let in_members = |members: &[Member]| members.iter().any(|member| member.ty.has_holes());
        let has_holes = match &kind {
            TypeKind::Hole | TypeKind::Variable(_) | TypeKind::Where(..) => true,
            TypeKind::Arrow(parameter, result) => parameter.has_holes() || result.has_holes(),
            TypeKind::Object(members) => in_members(members),
            TypeKind::Class(this, members) => this.has_holes() || in_members(members),
            TypeKind::Mu(_, body) => body.has_holes(),
            _ => false,
        };
        TypeExpr(Rc::new(Node { kind, span, has_holes }))
    }

    pub fn kind(&self) -> &TypeKind {
        &self.0.kind
    }

    pub fn span(&self) -> Span {
        self.0.span
    }

    pub fn site(&self) -> Site {
        Site::of(&*self.0)
    }

    pub fn has_holes(&self) -> bool {
        self.0.has_holes
    }
}
