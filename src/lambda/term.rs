//! Terms of the pure λ-calculus, with de Bruijn indices, so that equal means α-equal.

use crate::limits;
use crate::source::{Span, Symbol};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::hash::{BuildHasher, Hash, Hasher};
use std::rc::Rc;

#[derive(Clone)]
pub(super) struct Term(Rc<Node>);

struct Node {
    kind: Kind,
    /// How many enclosing λ the term needs.
    needs: u32,
    /// One more than its highest `Level`, or 0.
    levels: u32,
    redex: Redex,
    /// The same for α-equal terms.
    hash: u64,
}

/// The most exposed place in which a term has a redex.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Redex {
    Nowhere,
    UnderLambda,
    InArgument,
    AtHead,
}

pub(super) enum Kind {
    Bound(u32),
    /// While a term is being reduced, the variable of the λ that stands under so many others.
    Level(u32),
    Free(Symbol),
    /// The name is only kept for printing.
    Lambda(Symbol, Term),
    App(Term, Term),
    /// A defined name or a numeral. It is the term that it stands for, in all but print.
    Named(Rc<Definition>),
}

pub(super) struct Definition {
    pub name: Symbol,
    pub span: Span,
    /// Closed, and not itself a name.
    pub term: Term,
    pub documentation: Option<String>,
}

/// What each defined name stands for, in the order in which the names were first defined.
pub(super) type Definitions = IndexMap<Symbol, Rc<Definition>, FxBuildHasher>;

impl Drop for Node {
    fn drop(&mut self) {
        limits::drop_flat(std::mem::replace(&mut self.kind, Kind::Bound(0)));
    }
}

impl Term {
    pub fn new(kind: Kind) -> Term {
        let hash = |parts: (u8, u64, u64)| FxBuildHasher.hash_one(parts);
        let (needs, levels, redex, hash) = match &kind {
            Kind::Bound(index) => (index + 1, 0, Redex::Nowhere, hash((1, (*index).into(), 0))),
            Kind::Level(level) => (0, level + 1, Redex::Nowhere, hash((5, (*level).into(), 0))),
            Kind::Free(name) => (0, 0, Redex::Nowhere, hash((2, name.index().into(), 0))),
            Kind::Lambda(_, Term(body)) => (
                body.needs.saturating_sub(1),
                body.levels,
                body.redex.min(Redex::UnderLambda),
                hash((3, body.hash, 0)),
            ),
            Kind::App(function, Term(argument)) => (
                function.0.needs.max(argument.needs),
                function.0.levels.max(argument.levels),
                match function.kind() {
                    Kind::Lambda(..) => Redex::AtHead,
                    _ => function.redex().max(argument.redex.min(Redex::InArgument)),
                },
                hash((4, function.0.hash, argument.hash)),
            ),
            Kind::Named(definition) => (0, 0, definition.term.redex(), definition.term.0.hash),
        };
        Term(Rc::new(Node { kind, needs, levels, redex, hash }))
    }

    pub fn app(function: Term, argument: Term) -> Term {
        Term::new(Kind::App(function, argument))
    }

    /// `λf. λx. f (f … x)`
    pub fn numeral(number: usize) -> Term {
        let f = Term::new(Kind::Bound(1));
        let body = (0..number).fold(Term::new(Kind::Bound(0)), |inner, _| {
            limits::checkpoint();
            Term::app(f.clone(), inner)
        });
        Term::new(Kind::Lambda(Symbol::new("f"), Term::new(Kind::Lambda(Symbol::new("x"), body))))
    }

    pub fn as_numeral(&self) -> Option<usize> {
        let Kind::Lambda(_, inner) = self.kind() else { return None };
        let Kind::Lambda(_, body) = inner.kind() else { return None };
        let (mut body, mut number) = (body, 0);
        while let Kind::App(function, argument) = body.kind() {
            (body, number) = (argument, matches!(function.kind(), Kind::Bound(1)).then_some(number + 1)?);
        }
        matches!(body.kind(), Kind::Bound(0)).then_some(number)
    }

    /// The term as written, which may be a name.
    pub fn written(&self) -> &Kind {
        &self.0.kind
    }

    pub fn opened(&self) -> &Term {
        if let Kind::Named(definition) = self.written() { &definition.term } else { self }
    }

    /// Never a name.
    pub fn kind(&self) -> &Kind {
        self.opened().written()
    }

    /// Tells this node from equal ones.
    pub fn identity(&self) -> usize {
        Rc::as_ptr(&self.0) as usize
    }

    pub fn redex(&self) -> Redex {
        self.0.redex
    }

    /// Rebuilds the term with `replace(index, depth)` for each variable that is loose under `depth` λ.
    fn map_loose(&self, depth: u32, replace: &impl Fn(u32, u32) -> Term) -> Term {
        match self.written() {
            _ if self.0.needs <= depth => self.clone(),
            Kind::Bound(index) => replace(*index, depth),
            Kind::Lambda(name, body) => {
                Term::new(Kind::Lambda(*name, limits::deep(|| body.map_loose(depth + 1, replace))))
            }
            Kind::App(function, argument) => limits::deep(|| {
                Term::app(function.map_loose(depth, replace), argument.map_loose(depth, replace))
            }),
            Kind::Level(_) | Kind::Free(_) | Kind::Named(_) => self.clone(),
        }
    }

    /// The term with `variable(level)` for each of its loose variables, given that it stands under `binders` λ.
    pub fn closed_by(&self, binders: u32, variable: impl Fn(u32) -> Kind) -> Term {
        self.map_loose(0, &|index, depth| Term::new(variable(binders + depth - index - 1)))
    }

    /// The whole term with an index for each `Level`.
    pub fn without_levels(&self) -> Term {
        self.indexed(0, &mut FxHashMap::default())
    }

    /// `done` keeps shared parts shared.
    fn indexed(&self, binders: u32, done: &mut FxHashMap<(*const Node, u32), Term>) -> Term {
        let key = (Rc::as_ptr(&self.0), binders);
        if let Some(known) = if self.0.levels == 0 { Some(self) } else { done.get(&key) } {
            return known.clone();
        }
        let term = limits::deep(|| match self.written() {
            Kind::Level(level) => Term::new(Kind::Bound(binders - level - 1)),
            Kind::Lambda(name, body) => Term::new(Kind::Lambda(*name, body.indexed(binders + 1, done))),
            Kind::App(function, argument) => {
                Term::app(function.indexed(binders, done), argument.indexed(binders, done))
            }
            Kind::Bound(_) | Kind::Free(_) | Kind::Named(_) => self.clone(),
        });
        done.extend((Rc::strong_count(&self.0) > 1).then(|| (key, term.clone())));
        term
    }

    /// `self[argument/x]`, for the body of `λx`. The argument is shifted past the binders that it moves under.
    pub fn substitute(&self, argument: &Term) -> Term {
        self.map_loose(0, &|index, depth| match (index == depth, depth) {
            (true, 0) => argument.clone(),
            (true, _) => argument.map_loose(0, &|inner, _| Term::new(Kind::Bound(inner + depth))),
            (false, _) => Term::new(Kind::Bound(index - 1)),
        })
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Term) -> bool {
        let (one, other) = (self.opened(), other.opened());
        Rc::ptr_eq(&one.0, &other.0)
            || one.0.hash == other.0.hash
                && limits::deep(|| match (one.written(), other.written()) {
                    (Kind::Bound(one), Kind::Bound(other)) | (Kind::Level(one), Kind::Level(other)) => {
                        one == other
                    }
                    (Kind::Free(one), Kind::Free(other)) => one == other,
                    (Kind::Lambda(_, one), Kind::Lambda(_, other)) => one == other,
                    (Kind::App(function, argument), Kind::App(other_function, other_argument)) => {
                        function == other_function && argument == other_argument
                    }
                    _ => false,
                })
    }
}

impl Eq for Term {}

impl Hash for Term {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}
