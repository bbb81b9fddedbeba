//! Terms, and the rows of objects and classes.
//!
//! A variable is the number of variable binders between it and its own (a de Bruijn index), and an attribute
//! likewise among attribute binders. So substitution cannot capture, and each node can tell in constant time
//! whether a name is free in it. Names are kept for printing.

use super::{Definition, Operator, TypeExpr};
use crate::limits::{self, integer::Integer};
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
    Operator(Operator),
    Variable {
        name: Symbol,
        index: u32,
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
    pub span: Span,
    pub annotation: Option<TypeExpr>,
}

#[derive(Clone, Copy)]
pub(crate) struct Label {
    pub name: Symbol,
    pub span: Span,
}

/// All of `inherit A from e as s` but `e`.
pub(crate) struct Heritage {
    pub attributes: Vec<Label>,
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

/// How a conditional was written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Spelling {
    If,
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

/// A number of binders of each kind.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Depth {
    pub variables: u32,
    pub attributes: u32,
}

impl Depth {
    const VARIABLE: Depth = Depth { variables: 1, attributes: 0 };
    const NONE: Depth = Depth { variables: 0, attributes: 0 };

    fn attributes(count: usize) -> Depth {
        Depth { variables: 0, attributes: count as u32 }
    }

    pub fn plus(self, more: Depth) -> Depth {
        Depth { variables: self.variables + more.variables, attributes: self.attributes + more.attributes }
    }
}

#[derive(Clone, Copy, Default)]
struct Facts {
    /// How many enclosing binders the term needs.
    needs: Depth,
    mentions_self: bool,
    calls_super: bool,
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
    /// Visits each child, with the binders that the node puts around it.
    #[inline]
    pub fn for_each_child<'a>(&'a self, mut visit: impl FnMut(&'a Term, Depth)) {
        match self {
            Kind::Lambda(_, body) | Kind::Rec(_, body) => visit(body, Depth::VARIABLE),
            Kind::Let(_, bound, body) => {
                visit(bound, Depth::NONE);
                visit(body, Depth::VARIABLE);
            }
            Kind::App(first, second) | Kind::Method(_, first, second) => {
                visit(first, Depth::NONE);
                visit(second, Depth::NONE);
            }
            Kind::Cond(_, test, yes, no) => {
                [test, yes, no].into_iter().for_each(|child| visit(child, Depth::NONE))
            }
            Kind::Coerce(only, _)
            | Kind::Object(_, only)
            | Kind::Class(_, only)
            | Kind::Send(only, _)
            | Kind::Select { row: only, .. }
            | Kind::New(only) => visit(only, Depth::NONE),
            Kind::Duplicate(updates) => updates.iter().for_each(|update| visit(&update.value, Depth::NONE)),
            Kind::Val(_, value, rest) => {
                visit(value, Depth::NONE);
                visit(rest, Depth::attributes(1));
            }
            Kind::Inherit(heritage, base, rest) => {
                visit(base, Depth::NONE);
                visit(rest, Depth::attributes(heritage.attributes.len()));
            }
            _ => {}
        }
    }

    /// As [`Kind::for_each_child`], building a node of the results.
    #[inline]
    pub fn map_children(&self, mut map: impl FnMut(&Term, Depth) -> Term) -> Kind {
        let none = Depth::NONE;
        match self {
            Kind::Lambda(x, body) => Kind::Lambda(x.clone(), map(body, Depth::VARIABLE)),
            Kind::Rec(x, body) => Kind::Rec(x.clone(), map(body, Depth::VARIABLE)),
            Kind::Let(x, bound, body) => Kind::Let(x.clone(), map(bound, none), map(body, Depth::VARIABLE)),
            Kind::App(function, argument) => Kind::App(map(function, none), map(argument, none)),
            Kind::Cond(how, test, yes, no) => {
                Kind::Cond(*how, map(test, none), map(yes, none), map(no, none))
            }
            Kind::Coerce(term, types) => Kind::Coerce(map(term, none), types.clone()),
            Kind::Object(this, row) => Kind::Object(this.clone(), map(row, none)),
            Kind::Class(this, body) => Kind::Class(this.clone(), map(body, none)),
            Kind::Send(receiver, message) => Kind::Send(map(receiver, none), *message),
            Kind::Select { row, message, receiver } => {
                Kind::Select { row: map(row, none), message: *message, receiver: receiver.clone() }
            }
            Kind::New(class) => Kind::New(map(class, none)),
            Kind::Duplicate(updates) => Kind::Duplicate(
                updates
                    .iter()
                    .map(|update| Update { value: map(&update.value, none), ..update.clone() })
                    .collect(),
            ),
            Kind::Val(a, value, rest) => {
                Kind::Val(a.clone(), map(value, none), map(rest, Depth::attributes(1)))
            }
            Kind::Method(m, body, rest) => Kind::Method(m.clone(), map(body, none), map(rest, none)),
            Kind::Inherit(heritage, base, rest) => {
                let inherited = Depth::attributes(heritage.attributes.len());
                Kind::Inherit(heritage.clone(), map(base, none), map(rest, inherited))
            }
            leaf => leaf.clone(),
        }
    }

    /// The first or second child of a node that evaluation can step inside.
    #[inline]
    pub fn child_mut(&mut self, position: u8) -> &mut Term {
        match self {
            Kind::App(first, second)
            | Kind::Let(_, first, second)
            | Kind::Cond(_, first, second, _)
            | Kind::Val(_, first, second)
            | Kind::Method(_, first, second)
            | Kind::Inherit(_, first, second) => {
                if position == 0 {
                    first
                } else {
                    second
                }
            }
            Kind::Object(_, only) | Kind::Class(_, only) | Kind::Send(only, _) | Kind::New(only) => only,
            _ => unreachable!("no rule steps inside this node"),
        }
    }

    #[inline]
    fn facts(&self) -> Facts {
        let mut facts = Facts::default();
        self.for_each_child(|child, under| {
            let Facts { needs, mentions_self, calls_super, is_irregular, .. } = child.0.facts;
            facts.needs.variables =
                facts.needs.variables.max(needs.variables.saturating_sub(under.variables));
            facts.needs.attributes =
                facts.needs.attributes.max(needs.attributes.saturating_sub(under.attributes));
            facts.mentions_self |= mentions_self;
            facts.calls_super |= calls_super;
            facts.is_irregular |= is_irregular;
        });
        match self {
            Kind::Variable { index, .. } => facts.needs.variables = index + 1,
            Kind::Attribute { index, .. } => facts.needs.attributes = index + 1,
            Kind::SelfRef(_) | Kind::Duplicate(_) => facts.mentions_self = true,
            Kind::Super(_) => (facts.mentions_self, facts.calls_super) = (true, true),
            Kind::Object(..) | Kind::Class(..) => (facts.mentions_self, facts.calls_super) = (false, false),
            Kind::Free(_) => facts.is_irregular = true,
            Kind::Global(definition) => facts.is_irregular = definition.is_irregular(),
            Kind::Val(_, term, _) | Kind::Inherit(_, term, _) => {
                facts.is_irregular |= !term.is_substitutable()
            }
            _ => {}
        }
        facts.is_value = match self {
            Kind::App(function, argument) => function.is_binary_operator() && argument.is_value(),
            Kind::Object(_, row) | Kind::Method(_, _, row) => row.is_value(),
            Kind::Val(_, value, rest) => value.is_value() && rest.is_value(),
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

    pub fn kind(&self) -> &Kind {
        &self.0.kind
    }

    pub fn span(&self) -> Span {
        self.0.span
    }

    pub fn site(&self) -> Site {
        Site::of(&*self.0)
    }

    pub fn is_shared(&self) -> bool {
        Rc::strong_count(&self.0) > 1
    }

    /// For a row: whether it is an `ω`.
    pub fn is_value(&self) -> bool {
        self.0.facts.is_value
    }

    /// For a class body: whether no `inherit` is left.
    pub fn is_row(&self) -> bool {
        !matches!(self.kind(), Kind::Inherit(..))
    }

    /// How many enclosing binders of each kind the term reaches out to.
    pub fn needs(&self) -> Depth {
        self.0.facts.needs
    }

    pub fn mentions_self(&self) -> bool {
        self.0.facts.mentions_self
    }

    pub fn calls_super(&self) -> bool {
        self.0.facts.calls_super
    }

    /// Attributes and self are never renamed, so a term in which they are free cannot be moved under a binder.
    pub fn is_substitutable(&self) -> bool {
        self.needs().attributes == 0 && !self.mentions_self()
    }

    pub fn is_closed(&self) -> bool {
        self.needs().variables == 0 && self.is_substitutable()
    }

    /// Whether it has a free name, or an attribute or base class that mentions an attribute or self.
    /// No type system accepts these, and only the substituting engines give them a meaning.
    pub fn is_irregular(&self) -> bool {
        self.0.facts.is_irregular
    }

    pub fn is_binary_operator(&self) -> bool {
        match self.kind() {
            Kind::Operator(operator) => *operator != Operator::Not,
            Kind::Global(definition) => definition.is_binary_operator,
            _ => false,
        }
    }

    /// The value of a top-level name, and any other term itself.
    #[inline]
    pub fn opened(&self) -> &Term {
        match self.kind() {
            Kind::Global(definition) => definition.value(),
            _ => self,
        }
    }

    /// The items of a row or class body, each with the rest behind it.
    pub fn items(&self) -> impl Iterator<Item = &Term> {
        std::iter::successors(Some(self), |item| match item.kind() {
            Kind::Val(_, _, rest) | Kind::Method(_, _, rest) | Kind::Inherit(_, _, rest) => Some(rest),
            _ => None,
        })
        .filter(|item| !matches!(item.kind(), Kind::Empty))
    }

    /// The attributes of a row or class body, inherited ones included.
    pub fn attribute_names(&self) -> Vec<Symbol> {
        let mut names = Vec::new();
        for item in self.items() {
            match item.kind() {
                Kind::Val(attribute, ..) => names.push(attribute.name),
                Kind::Inherit(heritage, ..) => names.extend(heritage.attributes.iter().map(|a| a.name)),
                _ => {}
            }
        }
        names
    }

    pub fn method_names(&self) -> impl Iterator<Item = Symbol> {
        self.items().filter_map(|item| match item.kind() {
            Kind::Method(method, ..) => Some(method.name),
            _ => None,
        })
    }

    pub fn defines(&self, message: Symbol) -> bool {
        self.method_names().any(|name| name == message)
    }

    /// The row with the given items, which come without their rests, in front of `rest`.
    pub fn prepend(items: Vec<Term>, rest: Term) -> Term {
        items.into_iter().rev().fold(rest, |rest, item| item.with_rest(rest))
    }

    /// This item of a row, in front of another rest.
    pub fn with_rest(&self, rest: Term) -> Term {
        limits::checkpoint();
        self.with(match self.kind() {
            Kind::Val(attribute, value, _) => Kind::Val(attribute.clone(), value.clone(), rest),
            Kind::Method(method, body, _) => Kind::Method(method.clone(), body.clone(), rest),
            Kind::Inherit(heritage, base, _) => Kind::Inherit(heritage.clone(), base.clone(), rest),
            _ => return rest,
        })
    }
}

impl Binder {
    pub fn site(&self) -> Site {
        Site::of(self)
    }

    /// For the self of a class: whether the class is polymorphic in its type.
    pub fn is_open_self(&self) -> bool {
        self.annotation.as_ref().is_some_and(TypeExpr::is_open)
    }
}
