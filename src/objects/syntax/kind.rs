//! The constructs of the object calculi: one case for each form that a term, a row or a class body can have.
//!
//! A variable is the number of variable binders between it and its own (a de Bruijn index), and an attribute
//! likewise among attribute binders. In `λx. λy. x`, the last `x` has the index 1. So substitution cannot capture.
//! Names are only kept for printing.

use super::{Binder, Definition, Heritage, Label, Operator, SuperCall, Term, TypeExpr};
use crate::limits::integer::Integer;
use crate::objects::eval::Location;
use crate::source::Symbol;
use std::rc::Rc;

/// The outermost construct of a term, with its parts.
#[derive(Clone)]
pub(crate) enum Kind {
    Int(Integer),
    Bool(bool),
    Unit,
    Text(Rc<str>),
    /// An operator is a function: `1 + 2` is `(+) 1 2`.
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
    /// The self of the nearest object or class.
    SelfRef(Symbol),
    /// A name with no binder, which the untyped languages treat as a value.
    Free(Symbol),
    /// A top-level name. It is a value, which a rule replaces by its definition when it needs to look inside.
    Global(Rc<Definition>),

    /// `λx. e`
    Lambda(Rc<Binder>, Term),
    /// `rec x. e`
    Rec(Rc<Binder>, Term),
    /// `let x = e1 in e2`
    Let(Rc<Binder>, Term, Term),
    /// `e1 e2`
    App(Term, Term),
    /// `if e0 then e1 else e2`
    Cond(Spelling, Term, Term, Term),
    /// `(e : τ <: τ')`
    Coerce(Term, Rc<Coercion>),

    /// A tuple or list: its first part, and the same without that. So `tl` and `::` copy nothing.
    Parts(Collection, Term, Term),
    /// `[]`, and the end of any tuple or list.
    Nil,
    /// `e1; e2`
    Sequence(Term, Term),
    /// `while e1 do e2 done`
    While(Term, Term),
    /// `a <- e`
    SetAttribute(Term, Term),
    /// `ℓ`, the value of `ref v`.
    Location(Location),
    /// The right side of `cell a = ℓ`, which is otherwise a `val mutable`.
    Cell(Location),

    /// `object (self) r end`
    Object(Rc<Binder>, Term),
    /// `e#m`
    Send(Term, Label),
    /// `ω#m`, the search for a method. The receiver is only kept to explain a message that it does not understand.
    Select {
        row: Term,
        message: Label,
        receiver: Term,
    },
    /// `{< a1 = e1; … >}`
    Duplicate(Rc<[Update]>),
    /// `s#m`, a call of an inherited method.
    Super(SuperCall),
    /// `class (self) b end`
    Class(Rc<Binder>, Term),
    /// `new e`
    New(Term),

    /// `ε`, the end of a row.
    Empty,
    /// `val a = e; r`
    Val(Rc<Binder>, Term, Term),
    /// `method m = e; r`
    Method(Rc<Binder>, Term, Term),
    /// `inherit A from e; b`
    Inherit(Rc<Heritage>, Term, Term),
}

/// The pattern of the constructs that are values whatever their parts are. No rule of evaluation is for them, so
/// a `match` over the rules can set them aside with this, and still has to name every other construct.
macro_rules! always_a_value {
    () => {
        Kind::Int(_)
            | Kind::Bool(_)
            | Kind::Unit
            | Kind::Text(_)
            | Kind::Operator(_)
            | Kind::Variable { .. }
            | Kind::Attribute { .. }
            | Kind::SelfRef(_)
            | Kind::Free(_)
            | Kind::Global(_)
            | Kind::Lambda(..)
            | Kind::Nil
            | Kind::Location(_)
            | Kind::Cell(_)
            | Kind::Empty
    };
}
pub(crate) use always_a_value;

/// The pattern of the constructs that are no values whatever their parts are. A new construct that is listed here
/// needs no case of its own in code that only looks at values.
macro_rules! never_a_value {
    () => {
        Kind::Rec(..)
            | Kind::Let(..)
            | Kind::Cond(..)
            | Kind::Coerce(..)
            | Kind::Sequence(..)
            | Kind::While(..)
            | Kind::SetAttribute(..)
            | Kind::Send(..)
            | Kind::Select { .. }
            | Kind::Super(_)
            | Kind::Duplicate(_)
            | Kind::New(_)
            | Kind::Inherit(..)
    };
}
pub(crate) use never_a_value;

/// How a conditional was written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Spelling {
    If,
    /// `if e0 then e1`, whose missing branch is `()`.
    IfThen,
    /// `e0 && e1`, which is `if e0 then e1 else false`.
    And,
    /// `e0 || e2`, which is `if e0 then true else e2`.
    Or,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Collection {
    Tuple,
    List,
}

/// What is printed before, between and after the parts of a collection.
pub(crate) struct Punctuation {
    pub opening: &'static str,
    pub separator: &'static str,
    pub closing: &'static str,
}

impl Collection {
    pub fn punctuation(self) -> Punctuation {
        match self {
            Collection::Tuple => Punctuation { opening: "(", separator: ",", closing: ")" },
            Collection::List => Punctuation { opening: "[", separator: ";", closing: "]" },
        }
    }
}

/// The types of `(e : from <: to)`, or of `(e : to)`.
pub(crate) struct Coercion {
    pub from: Option<TypeExpr>,
    pub to: TypeExpr,
}

/// `a = e` in a duplication.
#[derive(Clone)]
pub(crate) struct Update {
    pub label: Label,
    /// The variable `a'` that holds the new value once self is known.
    pub fresh: Rc<Binder>,
    pub value: Term,
}

impl Update {
    pub fn new(label: Label, value: Term) -> Update {
        let primed = Label { name: Symbol::new(&format!("{}'", label.name)), ..label };
        Update { label, fresh: Rc::new(Binder::new(primed, None)), value }
    }
}
