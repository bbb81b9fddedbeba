//! Terms of the pure λ-calculus, and substitution.
//!
//! A bound variable is a *de Bruijn index*: the number of λ that stand between it and its own. So `λx. λy. x y` is
//! kept as `λ λ 1 0`. Terms that differ only in the names of bound variables are then equal, and substitution never
//! has to rename. An index is *loose* in a part of a term if its λ is outside that part.
//!
//! Terms never change, and share their parts. Each carries a [`Summary`] of what is inside it, so that substitution,
//! comparison and the search for a redex can skip the parts that do not concern them.

use crate::limits;
use crate::source::{Span, Symbol};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::hash::{BuildHasher, Hash, Hasher};
use std::rc::Rc;

/// A term. It is cheap to clone, and `==` is α-equality.
#[derive(Clone)]
pub(super) struct Term(Rc<TermData>);

struct TermData {
    kind: Kind,
    summary: Summary,
}

pub(super) enum Kind {
    /// A bound variable, by its index: 0 is the variable of the nearest λ.
    Bound(u32),
    /// A bound variable, counted from the outside: 0 is the variable of the outermost λ. Unlike an index, a level
    /// stays the same wherever the variable is moved to. Levels only exist while a term is being worked on.
    Level(u32),
    Free(Symbol),
    /// `λx. body`. The name is only kept for printing.
    Lambda(Symbol, Term),
    /// `function argument`
    App(Term, Term),
    /// A defined name or a numeral. It prints as the name, and is otherwise the term that it stands for.
    Named(Rc<Definition>),
}

/// `let name = term`
pub(super) struct Definition {
    pub name: Symbol,
    pub span: Span,
    /// It has no loose index, and is not itself a name.
    pub term: Term,
    pub documentation: Option<String>,
}

/// What each defined name stands for, in the order in which the names were first defined.
pub(super) type Definitions = IndexMap<Symbol, Rc<Definition>, FxBuildHasher>;

/// Where the easiest redex to reach is in a term. Strategies differ in how far they go for one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Redex {
    /// `λx. x`
    Nowhere,
    /// `λx. (λy. y) x`
    UnderLambda,
    /// `f ((λy. y) x)`
    InArgument,
    /// `(λy. y) x z`
    AtHead,
}

/// What is known of a term without looking inside it.
#[derive(Clone, Copy)]
struct Summary {
    /// How many λ it takes around the term to bind all of its loose indices.
    binders_needed: u32,
    has_levels: bool,
    redex: Redex,
    /// The same for α-equal terms.
    hash: u64,
}

impl Summary {
    fn of(kind: &Kind) -> Summary {
        match kind {
            Kind::Bound(index) => Summary { binders_needed: index + 1, ..Summary::of_variable(1, *index) },
            Kind::Level(level) => Summary { has_levels: true, ..Summary::of_variable(5, *level) },
            Kind::Free(name) => Summary::of_variable(2, name.index()),
            Kind::Lambda(_, body) => Summary::of_lambda(body.summary()),
            Kind::App(function, argument) => Summary::of_application(function, argument.summary()),
            Kind::Named(definition) => *definition.term.summary(),
        }
    }

    fn of_variable(tag: u8, number: u32) -> Summary {
        let hash = hash_parts(tag, number.into(), 0);
        Summary { binders_needed: 0, has_levels: false, redex: Redex::Nowhere, hash }
    }

    fn of_lambda(body: &Summary) -> Summary {
        Summary {
            binders_needed: body.binders_needed.saturating_sub(1),
            has_levels: body.has_levels,
            redex: body.redex.min(Redex::UnderLambda),
            hash: hash_parts(3, body.hash, 0),
        }
    }

    fn of_application(function: &Term, argument: &Summary) -> Summary {
        let is_redex = function.is_lambda();
        let function = function.summary();
        let redex_of_argument = argument.redex.min(Redex::InArgument);
        Summary {
            binders_needed: function.binders_needed.max(argument.binders_needed),
            has_levels: function.has_levels || argument.has_levels,
            redex: if is_redex { Redex::AtHead } else { function.redex.max(redex_of_argument) },
            hash: hash_parts(4, function.hash, argument.hash),
        }
    }
}

/// Each kind of term has its own `tag`, so that different kinds with the same parts hash differently.
fn hash_parts(tag: u8, first: u64, second: u64) -> u64 {
    FxBuildHasher.hash_one((tag, first, second))
}

/// A term can be millions of levels deep, so freeing it must not recurse.
impl Drop for TermData {
    fn drop(&mut self) {
        limits::drop_flat(std::mem::replace(&mut self.kind, Kind::Bound(0)));
    }
}

// Making terms, and looking at them.
impl Term {
    pub fn new(kind: Kind) -> Term {
        let summary = Summary::of(&kind);
        Term(Rc::new(TermData { kind, summary }))
    }

    pub fn bound(index: u32) -> Term {
        Term::new(Kind::Bound(index))
    }

    pub fn lambda(parameter: Symbol, body: Term) -> Term {
        Term::new(Kind::Lambda(parameter, body))
    }

    pub fn app(function: Term, argument: Term) -> Term {
        Term::new(Kind::App(function, argument))
    }

    /// The Church numeral `λf. λx. f (f … x)`, with `number` applications of `f`.
    pub fn numeral(number: usize) -> Term {
        let f = Term::bound(1);
        let mut body = Term::bound(0);
        for _ in 0..number {
            limits::checkpoint();
            body = Term::app(f.clone(), body);
        }
        Term::lambda(Symbol::new("f"), Term::lambda(Symbol::new("x"), body))
    }

    /// The number whose Church numeral this is, if it is one.
    pub fn as_numeral(&self) -> Option<usize> {
        let Kind::Lambda(_, inner) = self.kind() else { return None };
        let Kind::Lambda(_, body) = inner.kind() else { return None };
        let mut rest = body;
        let mut number = 0;
        loop {
            match rest.kind() {
                Kind::Bound(0) => return Some(number),
                Kind::App(function, argument) if matches!(function.kind(), Kind::Bound(1)) => {
                    number += 1;
                    rest = argument;
                }
                _ => return None,
            }
        }
    }

    /// The kind of the term as it was written, which may be [`Kind::Named`].
    pub fn written(&self) -> &Kind {
        &self.0.kind
    }

    /// The term that a name stands for. Any other term is itself.
    pub fn opened(&self) -> &Term {
        if let Kind::Named(definition) = self.written() { &definition.term } else { self }
    }

    /// The kind of the term for the purposes of reduction, which is never [`Kind::Named`].
    pub fn kind(&self) -> &Kind {
        self.opened().written()
    }

    pub fn is_lambda(&self) -> bool {
        matches!(self.kind(), Kind::Lambda(..))
    }

    /// Tells this term from equal ones that were made separately. Its clones have the same identity.
    pub fn identity(&self) -> usize {
        Rc::as_ptr(&self.0) as usize
    }

    pub fn redex(&self) -> Redex {
        self.summary().redex
    }

    fn summary(&self) -> &Summary {
        &self.0.summary
    }

    /// The free variables and the defined names in the term, and in the definitions of those names.
    pub fn names(&self) -> FxHashSet<Symbol> {
        let mut names = FxHashSet::default();
        let mut visited = FxHashSet::default();
        let mut pending = vec![self];
        while let Some(term) = pending.pop() {
            limits::checkpoint();
            if !visited.insert(term.identity()) {
                continue;
            }
            match term.written() {
                Kind::Free(name) => {
                    names.insert(*name);
                }
                Kind::Named(definition) => {
                    names.insert(definition.name);
                    pending.push(&definition.term);
                }
                Kind::Lambda(_, body) => pending.push(body),
                Kind::App(function, argument) => pending.extend([function, argument]),
                Kind::Bound(_) | Kind::Level(_) => {}
            }
        }
        names
    }
}

// Substitution, and the other ways to replace variables.
impl Term {
    /// `self[argument/x]`, where `self` is the body of `λx`.
    pub fn substitute(&self, argument: &Term) -> Term {
        // Under `depth` λ of the body, `x` has the index `depth`. The other loose variables lose the λ of `x`.
        self.replace_loose(0, &|index, depth| {
            if index == depth { argument.moved_under(depth) } else { Term::bound(index - 1) }
        })
    }

    /// The same term for a place under `binders` more λ, which its loose indices have to count too.
    fn moved_under(&self, binders: u32) -> Term {
        if binders == 0 {
            return self.clone();
        }
        self.replace_loose(0, &|index, _| Term::bound(index + binders))
    }

    /// Takes a part that stands under `binders` λ out of its term. Each loose index becomes `variable(level)`.
    pub fn closed_by(&self, binders: u32, variable: impl Fn(u32) -> Kind) -> Term {
        self.replace_loose(0, &|index, depth| Term::new(variable(binders + depth - index - 1)))
    }

    /// Puts `replace(index, depth)` for each loose index. `depth` counts the λ that have been entered on the way.
    fn replace_loose(&self, depth: u32, replace: &impl Fn(u32, u32) -> Term) -> Term {
        if self.summary().binders_needed <= depth {
            return self.clone();
        }
        match self.written() {
            Kind::Bound(index) => replace(*index, depth),
            Kind::Lambda(name, body) => {
                Term::lambda(*name, limits::deep(|| body.replace_loose(depth + 1, replace)))
            }
            Kind::App(function, argument) => limits::deep(|| {
                Term::app(function.replace_loose(depth, replace), argument.replace_loose(depth, replace))
            }),
            Kind::Level(_) | Kind::Free(_) | Kind::Named(_) => self.clone(),
        }
    }

    /// Turns each [`Kind::Level`] of a whole term back into an index.
    pub fn without_levels(&self) -> Term {
        self.levels_to_indices(0, &mut FxHashMap::default())
    }

    /// `converted` has the results for shared parts, by identity and number of `binders`, so that they stay shared.
    fn levels_to_indices(&self, binders: u32, converted: &mut FxHashMap<(usize, u32), Term>) -> Term {
        if !self.summary().has_levels {
            return self.clone();
        }
        let key = (self.identity(), binders);
        if let Some(known) = converted.get(&key) {
            return known.clone();
        }
        let term = limits::deep(|| match self.written() {
            Kind::Level(level) => Term::bound(binders - level - 1),
            Kind::Lambda(name, body) => Term::lambda(*name, body.levels_to_indices(binders + 1, converted)),
            Kind::App(function, argument) => Term::app(
                function.levels_to_indices(binders, converted),
                argument.levels_to_indices(binders, converted),
            ),
            Kind::Bound(_) | Kind::Free(_) | Kind::Named(_) => self.clone(),
        });
        let is_shared = Rc::strong_count(&self.0) > 1;
        if is_shared {
            converted.insert(key, term.clone());
        }
        term
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Term) -> bool {
        let one = self.opened();
        let other = other.opened();
        if one.identity() == other.identity() {
            return true;
        }
        if one.summary().hash != other.summary().hash {
            return false;
        }
        limits::deep(|| match (one.written(), other.written()) {
            (Kind::Bound(one), Kind::Bound(other)) => one == other,
            (Kind::Level(one), Kind::Level(other)) => one == other,
            (Kind::Free(one), Kind::Free(other)) => one == other,
            (Kind::Lambda(_, body), Kind::Lambda(_, other_body)) => body == other_body,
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
        state.write_u64(self.summary().hash);
    }
}
