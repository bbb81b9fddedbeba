//! Types as the user wrote them. `types::graph` holds what they mean.
//!
//! `μt. <m: t>` and `<m: μt. <m: t>>` mean one type, but are two of these, and each is printed as it was written.

use super::{Definition, Label, Site, TypeDefinition};
use crate::limits;
use crate::proof::Formula;
use crate::source::{Span, Symbol};
use std::rc::Rc;

#[derive(Clone)]
pub(crate) struct TypeExpr(Rc<TypeExprNode>);

struct TypeExprNode {
    kind: TypeKind,
    span: Span,
    has_holes: bool,
}

pub(crate) enum TypeKind {
    Int,
    Bool,
    Unit,
    Arrow(TypeExpr, TypeExpr),
    /// `string`, `τ * τ`, `τ list` or `τ ref`
    Data(Former, Vec<TypeExpr>),
    /// `<m: τ; …>`
    Object(Vec<Member>),
    /// `ζ(τ : attr a: τ; m: τ; …)`, where the first type is that of self.
    Class(TypeExpr, Vec<Member>),
    /// `μt. τ`
    Mu(Symbol, TypeExpr),
    /// The variable of an enclosing μ.
    Recursion(Symbol),
    Named(Rc<TypeDefinition>),
    /// A name that is not defined. It is only an error once a type system looks at it.
    Unknown(Symbol),
    /// `_`, which reconstruction fills in.
    Hole,
    /// `'a`, a hole with a name. So is `Self` outside a class, and the name of a class inside its declaration.
    Variable(Symbol),
    /// `Self` in a class body.
    OwnSelf,
    /// `<m: τ; ..>`
    Open(Vec<Member>),
    /// `#c`
    Heir(Label, Option<Rc<Definition>>),
    /// `τ where 'a <: τ', …`
    Where(TypeExpr, Vec<Clause>),
    /// The type that `class c` names, which nobody wrote.
    Inferred(Rc<Formula>),
}

/// The formers of types beyond the thesis.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Former {
    Text,
    Tuple,
    List,
    Ref,
}

impl Former {
    /// What is printed after the parts.
    pub fn suffix(self) -> &'static str {
        match self {
            Former::Text => "string",
            Former::List => " list",
            Former::Ref => " ref",
            Former::Tuple => "",
        }
    }

    /// Whether subtypes of the parts make a subtype of the whole. The other formers have no subtypes.
    pub fn is_covariant(self) -> bool {
        matches!(self, Former::Tuple | Former::List)
    }
}

/// `τ <: 'a <: τ'`, with at least one of the bounds.
pub(crate) struct Clause {
    pub lower: Option<TypeExpr>,
    pub variable: TypeExpr,
    pub upper: Option<TypeExpr>,
}

/// A method or attribute in the type of an object or class.
pub(crate) struct Member {
    pub label: Label,
    pub is_attribute: bool,
    pub is_mutable: bool,
    pub ty: TypeExpr,
}

impl Drop for TypeExprNode {
    fn drop(&mut self) {
        limits::drop_flat(std::mem::replace(&mut self.kind, TypeKind::Unit));
    }
}

impl TypeExpr {
    pub fn new(kind: TypeKind, span: Span) -> TypeExpr {
        let in_members = |members: &[Member]| members.iter().any(|member| member.ty.has_holes());
        let has_holes = match &kind {
            TypeKind::Hole | TypeKind::Variable(_) | TypeKind::OwnSelf => true,
            TypeKind::Open(_) | TypeKind::Heir(..) | TypeKind::Where(..) => true,
            TypeKind::Arrow(parameter, result) => parameter.has_holes() || result.has_holes(),
            TypeKind::Data(_, parts) => parts.iter().any(TypeExpr::has_holes),
            TypeKind::Object(members) => in_members(members),
            TypeKind::Class(this, members) => this.has_holes() || in_members(members),
            TypeKind::Mu(_, body) => body.has_holes(),
            TypeKind::Int | TypeKind::Bool | TypeKind::Unit | TypeKind::Recursion(_) => false,
            TypeKind::Named(_) | TypeKind::Unknown(_) | TypeKind::Inferred(_) => false,
        };
        TypeExpr(Rc::new(TypeExprNode { kind, span, has_holes }))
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

    /// Whether some part of it is left to reconstruction.
    pub fn has_holes(&self) -> bool {
        self.0.has_holes
    }

    /// The type without its `where`s.
    pub fn head(&self) -> &TypeExpr {
        let mut head = self;
        while let TypeKind::Where(inner, _) = head.kind() {
            head = inner;
        }
        head
    }

    /// Whether it is `Self`, `<m: τ; ..>` or `#c`, which leave room for more methods.
    pub fn is_open(&self) -> bool {
        matches!(self.head().kind(), TypeKind::OwnSelf | TypeKind::Open(_) | TypeKind::Heir(..))
    }
}
