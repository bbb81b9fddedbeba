//! Terms, and the rows of objects and classes.
//!
//! A variable is the number of variable binders between it and its own (a de Bruijn index), and an attribute
//! likewise among attribute binders. So substitution cannot capture, and each node can tell in constant time
//! whether a name is free in it. Names are kept for printing.

use super::{Definition, Depth, Operator, TypeExpr};
use crate::limits::{self, integer::Integer};
use crate::objects::eval::Location;
use crate::source::{Span, Symbol};
use std::rc::Rc;

#[derive(Clone)]
pub(crate) struct Term(Rc<Node>);

struct Node {
    kind: Kind,
    span: Span,
    facts: Facts,
}

#[derive(Clone)]
pub(crate) enum Kind {
    Int(Integer),
    Bool(bool),
    Unit,
    Text(Rc<str>),
    Operator(Operator),
    Variable {
        name: Symbol,
        index: u32,
        /// Which part of the tuple it is, if its binder takes one apart.
        part: Option<u16>,
    },
    Attribute {
        name: Symbol,
        index: u32,
    },
    SelfRef(Symbol),
    /// A name with no binder, which the untyped languages treat as a value.
    Free(Symbol),
    /// A top-level name. It is a value, which a rule opens when it needs to.
    Global(Rc<Definition>),

    Lambda(Rc<Binder>, Term),
    Rec(Rc<Binder>, Term),
    Let(Rc<Binder>, Term, Term),
    App(Term, Term),
    Cond(Spelling, Term, Term, Term),
    Coerce(Term, Rc<Coercion>),

    /// A tuple or list: its first part, and the same without that. So `tl` and `::` copy nothing.
    Parts(Collection, Term, Term),
    /// `[]`, and the end of any tuple or list.
    Nil,
    Sequence(Term, Term),
    While(Term, Term),
    /// `a <- e`
    SetAttribute(Term, Term),
    Location(Location),
    /// The right side of `cell a = ℓ`, which is otherwise a `val mutable`.
    Cell(Location),

    Object(Rc<Binder>, Term),
    Send(Term, Label),
    /// `ω#m`. The receiver is only kept to explain a message that it does not understand.
    Select {
        row: Term,
        message: Label,
        receiver: Term,
    },
    Duplicate(Rc<[Update]>),
    Super(SuperCall),
    Class(Rc<Binder>, Term),
    New(Term),

    // Rows and class bodies. The last term is the rest.
    Empty,
    Val(Rc<Binder>, Term, Term),
    Method(Rc<Binder>, Term, Term),
    Inherit(Rc<Heritage>, Term, Term),
}

/// The name and written type of a variable, attribute, method or self.
pub(crate) struct Binder {
    pub name: Symbol,
    /// For a variable that a program binds, the style of its letters: `𝑥` is a spelling of `x`.
    pub spelling: Symbol,
    pub span: Span,
    pub annotation: Option<TypeExpr>,
    /// The names in `(x, y, …)`. They are one variable, of which each occurrence picks its part.
    pub parts: Vec<Symbol>,
    pub is_mutable: bool,
    /// For a `let`: evaluating its term may make cells, so it must not be polymorphic.
    pub may_allocate: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Collection {
    Tuple,
    List,
}

#[derive(Clone, Copy)]
pub(crate) struct Label {
    pub name: Symbol,
    pub span: Span,
}

/// All of `inherit A from e as s` but `e`.
pub(crate) struct Heritage {
    pub attributes: Vec<Label>,
    /// No list was written, so `attributes` is what oolam knows of the base.
    pub is_filled_in: bool,
    pub alias: Option<Symbol>,
    /// How many `inherit`s stand before it in its body.
    pub position: u32,
}

/// `s#m`, where `s` names the `inherit` at the position `base`.
#[derive(Clone, Copy)]
pub(crate) struct SuperCall {
    pub alias: Symbol,
    pub base: u32,
    pub message: Label,
}

/// `a = e` in a duplication.
#[derive(Clone)]
pub(crate) struct Update {
    pub label: Label,
    /// The variable `a'` that holds the new value once self is known.
    pub fresh: Rc<Binder>,
    pub value: Term,
}

/// The types of `(e : from <: to)`, or of `(e : to)`.
pub(crate) struct Coercion {
    pub from: Option<TypeExpr>,
    pub to: TypeExpr,
}

impl Update {
    pub fn new(label: Label, value: Term) -> Update {
        let fresh = Label { name: Symbol::new(&format!("{}'", label.name)), ..label };
        Update { label, fresh: Rc::new(Binder::new(fresh, None)), value }
    }
}

impl Collection {
    /// What stands before, between and after the parts.
    pub fn punctuation(self) -> [&'static str; 3] {
        if self == Collection::Tuple { ["(", ",", ")"] } else { ["[", ";", "]"] }
    }
}

/// How a conditional was written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Spelling {
    If,
    /// Without `else`.
    IfThen,
    And,
    Or,
}

/// The identity of a node, binder or annotation, under which passes keep notes about it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Site(usize);

impl Site {
    pub fn of<T>(shared: &T) -> Site {
        Site(std::ptr::from_ref(shared) as usize)
    }
}

#[derive(Clone, Copy, Default)]
struct Facts {
    /// How many enclosing binders the term needs.
    needs: Depth,
    mentions_self: bool,
    calls_super: bool,
    reaches_store: bool,
    is_value: bool,
    is_irregular: bool,
}

impl Drop for Node {
    fn drop(&mut self) {
        if !matches!(self.kind, Kind::Int(_) | Kind::Bool(_) | Kind::Variable { .. }) {
            limits::drop_flat(std::mem::replace(&mut self.kind, Kind::Unit));
        }
    }
}

impl Kind {
    #[inline]
    fn facts(&self) -> Facts {
        let mut facts = Facts::default();
        self.for_each_child(|child, under| {
            let Facts { needs, mentions_self, calls_super, reaches_store, is_irregular, .. } = child.0.facts;
            facts.needs.variables =
                facts.needs.variables.max(needs.variables.saturating_sub(under.variables));
            facts.needs.attributes =
                facts.needs.attributes.max(needs.attributes.saturating_sub(under.attributes));
            facts.mentions_self |= mentions_self;
            facts.calls_super |= calls_super;
            facts.reaches_store |= reaches_store;
            facts.is_irregular |= is_irregular;
        });
        match self {
            Kind::Variable { index, .. } => facts.needs.variables = index + 1,
            Kind::Attribute { index, .. } => facts.needs.attributes = index + 1,
            Kind::SelfRef(_) | Kind::Duplicate(_) => facts.mentions_self = true,
            Kind::Super(_) => (facts.mentions_self, facts.calls_super) = (true, true),
            Kind::Object(..) | Kind::Class(..) => (facts.mentions_self, facts.calls_super) = (false, false),
            Kind::Free(_) => facts.is_irregular = true,
            Kind::Global(definition) => {
                (facts.is_irregular, facts.reaches_store) =
                    (definition.is_irregular(), definition.is_impure())
            }
            Kind::Location(_) | Kind::Cell(_) => facts.reaches_store = true,
            Kind::Val(_, term, _) | Kind::Inherit(_, term, _) => {
                facts.is_irregular |= !term.is_substitutable()
            }
            _ => {}
        }
        facts.is_value = match self {
            Kind::App(function, argument) => function.is_binary_operator() && argument.is_value(),
            Kind::Object(_, row) | Kind::Method(_, _, row) => row.is_value(),
            Kind::Val(attribute, value, rest) if attribute.is_mutable => {
                matches!(value.kind(), Kind::Cell(_)) && rest.is_value()
            }
            Kind::Val(_, value, rest) | Kind::Parts(_, value, rest) => value.is_value() && rest.is_value(),
            Kind::Sequence(..) | Kind::While(..) | Kind::SetAttribute(..) => false,
            Kind::Class(_, body) => body.is_row(),
            Kind::Rec(..) | Kind::Let(..) | Kind::Cond(..) | Kind::Coerce(..) | Kind::Inherit(..) => false,
            Kind::Send(..) | Kind::Select { .. } | Kind::Super(_) => false,
            Kind::Duplicate(_) | Kind::New(_) => false,
            _ => true,
        };
        facts
    }
}

impl Term {
    #[inline]
    pub fn new(kind: Kind, span: Span) -> Term {
        let facts = kind.facts();
        Term(Rc::new(Node { kind, span, facts }))
    }

    /// A term of another kind at the same place.
    #[inline]
    pub fn with(&self, kind: Kind) -> Term {
        Term::new(kind, self.span())
    }

    #[inline]
    pub fn kind(&self) -> &Kind {
        &self.0.kind
    }

    #[inline]
    pub fn span(&self) -> Span {
        self.0.span
    }

    pub fn site(&self) -> Site {
        Site::of(&*self.0)
    }

    pub fn is_shared(&self) -> bool {
        self.owners() > 1
    }

    /// For a row: whether it is an `ω`.
    #[inline]
    pub fn is_value(&self) -> bool {
        self.0.facts.is_value
    }

    /// For a class body: whether no `inherit` is left.
    #[inline]
    pub fn is_row(&self) -> bool {
        !matches!(self.kind(), Kind::Inherit(..))
    }

    /// How many enclosing binders of each kind the term reaches out to.
    #[inline]
    pub fn needs(&self) -> Depth {
        self.0.facts.needs
    }

    #[inline]
    pub fn mentions_self(&self) -> bool {
        self.0.facts.mentions_self
    }

    #[inline]
    pub fn calls_super(&self) -> bool {
        self.0.facts.calls_super
    }

    /// Whether it holds a location, or a definition that may.
    #[inline]
    pub fn reaches_store(&self) -> bool {
        self.0.facts.reaches_store
    }

    /// How many references to this node there are.
    pub fn owners(&self) -> usize {
        Rc::strong_count(&self.0)
    }

    /// Attributes and self are never renamed, so a term in which they are free cannot be moved under a binder.
    #[inline]
    pub fn is_substitutable(&self) -> bool {
        self.needs().attributes == 0 && !self.mentions_self()
    }

    pub fn is_closed(&self) -> bool {
        self.needs().variables == 0 && self.is_substitutable()
    }

    /// Whether it has a free name, or an attribute or base class that mentions an attribute or self.
    /// No type system accepts these, and only the substituting engines give them a meaning.
    #[inline]
    pub fn is_irregular(&self) -> bool {
        self.0.facts.is_irregular
    }

    #[inline]
    pub fn is_binary_operator(&self) -> bool {
        match self.kind() {
            Kind::Operator(operator) => operator.is_binary(),
            Kind::Global(definition) => definition.is_binary_operator,
            _ => false,
        }
    }

    /// What stands behind all the λ and `let` that it starts with.
    pub fn behind_binders(&self) -> &Term {
        let mut term = self;
        while let Kind::Lambda(_, body) | Kind::Let(_, _, body) = term.kind() {
            term = body;
        }
        term
    }

    /// The value of a top-level name, and any other term itself.
    #[inline]
    pub fn opened(&self) -> &Term {
        match self.kind() {
            Kind::Global(definition) => definition.value(),
            _ => self,
        }
    }
}

impl Binder {
    pub fn new(Label { name, span }: Label, annotation: Option<TypeExpr>) -> Binder {
        Binder {
            name,
            spelling: name,
            span,
            annotation,
            parts: Vec::new(),
            is_mutable: false,
            may_allocate: false,
        }
    }

    pub fn site(&self) -> Site {
        Site::of(self)
    }

    /// For the self of a class: whether the class is polymorphic in its type.
    pub fn is_open_self(&self) -> bool {
        self.annotation.as_ref().is_some_and(TypeExpr::is_open)
    }
}
